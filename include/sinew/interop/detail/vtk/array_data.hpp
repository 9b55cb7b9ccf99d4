#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

#include "sinew/interop/detail/inflate.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"

// The binary form of an array in VTK's XML. All here throws InputError without a place.

namespace sinew::detail::vtk {

/// Hands out bytes that are stored as they are, or in base 64.
class ByteStream {
 public:
  ByteStream(std::string_view text, bool is_base64) : text_(text), is_base64_(is_base64) {}

  /// The result lasts until the next call.
  std::string_view take(std::size_t count) {
    if (!is_base64_ && count <= text_.size()) {
      const std::string_view bytes = text_.substr(0, count);
      text_.remove_prefix(count);
      return bytes;
    }
    decoded_.erase(0, taken_);
    while (decoded_.size() < count) {
      if (!is_base64_ || text_.empty() || text_.front() == '<') {
        throw InputError("the data ends too soon; expected as many bytes as its header counts");
      }
      decode(text_.front());
      text_.remove_prefix(1);
    }
    taken_ = count;
    return std::string_view(decoded_).substr(0, count);
  }

 private:
  /// A header may be encoded apart from its data, so padding can come in the middle.
  void decode(char letter) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    if (const std::size_t digit = digits.find(letter); digit != std::string_view::npos) {
      bits_ = (bits_ << 6U) | static_cast<unsigned>(digit);
      count_ += 6;
      if (count_ >= 8) {
        count_ -= 8;
        decoded_ += static_cast<char>((bits_ >> count_) & 0xFFU);
      }
    } else if (letter == '=') {
      count_ = 0;
    } else if (!without_blanks({&letter, 1}).empty()) {
      throw InputError("the data is damaged; expected base 64");
    }
  }

  std::string_view text_;
  std::string decoded_;
  std::size_t taken_ = 0;
  unsigned bits_ = 0;
  unsigned count_ = 0;
  bool is_base64_;
};

/// What holds for all the arrays of a file.
struct BinaryForm {
  StoredType header{"uint32", 4, StoredType::Kind::natural};
  std::endian order = std::endian::little;
  std::string compressor{};
  std::size_t room = most_unpacked_bytes;  ///< What may yet be unpacked.

  /// The header is the number of bytes; or if they are compressed, the number of blocks, the size
  /// of a block and of the last, and then each block's compressed size.
  std::string unpack(ByteStream stream) {
    if (compressor.empty()) {
      const std::size_t size = take_count(stream);
      spend(size);
      return std::string(stream.take(size));
    }
    if (compressor != "vtkZLibDataCompressor") {
      throw InputError("the compressor is " + quote(compressor) + "; expected zlib, or none");
    }
    const std::size_t blocks = take_count(stream);
    if (blocks == 0) {
      return {};
    }
    const std::size_t full = take_count(stream);
    const std::size_t last = take_count(stream);
    if (blocks - 1 > room / std::max<std::size_t>(full, 1)) {
      refuse_unpacked_size();
    }
    const std::size_t size = (blocks - 1) * full + (last == 0 ? full : last);
    spend(size);
    const std::string header_bytes(stream.take(blocks * header.size));
    DataCursor sizes(header_bytes, order);
    std::string plain;
    for (std::size_t k = 0; k < blocks; ++k) {
      std::string_view block = stream.take(checked_count(sizes.number(header)));
      if (!inflate_into(plain, block, size)) {
        throw InputError("the data is longer than its header says; expected an intact file");
      }
    }
    return plain;
  }

 private:
  [[nodiscard]] std::size_t take_count(ByteStream& stream) const {
    return checked_count(DataCursor(stream.take(header.size), order).number(header));
  }

  void spend(std::size_t size) {
    if (size > room) {
      refuse_unpacked_size();
    }
    room -= size;
  }
};

}  // namespace sinew::detail::vtk

#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/core/detail/limits.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail {

/// How a number is stored in a binary file.
struct StoredType {
  enum class Kind { natural, integer, real };

  std::string_view name;
  std::size_t size = 0;  ///< In bytes.
  Kind kind = Kind::real;
};

/// Walks through a file whose keywords are text and whose numbers are text or binary. Its members
/// throw InputError without a place; `place` gives that of what was last read.
class DataCursor {
 public:
  /// The bytes must outlive the cursor. Without an `order`, numbers are text.
  DataCursor(std::string_view bytes, std::optional<std::endian> order)
      : bytes_(bytes), order_(order) {}

  [[nodiscard]] bool is_binary() const { return order_.has_value(); }

  /// ":line", or ": byte N" once binary data has made lines meaningless.
  [[nodiscard]] std::string place() const {
    if (has_met_binary_) {
      return ": byte " + std::to_string(last_);
    }
    return ":" + std::to_string(1 + std::ranges::count(bytes_.substr(0, last_), '\n'));
  }

  /// Whether only blanks are left.
  [[nodiscard]] bool at_end() const { return next_word().empty(); }

  [[nodiscard]] bool at_line_end() const {
    const std::size_t next = bytes_.find_first_not_of(" \t\r", at_);
    return next == std::string_view::npos || bytes_[next] == '\n';
  }

  /// The next word, on any line. Raw bytes are replaced, so that a message can show it.
  std::string word(std::string_view expected) {
    std::string result(take_word(expected));
    if (is_binary()) {
      std::ranges::replace_if(
          result, [](char byte) { return byte < ' ' || byte > '~'; }, '?');
    }
    return result;
  }

  /// Whether the next word is `keyword`, in any case.
  [[nodiscard]] bool sees(std::string_view keyword) const {
    const std::string_view next = next_word();
    return next.size() == keyword.size() && lower_case(next) == lower_case(keyword);
  }

  /// The next word's letters, of which digits may follow at once.
  std::string letters(std::string_view expected) {
    const std::string whole = word(expected);
    const std::size_t length = std::min(whole.find_first_of("0123456789", 1), whole.size());
    at_ = last_ + length;
    return whole.substr(0, length);
  }

  bool accept(std::string_view keyword) {
    const bool is_next = sees(keyword);
    if (is_next) {
      take_word(keyword);
    }
    return is_next;
  }

  void expect(std::string_view keyword) {
    if (!accept(keyword)) {
      throw InputError("found " + quote(word(quote(keyword))) + "; expected " + quote(keyword));
    }
  }

  /// A count that is written as text, even in a binary file.
  std::size_t count() { return checked_count(parse_number(word("a count"))); }

  /// The rest of this line, without its blanks. Moves to the start of the next.
  std::string_view rest_of_line() {
    const std::string_view line = bytes_.substr(at_, bytes_.find('\n', at_) - at_);
    at_ = std::min(at_ + line.size() + 1, bytes_.size());
    return without_blanks(line);
  }

  /// Refuses a count that the rest of the file cannot hold, before memory is taken for it.
  void require_room(std::size_t rows, std::size_t bytes_in_row) const {
    const std::size_t left = bytes_.size() - at_;
    if (bytes_in_row > 0 && rows > left / bytes_in_row) {
      throw InputError("the count " + std::to_string(rows) + " is more than the remaining " +
                       std::to_string(left) + " bytes can hold; expected the whole file");
    }
    if (rows > most_elements) {
      throw InputError("the count is " + std::to_string(rows) + "; expected at most 500 million");
    }
  }

  /// The fewest bytes that a number takes.
  [[nodiscard]] std::size_t least_size(const StoredType& type) const {
    return is_binary() ? type.size : 1;
  }

  double number(const StoredType& type) {
    if (!is_binary()) {
      return parse_number(take_word("a number"));
    }
    const std::uint64_t bits = take_bits(type.size);
    if (type.kind == StoredType::Kind::real) {
      return type.size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                            : std::bit_cast<double>(bits);
    }
    if (type.kind == StoredType::Kind::natural) {
      return static_cast<double>(bits);
    }
    const std::size_t unused_bits = 64 - 8 * type.size;
    return static_cast<double>(static_cast<std::int64_t>(bits << unused_bits) >> unused_bits);
  }

  /// The same, but text may also say that it is not known, which gives NaN.
  double number_or_nan(const StoredType& type) {
    if (is_binary()) {
      return number(type);
    }
    const std::string_view text = take_word("a number");
    return lower_case(text) == "inf" ? infinity : parse_number_or_nan(text);
  }

  [[nodiscard]] std::size_t bytes_left() const { return bytes_.size() - at_; }

  /// Passes over numbers without judging them: a NaN in an unused array does no harm.
  void skip(const StoredType& type, std::size_t count) {
    require_room(count, least_size(type));
    if (is_binary()) {
      take_bytes(count * type.size);
      return;
    }
    for (std::size_t k = 0; k < count; ++k) {
      take_word("a number");
    }
  }

 private:
  [[nodiscard]] std::string_view next_word() const {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t begin = std::min(bytes_.find_first_not_of(blanks, at_), bytes_.size());
    return bytes_.substr(begin, bytes_.find_first_of(blanks, begin) - begin);
  }

  std::string_view take_word(std::string_view expected) {
    const std::string_view next = next_word();
    if (next.empty()) {
      throw InputError("the file ends too soon; expected " + std::string(expected));
    }
    last_ = static_cast<std::size_t>(next.data() - bytes_.data());
    at_ = last_ + next.size();
    return next;
  }

  std::string_view take_bytes(std::size_t size) {
    has_met_binary_ = true;
    last_ = at_;
    if (size > bytes_.size() - at_) {
      throw InputError("the file ends too soon; expected a number");
    }
    at_ += size;
    return bytes_.substr(last_, size);
  }

  std::uint64_t take_bits(std::size_t size) {
    const std::string_view bytes = take_bytes(size);
    std::uint64_t bits = 0;
    for (std::size_t k = 0; k < size; ++k) {
      const char byte = bytes[order_ == std::endian::big ? k : size - 1 - k];
      bits = (bits << 8U) | static_cast<unsigned char>(byte);
    }
    return bits;
  }

  std::string_view bytes_;
  std::optional<std::endian> order_;
  std::size_t at_ = 0;
  std::size_t last_ = 0;
  bool has_met_binary_ = false;
};

}  // namespace sinew::detail

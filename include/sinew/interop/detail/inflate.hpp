#pragma once

#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <string>
#include <string_view>

#include "sinew/core/detail/limits.hpp"
#include "sinew/core/error.hpp"

namespace sinew::detail {

/// Appends one stream of gzip or zlib to `plain`, and takes it off `packed`. Returns false if
/// `plain` would then be longer than `most`. Throws InputError without a place.
inline bool inflate_into(std::string& plain, std::string_view& packed, std::size_t most) {
  constexpr int either_header = 32 + MAX_WBITS;
  constexpr std::size_t block = std::size_t{1} << 16U;
  z_stream stream{};
  if (inflateInit2(&stream, either_header) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_streamp)> guard(&stream, inflateEnd);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    const std::size_t given = std::min(packed.size(), block);
    const std::size_t filled = plain.size();
    plain.resize(filled + block);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = static_cast<uInt>(given);
    stream.next_out = reinterpret_cast<Bytef*>(plain.data() + filled);
    stream.avail_out = block;
    status = inflate(&stream, Z_NO_FLUSH);
    packed.remove_prefix(given - stream.avail_in);
    plain.resize(plain.size() - stream.avail_out);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(status == Z_BUF_ERROR
                           ? "the compressed data is cut short; expected the whole file"
                           : "the compressed data is damaged; expected an intact file");
    }
    if (plain.size() > most) {
      return false;
    }
  }
  return true;
}

[[noreturn]] inline void refuse_unpacked_size() {
  throw InputError("the compressed data is too large; expected at most 1 GiB unpacked");
}

/// A file of gzip may be several streams in a row, and padded with zeros.
inline std::string gunzip(std::string_view bytes, const std::string& name) try {
  std::string plain;
  while (bytes.find_first_not_of('\0') != std::string_view::npos) {
    if (!inflate_into(plain, bytes, most_unpacked_bytes)) {
      refuse_unpacked_size();
    }
  }
  return plain;
} catch (const InputError& error) {
  throw InputError(name + ": " + error.what());
}

}  // namespace sinew::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <system_error>

#include "sinew/core/detail/limits.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/file_handle.hpp"
#include "sinew/io/detail/input_place.hpp"

namespace sinew::detail {

/// Every byte of a file or pipe. Throws InputError, naming the path and the cause.
inline std::string read_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(path_text(path) + ": this is a directory; expected a file");
  }
  std::error_code has_no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, has_no_size);
  if (!has_no_size && size > most_file_bytes) {
    throw InputError(path_text(path) + ": the file has " + std::to_string(size) +
                     " bytes; expected at most 4 GiB");
  }
  const FileHandle file = open_file(path, "rb");
  constexpr std::size_t block = std::size_t{1} << 16;
  const std::size_t known = has_no_size ? 0 : static_cast<std::size_t>(size);
  std::string bytes;
  bytes.reserve(known + block);
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    if (bytes.size() >= known + most_pipe_bytes) {
      throw InputError(path_text(path) +
                       ": the stream does not end; expected less than 256 MiB, or a file");
    }
    const std::size_t filled = bytes.size();
    bytes.resize(filled + block);
    bytes.resize(filled + std::fread(bytes.data() + filled, 1, block, file.get()));
  }
  if (!file || std::ferror(file.get()) != 0) {
    const std::error_code cause = last_file_error();
    throw InputError(path_text(path) + ": cannot read the file: " + cause.message());
  }
  return bytes;
}

}  // namespace sinew::detail

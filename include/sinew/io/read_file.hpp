#pragma once

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string>
#include <system_error>

#include "sinew/core/error.hpp"
#include "sinew/io/file_handle.hpp"
#include "sinew/io/input_place.hpp"

namespace sinew::detail {

/// Every byte of a file or pipe. Throws InputError, naming the path and the cause.
inline std::string read_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(path_text(path) + ": this is a directory; expected a file");
  }
  const FileHandle file = open_file(path, "rb");
  constexpr std::size_t block = std::size_t{1} << 16;
  std::string bytes;
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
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

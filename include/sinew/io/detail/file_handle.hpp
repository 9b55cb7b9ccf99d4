#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace sinew::detail {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// A C stream, which unlike an iostream can create a file exclusively and says why it failed.
using FileHandle = std::unique_ptr<std::FILE, FileCloser>;

/// Null on failure.
inline FileHandle open_file(const std::filesystem::path& path, const char* mode) {
  return FileHandle(std::fopen(path.string().c_str(), mode));
}

/// Why the last call on a C stream failed.
inline std::error_code last_file_error() {
  return {errno, std::generic_category()};
}

}  // namespace sinew::detail

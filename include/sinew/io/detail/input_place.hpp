#pragma once

#include <filesystem>
#include <string>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail {

/// A path for a message, in UTF-8 on every platform.
inline std::string path_text(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

/// In lower case, with its dot.
inline std::string extension_of(const std::filesystem::path& path) {
  return lower_case(path_text(path.extension()));
}

/// Throws `name:line: problem`, the form that editors can jump to. Lines count from 1.
[[noreturn]] inline void fail_at(const std::string& name, int line, const std::string& problem) {
  throw InputError(name + ":" + std::to_string(line) + ": " + problem);
}

}  // namespace sinew::detail

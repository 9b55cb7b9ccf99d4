#pragma once

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

#include "sinew/io/detail/output_file.hpp"

namespace cli {

/// In any case.
inline bool has_extension(const std::filesystem::path& path, std::string_view extension) {
  const auto same = [](unsigned char a, unsigned char b) { return std::tolower(a) == b; };
  return std::ranges::equal(path.extension().string(), extension, same);
}

inline bool has_any_extension(const std::filesystem::path& path,
                              std::initializer_list<std::string_view> extensions) {
  return std::ranges::any_of(extensions,
                             [&](std::string_view one) { return has_extension(path, one); });
}

/// Refuses an output's name before the work, not after.
inline void require_extension(const std::string& path,
                              std::initializer_list<std::string_view> extensions) {
  if (has_any_extension(path, extensions)) {
    return;
  }
  std::string list;
  for (const std::string_view& extension : extensions) {
    const char* const separator = &extension + 1 == extensions.end() ? " or " : ", ";
    list += list.empty() ? "" : separator;
    list += extension;
  }
  throw sinew::InputError(path + ": the name gives no format that can be written here; expected " +
                          "it to end in " + list);
}

/// The same, and if its folder cannot be written.
inline void require_output(const std::string& path,
                           std::initializer_list<std::string_view> extensions) {
  require_extension(path, extensions);
  const sinew::detail::OutputFile trial(path);
}

}  // namespace cli

#pragma once

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/output_set.hpp"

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

/// Whether a file's format says what its lengths are in.
inline bool has_unit(const std::filesystem::path& path) {
  return has_any_extension(path, {".step", ".stp", ".3mf", ".glb"});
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
  sinew::check_output(path);
}

/// With `more` at their end, unless it is empty.
inline std::vector<std::string> all_outputs(std::vector<std::string> outputs,
                                            const std::string& more) {
  if (!more.empty()) {
    outputs.push_back(more);
  }
  return outputs;
}

}  // namespace cli

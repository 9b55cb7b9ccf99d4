#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail {

using Warnings = std::vector<std::string>;

/// "1 link" or "3 links".
inline std::string count_of(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

/// Adds a line such as "dropped 3 faces with no area", unless the count is 0.
inline void warn_count(Warnings& warnings, std::string_view verb, std::size_t count,
                       std::string_view noun, std::string_view rest = {}) {
  if (count > 0) {
    const std::string tail = rest.empty() ? "" : " " + std::string(rest);
    warnings.push_back(std::string(verb) + " " + count_of(count, noun) + tail);
  }
}

/// The first few distinct names of things of one kind, to be named in one warning.
class NameList {
 public:
  void add(std::string_view name) {
    if (std::ranges::find(names_, name) != names_.end()) {
      return;
    }
    if (names_.size() < most_names) {
      names_.emplace_back(name);
    } else {
      has_more_ = true;
    }
  }

  void add_if(bool condition, std::string_view name) {
    if (condition) {
      add(name);
    }
  }

  /// With another's names, but for some.
  [[nodiscard]] NameList with(const NameList& more, const std::vector<std::string>& but) const {
    NameList all = *this;
    for (const std::string& name : more.names_) {
      all.add_if(std::ranges::find(but, name) == but.end(), name);
    }
    all.has_more_ = all.has_more_ || more.has_more_;
    return all;
  }

  [[nodiscard]] bool empty() const { return names_.empty(); }

  /// "'a', 'b'".
  [[nodiscard]] std::string text() const {
    std::string line;
    for (const std::string& name : names_) {
      line += (line.empty() ? "" : ", ") + quote(name);
    }
    return line + (has_more_ ? " and others" : "");
  }

  /// Adds the line "lead: 'a', 'b'", unless there are no names.
  void warn(Warnings& warnings, std::string_view lead) const {
    if (!empty()) {
      warnings.push_back(std::string(lead) + ": " + text());
    }
  }

 private:
  static constexpr std::size_t most_names = 20;

  std::vector<std::string> names_;
  bool has_more_ = false;
};

}  // namespace sinew::detail

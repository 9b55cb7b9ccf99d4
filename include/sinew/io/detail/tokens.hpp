#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/input_place.hpp"

namespace sinew::detail {

/// Calls `visit` with each line of decoded text and its number, from 1. An InputError that `visit`
/// throws is given its place, so a reader need only say what is wrong.
template <std::invocable<std::string_view, int> Visit>
void for_each_line(std::string_view text, const std::string& name, const Visit& visit) {
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    try {
      visit(line, number);
    } catch (const InputError& error) {
      fail_at(name, number, error.what());
    }
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
}

inline std::string_view without_comment(std::string_view line) {
  return line.substr(0, line.find('#'));
}

/// The words of a line, as views of it. Any run of `separators` parts two words, and each of the
/// `marks` is a word by itself.
inline std::vector<std::string_view> split_words(std::string_view line, std::string_view separators,
                                                 std::string_view marks = {}) {
  std::vector<std::string_view> words;
  std::size_t begin = line.find_first_not_of(separators);
  while (begin != std::string_view::npos) {
    const std::string_view rest = line.substr(begin);
    const std::string_view run = rest.substr(0, rest.find_first_of(separators));
    const std::size_t length = std::clamp<std::size_t>(run.find_first_of(marks), 1, run.size());
    words.push_back(run.substr(0, length));
    begin = line.find_first_not_of(separators, begin + length);
  }
  return words;
}

}  // namespace sinew::detail

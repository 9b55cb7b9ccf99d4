#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

// Left to itself, CLI11 takes an empty word for 0, a leading zero for octal and 0x for hexadecimal.

namespace cli {

inline std::optional<double> decimal_number(std::string_view word) {
  word.remove_prefix(word.starts_with('+') && !word.starts_with("+-") ? 1 : 0);
  double value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && stop == word.data() + word.size() ? std::optional(value)
                                                                   : std::nullopt;
}

/// Returns what is wrong with a word, or nothing. A whole number is spelled anew, with no exponent.
inline std::string respell_number(std::string& word, bool is_whole) {
  const std::optional<double> value = decimal_number(word);
  if (!value) {
    return "'" + word + "' is not a number; expected one such as 2, -0.75 or 1e-3";
  }
  if (is_whole && (!(std::abs(*value) < 0x1p53) || *value != std::floor(*value))) {
    return "'" + word + "' is not a whole number of at most 15 digits";
  }
  word = is_whole ? std::to_string(static_cast<std::int64_t>(*value)) : word;
  return {};
}

inline void require_decimals(CLI::App& command) {
  for (CLI::Option* const option : command.get_options()) {
    const std::string type = option->get_type_name();
    if (option->get_items_expected_max() > 0 && !type.empty() && !type.starts_with("TEXT")) {
      const bool is_whole = type.starts_with("INT") || type.starts_with("UINT");
      option->transform(CLI::Validator(
          [is_whole](std::string& word) { return respell_number(word, is_whole); }, ""));
    }
  }
}

/// The words of a command line, last first as CLI11 takes them, with the one or three numbers of
/// --scale as one. Throws CLI::ValidationError for an empty value.
inline std::vector<std::string> checked_words(const std::vector<std::string>& typed) {
  std::vector<std::string> words;
  std::string flag = "the input";
  for (const std::string& word : typed) {
    const bool is_flag = word.starts_with('-') && !decimal_number(word);
    flag = is_flag ? word.substr(0, word.find('=')) : flag;
    if (word.empty() || (is_flag && word == flag + "=")) {
      throw CLI::ValidationError(flag, "the value is empty");
    }
    if (flag == "--scale" && decimal_number(word) && words.back() != flag) {
      words.back() += "," + word;
    } else {
      flag = flag == "--scale" && !is_flag && words.back() != flag ? "the input" : flag;
      words.push_back(word);
    }
  }
  std::ranges::reverse(words);
  return words;
}

}  // namespace cli

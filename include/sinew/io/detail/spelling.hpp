#pragma once

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/unicode.hpp"

namespace sinew::detail {

/// Changes only ASCII letters, whatever the locale.
inline std::string lower_case(std::string_view word) {
  std::string result(word);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return result;
}

/// With each %XX as the byte that it stands for.
inline std::string percent_decoded(std::string_view name) {
  std::string decoded;
  for (std::size_t k = 0; k < name.size(); ++k) {
    unsigned char byte = 0;
    const char* const digits = name.data() + k + 1;
    const bool is_escape = name[k] == '%' && k + 2 < name.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += is_escape ? static_cast<char>(byte) : name[k];
    k += is_escape ? 2 : 0;
  }
  return decoded;
}

/// A word of the input for a message. A long one is cut short between two characters.
inline std::string quote(std::string_view word) {
  std::size_t length = 40;
  if (word.size() <= length) {
    return "'" + std::string(word) + "'";
  }
  while (length > 0 && is_utf8_continuation(word[length])) {
    --length;
  }
  return "'" + std::string(word.substr(0, length)) + "...'";
}

/// "a, b or c".
inline std::string list_choices(const std::vector<std::string_view>& choices) {
  std::string text;
  for (std::size_t k = 0; k < choices.size(); ++k) {
    if (k > 0) {
      text += k + 1 == choices.size() ? " or " : ", ";
    }
    text += choices[k];
  }
  return text;
}

/// The Levenshtein distance: how many letters must be added, dropped or changed.
inline std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k < row.size(); ++k) {
      const std::size_t changed = diagonal + (letter == to[k - 1] ? 0 : 1);
      diagonal = row[k];
      row[k] = std::min({changed, row[k] + 1, row[k - 1] + 1});
    }
  }
  return row.back();
}

/// The message for a `word` that is no known `kind`, with the nearest choice if it looks a typo.
inline std::string unknown_word(std::string_view kind, std::string_view word,
                                const std::vector<std::string_view>& choices) {
  const std::string typed = lower_case(word);
  const auto distance = [&](std::string_view choice) { return edit_distance(typed, choice); };
  const std::string_view nearest = std::ranges::min(choices, {}, distance);
  const bool is_typo = distance(nearest) <= std::min<std::size_t>(2, nearest.size() / 2);
  const std::string hint = is_typo ? " (did you mean " + quote(nearest) + "?)" : "";
  return "unknown " + std::string(kind) + " " + quote(word) + hint + "; expected " +
         list_choices(choices);
}

/// A list of entries that each have a `name` in lower case.
template <class Table>
concept NameTable =
    std::ranges::sized_range<Table> && requires(const std::ranges::range_value_t<Table>& entry) {
      { entry.name } -> std::convertible_to<std::string_view>;
    };

/// The entry named `word` in any case. Throws InputError, calling the word a `kind`, if none is.
template <NameTable Table>
const std::ranges::range_value_t<Table>& look_up(const Table& table, std::string_view word,
                                                 std::string_view kind) {
  const std::string name = lower_case(word);
  for (const auto& entry : table) {
    if (entry.name == name) {
      return entry;
    }
  }
  std::vector<std::string_view> names(std::ranges::size(table));
  std::ranges::transform(table, names.begin(), &std::ranges::range_value_t<Table>::name);
  throw InputError(unknown_word(kind, word, names));
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/spelling.hpp"
#include "sinew/io/detail/tokens.hpp"

namespace sinew::detail {

/// A keyword or option, and the words that follow it. All are views of one line.
struct Clause {
  std::string_view name;
  std::vector<std::string_view> values;
};

/// One line of a model file: `keyword value... option=value...`.
struct Statement {
  Clause head;
  std::vector<Clause> options;
};

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Nothing for a line without words. An option's values run up to the next option.
inline std::optional<Statement> parse_statement(std::string_view line) {
  const std::vector<std::string_view> words = split_words(without_comment(line), " ,;", "=");
  if (words.empty()) {
    return std::nullopt;
  }
  const auto is_assigned = [&](std::size_t k) {
    return k + 1 < words.size() && words[k + 1] == "=" && !is_digit(words[k].front());
  };
  Statement statement{{words.front(), {}}, {}};
  Clause* clause = &statement.head;
  for (std::size_t k = is_assigned(0) ? 2 : 1; k < words.size(); ++k) {
    if (is_assigned(k)) {
      clause = &statement.options.emplace_back(Clause{words[k], {}});
      ++k;
    } else {
      clause->values.push_back(words[k]);
    }
  }
  return statement;
}

/// How many numbers a clause takes: `least`, or with a `step`, any number of steps more up to
/// `most`.
struct Arity {
  std::size_t least = 1;
  std::size_t step = 0;
  std::size_t most = static_cast<std::size_t>(-1);

  [[nodiscard]] bool allows(std::size_t count) const {
    if (step == 0) {
      return count == least;
    }
    return count >= least && count <= most && (count - least) % step == 0;
  }
};

/// Whether a run of characters between blanks, such as `0,75`, could be one number.
inline bool has_decimal_comma(std::string_view run) {
  if (run.ends_with(',')) {
    run.remove_suffix(1);
  }
  if (std::ranges::count(run, ',') != 1 || run.find('.') != std::string_view::npos) {
    return false;
  }
  const std::size_t comma = run.find(',');
  return comma > 0 && comma + 1 < run.size() && is_digit(run[comma - 1]) &&
         is_digit(run[comma + 1]);
}

/// The places among a clause's values that could be one number with a decimal comma.
inline std::vector<std::string_view> decimal_commas(const Clause& clause) {
  if (clause.values.empty()) {
    return {};
  }
  const std::string_view last = clause.values.back();
  const std::string_view source(clause.values.front().data(), last.data() + last.size());
  std::vector<std::string_view> runs = split_words(source, " ;");
  std::erase_if(runs, [](std::string_view run) { return !has_decimal_comma(run); });
  return runs;
}

/// Throws InputError, saying that `expected` was, unless the count of values suits `arity`. A line
/// whose count suits both with and without decimal commas is refused rather than guessed at.
inline void require_count(const Clause& clause, const Arity& arity, std::string_view expected) {
  const std::size_t count = clause.values.size();
  const std::vector<std::string_view> commas = decimal_commas(clause);
  if (!arity.allows(count)) {
    std::string problem = quote(clause.name) + " has " + std::to_string(count);
    problem += count == 1 ? " number" : " numbers";
    if (!commas.empty()) {
      problem += " (" + quote(commas.front()) + " counts as two: write a decimal comma as a point)";
    }
    throw InputError(problem + "; expected " + std::string(expected));
  }
  if (!commas.empty() && arity.allows(count - commas.size())) {
    throw InputError(quote(commas.front()) +
                     " could be two numbers or have a decimal comma; expected a decimal point, or "
                     "a space after the comma");
  }
}

/// A clause's values as numbers. Throws InputError without a place.
inline std::vector<double> parse_numbers(const Clause& clause, const Arity& arity,
                                         std::string_view expected) {
  std::vector<double> numbers(clause.values.size());
  std::ranges::transform(clause.values, numbers.begin(), parse_number);
  require_count(clause, arity, expected);
  return numbers;
}

inline double parse_single_number(const Clause& clause) {
  return parse_numbers(clause, {1}, "one number").front();
}

}  // namespace sinew::detail

#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/core/text.hpp"
#include "sinew/io/model.hpp"
#include "sinew/io/model_statement.hpp"
#include "sinew/io/spelling.hpp"
#include "sinew/skeleton/primitives.hpp"
#include "sinew/skeleton/skeleton.hpp"

// The words of the model file. A new kernel, option or keyword is a row in one of the tables here;
// a new shape also needs a `shape_line` in write_model.hpp.

namespace sinew::detail {

inline constexpr int model_format_version = 1;

struct KernelName {
  std::string_view name;
};

inline constexpr auto model_kernels = std::to_array<KernelName>({{"cauchy"}});

/// A model being read.
struct ModelDraft {
  Model model;
  Style style;  ///< For the lines that follow, unless their options say otherwise.
};

/// A `name=value` after a shape's numbers.
struct ModelOption {
  std::string_view name;
  void (*apply)(const Clause&, Style&);
};

inline void read_s_option(const Clause& clause, Style& style) {
  style.s = parse_single_number(clause);
}

inline void read_weight_option(const Clause& clause, Style& style) {
  style.weight = parse_single_number(clause);
}

inline constexpr auto model_options = std::to_array<ModelOption>({
    {"s", read_s_option},
    {"weight", read_weight_option},
});

/// `style`, changed by a line's options.
inline Style apply_options(const Statement& statement, Style style) {
  std::array<bool, model_options.size()> is_given{};
  for (const Clause& clause : statement.options) {
    const ModelOption& option = look_up(model_options, clause.name, "option");
    const auto row = static_cast<std::size_t>(&option - model_options.data());
    if (is_given[row]) {
      throw InputError(quote(option.name) + " is given twice; expected each option at most once");
    }
    is_given[row] = true;
    option.apply(clause, style);
  }
  return style;
}

/// The values of a shape's line as points.
inline Path parse_points(const Statement& statement, const Arity& arity,
                         std::string_view expected) {
  for (const std::string_view word : statement.head.values) {
    for (const ModelOption& option : model_options) {
      if (lower_case(word) == option.name) {
        throw InputError(quote(word) + " has no '='; expected " + std::string(word) + "=VALUE");
      }
    }
  }
  const std::vector<double> numbers = parse_numbers(statement.head, arity, expected);
  Path points;
  for (std::size_t k = 0; k + 2 < numbers.size(); k += 3) {
    points.emplace_back(numbers[k], numbers[k + 1], numbers[k + 2]);
  }
  return points;
}

inline void read_point(const Statement& statement, ModelDraft& draft) {
  const Path points = parse_points(statement, {3}, "3: x y z");
  draft.model.skeleton.add(Point{points[0]}, apply_options(statement, draft.style));
}

inline void read_segment(const Statement& statement, ModelDraft& draft) {
  const Path ends = parse_points(statement, {6}, "6: x y z for each end");
  draft.model.skeleton.add(Segment{ends[0], ends[1]}, apply_options(statement, draft.style));
}

inline void read_polyline(const Statement& statement, ModelDraft& draft) {
  const Path points =
      parse_points(statement, {.least = 6, .step = 3}, "x y z for each of two or more points");
  draft.model.skeleton.add(Polyline{points}, apply_options(statement, draft.style));
}

inline void read_triangle(const Statement& statement, ModelDraft& draft) {
  const Path corners = parse_points(statement, {9}, "9: x y z for each corner");
  draft.model.skeleton.add(Triangle{corners[0], corners[1], corners[2]},
                           apply_options(statement, draft.style));
}

inline void read_version(const Statement& statement, ModelDraft& /*draft*/) {
  const double stated = parse_numbers(statement.head, {1}, "the format version, 1").front();
  if (stated != model_format_version) {
    const std::string verdict =
        stated > model_format_version ? " needs a newer Sinew" : " does not exist";
    throw InputError("format version " + to_text(stated) + verdict + "; expected 'sinew 1'");
  }
}

inline void read_kernel(const Statement& statement, ModelDraft& draft) {
  const std::vector<std::string_view>& names = statement.head.values;
  if (names.size() != 1) {
    throw InputError("'kernel' has " + std::to_string(names.size()) +
                     " names; expected one, such as cauchy");
  }
  draft.model.kernel = look_up(model_kernels, names.front(), "kernel").name;
}

inline void read_threshold(const Statement& statement, ModelDraft& draft) {
  const double threshold = parse_single_number(statement.head);
  require_positive("threshold", threshold);
  draft.model.threshold = threshold;
}

inline void read_s(const Statement& statement, ModelDraft& draft) {
  read_s_option(statement.head, draft.style);
  validate(draft.style);
}

/// The first word of a line.
struct ModelKeyword {
  std::string_view name;
  void (*read)(const Statement&, ModelDraft&);
  bool repeats = true;
  bool takes_options = true;
};

inline constexpr auto model_keywords = std::to_array<ModelKeyword>({
    {.name = "sinew", .read = read_version, .repeats = false, .takes_options = false},
    {.name = "kernel", .read = read_kernel, .repeats = false, .takes_options = false},
    {.name = "threshold", .read = read_threshold, .repeats = false, .takes_options = false},
    {.name = "s", .read = read_s, .takes_options = false},
    {.name = "point", .read = read_point},
    {.name = "segment", .read = read_segment},
    {.name = "polyline", .read = read_polyline},
    {.name = "triangle", .read = read_triangle},
});

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/model_statement.hpp"
#include "sinew/io/detail/spelling.hpp"
#include "sinew/io/model.hpp"
#include "sinew/skeleton/primitives.hpp"
#include "sinew/skeleton/skeleton.hpp"
#include "sinew/skeleton/splines.hpp"

// The words of the model file. A new kernel, option or keyword is a row in one of the tables here;
// a new shape also needs a `shape_line` in write_model.hpp.

namespace sinew::detail {

inline constexpr int model_format_version = 1;

struct KernelName {
  std::string_view name;
};

inline constexpr auto model_kernels =
    std::to_array<KernelName>({{"cauchy"}, {"gaussian"}, {"compact"}, {"soft"}, {"metaball"}});

/// A model being read.
struct ModelDraft {
  Model model;
  Style style;             ///< For the lines that follow, unless their options say otherwise.
  std::optional<Box> box;  ///< For the planes that follow.
};

/// What the options of one line say.
struct LineOptions {
  Style style;
  std::vector<double> weights;  ///< If there are several.
  std::optional<double> tolerance;
  std::optional<int> degree;
  std::vector<double> knots;
};

/// A `name=value` after a shape's numbers.
struct ModelOption {
  std::string_view name;
  void (*apply)(const Clause&, LineOptions&);
  std::string_view only_for{};  ///< The keywords that take it, if not all do.
};

/// The numbers of an option that takes a list. Commas always separate them.
inline std::vector<double> parse_list(const Clause& clause) {
  if (clause.values.empty()) {
    throw InputError(quote(clause.name) + " has no number; expected at least one");
  }
  std::vector<double> numbers(clause.values.size());
  std::ranges::transform(clause.values, numbers.begin(), parse_number);
  return numbers;
}

inline void read_s_option(const Clause& clause, LineOptions& options) {
  options.style.s = parse_single_number(clause);
}

/// `weight=0,5` is far more likely a decimal comma than a weight that rises from 0 to 5.
inline void read_weight_option(const Clause& clause, LineOptions& options) {
  const std::vector<double> weights =
      parse_numbers(clause, {.least = 1, .step = 1}, "one number, or several for a segment");
  if (weights.size() == 1) {
    options.style.weight = weights.front();
  } else {
    options.weights = weights;
  }
}

inline void read_radius_option(const Clause& clause, LineOptions& options) {
  options.style.radius = Radii(parse_list(clause));
}

inline void read_boost_option(const Clause& clause, LineOptions& options) {
  options.style.boost = parse_single_number(clause);
}

inline void read_blend_option(const Clause& clause, LineOptions& options) {
  options.style.blend = parse_single_number(clause);
}

inline void read_stretch_option(const Clause& clause, LineOptions& options) {
  const std::vector<double> numbers = parse_list(clause);
  if (numbers.size() != 3 && numbers.size() != 6) {
    throw InputError("'stretch' has " + std::to_string(numbers.size()) +
                     (numbers.size() == 1 ? " number" : " numbers") +
                     "; expected x,y,z, or six numbers for two directions");
  }
  for (std::size_t k = 0; k < numbers.size(); k += 3) {
    options.style.stretch.emplace_back(numbers[k], numbers[k + 1], numbers[k + 2]);
  }
}

inline void read_tolerance_option(const Clause& clause, LineOptions& options) {
  options.tolerance = parse_single_number(clause);
}

inline void read_degree_option(const Clause& clause, LineOptions& options) {
  const double degree = parse_single_number(clause);
  if (degree != std::floor(degree) || degree < 1 || degree > 30) {
    throw InputError("the degree is " + to_text(degree) + "; expected a whole number from 1 to 30");
  }
  options.degree = static_cast<int>(degree);
}

inline void read_knots_option(const Clause& clause, LineOptions& options) {
  options.knots = parse_list(clause);
}

inline constexpr auto model_options = std::to_array<ModelOption>({
    {"s", read_s_option},
    {"weight", read_weight_option},
    {"radius", read_radius_option},
    {"boost", read_boost_option},
    {"blend", read_blend_option},
    {"stretch", read_stretch_option},
    {"tolerance", read_tolerance_option, "bezier or bspline"},
    {"degree", read_degree_option, "bspline"},
    {"knots", read_knots_option, "bspline"},
});

inline LineOptions parse_options(const Statement& statement, const ModelDraft& draft) {
  const std::string keyword = lower_case(statement.head.name);
  LineOptions options{
      .style = draft.style, .weights = {}, .tolerance = {}, .degree = {}, .knots = {}};
  std::set<std::string_view> given;
  for (const Clause& clause : statement.options) {
    const ModelOption& option = look_up(model_options, clause.name, "option");
    if (!given.insert(option.name).second) {
      throw InputError(quote(option.name) + " is given twice; expected each option at most once");
    }
    if (!option.only_for.empty() && option.only_for.find(keyword) == std::string_view::npos) {
      throw InputError(quote(keyword) + " takes no " + quote(option.name) + "; expected it after " +
                       std::string(option.only_for));
    }
    option.apply(clause, options);
  }
  if (given.contains("radius") && (given.contains("s") || given.contains("weight"))) {
    throw InputError("'radius' replaces 's' and 'weight'; expected it without them");
  }
  if (!options.weights.empty() && keyword != "segment") {
    throw InputError(quote(keyword) +
                     " has several weights; expected one, as only a segment's can vary");
  }
  return options;
}

inline Style parse_style(const Statement& statement, const ModelDraft& draft) {
  return parse_options(statement, draft).style;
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
  draft.model.skeleton.add(Point{points[0]}, parse_style(statement, draft));
}

inline void read_segment(const Statement& statement, ModelDraft& draft) {
  const Path ends = parse_points(statement, {6}, "6: x y z for each end");
  const LineOptions options = parse_options(statement, draft);
  if (options.weights.empty()) {
    draft.model.skeleton.add(Segment{ends[0], ends[1]}, options.style);
  } else {
    draft.model.skeleton.add(WeightedSegment{ends[0], ends[1], options.weights}, options.style);
  }
}

inline Path parse_path(const Statement& statement) {
  return parse_points(statement, {.least = 6, .step = 3}, "x y z for each of two or more points");
}

inline void read_polyline(const Statement& statement, ModelDraft& draft) {
  const Path points = parse_path(statement);
  draft.model.skeleton.add(Polyline{points}, parse_style(statement, draft));
}

inline void read_bezier(const Statement& statement, ModelDraft& draft) {
  const Path points = parse_path(statement);
  const LineOptions options = parse_options(statement, draft);
  draft.model.skeleton.add(Bezier{points, options.tolerance}, options.style);
}

inline void read_bspline(const Statement& statement, ModelDraft& draft) {
  const Path points = parse_path(statement);
  const LineOptions options = parse_options(statement, draft);
  draft.model.skeleton.add(
      BSpline{options.degree.value_or(3), points, options.knots, options.tolerance}, options.style);
}

inline void read_triangle(const Statement& statement, ModelDraft& draft) {
  const Path corners = parse_points(statement, {9}, "9: x y z for each corner");
  draft.model.skeleton.add(Triangle{corners[0], corners[1], corners[2]},
                           parse_style(statement, draft));
}

inline void read_arc(const Statement& statement, ModelDraft& draft) {
  const Path points =
      parse_points(statement, {9}, "9: x y z for the start, a point between, and the end");
  draft.model.skeleton.add(Arc{points[0], points[1], points[2]}, parse_style(statement, draft));
}

inline void read_circle(const Statement& statement, ModelDraft& draft) {
  const Path points =
      parse_points(statement, {7}, "7: x y z for the centre and the normal, then the radius");
  const double radius = parse_number(statement.head.values.back());
  draft.model.skeleton.add(Circle{points[0], points[1], radius}, parse_style(statement, draft));
}

inline void read_tetrahedron(const Statement& statement, ModelDraft& draft) {
  const Path corners = parse_points(statement, {12}, "12: x y z for each corner");
  draft.model.skeleton.add(Tetrahedron{corners[0], corners[1], corners[2], corners[3]},
                           parse_style(statement, draft));
}

inline void read_plane(const Statement& statement, ModelDraft& draft) {
  const Path points = parse_points(statement, {6}, "6: x y z for a point and the normal");
  draft.model.skeleton.add(Plane{points[0], points[1], draft.box}, parse_style(statement, draft));
}

inline void read_box(const Statement& statement, ModelDraft& draft) {
  const Path corners = parse_points(statement, {6}, "6: x y z for the lower and the upper corner");
  draft.box = Box(corners[0], corners[1]);
  require_room(*draft.box);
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
  draft.style.s = parse_single_number(statement.head);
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
    {.name = "arc", .read = read_arc},
    {.name = "circle", .read = read_circle},
    {.name = "bezier", .read = read_bezier},
    {.name = "bspline", .read = read_bspline},
    {.name = "tetrahedron", .read = read_tetrahedron},
    {.name = "plane", .read = read_plane},
    {.name = "box", .read = read_box, .takes_options = false},
});

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <variant>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/model.hpp"
#include "sinew/io/model_syntax.hpp"
#include "sinew/io/numbers.hpp"
#include "sinew/io/output_file.hpp"
#include "sinew/io/spelling.hpp"
#include "sinew/skeleton/primitives.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew {
namespace detail {

/// A keyword and its points, with a wider gap between points than between coordinates.
inline std::string points_line(std::string_view keyword, std::initializer_list<Vector3> points) {
  std::string line(keyword);
  std::string_view gap;
  for (const Vector3& point : points) {
    line += gap;
    append_coordinates(line, point);
    gap = "  ";
  }
  return line;
}

inline std::string shape_line(const Point& point) {
  return points_line("point", {point.position});
}

inline std::string shape_line(const Segment& segment) {
  return points_line("segment", {segment.a, segment.b});
}

inline std::string shape_line(const Triangle& triangle) {
  return points_line("triangle", {triangle.a, triangle.b, triangle.c});
}

inline void append_setting(std::string& text, std::string_view label, double value) {
  text += label;
  append_number(text, value);
}

/// Appends the options that turn the style `usual` into `style`.
inline void append_options(std::string& text, const Style& style, const Style& usual) {
  if (style.s != usual.s) {
    append_setting(text, "   s=", style.s);
  }
  if (style.weight != usual.weight) {
    append_setting(text, "   weight=", style.weight);
  }
}

/// The s that most primitives have. The skeleton must not be empty.
inline double commonest_s(const Skeleton& skeleton) {
  using Counts = std::map<double, std::size_t>;
  Counts counts;
  for (const Skeleton::Element& element : skeleton) {
    ++counts[element.style.s];
  }
  return std::ranges::max_element(counts, {}, &Counts::value_type::second)->first;
}

}  // namespace detail

/// The text of a `.sinew` file that reads back as exactly this model, one primitive to a line.
/// Throws InputError for a model that could not be read back.
inline std::string format_model(const Model& model) {
  if (model.skeleton.empty()) {
    throw InputError("the model has no shapes; expected at least one");
  }
  std::string text = "sinew " + std::to_string(detail::model_format_version) + "\nkernel ";
  text += detail::look_up(detail::model_kernels, model.kernel, "kernel").name;
  if (model.threshold) {
    detail::require_positive("threshold", *model.threshold);
    detail::append_setting(text, "\nthreshold ", *model.threshold);
  }
  const Style usual{.s = detail::commonest_s(model.skeleton)};
  detail::append_setting(text, "\ns ", usual.s);
  text += '\n';

  const auto line_of = [](const Primitive auto& shape) { return detail::shape_line(shape); };
  for (const Skeleton::Element& element : model.skeleton) {
    text += std::visit(line_of, element.shape);
    detail::append_options(text, element.style, usual);
    text += '\n';
  }
  return text;
}

/// Writes `format_model(model)`, whole or not at all. Throws WriteError if the write fails.
inline void write_model(const std::filesystem::path& path, const Model& model) {
  const std::string text = format_model(model);
  detail::OutputFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace sinew

#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/model_syntax.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/detail/spelling.hpp"
#include "sinew/io/write_model.hpp"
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

inline std::string shape_line(const WeightedSegment& segment) {
  return points_line("segment", {segment.a, segment.b});
}

inline std::string shape_line(const Arc& arc) {
  return points_line("arc", {arc.a, arc.through, arc.b});
}

inline std::string shape_line(const Circle& circle) {
  std::string line = points_line("circle", {circle.centre, circle.normal});
  append_setting(line, "   ", circle.radius);
  return line;
}

inline std::string shape_line(const Tetrahedron& solid) {
  return points_line("tetrahedron", {solid.a, solid.b, solid.c, solid.d});
}

inline std::string shape_line(const Plane& plane) {
  const std::string box =
      plane.box ? points_line("box", {plane.box->min(), plane.box->max()}) + '\n' : "";
  return box + points_line("plane", {plane.point, plane.normal});
}

inline void append_list(std::string& text, std::string_view label, std::span<const double> list,
                        double factor = 1) {
  for (const double number : list) {
    append_setting(text, std::exchange(label, ", "), factor * number);
  }
}

/// Appends the options that turn the style `usual` into the element's.
inline void append_options(std::string& text, const Skeleton::Element& element,
                           const Style& usual) {
  const Style& style = element.style;
  const auto* weighted = std::get_if<WeightedSegment>(&element.shape);
  if (!style.radius.empty()) {
    if (weighted != nullptr) {
      throw InputError(
          "a file cannot hold a segment with both weights and a radius; expected one of them");
    }
    append_list(text, "   radius=", style.radius);
    if (style.boost != 1) {
      append_setting(text, "   boost=", style.boost);
    }
    if (style.blend != default_blend) {
      append_setting(text, "   blend=", style.blend);
    }
    return;
  }
  if (style.s != usual.s) {
    append_setting(text, "   s=", style.s);
  }
  if (weighted != nullptr) {
    append_list(text, "   weight=", weighted->weights, style.weight);
  } else if (style.weight != usual.weight) {
    append_setting(text, "   weight=", style.weight);
  }
}

inline void append_stretch(std::string& text, const Style& style) {
  std::string_view label = "   stretch=";
  for (const Vector3& vector : style.stretch) {
    append_list(text, std::exchange(label, ", "), {vector.data(), 3});
  }
}

/// A `box` line holds for all the planes after it.
inline void require_boxes_last(const Skeleton& skeleton) {
  bool boxed = false;
  for (const Skeleton::Element& element : skeleton) {
    if (const auto* plane = std::get_if<Plane>(&element.shape)) {
      if (boxed && !plane->box) {
        throw InputError(
            "a file cannot hold an unbounded plane after one in a box; expected it first");
      }
      boxed = plane->box.has_value();
    }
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

SINEW_INLINE std::string format_model(const Model& model) {
  if (model.skeleton.empty()) {
    throw InputError("the model has no shapes; expected at least one");
  }
  detail::require_boxes_last(model.skeleton);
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
    detail::append_options(text, element, usual);
    detail::append_stretch(text, element.style);
    text += '\n';
  }
  return text;
}

SINEW_INLINE void write_model(const std::filesystem::path& path, const Model& model) {
  const std::string text = format_model(model);
  detail::OutputFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace sinew

#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/core/text.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew {

/// How one primitive contributes to the field: `weight` times the integral of K(s r) over it.
struct Style {
  double s = 1;  ///< The inverse of the kernel's width.
  double weight = 1;
};

namespace detail {

/// Beyond these magnitudes the powers in the closed forms would overflow or vanish.
inline constexpr double largest_magnitude = 1e15;
inline constexpr double smallest_magnitude = 1e-15;

inline void validate(const Style& style) {
  require_positive("s", style.s);
  require_positive("weight", style.weight);
  if (style.s < smallest_magnitude || style.s > largest_magnitude) {
    throw InputError("s is " + to_text(style.s) + "; expected 1e-15 to 1e15");
  }
  if (style.weight < 1e-60 || style.weight > 1e60) {
    throw InputError("weight is " + to_text(style.weight) + "; expected 1e-60 to 1e60");
  }
}

template <Primitive Shape>
void validate(const Shape& shape) {
  if constexpr (requires { shape.validate(); }) {
    shape.validate();
  }
  for (const Simplex& simplex : shape.simplices(infinity)) {
    for (const Vector3& corner : simplex.corners()) {
      if (!corner.allFinite() || corner.cwiseAbs().maxCoeff() > largest_magnitude) {
        throw InputError("a corner lies at " + to_text(corner) +
                         "; expected finite coordinates of at most 1e15");
      }
    }
  }
}

}  // namespace detail

/// An ordered list of primitives, each with its style. Reports name primitives by their position
/// in this list, from 0.
template <Primitive... Shapes>
class BasicSkeleton {
 public:
  struct Element {
    std::variant<Shapes...> shape;
    Style style;
  };

  /// The skeleton type that also holds the user's own primitives.
  template <Primitive... More>
  using With = BasicSkeleton<Shapes..., More...>;

  /// Appends a primitive and returns its position. Throws InputError if it cannot be used.
  template <Primitive Shape>
    requires(std::same_as<Shape, Shapes> || ...)
  std::size_t add(const Shape& shape, const Style& style = {}) {
    detail::validate(shape);
    detail::validate(style);
    elements_.push_back({shape, style});
    return elements_.size() - 1;
  }

  /// Appends a segment for each step of non-zero length, and returns the position of the first.
  std::size_t add(const Polyline& polyline, const Style& style = {}) {
    BasicSkeleton steps;
    for (std::size_t k = 1; k < polyline.points.size(); ++k) {
      if (polyline.points[k - 1] != polyline.points[k]) {
        steps.add(Segment{polyline.points[k - 1], polyline.points[k]}, style);
      }
    }
    if (steps.empty()) {
      throw InputError("the polyline has no length; expected at least two different points");
    }
    elements_.insert(elements_.end(), steps.begin(), steps.end());
    return elements_.size() - steps.size();
  }

  void set_style(std::size_t position, const Style& style) {
    if (position >= size()) {
      throw InputError("there is no primitive " + std::to_string(position));
    }
    detail::validate(style);
    elements_[position].style = style;
  }

  [[nodiscard]] std::size_t size() const { return elements_.size(); }
  [[nodiscard]] bool empty() const { return elements_.empty(); }
  [[nodiscard]] const Element& operator[](std::size_t position) const {
    return elements_[position];
  }
  [[nodiscard]] typename std::vector<Element>::const_iterator begin() const {
    return elements_.begin();
  }
  [[nodiscard]] typename std::vector<Element>::const_iterator end() const {
    return elements_.end();
  }

 private:
  std::vector<Element> elements_;
};

using Skeleton = BasicSkeleton<Point, Segment, Triangle>;

/// One convex piece of a skeleton, and the primitive that it belongs to.
struct Piece {
  Simplex simplex;
  std::size_t primitive = 0;
};

/// The skeleton as convex pieces, within `tolerance` of it, in the order of the primitives.
template <Primitive... Shapes>
std::vector<Piece> pieces(const BasicSkeleton<Shapes...>& skeleton, double tolerance) {
  std::vector<Piece> result;
  for (std::size_t k = 0; k < skeleton.size(); ++k) {
    const auto cut = [&](const Primitive auto& shape) { return shape.simplices(tolerance); };
    for (const Simplex& simplex : std::visit(cut, skeleton[k].shape)) {
      result.push_back({simplex, k});
    }
  }
  return result;
}

}  // namespace sinew

#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/skeleton/chain.hpp"
#include "sinew/skeleton/plane.hpp"

namespace sinew {

namespace detail {

template <Primitive Shape>
void validate(const Shape& shape) {
  if constexpr (requires { shape.validate(); }) {
    shape.validate();
  }
  if (is_unbounded(shape)) {
    return;
  }
  const std::vector<Simplex> simplices = shape.simplices(infinity);
  if (simplices.empty()) {
    throw InputError("the primitive has no simplices; expected at least one");
  }
  for (const Simplex& simplex : simplices) {
    std::for_each(simplex.corners().begin(), simplex.corners().end(), require_place);
  }
}

/// 0 for a point, up to 3 for a solid.
template <Primitive Shape>
int dimension_of(const Shape& shape) {
  return is_unbounded(shape) ? 2 : static_cast<int>(shape.simplices(infinity).front().size()) - 1;
}

/// How many radii a shape can take. One without ends or corners cannot taper.
template <Primitive Shape>
std::size_t radius_count(const Shape& shape) {
  if constexpr (std::same_as<Shape, Triangle>) {
    return 3;
  } else if constexpr (Curve<Shape> && !std::same_as<Shape, Circle>) {
    return 2;
  } else {
    return dimension_of(shape) < 3 ? 1 : 0;
  }
}

template <Primitive... Shapes>
void validate_element(const std::variant<Shapes...>& any, const Style& style) {
  const auto check = [&](const Primitive auto& shape) {
    validate(shape);
    validate(style, radius_count(shape));
  };
  std::visit(check, any);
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
  template <Primitive Shape, Primitive... More>
  using With = BasicSkeleton<Shapes..., Shape, More...>;

  /// Appends a primitive and returns its position. Throws InputError if it cannot be used.
  template <Primitive Shape>
    requires(std::same_as<Shape, Shapes> || ...)
  std::size_t add(const Shape& shape, const Style& style = {}) {
    return add(Element{shape, style});
  }

  /// Appends each link of a polyline or spline, and returns the position of the first.
  template <Chain C>
  std::size_t add(const C& chain, const Style& style = {}) {
    const std::vector<Link> links = chain.links();
    return append(links, detail::radii_of_links(chain, links, style), style);
  }

  std::size_t add(const Element& element) {
    detail::validate_element(element.shape, element.style);
    elements_.push_back(element);
    return elements_.size() - 1;
  }

  void replace(std::size_t position, const Element& element) {
    static_cast<void>(at(position));
    detail::validate_element(element.shape, element.style);
    elements_[position] = element;
  }

  void set_style(std::size_t position, const Style& style) {
    replace(position, {at(position).shape, style});
  }

  /// Later primitives move up by one.
  void remove(std::size_t position) {
    elements_.erase(elements_.begin() + (&at(position) - elements_.data()));
  }

  /// Cuts every plane to a box, in place of any that it had.
  void confine(const Box& box) {
    std::vector<Element> confined = elements_;
    for (Element& element : confined) {
      if (Plane* plane = std::get_if<Plane>(&element.shape)) {
        plane->box = box;
        detail::validate(*plane);
      }
    }
    elements_ = std::move(confined);
  }

  [[nodiscard]] bool has_radii() const {
    return std::any_of(begin(), end(),
                       [](const Element& element) { return !element.style.radius.empty(); });
  }

  [[nodiscard]] std::size_t size() const { return elements_.size(); }
  [[nodiscard]] bool empty() const { return elements_.empty(); }
  /// Throws InputError if there is no such primitive.
  [[nodiscard]] const Element& at(std::size_t position) const {
    if (position >= size()) {
      throw InputError("there is no primitive " + std::to_string(position));
    }
    return elements_[position];
  }

  [[nodiscard]] const Element& operator[](std::size_t position) const {
    return elements_[position];
  }
  [[nodiscard]] std::vector<Element>::const_iterator begin() const { return elements_.begin(); }
  [[nodiscard]] std::vector<Element>::const_iterator end() const { return elements_.end(); }

 private:
  std::size_t append(const std::vector<Link>& links, const std::vector<Radii>& radii, Style style);

  std::vector<Element> elements_;
};

/// All the links, or none.
template <Primitive... Shapes>
std::size_t BasicSkeleton<Shapes...>::append(const std::vector<Link>& links,
                                             const std::vector<Radii>& radii, Style style) {
  BasicSkeleton steps;
  for (std::size_t k = 0; k < links.size(); ++k) {
    style.radius = radii[k];
    std::visit([&](const Primitive auto& link) { steps.add(Element{link, style}); }, links[k]);
  }
  elements_.insert(elements_.end(), steps.begin(), steps.end());
  return elements_.size() - steps.size();
}

using Skeleton =
    BasicSkeleton<Point, Segment, Triangle, Arc, Circle, Plane, Tetrahedron, WeightedSegment>;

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

#ifdef SINEW_COMPILED
extern template std::size_t BasicSkeleton<Point, Segment, Triangle, Arc, Circle, Plane, Tetrahedron,
                                          WeightedSegment>::append(const std::vector<Link>&,
                                                                   const std::vector<Radii>&,
                                                                   Style);
extern template void detail::validate_element(const decltype(Skeleton::Element::shape)&,
                                              const Style&);
extern template std::vector<Piece> pieces(const Skeleton&, double);
#endif

}  // namespace sinew

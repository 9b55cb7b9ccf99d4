#pragma once

#include <cmath>
#include <utility>

#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

inline void add_scaled(Jet& sum, double factor, const Jet& jet) {
  sum.value += factor * jet.value;
  sum.gradient += factor * jet.gradient;
  sum.hessian += factor * jet.hessian;
}

/// The directions that are flat in both of two ways, and how far they miss being so in the second.
inline std::pair<Flatness, double> shared_directions(const Flatness& a, const Flatness& b) {
  using Kind = Flatness::Kind;
  const Vector3 across = a.axis.cross(b.axis);
  if (a.kind == b.kind && across.norm() < 1e-9) {
    return {a, across.norm()};
  }
  if (a.kind == Kind::sheet && b.kind == Kind::sheet && across.norm() > 1e-3) {
    return {{Kind::line, across.normalized()}, 1e-12};
  }
  if (a.kind != b.kind && std::abs(a.axis.dot(b.axis)) < 1e-9) {
    return {a.kind == Kind::line ? a : b, std::abs(a.axis.dot(b.axis))};
  }
  return {};
}

/// The flatness of a sum. It takes the directions that the two share, unless one of them gains far
/// more than the other from directions of its own.
inline Flatness pooled_flatness(const Enclosure& a, const Enclosure& b, double radius) {
  const auto gain = [radius](const Enclosure& part) {
    const Flatness& flat = part.flatness;
    return flat.kind == Flatness::Kind::none
               ? 0
               : part.remainder.in_hessian(radius) - flat.within(part.remainder).in_hessian(radius);
  };
  const Enclosure& more = gain(a) >= gain(b) ? a : b;
  const Enclosure& less = gain(a) >= gain(b) ? b : a;
  if (!(gain(more) > 0)) {
    return {};
  }
  const auto [shared, skew] = gain(less) > 0 ? shared_directions(more.flatness, less.flatness)
                                             : std::pair<Flatness, double>();
  const bool pooled = shared.kind == more.flatness.kind ||
                      (shared.kind != Flatness::Kind::none && gain(less) > 0.02 * gain(more));
  const Remainder first = more.flatness.within(more.remainder, pooled ? skew : 0);
  const Remainder second = pooled ? less.flatness.within(less.remainder, skew) : less.remainder;
  const Flatness& directions = pooled ? shared : more.flatness;
  return {directions.kind, directions.axis, first.hessian + second.hessian,
          first.third + second.third, first.fourth + second.fourth};
}

}  // namespace sinew::detail

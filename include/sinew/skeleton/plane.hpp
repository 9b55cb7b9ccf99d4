#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include "sinew/skeleton/primitives.hpp"

namespace sinew {

namespace detail {

[[noreturn]] inline void refuse_unbounded_plane() {
  throw InputError("a plane is unbounded; expected a box to analyse or mesh it in");
}

void require_room(const Box& box);

}  // namespace detail

/// A plane. Without a box it is unbounded: its field can be evaluated anywhere, but not analysed or
/// meshed. With one, it is the part of the plane within that box.
struct Plane {
  Vector3 point;
  Vector3 normal;
  std::optional<Box> box{};

  /// The corners of the part within the box, in order. Throws InputError if there is no box.
  [[nodiscard]] Path outline() const;

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const;

  void validate() const;
};

namespace detail {

template <Primitive Shape>
bool is_unbounded(const Shape& shape) {
  if constexpr (std::same_as<Shape, Plane>) {
    return !shape.box;
  }
  return false;
}

}  // namespace detail

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/plane.ipp"
#endif

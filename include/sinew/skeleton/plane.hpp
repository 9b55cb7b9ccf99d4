#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/skeleton/primitives.hpp"

namespace sinew {
namespace detail {

[[noreturn]] inline void refuse_unbounded_plane() {
  throw InputError("a plane is unbounded; expected a box to analyse or mesh it in");
}

inline void require_room(const Box& box) {
  require_place(box.min());
  require_place(box.max());
  if (!(box.sizes().minCoeff() > 0)) {
    throw InputError("the box is empty; expected its lower corner, then its upper one");
  }
}

}  // namespace detail

/// A plane. Without a box it is unbounded: its field can be evaluated anywhere, but not analysed or
/// meshed. With one, it is the part of the plane within that box.
struct Plane {
  Vector3 point;
  Vector3 normal;
  std::optional<Box> box{};

  /// The corners of the part within the box, in order. Throws InputError if there is no box.
  [[nodiscard]] Path outline() const {
    if (!box) {
      detail::refuse_unbounded_plane();
    }
    const Vector3 unit = normal.stableNormalized();
    const Vector3 centre = box->center() - unit.dot(box->center() - point) * unit;
    const double size = box->sizes().norm();
    const Vector3 u = size * unit.unitOrthogonal();
    const Vector3 v = unit.cross(u);
    Path corners = {centre + u + v, centre - u + v, centre - u - v, centre + u - v};
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
      corners = clipped(corners, axis, 1, box->max()[axis], 1e-9 * size);
      corners = clipped(corners, axis, -1, box->min()[axis], 1e-9 * size);
    }
    return corners;
  }

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const {
    const Path corners = outline();
    std::vector<Simplex> fan;
    for (std::size_t k = 2; k < corners.size(); ++k) {
      fan.push_back({corners[0], corners[k - 1], corners[k]});
    }
    return fan;
  }

  void validate() const {
    detail::require_direction("the plane's normal", normal);
    detail::require_place(point);
    if (box) {
      detail::require_room(*box);
    }
    if (box && outline().size() < 3) {
      throw InputError("the plane misses the box; expected a box that it passes through");
    }
  }

 private:
  /// Sutherland and Hodgman's step. Corners within `slack` of the face count as on it, so that no
  /// two come out alike.
  static Path clipped(const Path& corners, Eigen::Index axis, double side, double limit,
                      double slack) {
    Path kept;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Vector3& from = corners[k];
      const Vector3& to = corners[(k + 1) % corners.size()];
      const double over_from = side * (from[axis] - limit);
      const double over_to = side * (to[axis] - limit);
      if (over_from <= slack) {
        kept.push_back(from);
      }
      if (std::min(over_from, over_to) < -slack && std::max(over_from, over_to) > slack) {
        kept.emplace_back(from + over_from / (over_from - over_to) * (to - from));
      }
    }
    return kept;
  }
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

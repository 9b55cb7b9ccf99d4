#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "mesh_checks.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/mould/options.hpp"

namespace support {

/// The lowest and highest points of a mesh on lines along the pull.
class Columns {
 public:
  Columns(sinew::Mesh mesh, const sinew::OrientedBox& block) : mesh_(std::move(mesh)) {
    for (sinew::Vector3& vertex : mesh_.vertices) {
      vertex = block.to_local(vertex);
    }
    std::vector<sinew::Box> boxes;
    for (std::size_t face = 0; face < mesh_.triangles.size(); ++face) {
      const auto [a, b, c] = corners_of(mesh_, face);
      boxes.push_back(sinew::Box(a).extend(b).extend(c));
    }
    tree_ = sinew::detail::BoxTree(std::move(boxes));
  }

  /// Empty if the line misses it.
  [[nodiscard]] sinew::Range at(const sinew::Vector3& point) const {
    sinew::Range range{sinew::infinity, -sinew::infinity};
    const sinew::Vector3 far(0, 0, 1e30);
    tree_.for_each_overlap({point - far, point + far}, [&](std::size_t face) {
      const auto [a, b, c] = corners_of(mesh_, face);
      const sinew::Vector3 shares((b - point).cross(c - point).z(),
                                  (c - point).cross(a - point).z(),
                                  (a - point).cross(b - point).z());
      if (shares.minCoeff() > 0 || shares.maxCoeff() < 0) {
        const double height = shares.dot(sinew::Vector3(a.z(), b.z(), c.z())) / shares.sum();
        range = {std::min(range.lower, height), std::max(range.upper, height)};
      }
    });
    return range;
  }

 private:
  sinew::Mesh mesh_;
  sinew::detail::BoxTree tree_;
};

/// The width of the widest triangle that would lock a half: one that faces away from the other
/// half, but for those of its outer face.
inline double worst_overhang(const sinew::Mould& mould) {
  double worst = 0;
  for (const auto& [half, sign] : {std::pair(&mould.upper, 1), {&mould.lower, -1}}) {
    for (std::size_t face = 0; face < half->triangles.size(); ++face) {
      const auto [a, b, c] = corners_of(*half, face);
      if (sign * mould.block.to_local((a + b + c) / 3).z() < (1 - 1e-9) * mould.block.half.z()) {
        const double longest = std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()});
        worst = std::max(worst, sign * (b - a).cross(c - a).dot(mould.pull) / longest);
      }
    }
  }
  return worst;
}

/// The most by which, on a line through the middle of any triangle, the lower half, the casting and
/// the upper half are out of that order. With 0, each half slides off.
inline double interference(const sinew::Mould& mould) {
  const Columns lower(mould.lower, mould.block);
  const Columns casting(mould.casting, mould.block);
  const Columns upper(mould.upper, mould.block);
  double worst = 0;
  for (const sinew::Mesh* mesh : {&mould.lower, &mould.upper}) {
    for (std::size_t face = 0; face < mesh->triangles.size(); ++face) {
      const auto [a, b, c] = corners_of(*mesh, face);
      if (std::abs((b - a).cross(c - a).normalized().dot(mould.pull)) > 1e-6) {
        const sinew::Vector3 point = mould.block.to_local(0.31 * a + 0.33 * b + 0.36 * c);
        const sinew::Range part = casting.at(point);
        const double floor = lower.at(point).upper;
        const double ceiling = upper.at(point).lower;
        worst = std::max({worst, floor - ceiling, floor - part.lower, part.upper - ceiling});
      }
    }
  }
  return worst;
}

}  // namespace support

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/polygon_frame.hpp"
#include "sinew/field/detail/radial/patches.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail {

class PatchBuilder {
 public:
  void add(const Simplex& triangle, const Sizing& sizing) {
    for (std::size_t k = 0; k < 3; ++k) {
      at_edge_[key(triangle[k], triangle[(k + 1) % 3])].push_back(triangles_.size());
    }
    triangles_.push_back({triangle, sizing, false});
  }

  std::vector<Patch> build() {
    std::vector<Patch> patches;
    for (std::size_t k = 0; k < triangles_.size(); ++k) {
      if (!triangles_[k].taken) {
        patches.push_back(grow_from(k));
      }
    }
    return patches;
  }

 private:
  using Key = std::array<std::array<double, 3>, 2>;

  struct Member {
    Simplex corners;
    Sizing sizing;
    bool taken;
  };

  static Key key(const Vector3& a, const Vector3& b) {
    Key ends = {{{a.x(), a.y(), a.z()}, {b.x(), b.y(), b.z()}}};
    std::sort(ends.begin(), ends.end());
    return ends;
  }

  /// How far from a patch's plane a triangle is, in kernel widths; infinity if it does not belong.
  static double warp(const Patch& patch, const Member& member) {
    double height = 0;
    double magnitude = 0;
    for (const Vector3& corner : member.corners.corners()) {
      height = std::max(height, std::abs((corner - patch.frame.origin).dot(patch.frame.normal)));
      magnitude = std::max(magnitude, corner.norm() + (corner - patch.frame.origin).norm());
    }
    const bool alike =
        member.sizing.width == patch.sizing.width && member.sizing.gain == patch.sizing.gain;
    return alike && height <= 64 * epsilon * magnitude ? height * patch.sizing.s : infinity;
  }

  Patch grow_from(std::size_t seed) {
    const Member& first = triangles_[seed];
    const double s = first.sizing.s;
    Patch patch{{first.corners.corners(), s}, first.sizing, {}};
    patch.frame.edges.clear();
    patch.frame.area = 0;
    patch.frame.perimeter = 0;
    std::multimap<Key, std::pair<Vector3, Vector3>> border;
    std::vector<Simplex> members;
    triangles_[seed].taken = true;
    for (std::vector<std::size_t> open = {seed}; !open.empty();) {
      Simplex corners = triangles_[open.back()].corners;
      open.pop_back();
      if ((corners[1] - corners[0]).cross(corners[2] - corners[0]).dot(patch.frame.normal) < 0) {
        std::swap(corners[1], corners[2]);
      }
      members.push_back(corners);
      patch.bounds.extend(corners.bounds());
      patch.frame.area += s * s * corners.measure();
      for (std::size_t k = 0; k < 3; ++k) {
        cross_edge(patch, corners[k], corners[(k + 1) % 3], open);
        add_or_cancel(border, corners[k], corners[(k + 1) % 3]);
      }
    }
    patch.frame.convex = members.size() == 1;
    patch.frame.layers = most_layers(members);
    for (const auto& [name, ends] : border) {
      patch.frame.add_edge(ends.first, s * (ends.second - ends.first));
    }
    return patch;
  }

  void cross_edge(Patch& patch, const Vector3& a, const Vector3& b,
                  std::vector<std::size_t>& open) {
    for (const std::size_t k : at_edge_[key(a, b)]) {
      Member& member = triangles_[k];
      const Vector3 middle = (member.corners[0] + member.corners[1] + member.corners[2]) / 3;
      const bool beyond = (b - a).cross(middle - a).dot(patch.frame.normal) < 0;
      if (!member.taken && beyond && warp(patch, member) < infinity) {
        member.taken = true;
        patch.frame.warp = std::max(patch.frame.warp, warp(patch, member));
        open.push_back(k);
      }
    }
  }

  /// At least the number of triangles that any point lies within. It is 1 unless some overlap.
  static int most_layers(const std::vector<Simplex>& members) {
    const BoxTree tree = tree_of(members);
    int most = 1;
    for (const Simplex& member : members) {
      int layers = 0;
      tree.for_each_overlap(member.bounds(), [&](std::size_t k) {
        layers +=
            is_beyond_a_side(member, members[k]) || is_beyond_a_side(members[k], member) ? 0 : 1;
      });
      most = std::max(most, layers);
    }
    return most;
  }

  static bool is_beyond_a_side(const Simplex& triangle, const Simplex& other) {
    const Vector3 normal = area_normal(triangle);
    for (std::size_t k = 0; k < 3; ++k) {
      const auto outside = [&](const Vector3& corner) {
        return inwardness(triangle, normal, k, corner) <= 1e-12 * normal.squaredNorm();
      };
      if (std::all_of(other.corners().begin(), other.corners().end(), outside)) {
        return true;
      }
    }
    return false;
  }

  static void add_or_cancel(std::multimap<Key, std::pair<Vector3, Vector3>>& border,
                            const Vector3& a, const Vector3& b) {
    const auto [first, last] = border.equal_range(key(a, b));
    const auto opposite =
        std::find_if(first, last, [&](const auto& entry) { return entry.second.first == b; });
    if (opposite != last) {
      border.erase(opposite);
    } else {
      border.emplace(key(a, b), std::pair(a, b));
    }
  }

  std::vector<Member> triangles_;
  std::map<Key, std::vector<std::size_t>> at_edge_;
};

SINEW_INLINE std::vector<Patch> patches_of(const std::vector<SizedSimplex>& triangles) {
  PatchBuilder builder;
  for (const auto& [corners, sizing] : triangles) {
    builder.add(corners, sizing);
  }
  return builder.build();
}

}  // namespace sinew::detail

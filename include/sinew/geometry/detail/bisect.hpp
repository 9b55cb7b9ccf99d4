#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/core/detail/limits.hpp"
#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/geometry/detail/facet.hpp"

namespace sinew::detail {

/// A mesh whose edges were halved, each triangle's longest first, until none is longer than a
/// spacing. The old vertices keep their numbers, and neighbours stay joined.
class Bisection {
 public:
  Mesh mesh;                         ///< It has no normals.
  std::vector<std::size_t> parents;  ///< For each triangle, that of which it is a part.

  /// Throws InputError if there would be too many triangles.
  Bisection(const Mesh& whole, double spacing) : mesh{whole.vertices, {}, {}}, spacing_(spacing) {
    require_positive("the spacing", spacing);
    double estimate = 0;
    for (std::size_t k = 0; k < whole.triangles.size(); ++k) {
      const Facet facet = facet_of(whole, k);
      estimate += 4 * facet.area() / square(spacing) +
                  std::pow(facet.side_lengths().maxCoeff() / spacing, 1.58);
    }
    if (!(estimate < most_triangles)) {
      throw InputError("the spacing " + to_text(spacing) +
                       " needs over 40 million triangles; expected a wider one");
    }
    for (std::size_t k = 0; k < whole.triangles.size(); ++k) {
      add(whole.triangles[k], k);
    }
  }

 private:
  void add(const std::array<std::uint32_t, 3>& corners, std::size_t parent) {
    std::size_t longest = 0;
    double length = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const double own = (mesh.vertices[corners[k]] - mesh.vertices[corners[(k + 1) % 3]]).norm();
      longest = own > length ? k : longest;
      length = std::max(length, own);
    }
    if (length <= spacing_) {
      mesh.triangles.push_back(corners);
      parents.push_back(parent);
      return;
    }
    const std::uint32_t from = corners[longest];
    const std::uint32_t to = corners[(longest + 1) % 3];
    const std::uint32_t middle = middle_of(from, to);
    add({from, middle, corners[(longest + 2) % 3]}, parent);
    add({middle, to, corners[(longest + 2) % 3]}, parent);
  }

  std::uint32_t middle_of(std::uint32_t from, std::uint32_t to) {
    const auto [number, is_new] =
        middles_.insert(from, to, static_cast<Index>(mesh.vertices.size()));
    if (is_new) {
      const Vector3 middle = (mesh.vertices[from] + mesh.vertices[to]) / 2;
      mesh.vertices.push_back(middle);
    }
    return number;
  }

  double spacing_;
  EdgeMap middles_;
};

}  // namespace sinew::detail

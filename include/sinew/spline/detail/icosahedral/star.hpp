#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/mesh/measure.hpp"

namespace sinew::detail::icosahedral {

/// On the unit sphere, with each triangle cut into four `level` times.
inline Mesh icosphere(std::size_t level) {
  Mesh mesh{{{0, 0, 1}, {0, 0, -1}}, {}, {}};
  for (Index k = 0; k < 10; ++k) {
    const double angle = std::numbers::pi / 5 * k;
    mesh.vertices.push_back(
        Vector3(std::cos(angle), std::sin(angle), k % 2 == 0 ? 0.5 : -0.5).normalized());
    const Face ring = {2 + k, 2 + (k + 1) % 10, 2 + (k + 2) % 10};
    mesh.triangles.push_back(k % 2 == 0 ? ring : Face{ring[0], ring[2], ring[1]});
    mesh.triangles.push_back(k % 2 == 0 ? Face{0, ring[0], ring[2]} : Face{1, ring[2], ring[0]});
  }
  for (; level > 0; --level) {
    EdgeMap middles;
    const auto middle = [&](Index a, Index b) {
      const auto [number, is_new] = middles.insert(a, b, static_cast<Index>(mesh.vertices.size()));
      if (is_new) {
        mesh.vertices.push_back((mesh.vertices[a] + mesh.vertices[b]).normalized());
      }
      return number;
    };
    for (const auto& [a, b, c] : std::exchange(mesh.triangles, {})) {
      const Face inner = {middle(a, b), middle(b, c), middle(c, a)};
      mesh.triangles.insert(
          mesh.triangles.end(),
          {inner, {a, inner[0], inner[2]}, {b, inner[1], inner[0]}, {c, inner[2], inner[1]}});
    }
  }
  return mesh;
}

/// A closed mesh whose every triangle faces away from one point.
class Star {
 public:
  /// Throws InputError, with the reason, if there is no such point.
  explicit Star(const Mesh& mesh) {
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
      facets_.push_back(facet_of(mesh, k));
    }
    const std::vector<Mesh> shells = separate_shells(mesh);
    if (shells.size() > 1 || measure(shells[0]).betti[1] > 0) {
      throw InputError(std::string("the solid is not star-shaped: it has ") +
                       (shells.size() > 1 ? "several parts, or a void" : "a hole through it"));
    }
    find_centre(bounds_of_triangles(mesh));
    directions_ = BoxTree(facets_, [&](const Facet& facet) {
      Box directions;
      for (const Vector3& corner : facet.corners) {
        directions.extend((corner - centre_).normalized());
      }
      return padded(directions, directions.sizes().squaredNorm() + 1e-9);
    });
  }

  /// Where the ray from the centre meets the mesh.
  [[nodiscard]] Vector3 along(const Vector3& direction) const {
    Vector3 best = centre_;
    double least = infinity;
    directions_.for_each_overlap(Box(direction), [&](std::size_t k) {
      const Facet& facet = facets_[k];
      if (const double rate = facet.normal.dot(direction); rate > 0) {
        const Vector3 hit = centre_ - facet.height_of(centre_) / rate * direction;
        const double miss = (facet.nearest(hit) - hit).norm();
        best = miss < least ? hit : best;
        least = std::min(least, miss);
      }
    });
    return best;
  }

 private:
  /// The point that is furthest behind all facets, by the ellipsoid method.
  void find_centre(const Box& box) {
    Vector3 point = box.center();
    Matrix3 shape = box.sizes().squaredNorm() * Matrix3::Identity();
    double least = infinity;
    const Facet* hidden = nullptr;
    for (int step = 0; step < 300; ++step) {
      const Facet& worst = *std::ranges::max_element(facets_, {}, [&](const Facet& facet) {
        return facet.normal.isZero(0) ? -infinity : facet.height_of(point);
      });
      if (worst.height_of(point) < least) {
        least = worst.height_of(point);
        centre_ = point;
        hidden = &worst;
      }
      const Vector3 stretched = shape * worst.normal;
      const Vector3 axis = stretched / std::sqrt(stretched.dot(worst.normal));
      if (!axis.allFinite()) {
        break;
      }
      point -= axis / 4;
      shape -= (axis / 2) * axis.transpose();
      shape *= 9.0 / 8;
    }
    if (hidden != nullptr && least >= 0) {
      throw InputError("the solid is not star-shaped: even from the best centre, " +
                       to_text(centre_) + ", its surface at " + to_text(hidden->centroid()) +
                       " is hidden");
    }
  }

  std::vector<Facet> facets_;
  Vector3 centre_ = Vector3::Zero();
  BoxTree directions_;
};

}  // namespace sinew::detail::icosahedral

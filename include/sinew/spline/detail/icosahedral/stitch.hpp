#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/spline/detail/icosahedral/rhombi.hpp"
#include "sinew/spline/nurbs.hpp"

// Sections 3.1.3 to 3.1.5 of the moulding thesis. A patch's net first holds its data points, with
// the control points of the tangents and twists in the second and the last but one rows and
// columns.

namespace sinew::detail::icosahedral {

/// Complete interpolation along one row of such a net: replaces the inner data by control points.
inline void interpolate_row(const SplineBasis& basis, Path& row) {
  const std::size_t last = row.size() - 2;
  std::vector<double> ahead(row.size());
  for (std::size_t k = 2; k < last; ++k) {
    const auto values = basis.at(static_cast<double>(k - 1)).values[0];
    const double pivot = values[1] - values[0] * ahead[k - 1];
    ahead[k] = values[2] / pivot;
    row[k] = (row[k] - values[0] * row[k - 1]) / pivot;
  }
  for (std::size_t k = last - 1; k >= 2; --k) {
    row[k] -= ahead[k] * row[k + 1];
  }
}

/// The arguments must outlive it.
class Stitcher {
 public:
  Stitcher(const Mesh& mesh, const Icosahedron& icosahedron, Index pole)
      : points_(&mesh.vertices), icosahedron_(&icosahedron), rhombi_(icosahedron.cut(pole)) {
    for (const Rhombus& rhombus : rhombi_) {
      for (std::size_t side = 0; side < 4; ++side) {
        for (std::size_t k = 0; k < rhombus.cells(); ++k) {
          inner_[{rhombus.at(side, k, 0), rhombus.at(side, k + 1, 0)}] = rhombus.at(side, k, 1);
        }
      }
    }
    for (const Index corner : icosahedron.corners) {
      stitch(corner);
    }
  }

  [[nodiscard]] std::vector<NurbsSurface> patches() const {
    std::vector<NurbsSurface> all;
    all.reserve(rhombi_.size());
    for (const Rhombus& rhombus : rhombi_) {
      all.push_back(interpolated(net_of(rhombus)));
    }
    return all;
  }

 private:
  using Edge = std::pair<Index, Index>;

  struct Stitch {
    Vector3 tangent;  ///< From the corner to the next control point of a border.
    Vector3 twist;    ///< The same to the inner one of the patch on that border's left.
  };

  [[nodiscard]] const Vector3& point(Index vertex) const { return (*points_)[vertex]; }

  /// The derivative along each spoke of a cubic that fits the two rings, spaced evenly. Only the
  /// first harmonic of each ring bears on it, and there the cubic is a r + b r³.
  [[nodiscard]] Path spoke_tangents(const std::vector<Index>& spokes) const {
    const HalfEdges& edges = icosahedron_->edges;
    const double between = 2 * std::cos(std::numbers::pi / 5);
    const std::array<double, 3> radii = {1, between, 2};
    const std::array<double, 3> weights = {1, 0.25, 0.25};
    std::array<double, 3> moments{};
    for (std::size_t ring = 0; ring < 3; ++ring) {
      for (std::size_t k = 0; k < 3; ++k) {
        moments[k] += weights[ring] * std::pow(square(radii[ring]), static_cast<double>(k + 1));
      }
    }
    Path tangents(5, Vector3::Zero());
    for (std::size_t k = 0; k < 5; ++k) {
      const Index across = edges.twin(HalfEdges::next(spokes[k]));
      const std::array<Index, 3> rings = {edges.head(spokes[k]), edges.apex(across),
                                          edges.apex(edges.twin(HalfEdges::next(across)))};
      for (std::size_t ring = 0; ring < 3; ++ring) {
        const double share = weights[ring] * radii[ring] *
                             (moments[2] - moments[1] * square(radii[ring])) /
                             (moments[0] * moments[2] - square(moments[1]));
        for (std::size_t own = 0; own < 5; ++own) {
          const double fifths =
              static_cast<double>(k) + (ring == 1 ? 0.5 : 0) - static_cast<double>(own);
          tangents[own] += 0.4 * share * std::cos(0.4 * std::numbers::pi * fifths) *
                           (point(rings[ring]) - point(edges.origin(spokes[k])));
        }
      }
    }
    return tangents;
  }

  /// Each tangent's control point is midway between the twists' on either side of it. Three
  /// tangents are first shortened until they add up to 0.
  void stitch(Index corner) {
    const std::vector<Index> spokes = icosahedron_->spokes(corner);
    const Path all = spoke_tangents(spokes);
    std::vector<Edge> borders;
    std::vector<double> angles;
    Path tangents;
    for (std::size_t k = 0; k < 5; ++k) {
      if (const Edge edge(corner, icosahedron_->edges.head(spokes[k])); inner_.contains(edge)) {
        borders.push_back(edge);
        angles.push_back(0.4 * std::numbers::pi * static_cast<double>(k));
        tangents.emplace_back(all[k] / 3);
      }
    }
    const std::size_t count = borders.size();
    for (std::size_t k = 0; k < count && count == 3; ++k) {
      tangents[k] *=
          std::sin(angles[(k + 2) % 3] - angles[(k + 1) % 3]) / std::sin(0.4 * std::numbers::pi);
    }
    for (std::size_t k = 0; k < count; ++k) {
      Vector3 twist = Vector3::Zero();
      for (std::size_t step = 0; step < count; ++step) {
        twist += (step % 2 == 0 ? 1 : -1) * tangents[(k + 1 + step) % count];
      }
      stitches_[borders[k]] = {tangents[k], twist};
    }
  }

  [[nodiscard]] NurbsSurface net_of(const Rhombus& rhombus) const {
    const std::size_t cells = rhombus.cells();
    SplineBasis basis{3, {0, 0, 0}};
    for (std::size_t k = 0; k <= cells; ++k) {
      basis.knots.insert(basis.knots.end(), k == cells ? 4 : 1, static_cast<double>(k));
    }
    NurbsSurface net{{basis, basis}, Path(basis.size() * basis.size())};
    for (std::size_t side = 0; side < 4; ++side) {
      const auto entry = [&](std::size_t along, std::size_t inward) -> Vector3& {
        const auto [i, j] = Rhombus::place(side, along, inward, cells + 2);
        return net.points[net.index(i, j)];
      };
      const Vector3& corner = entry(0, 0) = point(rhombus.at(side, 0, 0));
      const Stitch& own = stitches_.at({rhombus.at(side, 0, 0), rhombus.at(side, 1, 0)});
      entry(1, 0) = corner + own.tangent;
      entry(0, 1) = corner + stitches_.at({rhombus.at(side, 0, 0), rhombus.at(side, 0, 1)}).tangent;
      entry(1, 1) = corner + own.twist;
      for (std::size_t k = 1; k < cells; ++k) {
        const Index vertex = rhombus.at(side, k, 0);
        const Index beyond = inner_.at({vertex, rhombus.at(side, k - 1, 0)});
        entry(k + 1, 0) = point(vertex);
        entry(k + 1, 1) = point(vertex) + (point(rhombus.at(side, k, 1)) - point(beyond)) / 6;
        for (std::size_t inward = 1; inward < cells; ++inward) {
          entry(k + 1, inward + 1) = point(rhombus.at(side, k, inward));
        }
      }
    }
    return net;
  }

  static NurbsSurface interpolated(NurbsSurface net) {
    Path row(net.bases[0].size());
    for (const bool along_u : {true, false}) {
      for (std::size_t line = 0; line < row.size(); ++line) {
        const auto index = [&](std::size_t k) {
          return along_u ? net.index(k, line) : net.index(line, k);
        };
        for (std::size_t k = 0; k < row.size(); ++k) {
          row[k] = net.points[index(k)];
        }
        interpolate_row(net.bases[0], row);
        for (std::size_t k = 0; k < row.size(); ++k) {
          net.points[index(k)] = row[k];
        }
      }
    }
    return net;
  }

  const Path* points_;
  const Icosahedron* icosahedron_;
  std::vector<Rhombus> rhombi_;
  std::map<Edge, Index>
      inner_;  ///< For each step along a border, the vertex on the left of its start.
  std::map<Edge, Stitch> stitches_;
};

}  // namespace sinew::detail::icosahedral

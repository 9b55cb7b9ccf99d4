#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/sides.hpp"
#include "sinew/thickness/detail/places/thin_piece.hpp"

namespace sinew::detail {

/// The edges and vertices from which a solid may open out to all sides: those that are concave, or
/// on the border of a face, where the neighbour is not known.
struct Creases {
  struct Edge {
    FaceSide side;
    Index other_apex = no_index;
  };

  struct Vertex {
    Index vertex = 0;
    Index face = 0;
    std::vector<Index> neighbours{};
  };

  std::vector<Edge> edges;
  std::vector<Vertex> vertices;

  explicit Creases(const Mesh& mesh) {
    std::vector<Index> numbers(mesh.vertices.size(), no_index);
    for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
      const FaceSide& side = sides.front();
      const Index apex =
          sides.size() == 2 ? mesh.triangles[sides[1].face][(sides[1].k + 2) % 3] : no_index;
      const Facet facet = facet_of(mesh, side.face);
      if (facet.normal.isZero(0) || (apex != no_index && facet.height_of(mesh.vertices[apex]) <=
                                                             1e-12 * facet.side(side.k).norm())) {
        return;
      }
      edges.push_back({side, apex});
      for (const Index end : {side.from, side.to}) {
        if (numbers[end] == no_index) {
          numbers[end] = static_cast<Index>(vertices.size());
          vertices.push_back({end, side.face});
        }
      }
    });
    for (const auto& [a, b, c] : mesh.triangles) {
      for (const auto& [own, left, right] : {Face{a, b, c}, {b, c, a}, {c, a, b}}) {
        if (numbers[own] != no_index) {
          std::vector<Index>& neighbours = vertices[numbers[own]].neighbours;
          neighbours.insert(neighbours.end(), {left, right});
        }
      }
    }
  }
};

/// Finds the necks at creases. The points that are nearer to a crease than to the triangles beside
/// it form a wedge or a cone. A way from the crease to a triangle in that is a neck if the ball
/// about it lies in the solid. It is for one thread.
class NeckSearch {
 public:
  /// The solid must outlive this.
  NeckSearch(const FacetSolid& solid, double limit) : solid_(&solid), limit_(limit) {}

  void add_pieces(const Creases::Edge& edge, double most_error, std::vector<ThinPiece>& pieces) {
    const Mesh& mesh = solid_->facets().mesh;
    const Vector3& a = mesh.vertices[edge.side.from];
    const Vector3& b = mesh.vertices[edge.side.to];
    const Vector3 along = (b - a).normalized();
    sides_ = {{a, -along}, {b, along}};
    for (const Index apex :
         {mesh.triangles[edge.side.face][(edge.side.k + 2) % 3], edge.other_apex}) {
      const Vector3 offset = apex == no_index ? facet_of(mesh, edge.side.face).normal
                                              : Vector3(mesh.vertices[apex] - a);
      sides_.push_back({a, offset - offset.dot(along) * along});
    }
    search(Box(a).extend(b), edge.side.face, most_error, [&](const Facet& target, double reach) {
      polygon_.assign(target.corners.begin(), target.corners.end());
      for (const HalfSpace& side : sides_) {
        clip_polygon(polygon_, side, spare_);
      }
      if (const std::optional<Crossing> least = nearest_to_line(a, along);
          least && least->length < reach) {
        add_along_edge({*least, *least, edge.side.face, target.number}, target, along, reach,
                       pieces);
      }
    });
  }

  void add_pieces(const Creases::Vertex& crease, double most_error,
                  std::vector<ThinPiece>& pieces) {
    const Mesh& mesh = solid_->facets().mesh;
    const Vector3& at = mesh.vertices[crease.vertex];
    sides_.clear();
    for (const Index neighbour : crease.neighbours) {
      sides_.push_back({at, (mesh.vertices[neighbour] - at).normalized()});
    }
    search(Box(at), crease.face, most_error, [&](const Facet& target, double reach) {
      const Crossing way = Crossing::between(at, target.nearest(at));
      const auto is_within = [&](const HalfSpace& side) {
        return side.outward.dot(way.way) <= 1e-6;
      };
      ThinPiece piece{way, way, crease.face, target.number, {}};
      if (way.length < reach && std::ranges::all_of(sides_, is_within) && is_neck(piece, target)) {
        piece.outline = {way.middle()};
        pieces.push_back(std::move(piece));
      }
    });
  }

 private:
  /// Gives `visit` each triangle that may be within the sides and in reach, and that reach.
  template <std::invocable<const Facet&, double> Visit>
  void search(const Box& crease, std::size_t source, double most_error, const Visit& visit) {
    const double own = limit_ + solid_->error(source);
    const Ball around{crease.center(), crease.diagonal().norm() / 2 + own + most_error};
    solid_->tree().for_each_where(
        [&](const OrientedBox& box, const NormalCone& /*normals*/) {
          return (box.to_local(around.centre).cwiseAbs() - box.half).cwiseMax(0.0).squaredNorm() <=
                     square(around.radius) &&
                 std::ranges::all_of(sides_,
                                     [&](const HalfSpace& side) { return side.meets(box); });
        },
        [&](const Facet& target) {
          // A neck leaves the solid through its target, so it starts beneath that.
          if (target.height_of(around.centre) < crease.diagonal().norm() / 2) {
            visit(target, own + solid_->error(target.number));
          }
        });
  }

  /// From a line to the polygon, which does not surround it.
  [[nodiscard]] std::optional<Crossing> nearest_to_line(const Vector3& origin,
                                                        const Vector3& along) const {
    const auto foot = [&](const Vector3& point) -> Vector3 {
      return origin + along.dot(point - origin) * along;
    };
    std::optional<Crossing> best;
    for (std::size_t k = 0; k < polygon_.size(); ++k) {
      const Vector3& from = polygon_[k];
      const Vector3& to = polygon_[(k + 1) % polygon_.size()];
      const Vector3 point =
          from + nearest_share(from - foot(from), to - foot(to), Vector3::Zero()) * (to - from);
      if (!best || (point - foot(point)).norm() < best->length) {
        best = Crossing::between(foot(point), point);
      }
    }
    return best;
  }

  /// A groove is often thinnest where it ends at a side wall, and no ball fits there. So it is
  /// judged at its middle too.
  void add_along_edge(ThinPiece piece, const Facet& target, const Vector3& along, double reach,
                      std::vector<ThinPiece>& pieces) {
    const Crossing least = piece.least;
    if (least.way.dot(target.normal) < least_exit) {
      return;
    }
    clip_polygon(polygon_, {least.from + reach * least.way, least.way}, spare_);
    Range span{0, 0};
    for (const Vector3& corner : polygon_) {
      const double place = along.dot(corner - least.from);
      span = {std::min(span.lower, place), std::max(span.upper, place)};
    }
    const Vector3 middle = least.from + span.middle() * along;
    clip_polygon(polygon_, {middle + 1e-6 * span.width() * along, along}, spare_);
    clip_polygon(polygon_, {middle - 1e-6 * span.width() * along, -along}, spare_);
    piece.typical = nearest_to_line(middle, along).value_or(least);
    if (piece.typical.length < 2 * least.length && is_neck(piece, target)) {
      piece.outline = {least.middle() + span.lower * along, least.middle() + span.upper * along};
      piece.least.from =
          least.length > (1 - 1e-6) * piece.typical.length ? piece.typical.from : least.from;
    } else if (piece.typical = least; is_neck(piece, target)) {
      piece.outline = {least.middle()};
    } else {
      return;
    }
    pieces.push_back(std::move(piece));
  }

  bool is_neck(const ThinPiece& piece, const Facet& target) {
    const Crossing& way = piece.typical;
    const BoundaryFacets& facets = solid_->facets();
    const Ball ball{way.middle(), (1 - neck_slack) * way.length / 2};
    if (way.length <= 2 * facets.tolerance || way.way.dot(target.normal) < least_exit) {
      return false;
    }
    for (const Facet* const near : {&target, blocker_ ? &*blocker_ : &target}) {
      if (ball.contains(near->nearest(ball.centre))) {
        return false;
      }
    }
    if (const MeshFoot foot = solid_->tree().nearest(ball.centre); foot.distance < ball.radius) {
      blocker_ = facet_of(facets.mesh, foot.triangle);
      return false;
    }
    // Two faces follow their common edge by different chords, and so leave gaps of about this size.
    const double gap =
        0.1 * std::max(target.side_lengths().maxCoeff(),
                       facet_of(facets.mesh, piece.source).side_lengths().maxCoeff());
    return solid_->holds(ball.centre) &&
           (!facets.project || way.length > gap + 4 * facets.tolerance ||
            settled(*solid_, piece, way).length > 0);
  }

  /// The sine of the least angle at which a neck may meet a triangle.
  static constexpr double least_exit = 0.01;

  const FacetSolid* solid_;
  double limit_;
  std::vector<HalfSpace> sides_;
  std::optional<Facet> blocker_;  ///< It spoilt the last ball, and is likely to spoil the next.
  Path polygon_;
  Path spare_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <boost/polygon/voronoi.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/mould/detail/parting/outline.hpp"

namespace sinew::detail::mould {

/// The Voronoi diagram of the sides and corners of the outlines' polygons. The outlines must
/// outlive it.
class Voronoi {
 public:
  using Diagram = boost::polygon::voronoi_diagram<double>;
  using Edge = Diagram::edge_type;
  using Vertex = Diagram::vertex_type;

  /// A side of a polygon, or the corner at which it starts.
  struct Site {
    Index outline = 0;
    std::size_t side = 0;
    bool is_corner = false;
  };

  /// All lie within `size` of the origin.
  Voronoi(const std::vector<Outline>& outlines, double size)
      : outlines_(&outlines), unit_(std::ldexp(size, -29)) {
    boost::polygon::default_voronoi_builder builder;
    for (Index outline = 0; outline < outlines.size(); ++outline) {
      for (std::size_t side = 0; side < outlines[outline].samples.size(); ++side) {
        const Site& site = sides_.emplace_back(Site{outline, side});
        const Vector3 from = on_grid(site, 0);
        const Vector3 to = on_grid(site, 1);
        builder.insert_segment(
            static_cast<std::int32_t>(from.x()), static_cast<std::int32_t>(from.y()),
            static_cast<std::int32_t>(to.x()), static_cast<std::int32_t>(to.y()));
      }
    }
    builder.construct(&diagram_);
  }

  [[nodiscard]] const Diagram& diagram() const { return diagram_; }
  [[nodiscard]] std::size_t number(const Edge& edge) const {
    return static_cast<std::size_t>(&edge - diagram_.edges().data());
  }
  [[nodiscard]] std::size_t number(const Vertex& vertex) const {
    return static_cast<std::size_t>(&vertex - diagram_.vertices().data());
  }
  [[nodiscard]] Vector3 place(const Vertex& vertex) const {
    return unit_ * Vector3(vertex.x(), vertex.y(), 0);
  }

  /// That on its left.
  [[nodiscard]] Site site(const Edge& edge) const {
    Site own = sides_[edge.cell()->source_index()];
    own.is_corner = edge.cell()->contains_point();
    if (edge.cell()->source_category() == boost::polygon::SOURCE_CATEGORY_SEGMENT_END_POINT) {
      own.side = (own.side + 1) % (*outlines_)[own.outline].samples.size();
    }
    return own;
  }

  /// Whether an edge is a part of the medial axis of the region on the outlines' left.
  [[nodiscard]] bool is_medial(const Edge& edge) const {
    if (!edge.is_primary() || !edge.is_finite()) {
      return false;
    }
    const Edge& judge = number(edge) % 2 == 0 ? edge : *edge.twin();
    const Site own = site(judge.cell()->contains_segment() ? judge : *judge.twin());
    const Vector3 corner = on_grid(own, 0);
    const Vector3 leaving = on_grid(own, 1) - corner;
    const Vector3 arriving = corner - on_grid(own, (*outlines_)[own.outline].samples.size() - 1);
    const Vector3 offset =
        (place(*judge.vertex0()) + place(*judge.vertex1())) / (2 * unit_) - corner;
    if (own.is_corner && arriving.dot(leaving) < 0) {
      return turn(arriving, leaving) < 0;
    }
    return turn(own.is_corner ? Vector3(arriving.normalized() + leaving.normalized()) : leaving,
                offset) > 0;
  }

  /// The share of the way along a site's side at which it is nearest to a point.
  [[nodiscard]] double share(const Site& site, const Vector3& point) const {
    return site.is_corner ? 0 : flat_share(on_grid(site, 0), on_grid(site, 1), point / unit_);
  }

  [[nodiscard]] Vector3 foot(const Site& site, const Vector3& point) const {
    return unit_ * (on_grid(site, 0) + share(site, point) * (on_grid(site, 1) - on_grid(site, 0)));
  }

  [[nodiscard]] double radius(const Edge& edge, const Vector3& point) const {
    return (foot(site(edge), point) - point).norm();
  }

  /// Points of an edge after `from` and before `to`, at most a quarter of the radius apart.
  void add_points(const Edge& edge, const Vector3& from, const Vector3& to, int halvings,
                  Path& points) const {
    if (halvings == 0 || 4 * (to - from).norm() < std::min(radius(edge, from), radius(edge, to))) {
      return;
    }
    Vector3 middle = (from + to) / 2;
    if (edge.is_curved()) {
      const Edge& at_focus = edge.cell()->contains_point() ? edge : *edge.twin();
      const Site directrix = site(*at_focus.twin());
      const Vector3 focus = foot(site(at_focus), middle);
      const Vector3 normal = left_of(on_grid(directrix, 1) - on_grid(directrix, 0)).normalized();
      const Vector3 ray = ((from - focus).normalized() + (to - focus).normalized()).normalized();
      middle =
          focus + normal.dot(focus - unit_ * on_grid(directrix, 0)) / (1 - normal.dot(ray)) * ray;
    }
    add_points(edge, from, middle, halvings - 1, points);
    points.push_back(middle);
    add_points(edge, middle, to, halvings - 1, points);
  }

 private:
  /// The corner that is some steps on from a site's own, in whole units.
  [[nodiscard]] Vector3 on_grid(const Site& site, std::size_t steps) const {
    const std::vector<Outline::Sample>& samples = (*outlines_)[site.outline].samples;
    const Vector3& point = samples[(site.side + steps) % samples.size()].point;
    return {std::round(point.x() / unit_), std::round(point.y() / unit_), 0};
  }

  const std::vector<Outline>* outlines_;
  double unit_;
  std::vector<Site> sides_;
  Diagram diagram_;
};

}  // namespace sinew::detail::mould

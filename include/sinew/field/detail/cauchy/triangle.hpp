#pragma once

#include <array>
#include <cstddef>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/field/detail/cauchy/line.hpp"
#include "sinew/field/detail/cauchy/point.hpp"
#include "sinew/field/detail/polygon_frame.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// At height z, with c² = 1 + z², let F_n be the integral of (c² + ρ²)⁻ⁿ over the triangle; the
/// value is F_2. The divergence theorem gives n c² F_(n+1) = (n - 1) F_n + Σ d I_n / 2 over the
/// edges, where d is the distance inside an edge. Within the plane, the gradient is minus the sum
/// of the edges' own fields times their outward normals.
class CauchyTriangle {
 public:
  CauchyTriangle(const Triangle& triangle, const Sizing& sizing)
      : frame_(std::array{triangle.a, triangle.b, triangle.c}, sizing.s),
        units_(units_of(sizing, 2)) {}

  template <Order order>
  void add_to(Sums& sums, const Probe& probe) const {
    const LaneVector normal = broadcast(frame_.normal);
    const LaneVector offset = units_.s * (probe.centre - broadcast(frame_.edges[0].start));
    const Lanes z = dot(offset, normal);
    const Lanes c2 = 1.0 + z * z;
    const Lanes per_c2 = 1.0 / c2;
    const EdgeSums edges = sum_edges(probe, z);

    const Lanes f2 = 0.5 * per_c2 * edges.moment1;
    const Lanes f3 = 0.5 * per_c2 * (f2 + 0.5 * edges.moment2);
    const Lanes f4 = (1.0 / 3) * per_c2 * (2.0 * f3 + 0.5 * edges.moment3);
    const Lanes f5 = 0.25 * per_c2 * (3.0 * f4 + 0.5 * edges.moment4);
    const LaneMatrix upright = outer(z * (24.0 * f4 - 64.0 * z * z * f5), normal);
    const LaneVector mixed = (12.0 * z * z * f4 - 2.0 * f3) * normal + z * edges.tilt;
    LaneJet jet{f2, edges.gradient - (4.0 * z * f3) * normal,
                edges.hessian + symmetric_product(normal, mixed),
                edges.cubic + symmetric_product(upright, normal)};

    // The edges' terms cancel when the triangle is small beside its distance.
    const Mask distant = 1.0 + dot(offset, offset) > square(32 * frame_.perimeter);
    if (any(distant)) {
      jet = select(distant, quadrature(offset), jet);
    }
    sums.add<order>(jet, units_);

    if constexpr (order == Order::enclosure) {
      const Lanes radius = units_.s * probe.radius;
      const Lanes l2 = edges.depth >= 0.0 ? c2 : edges.l2;
      const Lanes per_l = 1.0 / lane_sqrt(l2);
      // The quadrature is only as good as the area, which loses digits on a sliver.
      const double thinness = 1 + square(frame_.perimeter) / (64 * frame_.area);
      const Lanes error =
          Sums::rounding * (distant ? thinness * jet.value : 0.25 * per_c2 * edges.magnitude);
      const Lanes error_rate = distant ? per_l : lane_sqrt(per_c2);
      const Lanes slack = distant ? broadcast(infinity) : 8.0 * error;
      const LaneBounds bounds =
          cauchy_bounds(jet.value, error, error_rate, per_l, radius, {f3 + slack, f4 + slack});
      sums.add(bounds, units_);
      const Lanes flat_fourth =
          cauchy_close_third_bound(edges.field, 1.0 / lane_sqrt(edges.l2), radius);
      sums.offer_flatness(Flatness::Kind::sheet, normal, flat_fourth, bounds, units_);
    }
  }

 private:
  struct EdgeSums {
    Lanes moment1{};  ///< Σ d I_1, and so on.
    Lanes moment2{};
    Lanes moment3{};
    Lanes moment4{};
    LaneVector gradient;  ///< Within the plane.
    LaneVector tilt;      ///< Its derivative along the normal, over z.
    LaneMatrix hessian;   ///< Within the plane.
    LaneTensor cubic;     ///< All but the third derivative along the normal.
    Lanes field{};        ///< Of the edges as segments.
    Lanes magnitude{};    ///< Of all that cancels in `moment1`.
    Lanes depth = broadcast(infinity);
    Lanes l2 = broadcast(infinity);
  };

  struct Place {
    Lanes start;
    Lanes d;
    Lanes c2;
  };

  [[nodiscard]] EdgeSums sum_edges(const Probe& probe, Lanes z) const {
    const std::array places =
        side_by_side<3>([&](std::size_t k) { return locate(frame_.edges[k], probe, z); });
    const std::array lines = line_integrals<3>([&](std::size_t k) {
      return line_view(places[k].c2, places[k].start, frame_.edges[k].length);
    });
    EdgeSums sums;
    add_edge(sums, frame_.edges[0], places[0], lines[0], z);
    add_edge(sums, frame_.edges[1], places[1], lines[1], z);
    add_edge(sums, frame_.edges[2], places[2], lines[2], z);
    return sums;
  }

  [[nodiscard]] Place locate(const PolygonFrame::Edge& edge, const Probe& probe, Lanes z) const {
    const LaneVector offset = units_.s * (probe.centre - broadcast(edge.start));
    const Lanes d = -dot(offset, broadcast(edge.outward));
    return {-dot(offset, broadcast(edge.axis)), d, 1.0 + z * z + d * d};
  }

  void add_edge(EdgeSums& sums, const PolygonFrame::Edge& edge, const Place& place,
                const LineIntegrals& line, Lanes z) const {
    const LaneVector axis = broadcast(edge.axis);
    const LaneVector outward = broadcast(edge.outward);
    const auto& [start, d, c2] = place;
    const EndDifferences ends = end_differences(line, start, edge.length);

    sums.moment1 += d * line.i1;
    sums.moment2 += d * line.i2;
    sums.moment3 += d * line.i3;
    sums.moment4 += d * line.i4;
    sums.gradient = sums.gradient - line.i2 * outward;
    sums.tilt = sums.tilt + (4.0 * line.i3) * outward;
    sums.hessian = sums.hessian + symmetric_product(outward, (-2.0 * d * line.i3) * outward -
                                                                 0.5 * ends.squares * axis);
    sums.cubic = sums.cubic + edge_cubic(edge, line, ends, z, d);
    sums.field += line.i2;
    sums.magnitude += (1.0 + lane_abs(z) + lane_abs(d) + lane_abs(start)) * line.i1;
    sums.depth = lane_min(sums.depth, d);
    sums.l2 = lane_min(sums.l2, least_denominator(c2, start, edge.length));
  }

  /// Minus the edge's own Hessian times its outward normal, made symmetric. That counts an entry
  /// once for each of its indices in the plane, so each block of the Hessian is divided by that
  /// number.
  [[nodiscard]] LaneTensor edge_cubic(const PolygonFrame::Edge& edge, const LineIntegrals& line,
                                      const EndDifferences& ends, Lanes z, Lanes d) const {
    const LaneVector axis = broadcast(edge.axis);
    const LaneVector outward = broadcast(edge.outward);
    const LaneVector normal = broadcast(frame_.normal);
    const LaneVector with_outward = (2.0 / 3 * line.i3 - 4.0 * d * d * line.i4) * outward -
                                    (4.0 / 3 * d * ends.cubes) * axis +
                                    (12.0 * z * d * line.i4) * normal;
    const LaneVector with_axis = (-1.0 / 6 * ends.axial) * axis + (2.0 * z * ends.cubes) * normal;
    const LaneMatrix blocks = symmetric_product(outward, with_outward) +
                              symmetric_product(axis, with_axis) +
                              outer(4.0 * line.i3 - 24.0 * z * z * line.i4, normal);
    return symmetric_product(blocks, outward);
  }

  /// A product rule of degree 8, which is exact to rounding at 32 perimeters.
  [[nodiscard]] LaneJet quadrature(const LaneVector& offset) const {
    const Vector3 first = frame_.edges[0].length * frame_.edges[0].axis;
    const Vector3 second = frame_.edges[1].length * frame_.edges[1].axis;
    LaneJet sum;
    for (const GaussNode& u : gauss_rule<5>()) {
      for (const GaussNode& v : gauss_rule<5>()) {
        const Vector3 source = u.position * (first + v.position * second);
        const double weight = 2 * frame_.area * u.position * u.weight * v.weight;
        sum = sum + weight * cauchy_jet(offset - broadcast(source));
      }
    }
    return sum;
  }

  PolygonFrame frame_;
  Units units_;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/nodes.hpp"
#include "sinew/field/detail/radial/sheet_view.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A triangle, a patch of them, a plane within a box, or a whole plane.
class SheetTerm {
 public:
  /// The frame's places must be in kernel widths.
  explicit SheetTerm(PolygonFrame frame) : frame_(std::move(frame)) {
    if (const auto& edges = frame_.edges; edges.size() == 3 && frame_.convex) {
      triangle_.emplace(Simplex{edges[0].start, edges[1].start, edges[2].start});
    }
  }

  [[nodiscard]] double cost() const { return 0.5 + 1.5 * static_cast<double>(frame_.edges.size()); }

  [[nodiscard]] Lanes gap(const LaneVector& x) const {
    return lane_sqrt(SheetView(frame_, x).nearest_q());
  }

  template <std::size_t top>
  [[nodiscard]] TermJet jet(Query query, const LaneVector& x) const {
    TermJet small;
    if (triangle_) {
      triangle_->take<top>(small, query, x);
    }
    return SheetView(frame_, x).jet<top, KernelShell::tail, top == 3>(query) + small;
  }

  /// Within the plane, the field changes only through its edges. If one of them outweighs the rest,
  /// the direction along it is far flatter still.
  [[nodiscard]] TermBounds bounds(const Query& query, const LaneVector& x, Lanes radius) const {
    const SheetView view(frame_, x);
    const Lanes shift = rounding_shift(x, frame_.perimeter / 2) + frame_.warp;
    const BorderBounds border = view.border(query, radius + shift);
    const Mask along_edge = border.others.norm[2] < 1e-3 * border.largest.norm[2];
    return {view.ceiling(query, radius + shift), shift,
            along_edge ? in_lanes(Flatness::Kind::line) : in_lanes(Flatness::Kind::sheet),
            select(along_edge, border.axis, broadcast(frame_.normal)),
            border.total(along_edge ? broadcast(4 * epsilon) : broadcast(1))};
  }

 private:
  PolygonFrame frame_;
  std::optional<SmallSimplex> triangle_;
};

/// A tetrahedron. Its gradient is minus the sum of its faces' fields times their outward normals,
/// and its value is half the flux of the potential's gradient through them.
class SolidTerm {
 public:
  /// In kernel widths.
  explicit SolidTerm(const Simplex& solid) : small_(solid), volume_(solid.measure()) {
    for (std::size_t k = 0; k < 4; ++k) {
      std::array<Vector3, 3> corners = {solid[(k + 1) % 4], solid[(k + 2) % 4], solid[(k + 3) % 4]};
      if ((corners[1] - corners[0]).cross(corners[2] - corners[0]).dot(solid[k] - corners[0]) > 0) {
        std::swap(corners[1], corners[2]);
      }
      size_ = std::max(size_, faces_.emplace_back(corners, 1).perimeter / 2);
    }
  }

  static double cost() { return 20; }

  [[nodiscard]] Lanes gap(const LaneVector& x) const {
    Place place;
    for (const PolygonFrame& face : faces_) {
      place.add(SheetView(face, x));
    }
    return place.distance();
  }

  template <std::size_t top>
  [[nodiscard]] TermJet jet(Query query, const LaneVector& x) const {
    TermJet small;
    small_.take<top>(small, query, x);
    const double core = query.kernel->shells().front().upper;
    TermJet sum;
    Place place;
    for (const PolygonFrame& face : faces_) {
      const SheetView view(face, x);
      place.add(view);
      if (!query.feels(view.nearest_q(), top == 3)) {
        continue;
      }
      SheetView::Potential potential;
      add_face(
          sum,
          view.jet<(top > 0 ? top - 1 : 0), KernelShell::potential, top == 3>(query, &potential),
          broadcast(face.normal));
      sum.jet.value += potential.value;
      sum.error[0] += potential.error;
    }
    // The potential's part 2 M / r adds M times a solid angle, which is whole or none if the first
    // shell is clear of the surface.
    const Mask busy = query.horizon > 0.0;
    const Mask near = busy & (place.surface_q < core);
    Lanes angle = where(busy & place.inside, broadcast(4 * std::numbers::pi));
    if (any(near)) {
      Lanes total{};
      for (const PolygonFrame& face : faces_) {
        total += SheetView(face, x).solid_angle_beyond(core);
      }
      angle = near ? total : angle;
    }
    const double moment = query.kernel->second_moment();
    sum.jet.value = lane_max(sum.jet.value + moment * angle, Lanes{});
    sum.error[0] += where(near | (angle > 0.0), broadcast(256 * epsilon * moment));
    return sum + small;
  }

  /// Each derivative is one of the faces' of the next lower order.
  [[nodiscard]] TermBounds bounds(const Query& query, const LaneVector& x, Lanes radius) const {
    const Lanes shift = rounding_shift(x, size_);
    radius += shift;
    BorderBounds border;
    Place place;
    for (const PolygonFrame& face : faces_) {
      const SheetView view(face, x);
      border.add(view.ceiling(query, radius), face.normal);
      place.add(view);
    }
    const Lanes distance = place.distance() - radius;
    const LaneCeiling whole =
        query.ceiling(3, distance, volume_, distance > 0.0 ? broadcast(0.5) : broadcast(1));
    LaneCeiling all = border.total(broadcast(1));
    all.norm[0] = whole.norm[0];
    all.error[0] = whole.error[0];
    if (std::ranges::all_of(query.kernel->seams(), std::logical_not{}, &KernelSeam::second)) {
      const Mask tighter = whole.norm[3] < 0.5 * all.norm[3];
      all.norm[3] = tighter ? whole.norm[3] : all.norm[3];
      all.error[2] += where(tighter, whole.error[2]);
    }
    return {all, shift, in_lanes(Flatness::Kind::sheet), border.axis,
            border.total(broadcast(4 * epsilon))};
  }

 private:
  struct Place {
    Mask inside = ~Mask{};
    Lanes surface_q = broadcast(unbounded);

    void add(const SheetView& face) {
      inside &= face.height() < 0.0;
      surface_q = lane_min(surface_q, face.nearest_q());
    }

    [[nodiscard]] Lanes distance() const { return where(~inside, lane_sqrt(surface_q)); }
  };

  static void add_face(TermJet& sum, const TermJet& face, const LaneVector& normal) {
    LaneJet& jet = sum.jet;
    jet.gradient = jet.gradient - face.jet.value * normal;
    jet.hessian = jet.hessian + symmetric_product(-0.5 * normal, face.jet.gradient);
    jet.cubic = jet.cubic + symmetric_product(face.jet.hessian, -1.0 / 3 * normal);
    for (std::size_t k = 1; k < 4; ++k) {
      sum.error[k] += face.error[k - 1];
    }
  }

  SmallSimplex small_;
  std::vector<PolygonFrame> faces_;
  double volume_;
  double size_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES

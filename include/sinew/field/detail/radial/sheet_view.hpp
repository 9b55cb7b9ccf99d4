#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include "sinew/field/detail/polygon_frame.hpp"
#include "sinew/field/detail/radial/line_terms.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The nearest multiple of `step`.
inline Lanes nearest_multiple(Lanes a, double step) {
  constexpr double rounder = 0x1.8p52;  // Adding it rounds to a whole number.
  return step * ((a * (1 / step) + rounder) - rounder);
}

/// Sums the bounds of a border's parts, and keeps apart the one that counts most. Along that part,
/// only the others change the field.
struct BorderBounds {
  LaneCeiling largest;
  LaneCeiling others;
  LaneVector axis;  ///< Of the largest.

  void add(const LaneCeiling& part, const Vector3& direction) {
    const Mask larger = part.norm[2] >= largest.norm[2];
    LaneCeiling lesser = part;
    lesser.merge(largest, [&](Lanes& entry, Lanes old) { entry = larger ? old : entry; });
    largest.merge(part, [&](Lanes& entry, Lanes own) { entry = larger ? own : entry; });
    others.add(1.0, lesser);
    axis = select(larger, broadcast(direction), axis);
  }

  /// With `share` of the largest.
  [[nodiscard]] LaneCeiling total(Lanes share) const {
    LaneCeiling sum = others;
    sum.add(share, largest);
    return sum.raised();
  }
};

/// A polygon as the queries see it. Its places are in kernel widths, as are theirs.
///
/// If A' = -g, the integral of g(z² + ρ²) over the polygon is half the sum over its edges of
/// ∫ (A(z²) - A(z² + ρ²)) dθ, where θ is the angle about the foot of the query. That gives the
/// value and the derivatives along the normal. Within the plane, the gradient is minus the sum of
/// the edges' own fields times their outward normals.
class SheetView {
 public:
  SheetView(const PolygonFrame& frame, const LaneVector& x)
      : frame_(&frame), x_(x), z_(dot(x - broadcast(frame.origin), broadcast(frame.normal))) {
    Mask inside = ~Mask{};
    for (const PolygonFrame::Edge& edge : frame.edges) {
      const Side side = side_of(edge);
      const Lanes nearest = side.line.stretch.nearest();
      inside &= side.d > 0.0;
      border2_ = lane_min(border2_, side.d * side.d + nearest * nearest);
      farthest_q_ = lane_max(farthest_q_, side.line.farthest_q());
    }
    // Clear of the border, the angles add up to whole turns. Using that keeps the result accurate
    // where it is far smaller than A(z²).
    const Mask clear = border2_ > 1e-6;
    angle_ = where(inside, broadcast(2 * std::numbers::pi));
    if (!frame.convex || any(~clear)) {
      Lanes sum{};
      for (const PolygonFrame::Edge& edge : frame.edges) {
        const auto [line, d] = side_of(edge);
        const Lanes angle = Turn::between(lane_abs(d), line.stretch.from, line.stretch.to).angle();
        sum += d < 0.0 ? -angle : angle;
      }
      angle_ = clear ? nearest_multiple(sum, 2 * std::numbers::pi) : sum;
    }
    aside2_ = where(clear & (angle_ < 1.0), border2_);
  }

  [[nodiscard]] Lanes height() const { return z_; }

  /// At most the squared distance to it, and within 1e-6 of that.
  [[nodiscard]] Lanes nearest_q() const { return z_ * z_ + aside2_; }

  /// Half of z times the integral of -B', for a solid's face, with its error.
  struct Potential {
    Lanes value{};
    Lanes error{};
  };

  /// `potential` is filled if `first` is that function of a shell.
  template <std::size_t top, std::size_t first, bool bounded>
    requires(top <= 3 && first <= KernelShell::tail)
  [[nodiscard]] TermJet jet(const Query& query, Potential* potential = nullptr) const {
    constexpr std::size_t last = KernelShell::tail + top;
    TermJet result;
    ShellValues around;
    for (const PolygonFrame::Edge& edge : frame_->edges) {
      const Side side = side_of(edge);
      const SegmentView& line = side.line;
      if (!query.feels(line.nearest_q(), bounded)) {
        continue;
      }
      ShellValues along;
      along.add_error(line.dropped(query));
      around.add_error(where(line.farthest_q() > query.horizon, std::numbers::pi * query.dropped));
      const auto add_shell = [&](const KernelShell& shell, Mask met) {
        const ShellMoments<first, last> moments(shell, met, line.stretch, side.d, nearest_q());
        moments.template add_to<bounded>(along, around);
      };
      query.for_each_shell(line.nearest_q(), line.farthest_q(), add_shell);
      if constexpr (top > 0) {
        add_edge<top>(result, line.jet<top - 1>(query, along), broadcast(edge.outward));
      }
    }
    const ShellValues foot = query.at<first, last>(z_ * z_);
    const Lanes angle_size = border2_ > 1e-6 ? lane_abs(angle_) : broadcast(16);
    ShellValues over;  // The integrals of the functions after the tail, less their sign.
    for (std::size_t k = first; k <= last; ++k) {
      over.of[k] = 0.5 * (angle_ * foot.of[k] - around.of[k]);
      over.error[k] = 0.5 * (angle_size * foot.error[k] + around.error[k]);
    }
    if constexpr (first == KernelShell::potential) {
      *potential = {z_ * over.of[first], lane_abs(z_) * over.error[first]};
    }
    add_normal_parts(result, over);
    return result;
  }

  /// The solid angle of its part that lies beyond q, positive from behind it.
  [[nodiscard]] Lanes solid_angle_beyond(double q) const {
    const Lanes height = lane_abs(z_);
    Lanes sum = where(z_ * z_ >= q, angle_);
    for (const PolygonFrame::Edge& edge : frame_->edges) {
      const Side side = side_of(edge);
      const LaneStretch& stretch = side.line.stretch;
      const Lanes half = lane_root(q - stretch.c2);
      // The integral of z dθ / r is the angle of (d, z t / r).
      const auto turn = [&](Lanes from, Lanes to) {
        const auto rise = [&](Lanes t) { return height * t / lane_sqrt(stretch.q_at(t) + 1e-200); };
        return Turn::between(lane_abs(side.d), rise(from), rise(to));
      };
      const Turn behind = turn(stretch.from, stretch.clamped(-half));
      const Lanes angle = behind.then(turn(stretch.clamped(half), stretch.to)).angle();
      sum -= side.d < 0.0 ? -angle : angle;
    }
    return z_ < 0.0 ? sum : -sum;
  }

  [[nodiscard]] LaneCeiling ceiling(const Query& query, Lanes radius) const {
    const Lanes distance = lane_sqrt(nearest_q());
    const Mask outside = aside2_ > radius * radius;
    const Lanes layers = broadcast(static_cast<double>(frame_->layers));
    const Lanes share = frame_->convex ? layers - where(outside, 0.5 * layers) : layers;
    LaneCeiling result = query.ceiling(2, distance - radius, frame_->area, share);
    for (const KernelSeam& seam : query.kernel->seams()) {
      const Lanes inner = lane_max(seam.distance - radius, Lanes{});
      const Mask met = (distance - radius <= seam.distance) & (farthest_q_ >= inner * inner);
      if (any(met)) {
        add_seam(result, seam, met, cut_by(seam.distance, share, radius), radius);
      }
    }
    return result;
  }

  [[nodiscard]] BorderBounds border(const Query& query, Lanes radius) const {
    BorderBounds bounds;
    for (const PolygonFrame::Edge& edge : frame_->edges) {
      bounds.add(side_of(edge).line.ceiling(query, edge.length, radius), edge.axis);
    }
    return bounds;
  }

 private:
  struct Side {
    SegmentView line;
    Lanes d;  ///< How far inside the edge's line the foot is.
  };

  [[nodiscard]] Side side_of(const PolygonFrame::Edge& edge) const {
    const LaneVector offset = x_ - broadcast(edge.start);
    Side side{{offset, edge.axis, edge.length}, -dot(offset, broadcast(edge.outward))};
    side.line.stretch.c2 = z_ * z_ + side.d * side.d;
    return side;
  }

  /// Along u = p + a n, a derivative of order k is that with one p, and 0 to k - 1 of n, and the
  /// rest u. The edges give each of these.
  template <std::size_t top>
    requires(top <= 3)
  void add_edge(TermJet& sum, const TermJet& edge, const LaneVector& outward) const {
    const LaneVector normal = broadcast(frame_->normal);
    const LaneJet& own = edge.jet;
    sum.jet.gradient = sum.jet.gradient - own.value * outward;
    if constexpr (top >= 2) {
      const LaneVector partner = own.gradient + dot(own.gradient, normal) * normal;
      sum.jet.hessian = sum.jet.hessian + symmetric_product(-0.5 * outward, partner);
    }
    if constexpr (top >= 3) {
      const LaneVector tilt = own.hessian * normal;
      const LaneMatrix partner =
          own.hessian + symmetric_product(0.5 * normal, tilt + dot(tilt, normal) * normal);
      sum.jet.cubic = sum.jet.cubic + symmetric_product(partner, -1.0 / 3 * outward);
    }
    for (std::size_t k = 1; k < 4; ++k) {
      sum.error[k] += static_cast<double>(k) * edge.error[k - 1];
    }
  }

  void add_normal_parts(TermJet& sum, const ShellValues& over) const {
    const LaneVector normal = broadcast(frame_->normal);
    const Lanes slope = -over.of[KernelShell::value];
    const Lanes curvature = -over.of[KernelShell::slope];
    const Lanes third =
        z_ * (4.0 * curvature - 8.0 / 3 * z_ * z_ * over.of[KernelShell::curvature]);
    LaneJet& jet = sum.jet;
    jet.value = lane_max(over.of[KernelShell::tail], Lanes{});
    jet.gradient = jet.gradient + 2.0 * z_ * slope * normal;
    jet.hessian = jet.hessian + outer(2.0 * slope + 4.0 * z_ * z_ * curvature, normal);
    jet.cubic = jet.cubic + symmetric_product(outer(third, normal), normal);
    const auto& e = over.error;
    const std::array errors = radial_errors({Lanes{}, e[0], e[1], e[2], e[3], e[4]}, lane_abs(z_));
    for (std::size_t k = 0; k < errors.size(); ++k) {
      sum.error[k] += errors[k];
    }
  }

  /// A sphere of radius r meets the plane in a circle, which sweeps 2π r for each unit of r. No
  /// more of that circle lies in the polygon than its perimeter. If all does, its layer is a cubic
  /// in z.
  [[nodiscard]] SeamCut cut_by(double r, Lanes share, Lanes radius) const {
    constexpr double pi = std::numbers::pi;
    const Lanes highest = lane_abs(z_) + radius;
    const Lanes circle = lane_root(r * r - highest * highest);
    const Lanes whole = 2 * pi * r * share;
    const Mask is_short = frame_->edges.empty() ? Mask{} : frame_->perimeter < 2 * pi * circle;
    const Mask is_whole = (circle > 0.0) & (border2_ > (r + radius) * (r + radius));
    return {lane_min(2.0 * whole * radius + pi * share * radius * radius, broadcast(frame_->area)),
            is_short ? lane_min(whole, frame_->layers * frame_->perimeter * r / circle) : whole,
            is_whole ? 6 * pi * share : broadcast(unbounded)};
  }

  const PolygonFrame* frame_;
  LaneVector x_;
  Lanes z_;
  Lanes border2_ = broadcast(unbounded);  ///< The squared distance from the foot to the border.
  Lanes aside2_;                          ///< At most that to the polygon.
  Lanes farthest_q_ = broadcast(frame_->edges.empty() ? unbounded : 0);
  Lanes angle_;  ///< Of the border about the foot.
};

}  // namespace sinew::detail::SINEW_LANES

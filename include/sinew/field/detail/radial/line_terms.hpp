#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "sinew/field/detail/radial/moments.hpp"
#include "sinew/field/detail/radial/totals.hpp"

// A general term is one primitive, prepared for any kernel. With x for the queries' offsets from
// its `origin`, in kernel widths, it has:
//
// - `jet<top>(query, x)`: its TermJet, to the derivatives of order `top`;
// - `bounds(query, x, radius)`: its TermBounds in balls about them;
// - `gap(x)`: the distance to it, or more;
// - `cost()`: its time for one shell, where a segment's is 1.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// How far rounding may move a primitive of this size, as seen from x.
inline Lanes rounding_shift(const LaneVector& x, double size) {
  return 4 * epsilon * (lane_abs(x.x) + lane_abs(x.y) + lane_abs(x.z) + size + 1);
}

inline LaneCeiling point_ceiling(const Query& query, Lanes distance, Lanes radius) {
  LaneCeiling ceiling = query.ceiling(distance - radius);
  for (const KernelSeam& seam : query.kernel->seams()) {
    add_seam(ceiling, seam, lane_abs(distance - seam.distance) <= radius, {broadcast(1)}, radius);
  }
  return ceiling;
}

struct PointTerm {
  static double cost() { return 0.4; }
  static Lanes gap(const LaneVector& x) { return lane_sqrt(dot(x, x)); }

  template <std::size_t top>
  static TermJet jet(const Query& query, const LaneVector& x) {
    const ShellValues kernel = query.at<KernelShell::value, KernelShell::value + top>(dot(x, x));
    TermJet result{{}, radial_errors(kernel.error, gap(x))};
    add_radial<top>(result.jet, kernel.of, x);
    return result;
  }

  static TermBounds bounds(const Query& query, const LaneVector& x, Lanes radius) {
    const Lanes shift = rounding_shift(x, 0);
    return {point_ceiling(query, gap(x), radius + shift), shift};
  }
};

/// A segment as the queries see it.
struct SegmentView {
  LaneVector axis;
  LaneVector across;  ///< From the line to the query.
  LaneStretch stretch;

  /// x is the offset from its start.
  SegmentView(const LaneVector& x, const Vector3& direction, double length)
      : axis(broadcast(direction)) {
    const Lanes along = dot(x, axis);
    across = x - along * axis;
    stretch = {dot(across, across), -along, length - along};
  }

  [[nodiscard]] Lanes nearest_q() const { return stretch.q_at(stretch.nearest()); }
  [[nodiscard]] Lanes farthest_q() const { return stretch.q_at(stretch.farthest()); }

  /// The error of the integrals along it from the shells beyond the horizon.
  [[nodiscard]] Lanes dropped(const Query& query) const {
    return where(farthest_q() > query.horizon, query.dropped * (stretch.to - stretch.from));
  }

  /// The jet, from the integrals along it. Derivatives across the axis go under the integral; the
  /// derivative along it is the kernel at one end less the kernel at the other.
  template <std::size_t top>
    requires(top <= 3)
  [[nodiscard]] TermJet jet(const Query& query, const ShellValues& integrals) const {
    TermJet result{{}, radial_errors(integrals.error, lane_sqrt(stretch.c2))};
    add_radial<top>(result.jet, integrals.of, across);
    if constexpr (top > 0) {
      const auto& [c2, from, to] = stretch;
      const ShellValues first =
          query.at<KernelShell::value, KernelShell::value + top - 1>(stretch.q_at(from));
      const ShellValues last =
          query.at<KernelShell::value, KernelShell::value + top - 1>(stretch.q_at(to));
      const auto ends = [&](std::size_t function, Lanes a, Lanes b) {
        return a * first.of[function] - b * last.of[function];
      };
      const Lanes one = broadcast(1);
      const Lanes slope = ends(KernelShell::slope, one, one);
      const Lanes axial = ends(KernelShell::slope, from, to) + integrals.of[KernelShell::slope];
      LaneJet& jet = result.jet;
      jet.gradient = jet.gradient + ends(KernelShell::value, one, one) * axis;
      jet.hessian = jet.hessian + symmetric_product(axis, 2.0 * slope * across - axial * axis);
      if constexpr (top == 3) {
        const Lanes mixed =
            ends(KernelShell::curvature, from, to) + integrals.of[KernelShell::curvature];
        const Lanes pure = 4.0 / 3 * (ends(KernelShell::curvature, from * from, to * to) - slope);
        jet.cubic =
            jet.cubic + identity_product(2.0 * slope * axis) +
            symmetric_product(outer(4.0 * ends(KernelShell::curvature, one, one), across), axis) +
            symmetric_product(outer(one, axis), pure * axis - 4.0 * mixed * across);
      }
      const std::array start = radial_errors(first.error, lane_sqrt(stretch.q_at(from)));
      const std::array end = radial_errors(last.error, lane_sqrt(stretch.q_at(to)));
      for (std::size_t k = 1; k < 4; ++k) {
        result.error[k] += 2.0 * (start[k - 1] + end[k - 1]);
      }
    }
    return result;
  }

  /// The bounds in a ball. The cubic must hold the kinks' layers.
  [[nodiscard]] LaneCeiling ceiling(const Query& query, double length, Lanes radius) const {
    const Lanes distance = lane_sqrt(nearest_q());
    const Lanes share = stretch.nearest() > radius ? broadcast(0.5) : broadcast(1);
    LaneCeiling result = query.ceiling(1, distance - radius, length, share);
    for (const KernelSeam& seam : query.kernel->seams()) {
      const Lanes inner = lane_max(seam.distance - radius, Lanes{});
      const Mask met = (distance - radius <= seam.distance) & (farthest_q() >= inner * inner);
      if (any(met)) {
        add_seam(result, seam, met, cut_by(seam.distance, radius), radius);
      }
    }
    return result;
  }

  /// How many times a sphere about the query crosses it, between two distances from the foot.
  [[nodiscard]] Lanes crossings(Lanes least, Lanes most) const {
    const Lanes one = broadcast(1);
    return where((stretch.from <= most) & (stretch.to >= least), one) +
           where((stretch.from <= -least) & (stretch.to >= -most), one);
  }

 private:
  /// A sphere of radius r meets the line at t from the foot, where it moves at r / t times its
  /// radius, and its normal turns at 1 / t times the query's speed.
  [[nodiscard]] SeamCut cut_by(double r, Lanes radius) const {
    const Lanes c = lane_sqrt(stretch.c2);
    const Lanes closest = lane_max(c - radius, Lanes{});
    const Lanes least = lane_root(r * r - (c + radius) * (c + radius));
    const Lanes most = lane_root(r * r - closest * closest);
    const Lanes per_t = 1.0 / lane_max(least, broadcast(1e-20));
    const Lanes density = crossings(least - radius, most + radius) * r * per_t;
    const auto is_swept = [&](Lanes end) {
      return (lane_abs(end) >= least - radius) & (lane_abs(end) <= most + radius);
    };
    return {stretch.within(r + radius) - stretch.within(r - radius),
            least > 0.0 ? density : broadcast(unbounded),
            is_swept(stretch.from) | is_swept(stretch.to)
                ? broadcast(unbounded)
                : density * per_t * (3.0 + (c + radius) * per_t)};
  }
};

class SegmentTerm {
 public:
  SegmentTerm(Vector3 axis, double length) : axis_(std::move(axis)), length_(length) {}

  static double cost() { return 1; }

  [[nodiscard]] Lanes gap(const LaneVector& x) const {
    return lane_sqrt(SegmentView(x, axis_, length_).nearest_q());
  }

  template <std::size_t top>
  [[nodiscard]] TermJet jet(const Query& query, const LaneVector& x) const {
    const SegmentView line(x, axis_, length_);
    ShellValues integrals;
    integrals.add_error(line.dropped(query));
    const Lanes nearest = line.nearest_q();
    query.for_each_shell(nearest, line.farthest_q(), [&](const KernelShell& shell, Mask met) {
      using Moments = ShellMoments<KernelShell::value, KernelShell::value + top>;
      ShellValues unused;
      Moments(shell, met, line.stretch, Lanes{}, nearest)
          .template add_to<top == 3>(integrals, unused);
    });
    if constexpr (top == 3) {
      integrals.of[KernelShell::jerk] += kink_layers(query, line);
    }
    return line.jet<top>(query, integrals);
  }

  [[nodiscard]] TermBounds bounds(const Query& query, const LaneVector& x, Lanes radius) const {
    const SegmentView line(x, axis_, length_);
    const Lanes shift = rounding_shift(x, length_);
    radius += shift;
    LaneCeiling ends;
    for (const Lanes end : {line.stretch.from, line.stretch.to}) {
      ends.add(1.0, point_ceiling(query, lane_sqrt(line.stretch.q_at(end)), radius));
    }
    return {line.ceiling(query, length_, radius), shift, in_lanes(Flatness::Kind::line), line.axis,
            ends.raised()};
  }

 private:
  /// What the jumps of K'' add to the integral of its derivative.
  static Lanes kink_layers(const Query& query, const SegmentView& line) {
    Lanes sum{};
    for (const KernelSeam& seam : query.kernel->seams()) {
      if (seam.curvature != 0) {
        const Lanes t = lane_root(square(seam.distance) - line.stretch.c2);
        sum += where(t > 0.0, seam.curvature * line.crossings(t, t) / (2.0 * t));
      }
    }
    return sum;
  }

  Vector3 axis_;
  double length_;
};

}  // namespace sinew::detail::SINEW_LANES

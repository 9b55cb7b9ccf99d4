#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "sinew/field/detail/cauchy/bounds.hpp"
#include "sinew/field/detail/cauchy/line.hpp"
#include "sinew/field/detail/cauchy/term.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The value is I_2. Derivatives across the axis raise the power under the integral; the derivative
/// along it is the kernel at one end less the kernel at the other.
class CauchySegment {
 public:
  CauchySegment(const Segment& segment, const Sizing& sizing)
      : start_(segment.a),
        axis_((segment.b - segment.a).stableNormalized()),
        length_(sizing.s * (segment.b - segment.a).stableNorm()),
        units_(units_of(sizing, 1)) {}

  /// Adds each of the segments, in order.
  template <Order order>
  static void add_all(std::span<const CauchySegment> segments, Sums& sums, const Probe& probe) {
    for (; segments.size() >= group_size; segments = segments.subspan(group_size)) {
      add_group<order>(segments.first<group_size>(), sums, probe);
    }
    for (; !segments.empty(); segments = segments.subspan(1)) {
      add_group<order>(segments.first<1>(), sums, probe);
    }
  }

 private:
  /// On a shorter segment, in kernel widths, the ends are never far enough away to matter less.
  static constexpr double shortest_ridge = 2;

  /// The bound on ‖D⁴K‖, integrated along a whole line through the point: 72 (3 + 1/50) π / 8.
  static constexpr double steepest = 85.4;

  /// Segments that are evaluated side by side.
  static constexpr std::size_t group_size = 4;

  struct Place {
    LaneVector across;
    Lanes start;
    Lanes c2;
  };

  /// How near the segment comes, and how near its nearer end.
  struct Nearness {
    Lanes per_l;
    Lanes end_per_l;
  };

  template <Order order, std::size_t count>
  static void add_group(std::span<const CauchySegment, count> group, Sums& sums,
                        const Probe& probe) {
    const std::array places =
        side_by_side<count>([&](std::size_t k) { return group[k].locate(probe); });
    const std::array lines = line_integrals<count>(
        [&](std::size_t k) { return line_view(places[k].c2, places[k].start, group[k].length_); });
    const std::array nearness = side_by_side<count>(
        [&](std::size_t k) { return group[k].nearness_of(places[k], lines[k]); });
    for (std::size_t k = 0; k < count; ++k) {
      sums.add<order>(group[k].jet(lines[k], places[k]), group[k].units_);
    }
    if constexpr (order == Order::enclosure) {
      for (std::size_t k = 0; k < count; ++k) {
        group[k].add_bounds(sums, probe, lines[k], nearness[k]);
      }
    }
  }

  [[nodiscard]] Place locate(const Probe& probe) const {
    const LaneVector axis = broadcast(axis_);
    const LaneVector offset = units_.s * (probe.centre - broadcast(start_));
    const Lanes start = -dot(offset, axis);
    const LaneVector across = offset + start * axis;
    return {across, start, 1.0 + dot(across, across)};
  }

  [[nodiscard]] Nearness nearness_of(const Place& place, const LineIntegrals& line) const {
    const Lanes l2 = least_denominator(place.c2, place.start, length_);
    return {1.0 / lane_sqrt(l2), lane_sqrt(lane_max(line.at_start, line.at_end))};
  }

  void add_bounds(Sums& sums, const Probe& probe, const LineIntegrals& line,
                  const Nearness& nearness) const {
    const auto& [per_l, end_per_l] = nearness;
    const Lanes radius = units_.s * probe.radius;
    // Rounding moves the segment by a few ulps of its length.
    const Lanes error = Sums::rounding * line.i2 * (1.0 + 0.25 * length_ * per_l);
    const LaneBounds bounds =
        cauchy_bounds(line.i2, error, per_l, per_l, radius,
                      {line.i3 + 8.0 * error, line.i4 + 8.0 * error, steepest});
    sums.add(bounds, units_);
    if (length_ > shortest_ridge) {
      const Lanes ends = line.at_start * line.at_start + line.at_end * line.at_end;
      const Lanes flat_fourth = cauchy_close_third_bound(ends, end_per_l, radius);
      sums.offer_flatness(Flatness::Kind::line, broadcast(axis_), flat_fourth, bounds, units_);
    }
  }

  [[nodiscard]] LaneJet jet(const LineIntegrals& line, const Place& place) const {
    const LaneVector axis = broadcast(axis_);
    const LaneVector& across = place.across;
    const Lanes start = place.start;
    const EndDifferences ends = end_differences(line, start, length_);
    const Lanes slope = -4.0 * line.i3;
    const Lanes bend = 24.0 * line.i4;
    const LaneVector mixed = (0.5 * (ends.axial - slope)) * axis - (4.0 * ends.cubes) * across;

    // The first and second moments, in t, of D⁻⁴ at the start less the same at the end.
    const Lanes at_end = length_ * (line.at_end * line.at_end) * (line.at_end * line.at_end);
    const Lanes first = start * ends.fourths - at_end;
    // The second is taken about the nearer end; about the other, terms in length² would cancel.
    const Lanes end = start + length_;
    const Lanes farther = lane_min(line.at_start, line.at_end);
    const Lanes second = lane_min(start * start, end * end) * ends.fourths -
                         length_ * (start + end) * (farther * farther) * (farther * farther);
    const LaneVector with_identity = bend * across - (4.0 * ends.cubes) * axis;
    const LaneVector with_across = (-64.0 * line.i5) * across + (24.0 * ends.fourths) * axis;
    const LaneVector with_axis =
        (-24.0 * first - bend) * across + (8.0 * second + 8.0 / 3 * ends.cubes) * axis;
    const Lanes one = broadcast(1);
    return {line.i2, slope * across + ends.squares * axis,
            identity_times(slope) + outer(bend, across) + symmetric_product(axis, mixed),
            identity_product(with_identity) + symmetric_product(outer(one, across), with_across) +
                symmetric_product(outer(one, axis), with_axis)};
  }

  Vector3 start_;
  Vector3 axis_;
  double length_;
  Units units_;
};

}  // namespace sinew::detail::SINEW_LANES

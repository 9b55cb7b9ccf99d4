#pragma once

#include "sinew/field/detail/cauchy/bounds.hpp"
#include "sinew/field/detail/cauchy/term.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The kernel's jet at `offset` from its centre, in kernel widths.
inline LaneJet cauchy_jet(const LaneVector& offset) {
  const Lanes u = 1.0 / (1.0 + dot(offset, offset));
  const Lanes slope = -4.0 * u * u * u;
  const Lanes bend = -6.0 * u * slope;
  const LaneMatrix radial = outer(bend, offset);
  return {u * u, slope * offset, identity_times(slope) + radial,
          identity_product(bend * offset) + symmetric_product(radial, (-8.0 / 3 * u) * offset)};
}

class CauchyPoint {
 public:
  CauchyPoint(const Point& point, const Sizing& sizing)
      : position_(point.position), units_(units_of(sizing, 0)) {}

  template <Order order>
  void add_to(Sums& sums, const Probe& probe) const {
    const LaneVector offset = units_.s * (probe.centre - broadcast(position_));
    const LaneJet jet = cauchy_jet(offset);
    sums.add<order>(jet, units_);
    if constexpr (order == Order::enclosure) {
      const Lanes l2 = 1.0 + dot(offset, offset);
      const Lanes per_l = 1.0 / lane_sqrt(l2);
      const Lanes error = Sums::rounding * jet.value;
      sums.add(cauchy_bounds(jet.value, error, per_l, per_l, units_.s * probe.radius), units_);
    }
  }

 private:
  Vector3 position_;
  Units units_;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "sinew/field/detail/lane_jet.hpp"
#include "sinew/field/enclosure.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// How much a query asks for. Each formula is written once, in full; the compiler drops the parts
/// that a lower order does not read.
enum class Order { value, jet, enclosure };

/// A ball in each lane.
struct Probe {
  LaneVector centre;
  Lanes radius{};
};

/// Spare lanes repeat the last query.
inline Probe make_probe(std::span<const Vector3> points) {
  Probe probe;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    probe.centre.set(lane, points[std::min(lane, points.size() - 1)]);
  }
  return probe;
}

inline Probe make_probe(std::span<const Ball> balls) {
  Probe probe;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const Ball& ball = balls[std::min(lane, balls.size() - 1)];
    probe.centre.set(lane, ball.centre);
    probe.radius[lane] = ball.radius;
  }
  return probe;
}

/// Primitives are evaluated with lengths in kernel widths. These factors turn the k-th derivative
/// of such an integral into the user's units.
struct Units {
  double s = 1;
  double value = 1;

  [[nodiscard]] double gradient() const { return value * s; }
  [[nodiscard]] double hessian() const { return value * s * s; }
  [[nodiscard]] double third() const { return value * s * s * s; }
  [[nodiscard]] double fourth() const { return value * s * s * s * s; }
};

/// The running total over the primitives, for one Probe.
class Sums {
 public:
  /// The rounding of each primitive's jet is allowed at least this share of its magnitude.
  static constexpr double rounding = 64 * epsilon;

  template <Order order>
  void add(const LaneJet& jet, const Units& units) {
    jet_.value += units.value * jet.value;
    if constexpr (order != Order::value) {
      jet_.gradient = jet_.gradient + units.gradient() * jet.gradient;
      jet_.hessian = jet_.hessian + units.hessian() * jet.hessian;
    }
    if constexpr (order == Order::enclosure) {
      jet_.cubic = jet_.cubic + units.third() * jet.cubic;
    }
  }

  void add(const LaneBounds& bounds, const Units& units) {
    bounds_.value_error += units.value * bounds.value_error;
    bounds_.gradient_error += units.gradient() * bounds.gradient_error;
    bounds_.hessian_error += units.hessian() * bounds.hessian_error;
    bounds_.third += units.third() * bounds.third;
    bounds_.fourth += units.fourth() * bounds.fourth;
    bounds_.lowest += units.value * bounds.lowest;
    bounds_.highest += units.value * bounds.highest;
    count_ += 1.0;
  }

  /// Adds another total, which has no approximations, in some of the lanes.
  template <Order order>
  [[gnu::flatten]] void add(const Sums& other, Mask taking) {
    const auto masked = [taking](Lanes entry) { return taking ? entry : Lanes{}; };
    add<order>(each(other.jet_, masked), {});
    if constexpr (order == Order::enclosure) {
      bounds_ = bounds_ + each(other.bounds_, masked);
      count_ += masked(other.count_);
      offer_gain(masked(other.gain_), other.flat_kind_, other.flat_axis_);
    }
  }

  /// Adds, in some of the lanes, a jet that only stands in for a primitive's. Its errors say
  /// nothing of its magnitude, so they are kept apart from those that grow with the length of the
  /// sum.
  template <Order order>
  [[gnu::flatten]] void add_approximation(const LaneJet& jet, const LaneBounds& bounds,
                                          Mask taking) {
    const auto masked = [taking](Lanes entry) { return taking ? entry : Lanes{}; };
    add<order>(each(jet, masked), {});
    if constexpr (order == Order::enclosure) {
      approximations_ = approximations_ + each(bounds, masked);
      bounds_ = bounds_ + each(rounding_of(jet), masked);
      count_ += masked(broadcast(1));
    }
  }

  /// The total over the lanes, in every lane, where each is the sum of `count` primitives.
  [[gnu::flatten]] static Sums across(const LaneJet& jet, const LaneBounds& bounds,
                                      std::size_t count) {
    const auto total = [](Lanes entry) { return broadcast(lane_sum(entry)); };
    Sums sums;
    sums.jet_ = each(jet, total);
    sums.bounds_ = each(bounds, total);
    sums.count_ = broadcast(static_cast<double>(count + lane_count));
    return sums;
  }

  /// Notes that in its flat directions, a primitive's `bounds.fourth` can give way to
  /// `flat_fourth`. The enclosure keeps the directions of the primitive that gains most by this.
  void offer_flatness(Flatness::Kind kind, const LaneVector& axis, Lanes flat_fourth,
                      const LaneBounds& bounds, const Units& units) {
    offer_gain(units.fourth() * (bounds.fourth - flat_fourth), broadcast(static_cast<int>(kind)),
               axis);
  }

  [[nodiscard]] double value(std::size_t lane) const { return jet_.value[lane]; }

  [[nodiscard]] Jet jet(std::size_t lane) const {
    return {jet_.value[lane], jet_.gradient.at(lane), jet_.hessian.at(lane)};
  }

  [[nodiscard]] Enclosure enclosure(std::size_t lane) const {
    // Adding n terms loses up to n roundings of their magnitude.
    const double summing = count_[lane] * epsilon;
    const double spread = 1 + summing / rounding;
    const double slack = 1 + rounding + summing;
    const auto error = [&](Lanes LaneBounds::*member) {
      return spread * (bounds_.*member)[lane] + slack * (approximations_.*member)[lane];
    };
    const double hessian = error(&LaneBounds::hessian_error);
    const double third = error(&LaneBounds::third);
    const double fourth = slack * bounds_.fourth[lane];
    const LaneTensor& cubic = jet_.cubic;
    return {.jet = jet(lane),
            .remainder = {.value = error(&LaneBounds::value_error),
                          .gradient = error(&LaneBounds::gradient_error),
                          .hessian = hessian,
                          .third = third,
                          .fourth = fourth},
            .values = {(bounds_.lowest + approximations_.lowest)[lane] * (2 - slack),
                       (bounds_.highest + approximations_.highest)[lane] * slack},
            .cubic = {cubic.pure.at(lane), cubic.forward.at(lane), cubic.backward.at(lane),
                      cubic.mixed[lane]},
            .flatness = {.kind = static_cast<Flatness::Kind>(static_cast<int>(flat_kind_[lane])),
                         .axis = flat_axis_.at(lane),
                         .hessian = hessian,
                         .third = third,
                         .fourth = fourth - gain_[lane]}};
  }

 private:
  static LaneBounds rounding_of(const LaneJet& jet) {
    const auto size = [](const LaneVector& v) {
      return lane_abs(v.x) + lane_abs(v.y) + lane_abs(v.z);
    };
    return {.value_error = rounding * lane_abs(jet.value),
            .gradient_error = rounding * size(jet.gradient),
            .hessian_error = rounding * (size(jet.hessian.diagonal) + size(jet.hessian.off))};
  }

  void offer_gain(Lanes gain, Lanes kind, const LaneVector& axis) {
    const Mask better = gain > gain_;
    gain_ = better ? gain : gain_;
    flat_axis_ = select(better, axis, flat_axis_);
    flat_kind_ = better ? kind : flat_kind_;
  }

  LaneJet jet_;
  LaneBounds bounds_;
  LaneBounds approximations_;
  LaneVector flat_axis_;
  Lanes flat_kind_{};
  Lanes gain_{};
  Lanes count_{};
};

}  // namespace sinew::detail::SINEW_LANES

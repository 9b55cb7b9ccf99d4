#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "sinew/core/lanes.hpp"
#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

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

struct LaneJet {
  Lanes value{};
  LaneVector gradient;
  LaneMatrix hessian;
  LaneTensor cubic;
};

inline LaneJet operator+(const LaneJet& a, const LaneJet& b) {
  return {a.value + b.value, a.gradient + b.gradient, a.hessian + b.hessian, a.cubic + b.cubic};
}

inline LaneJet operator*(double k, const LaneJet& a) {
  return {k * a.value, k * a.gradient, k * a.hessian, k * a.cubic};
}

inline LaneJet select(Mask mask, const LaneJet& a, const LaneJet& b) {
  return {mask ? a.value : b.value,
          select(mask, a.gradient, b.gradient),
          {select(mask, a.hessian.diagonal, b.hessian.diagonal),
           select(mask, a.hessian.off, b.hessian.off)},
          {select(mask, a.cubic.pure, b.cubic.pure), select(mask, a.cubic.forward, b.cubic.forward),
           select(mask, a.cubic.backward, b.cubic.backward), mask ? a.cubic.mixed : b.cubic.mixed}};
}

/// One primitive's share of an Enclosure.
struct LaneBounds {
  Lanes value_error{};
  Lanes gradient_error{};
  Lanes hessian_error{};
  Lanes third{};
  Lanes fourth{};
  Lanes lowest{};
  Lanes highest{};
};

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
    ++count_;
  }

  /// Notes that in its flat directions, a primitive's `bounds.fourth` can give way to
  /// `flat_fourth`. The enclosure keeps the directions of the primitive that gains most by this.
  void offer_flatness(Flatness::Kind kind, const LaneVector& axis, Lanes flat_fourth,
                      const LaneBounds& bounds, const Units& units) {
    const Lanes gain = units.fourth() * (bounds.fourth - flat_fourth);
    const Mask better = gain > gain_;
    gain_ = better ? gain : gain_;
    flat_axis_ = select(better, axis, flat_axis_);
    flat_kind_ = better ? broadcast(static_cast<int>(kind)) : flat_kind_;
  }

  [[nodiscard]] double value(std::size_t lane) const { return jet_.value[lane]; }

  [[nodiscard]] Jet jet(std::size_t lane) const {
    return {jet_.value[lane], jet_.gradient.at(lane), jet_.hessian.at(lane)};
  }

  [[nodiscard]] Enclosure enclosure(std::size_t lane) const {
    // Adding n terms loses up to n roundings of their magnitude.
    const double summing = static_cast<double>(count_) * epsilon;
    const double spread = 1 + summing / rounding;
    const double slack = 1 + rounding + summing;
    const double third = spread * bounds_.third[lane];
    const double fourth = slack * bounds_.fourth[lane];
    const LaneTensor& cubic = jet_.cubic;
    return {.jet = jet(lane),
            .remainder = {.value = spread * bounds_.value_error[lane],
                          .gradient = spread * bounds_.gradient_error[lane],
                          .hessian = spread * bounds_.hessian_error[lane],
                          .third = third,
                          .fourth = fourth},
            .values = {bounds_.lowest[lane] * (2 - slack), bounds_.highest[lane] * slack},
            .cubic = {cubic.pure.at(lane), cubic.forward.at(lane), cubic.backward.at(lane),
                      cubic.mixed[lane]},
            .flatness = {.kind = static_cast<Flatness::Kind>(static_cast<int>(flat_kind_[lane])),
                         .axis = flat_axis_.at(lane),
                         .hessian = spread * bounds_.hessian_error[lane],
                         .third = third,
                         .fourth = fourth - gain_[lane]}};
  }

 private:
  LaneJet jet_;
  LaneBounds bounds_;
  LaneVector flat_axis_;
  Lanes flat_kind_{};
  Lanes gain_{};
  std::size_t count_ = 0;
};

}  // namespace sinew::detail

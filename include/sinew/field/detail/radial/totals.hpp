#pragma once

#include <array>
#include <cstddef>

#include "sinew/field/detail/radial/query.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The highest derivative that an order needs.
constexpr std::size_t top_of(Order order) {
  return order == Order::value ? 0 : static_cast<std::size_t>(order) + 1;
}

/// A general term's jet in kernel widths, with the error of its value and of each derivative from
/// rounding and quadrature.
struct TermJet {
  LaneJet jet;
  std::array<Lanes, 4> error{};
};

inline TermJet operator+(const TermJet& a, const TermJet& b) {
  return {a.jet + b.jet,
          {a.error[0] + b.error[0], a.error[1] + b.error[1], a.error[2] + b.error[2],
           a.error[3] + b.error[3]}};
}

/// Adds the jet of a radial function, whose derivatives in q start at `k[Shell::value]`.
template <std::size_t top>
  requires(top <= 3)
void add_radial(LaneJet& sum, const std::array<Lanes, KernelShell::functions>& k,
                const LaneVector& offset) {
  sum.value += k[KernelShell::value];
  if constexpr (top >= 1) {
    const Lanes slope = 2.0 * k[KernelShell::slope];
    const Lanes bend = 4.0 * k[KernelShell::curvature];
    sum.gradient = sum.gradient + slope * offset;
    sum.hessian = sum.hessian + identity_times(slope) + outer(bend, offset);
    if constexpr (top >= 3) {
      sum.cubic = sum.cubic + identity_product(bend * offset) +
                  symmetric_product(outer(8.0 / 3 * k[KernelShell::jerk], offset), offset);
    }
  }
}

/// The errors of that jet, for offsets up to r.
inline std::array<Lanes, 4> radial_errors(const std::array<Lanes, KernelShell::functions>& e,
                                          Lanes r) {
  return {e[KernelShell::value], 2.0 * r * e[KernelShell::slope],
          2.0 * e[KernelShell::slope] + 4.0 * r * r * e[KernelShell::curvature],
          r * (12.0 * e[KernelShell::curvature] + 8.0 * r * r * e[KernelShell::jerk])};
}

/// What holds for a general term throughout a ball.
struct TermBounds {
  LaneCeiling all;
  Lanes shift{};  ///< How far rounding or a fit may have moved the primitive.

  Lanes flat_kind{};  ///< A Flatness::Kind.
  LaneVector flat_axis{};
  LaneCeiling flat{};  ///< With at least one derivative along a flat direction.
};

inline Lanes in_lanes(Flatness::Kind kind) {
  return broadcast(static_cast<int>(kind));
}

/// The running total over the general terms, for one Probe.
class Totals {
 public:
  /// `weight` is the unit of the value, or 0 in a lane that leaves the term out.
  template <Order order>
  void add(const LaneJet& jet, Lanes weight, double s) {
    jet_.value += weight * jet.value;
    if constexpr (order != Order::value) {
      jet_.gradient = jet_.gradient + (weight * s) * jet.gradient;
      jet_.hessian = jet_.hessian + (weight * s * s) * jet.hessian;
    }
  }

  /// Adds the rest of an enclosure. A term's cubic is kept only where it tightens the bounds.
  void add(const TermJet& term, const TermBounds& bounds, Lanes weight, double s, Lanes radius) {
    const LaneCeiling& all = bounds.all;
    weight = where(all.norm[0] > 0.0, weight);
    const std::array<Lanes, 5> units = {weight, weight * s, weight * (s * s), weight * (s * s * s),
                                        weight * (s * s * s * s)};
    std::array<Lanes, 4> blur;
    for (std::size_t k = 0; k < blur.size(); ++k) {
      blur[k] = term.error[k] + bounds.shift * all.norm[k + 1];
      magnitude_[k] += units[k] * all.norm[k];
    }
    const Mask cubic = blur[3] + all.error[3] + 0.4 * radius * all.norm[4] < all.norm[3];
    const auto remainder = [&](const LaneCeiling& own) -> Curving {
      return {units[2] * (blur[2] + own.error[2]),
              units[3] * (cubic ? blur[3] + own.error[3] : own.norm[3]),
              where(cubic, units[4] * own.norm[4])};
    };
    const Lanes factor = where(cubic, units[3]);
    const LaneTensor& third = term.jet.cubic;
    jet_.cubic = jet_.cubic + LaneTensor{factor * third.pure, factor * third.forward,
                                         factor * third.backward, factor * third.mixed};
    value_error_ += units[0] * (blur[0] + all.error[0]);
    gradient_error_ += units[1] * (blur[1] + all.error[1]);
    highest_ += units[0] * (all.norm[0] + all.error[0]);
    count_ += where(weight > 0.0, broadcast(1));
    add_curving(remainder(all), remainder(bounds.flat), bounds, radius / s);
  }

  /// Covers the terms that were left out, by bounds in the user's units.
  void leave_out(const LaneCeiling& rest) {
    value_error_ += rest.norm[0] + rest.error[0];
    gradient_error_ += rest.norm[1] + rest.error[1];
    highest_ += rest.norm[0] + rest.error[0];
    const Curving whole{2.0 * rest.norm[2] + rest.error[2], rest.norm[3]};
    all_ = all_ + whole;
    flat_ = flat_ + whole;
  }

  void read(std::size_t lane, double& value) const { value = jet_.value[lane]; }

  void read(std::size_t lane, Jet& jet) const {
    jet = {jet_.value[lane], jet_.gradient.at(lane), jet_.hessian.at(lane)};
  }

  void read(std::size_t lane, Enclosure& result) const {
    // Adding n terms loses up to n roundings of their magnitude.
    const double summing = (count_[lane] + 2) * epsilon;
    const auto lost = [&](std::size_t k) { return summing * magnitude_[k][lane]; };
    const LaneTensor& cubic = jet_.cubic;
    read(lane, result.jet);
    result.remainder = {value_error_[lane] + lost(0), gradient_error_[lane] + lost(1),
                        all_.hessian[lane] + lost(2), all_.third[lane] + lost(3),
                        all_.fourth[lane]};
    result.values = {0, highest_[lane]};
    result.cubic = {cubic.pure.at(lane), cubic.forward.at(lane), cubic.backward.at(lane),
                    cubic.mixed[lane]};
    result.flatness = {static_cast<Flatness::Kind>(static_cast<int>(flat_kind_[lane])),
                       flat_axis_.at(lane), flat_.hessian[lane] + lost(2),
                       flat_.third[lane] + lost(3), flat_.fourth[lane] + skew * all_.fourth[lane]};
  }

 private:
  /// The part of a Remainder that flatness can shrink.
  struct Curving {
    Lanes hessian{};
    Lanes third{};
    Lanes fourth{};

    [[nodiscard]] Curving operator+(const Curving& other) const {
      return {hessian + other.hessian, third + other.third, fourth + other.fourth};
    }

    [[nodiscard]] Lanes within(Lanes r) const { return hessian + r * (third + 0.5 * r * fourth); }
  };

  /// Axes that differ by no more than rounding are the same.
  static constexpr double skew = 4 * epsilon;

  /// The total keeps the flat directions of the terms that gain most by theirs.
  void add_curving(const Curving& all, const Curving& flat, const TermBounds& bounds,
                   Lanes radius) {
    const auto choose = [](Mask mask, const Curving& a, const Curving& b) -> Curving {
      return {mask ? a.hessian : b.hessian, mask ? a.third : b.third, mask ? a.fourth : b.fourth};
    };
    const Lanes gain = where(bounds.flat_kind > 0.0, all.within(radius) - flat.within(radius));
    const LaneVector& axis = bounds.flat_axis;
    const LaneVector apart = axis - dot(axis, flat_axis_) * flat_axis_;
    const Mask same =
        (gain > 0.0) & (bounds.flat_kind == flat_kind_) & (dot(apart, apart) < skew * skew);
    const Mask better = ~same & (gain > gain_);
    flat_ = choose(better, all_, flat_) + choose(better | same, flat, all);
    all_ = all_ + all;
    gain_ = better ? gain : gain_ + where(same, gain);
    flat_axis_ = select(better, axis, flat_axis_);
    flat_kind_ = better ? bounds.flat_kind : flat_kind_;
  }

  LaneJet jet_;
  Lanes value_error_{};
  Lanes gradient_error_{};
  Lanes highest_{};
  Curving all_;
  Curving flat_;
  LaneVector flat_axis_ = broadcast(Vector3(1, 0, 0));
  Lanes flat_kind_{};
  Lanes gain_{};
  std::array<Lanes, 4> magnitude_{};
  Lanes count_{};
};

}  // namespace sinew::detail::SINEW_LANES

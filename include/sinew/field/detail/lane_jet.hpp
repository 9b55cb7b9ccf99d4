#pragma once

#include <concepts>
#include <cstddef>

#include "sinew/core/detail/lanes.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

inline double lane_sum(Lanes a) {
  double sum = a[0];
  for (std::size_t lane = 1; lane < lane_count; ++lane) {
    sum += a[lane];
  }
  return sum;
}

inline LaneMatrix operator*(Lanes k, const LaneMatrix& a) {
  return {k * a.diagonal, k * a.off};
}

inline LaneVector operator*(const LaneMatrix& m, const LaneVector& v) {
  return {dot({m.diagonal.x, m.off.z, m.off.y}, v), dot({m.off.z, m.diagonal.y, m.off.x}, v),
          dot({m.off.y, m.off.x, m.diagonal.z}, v)};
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

inline LaneBounds operator+(const LaneBounds& a, const LaneBounds& b) {
  return {a.value_error + b.value_error,
          a.gradient_error + b.gradient_error,
          a.hessian_error + b.hessian_error,
          a.third + b.third,
          a.fourth + b.fourth,
          a.lowest + b.lowest,
          a.highest + b.highest};
}

/// Applies `change` to every entry.
template <std::invocable<Lanes> Change>
LaneJet each(const LaneJet& jet, const Change& change) {
  const auto all = [&](const LaneVector& v) {
    return LaneVector{change(v.x), change(v.y), change(v.z)};
  };
  const LaneTensor& cubic = jet.cubic;
  return {change(jet.value),
          all(jet.gradient),
          {all(jet.hessian.diagonal), all(jet.hessian.off)},
          {all(cubic.pure), all(cubic.forward), all(cubic.backward), change(cubic.mixed)}};
}

template <std::invocable<Lanes> Change>
LaneBounds each(const LaneBounds& bounds, const Change& change) {
  return {change(bounds.value_error), change(bounds.gradient_error), change(bounds.hessian_error),
          change(bounds.third),       change(bounds.fourth),         change(bounds.lowest),
          change(bounds.highest)};
}

}  // namespace sinew::detail::SINEW_LANES

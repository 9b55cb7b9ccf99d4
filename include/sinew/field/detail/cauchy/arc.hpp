#pragma once

#include <array>
#include <cmath>

#include "sinew/field/detail/cauchy/bounds.hpp"
#include "sinew/field/detail/cauchy/line.hpp"
#include "sinew/field/detail/cauchy/term.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// An arc of at most half a turn.
///
/// It is y(t) = middle + (t T + κ t² N / 2) / P, with P = 1 + κ²t²/4, and then (1 + |x - y|²) P is
/// a quadratic Q(t). In the angle φ that Q gives to the pairs (t, 1), the field and its first three
/// derivatives are integrals of trigonometric polynomials of degree at most 8, whose even parts are
/// quartics in sin²φ. Their moments are the line's E_j. A five-point Radau rule made from those
/// moments is therefore exact, and stays accurate on the axis and as the arc straightens.
class CauchyArc {
 public:
  CauchyArc(const ArcFrame& arc, const Sizing& sizing)
      : middle_(arc.middle),
        tangent_(arc.tangent),
        inward_(arc.inward),
        curvature_(arc.curvature / sizing.s),
        length_(arc.extent * sizing.s),
        cosine_(std::cos(curvature_ * length_ / 2)),
        half_chord_(std::sin(curvature_ * length_ / 2) / curvature_),
        end_(2 * half_chord_ / (1 + cosine_)),
        units_(units_of(sizing, 1)) {}

  template <Order order>
  void add_to(Sums& sums, const Probe& probe) const {
    const LaneVector offset = units_.s * (probe.centre - broadcast(middle_));
    const Place place = locate(offset);
    const LaneJet jet = integrate(offset, place);
    sums.add<order>(jet, units_);
    if constexpr (order == Order::enclosure) {
      const Lanes l2 = least_denominator(place);
      const Lanes per_l = 1.0 / lane_sqrt(l2);
      const Lanes error = 4 * Sums::rounding * jet.value * (1.0 + 0.25 * length_ * per_l);
      sums.add(cauchy_bounds(jet.value, error, per_l, per_l, units_.s * probe.radius), units_);
    }
  }

 private:
  struct Place {
    Lanes along;
    Lanes inward;
    Lanes e2;        ///< 1 + the squared height over the arc's plane.
    Lanes at_start;  ///< 1 + the squared distance to that end.
    Lanes at_end;
  };

  /// A pair (t, 1), scaled so that Q is 1.
  struct Pair {
    Lanes t;
    Lanes one;
  };

  [[nodiscard]] Place locate(const LaneVector& offset) const {
    const Lanes along = dot(offset, broadcast(tangent_));
    const Lanes inward = dot(offset, broadcast(inward_));
    const Lanes height = dot(offset, broadcast(tangent_.cross(inward_)));
    const Lanes e2 = 1.0 + height * height;
    const Lanes past_chord = inward - curvature_ * half_chord_ * end_ / 2;
    const Lanes shared = e2 + past_chord * past_chord;
    return {along, inward, e2, shared + (along + half_chord_) * (along + half_chord_),
            shared + (along - half_chord_) * (along - half_chord_)};
  }

  [[nodiscard]] Lanes least_denominator(const Place& place) const {
    const Lanes x = curvature_ * place.along;
    const Lanes y = 1.0 - curvature_ * place.inward;
    const Lanes off_circle =
        (x * place.along - place.inward * (1.0 + y)) / (1.0 + lane_sqrt(x * x + y * y));
    const Mask beside = lane_abs(place.along) * cosine_ <= y * half_chord_;
    return beside ? place.e2 + off_circle * off_circle : lane_min(place.at_start, place.at_end);
  }

  [[nodiscard]] LaneJet integrate(const LaneVector& offset, const Place& place) const {
    const double k = curvature_ / 2;
    const Lanes d0 = place.e2 + place.along * place.along + place.inward * place.inward;
    const Lanes lean = 1.0 - k * place.inward;
    const Lanes leading = lean * lean + k * k * (place.along * place.along + place.e2);
    const Lanes root = lane_sqrt((place.inward - k * d0) * (place.inward - k * d0) + place.e2);
    const double p = 1 + square(k * end_);
    const Lanes first = 1.0 / lane_sqrt(p * place.at_start);
    const Lanes last = 1.0 / lane_sqrt(p * place.at_end);
    const Lanes sine = 2 * end_ * root * first * last;
    const SinePowers powers =
        sine_powers(angle_of(sine, (d0 - leading * end_ * end_) * first * last));

    // The pair at angle φ from the middle is `middle` cos φ + `across` sin φ.
    const Lanes half_sine = lane_sqrt(powers.sigma);
    const Lanes per_cosine = half_sine / sine;
    const Lanes per_sine = 0.5 / half_sine;
    const Pair middle = {end_ * (last - first) * per_cosine, (last + first) * per_cosine};
    const Pair across = {end_ * (last + first) * per_sine, (last - first) * per_sine};

    const Lanes per_root = 1.0 / root;
    Lanes centre_weight = powers.e[0];
    LaneJet sum;
    for (const auto& [sin2, weight] : radau_nodes(powers)) {
      const Lanes c = lane_sqrt(1.0 - sin2);
      const Lanes s = lane_sqrt(sin2);
      for (const Lanes side : {s, -s}) {
        const Pair pair = {middle.t * c + across.t * side, middle.one * c + across.one * side};
        sum = sum + integrand(offset, pair, 0.5 * weight * per_root);
      }
      centre_weight -= weight;
    }
    return sum + integrand(offset, middle, centre_weight * per_root);
  }

  struct Node {
    Lanes sin2;
    Lanes weight;
  };

  /// The two free nodes in sin²φ: Gauss's for the measure whose moments are E_1 to E_4.
  static std::array<Node, 2> radau_nodes(const SinePowers& powers) {
    const Lanes per_e1 = 1.0 / powers.e[1];
    const Lanes mean = powers.e[2] * per_e1;
    const Lanes variance = powers.e[3] * per_e1 - mean * mean;
    const Lanes skew =
        (powers.e[4] * per_e1 - mean * (3.0 * variance + mean * mean)) / (2.0 * variance);
    const Lanes spread = lane_sqrt(skew * skew + variance);
    const Lanes low = mean + skew - spread;
    const Lanes high = mean + skew + spread;
    const Lanes share = powers.e[1] / (2.0 * spread);
    return {{{low, share * (spread + skew) / low}, {high, share * (spread - skew) / high}}};
  }

  /// With D = 1 + |x - y|², u is 1 / D and w is (x - y) / D.
  [[nodiscard]] LaneJet integrand(const LaneVector& offset, const Pair& pair, Lanes weight) const {
    const Lanes bent = curvature_ / 2 * pair.t;
    const Lanes u = pair.one * pair.one + bent * bent;
    const LaneVector w = u * offset - (pair.t * pair.one) * broadcast(tangent_) -
                         (bent * pair.t) * broadcast(inward_);
    const Lanes value = weight * u;
    const LaneMatrix radial = outer(24.0 * value, w);
    return {value, (-4.0 * value) * w, identity_times(-4.0 * value * u) + radial,
            identity_product((24.0 * value * u) * w) + symmetric_product(radial, -8.0 / 3 * w)};
  }

  Vector3 middle_;
  Vector3 tangent_;
  Vector3 inward_;
  double curvature_;
  double length_;
  double cosine_;  ///< Of half the arc's angle.
  double half_chord_;
  double end_;  ///< The arc runs from t = -end to end.
  Units units_;
};

}  // namespace sinew::detail::SINEW_LANES

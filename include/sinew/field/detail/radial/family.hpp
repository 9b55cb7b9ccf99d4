#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/radial/quadrature.hpp"
#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

/// What holds for all the members of a family between two parameters, seen from a query point.
struct Span {
  Range distance;     ///< In each member's own kernel widths.
  double length = 0;  ///< How far the members move, in the narrowest of those widths.
  double mass = 0;    ///< At least their weight times their measure.
  double s = 0;       ///< The largest.
};

/// A primitive as the integral, over t from 0 to 1, of simpler members. `jet(kernel, x, t)` is in
/// the user's units. `squared_distance` is in kernel widths, along one of the `tracks`: first a
/// member's nearest point, then its corners.
template <class F>
concept Family = requires(const F& family, const Vector3& x, double t) {
  { family.span(x, t, t) } -> std::same_as<Span>;
  { family.squared_distance(x, t, F::tracks) } -> std::same_as<double>;
};

/// The integral of a family's jets. Panels are short where the members are near, end where a member
/// crosses a break of the kernel, and are left out where they cannot matter.
template <Family F>
class FamilyIntegral {
 public:
  /// `noise` is a magnitude whose rounding the members' jets carry.
  FamilyIntegral(const KernelTable& kernel, const F& family, const Vector3& x, double noise = 0)
      : kernel_(&kernel),
        family_(&family),
        x_(x),
        eased_(!kernel.breaks().empty()),
        sum_(noise, eased_) {
    const Span whole = family.span(x, 0, 1);
    // Derivatives are weighed in the kernel widths of the nearest members.
    for (Range part{0, 1}; part.width() > 1e-3;) {
      const Span low = family.span(x, part.lower, part.middle());
      const Span high = family.span(x, part.middle(), part.upper);
      const bool take_low = low.distance.middle() < high.distance.middle();
      (take_low ? part.upper : part.lower) = part.middle();
      s_ = (take_low ? low : high).s;
      if (s_ == whole.s) {
        break;
      }
    }
    visit(0, 1, whole);
  }

  /// The share in the user's units, with the errors of its jet.
  [[nodiscard]] Enclosure share(double shift) const {
    Jet jet{sum_[0], {sum_[1], sum_[2], sum_[3]}, {}};
    jet.hessian << sum_[4], sum_[7], sum_[8], sum_[7], sum_[5], sum_[9], sum_[8], sum_[9], sum_[6];
    const double nearest = nearest_ < infinity ? nearest_ : 0;  // No member may be in reach.
    const double ulps = epsilon * (128 + 8 * (shift * s_ + nearest));
    const double slope = jet.gradient.lpNorm<1>();
    const double error = sum_.error() + 3 * ulps * (sum_.magnitude() + slope);
    // For a kernel that falls fast, each derivative multiplies the error by the rate of that fall.
    const double rate =
        s_ * (2 + (jet.value > 0 ? std::min(slope / jet.value, 2 * nearest + 4) : 0));
    return {{jet.value, s_ * jet.gradient, s_ * s_ * jet.hessian},
            {error, rate * error, rate * rate * error}};
  }

 private:
  void visit(double from, double to, const Span& span) {
    if (kernel_->is_negligible(span.distance.lower, span.mass * std::max(1.0, square(span.s / s_)),
                               sum_.magnitude())) {
      return;
    }
    if (span.length <= std::max(2.0, 0.3 * span.distance.lower)) {
      nearest_ = std::min(nearest_, span.distance.upper);
      add_panels(from, to, span);
      return;
    }
    const double middle = (from + to) / 2;
    const std::array<Range, 2> halves = {{{from, middle}, {middle, to}}};
    const std::array<Span, 2> spans = {family_->span(x_, from, middle),
                                       family_->span(x_, middle, to)};
    const std::size_t nearer = spans[1].distance.lower < spans[0].distance.lower ? 1 : 0;
    for (const std::size_t k : {nearer, 1 - nearer}) {
      visit(halves[k].lower, halves[k].upper, spans[k]);
    }
  }

  /// Where a slice meets a break, its integral has a square-root singularity. Nodes that slow to a
  /// stop at both ends make that smooth.
  void add_smooth(double from, double to) {
    const auto integrand = [&](const Panel& shares, Quadrature<10>::Values& values) {
      Panel nodes;
      Panel speeds;
      for (std::size_t k = 0; k < panel_size; ++k) {
        const double u = shares[k];
        nodes[k] = from + (to - from) * (eased_ ? u * u * (3 - 2 * u) : u);
        speeds[k] = (to - from) * (eased_ ? 6 * u * (1 - u) : 1);
      }
      for (std::size_t k = 0; k < panel_size; ++k) {
        const Jet jet = family_->jet(*kernel_, x_, nodes[k]);
        const Vector3 g = jet.gradient / s_;
        const Matrix3 h = jet.hessian / (s_ * s_);
        const std::array<double, 10> entries = {jet.value, g.x(),   g.y(),   g.z(),   h(0, 0),
                                                h(1, 1),   h(2, 2), h(0, 1), h(0, 2), h(1, 2)};
        for (std::size_t j = 0; j < entries.size(); ++j) {
          values[j][k] = speeds[k] * entries[j];
        }
      }
    };
    sum_.add(0, 1, integrand);
  }

  void add_panels(double from, double to, const Span& span) {
    double start = from;
    for (const double cut : cuts(from, to, span)) {
      if (cut > start && squared_distance((start + cut) / 2, 0) < square(kernel_->support())) {
        add_smooth(start, cut);
      }
      start = cut;
    }
  }

  [[nodiscard]] double squared_distance(double t, int track) const {
    return family_->squared_distance(x_, t, track);
  }

  /// The ends of the smooth stretches. On one short step the distance has at most one turning
  /// point.
  [[nodiscard]] std::vector<double> cuts(double from, double to, const Span& span) const {
    std::vector<double> found = {to};
    for (int track = 0; track < F::tracks; ++track) {
      double turn = -1;
      for (const double distance : kernel_->breaks()) {
        if (span.distance.lower <= distance && (track > 0 || distance <= span.distance.upper)) {
          if (turn < 0) {
            turn = nearest_member(from, to, track);
          }
          add_crossing(found, from, turn, distance * distance, track);
          add_crossing(found, turn, to, distance * distance, track);
        }
      }
      if (turn >= 0) {
        found.push_back(turn);
      }
    }
    std::sort(found.begin(), found.end());
    return found;
  }

  /// By ternary search, since the distance to a slice is smooth only piece by piece.
  [[nodiscard]] double nearest_member(double from, double to, int track) const {
    for (int round = 0; round < 30; ++round) {
      const double early = from + 0.45 * (to - from);
      const double late = from + 0.55 * (to - from);
      if (squared_distance(early, track) < squared_distance(late, track)) {
        to = late;
      } else {
        from = early;
      }
    }
    return (from + to) / 2;
  }

  /// By false position, with the Illinois rule.
  void add_crossing(std::vector<double>& found, double a, double b, double q, int track) const {
    double at_a = squared_distance(a, track) - q;
    double at_b = squared_distance(b, track) - q;
    if ((at_a < 0) == (at_b < 0)) {
      return;
    }
    for (int round = 0; round < 60 && std::abs(at_b) > 4 * epsilon * q && a != b; ++round) {
      const double t = b - at_b * (b - a) / (at_b - at_a);
      const double at_t = squared_distance(t, track) - q;
      if ((at_t < 0) == (at_b < 0)) {
        at_a /= 2;
      } else {
        a = b;
        at_a = at_b;
      }
      b = t;
      at_b = at_t;
    }
    found.push_back(b);
  }

  const KernelTable* kernel_;
  const F* family_;
  Vector3 x_;
  double s_ = 1;
  double nearest_ = infinity;
  bool eased_;
  Quadrature<10> sum_;
};

/// Calls `leaf(from, to, span)` on spans that cover all of a family that can reach a ball, each so
/// short that the kernel's ceiling changes little over it, or that it hardly counts.
template <Family F, std::invocable<double, double, const Span&> Leaf>
void for_each_span(const KernelTable& kernel, const F& family, const Ball& ball, const Leaf& leaf) {
  struct Open {
    Range part;
    Span span;
  };
  std::vector<Open> open = {{{0, 1}, family.span(ball.centre, 0, 1)}};
  double total = 0;
  while (!open.empty()) {
    const auto [part, span] = open.back();
    open.pop_back();
    const double radius = span.s * ball.radius;
    const double most = kernel.ceiling(span.distance.lower - radius).third;
    const double least = kernel.ceiling(span.distance.upper - radius).third;
    const double counts = span.mass * most * span.s * span.s * span.s;
    if (span.distance.lower - radius >= kernel.support()) {
      continue;
    }
    if (span.length < 0.15 || (most <= 2 * least && span.length < 1 + span.distance.lower) ||
        counts < 0.02 * total) {
      total += counts;
      leaf(part.lower, part.upper, span);
      continue;
    }
    Open low = {{part.lower, part.middle()}, family.span(ball.centre, part.lower, part.middle())};
    Open high = {{part.middle(), part.upper}, family.span(ball.centre, part.middle(), part.upper)};
    if (low.span.distance.lower < high.span.distance.lower) {
      std::swap(low, high);
    }
    open.insert(open.end(), {low, high});
  }
}

}  // namespace sinew::detail

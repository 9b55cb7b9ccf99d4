#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/family.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail {

/// A segment or an arc. One type for both halves the code that each kernel compiles.
struct StraightOrArc {
  ArcFrame frame;  ///< Its curvature is 0 if it is straight.

  [[nodiscard]] double length() const { return frame.extent; }

  [[nodiscard]] Vector3 at(double t) const {
    return frame.curvature > 0 ? frame.at(t)
                               : Vector3(frame.middle + (t - frame.extent / 2) * frame.tangent);
  }
};

/// Any curve, by quadrature. Its kernel width may vary linearly, and its weight as a polynomial.
template <Curve C>
class CurveTerm {
 public:
  CurveTerm(const C& curve, std::size_t steps, const Sizing& sizing, std::vector<double> weights)
      : curve_(curve),
        length_(curve.length()),
        longest_step_(2.0 / static_cast<double>(steps)),
        sizing_(sizing),
        weights_(std::move(weights)),
        heaviest_(*std::max_element(weights_.begin(), weights_.end())),
        middle_(place(0.5)) {}

  static double cost() { return 10; }

  [[nodiscard]] double gap(const Vector3& x) const {
    return std::max((x - middle_).norm() - length_ / 2, 0.0) / sizing_.widths().upper;
  }

  template <Radial R>
  [[nodiscard]] Enclosure share(const R& kernel, const Ball& ball, bool bounded) const {
    Enclosure share = FamilyIntegral(kernel, *this, ball.centre).share(length_ + middle_.norm());
    if (bounded) {
      Ceiling sum;
      double jumps = 0;
      for_each_span(kernel, *this, ball, [&](double from, double to, const Span& part) {
        const Ceiling most = kernel.ceiling(part.distance.lower - part.s * ball.radius);
        sum.value += part.mass * most.value;
        sum.third += part.mass * most.third * part.s * part.s * part.s;
        for (const Kink& kink : kernel.kinks()) {
          jumps += 2 * kink.jump * crossing_mass(ball, kink.distance, from, to);
        }
      });
      set_bounds(share, sum, jumps);
    }
    return share;
  }

  // The Family of its points.

  static constexpr int tracks = 1;

  [[nodiscard]] double longest_step() const { return longest_step_; }

  [[nodiscard]] double squared_distance(const Vector3& x, double t, int /*track*/) const {
    return (x - place(t)).squaredNorm() / square(width(t));
  }

  [[nodiscard]] Span span(const Vector3& x, double from, double to) const {
    const double length = length_ * (to - from);
    const double distance = (x - place((from + to) / 2)).norm();
    const double narrow = std::min(width(from), width(to));
    const double wide = std::max(width(from), width(to));
    return {{std::max(distance - length / 2, 0.0) / wide, (distance + length / 2) / narrow},
            length / narrow,
            length * heaviest_ * sizing_.gain / narrow,
            1 / narrow};
  }

  template <Radial R>
  void jets(const R& kernel, const Vector3& x, const Panel& nodes,
            std::array<Jet, panel_size>& jets) const {
    // In separate loops, the sines and exponentials of the nodes overlap.
    std::array<Vector3, panel_size> offsets;
    std::array<Profile, panel_size> profiles;
    for (std::size_t k = 0; k < panel_size; ++k) {
      offsets[k] = x - place(nodes[k]);
    }
    for (std::size_t k = 0; k < panel_size; ++k) {
      profiles[k] = kernel.profile(offsets[k].squaredNorm() / square(width(nodes[k])));
    }
    for (std::size_t k = 0; k < panel_size; ++k) {
      const double s = 1 / width(nodes[k]);
      const double density = length_ * sizing_.gain * s * weight(nodes[k]);
      const auto [value, slope, curvature] = profiles[k];
      jets[k] = radial_jet(
          {density * value, density * s * s * slope, density * square(s * s) * curvature},
          offsets[k]);
    }
  }

 private:
  [[nodiscard]] Vector3 place(double t) const { return curve_.at(length_ * t); }

  [[nodiscard]] double width(double t) const {
    return sizing_.width[0] + t * (sizing_.width[1] - sizing_.width[0]);
  }

  /// De Casteljau's rule.
  [[nodiscard]] double weight(double t) const {
    std::array<double, WeightedSegment::most_weights> row;
    std::copy(weights_.begin(), weights_.end(), row.begin());
    for (std::size_t size = weights_.size(); size > 1; --size) {
      for (std::size_t k = 0; k + 1 < size; ++k) {
        row[k] += t * (row[k + 1] - row[k]);
      }
    }
    return row[0];
  }

  /// At least the mass, times s², that some point of the ball sees at a distance.
  [[nodiscard]] double crossing_mass(const Ball& ball, double distance, double from,
                                     double to) const {
    const Span part = span(ball.centre, from, to);
    const double radius = part.s * ball.radius;
    if (distance < part.distance.lower - radius || distance > part.distance.upper + radius) {
      return 0;
    }
    if (part.length < std::max(radius, 1e-5)) {
      return part.mass * part.s * part.s;
    }
    const double middle = (from + to) / 2;
    return crossing_mass(ball, distance, from, middle) + crossing_mass(ball, distance, middle, to);
  }

  C curve_;
  double length_;
  double longest_step_;
  Sizing sizing_;
  std::vector<double> weights_;
  double heaviest_;
  Vector3 middle_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "sinew/field/integral.hpp"
#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail {

/// The image of an arc under a linear map, with the query point at the origin. It is followed by
/// the arc's own length t, so the frame's vectors are neither of unit length nor square.
class EllipseView {
 public:
  /// A range of t.
  struct Panel {
    Range range;
    ArcFrame frame;
    Range widths;         ///< Of the kernel.
    double distance = 0;  ///< At most that of any of its points.

    [[nodiscard]] Range first_half() const { return {range.lower, range.middle()}; }
    [[nodiscard]] Range second_half() const { return {range.middle(), range.upper}; }
  };

  EllipseView(const ArcFrame& image, const Sizing& sizing, const Vector3& query)
      : image_(image),
        speed_(std::sqrt(image.tangent.squaredNorm() + image.inward.squaredNorm())),
        first_width_(sizing.width[0]),
        taper_((sizing.width[1] - sizing.width[0]) / image.extent) {
    image_.middle -= query;
    rounding_ = 8 * epsilon * (image_.middle.norm() + speed_ * image.extent);
  }

  [[nodiscard]] Range whole() const { return {0, image_.extent}; }
  [[nodiscard]] Vector3 at(double t) const { return image_.at(t); }
  [[nodiscard]] double width(double t) const { return first_width_ + taper_ * t; }
  [[nodiscard]] double taper() const { return taper_; }
  [[nodiscard]] double speed() const { return speed_; }        ///< At least |dy/dt|.
  [[nodiscard]] double rounding() const { return rounding_; }  ///< Of a point.

  [[nodiscard]] Panel panel(const Range& range) const {
    const ArcFrame part = image_.part(range.lower, range.upper);
    const double half = range.width() / 2;
    const Vector3 step = half * part.tangent;
    const double sag = speed_ * image_.curvature * square(half) / 2;
    const double distance =
        distance_to_segment(part.middle - step, part.middle + step, Vector3::Zero());
    const double a = width(range.lower);
    const double b = width(range.upper);
    return {
        range, part, {std::min(a, b), std::max(a, b)}, std::max(distance - sag - rounding_, 0.0)};
  }

  /// Adds short ranges that hold every t at which the distance is `widths` w(t) + `offset`.
  void add_crossings(double widths, double offset, std::vector<Range>& crossings) const {
    int budget = 4000;
    seek({widths, offset}, whole(), budget, crossings);
  }

 private:
  struct Sphere {
    double widths = 0;
    double offset = 0;
  };

  /// g(t) = distance² - radius², about the middle of a range.
  struct Excess {
    double value = 0;
    double slope = 0;
    double bend = 0;   ///< At least |g''| in the range.
    double noise = 0;  ///< Of the value.
  };

  [[nodiscard]] Excess excess(const Sphere& sphere, const Range& range) const {
    const ArcFrame part = image_.part(range.lower, range.upper);
    const double radius = sphere.widths * width(range.middle()) + sphere.offset;
    const double growth = sphere.widths * taper_;
    const double farthest = part.middle.norm() + speed_ * range.width() / 2;
    return {part.middle.squaredNorm() - square(radius),
            2 * (part.middle.dot(part.tangent) - radius * growth),
            2 * (square(speed_) + farthest * speed_ * image_.curvature + square(growth)),
            4 * farthest * rounding_ + 8 * epsilon * square(radius)};
  }

  void seek(const Sphere& sphere, const Range& range, int& budget,
            std::vector<Range>& crossings) const {
    const Excess g = excess(sphere, range);
    const double half = range.width() / 2;
    const double change = half * (std::abs(g.slope) + half * g.bend / 2);
    if (std::abs(g.value) > change + g.noise) {
      return;
    }
    if (std::abs(g.slope) > 3 * half * g.bend) {
      add_only_crossing(sphere, range, g, crossings);
    } else if (change < g.noise || --budget < 0) {
      crossings.push_back(range);
    } else {
      seek(sphere, {range.lower, range.middle()}, budget, crossings);
      seek(sphere, {range.middle(), range.upper}, budget, crossings);
    }
  }

  /// Newton's method, where the slope stays within a third of that in the middle.
  void add_only_crossing(const Sphere& sphere, const Range& range, const Excess& middle,
                         std::vector<Range>& crossings) const {
    double t = range.middle();
    Excess g = middle;
    for (int step = 0; step < 10 && std::abs(g.value) > middle.noise; ++step) {
      const double next = t - g.value / g.slope;
      if ((t == range.lower && next < t) || (t == range.upper && next > t)) {
        return;
      }
      t = std::clamp(next, range.lower, range.upper);
      g = excess(sphere, {t, t});
    }
    const double error = 1.5 * (std::abs(g.value) + middle.noise) / std::abs(middle.slope);
    crossings.push_back({std::max(t - error, range.lower), std::min(t + error, range.upper)});
  }

  ArcFrame image_;
  double speed_;
  double first_width_;
  double taper_;
  double rounding_ = 0;
};

}  // namespace sinew::detail

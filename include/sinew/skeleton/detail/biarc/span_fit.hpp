#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <variant>
#include <vector>

#include "sinew/skeleton/detail/biarc/bernstein.hpp"
#include "sinew/skeleton/detail/biarc/biarc.hpp"

namespace sinew::detail {

/// Covers stretches of one polynomial with biarcs, by halving each until its biarc is proven near.
class SpanFit {
 public:
  SpanFit(const Bernstein& curve, double tolerance)
      : curve_(curve),
        velocity_(curve.derivative()),
        top_speed_(velocity_.norms().upper),
        top_acceleration_(velocity_.derivative().norms().upper),
        tolerance_(tolerance) {}

  /// Appends links from `a` to `b`, which must be within a quarter of the tolerance of the ends of
  /// the stretch. The curve must not come to rest in it.
  void cover(const Range& stretch, const Vector3& a, const Vector3& b,
             std::vector<Link>& links) const {
    if (a != b && add_biarc(stretch, pose(a, stretch.lower), pose(b, stretch.upper), links)) {
      return;
    }
    if (top_speed_ * stretch.width() > tolerance_ / 4) {
      const Vector3 middle = curve_.at(stretch.middle());
      cover({stretch.lower, stretch.middle()}, a, middle, links);
      cover({stretch.middle(), stretch.upper}, middle, b, links);
    } else if (a != b) {
      links.emplace_back(Segment{a, b});
    }
  }

 private:
  [[nodiscard]] Pose pose(const Vector3& point, double t) const {
    return {point, velocity_.at(t).normalized()};
  }

  /// Appends one segment or two links, unless they stray.
  bool add_biarc(const Range& stretch, const Pose& a, const Pose& b,
                 std::vector<Link>& links) const {
    const Vector3 chord = (b.point - a.point).normalized();
    const bool straight = std::max((a.tangent - chord).norm(), (b.tangent - chord).norm()) < 1e-6;
    if (straight && is_near(Segment{a.point, b.point}, stretch)) {
      links.emplace_back(Segment{a.point, b.point});
      return true;
    }
    const Pose joint = biarc_joint(a, b);
    if (!joint.point.allFinite() || joint.point == a.point || joint.point == b.point) {
      return false;
    }
    const Link first = link_leaving(a.point, a.tangent, joint.point);
    const Link second = link_leaving(joint.point, joint.tangent, b.point);
    const double t = passing(joint, stretch);
    const auto near = [&](const Link& link, const Range& part) {
      return std::visit([&](const Curve auto& shape) { return is_near(shape, part); }, link);
    };
    if (!near(first, {stretch.lower, t}) || !near(second, {t, stretch.upper})) {
      return false;
    }
    links.insert(links.end(), {first, second});
    return true;
  }

  /// Where the curve passes the plane across a pose.
  [[nodiscard]] double passing(const Pose& joint, Range stretch) const {
    for (int step = 0; step < 32; ++step) {
      const double t = stretch.middle();
      ((curve_.at(t) - joint.point).dot(joint.tangent) < 0 ? stretch.lower : stretch.upper) = t;
    }
    return stretch.middle();
  }

  /// Whether every point of either is proven within the tolerance of the other.
  ///
  /// Samples of the curve are paired with their feet on the link, and ends with ends. Between two
  /// pairs the chords are no farther apart than at the pairs. The curve is within h² max|P''| / 8
  /// of its chord, and the link within curvature Δs² / 8 of its own.
  template <Curve C>
  [[nodiscard]] bool is_near(const C& link, const Range& stretch) const {
    const double by_sag = stretch.width() * std::sqrt(2 * top_acceleration_ / tolerance_);
    const auto steps = static_cast<std::size_t>(by_sag) + 8;
    const double h = stretch.width() / static_cast<double>(steps);
    const double curve_sag = h * h * top_acceleration_ / 8;
    const double curvature = curvature_of(link);
    double last_foot = 0;
    double last_gap = (curve_.at(stretch.lower) - link.a).norm();
    for (std::size_t k = 1; k <= steps; ++k) {
      const Vector3 point = curve_.at(stretch.lower + static_cast<double>(k) * h);
      const double foot = k < steps ? foot_on(link, point) : link.length();
      const double gap = (point - link.at(foot)).norm();
      const double link_sag = curvature * square(foot - last_foot) / 8;
      if (!(std::max(gap, last_gap) + curve_sag + link_sag <= tolerance_)) {
        return false;
      }
      last_foot = foot;
      last_gap = gap;
    }
    return true;
  }

  Bernstein curve_;
  Bernstein velocity_;
  double top_speed_;
  double top_acceleration_;
  double tolerance_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/norm_bound.hpp"
#include "sinew/field/field.hpp"

namespace sinew::detail {

/// A mesh vertex, with all that is needed to judge the triangles at it without the field.
struct Site {
  Vector3 position;
  Vector3 normal;   ///< Outward.
  double size = 0;  ///< An estimate of the longest edge that an equilateral triangle may have here.
  double slope = 0;
  double excess = 0;    ///< At least |field - threshold|.
  Remainder remainder;  ///< Of the jet, out to `reach`.
  double bend = 0;      ///< At least the norm of the Hessian.
  double reach = 0;
  double tolerance = 0;

  [[nodiscard]] Vector3 gradient() const { return -slope * normal; }
};

/// How far a mesh may be from its surface.
struct Tolerance {
  double most = infinity;
  std::function<double(const Vector3&)> local{};

  [[nodiscard]] double at(const Vector3& point) const {
    return local ? std::min(most, local(point)) : most;
  }
};

/// Makes sites for one level set.
class Sampler {
 public:
  Sampler(const FieldView& field, double threshold, Tolerance tolerance, double care)
      : field_(&field), threshold_(threshold), tolerance_(std::move(tolerance)), care_(care) {}

  /// Sites at the balls' centres, which reach as far as their radii.
  [[nodiscard]] std::vector<Site> sample(std::span<const Ball> balls) const {
    const std::vector<Enclosure> enclosures = field_->enclose(balls);
    std::vector<Site> sites;
    sites.reserve(balls.size());
    for (std::size_t k = 0; k < balls.size(); ++k) {
      sites.push_back(site_at(balls[k], enclosures[k]));
    }
    return sites;
  }

  /// The same, after moving each centre along the gradient to the surface. Adds to
  /// `evaluations`.
  [[nodiscard]] std::vector<Site> project(std::vector<Ball> balls, std::size_t& evaluations) const {
    constexpr int most_steps = 6;
    std::vector<Site> sites(balls.size());
    std::vector<std::size_t> running(balls.size());
    std::iota(running.begin(), running.end(), std::size_t{0});
    for (int step = 0; !running.empty(); ++step) {
      const std::vector<Enclosure> enclosures = field_->enclose(balls);
      evaluations += balls.size();
      std::size_t kept = 0;
      for (std::size_t k = 0; k < running.size(); ++k) {
        if (step == most_steps || is_on_surface(balls[k], enclosures[k])) {
          sites[running[k]] = site_at(balls[k], enclosures[k]);
        } else {
          running[kept] = running[k];
          balls[kept++] = {balls[k].centre + step_to_surface(balls[k], enclosures[k]),
                           balls[k].radius};
        }
      }
      running.resize(kept);
      balls.resize(kept);
    }
    return sites;
  }

 private:
  [[nodiscard]] bool is_on_surface(const Ball& ball, const Enclosure& enclosure) const {
    const double allowed =
        0.02 * std::min(tolerance_.most, ball.radius / 16) + 4 * epsilon * ball.centre.norm();
    return std::abs(enclosure.jet.value - threshold_) <=
           allowed * enclosure.jet.gradient.norm() + enclosure.remainder.value;
  }

  /// Towards the root of the cubic Taylor polynomial along the gradient, by series reversion.
  [[nodiscard]] Vector3 step_to_surface(const Ball& ball, const Enclosure& enclosure) const {
    const Jet& jet = enclosure.jet;
    const double slope = jet.gradient.norm();
    const Vector3 uphill = jet.gradient / slope;
    const double newton = (threshold_ - jet.value) / slope;
    if (!(std::abs(newton) < ball.radius / 2)) {
      return slope > 0 ? Vector3(std::copysign(ball.radius / 2, newton) * uphill) : Vector3::Zero();
    }
    const double second = newton * uphill.dot(jet.hessian * uphill) / (2 * slope);
    const double third =
        newton * newton * uphill.dot(enclosure.cubic.along(uphill) * uphill) / (6 * slope);
    return newton * std::clamp(1 - second + 2 * second * second - third, 0.5, 1.5) * uphill;
  }

  [[nodiscard]] Site site_at(const Ball& ball, const Enclosure& enclosure) const {
    Site site{.position = ball.centre,
              .normal = -enclosure.jet.gradient.normalized(),
              .slope = enclosure.jet.gradient.norm(),
              .excess = std::abs(enclosure.jet.value - threshold_) + enclosure.remainder.value,
              .remainder = enclosure.beyond_jet(),
              .bend = norm_bound(enclosure.jet.hessian),
              .reach = ball.radius,
              .tolerance = tolerance_.at(ball.centre)};
    site.size = std::sqrt(3.0) * largest_radius(site, enclosure.jet.hessian);
    return site;
  }

  /// The circumradius at which a triangle's sag and remainder would use up the tolerance, or the
  /// margin that keeps it across the flow.
  [[nodiscard]] double largest_radius(const Site& site, const Matrix3& hessian) const {
    const double slope = site.slope;
    const Vector3 turning = hessian * site.normal;
    const double normal_part = site.normal.dot(turning);
    const double curving = std::sqrt(
        std::max(hessian.squaredNorm() - 2 * turning.squaredNorm() + square(normal_part), 0.0));
    const double allowed = slope * std::min(site.tolerance, 0.1 * slope / (care_ * site.bend));
    double radius = site.reach;
    for (int step = 0; step < 3; ++step) {
      const double third = site.remainder.third_within(radius);
      const double jumps = site.remainder.hessian * radius / site.reach;  // About in proportion.
      const double by_error = allowed / (0.35 * curving + jumps + 0.1 * third * radius);
      const double by_slope = 0.6 * slope / (third + 2 * jumps / radius);
      radius = std::sqrt(radius * std::sqrt(std::min(by_error, by_slope)));
    }
    return radius > 0 ? radius : site.reach / 4;
  }

  const FieldView* field_;
  double threshold_;
  Tolerance tolerance_;
  double care_;
};

}  // namespace sinew::detail

// A field that comes from no skeleton, through the finder, the sweep and the mesher.

#include <algorithm>
#include <cmath>
#include <iostream>
#include <sinew/sinew.hpp>

using sinew::Matrix3;
using sinew::Vector3;

/// f = p g, with p = 0.1 + x² + 2 y² and g = exp(-r²): a ring with two lobes.
struct Doughnut {
  static sinew::Jet jet(const Vector3& x) {
    const Matrix3 d2p = Vector3(2, 4, 0).asDiagonal();
    const Vector3 dp = d2p * x;
    const double p = 0.1 + x.dot(dp) / 2;
    const double g = std::exp(-x.squaredNorm());
    const Matrix3 mixed = dp * x.transpose() + x * dp.transpose();
    return {p * g, g * (dp - 2 * p * x),
            g * (d2p - 2 * mixed + p * (4 * x * x.transpose() - 2 * Matrix3::Identity()))};
  }

  /// Leibniz's rule, p g''' + 3 p' g'' + 3 p'' g', with each factor at its largest in the ball.
  static double third_bound(const sinew::Ball& ball) {
    const double r = ball.centre.norm() + ball.radius;
    const double nearest = std::max(ball.centre.norm() - ball.radius, 0.0);
    return std::exp(-nearest * nearest) *
           ((0.1 + 2 * r * r) * (12 + 8 * r * r) * r + 12 * r * (2 + 4 * r * r) + 24 * r);
  }

  static sinew::Enclosure enclose(const sinew::Ball& ball) {
    const double q = ball.centre.squaredNorm();
    const double rounding = 1e-13 * std::pow(1 + q, 3) * std::exp(-q);
    return {.jet = jet(ball.centre),
            .remainder = {.value = rounding,
                          .gradient = rounding,
                          .hessian = rounding,
                          .third = third_bound(ball)}};
  }

  /// It falls away from the plane z = 0, and outwards wherever |x| or |y| is over 1.
  static sinew::OrientedBox domain() { return {.half = {1.5, 1.5, 0}}; }

  /// f < 2 exp(-r² / 2).
  static sinew::Box extent(double threshold) {
    const double reach = std::sqrt(2 * std::log(std::max(2 / threshold, 2.0)));
    return sinew::Ball{.radius = reach}.bounds();
  }

  static double feature_size() { return 1; }
};

int main() {
  const Doughnut field;
  const sinew::Conformance conformance = sinew::check_field(field);
  const sinew::Report report = sinew::analyze(field);
  const sinew::Interval& ring = report.interval_at(0.25);
  const sinew::Surface mesh = sinew::polygonize(field, ring.middle());

  std::cout << to_string(conformance) << "genus " << ring.betti[1] << " from " << ring.lower
            << " to " << ring.upper << ", " << to_string(mesh.status) << '\n';

  // The hole closes at f(0) = 0.1, and the ring breaks at x² = 0.9.
  const bool exact = std::abs(ring.lower - 0.1) + std::abs(ring.upper - std::exp(-0.9)) < 1e-12;
  const bool proven = ring.certified && mesh.status == sinew::MeshStatus::certified;
  const bool torus =
      ring.betti == sinew::Betti{1, 1, 0} && sinew::measure(mesh).betti == ring.betti;
  return conformance.passed() && exact && proven && torus ? 0 : 1;
}

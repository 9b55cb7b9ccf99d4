#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "support/enclosure_checks.hpp"
#include "support/kernels.hpp"
#include "support/specimens.hpp"

namespace shells_test {

using sinew::Ball;
using sinew::Enclosure;
using sinew::Profile;
using sinew::Vector3;
using support::Random;
using support::specimens::lone;

namespace {

/// Wendland's (1 - r)⁴ (4 r + 1). Its odd powers make it singular in q at 0.
struct Wendland {
  static constexpr double support = 1;

  static Profile profile(double q) {
    const double r = std::sqrt(q);
    const double u = std::max(1 - r, 0.0);
    return {u * u * u * u * (4 * r + 1), -10 * u * u * u, 15 * u * u / std::max(r, 1e-100)};
  }
  static double third_bound(double r) { return r < 1 ? 120 : 0; }
};

/// (1 - q)³ + (1/3 - q)³, whose third derivative jumps at a place that it need not declare.
struct TwoPieces {
  static constexpr double support = 1;

  static Profile profile(double q) {
    const double u = std::max(1 - q, 0.0);
    const double v = std::max(1.0 / 3 - q, 0.0);
    return {u * u * u + v * v * v, -3 * (u * u + v * v), 6 * (u + v)};
  }
  static double third_bound(double r) { return r < 1 ? 58 : 0; }
};

/// The Gaussian with a ripple that is far too narrow for the fit to see.
struct Rippled {
  static Profile profile(double q) {
    constexpr double width = 2e-3;
    const double x = (q - 0.3) / width;
    const double ripple = 1e-9 * std::exp(-x * x);
    const double smooth = std::exp(-q);
    return {smooth + ripple, -smooth - 2 * x / width * ripple,
            smooth + (4 * x * x - 2) / (width * width) * ripple};
  }
  static double third_bound(double r) {
    return sinew::Gaussian::third_bound(r) + (r < 0.6 ? 1 : 0);
  }
};

/// The field of the segment from 0 to 3 along x, by Simpson's rule on the profile itself.
template <sinew::Kernel K>
sinew::Jet simpson_jet(const Vector3& place) {
  constexpr int steps = 120'000;
  sinew::Jet sum;
  for (int k = 0; k <= steps; ++k) {
    const double weight = (k % steps == 0 ? 1 : 2 + 2 * (k % 2)) * (1.0 / steps);
    const Vector3 offset = place - Vector3(3.0 * k / steps, 0, 0);
    const Profile here = K::profile(offset.squaredNorm());
    sum.value += weight * here.value;
    sum.gradient += 2 * weight * here.slope * offset;
    sum.hessian(1, 1) += weight * (2 * here.slope + 4 * here.curvature * offset.y() * offset.y());
  }
  return sum;
}

template <sinew::Kernel K>
void check_awkward(double accuracy) {
  const auto field = sinew::make_field(lone(sinew::Segment{{0, 0, 0}, {3, 0, 0}}, {}), K{});
  for (const Vector3& place : sinew::Path{{1, 0.01, 0}, {1.4, 0.547, 0}, {-0.2, 0.3, 0.2}}) {
    INFO("at ", sinew::detail::to_text(place));
    const sinew::Jet truth = simpson_jet<K>(place);
    const auto [jet, error, values, cubic, flatness] = field.enclose(Ball{place, 0});
    CHECK(std::abs(jet.value - truth.value) <= std::min(error.value + 1e-13, accuracy));
    CHECK((jet.gradient - truth.gradient).norm() <= error.gradient + 1e-12);
    CHECK(std::abs(jet.hessian(1, 1) - truth.hessian(1, 1)) <= error.hessian);
    CHECK(error.gradient < 1e-5);
  }
}

}  // namespace

TEST_CASE("shells: a Gaussian segment is within its stated errors, far into the tail") {
  const auto field =
      sinew::make_field(lone(sinew::Segment{{0, 0, 0}, {7, 0, 0}}, {}), sinew::Gaussian{});
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const Vector3 place = random.in_ball(random.log_uniform(0.1, 18));
    const long double x = place.x();
    const long double y = place.y();
    const long double z = place.z();
    const long double along =
        x < 3.5L ? std::erfc(-x) - std::erfc(7 - x) : std::erfc(x - 7) - std::erfc(x);
    const long double value =
        std::exp(-y * y - z * z) * along * std::sqrt(std::numbers::pi_v<long double>) / 2;
    const Enclosure found = field.enclose(Ball{place, 0});
    INFO("at ", sinew::detail::to_text(place));
    CHECK(std::abs(found.jet.value - value) <= found.remainder.value);
    CHECK(std::abs(found.jet.gradient.y() + 2 * y * value) <= found.remainder.gradient);
    CHECK(std::abs(found.jet.hessian(1, 1) - (4 * y * y - 2) * value) <= found.remainder.hessian);
    CHECK(found.remainder.value < 1e-7 * value);
  }
}

TEST_CASE("shells: on its axis, a circle's field is its length times the kernel") {
  support::for_each_kernel([](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
    for (const double radius : {0.2, 1.0 / 3, 0.9}) {
      const auto field =
          sinew::make_field(lone(sinew::Circle{{0, 0, 0}, {0, 0, 1}, radius}, {}), kernel);
      for (const double z : {0.0, 0.25}) {
        const Enclosure found = field.enclose(Ball{{0, 0, z}, 0});
        const Profile truth = kernel.profile(radius * radius + z * z);
        const double length = 2 * std::numbers::pi * radius;
        CHECK(std::abs(found.jet.value - length * truth.value) <= found.remainder.value);
        CHECK(std::abs(found.jet.gradient.z() - 2 * z * length * truth.slope) <=
              found.remainder.gradient);
        CHECK(found.remainder.value < 1e-10);
      }
    }
  });
}

TEST_CASE("shells: deep inside a solid, the field is the kernel's whole integral, and level") {
  const sinew::Skeleton solid =
      lone(sinew::Tetrahedron{{0, 0, 0}, {90, 0, 0}, {0, 90, 0}, {0, 0, 90}}, {});
  const Ball inside{{15, 16, 17}, 1};
  const Enclosure compact = sinew::make_field(solid, sinew::Compact{}).enclose(inside);
  CHECK(std::abs(compact.jet.value - 64 * std::numbers::pi / 315) <= compact.remainder.value);
  CHECK(compact.beyond_jet().in_gradient(1) == 0);
  const Enclosure gaussian = sinew::make_field(solid, sinew::Gaussian{}).enclose(inside);
  CHECK(std::abs(gaussian.jet.value - std::pow(std::numbers::pi, 1.5)) <= gaussian.remainder.value);
  CHECK(gaussian.remainder.value < 1e-11);
}

TEST_CASE("shells: kernels that no polynomial follows are within their stated errors") {
  check_awkward<Wendland>(1e-11);
  check_awkward<TwoPieces>(1e-11);
  check_awkward<Rippled>(1e-8);
}

TEST_CASE("shells: an answer does not depend on the others in its batch") {
  Random random(2);
  for (const auto& specimen : support::specimens::all()) {
    INFO("for the ", specimen.name);
    support::for_each_kernel([&](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
      const auto field = sinew::make_field(specimen.skeleton, kernel);
      std::vector<Ball> balls(8);
      for (Ball& ball : balls) {
        ball = {random.in_ball(random.log_uniform(0.1, 12)), random.log_uniform(1e-3, 1)};
      }
      std::vector<Enclosure> together(balls.size());
      field.enclose(balls, together);
      for (std::size_t k = 0; k < balls.size(); ++k) {
        const Enclosure alone = field.enclose(balls[k]);
        CHECK(alone.jet.value == together[k].jet.value);
        CHECK(alone.jet.hessian == together[k].jet.hessian);
        CHECK(alone.beyond_jet().in_value(1) == together[k].beyond_jet().in_value(1));
      }
    });
  }
}

}  // namespace shells_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <string>

#include "sinew/field/convolution_field.hpp"
#include "sinew/field/detail/octave_table.hpp"
#include "support/kernels.hpp"
#include "support/random.hpp"
#include "support/specimens.hpp"

namespace radii_test {

using sinew::Vector3;
using support::specimens::lone;

namespace {

/// How far the surface at threshold 1 lies from `start` along a unit vector, in units of `radius`.
template <sinew::Field F>
double reach(const F& field, const Vector3& start, const Vector3& direction, double radius) {
  sinew::Range bracket{0, 3};
  for (int step = 0; step < 36; ++step) {
    const double middle = bracket.middle();
    (field.value(start + middle * radius * direction) >= 1 ? bracket.lower : bracket.upper) =
        middle;
  }
  return bracket.middle();
}

/// The worst relative miss of the radius, for three very different radii. `shape(radius)` must pass
/// through the origin.
template <sinew::Kernel K, std::invocable<double> Shape>
double worst_miss(const K& kernel, const Shape& shape, const sinew::Path& directions,
                  double blend = sinew::default_blend) {
  double worst = 0;
  for (const double radius : {0.003, 0.8, 250.0}) {
    const sinew::ConvolutionField field =
        sinew::make_field(lone(shape(radius), {.radius = radius, .blend = blend}), kernel);
    for (const Vector3& direction : directions) {
      worst = std::max(worst, std::abs(reach(field, Vector3::Zero(), direction, radius) - 1));
    }
  }
  return worst;
}

template <std::invocable<double> Shape>
void check_radius(const Shape& shape, const sinew::Path& directions) {
  support::for_each_kernel([&](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
    CHECK(worst_miss(kernel, shape, directions) <= 0.01);
  });
}

/// The worst relative miss of a cone from radius 5 to 0.1, three local radii or more from its ends.
template <sinew::Kernel K>
double worst_miss_of_cone(const K& kernel, double length) {
  const sinew::Segment axis{{0, 0, 0}, {length, 0, 0}};
  const sinew::ConvolutionField field = sinew::make_field(lone(axis, {.radius = {5, 0.1}}), kernel);
  double worst = 0;
  for (int k = 0; k < 40; ++k) {
    const double radius = 0.1 * std::pow(50, k / 40.0);
    const double x = length * (5 - radius) / 4.9;
    if (std::min(x, length - x) >= 3 * radius) {
      worst = std::max(worst, std::abs(reach(field, {x, 0, 0}, {0, 0.6, 0.8}, radius) - 1));
    }
  }
  return worst;
}

/// The same well inside a triangle whose corners have the radii 0.5, 2 and 1.
template <sinew::Kernel K>
double worst_miss_of_wedge(const K& kernel) {
  const sinew::Triangle sheet{{0, 0, 0}, {100, 0, 0}, {30, 90, 0}};
  const sinew::ConvolutionField field =
      sinew::make_field(lone(sheet, {.radius = {0.5, 2, 1}}), kernel);
  double worst = 0;
  for (const Vector3& share :
       sinew::Path{{0.7, 0.15, 0.15}, {0.2, 0.6, 0.2}, {0.15, 0.15, 0.7}, {0.4, 0.3, 0.3}}) {
    const Vector3 foot = share[0] * sheet.a + share[1] * sheet.b + share[2] * sheet.c;
    const double radius = share.dot(Vector3(0.5, 2, 1));
    worst = std::max(worst, std::abs(reach(field, foot, Vector3::UnitZ(), radius) - 1));
  }
  return worst;
}

/// Every shape that takes a radius, all within reach of the origin.
sinew::Skeleton medley(double k) {
  const Vector3 a = k * Vector3(1, 0, 0);
  const Vector3 b = k * Vector3(0, 1.5, 0);
  const Vector3 c = k * Vector3(-0.5, 0, 1);
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{a}, {.radius = 0.6 * k});
  skeleton.add(sinew::Segment{a, -b}, {.radius = 0.3 * k});
  skeleton.add(sinew::Segment{b, -c}, {.radius = {0.5 * k, 0.1 * k}});
  skeleton.add(sinew::Arc{-a, c, b}, {.radius = {0.2 * k, 0.4 * k}});
  skeleton.add(sinew::Circle{c, a, k}, {.radius = 0.25 * k});
  skeleton.add(sinew::Triangle{-a, -b, -c}, {.radius = 0.2 * k});
  skeleton.add(sinew::Triangle{a, b, c}, {.radius = {0.2 * k, 0.5 * k, 0.3 * k}});
  skeleton.add(sinew::Plane{-b, b}, {.radius = 0.3 * k});
  return skeleton;
}

}  // namespace

TEST_CASE("radii: a lone point is a ball of its radius") {
  check_radius(
      [](double /*radius*/) {
        return sinew::Point{{0, 0, 0}};
      },
      {{1, 0, 0}, {0, -0.6, 0.8}});
}

TEST_CASE("radii: a tube 40 radii long is within 1% of its radius") {
  check_radius(
      [](double r) {
        return sinew::Segment{{-15 * r, 0, 0}, {25 * r, 0, 0}};
      },
      {{0, 1, 0}, {0, -0.6, 0.8}});
}

TEST_CASE("radii: a circle of 100 radii is within 1%, inside, outside and above") {
  check_radius(
      [](double r) {
        return sinew::Circle{{100 * r, 0, 0}, {0, 0, 1}, 100 * r};
      },
      {{1, 0, 0}, {-1, 0, 0}, {0, 0, 1}});
}

TEST_CASE("radii: a wide triangle and a plane are within 1% of their radius") {
  const sinew::Path sides = {{0, 0, 1}, {0, 0, -1}};
  check_radius(
      [](double r) {
        return sinew::Triangle{{100 * r, 0, 0}, {-50 * r, 90 * r, 0}, {-50 * r, -90 * r, 0}};
      },
      sides);
  check_radius([](double r) { return sinew::Plane{{r, 0, 0}, {0, 0, 3}}; }, sides);
}

TEST_CASE("radii: a ball, a tube and a sheet keep their radius at every blend") {
  const auto ball = [](double /*radius*/) { return sinew::Point{{0, 0, 0}}; };
  const auto tube = [](double r) { return sinew::Segment{{-90 * r, 0, 0}, {70 * r, 0, 0}}; };
  const auto sheet = [](double r) { return sinew::Plane{{r, 0, 0}, {0, 0, 1}}; };
  support::for_each_kernel([&](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
    for (const double blend : {0.01, 0.1, 0.5}) {
      CHECK(worst_miss(kernel, ball, {{0, 0, 1}}, blend) <= 1e-9);
      CHECK(worst_miss(kernel, tube, {{0, 0, 1}}, blend) <= 1e-4);
      CHECK(worst_miss(kernel, sheet, {{0, 0, 1}}, blend) <= 1e-9);
    }
  });
}

TEST_CASE("radii: each primitive has its own blend, and a smaller one swells less") {
  const sinew::Path places = {{0, 0, 0}, {10, 0, 0}};
  sinew::Skeleton skeleton;
  for (const Vector3& axis : sinew::Path{{0, 5, 0}, {0, 0, 5}}) {
    skeleton.add(sinew::Segment{places[0] - axis, places[0] + axis}, {.radius = 1, .blend = 0.5});
    skeleton.add(sinew::Segment{places[1] - axis, places[1] + axis}, {.radius = 1, .blend = 0.01});
  }
  const sinew::ConvolutionField field = sinew::make_field(skeleton, sinew::Compact{});
  CHECK(reach(field, places[0], Vector3::UnitX(), 1) > 1.3);
  CHECK(reach(field, places[1], Vector3::UnitX(), 1) < 1.03);
}

TEST_CASE("radii: the flat boost gives a taper the gain of a tube") {
  const auto kernel = sinew::detail::tabulated(sinew::Compact{});
  const sinew::detail::RadiusRule rule(kernel, 0.1);
  const double flat = rule.sizing(1, 1, 0).gain;
  for (const double slope : {0.0, 1e-5, 0.03, 0.5, 7.0, 1e4}) {
    CHECK(rule.flat_boost(1, slope) * rule.sizing({1, 2}, 1, slope).gain == doctest::Approx(flat));
  }
  CHECK(rule.flat_boost(1, 1e-5) == doctest::Approx(1));
}

TEST_CASE("radii: a table of octaves follows a smooth function") {
  const sinew::detail::OctaveTable table;
  const auto function = [](double x) { return std::atan(x); };
  for (const double x : {1e-6, 0.3, 0.5, 0.999, 1.0, 1.7, 4e8}) {
    CHECK(std::abs(table.at(x, function) / function(x) - 1) < 1e-8);
  }
}

TEST_CASE("radii: a 50:1 taper follows its cone") {
  support::for_each_kernel([](const std::string& name, const sinew::Kernel auto& kernel) {
    // A long tail reaches the ends of a steep cone from everywhere on it.
    const bool long_tail = name == "cauchy" || name == "bare";
    CHECK(worst_miss_of_cone(kernel, 200) <= 0.01);
    CHECK(worst_miss_of_cone(kernel, 50) <= (long_tail ? 0.025 : 0.01));
    CHECK(worst_miss_of_cone(kernel, 20) <= (long_tail ? 0.085 : 0.01));
  });
}

TEST_CASE("radii: a tapered triangle follows its radii") {
  support::for_each_kernel([](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
    CHECK(worst_miss_of_wedge(kernel) <= 0.01);
  });
}

TEST_CASE("radii: scaling a model with its radii scales every level of its field") {
  support::for_each_kernel([](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
    support::Random random(1);
    const sinew::ConvolutionField field = sinew::make_field(medley(1), kernel);
    for (const double scale : {1e-4, 3.7, 1e5}) {
      const sinew::ConvolutionField scaled = sinew::make_field(medley(scale), kernel);
      for (int trial = 0; trial < 20; ++trial) {
        const Vector3 place = random.in_ball(1.5);
        CHECK(scaled.value(scale * place) == doctest::Approx(field.value(place)).epsilon(1e-10));
      }
    }
  });
}

}  // namespace radii_test

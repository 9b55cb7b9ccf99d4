#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "support/enclosure_checks.hpp"
#include "support/random.hpp"
#include "support/similarity.hpp"

namespace evaluator_test {

using sinew::Ball;
using sinew::Enclosure;
using sinew::Vector3;

namespace {

constexpr double half_side = 25;

/// The k-th of the kinds of primitive that a tree treats differently.
void add_primitive(sinew::Skeleton& skeleton, std::size_t kind, const sinew::Path& corners,
                   double radius) {
  const sinew::Style plain{.s = 1 / radius, .weight = 0.5};
  const sinew::Style tapered{.radius = {radius, 0.4 * radius}};
  if (kind == 0) {
    skeleton.add(sinew::Point{corners[0]}, {.radius = radius, .blend = 0.1});
  } else if (kind == 1) {
    skeleton.add(sinew::Segment{corners[0], corners[1]}, plain);
  } else if (kind == 2) {
    skeleton.add(sinew::Segment{corners[0], corners[1]}, tapered);
  } else if (kind == 3) {
    skeleton.add(sinew::Triangle{corners[0], corners[1], corners[2]}, plain);
  } else if (kind == 4) {
    skeleton.add(sinew::Arc{corners[0], corners[1], corners[2]}, tapered);
  } else if (kind == 5) {
    skeleton.add(sinew::Circle{corners[0], corners[1] - corners[0], 2 * radius}, plain);
  } else {
    skeleton.add(sinew::WeightedSegment{corners[0], corners[1], {0.5, 2}}, plain);
  }
}

/// Small primitives of the first `kinds` kinds and of many widths, strewn over a cube.
sinew::Skeleton cloud(std::uint64_t seed, std::size_t count, std::size_t kinds) {
  support::Random random(seed);
  sinew::Skeleton skeleton;
  while (skeleton.size() < count) {
    const Vector3 place = random.in_cube(half_side);
    const sinew::Path corners = {place, place + random.direction(), place + random.in_ball(2)};
    add_primitive(skeleton, skeleton.size() % kinds, corners, random.log_uniform(0.2, 3));
  }
  return skeleton;
}

/// From points to balls that hold a good part of the cloud, inside it and far outside.
std::vector<Ball> balls(support::Random& random, std::size_t count) {
  std::vector<Ball> result;
  for (std::size_t k = 0; k < count; ++k) {
    const Vector3 centre = random.in_cube(k % 5 == 0 ? 5 * half_side : half_side);
    result.push_back({centre, k % 4 == 0 ? 0 : random.log_uniform(0.01, half_side)});
  }
  return result;
}

/// The bounds of `field` must hold what `exact` gives at the centre and at the rim.
template <sinew::Field F>
void check_against(const F& field, const F& exact, const Ball& ball, support::Random& random,
                   bool kinked = false) {
  INFO("in the ball of radius ", ball.radius, " at ", sinew::detail::to_text(ball.centre));
  const Enclosure enclosure = field.enclose(ball);
  const Vector3 uphill = enclosure.jet.gradient.normalized();
  for (const Vector3& offset : sinew::Path{{0, 0, 0}, uphill, -uphill, random.direction()}) {
    const Vector3 place = ball.centre + 0.999 * ball.radius * offset;
    const Vector3 step = place - ball.centre;
    const Enclosure sample = exact.enclose(Ball{place, 0});
    support::check_jet_bounds(enclosure, sample, step);
    const bool has_jumps = kinked && enclosure.remainder.hessian > 1e-6 * enclosure.values.upper;
    support::check_bounds_along(enclosure, sample, step, random.direction(), has_jumps);
    support::check_bounds_along(enclosure, sample, step, enclosure.flatness.axis, has_jumps);
  }
}

void check_tree(const sinew::Skeleton& skeleton, const std::string& name) {
  INFO("with the kernel ", name);
  const sinew::BuiltInKernel kernel = sinew::named_kernel(name);
  const sinew::ConvolutionField exact = sinew::make_field(skeleton, kernel, sinew::DirectSum{});
  support::Random random(skeleton.size());
  for (const double tolerance : {0.0, 1e-7, 1e-3, 0.3}) {
    const sinew::ConvolutionField field =
        sinew::make_field(skeleton, kernel, sinew::TreeSum{.tolerance = tolerance});
    for (const Ball& ball : balls(random, 24)) {
      check_against(field, exact, ball, random);
      CHECK(field.enclose(ball).remainder.value >= tolerance);
      // Over a ball, an exact Cauchy field takes far struts as a series, and states its error.
      const Ball judged{ball.centre, name == "cauchy" && tolerance == 0 ? 0 : ball.radius};
      CHECK(field.enclose(judged).remainder.value <= tolerance + 1e-9);
      CHECK(std::abs(field.value(ball.centre) - exact.value(ball.centre)) <= tolerance + 1e-9);
    }
  }
}

bool same(const Enclosure& a, const Enclosure& b) {
  return a.jet.value == b.jet.value && a.jet.gradient == b.jet.gradient &&
         a.jet.hessian == b.jet.hessian && a.remainder.in_value(1) == b.remainder.in_value(1) &&
         a.values.lower == b.values.lower && a.values.upper == b.values.upper &&
         a.flatness.fourth == b.flatness.fourth;
}

}  // namespace

TEST_CASE("evaluator: the tree's bounds hold the true field, within the tolerance") {
  for (const std::string name : {"cauchy", "gaussian"}) {
    check_tree(cloud(1, 1500, 1), name);
    check_tree(cloud(2, 700, 3), name);
    check_tree(cloud(3, 350, 6), name);
    check_tree(cloud(4, 70, 7), name);
  }
}

TEST_CASE("evaluator: the bounds hold at any scale, far from the origin") {
  support::Random random(8);
  const sinew::Skeleton skeleton = support::random_skeleton(8, 100);
  for (const std::string name : {"cauchy", "gaussian"}) {
    for (const double scale : {1e-9, 1e6}) {
      const support::Similarity map{.shift = {1e6, -2e5, 0}, .scale = scale};
      const sinew::BuiltInKernel kernel = sinew::named_kernel(name);
      const sinew::ConvolutionField exact =
          sinew::make_field(map(skeleton), kernel, sinew::DirectSum{});
      const sinew::ConvolutionField field =
          sinew::make_field(map(skeleton), kernel, sinew::TreeSum{.tolerance = 1e-2});
      for (int trial = 0; trial < 6; ++trial) {
        const Ball ball{map(4 * (trial + 1) * random.direction()), 0.2 * scale};
        check_against(field, exact, ball, random);
      }
    }
  }
}

TEST_CASE("evaluator: the series of each kind of piece errs as its eighth term does") {
  const sinew::Path corners = {{0, 0, 0}, {1, 0.5, 0}, {1, 2, 1}};
  for (std::size_t kind = 0; kind < 6; ++kind) {
    sinew::Skeleton skeleton;
    for (int k = 0; k < 9; ++k) {
      const Vector3 shift(0.3 * k, 0.02 * k * k, 0);
      add_primitive(skeleton, kind, {corners[0] + shift, corners[1], corners[2]}, 0.3 + 0.1 * k);
    }
    const sinew::ConvolutionField exact = sinew::make_field(skeleton);
    const sinew::ConvolutionField field =
        sinew::make_field(skeleton, sinew::Cauchy{}, sinew::TreeSum{.tolerance = 1});
    for (const double distance : {20.0, 60.0}) {
      const Vector3 place = distance * Vector3(0.48, -0.6, 0.64);
      const sinew::Jet truth = exact.jet(place);
      const sinew::Jet jet = field.jet(place);
      const double share = std::pow(4 / distance, 8);
      CHECK(jet.value != truth.value);
      CHECK(std::abs(jet.value - truth.value) < 20 * share * truth.value);
      CHECK((jet.gradient - truth.gradient).norm() < 60 * share * truth.gradient.norm());
      CHECK((jet.hessian - truth.hessian).norm() < 200 * share * truth.hessian.norm());
    }
  }
}

TEST_CASE("evaluator: a compact kernel is exact at any tolerance") {
  const sinew::Skeleton skeleton = cloud(5, 2000, 7);
  support::Random random(5);
  for (const std::string name : {"compact", "soft", "metaball"}) {
    const sinew::BuiltInKernel kernel = sinew::named_kernel(name);
    const sinew::ConvolutionField exact = sinew::make_field(skeleton, kernel, sinew::DirectSum{});
    const sinew::ConvolutionField field =
        sinew::make_field(skeleton, kernel, sinew::TreeSum{.tolerance = 0.1});
    for (int trial = 0; trial < 100; ++trial) {
      const Ball ball{random.in_cube(half_side), 0.3};
      CHECK(field.value(ball.centre) == exact.value(ball.centre));
      CHECK(field.enclose(ball).remainder.value < 1e-9);
      check_against(field, exact, ball, random, name != "compact");
    }
  }
}

TEST_CASE("evaluator: an answer does not depend on its batch") {
  support::Random random(6);
  const std::vector<Ball> batch = balls(random, 61);
  for (const std::string name : {"cauchy", "gaussian"}) {
    const sinew::ConvolutionField field = sinew::make_field(
        cloud(6, 900, 3), sinew::named_kernel(name), sinew::TreeSum{.tolerance = 1e-2});
    std::vector<Enclosure> enclosures(batch.size());
    field.enclose(batch, enclosures);
    for (std::size_t k = 0; k < batch.size(); ++k) {
      CHECK(same(enclosures[k], field.enclose(batch[k])));
    }
  }
}

TEST_CASE("evaluator: a Gaussian point has its true value and a tight fourth derivative") {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{{0, 0, 0}});
  const sinew::ConvolutionField field =
      sinew::make_field(skeleton, sinew::named_kernel("gaussian"));
  double largest_fourth = 0;
  for (int step = 2600; step >= 0; --step) {
    const double q = sinew::detail::square(step / 100.0);
    const Enclosure enclosure = field.enclose(Ball{{step / 100.0, 0, 0}, 0});
    largest_fourth = std::max(largest_fourth, std::abs((16 * q - 48) * q + 12) * std::exp(-q));
    CHECK(std::abs(enclosure.jet.value / std::exp(-q) - 1) <= 8 * sinew::detail::epsilon);
    CHECK(enclosure.remainder.fourth >= largest_fourth);
    CHECK(enclosure.remainder.fourth <= 1.75 * largest_fourth);
  }
}

TEST_CASE("evaluator: a tolerance must be finite and not negative") {
  for (const double tolerance : {-1e-3, sinew::infinity, std::nan("")}) {
    CHECK_THROWS_AS(sinew::make_field(cloud(7, 1, 1), sinew::Cauchy{}, sinew::TreeSum{tolerance}),
                    sinew::InputError);
  }
}

}  // namespace evaluator_test

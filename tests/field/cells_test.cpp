#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/critical/certified_finder.hpp"
#include "sinew/field/convolution_field.hpp"
#include "support/enclosure_checks.hpp"

namespace cells_test {

using sinew::Vector3;

namespace {

/// Struts of many lengths, tapers, points and a triangle, in a cube of side 40 `unit`s.
sinew::Skeleton thicket(double unit, support::Random& random) {
  sinew::Skeleton skeleton;
  for (int k = 0; k < 600; ++k) {
    const Vector3 a = unit * random.in_cube(20);
    const Vector3 b = a + unit * random.in_ball(k % 50 == 1 ? 30 : 4);
    const double radius = unit * random.uniform(0.5, 2);
    if (k % 10 == 0) {
      skeleton.add(sinew::Point{a}, {.radius = radius});
    } else if (k % 10 == 5) {
      skeleton.add(sinew::Segment{a, b}, {.radius = {radius, radius / 3}});
    } else {
      skeleton.add(sinew::Segment{a, b}, {.radius = radius});
    }
  }
  skeleton.add(sinew::Triangle{{0, 0, 0}, {5 * unit, 0, 0}, {0, 4 * unit, unit}}, {.radius = unit});
  return skeleton;
}

}  // namespace

TEST_CASE("cells: the enclosures of many struts hold the direct sum") {
  support::Random random(27);
  for (const double unit : {1.0, 1e-9, 1e9}) {
    const sinew::Skeleton skeleton = thicket(unit, random);
    const auto field = sinew::make_field(skeleton);
    const auto direct = sinew::make_field(skeleton, sinew::Cauchy{}, sinew::DirectSum{});
    std::vector<sinew::Ball> balls(200);
    for (sinew::Ball& ball : balls) {
      ball = {unit * random.in_cube(25), unit * random.log_uniform(1e-4, 3)};
    }
    std::vector<sinew::Enclosure> batch(balls.size());
    field.enclose(balls, batch);
    int by_series = 0;
    for (std::size_t k = 0; k < balls.size(); ++k) {
      const sinew::Enclosure truth = direct.enclose(sinew::Ball{balls[k].centre, 0});
      support::check_jet_bounds(batch[k], truth, Vector3::Zero());
      support::check_bounds_along(batch[k], truth, Vector3::Zero(), random.direction());
      support::check_enclosure(field, balls[k], random);
      CHECK(batch[k].jet.gradient == field.enclose(balls[k]).jet.gradient);
      CHECK(batch[k].remainder.value < 1e-3 * truth.jet.value);
      by_series += batch[k].remainder.value > 100 * truth.remainder.value ? 1 : 0;
    }
    CHECK(by_series > 80);
  }
}

TEST_CASE("cells: critical points are as precise as those of the direct sum") {
  support::Random random(28);
  sinew::Skeleton skeleton;
  for (int k = 0; k < 240; ++k) {
    const Vector3 place(3 * (k % 16), 3 * std::floor(k / 16.0), 0);
    skeleton.add(sinew::Point{place + random.in_cube(0.3).cwiseProduct(Vector3(1, 1, 0))});
  }
  const sinew::CertifiedFinder finder;
  const sinew::CriticalSet found = finder.find(sinew::make_field(skeleton));
  const sinew::CriticalSet truth =
      finder.find(sinew::make_field(skeleton, sinew::Cauchy{}, sinew::DirectSum{}));
  REQUIRE(found.certified);
  REQUIRE(found.points.size() == truth.points.size());
  for (std::size_t k = 0; k < truth.points.size(); ++k) {
    CHECK((found.points[k].position - truth.points[k].position).norm() < 1e-9);
    CHECK(found.points[k].values.width() < 1e-11);
    CHECK(std::abs(found.points[k].value - truth.points[k].value) < 1e-12);
  }
}

}  // namespace cells_test

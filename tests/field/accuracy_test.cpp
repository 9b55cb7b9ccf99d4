#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>

#include "support/models.hpp"
#include "support/quadrature.hpp"
#include "support/random.hpp"
#include "support/similarity.hpp"

namespace accuracy_test {

using sinew::Enclosure;
using sinew::Path;
using sinew::Skeleton;
using sinew::Vector3;
using support::quadrature::Derivatives;
using support::quadrature::Real;

namespace {

Real third_error(const sinew::Cubic& cubic, const Derivatives& truth) {
  Real squares = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const sinew::Matrix3 slice = cubic.along(Vector3::Unit(static_cast<Eigen::Index>(k)));
    squares += (slice.cast<Real>() - truth.third[k]).squaredNorm();
  }
  return std::sqrt(squares);
}

/// Each derivative must be within its own bound on rounding, and the value within `digits`.
void check_at(const Skeleton& skeleton, const Vector3& place, double digits) {
  INFO("at ", sinew::detail::to_text(place));
  const Derivatives truth = support::quadrature::integrate(skeleton, place);
  const Enclosure found = sinew::make_field(skeleton).enclose(sinew::Ball{place, 0});
  const Real value_error = std::abs(found.jet.value - truth.value);
  CHECK(value_error <= found.remainder.value);
  CHECK((found.jet.gradient.cast<Real>() - truth.gradient).norm() <= found.remainder.gradient);
  CHECK((found.jet.hessian.cast<Real>() - truth.hessian).norm() <= found.remainder.hessian);
  CHECK(third_error(found.cubic, truth) <= found.remainder.third);
  CHECK(value_error <= std::pow(10, -digits) * truth.value);
}

/// As given, where many terms are exactly 0; then turned; then far from the origin.
void check_places(const std::string& model, const Path& places, double digits) {
  INFO(model);
  support::Random random(1);
  for (const support::Similarity& map :
       {support::Similarity{}, support::Similarity{.rotation = random.rotation()},
        support::Similarity{.rotation = random.rotation(), .shift = {3e6, -1e6, 2e6}}}) {
    for (const Vector3& place : places) {
      check_at(map(support::parse(model)), map(place), digits);
    }
  }
}

}  // namespace

TEST_CASE("field accuracy: the reference gives the integrals over a whole line and plane") {
  const auto at_origin = [](const std::string& model) {
    const Derivatives sum = support::quadrature::integrate(support::parse(model), Vector3::Zero());
    return doctest::Approx(static_cast<double>(sum.value)).epsilon(1e-9);
  };
  CHECK(at_origin("segment -1e5 0 0   1e5 0 0   s=2") == std::numbers::pi / 4);
  CHECK(at_origin("triangle -1e5 -1e5 0   1e5 -1e5 0   0 1e5 0   s=2") == std::numbers::pi / 4);
}

TEST_CASE("field accuracy: a point") {
  check_places("point 0 0 0   s=0.8 weight=3",
               {{0, 0, 0}, {1e-9, 0, 0}, {0.3, -1, 2}, {40, 5, -7}, {1e7, 1e6, 0}}, 14);
}

TEST_CASE("field accuracy: a segment") {
  const std::string model = "segment 0 0 0   3 0 0   s=0.8 weight=3";
  check_places(model, {{1, 0.5, -1}, {-2, 1, 1}, {1.5, 1.118, 0}}, 14);
  check_places(model, {{0, 0, 0}, {1.5, 0, 0}, {3, 0, 0}, {1, 1e-9, 0}}, 14);
  check_places(model, {{50, 0, 0}, {-1e3, 1e-3, 0}, {1e7, 0, 0}, {1.5, 1e6, 0}}, 14);
}

TEST_CASE("field accuracy: a tiny segment and a long one") {
  check_places("segment 0 0 0   1e-6 0 0", {{0, 0, 0}, {2, 0, 0}, {0, 1, 1}, {1e4, 3, 0}}, 14);
  check_places("segment 0 0 0   1e4 0 0",
               {{0, 0, 0}, {5e3, 0, 0}, {7e3, 1, 0}, {1e4, 0.5, 0}, {10002, 0, 0}, {-30, 0, 0}},
               11);
}

TEST_CASE("field accuracy: a triangle") {
  const std::string model = "triangle 0 0 0   3 0 0   -1 2 0   s=0.8 weight=3";
  check_places(model, {{0.5, 0.5, 1}, {4, 3, -2}, {-2, -1, 0.3}}, 13);
  check_places(model, {{0, 0, 0}, {3, 0, 0}, {1, 0, 0}, {0.5, 0.5, 0}, {0.5, 0.5, 1e-9}}, 14);
  check_places(model, {{30, 0, 0}, {200, 150, 0}, {300, 10, 0}, {0, 0, 250}}, 8);
  check_places(model, {{320, 0, 0}, {1e6, -1e6, 0}, {0, 0, 1e6}}, 14);
}

TEST_CASE("field accuracy: a tiny triangle, a wide one and slivers") {
  check_places("triangle 0 0 0   1e-6 0 0   0 2e-6 0", {{0, 0, 0}, {1, 0, 0}, {5, 5, 5}}, 14);
  check_places("triangle 0 0 0   300 0 0   0 300 0",
               {{0, 0, 0}, {100, 100, 0.5}, {150, 150, 0}, {-20, 50, 0}}, 10);
  const Path places = {{2, 0, 0}, {5, 0, 0}, {1, 1, 1}, {9, 0, 0}, {1e3, 1e3, 0}};
  check_places("triangle 0 0 0   5 0 0   2 1e-5 0", places, 7);
  check_places("triangle 0 0 0   5 0 0   5 1e-5 0", places, 7);
}

TEST_CASE("field accuracy: random primitives of every size, from every distance") {
  support::Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    CAPTURE(trial);
    const double size = random.log_uniform(1e-3, 30);
    const sinew::Triangle triangle{random.in_ball(size), random.in_ball(size),
                                   random.in_ball(size)};
    const sinew::Style style{.s = random.log_uniform(0.2, 5), .weight = random.uniform(0.1, 9)};
    const Vector3 place = random.in_ball(random.log_uniform(1e-2, 1e4));
    Skeleton line;
    line.add(sinew::Segment{triangle.a, triangle.b}, style);
    check_at(line, place, 13);
    Skeleton sheet;
    sheet.add(triangle, style);
    check_at(sheet, place, 7);
  }
}

TEST_CASE("field accuracy: the sum over a mixed skeleton") {
  support::Random random(3);
  for (unsigned seed = 0; seed < 10; ++seed) {
    check_at(support::random_skeleton(seed, 12), random.in_cube(5), 13);
  }
}

}  // namespace accuracy_test

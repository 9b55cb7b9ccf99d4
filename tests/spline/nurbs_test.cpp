#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/spline/refine.hpp"
#include "support/random.hpp"

namespace nurbs_test {
namespace {

using sinew::NurbsCurve;
using sinew::NurbsSurface;
using sinew::SplineBasis;
using sinew::Vector3;

SplineBasis random_basis(support::Random& random) {
  SplineBasis basis = SplineBasis::bezier(1 + random.below(6));
  for (const double knot : {0.2, 0.45, 0.5, 0.9}) {
    basis.knots.insert(basis.knots.end(), random.below(basis.degree + 1), knot);
  }
  std::ranges::sort(basis.knots);
  return basis;
}

NurbsSurface random_surface(support::Random& random, bool is_rational) {
  NurbsSurface surface{{random_basis(random), random_basis(random)}, {}};
  for (std::size_t k = 0; k < surface.bases[0].size() * surface.bases[1].size(); ++k) {
    surface.points.push_back(random.in_cube(1));
    surface.weights.resize(is_rational ? k + 1 : 0, random.uniform(0.5, 2));
  }
  return surface;
}

bool is_near(const Vector3& a, const Vector3& b, double share) {
  return (a - b).norm() <= share * (1 + b.norm());
}

}  // namespace

TEST_CASE("a rational quadratic is a circle, with its curvature") {
  const NurbsCurve arc{
      SplineBasis::bezier(2), {{2, 0, 0}, {2, 2, 0}, {0, 2, 0}}, {1, std::numbers::sqrt2 / 2, 1}};
  for (const NurbsCurve& curve : {arc, sinew::raise_degree(sinew::insert_knots(arc, {0.3}), 5),
                                  sinew::part_of(arc, {0.05, 0.95})}) {
    curve.validate();
    for (const double t : {0.1, 0.3, 0.77}) {
      const auto [point, first, second] = curve.derivatives(t);
      CHECK(is_near(point, arc.at(t), 1e-14));
      CHECK(point.norm() == doctest::Approx(2).epsilon(1e-14));
      CHECK(first.cross(second).norm() / std::pow(first.norm(), 3) ==
            doctest::Approx(0.5).epsilon(1e-12));
    }
  }
}

TEST_CASE("the uniform cubic B-spline has its tabulated derivatives") {
  const SplineBasis basis{3, {0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 7, 7, 7}};
  const SplineBasis::Sample sample = basis.at(3, 3);
  const std::vector<std::vector<double>> table = {
      {1.0 / 6, 4.0 / 6, 1.0 / 6, 0}, {-0.5, 0, 0.5, 0}, {1, -2, 1, 0}, {-1, 3, -3, 1}};
  for (std::size_t k = 0; k < 16; ++k) {
    CHECK(sample.values[k / 4][k % 4] == doctest::Approx(table[k / 4][k % 4]));
  }
}

TEST_CASE("a surface's derivatives agree with differences, and refining keeps its shape") {
  support::Random random(5);
  for (int trial = 0; trial < 60; ++trial) {
    const NurbsSurface surface = random_surface(random, trial % 2 == 0);
    const double u = random.uniform(0.21, 0.44);
    const double v = random.uniform(0.51, 0.89);
    const double h = 1e-6;
    const NurbsSurface::Derivatives d = surface.derivatives(u, v);
    const auto east = surface.derivatives(u + h, v, 1);
    const auto west = surface.derivatives(u - h, v, 1);
    const auto north = surface.derivatives(u, v + h, 1);
    const auto south = surface.derivatives(u, v - h, 1);
    CHECK(is_near((east.point - west.point) / (2 * h), d.u, 1e-7));
    CHECK(is_near((north.point - south.point) / (2 * h), d.v, 1e-7));
    CHECK(is_near((east.u - west.u) / (2 * h), d.uu, 1e-6));
    CHECK(is_near((east.v - west.v) / (2 * h), d.uv, 1e-6));
    CHECK(is_near((north.v - south.v) / (2 * h), d.vv, 1e-6));

    NurbsSurface refined = sinew::insert_knots(surface, 0, {0.3, 0.7});
    refined = sinew::raise_degree(sinew::raise_degree(refined, 1, 9), 0, 7);
    refined = sinew::part_of(refined, 1, {0.45, 0.95});
    refined.validate();
    CHECK(is_near(refined.at(u, v), d.point, 1e-12));
    CHECK(is_near(refined.at(0.95, 0.47), surface.at(0.95, 0.47), 1e-12));
  }
}

TEST_CASE("bad knots are refused") {
  const sinew::Path points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}};
  CHECK_THROWS_AS((NurbsCurve{{1, {0, 0, 1, 2}}, points}.validate()), sinew::InputError);
  CHECK_THROWS_AS((NurbsCurve{{1, {0, 1, 2, 3, 4}}, points}.validate()), sinew::InputError);
  CHECK_THROWS_AS((NurbsCurve{{1, {0, 0, 3, 2, 2}}, points}.validate()), sinew::InputError);
  CHECK_THROWS_AS(sinew::insert_knots(NurbsCurve{{1, {0, 0, 1, 2, 2}}, points}, {1}),
                  sinew::InputError);
}

}  // namespace nurbs_test

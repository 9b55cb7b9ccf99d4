#include "sinew/skeleton/splines.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <random>
#include <variant>
#include <vector>

#include "sinew/skeleton/skeleton.hpp"
#include "sinew/skeleton/topology.hpp"

namespace splines_test {

using namespace sinew;

static_assert(Chain<Bezier> && Chain<BSpline>);

/// The Cox-de Boor recursion, which the library does not use.
double basis(const std::vector<double>& knots, std::size_t i, std::size_t p, double u) {
  if (p == 0) {
    return knots[i] <= u && u < knots[i + 1] ? 1 : 0;
  }
  const auto share = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
  return share(u - knots[i], knots[i + p] - knots[i]) * basis(knots, i, p - 1, u) +
         share(knots[i + p + 1] - u, knots[i + p + 1] - knots[i + 1]) *
             basis(knots, i + 1, p - 1, u);
}

Path trace(const BSpline& spline) {
  const auto p = static_cast<std::size_t>(spline.degree);
  Path path;
  for (int k = 0; k <= 1500; ++k) {
    const double u =
        std::lerp(spline.knots[p], spline.knots[spline.points.size()] - 1e-12, k / 1500.0);
    path.emplace_back(Vector3::Zero());
    for (std::size_t i = 0; i < spline.points.size(); ++i) {
      path.back() += basis(spline.knots, i, p, u) * spline.points[i];
    }
  }
  return path;
}

Path trace(const Bezier& curve) {
  std::vector<double> knots(curve.points.size(), 0);
  knots.resize(2 * knots.size(), 1);
  return trace(BSpline{static_cast<int>(curve.points.size()) - 1, curve.points, knots});
}

Vector3 along(const Link& link, double share) {
  return std::visit([&](const Curve auto& c) { return c.at(share * c.length()); }, link);
}

Path trace(const std::vector<Link>& links) {
  Path path;
  for (const Link& link : links) {
    for (int k = 0; k <= 40; ++k) {
      path.push_back(along(link, k / 40.0));
    }
  }
  return path;
}

/// The most that one in seven of the points of `from` is from the polyline `to`.
double farthest(const Path& from, const Path& to) {
  double most = 0;
  for (std::size_t i = 0; i < from.size(); i += 7) {
    double least = infinity;
    for (std::size_t k = 1; k < to.size(); ++k) {
      const Vector3 side = to[k] - to[k - 1];
      const double t =
          std::clamp(side.dot(from[i] - to[k - 1]) / (side.dot(side) + 1e-300), 0., 1.);
      least = std::min(least, (to[k - 1] + t * side - from[i]).squaredNorm());
    }
    most = std::max(most, least);
  }
  return std::sqrt(most);
}

int corners(const std::vector<Link>& links) {
  const auto heading = [](const Link& link, double share) {
    return Vector3((along(link, share + 1e-4) - along(link, share - 1e-4)).normalized());
  };
  int count = 0;
  for (std::size_t k = 1; k < links.size(); ++k) {
    REQUIRE(std::visit([](const Curve auto& c) { return c.b; }, links[k - 1]) ==
            std::visit([](const Curve auto& c) { return c.a; }, links[k]));
    count += (heading(links[k - 1], 1) - heading(links[k], 0)).norm() > 1e-4 ? 1 : 0;
  }
  return count;
}

template <Chain C>
void check_fit(const C& curve, int expected_corners) {
  const std::vector<Link> links = curve.links();
  const Path truth = trace(curve);
  CHECK(farthest(truth, trace(links)) <= *curve.tolerance);
  CHECK(farthest(trace(links), truth) <= *curve.tolerance);
  CHECK(corners(links) == expected_corners);
  CHECK_NOTHROW(Skeleton().add(curve));
}

template <Chain C>
Betti betti_of(const C& curve) {
  Skeleton skeleton;
  skeleton.add(curve);
  return skeleton_topology(skeleton).betti();
}

TEST_CASE("splines: awkward Bezier curves fit, with a corner only at a cusp") {
  check_fit(Bezier{{{0, 0, 0}, {1, 2, 0}, {2, -2, 0}, {3, 0, 0}}, 1e-3}, 0);  // An inflection.
  check_fit(Bezier{{{0, 0, 0}, {0, 0, 0}, {1, 0, 0}, {2, 2, 1}, {2, 2, 1}}, 1e-3}, 0);
  check_fit(Bezier{{{0, 0, 0}, {3, 3, 0}, {-3, 3, 0}, {0, 0, 0}}, 1e-3}, 0);    // Closed.
  check_fit(Bezier{{{0, 0, 0}, {2, 2, 0}, {0, 2, 0}, {2, 0, 0}}, 1e-3}, 1);     // A cusp at 1/2.
  check_fit(Bezier{{{1, -1, 0}, {-1, 2, 0}, {0, -4, 0}, {4, 8, 0}}, 1e-3}, 1);  // One at 1/3.
  check_fit(Bezier{{{0, 0, 0}, {3, 3, 3}, {1, 1, 1}}, 1e-3}, 1);  // Out and back along a line.
  check_fit(Bezier{{{0, 0, 0}, {2, 2, 0}, {0, 2, 0.01}, {2, 0, 0}}, 1e-3}, 0);  // A hairpin.
}

TEST_CASE("splines: a straight curve is one segment") {
  const std::vector<Link> links = Bezier{{{0, 0, 0}, {0, 0, 0}, {1, 2, 3}, {5, 10, 15}}}.links();
  REQUIRE(links.size() == 1);
  CHECK(std::get<Segment>(links[0]).a == Vector3(0, 0, 0));
  CHECK(std::get<Segment>(links[0]).b == Vector3(5, 10, 15));
  CHECK(BSpline{1, {{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 1, 0}}}.links().size() == 2);
}

TEST_CASE("splines: repeated knots and points make corners") {
  const Path points = {{0, 0, 0}, {1, 1, 0}, {2, 0, 0}, {3, 1, 1}, {4, 0, 0}};
  check_fit(BSpline{2, points, {0, 0, 0, 1, 1, 2, 2, 2}, 1e-3}, 1);
  check_fit(BSpline{2, points, {0, 0, 0, 1, 2, 3, 3, 3}, 1e-3}, 0);
  const Path doubled = {{0, 0, 0}, {2, 0, 0}, {2, 0, 0}, {2, 0, 0}, {2, 2, 0}};
  check_fit(BSpline{2, doubled, {0, 0, 0, 1, 2, 3, 3, 3}, 1e-3}, 1);
  CHECK(trace(BSpline{2, points}.links()) ==
        trace(BSpline{2, points, {0, 0, 0, 1, 2, 3, 3, 3}}.links()));
}

TEST_CASE("splines: a closed curve is one loop") {
  const Path square = {{1, 0, 0}, {0, 1, 1}, {-1, 0, 0}, {0, -1, 1}, {1, 0, 0}, {0, 1, 1}};
  CHECK(betti_of(BSpline{2, square, {0, 1, 2, 3, 4, 5, 6, 7, 8}}) == Betti{1, 1, 0});
  CHECK(betti_of(Bezier{{{0, 0, 0}, {3, 3, 0}, {-3, 3, 0}, {0, 0, 0}}}) == Betti{1, 1, 0});
  CHECK(betti_of(Bezier{{{0, 0, 0}, {1, 2, 0}, {2, -2, 1}, {3, 0, 0}}}) == Betti{1, 0, 0});
}

TEST_CASE("splines: random curves in space are within the tolerance both ways") {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> number(0, 1);
  for (int trial = 0; trial < 20; ++trial) {
    BSpline spline{.degree = 2 + trial % 4, .points = Path(7), .tolerance = 3e-3};
    for (Vector3& point : spline.points) {
      point = {number(random), number(random), number(random)};
    }
    for (int k = 0; k < 8 + spline.degree; ++k) {
      spline.knots.push_back(k + 0.8 * number(random));
    }
    CAPTURE(trial);
    check_fit(spline, 0);
  }
}

TEST_CASE("splines: the number of links follows the tolerance, not the scale or the place") {
  Bezier curve{{{0, 0, 0}, {1, 2, 0}, {2, -2, 1}, {3, 0, 0}}};
  const std::size_t usual = curve.links().size();
  CHECK(usual <= 48);
  CHECK(Bezier{curve.points, 3e-7}.links().size() < 16 * usual);
  for (Vector3& point : curve.points) {
    point = 1e-6 * point + Vector3(1, 2, 3);
  }
  CHECK(curve.links().size() == usual);
}

TEST_CASE("splines: bad input throws") {
  const Path three = {{0, 0, 0}, {1, 1, 0}, {2, 0, 0}};
  const double nan = std::nan("");
  for (const Bezier& bad :
       {Bezier{}, Bezier{Path(3, Vector3(1, 2, 3))}, Bezier{Path(32, Vector3::Zero())},
        Bezier{{{0, 0, 0}, {nan, 0, 0}}}, Bezier{three, 0}, Bezier{three, 1e-12}}) {
    CHECK_THROWS_AS(Skeleton().add(bad), InputError);
  }
  for (const BSpline& bad :
       {BSpline{3, three}, BSpline{-1, three}, BSpline{2, three, {0, 1}},
        BSpline{2, three, {0, 0, 1, 0, 1, 1}}, BSpline{2, three, {0, 0, nan, 1, 1, 1}},
        BSpline{2, three, {0, 0, 1, 1, 2, 2}},
        BSpline{1, {{0, 0, 0}, {1, 0, 0}, {2, 1, 0}, {3, 1, 0}}, {0, 0, 1, 1, 2, 2}}}) {
    CHECK_THROWS_AS(Skeleton().add(bad), InputError);
  }
}

}  // namespace splines_test

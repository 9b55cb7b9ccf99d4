#include "sinew/mould/parting.hpp"
#include "sinew/spline/detail/sewing.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/mould/folds.hpp"
#include "sinew/spline/seams.hpp"
#include "support/curve_pairs.hpp"
#include "support/solids.hpp"

namespace parting_test {
namespace {

using sinew::NurbsCurve;
using sinew::NurbsSurface;
using sinew::Parting;
using sinew::Vector3;

std::vector<sinew::detail::GaussNode> nodes_of(const sinew::SplineBasis& basis) {
  const std::vector<double> breaks = basis.breaks();
  std::vector<sinew::detail::GaussNode> nodes;
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    for (const auto& [position, weight] : sinew::detail::gauss_rule<5>()) {
      nodes.push_back(
          {std::lerp(breaks[k - 1], breaks[k], position), weight * (breaks[k] - breaks[k - 1])});
    }
  }
  return nodes;
}

/// By Green's theorem: the area within a curve, seen along z, and the integral of z over its
/// shadow.
std::pair<double, double> integrals_of(const NurbsCurve& curve) {
  double area = 0;
  double moment = 0;
  for (const auto& [t, weight] : nodes_of(curve.basis)) {
    const NurbsCurve::Derivatives d = curve.derivatives(t);
    area += weight * d.point.cross(d.first).z() / 2;
    moment += weight * d.point.z() * d.first.x();
  }
  return {area, moment};
}

/// The patches face up, cover the region once, and have the curves as their only open borders.
void check_parting(const std::vector<NurbsCurve>& curves) {
  const Parting parting = sinew::parting_surface(curves);
  REQUIRE_FALSE(parting.fold);
  CHECK(parting.certified);
  CHECK(parting.worst_angle < 1e-3);
  double area = 0;
  double moment = 0;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const auto [own_area, own_moment] = integrals_of(curves[k]);
    const double sign = (own_area > 0) == (parting.depths[k] % 2 == 0) ? 1 : -1;
    area += sign * own_area;
    moment += sign * own_moment;
  }
  const sinew::detail::Sewing sewing(parting.patches);
  double covered = 0;
  double least = sinew::infinity;
  for (std::size_t k = 0; k < parting.patches.size(); ++k) {
    const NurbsSurface& patch = parting.patches[k];
    for (const auto& [u, along] : nodes_of(patch.bases[0])) {
      for (const auto& [v, across] : nodes_of(patch.bases[1])) {
        const NurbsSurface::Derivatives d = patch.derivatives(u, v, 1);
        least = std::min(least, d.u.cross(d.v).z());
        covered += along * across * d.u.cross(d.v).z();
      }
      const NurbsSurface::Derivatives border = patch.derivatives(u, 0, 1);
      moment -= sewing.twins[4 * k] == sinew::detail::Sewing::open
                    ? along * border.point.z() * border.u.x()
                    : 0;
    }
  }
  CHECK(least > 0);
  CHECK(covered == doctest::Approx(area).epsilon(1e-9));
  CHECK(std::abs(moment) < 1e-8);
}

NurbsCurve square_of(double half) {
  return support::polygon(
      {{half, half, 0}, {-half, half, 0}, {-half, -half, 0}, {half, -half, 0}, {half, half, 0}});
}

NurbsCurve round_curve(double radius, double wave) {
  sinew::Path points;
  for (int k = 0; k < 24; ++k) {
    const double angle = std::numbers::pi * k / 12;
    points.emplace_back(radius * std::cos(angle), radius * std::sin(angle),
                        wave * std::sin(3 * angle));
  }
  support::Random random(1);
  return support::closed_curve(points, 3, random);
}

}  // namespace

TEST_CASE("random pairs of curves with pockets are spanned without a fold") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    check_parting(support::curve_pair(seed));
    check_parting({support::curve_pair(seed)[0]});
  }
}

TEST_CASE("symmetric, narrow, sharp and nested outlines are spanned") {
  check_parting({square_of(1), square_of(2)});
  check_parting({square_of(1)});
  check_parting({round_curve(1, 0.3)});
  check_parting({round_curve(1, 0.3), round_curve(1.002, 0.3)});
  check_parting({round_curve(0.01, 0), square_of(8)});
  check_parting({square_of(4), round_curve(3, 0.5), square_of(2), round_curve(1, 0)});
  check_parting({support::polygon({{0, 0, 0}, {7, 0.1, 1}, {7, -0.1, 0}, {0, 0, 0}}),
                 support::polygon({{-9, 0, 0}, {9, -1, 0}, {9, 1, 0}, {-9, 0, 0}})});
}

TEST_CASE("a spiral of five turns is spanned") {
  sinew::Path points;
  for (int k = -100; k <= 100; ++k) {
    const double angle = std::numbers::pi * (100 - std::abs(k)) / 10;
    const double radius = 1 + angle / 6 + (k < 0 ? 0.7 : 0);
    points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), std::sin(angle) / 2);
  }
  support::Random random(2);
  check_parting({support::closed_curve(points, 2, random), square_of(8)});
}

TEST_CASE("a curve may rest at repeated points") {
  support::Random random(3);
  for (const std::size_t degree : {1U, 2U, 3U}) {
    CAPTURE(degree);
    sinew::Path points = {{2, 0, 0}, {0, 2, 1}, {-2, 0, 0}, {0, -2, 0.5}};
    points.insert(points.begin() + 1, degree, Vector3(0, 2, 1));
    check_parting({support::closed_curve(points, degree, random), square_of(4)});
  }
}

TEST_CASE("curves in one plane give that plane, along any pull") {
  std::vector<NurbsCurve> curves = support::curve_pair(5);
  const sinew::Matrix3 rotation = support::Random(1).rotation();
  for (NurbsCurve& curve : curves) {
    for (Vector3& point : curve.points) {
      point = 1e3 * (rotation * Vector3(point.x() + 500, point.y(), 0.3 * point.y()));
    }
  }
  const Parting parting = sinew::parting_surface(curves, {rotation.col(2)});
  CHECK_FALSE(parting.fold);
  double worst = 0;
  for (const NurbsSurface& patch : parting.patches) {
    worst = std::max(worst, std::abs(patch.at(0.3, 0.6).dot(rotation * Vector3(0, 0.3, -1))));
  }
  CHECK(worst < 1e-3);
}

TEST_CASE("the proof finds a fold that samples would miss, and clears a near miss") {
  // With x = u and y = (v - a)³ + b v, the Jacobian is 3 (v - a)² + b.
  const auto patch = [](double b) {
    const double a = 0.3137;
    NurbsSurface surface{{sinew::SplineBasis::bezier(1), sinew::SplineBasis::bezier(3)}, {}};
    for (const double x : {0, 1}) {
      for (const int j : {0, 1, 2, 3}) {
        surface.points.emplace_back(x, std::pow(-a, 3 - j) * std::pow(1 - a, j) + b * j / 3, 0);
      }
    }
    return surface;
  };
  CHECK_FALSE(sinew::find_fold({patch(1e-4)}, {0, 0, 1}));
  CHECK(sinew::find_fold({patch(-1e-9)}, {0, 0, 1}));
  CHECK(sinew::find_fold({patch(1)}, {0, 0, -1}));
}

TEST_CASE("curves that cross or are open are refused with the place") {
  const NurbsCurve eight =
      support::polygon({{0, 0, 0}, {2, 2, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 0}});
  CHECK_THROWS_WITH_AS(sinew::parting_surface({eight, square_of(5)}),
                       doctest::Contains("itself at (1, 1, 0)"), sinew::InputError);
  CHECK_THROWS_WITH_AS(sinew::parting_surface({round_curve(1.2, 0), square_of(1)}),
                       doctest::Contains("touches curve 2 at ("), sinew::InputError);
  CHECK_THROWS_WITH_AS(sinew::parting_surface({round_curve(1, 0), round_curve(1, 0)}),
                       doctest::Contains("too near another"), sinew::InputError);
  CHECK_THROWS_WITH_AS(
      sinew::parting_surface({support::polygon({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}})}),
      doctest::Contains("ends at (1, 1, 0)"), sinew::InputError);
  CHECK_THROWS_AS(sinew::parting_surface({square_of(1), square_of(2)}, {Vector3(1, 0, 0)}),
                  sinew::InputError);
}

}  // namespace parting_test

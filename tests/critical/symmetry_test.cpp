#include "sinew/field/detail/symmetry.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/morse/detail/tilted_field.hpp"
#include "sinew/recommend/analyze.hpp"
#include "support/models.hpp"
#include "support/random.hpp"
#include "support/similarity.hpp"

namespace symmetry_test {

using sinew::Ball;
using sinew::CriticalSet;
using sinew::Segment;
using sinew::Skeleton;
using sinew::Triangle;
using sinew::Vector3;
using sinew::detail::FieldView;
using sinew::detail::Ridge;
using std::numbers::pi;

namespace {

const std::vector<std::string> kernel_names = {"cauchy", "gaussian", "compact", "soft", "metaball"};

/// Primitives that go on from each other, and some that no motion leaves alone.
std::vector<Skeleton> ridged_skeletons() {
  std::vector<Skeleton> all(5);
  all[0].add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 2});
  all[0].add(Segment{{0, 0, -1}, {2, 1, 1}}, {.s = 1.5, .weight = 2});
  all[1].add(sinew::Arc{{2, 0, 0}, {0, 2, 0}, {0, -2, 0}});
  all[1].add(Segment{{0, -2, 0}, {3, -2, 0}});
  all[1].add(Segment{{3, -2, 0}, {5, -2, 0}}, {.weight = 3});
  all[2].add(Triangle{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}});
  all[2].add(Triangle{{4, 4, 0}, {4, 0, 0}, {0, 4, 0}});
  all[2].add(Triangle{{0, 0, 0}, {4, 0, 0}, {0, 1, 3}}, {.s = 0.7});
  all[3].add(sinew::Tetrahedron{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}, {1, 1, 3}});
  all[3].add(sinew::Point{{3, 3, 1}});
  all[4].add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 2});
  all[4].add(Segment{{3, 0, 0}, {4, 1, 0}}, {.radius = {0.3, 0.5}});
  all[4].add(sinew::Point{{-3, 0, 0}}, {.stretch = {Vector3(0.3, 0.3, 0)}});
  return all;
}

/// The gradient of drift k at an offset from the ball's centre.
Vector3 bend_at(const FieldView& field, Ridge ridge, const Ball& ball, const Vector3& offset,
                Eigen::Index k) {
  ridge.axes.col(0) += ridge.spin.cross(offset);
  return ridge.bend(field.enclose(Ball{ball.centre + offset, 0}).jet, k);
}

/// Returns the largest share of a bound that is reached.
double check_drifts(const FieldView& field, const Skeleton& skeleton, support::Random& random) {
  const sinew::detail::RidgeFinder find = field.symmetry().ridges();
  const std::vector<sinew::Piece> pieces = sinew::pieces(skeleton, 0.01);
  double closest = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const sinew::Simplex& piece = pieces[random.below(pieces.size())].simplex;
    const Vector3 place = piece[0] + random.uniform(0, 1) * (piece[piece.size() - 1] - piece[0]);
    const Ball ball{place + random.in_ball(0.8), random.log_uniform(0.01, 0.3)};
    // A made-up enclosure has the finder pick any of the motions nearby.
    const Vector3 weak = random.direction();
    const sinew::Jet jet{1e6, Vector3::Zero(),
                         sinew::Matrix3::Identity() - weak * weak.transpose()};
    const std::optional<Ridge> ridge = find(ball, {.jet = jet, .remainder = {.gradient = 1}});
    for (Eigen::Index k = 0; ridge && k < 3; ++k) {
      const Vector3 offset = ball.radius * random.direction();
      const Vector3 there = bend_at(field, *ridge, ball, offset, k);
      const double change = (there - bend_at(field, *ridge, ball, Vector3::Zero(), k)).norm();
      const double most_change = ridge->jump[k] + ridge->third[k] * ball.radius + 1e-8;
      closest = std::max({closest, there.norm() / (ridge->second[k] + 1e-8), change / most_change});
    }
  }
  return closest;
}

/// The highest value of a circle's field at unit width, by the trapezoid rule and ternary search.
double crest_of_circle(const sinew::BuiltInKernel& kernel, double radius) {
  const auto value = [&](double distance) {
    constexpr int steps = 20'000;
    double sum = 0;
    for (int k = 0; k < steps; ++k) {
      const double q = std::pow(radius - distance, 2) +
                       2 * radius * distance * (1 - std::cos(2 * pi * k / steps));
      sum += kernel.profile(q).value;
    }
    return sum * 2 * pi * radius / steps;
  };
  sinew::Range range{radius - 0.4, radius};
  while (range.width() > 1e-6) {
    const double third = range.width() / 3;
    const bool rises = value(range.lower + third) < value(range.upper - third);
    range = {range.lower + (rises ? third : 0), range.upper - (rises ? 0 : third)};
  }
  return value(range.middle());
}

bool has_region_at(const CriticalSet& critical, double value) {
  return std::any_of(critical.degenerate.begin(), critical.degenerate.end(),
                     [&](const auto& region) {
                       return region.values.lower <= value * (1 + 1e-9) &&
                              value * (1 - 1e-9) <= region.values.upper;
                     });
}

CriticalSet found_in(const Skeleton& skeleton, const std::string& kernel = "cauchy") {
  CriticalSet critical =
      sinew::CertifiedFinder().find(sinew::make_field(skeleton, sinew::named_kernel(kernel)));
  REQUIRE(critical.certified);
  return critical;
}

}  // namespace

TEST_CASE("ridges: the bounds on the drifts hold, with and without a tilt") {
  support::Random random(3);
  for (const std::string& name : kernel_names) {
    for (const Skeleton& skeleton : ridged_skeletons()) {
      CAPTURE(name);
      const auto field = sinew::make_field(skeleton, sinew::named_kernel(name));
      const FieldView view(field);
      const sinew::detail::TiltedField tilted(view, 0.02 * random.direction());
      const double closest = check_drifts(view, skeleton, random);
      CHECK(closest <= 1);
      CHECK(closest > 0.05);
      CHECK(check_drifts(FieldView(tilted), skeleton, random) <= 1);
    }
  }
}

TEST_CASE("ridges: the bounds hold under a stretch, whether or not a turn stays rigid") {
  support::Random random(5);
  for (const std::string& name : kernel_names) {
    CAPTURE(name);
    double closest = 0;
    for (Skeleton skeleton : ridged_skeletons()) {
      for (const Vector3& stretch : {Vector3(0, 0, 0.4), Vector3(1, -0.5, 1.5)}) {
        skeleton.set_style(0, {.stretch = {stretch}});
        skeleton.set_style(1, {.stretch = {stretch}});
        const auto field = sinew::make_field(skeleton, sinew::named_kernel(name));
        closest = std::max(closest, check_drifts(FieldView(field), skeleton, random));
      }
    }
    CHECK(closest <= 1);
    CHECK(closest > 0.05);
  }
}

TEST_CASE("ridges: a lone circle is one flat region at its crest, and a ring below it") {
  Skeleton skeleton;
  skeleton.add(sinew::Circle{{1, 2, 3}, {2, -1, 2}, 2.5});
  for (const std::string& name : kernel_names) {
    CAPTURE(name);
    const sinew::BuiltInKernel kernel = sinew::named_kernel(name);
    const sinew::Report report = sinew::analyze(sinew::make_field(skeleton, kernel));
    CHECK(report.critical.certified);
    CHECK(report.critical.work.boxes < 50'000);
    CHECK(has_region_at(report.critical, crest_of_circle(kernel, 2.5)));
    REQUIRE(report.recommended);
    CHECK(report.recommended->certified);
    CHECK(report.interval_at(report.recommended->threshold).betti == sinew::Betti{1, 1, 0});
  }
}

TEST_CASE("ridges: a far point puts a circle's peak towards it, and its bridge opposite") {
  Skeleton skeleton;
  skeleton.add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 3});
  skeleton.add(sinew::Point{{6, 0, 4}});
  const CriticalSet critical = found_in(skeleton);
  CHECK(critical.degenerate.empty());
  CHECK(critical.work.boxes < 50'000);
  REQUIRE(critical.points.size() >= 2);
  const sinew::CriticalPoint& top = critical.points.back();
  const sinew::CriticalPoint& below = critical.points[critical.points.size() - 2];
  CHECK(top.index == sinew::peak);
  CHECK(below.index == sinew::bridge);
  CHECK((top.position - Vector3(3, 0, 0)).norm() < 0.1);
  CHECK((below.position - Vector3(-3, 0, 0)).norm() < 0.1);
}

TEST_CASE("ridges: a crease, and a sheet of two triangles, are level at the kernel's integrals") {
  // Under (1 - r²)³, a line has the value 32 / 35, and a plane π / 4.
  const support::Similarity turned{support::Random(4).rotation(), {3, -2, 1}};
  Skeleton sheet;
  sheet.add(Triangle{{0, 0, 0}, {3, 0, 0}, {0, 3, 0}});
  sheet.add(Triangle{{3, 3, 0}, {3, 0, 0}, {0, 3, 0}});
  const CriticalSet flat = found_in(turned(sheet), "compact");
  CHECK(has_region_at(flat, pi / 4));
  CHECK(flat.work.boxes < 50'000);

  Skeleton crease;
  crease.add(Triangle{{0, 0, 0}, {9, 0, 0}, {4, 3, 0}});
  crease.add(Triangle{{0, 0, 0}, {9, 0, 0}, {5, -3, 0}});
  crease.add(Segment{{0, 0, 0}, {9, 0, 0}});
  crease.add(Segment{{9, 0, 0}, {0, 0, 0}});
  const CriticalSet creased = found_in(turned(crease), "compact");
  CHECK(has_region_at(creased, pi / 4 + 64.0 / 35));
  CHECK(creased.work.boxes < 50'000);
}

TEST_CASE("mirrors: a symmetric model has the points of its turned copy, for less work") {
  const support::Similarity turned{support::Random(5).rotation(), {1, 2, 3}};
  const Skeleton cube = support::example("wire_cube");
  const CriticalSet mirrored = found_in(cube);
  const CriticalSet whole = found_in(turned(cube));
  REQUIRE(mirrored.points.size() == whole.points.size());
  CHECK(4 * mirrored.work.boxes < whole.work.boxes);
  for (const sinew::CriticalPoint& point : whole.points) {
    CHECK(std::count_if(mirrored.points.begin(), mirrored.points.end(), [&](const auto& image) {
            return image.index == point.index && point.ball().contains(turned(image.position));
          }) == 1);
  }
}

TEST_CASE("mirrors: the least difference between the sides rules one out") {
  const auto mirror_count = [](double x, const sinew::Style& style) {
    Skeleton skeleton;
    skeleton.add(Segment{{-3, 0, 0}, {-1, 1, 2}});
    skeleton.add(Segment{{x, 1, 2}, {3, 0, 0}}, style);
    return sinew::make_field(skeleton).symmetry().mirrors.size();
  };
  CHECK(mirror_count(1, {}) == 1);
  CHECK(mirror_count(std::nextafter(1.0, 2.0), {}) == 0);
  CHECK(mirror_count(1, {.s = 1.000001}) == 0);
  CHECK(mirror_count(1, {.weight = 1.000001}) == 0);
  CHECK(mirror_count(1, {.stretch = {Vector3(0, 0, 2)}}) == 0);
}

}  // namespace symmetry_test

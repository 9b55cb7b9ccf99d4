#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"
#include "support/models.hpp"

namespace kernels_test {

using sinew::Betti;
using sinew::Match;
using sinew::Report;
using AnyField = decltype(sinew::make_field(sinew::Skeleton(), sinew::BuiltInKernel()));

namespace {

constexpr std::array<const char*, 3> compact_kernels = {"compact", "soft", "metaball"};

AnyField field_of(const std::string& lines, const std::string& kernel) {
  return sinew::make_field(support::parse(lines), sinew::named_kernel(kernel));
}

void check_faithful(const Report& report, double lower, double upper, double tolerance) {
  CHECK(report.critical.certified);
  REQUIRE(report.recommended);
  CHECK(report.recommended->match == Match::faithful);
  CHECK(report.recommended->certified);
  CHECK(std::abs(report.recommended->lower - lower) <= tolerance);
  CHECK(std::abs(report.recommended->upper - upper) <= tolerance);
}

/// Every flat region spans few values, and one of them holds `crest`.
void check_narrow_regions(const Report& report, double crest) {
  bool held = false;
  for (const sinew::DegenerateRegion& region : report.critical.degenerate) {
    if (!region.faint()) {
      CHECK(region.values.width() <= 1e-5 * region.values.upper);
      held = held || (region.values.lower <= crest && crest <= region.values.upper);
    }
  }
  CHECK(held);
}

struct Solid {
  double threshold = 0;
  Betti betti{};
  Match match = Match::none;
};

void check_solid(const AnyField& field, const Report& report, const Solid& solid) {
  INFO("at the threshold ", solid.threshold);
  const sinew::Interval& interval = report.interval_at(solid.threshold);
  CHECK(interval.certified);
  CHECK(interval.betti == solid.betti);
  CHECK(interval.match == solid.match);
  const sinew::Surface surface = sinew::polygonize(field, solid.threshold);
  REQUIRE(surface.status == sinew::MeshStatus::certified);
  CHECK(sinew::measure(surface).betti == interval.betti);
}

/// The three kernels are so alike that the same thresholds serve for all.
void check_solids(const std::string& lines, const std::vector<Solid>& solids) {
  for (const std::string kernel : compact_kernels) {
    INFO("with the kernel ", kernel);
    const AnyField field = field_of(lines, kernel);
    const Report report = sinew::analyze(field);
    CHECK(report.critical.certified);
    for (const Solid& solid : solids) {
      check_solid(field, report, solid);
    }
  }
}

}  // namespace

TEST_CASE("kernels: a circle's crest is a narrow region, and its recommendation is certified") {
  // At ρ from the axis the field is 8π a / (a² - b²)^(3/2), where a = 17 + ρ² and b = 8ρ.
  const double centre = 8 * std::numbers::pi / (17 * 17);
  const double crest = 1.5869647518145376;
  const Report report = sinew::analyze(field_of("circle 0 0 0   0 0 1   4", "cauchy"));
  check_faithful(report, centre, crest, 1e-5);
  check_narrow_regions(report, crest);
}

TEST_CASE("kernels: long Gaussian struts give narrow regions and a certified recommendation") {
  // Between two endless lines 2.5 apart, the field is √π (exp(-y²) + exp(-(2.5 - y)²)).
  const double valley = 2 * std::exp(-1.25 * 1.25) / std::numbers::inv_sqrtpi;
  const double crest = 1.7759177194053573;
  const Report report =
      sinew::analyze(field_of("polyline 0 0 0   30 0 0   30 2.5 0   0 2.5 0   0 0 0", "gaussian"));
  check_faithful(report, valley, crest, 2e-5);
  check_narrow_regions(report, valley);
  check_narrow_regions(report, crest);
}

TEST_CASE("kernels: with compact support, a small loop is filled, opens and breaks") {
  check_solids("polyline 0 0 0   1.5 0 0   1.5 1.5 0   0 1.5 0   0 0 0",
               {{0.17, {1, 0, 0}, Match::none},
                {0.6, {1, 1, 0}, Match::faithful},
                {1.09, {4, 0, 0}, Match::none}});
}

TEST_CASE("kernels: with compact support, a point parts from a loop around empty space") {
  check_solids("polyline 0 0 0   4 0 0   2 3.6 0   0 0 0\npoint 2 -1.2 0",
               {{0.35, {1, 1, 0}, Match::none}, {0.75, {2, 1, 0}, Match::faithful}});
}

TEST_CASE("kernels: with compact support, two linked loops come apart") {
  check_solids(R"(polyline 0 0 0   3 0 0   3 3 0   0 3 0   0 0 0
                  polyline 1.5 1.5 -1.5   4.5 1.5 -1.5   4.5 1.5 1.5   1.5 1.5 1.5   1.5 1.5 -1.5)",
               {{0.6, {2, 2, 0}, Match::faithful}});
}

TEST_CASE("kernels: with compact support, eight points enclose a void in which the field is 0") {
  const std::string cube = R"(point 0 0 0
                              point 1.2 0 0
                              point 0 1.2 0
                              point 1.2 1.2 0
                              point 0 0 1.2
                              point 1.2 0 1.2
                              point 0 1.2 1.2
                              point 1.2 1.2 1.2)";
  for (const std::string kernel : compact_kernels) {
    CHECK(field_of(cube, kernel).value({0.6, 0.6, 0.6}) == 0);
  }
  check_solids(cube, {{0.08, {1, 0, 1}, Match::none},
                      {0.35, {1, 5, 0}, Match::none},
                      {0.85, {8, 0, 0}, Match::faithful}});
}

TEST_CASE("kernels: a solid tetrahedron has one peak, and no void at any threshold") {
  const Report report =
      sinew::analyze(field_of("tetrahedron 0 0 0   3 0 0   0 3 0   0 0 3   s=0.85", "cauchy"));
  CHECK(report.skeleton.betti() == Betti{1, 0, 0});
  CHECK(report.critical.points.size() == 1);
  REQUIRE(report.sweep.intervals.size() == 1);
  CHECK(report.sweep.intervals[0].betti == Betti{1, 0, 0});
  check_faithful(report, 0, 1.9441705170860133, 1e-9);
}

TEST_CASE("kernels: a plane without a box can be evaluated, but not analysed or meshed") {
  const AnyField field = field_of("plane 0 0 0   0 0 1", "gaussian");
  CHECK(field.value({1e6, -3, 1}) ==
        doctest::Approx(std::numbers::pi / std::numbers::e).epsilon(1e-13));
  const char* const message = "a plane is unbounded; expected a box to analyse or mesh it in";
  CHECK_THROWS_WITH_AS(sinew::analyze(field), message, sinew::InputError);
  CHECK_THROWS_WITH_AS(sinew::polygonize(field, 1), message, sinew::InputError);
}

TEST_CASE("flat ridges: Cauchy struts of a thousand widths still get a proven recommendation") {
  const AnyField field =
      field_of("polyline 0 0 0  800 500 0  1200 300 0  500 1500 0  0 0 0", "cauchy");
  const Report report = sinew::analyze(field);
  const sinew::Recommendation choice = report.recommended.value_or(sinew::Recommendation{});
  CHECK(choice.certified);
  CHECK(choice.upper == doctest::Approx(std::numbers::pi / 2).epsilon(1e-5));  // A whole line's.
}

}  // namespace kernels_test

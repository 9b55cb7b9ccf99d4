#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "sinew/recommend/analyze.hpp"
#include "support/models.hpp"

namespace faint_test {

using sinew::Betti;
using sinew::Range;
using sinew::Report;

namespace {

Report analysis_of(const std::string& lines, const std::string& kernel = "compact") {
  return sinew::analyze(sinew::make_field(support::parse(lines), sinew::named_kernel(kernel)));
}

void check_matches_below(const Report& report, const Betti& betti, double upper) {
  CHECK(report.skeleton.betti() == betti);
  CHECK(report.defects.empty());
  REQUIRE(report.recommended);
  CHECK(report.recommended->certified);
  CHECK(report.recommended->match == sinew::Match::faithful);
  CHECK(report.recommended->upper / upper == doctest::Approx(1).epsilon(0.004));
  CHECK(report.interval_at(report.recommended->threshold).betti == betti);
}

const std::string three_sides = "polyline 0 0 0  0 6 0  6 6 0  6 0 0\n";

}  // namespace

TEST_CASE("faint parts: a side keeps its loop up to the value on its axis") {
  const std::string square = three_sides + "segment 0 0 0  6 0 0 weight=";
  for (const std::string weight : {"0.01", "1e-6"}) {
    const Report report = analysis_of(square + weight);
    check_matches_below(report, {1, 1, 0}, std::stod(weight) * 32 / 35);
  }
}

TEST_CASE("faint parts: a face keeps its void up to the value in its plane") {
  const Report report = analysis_of(R"(triangle 0 0 0  5 0 0  0 5 0
                                       triangle 0 0 0  5 0 0  0 0 5
                                       triangle 0 0 0  0 5 0  0 0 5
                                       triangle 5 0 0  0 5 0  0 0 5 weight=0.01)");
  check_matches_below(report, {1, 0, 1}, 0.01 * std::numbers::pi / 4);
}

TEST_CASE("faint parts: a loop with a faint side is not called filled beside a real defect") {
  const Report report = analysis_of(three_sides + "segment 0 0 0  6 0 0 weight=0.01\n" +
                                    "segment -1.2 2 0  -1.2 4 0");
  CHECK_FALSE(report.recommended);
  REQUIRE(report.defects.size() == 1);
  CHECK(report.defects[0].kind == sinew::DefectKind::bridge);
}

TEST_CASE("faint parts: a far point erases no loop") {
  const Report report =
      analysis_of("polyline 0 0 0  6 0 0  6 6 0  0 6 0  0 0 0\npoint 1e6 0 0", "cauchy");
  check_matches_below(report, {2, 1, 0}, 1);
}

TEST_CASE("open ranges: there are none if every threshold is proven") {
  const Report report = sinew::analyze(sinew::make_field(support::example("slot_wide")));
  CHECK_FALSE(report.recommended);
  CHECK(report.open_ranges().empty());
  CHECK(Report().open_ranges().at(0).upper == sinew::infinity);
}

TEST_CASE("open ranges: the thresholds below a faint membrane are open") {
  // At the centre, which is the membrane, each of the three points adds (1 - 0.97²)³.
  const double membrane = 3 * std::pow(1 - 0.97 * 0.97, 3);
  const Report report =
      analysis_of("point 0.97 0 0\npoint -0.485 0.840045 0\npoint -0.485 -0.840045 0");
  const std::vector<Range> open = report.open_ranges();
  REQUIRE_FALSE(open.empty());
  CHECK(open[0].lower == 0);
  CHECK(open[0].upper / membrane == doctest::Approx(1).epsilon(1e-3));
}

}  // namespace faint_test

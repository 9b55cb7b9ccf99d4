#include "sinew/recommend/analyze.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "support/models.hpp"

namespace analyze_test {

using sinew::Betti;
using sinew::Match;
using sinew::Report;

namespace {

Report report_of(const sinew::Skeleton& skeleton) {
  return sinew::analyze(sinew::make_field(skeleton));
}

void check_faithful(const Report& report, double lower, double upper, double tolerance) {
  REQUIRE(report.recommended);
  const sinew::Recommendation& choice = *report.recommended;
  CHECK(choice.match == Match::faithful);
  CHECK(choice.certified);
  CHECK(std::abs(choice.lower - lower) <= tolerance);
  CHECK(std::abs(choice.upper - upper) <= tolerance);
  CHECK(std::abs(choice.threshold - (lower + upper) / 2) <= tolerance);
  CHECK(report.break_value == choice.upper);
  CHECK(report.interval_at(choice.threshold).betti == report.skeleton.betti());
}

/// The message with which a threshold is refused.
std::string refusal(const Report& report, double threshold) {
  try {
    return std::string(to_string(report.interval_at(threshold).match));
  } catch (const sinew::InputError& error) {
    return error.what();
  }
}

struct Lowest {
  static std::optional<sinew::Recommendation> recommend(const support::CauchyField& /*field*/,
                                                        const Report& report) {
    return middle_of(report.sweep.intervals.front());
  }
};

struct LowestPolicies : sinew::DefaultPolicies {
  Lowest recommender;
};

}  // namespace

TEST_CASE("dissertation: the octagon's intervals 1 to 4 are none, webbed, none and faithful") {
  const Report report = report_of(support::example("octagon"));
  CHECK(report.interval_at(0.1).match == Match::none);
  CHECK(report.interval_at(0.4).match == Match::webbed);
  CHECK(report.interval_at(0.7).match == Match::none);
  CHECK(report.interval_at(1.4).match == Match::faithful);
  check_faithful(report, 0.7784, 2.1122, 5e-5);
}

TEST_CASE("dissertation: figure 5-6, two loops from 0.7927 to 2.1133") {
  const Report report = report_of(support::example("octagon_split"));
  check_faithful(report, 0.7927, 2.1133, 5e-5);
  CHECK(report.skeleton.betti() == Betti{1, 2, 0});
  using Members = std::set<std::size_t>;
  std::set<Members> loops;
  for (const sinew::SkeletonLoop& loop : report.skeleton.loops) {
    loops.emplace(loop.primitives.begin(), loop.primitives.end());
  }
  CHECK(loops == std::set<Members>{{0, 4, 5, 6, 7, 8}, {1, 2, 3, 8}});
}

TEST_CASE("dissertation: the faithful intervals, as recomputed by quadrature") {
  check_faithful(report_of(support::example("bottle_opener")), 0.2466301024, 1.1945366122, 1e-9);
  check_faithful(report_of(support::example("slot_narrow")), 1.0660848449, 1.2309644295, 1e-9);
  check_faithful(report_of(support::example("tetra_shell")), 2.7842661614, 4.8682588094, 1e-9);
}

TEST_CASE("dissertation: figure 6-9 as printed, whose triangles weigh s³") {
  sinew::Skeleton shell = support::example("tetra_shell");
  for (std::size_t k = 0; k < shell.size(); ++k) {
    shell.set_style(k, {.s = 0.85, .weight = std::pow(0.85, 3)});
  }
  check_faithful(report_of(shell), 1.71, 2.9897, 2e-4);
}

TEST_CASE("dissertation: table 6-2 as printed, whose 1.1086 is at no critical point") {
  sinew::Skeleton opener = support::example("bottle_opener");
  for (const std::size_t triangle : {9U, 10U}) {
    opener.set_style(triangle, {.s = 0.95, .weight = std::pow(0.95, 3)});
  }
  // The interval and the saddle were recomputed by quadrature.
  check_faithful(report_of(opener), 0.2421149604, 1.1043042288, 1e-9);
  const auto field = sinew::make_field(opener);
  CHECK(field.jet(sinew::Vector3(3.5870251, 7.0690846, 0)).gradient.norm() < 1e-6);

  const sinew::Jet printed = field.jet(sinew::Vector3(3.67, 7.057, 0));
  CHECK(std::abs(printed.value - 1.1086) < 5e-5);
  CHECK(std::abs(printed.gradient.norm() - 0.105) < 5e-4);
}

TEST_CASE("dissertation: table 5-3, no threshold opens the wide slot") {
  const Report report = report_of(support::example("slot_wide"));
  CHECK_FALSE(report.recommended);
  REQUIRE(report.fallback);
  CHECK(report.fallback->match == Match::none);
  REQUIRE(report.defects.size() == 1);
  CHECK(report.defects[0].kind == sinew::DefectKind::filled_loop);
}

TEST_CASE("analyze: a loop in the wrong place has only the right Betti numbers") {
  const Report report = report_of(support::false_loop());
  CHECK(report.interval_at(0.3).betti == report.skeleton.betti());
  CHECK(report.interval_at(0.3).match == Match::betti);
  CHECK_FALSE(report.recommended);
}

TEST_CASE("analyze: the last blob of a tree has only the right Betti numbers") {
  const Report report = report_of(support::parse(R"(polyline 0 0 0   0 0 6   4 0 10   4 3 14
                                                    polyline 0 0 6   -4 1 11   -8 1 12
                                                    segment -4 1 11   -4 -3 15)"));
  check_faithful(report, 0, 1.5982428095, 1e-9);
  CHECK(report.sweep.intervals.back().match == Match::betti);
}

TEST_CASE("analyze: two linked squares come apart") {
  const Report report = report_of(support::parse(R"(
      polyline 0 0 0   6 0 0   6 6 0   0 6 0   0 0 0
      polyline 3 3.2 -3   9 3.2 -3   9 3.2 3.5   3 3.2 3.5   3 3.2 -3)"));
  CHECK(report.skeleton.betti() == Betti{2, 2, 0});
  check_faithful(report, 0.6985283225, 1.6394185971, 1e-9);
}

TEST_CASE("analyze: a near circle has a degenerate region, and still a recommendation") {
  // A circle of radius r has the field 2πr a / (a² - b²)^(3/2) at ρ from its axis, where
  // a = 1 + r² + ρ² and b = 2rρ. For r = 3, it is 0.18850 at the centre and 1.5993 at the crest.
  const Report report = report_of(support::polygon(96, 3));
  CHECK(report.critical.degenerate.size() == 1);
  check_faithful(report, 0.1885, 1.5993, 5e-4);
}

TEST_CASE("analyze: a loop of struts 100 widths long breaks at the field of an endless line") {
  const Report report =
      report_of(support::parse("polyline 0 0 0   100 0 0   100 100 0   0 100 0   0 0 0"));
  check_faithful(report, 0, std::numbers::pi / 2, 1e-4);
}

TEST_CASE("analyze: without the budget for a proof, nothing is said to be proven") {
  const Report report = sinew::analyze(sinew::make_field(support::example("octagon")),
                                       sinew::DefaultPolicies{.finder = {.budget = 1000}});
  CHECK_FALSE(report.critical.certified);
  CHECK_FALSE((report.recommended && report.recommended->certified));
}

TEST_CASE("analyze: a policy can be replaced") {
  const Report report = sinew::analyze(sinew::make_field(support::cuboid()), LowestPolicies());
  REQUIRE(report.recommended);
  CHECK(report.recommended->lower == 0);
}

TEST_CASE("report: a threshold that gives no proper solid is refused, with what to use instead") {
  const Report report = report_of(support::parse("point -2 0 0\npoint 2 0 0"));
  const std::string top = sinew::detail::to_text(report.critical.points.back().value, 10);
  CHECK(refusal(report, 0.08) ==
        "the threshold 0.08 is a critical value, where the surface is singular; "
        "the safe intervals on either side are 0 to 0.08 and 0.08 to " +
            top);
  CHECK(refusal(report, 2) ==
        "the threshold 2 is above the highest peak, so the solid is empty; "
        "the nearest safe interval is 0.08 to " +
            top);
  for (const double threshold : {0.0, -1.0, std::nan("")}) {
    CHECK(refusal(report, threshold).ends_with("expected a positive number"));
  }
  CHECK(report.interval_at(0.08 * (1 - 1e-8)).betti == Betti{1, 0, 0});
  CHECK(report.interval_at(0.08 * (1 + 1e-8)).betti == Betti{2, 0, 0});
}

}  // namespace analyze_test

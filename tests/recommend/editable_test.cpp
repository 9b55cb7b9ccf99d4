#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "sinew/sinew.hpp"
#include "support/tangles.hpp"

namespace editable_test {

void check_same(const sinew::Report& updated, const sinew::Report& fresh) {
  CHECK(updated.critical.certified);
  CHECK(updated.critical.degenerate.size() == fresh.critical.degenerate.size());
  REQUIRE(updated.critical.points.size() == fresh.critical.points.size());
  for (std::size_t k = 0; k < fresh.critical.points.size(); ++k) {
    CHECK(updated.critical.points[k].value ==
          doctest::Approx(fresh.critical.points[k].value).epsilon(1e-9));
  }
  REQUIRE(updated.sweep.intervals.size() == fresh.sweep.intervals.size());
  for (std::size_t k = 0; k < fresh.sweep.intervals.size(); ++k) {
    const sinew::Interval& a = updated.sweep.intervals[k];
    const sinew::Interval& b = fresh.sweep.intervals[k];
    CHECK(a.upper == doctest::Approx(b.upper).epsilon(1e-5));
    if (b.certified) {
      CHECK(a.betti == b.betti);
      CHECK(a.match == b.match);
    }
  }
}

template <sinew::Kernel K>
void check_edits(const sinew::Skeleton& skeleton, const K& kernel) {
  sinew::EditableAnalysis analysis(sinew::make_field(skeleton, kernel));
  const auto check = [&](const sinew::Difference& difference) {
    CHECK(difference.local == analysis.field().vanishes());
    check_same(analysis.report(), sinew::analyze(analysis.field()));
  };
  const sinew::Segment first = std::get<sinew::Segment>(skeleton[0].shape);
  check(analysis.set_style(1, {.s = 1.3}));
  check(analysis.add(sinew::Segment{first.b, first.b + sinew::Vector3(1, 2, 2)}));
  check(analysis.move(0, sinew::Segment{first.a + sinew::Vector3(0.4, 0, 0), first.b}));
  check(analysis.remove(2));
}

TEST_CASE("editable: each kind of edit gives the answer of a fresh analysis") {
  for (const std::uint64_t seed : {1U, 6U}) {
    INFO("seed ", seed);
    check_edits(support::tangle(seed), sinew::Compact{});
  }
  check_edits(support::tangle(1), sinew::Cauchy{});
}

TEST_CASE("editable: it searches less than afresh, and reports a loop that closes") {
  sinew::Skeleton frame;
  frame.add(sinew::Polyline{
      {{-9, 0, 0}, {-6, 3, 0}, {-3, 0, 1}, {0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}}});
  sinew::EditableAnalysis analysis(sinew::make_field(frame, sinew::Compact{}));
  const std::size_t fresh_boxes = analysis.report().critical.work.boxes;
  const sinew::Difference difference = analysis.add(sinew::Segment{{0, 4, 0}, {0, 0, 0}});
  CHECK(difference.betti_change(0.4) == sinew::Betti{0, 1, 0});
  CHECK_FALSE(difference.appeared.empty());
  CHECK(analysis.report().critical.work.boxes < fresh_boxes);
}

TEST_CASE("editable: a refused edit changes nothing") {
  sinew::Skeleton lone;
  lone.add(sinew::Point{{0, 0, 0}});
  sinew::EditableAnalysis analysis(sinew::make_field(lone, sinew::Compact{}));
  CHECK_THROWS_AS(analysis.remove(0), sinew::InputError);
  CHECK_THROWS_AS(analysis.remove(1), sinew::InputError);
  CHECK_THROWS_AS(analysis.set_style(0, {.s = -1}), sinew::InputError);
  CHECK(analysis.field().skeleton().size() == 1);
  CHECK(analysis.report().critical.points.size() == 1);
}

}  // namespace editable_test

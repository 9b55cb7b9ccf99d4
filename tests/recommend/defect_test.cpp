#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/recommend/analyze.hpp"
#include "support/models.hpp"
#include "support/random.hpp"

namespace defect_test {

using sinew::Defect;
using sinew::DefectKind;
using sinew::Vector3;
using Positions = std::vector<std::size_t>;

namespace {

std::vector<Defect> defects_of(const sinew::Skeleton& skeleton, double threshold) {
  const support::CauchyField field = sinew::make_field(skeleton);
  return sinew::find_defects(field, sinew::analyze(field), threshold);
}

Defect only_defect(const sinew::Skeleton& skeleton, double threshold) {
  const std::vector<Defect> defects = defects_of(skeleton, threshold);
  REQUIRE(defects.size() == 1);
  return defects.front();
}

bool is_near(const Defect& defect, const Vector3& place, double distance = 1e-4) {
  return (defect.position - place).norm() < distance;
}

}  // namespace

TEST_CASE("defects: a bridge between two parts") {
  const Defect defect = only_defect(support::parse("point -2 0 0\npoint 2 0 0"), 0.05);
  CHECK(defect.kind == DefectKind::bridge);
  CHECK(is_near(defect, {0, 0, 0}));
  CHECK(defect.primitives == Positions{0, 1});
  CHECK(describe(defect).starts_with("an unwanted bridge forms at ("));
  CHECK(describe(defect).ends_with("where the field is 0.08"));
}

TEST_CASE("defects: a bridge that closes a loop, at the octagon's waist") {
  const Defect defect = only_defect(support::example("octagon"), 0.7);
  CHECK(defect.kind == DefectKind::bridge);
  CHECK(is_near(defect, {7.6909, 6.5633, 0}));
}

TEST_CASE("defects: a filled loop") {
  const Defect defect = only_defect(support::example("slot_wide"), 1);
  CHECK(defect.kind == DefectKind::filled_loop);
  CHECK(is_near(defect, {2.5, 0.5, 0}));
  CHECK(defect.primitives == Positions{0, 1, 2, 3});
}

TEST_CASE("defects: a false loop is a filled loop and a bridge") {
  const std::vector<Defect> defects = defects_of(support::false_loop(), 0.3);
  REQUIRE(defects.size() == 2);
  CHECK(defects[0].kind == DefectKind::filled_loop);
  CHECK(defects[0].primitives == Positions{0, 1, 2});
  CHECK(defects[1].kind == DefectKind::bridge);
  CHECK(defects[1].primitives == Positions{4, 6});
}

TEST_CASE("defects: a filled void") {
  const Defect defect = only_defect(support::example("tetra_shell"), 1);
  CHECK(defect.kind == DefectKind::filled_void);
  CHECK(is_near(defect, {2.5, 2.5, 2.5}, 1));
  CHECK(defect.primitives == Positions{0, 1, 2, 3});
}

TEST_CASE("defects: a break, at the octagon's weakest place") {
  const Defect defect = only_defect(support::example("octagon"), 2.115);
  CHECK(defect.kind == DefectKind::breakage);
  CHECK(to_string(defect.kind) == "break");
  CHECK(is_near(defect, {-2.0076, 7.6406, 0}));
  CHECK(defect.primitives == Positions{6});
}

TEST_CASE("defects: a hole, in the shell's widest face") {
  const Defect defect = only_defect(support::example("tetra_shell"), 4.869);
  CHECK(defect.kind == DefectKind::hole);
  CHECK(is_near(defect, Vector3::Constant(10.0 / 3), 0.2));
  CHECK(defect.primitives == Positions{3});
}

TEST_CASE("defects: a lost part") {
  const Defect defect = only_defect(support::parse("point 0 0 0 weight=3\npoint 9 0 0"), 2);
  CHECK(defect.kind == DefectKind::lost_part);
  CHECK(is_near(defect, {9, 0, 0}, 1e-2));
  CHECK(defect.primitives == Positions{1});
}

TEST_CASE("defects: an extra void, within the cuboid") {
  const std::vector<Defect> defects = defects_of(support::cuboid(), 0.14);
  REQUIRE(defects.size() == 8);  // Seven bridges join the eight parts.
  CHECK(defects.back().kind == DefectKind::extra_void);
  CHECK(is_near(defects.back(), {1.5, 1.5, 1.5}));
  CHECK(defects.back().primitives.size() == 8);
}

TEST_CASE("defects: an extra part, where three wide fields add up between narrow ones") {
  const support::CauchyField field = sinew::make_field(support::parse(R"(
      s 0.05
      point 10 0 0
      point -5 8.66 0
      point -5 -8.66 0
      s 2
      point 10 0 0
      point -5 8.66 0
      point -5 -8.66 0)"));
  const double threshold = 0.999 * field.value({0, 0, 0});
  const Defect defect = only_defect(field.skeleton(), threshold);
  CHECK(defect.kind == DefectKind::extra_part);
  CHECK(is_near(defect, {0, 0, 0}, 1e-2));
}

TEST_CASE("defects: two parts under one peak are bridged") {
  const Defect defect = only_defect(support::parse("point -0.2 0 0\npoint 0.2 0 0"), 1);
  CHECK(defect.kind == DefectKind::bridge);
  CHECK(is_near(defect, {0, 0, 0}));
  CHECK(defect.primitives == Positions{0, 1});
}

TEST_CASE("defects: a bridge that the skeleton is drawn over is still unwanted") {
  // A free end lies beside a side of the loop, and closes a second one.
  const Defect defect = only_defect(support::parse(R"(
      segment -4.73 1.05 -2.36   -1.03 -4.09 2.28   s=1.98 weight=0.74
      segment 1.04 -0.02 -0.22   -0.26 -4.44 1.17   s=1.38 weight=0.92
      segment 3.68 1.84 -1.23    -4.73 1.05 -2.36   s=1    weight=1.28
      segment -0.26 -4.44 1.17   -4.73 1.05 -2.36   s=1.28 weight=1.07
      segment 3.68 1.84 -1.23    -1.03 -4.09 2.28   s=1.83 weight=0.94)"),
                                    0.884);
  CHECK(defect.kind == DefectKind::bridge);
}

TEST_CASE("defects: each side of a square 100 widths across breaks") {
  const std::vector<Defect> defects =
      defects_of(support::parse("polyline 0 0 0   100 0 0   100 100 0   0 100 0   0 0 0"), 1.6);
  REQUIRE(defects.size() == 4);
  for (const Defect& defect : defects) {
    CHECK(defect.kind == DefectKind::breakage);
    CHECK(std::abs((defect.position - Vector3(50, 50, 0)).norm() - 50) < 1e-3);
  }
}

TEST_CASE("defects: an interval has some exactly if it does not match") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const support::CauchyField field = sinew::make_field(support::random_skeleton(seed, 5));
    const sinew::Report report = sinew::analyze(field);
    for (const sinew::Interval& interval : report.sweep.intervals) {
      CHECK(sinew::find_defects(field, report, interval.middle()).empty() ==
            (interval.match >= sinew::Match::webbed));
    }
  }
}

}  // namespace defect_test

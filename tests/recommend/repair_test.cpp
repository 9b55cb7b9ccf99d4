#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <string>
#include <variant>
#include <vector>

#include "sinew/sinew.hpp"
#include "support/tangles.hpp"

namespace repair_test {

using sinew::Match;
using sinew::Skeleton;

Skeleton skeleton_of(const std::string& lines) {
  return sinew::parse_model("sinew 1\n" + lines, "test").skeleton;
}

Skeleton example(const std::string& name) {
  return sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + name + ".sinew").skeleton;
}

sinew::Betti mesh_betti(const Skeleton& skeleton, double threshold) {
  return sinew::measure(sinew::polygonize(sinew::make_field(skeleton), threshold, {.tolerance = 1}))
      .betti;
}

/// By a fresh analysis, and by the mesher, whose proof shares nothing with the sweep's.
void check_faithful(const Skeleton& repaired, const Skeleton& original) {
  const sinew::Report report = sinew::analyze(sinew::make_field(repaired));
  const sinew::Recommendation choice = report.recommended.value_or(sinew::Recommendation{});
  REQUIRE(choice.match == Match::faithful);
  CHECK(choice.upper >= 1.1 * choice.lower);
  CHECK(mesh_betti(repaired, choice.threshold) == sinew::skeleton_topology(original).betti());
}

double total_length(const Skeleton& skeleton) {
  double sum = 0;
  for (const sinew::Piece& piece : sinew::pieces(skeleton, 1)) {
    sum += piece.simplex.size() == 2 ? piece.simplex.measure() : 0;
  }
  return sum;
}

TEST_CASE("repair: the derivative of a critical value is the field's at the critical point") {
  const Skeleton skeleton = example("octagon");
  const auto field = sinew::make_field(skeleton);
  const sinew::CriticalPoint bridge = sinew::analyze(field).critical.points.at(2);
  const std::vector<sinew::detail::Adjustment> rates =
      sinew::detail::influences(field, {bridge.position}).front();
  Skeleton thinner = skeleton;
  thinner.set_style(3, {0.75 * std::exp(1e-5), std::exp(1e-5)});
  const double moved = sinew::analyze(sinew::make_field(thinner)).critical.points.at(2).value;
  CHECK((moved - bridge.value) / 1e-5 == doctest::Approx(rates[3].thinning).epsilon(1e-4));
}

TEST_CASE("repair: the dissertation's slot, with one s") {
  const auto repair =
      sinew::repair(sinew::make_field(example("slot_wide")), {.mode = sinew::RepairMode::common});
  REQUIRE(repair.mended);
  check_faithful(repair.skeleton, example("slot_wide"));
  CHECK(repair.changes.size() == 4);
  for (const Skeleton::Element& element : repair.skeleton) {
    CHECK(element.style.s == doctest::Approx(repair.skeleton[0].style.s));
    CHECK(element.style.s < 1.5);  // The dissertation's own choice, by trial.
    CHECK(element.style.weight / element.style.s ==
          doctest::Approx(1 / 0.5));  // The ridge's level.
  }
}

TEST_CASE("repair: a sound model is left alone") {
  const auto repair = sinew::repair(sinew::make_field(example("octagon")));
  CHECK(repair.mended);
  CHECK(repair.changes.empty());
  CHECK(repair.analyses == 1);
}

TEST_CASE("repair: seeded tangles get a faithful interval, and keep their geometry") {
  int repaired = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    INFO("seed ", seed);
    const Skeleton skeleton = support::tangle(seed);
    const auto repair = sinew::repair(sinew::make_field(skeleton));
    REQUIRE(repair.mended);
    CHECK(total_length(repair.skeleton) == doctest::Approx(total_length(skeleton)));
    if (!repair.changes.empty()) {
      check_faithful(repair.skeleton, skeleton);
      ++repaired;
    }
  }
  CHECK(repaired >= 3);
}

TEST_CASE("repair: at a fixed threshold, tubes are thinned only where they touch") {
  const Skeleton tubes =
      skeleton_of("segment 0 0 0 30 0 0 radius=1\nsegment 15 -15 2.2 15 15 2.2 radius=1");
  REQUIRE(mesh_betti(tubes, 1) == sinew::Betti{1, 0, 0});
  const auto repair = sinew::repair(sinew::make_field(tubes), {.threshold = 1});
  CHECK(repair.mended);
  CHECK(mesh_betti(repair.skeleton, 1) == sinew::Betti{2, 0, 0});
  double thinned = 0;
  for (const sinew::Alteration& change : repair.changes) {
    CHECK(change.after.radius.front() > 0.7);
    thinned += std::get<sinew::Segment>(repair.skeleton[change.primitive].shape).length();
  }
  CHECK(thinned < total_length(tubes) / 3);
}

TEST_CASE("repair: at a fixed threshold, sheets that meet at a corner are thickened") {
  const Skeleton bow = skeleton_of(
      "triangle 0 0 0 8 2 0 8 -2 0 radius=0.5\ntriangle 0 0 0 -8 2 0 -8 -2 0 radius=0.5");
  REQUIRE(mesh_betti(bow, 1) == sinew::Betti{2, 0, 0});
  const auto repair = sinew::repair(sinew::make_field(bow), {.threshold = 1});
  CHECK(repair.mended);
  CHECK(mesh_betti(repair.skeleton, 1) == sinew::Betti{1, 0, 0});
  const std::string text = sinew::format_model({repair.skeleton, "cauchy", {}, {}});
  CHECK(sinew::parse_model(text, "again").skeleton[0].style == repair.skeleton[0].style);
}

TEST_CASE("repair: what is not mended is listed") {
  const auto repair = sinew::repair(sinew::make_field(example("slot_wide")), {.most_rounds = 1});
  CHECK_FALSE(repair.mended);
  REQUIRE(repair.defects.size() == 1);
  CHECK(repair.defects[0].kind == sinew::DefectKind::filled_loop);
}

TEST_CASE("control: one critical value crosses, and no other") {
  const Skeleton octagon = example("octagon");
  const auto field = sinew::make_field(octagon);
  const sinew::Report report = sinew::analyze(field);
  const auto betti_after = [&](std::size_t point, double threshold) {
    const auto control = sinew::move_across(field, report, point, threshold);
    CHECK(control.done);
    return mesh_betti(control.skeleton, threshold);
  };
  CHECK(betti_after(2, 0.7) == sinew::Betti{1, 1, 0});  // Cuts the bridge across the pocket.
  CHECK(betti_after(1, 0.4) == sinew::Betti{1, 2, 0});  // Opens the pocket.
  CHECK(betti_after(3, 1.4) == sinew::Betti{1, 0, 0});  // Cuts the rim.
  CHECK_THROWS_AS(sinew::move_across(field, report, 19, 1.0), sinew::InputError);
}

TEST_CASE("control: a peak cannot sink while the bridge below it stays") {
  const auto field = sinew::make_field(skeleton_of("point 0 0 0\npoint 1.5 0 0 weight=1.1"));
  const auto control = sinew::move_across(field, sinew::analyze(field), 1, 0.3);
  CHECK_FALSE(control.done);
  CHECK(control.changes.empty());
  CHECK(control.reason.find(" at (") != std::string::npos);
}

TEST_CASE("fill: the shell of a tetrahedron becomes solid") {
  const Skeleton shell = example("tetra_shell");
  const auto filling = sinew::fill_voids(sinew::make_field(shell), 3.8);
  CHECK(filling.filled);
  CHECK(filling.skeleton.size() == shell.size() + filling.points);
  CHECK(mesh_betti(shell, 3.8) == sinew::Betti{1, 0, 1});
  CHECK(mesh_betti(filling.skeleton, 3.8) == sinew::Betti{1, 0, 0});
}

TEST_CASE("threshold: for a least radius and for a volume, against a ball and a strut") {
  const auto ball = sinew::make_field(skeleton_of("point 1 2 3"));
  const sinew::Report report = sinew::analyze(ball);
  CHECK(sinew::threshold_for_radius(ball, report, 2) == doctest::Approx(1.0 / 25));
  const double volume = 4 * std::numbers::pi / 3 * 8;
  CHECK(sinew::threshold_for_volume(ball, report, volume, {.tolerance = 0.002}) / 0.04 ==
        doctest::Approx(1).epsilon(0.005));
  CHECK_THROWS_AS(sinew::threshold_for_volume(ball, report, 1e-9), sinew::InputError);

  // A strut is thinnest beyond its ends, where the field is ∫ (1 + t²)⁻² dt from 1 to 7.
  const auto strut = sinew::make_field(skeleton_of("segment 0 0 0 2 4 4"));
  const auto primitive = [](double t) { return (t / (1 + t * t) + std::atan(t)) / 2; };
  CHECK(sinew::threshold_for_radius(strut, sinew::analyze(strut), 1) /
            (primitive(7) - primitive(1)) ==
        doctest::Approx(1).epsilon(1e-3));

  const auto ring = sinew::make_field(example("wire_cube"));
  CHECK_THROWS_AS(sinew::threshold_for_radius(ring, sinew::analyze(ring), 3), sinew::InputError);
}

}  // namespace repair_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mould/mould.hpp"
#include "sinew/spline/tessellate.hpp"
#include "support/machined_parts.hpp"
#include "support/mould_checks.hpp"

namespace machined_test {
namespace {

using sinew::Box;
using sinew::Mesh;
using sinew::Mould;
using sinew::MouldStatus;
using sinew::PartingKind;
using sinew::Range;
using sinew::Vector3;

const Vector3 up = Vector3::UnitZ();

Box box(const Vector3& lower, const Vector3& upper) {
  return {lower, upper};
}

/// Compares the halves with the part on lines along the pull. Returns the parting surface's
/// heights.
Range check_halves(const Mesh& part, const Mould& mould) {
  REQUIRE(mould.status == MouldStatus::done);
  for (const Mesh* half : {&mould.upper, &mould.lower}) {
    REQUIRE(support::is_closed_manifold(*half));
    CHECK(sinew::measure(*half).betti == sinew::Betti{1, 0, 0});
  }
  CHECK(support::is_closed_manifold(mould.casting));
  CHECK(support::worst_overhang(mould) < 1e-9 * mould.tolerance);
  CHECK(mould.fill_error < 1e-3);
  const support::Columns truth(part, mould.block);
  const support::Columns lower(mould.lower, mould.block);
  const support::Columns upper(mould.upper, mould.block);
  support::Random random(0);
  Range parting{sinew::infinity, -sinew::infinity};
  const sinew::detail::TriangleTree surface(part);
  const sinew::detail::TriangleTree casting(mould.casting);
  double worst = 0;
  for (int k = 0; k < 400; ++k) {
    const Vector3 line = random.in_cube(1).cwiseProduct(mould.block.half);
    const Range cavity{lower.at(line).upper, upper.at(line).lower};
    const auto add_gaps = [&](const Range& heights, const sinew::detail::TriangleTree& other) {
      for (const double z : {heights.lower, heights.upper}) {
        worst =
            std::max(worst, other.nearest(mould.block.to_world({line.x(), line.y(), z})).distance);
      }
    };
    if (truth.at(line).width() >= 0) {
      add_gaps(truth.at(line), casting);
    }
    if (std::abs(cavity.width()) > 1e-6 * mould.tolerance) {
      add_gaps(cavity, surface);
    } else {
      parting = {std::min(parting.lower, cavity.lower), std::max(parting.upper, cavity.lower)};
    }
  }
  CHECK(worst < mould.pared + 0.05 * mould.tolerance);
  CHECK(mould.pared <= mould.tolerance);
  const double middle = mould.block.centre.dot(mould.pull);
  return {parting.lower + middle, parting.upper + middle};
}

/// Where there is no cavity, the patches are the surface on which the halves meet.
void check_patches(const Mould& mould) {
  const support::Columns patches(sinew::tessellate(mould.parting.patches, 1), mould.block);
  const support::Columns lower(mould.lower, mould.block);
  const support::Columns casting(mould.casting, mould.block);
  support::Random random(1);
  double worst = 0;
  for (int k = 0; k < 50; ++k) {
    const Vector3 line = random.in_cube(1).cwiseProduct(mould.block.half);
    if (casting.at(line).width() < 0) {
      worst = std::max(worst, std::abs(patches.at(line).upper - lower.at(line).upper));
    }
  }
  CHECK(worst < mould.tolerance);
}

Mould mould_along_z(const Mesh& part, sinew::MouldOptions options = {}) {
  options.pull = up;
  return sinew::make_mould(part, options);
}

const Mesh bracket = support::boxes({box({0, 0, 0}, {40, 20, 3}), box({0, 0, 0}, {3, 20, 30})});

}  // namespace

TEST_CASE("500 parts that are mouldable by construction get halves that free them") {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const auto [part, pull] = support::random_machined(seed);
    const Mould mould = sinew::make_mould(part, {.pull = pull}, sinew::SerialExecutor());
    const Range parting = check_halves(part, mould);
    check_patches(mould);
    const auto height = [&](const Vector3& p) { return p.dot(mould.pull); };
    CHECK(parting.lower > height(std::ranges::min(part.vertices, {}, height)) - mould.tolerance);
    CHECK(parting.upper < height(std::ranges::max(part.vertices, {}, height)) + mould.tolerance);
  }
}

TEST_CASE("a bracket of two overlapping bodies is one casting, parted on a plane") {
  const Mould mould = mould_along_z(bracket);
  const Range parting = check_halves(bracket, mould);
  CHECK(mould.parting_kind == PartingKind::plane);
  CHECK((parting.lower == doctest::Approx(1.5) && parting.upper == doctest::Approx(1.5)));
  CHECK(sinew::measure(mould.casting).betti == sinew::Betti{1, 0, 0});
  CHECK(sinew::measure(mould.casting).volume == doctest::Approx(20 * (40 * 3 + 3 * 27)));
  CHECK(mould.fill_error < 1e-9);
}

TEST_CASE("a pin that fills a hole is one casting with its bush, though their facets differ") {
  Mesh part = support::loft(support::ring({0, 0, 0}, 5, 41), support::ring({0, 0, 12}, 5, 41));
  const sinew::Path inner = support::ring({0, 0, 0}, 5, 53, 0.3);
  Mesh bush = support::ring_mesh(53, 4, [](double, double) { return 1; });
  for (std::size_t k = 0; k < bush.vertices.size(); ++k) {
    bush.vertices[k] = inner[k / 4] * (k % 4 < 2 ? 3 : 1) + (k % 4 == 1 || k % 4 == 2 ? 6 : 0) * up;
  }
  support::append(part, bush);
  const Mould mould = mould_along_z(part);
  check_halves(part, mould);
  CHECK(mould.silhouettes.size() == 1);
  CHECK(sinew::measure(mould.casting).betti == sinew::Betti{1, 0, 0});
}

TEST_CASE("a face that another body cuts into pieces is still one place of low draft") {
  Mesh part = support::box_mesh({0, 0, 0}, {40, 30, 3});
  support::append(
      part, support::loft(support::ring({20, 15, 3}, 5, 40), support::ring({20, 15, 9}, 4, 40)));
  CHECK(sinew::make_mould(part, {.pull = Vector3(0, 1, 0)}).low_draft.size() <= 2);
}

TEST_CASE("a window is shut off, and the line steps upright at its corners") {
  const Mesh part = support::boxes({box({0, 0, 0}, {37, 30, 2}), box({37, 0, 0}, {40, 10, 2}),
                                    box({37, 20, 0}, {40, 30, 2}), box({38, 0, 2}, {40, 10, 6}),
                                    box({38, 20, 2}, {40, 30, 6}), box({38, 0, 6}, {40, 30, 10})});
  const Mould mould = mould_along_z(part);
  const Range parting = check_halves(part, mould);
  CHECK(mould.parting_kind == PartingKind::stepped);
  CHECK((parting.lower >= 0 && parting.upper <= 6 + 1e-9));
  REQUIRE(mould.silhouettes.size() == 2);
  const std::size_t hole = mould.parting.depths[0] == 2 ? 0 : 1;
  REQUIRE(mould.parting.depths[hole] == 2);
  const sinew::Path& line = mould.silhouettes[hole].points;
  for (const double y : {10, 20}) {
    CHECK(std::ranges::count(line, Vector3(38, y, 2)) > 0);
    CHECK(std::ranges::count(line, Vector3(38, y, 6)) > 0);
  }
}

TEST_CASE("a rough upright wall leaves no fin on either half") {
  support::Random random(1);
  const Mesh block = sinew::detail::Bisection(support::box_mesh({0, 0, 0}, {40, 30, 20}), 2).mesh;
  const Mesh part = support::mapped(
      block, [&](const Vector3& p) -> Vector3 { return p + random.in_cube(0.008); });
  const Mould mould = mould_along_z(part);
  const Range parting = check_halves(part, mould);
  REQUIRE(mould.parting_kind == PartingKind::plane);
  const auto height = [](const Vector3& p) { return p.z(); };
  CHECK(std::ranges::max(mould.lower.vertices, {}, height).z() < parting.upper + 1e-9);
  CHECK(std::ranges::min(mould.upper.vertices, {}, height).z() > parting.lower - 1e-9);
}

TEST_CASE("a side hole has its area, its depth in the middle of the wall, and a core's direction") {
  const Mesh part = support::boxes({box({0, 0, 0}, {40, 30, 6}), box({0, 0, 6}, {15, 2, 10}),
                                    box({25, 0, 6}, {40, 2, 10}), box({0, 0, 10}, {40, 2, 15}),
                                    box({0, 28, 6}, {40, 30, 15})});
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const sinew::Matrix3 turn = support::Random(seed).rotation();
    const Mould mould = sinew::make_mould(
        support::mapped(part, [&](const Vector3& p) -> Vector3 { return turn * p; }),
        {.pull = Vector3(turn * up)});
    REQUIRE((mould.status == MouldStatus::has_undercut && mould.undercuts.size() == 1));
    const sinew::MouldPlace& hole = mould.undercuts[0];
    CHECK(hole.area == doctest::Approx(2 * 10 * 2));
    CHECK(hole.depth == doctest::Approx(1).epsilon(0.01));
    CHECK(box({14.99, 0.98, 6}, {25.01, 1.02, 10})
              .contains(Vector3(turn.transpose() * hole.position)));
    CHECK(hole.side_core.value_or(up).dot(turn * Vector3(0, -1, 0)) == doctest::Approx(1));
  }
}

TEST_CASE("an overhang is pared if and only if it is within the tolerance, even in small steps") {
  // Three ledges, each 0.1 beyond the one below; and a slit that no sample would find.
  const Mesh stairs =
      support::boxes({box({0, 0, 0}, {100, 60, 3}), box({40, 20, 3}, {50, 40, 9}),
                      box({39.9, 20, 9}, {50, 40, 10}), box({39.8, 20, 10}, {50, 40, 11}),
                      box({39.7, 20, 11}, {50, 40, 12})});
  const Mould refused = mould_along_z(stairs, {.tolerance = 0.29});
  REQUIRE(refused.undercuts.size() == 1);
  CHECK(refused.undercuts[0].depth == doctest::Approx(0.3).epsilon(0.01));
  const Mould pared = mould_along_z(stairs, {.tolerance = 0.31});
  check_halves(stairs, pared);
  CHECK(pared.pared == doctest::Approx(0.3).epsilon(0.01));
  CHECK(sinew::make_mould(stairs, {.tolerance = 0.31}).pull == up);

  const Mesh pin = support::boxes({box({0, 0, 0}, {100, 60, 3}), box({70, 20, 3}, {72, 22, 9}),
                                   box({72, 21, 5}, {72.5, 21.5, 5.01})});
  const Mould found = mould_along_z(pin);
  REQUIRE(found.undercuts.size() == 1);
  CHECK(found.undercuts[0].depth == doctest::Approx(0.25).epsilon(0.01));
}

TEST_CASE("the pull is the one that the draft was made for, however the part lies") {
  const double d = 50 * std::tan(std::numbers::pi / 180);
  const Mesh block =
      support::loft({{0, 0, 0}, {40, 0, 0}, {40, 10, 0}, {0, 10, 0}},
                    {{d, d, 50}, {40 - d, d, 50}, {40 - d, 10 - d, 50}, {d, 10 - d, 50}});
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const sinew::Matrix3 turn = support::Random(seed).rotation();
    const Mould mould = sinew::make_mould(
        support::mapped(block, [&](const Vector3& p) -> Vector3 { return turn * p; }));
    CHECK(mould.pull.cross(turn * up).norm() < 1e-9);
    CHECK((mould.status == MouldStatus::done && mould.low_draft.empty()));
  }
}

TEST_CASE("a gate opens the top, a vent each other peak, and keys and shrinkage have their sizes") {
  Mesh part = bracket;
  support::append(part, support::box_mesh({30, 8, 3}, {34, 12, 9}));
  const Mould mould = mould_along_z(part, {.gate = 2, .keys = true, .shrinkage = 2});
  REQUIRE((mould.gates.size() == 1 && mould.vents.size() == 1 && mould.keys.size() == 3));
  const auto grown = [](const Vector3& p) -> Vector3 {
    return Vector3(20, 10, 15) + (p - Vector3(20, 10, 15)) / 0.98;
  };
  CHECK((mould.gates[0].position - grown({1.5, 10, 30})).norm() < 1e-3);
  CHECK((mould.vents[0].position - grown({32, 10, 9})).norm() < 1e-3);
  CHECK(mould.warnings.empty());
  REQUIRE((support::is_closed_manifold(mould.upper) && support::is_closed_manifold(mould.lower)));
  CHECK(sinew::measure(mould.upper).betti == sinew::Betti{1, 2, 0});
  CHECK(sinew::measure(mould.casting).volume ==
        doctest::Approx((4020 + 96) / std::pow(0.98, 3)).epsilon(1e-5));
  CHECK(support::worst_overhang(mould) < 1e-9);
  CHECK(mould.fill_error < 1e-6);

  const support::Columns lower(mould.lower, mould.block);
  const support::Columns upper(mould.upper, mould.block);
  for (const sinew::MouldFitting& key : mould.keys) {
    const Vector3 line = mould.block.to_local(key.position) + Vector3(0.011, 0.023, 0);
    CHECK(lower.at(line).upper == doctest::Approx(line.z() + 0.4 * key.diameter));
    CHECK(upper.at(line).lower == doctest::Approx(lower.at(line).upper));
  }
  CHECK(mould_along_z(part, {.gate = 5}).warnings.size() == 1);
  CHECK_THROWS_WITH(mould_along_z(part, {.gate = 20}), doctest::Contains("side of the block"));
  CHECK_THROWS_WITH(mould_along_z(support::box_mesh({0, 0, 0}, {100, 100, 1e-4})),
                    doctest::Contains("too thin"));
  CHECK_THROWS_AS(mould_along_z(part, {.shrinkage = 100}), sinew::InputError);
}

TEST_CASE("random parts take gates and keys too") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    support::Random random(seed);
    const Mesh part =
        seed % 2 == 0 ? support::random_columns(random) : support::random_bosses(random);
    const Mould mould = mould_along_z(part, {.gate = random.uniform(0.3, 1.5), .keys = true});
    REQUIRE((support::is_closed_manifold(mould.upper) && support::is_closed_manifold(mould.lower)));
    const std::ptrdiff_t holes = std::ssize(mould.gates) + std::ssize(mould.vents);
    CHECK(sinew::measure(mould.upper).betti[0] == 1);
    CHECK((sinew::measure(mould.upper).betti[1] > 0 &&
           sinew::measure(mould.upper).betti[1] <= holes));
    CHECK(support::worst_overhang(mould) < 1e-9);
  }
}

}  // namespace machined_test

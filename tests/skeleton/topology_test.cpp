#include "sinew/skeleton/topology.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "exact_nerve.hpp"
#include "topology_shapes.hpp"

namespace topology_test {

using namespace topology_shapes;
using sinew::Betti;
using sinew::skeleton_topology;
using sinew::SkeletonLoop;
using sinew::SkeletonTopology;
using sinew::SkeletonVoid;
using Positions = std::vector<std::size_t>;

namespace {

std::string text(const Betti& betti) {
  return std::to_string(betti[0]) + " " + std::to_string(betti[1]) + " " + std::to_string(betti[2]);
}

void check_in_every_pose(const Shapes& shapes, const Betti& expected) {
  Dice dice(static_cast<unsigned>(shapes.size()));
  for (const Pose& pose : poses(dice)) {
    CHECK(text(skeleton_topology(model_of(shapes, pose)).betti()) == text(expected));
  }
}

/// By the parity of a ray's crossings, each found by Cramer's rule.
bool encloses(const SkeletonVoid& chamber, const Vector3& point) {
  const Vector3 ray{0.5377, 0.3188, 0.8622};
  bool inside = false;
  for (const auto& [a, b, c] : chamber.shell) {
    const double u = ray.dot((b - point).cross(c - point));
    const double v = ray.dot((c - point).cross(a - point));
    const double w = ray.dot((a - point).cross(b - point));
    const double volume = (a - point).dot((b - point).cross(c - point));
    inside = inside != (u * volume > 0 && v * volume > 0 && w * volume > 0);
  }
  return inside;
}

bool lies_on(const Shapes& shapes, const Positions& primitives, const Vector3& point) {
  return std::any_of(primitives.begin(), primitives.end(), [&](std::size_t k) {
    return sinew::detail::distance_to(shapes[k], point) < 1e-4;
  });
}

void check_features_lie_on(const Shapes& shapes) {
  const SkeletonTopology topology = skeleton_topology(model_of(shapes));
  for (const sinew::SkeletonPart& part : topology.parts) {
    CHECK(lies_on(shapes, part.primitives, part.point));
  }
  for (const SkeletonLoop& loop : topology.loops) {
    CHECK(loop.path.front() == loop.path.back());
    REQUIRE(loop.path.size() == loop.primitives.size() + 1);
    for (std::size_t k = 0; k < loop.primitives.size(); ++k) {
      CHECK(lies_on(shapes, {loop.primitives[k]}, (loop.path[k] + loop.path[k + 1]) / 2));
    }
  }
  for (const SkeletonVoid& chamber : topology.voids) {
    for (const auto& [a, b, c] : chamber.shell) {
      const bool has_area = (b - a).cross(c - a).norm() > 1e-3;
      CHECK((!has_area || lies_on(shapes, chamber.primitives, (a + b + c) / 3)));
    }
  }
}

Shapes tetrahedron_shell() {
  return cone(polygon(3), {0, 0, 0}) + cone(polygon(3), {0, 0, 1});
}

/// Simplices with corners on a small grid, where every kind of degenerate contact is common.
Shapes random_tangle(Dice& dice, int count, int grid) {
  const auto corner = [&]() -> Vector3 {
    return Eigen::Vector3i{dice.below(grid), dice.below(grid), dice.below(grid)}.cast<double>();
  };
  Shapes shapes;
  while (std::ssize(shapes) < count) {
    const Simplex solid{corner(), corner(), corner(), corner()};
    const Simplex face{solid[0], solid[1], solid[2]};
    const Simplex edge{solid[0], solid[1]};
    const Shapes choices{Simplex{solid[0]}, edge, edge, face, face, face, face, solid};
    const Simplex& shape = choices[static_cast<std::size_t>(dice.below(8))];
    if (!exact_nerve::polytope_of(shape).empty()) {
      shapes.push_back(shape);
    }
  }
  return shapes;
}

}  // namespace

TEST_CASE("topology: nothing, and single primitives") {
  CHECK(skeleton_topology(sinew::Skeleton{}).betti() == Betti{0, 0, 0});
  check_in_every_pose({{Vector3{0, 0, 0}}}, {1, 0, 0});
  check_in_every_pose({{{0, 0, 0}, {1, 0, 0}}}, {1, 0, 0});
  check_in_every_pose({{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}}, {1, 0, 0});
  check_in_every_pose(solid_box({0, 0, 0}, {1, 2, 3}), {1, 0, 0});
}

TEST_CASE("topology: segments join wherever they meet") {
  const Shapes bar{{{-1, 0, 0}, {1, 0, 0}}};
  SUBCASE("shared ends") {
    check_in_every_pose(polygon(8), {1, 1, 0});
  }
  SUBCASE("duplicates") {
    check_in_every_pose(polygon(8) + polygon(8), {1, 1, 0});
  }
  SUBCASE("T-junctions") {
    check_in_every_pose(polygon(3) + Shapes{{{1, 0, 0}, {-0.5, 0, 0}}}, {1, 2, 0});
  }
  SUBCASE("a crossing") {
    check_in_every_pose(bar + Shapes{{{0, -1, 0}, {0, 1, 0}}}, {1, 0, 0});
  }
  SUBCASE("a near miss") {
    check_in_every_pose(bar + Shapes{{{0, -1, 1e-4}, {0, 1, 1e-4}}}, {2, 0, 0});
  }
  SUBCASE("a shallow crossing") {
    check_in_every_pose(bar + Shapes{{{-1, -1e-4, 0}, {2, 2e-4, 0}}}, {1, 0, 0});
  }
  SUBCASE("collinear overlaps") {
    check_in_every_pose(bar + Shapes{{{0, 0, 0}, {2, 0, 0}}, {{-3, 0, 0}, {0.5, 0, 0}}}, {1, 0, 0});
  }
  SUBCASE("points on and off") {
    check_in_every_pose(bar + Shapes{{Vector3{0.3, 0, 0}}, {Vector3{0.3, 0.1, 0}}}, {2, 0, 0});
  }
  SUBCASE("many through one point") {
    Shapes wheel = polygon(40);
    for (int k = 0; k < 20; ++k) {
      wheel.push_back({on_unit_circle(k, 40), on_unit_circle(k + 20, 40)});
    }
    check_in_every_pose(wheel, {1, 40, 0});
  }
}

TEST_CASE("topology: sheets and solids") {
  const Shapes disc = cone(polygon(100), {0, 0, 0});
  SUBCASE("a fan") {
    check_in_every_pose(disc, {1, 0, 0});
  }
  SUBCASE("a loop lying in a sheet") {
    check_in_every_pose(disc + polygon(10), {1, 0, 0});
  }
  SUBCASE("a shell") {
    check_in_every_pose(tetrahedron_shell(), {1, 0, 1});
  }
  SUBCASE("a skewered shell") {
    check_in_every_pose(tetrahedron_shell() + Shapes{{{0.1, 0.1, -1}, {0.1, 0.1, 2}}}, {1, 1, 1});
  }
  SUBCASE("a filled shell") {
    check_in_every_pose(tetrahedron_shell() + solid_box({-2, -2, -2}, {4, 4, 4}), {1, 0, 0});
  }
  SUBCASE("a torus") {
    check_in_every_pose(torus(8), {1, 2, 1});
  }
  SUBCASE("crossing walls") {
    check_in_every_pose(walls(2, 0.3), {1, 0, 8});
  }
  SUBCASE("a frame of overlapping strips") {
    Shapes frame;
    for (int k = 0; k < 4; ++k) {
      const Vector3 out = on_unit_circle(k, 4);
      const Vector3 along = on_unit_circle(k + 1, 4);
      frame = frame + parallelogram(out - 3 * along, out, 6 * along);
    }
    check_in_every_pose(frame, {1, 1, 0});
  }
  SUBCASE("a hollow box of overlapping slabs") {
    Shapes box;
    for (int axis = 0; axis < 3; ++axis) {
      const Vector3 size = Vector3::Constant(3) - 2 * Vector3::Unit(axis);
      box = box + solid_box({0, 0, 0}, size) + solid_box(2 * Vector3::Unit(axis), size);
    }
    check_in_every_pose(box, {1, 0, 1});
  }
  SUBCASE("degenerate pieces") {
    const Shapes needle{{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}};
    const Shapes pancake{{{0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}}};
    check_in_every_pose(needle + pancake + Shapes{{Vector3{3, 0, 0}}, {Vector3{0.9, 0.8, 1}}},
                        {3, 0, 0});
  }
}

TEST_CASE("topology: curved primitives") {
  Model model;
  model.add(Hoop{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
  SUBCASE("a circle's loop names it once") {
    const SkeletonTopology topology = skeleton_topology(model);
    REQUIRE(topology.betti() == Betti{1, 1, 0});
    CHECK(topology.loops[0].primitives == Positions{0});
  }
  SUBCASE("linked circles") {
    model.add(Hoop{{1, 0, 0}, {1, 0, 0}, {0, 0, 1}});
    CHECK(skeleton_topology(model).betti() == Betti{2, 2, 0});
  }
  SUBCASE("great circles") {
    model.add(Hoop{{0, 0, 0}, {0.6, 0, 0.8}, {-0.8, 0, 0.6}});
    CHECK(skeleton_topology(model).betti() == Betti{1, 3, 0});
  }
  SUBCASE("the same circle, cut differently") {
    model.add(Hoop{{0, 0, 0}, {0.6, 0.8, 0}, {-0.8, 0.6, 0}});
    CHECK(skeleton_topology(model).betti() == Betti{1, 1, 0});
  }
  SUBCASE("tangent circles leave no sliver loops") {
    for (const double r : {-1.0, 0.5, 0.7, 0.8, 0.9, 0.93, 0.97, 0.99}) {
      Model pair = model;
      pair.add(Hoop{{1 - r, 0, 0}, {0.6 * r, 0.8 * r, 0}, {-0.8 * r, 0.6 * r, 0}});
      CHECK(skeleton_topology(pair).betti() == Betti{1, 2, 0});
    }
  }
}

TEST_CASE("topology: the weld tolerance") {
  Shapes ring = polygon(8);
  ring[0] = {ring[0][0] + Vector3{0, 0, 0.01}, ring[0][1]};
  const Model model = model_of(ring);
  CHECK(skeleton_topology(model).betti() == Betti{1, 0, 0});
  CHECK(skeleton_topology(model, {.weld_tolerance = 0}).betti() == Betti{1, 0, 0});
  CHECK(skeleton_topology(model, {.weld_tolerance = 0.009}).betti() == Betti{1, 0, 0});
  CHECK(skeleton_topology(model, {.weld_tolerance = 0.011}).betti() == Betti{1, 1, 0});
  CHECK(skeleton_topology(model, {.weld_tolerance = 10}).betti() == Betti{1, 0, 0});
  CHECK_THROWS_AS(skeleton_topology(model, {.weld_tolerance = -1}), sinew::InputError);
  CHECK_THROWS_AS(skeleton_topology(model, {.weld_tolerance = std::nan("")}), sinew::InputError);
}

TEST_CASE("topology: detail finer than the tolerance") {
  for (const double tolerance : {0.002, 0.006, 0.007, 0.02, 0.1}) {
    CHECK(skeleton_topology(model_of(polygon(1000)), {tolerance}).betti() == Betti{1, 1, 0});
  }
  CHECK(skeleton_topology(model_of(torus(20) + Shapes{{Vector3{1e7, 0, 0}}}), {100}).betti() ==
        Betti{2, 0, 0});
}

TEST_CASE("topology: a far point changes nothing else") {
  CHECK(skeleton_topology(model_of(torus(20) + Shapes{{Vector3{1e7, 0, 0}}})).betti() ==
        Betti{2, 2, 1});
  sinew::Skeleton wheel;
  wheel.add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 5});
  wheel.add(sinew::Segment{{3, 4, 0}, {-4, 3, 0}});
  wheel.add(sinew::Point{{1e10, 0, 0}});
  CHECK(skeleton_topology(wheel).betti() == Betti{2, 2, 0});
}

TEST_CASE("topology: parts list every primitive, in order") {
  const Shapes far{{{5, 0, 0}, {6, 0, 0}}};
  const SkeletonTopology topology = skeleton_topology(model_of(far + polygon(3) + far));
  REQUIRE(topology.parts.size() == 2);
  CHECK(topology.parts[0].primitives == Positions{0, 4});
  CHECK(topology.parts[1].primitives == Positions{1, 2, 3});
}

TEST_CASE("topology: the loops of a lattice are its squares, whatever the pose") {
  Shapes bars;
  for (int k = 0; k < 5; ++k) {
    const double at = k;
    bars = bars + Shapes{{{at, -1, 0}, {at, 5, 0}}, {{-1, at, 0}, {5, at, 0}}};
  }
  Dice dice(1);
  for (const auto& [shapes, count] : {std::pair{lattice(2), 5}, {lattice(4), 81}, {bars, 16}}) {
    const SkeletonTopology topology = skeleton_topology(model_of(shapes));
    const SkeletonTopology turned = skeleton_topology(model_of(shapes, {dice.rotation()}));
    REQUIRE(topology.betti() == Betti{1, count, 0});
    REQUIRE(turned.betti() == topology.betti());
    for (std::size_t k = 0; k < topology.loops.size(); ++k) {
      const SkeletonLoop& loop = topology.loops[k];
      REQUIRE(loop.path.size() == 5);
      CHECK((loop.path[2] - loop.path[0]).squaredNorm() == doctest::Approx(2));
      CHECK(turned.loops[k].primitives == loop.primitives);
    }
  }
}

TEST_CASE("topology: each void is one chamber") {
  for (const double overhang : {0.0, 0.3}) {
    const SkeletonTopology topology = skeleton_topology(model_of(walls(3, overhang)));
    REQUIRE(topology.voids.size() == 27);
    std::multiset<int> found;
    for (const SkeletonVoid& chamber : topology.voids) {
      for (int k = 0; k < 27; ++k) {
        const Vector3 corner = Eigen::Vector3i(k % 3, k / 3 % 3, k / 9).cast<double>();
        if (encloses(chamber, corner + Vector3::Constant(0.5))) {
          found.insert(k);
        }
      }
    }
    CHECK(found.size() == 27);
    CHECK(std::set<int>(found.begin(), found.end()).size() == 27);
  }
}

TEST_CASE("topology: a fin is no part of a void") {
  const Shapes fin{{{1, 0, 0}, {0, 0, 1}, {2, 0, 2}}};
  const SkeletonTopology topology = skeleton_topology(model_of(fin + tetrahedron_shell()));
  REQUIRE(topology.voids.size() == 1);
  CHECK(topology.voids[0].primitives == Positions{1, 2, 3, 4, 5, 6});
  CHECK(encloses(topology.voids[0], {0, 0.1, 0.2}));
  CHECK_FALSE(encloses(topology.voids[0], {0, 0.1, -0.2}));
}

TEST_CASE("topology: random tangles agree with their exact nerve") {
  Dice dice(7);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    const Shapes shapes = random_tangle(dice, 10, 2 + trial % 3);
    check_in_every_pose(shapes, exact_nerve::betti(shapes));
    check_features_lie_on(shapes);
  }
}

TEST_CASE("topology: random squares of a grid agree with Euler's count") {
  Dice dice(11);
  for (int trial = 0; trial < 10; ++trial) {
    Shapes shapes = lattice(4);
    int euler = 64 - 144;
    for (const Simplex& strut : lattice(4)) {
      const Vector3 u = strut[1] - strut[0];
      const Vector3 v{u.z(), u.x(), u.y()};
      if ((strut[0] + v).maxCoeff() <= 3 && dice.below(10) <= trial) {
        shapes = shapes + parallelogram(strut[0], u, v);
        ++euler;
      }
    }
    const Betti betti = skeleton_topology(model_of(shapes)).betti();
    CHECK(betti[0] - betti[1] + betti[2] == euler);
    check_in_every_pose(shapes, {1, betti[1], betti[2]});
    check_features_lie_on(shapes);
  }
}

}  // namespace topology_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/strut_probe.hpp"
#include "sinew/mesh/detail/proposal/contour.hpp"
#include "sinew/mesh/detail/proposal/shell_bound.hpp"
#include "sinew/mesh/detail/proposal/tile_test.hpp"
#include "support/mesh_checks.hpp"
#include "support/networks.hpp"

namespace proposal_test {
namespace {

using sinew::Vector3;
using sinew::detail::Octree;
using sinew::detail::Strut;
using sinew::detail::StrutField;
using sinew::detail::StrutProbe;
using sinew::detail::SurfacePoint;

Strut ball_at(const Vector3& centre, double radius) {
  return {centre, centre, {radius, radius}};
}

Octree octree_of(const StrutField& field, float turn) {
  const sinew::SerialExecutor serial;
  return {[&] { return std::make_unique<StrutProbe>(field, 1); },
          field.extent(1),
          {turn},
          10'000'000,
          8,
          sinew::detail::ExecutorView(serial)};
}

/// The least number that the octree proves the shells not to exceed.
std::size_t most_shells(const std::vector<Strut>& struts) {
  const StrutField field(struts, 0.2);
  const Octree tree = octree_of(field, 0.9F);
  StrutProbe probe(field, 1);
  std::size_t shells = 0;
  while (sinew::detail::ShellBound(tree).excess_over(shells, probe)) {
    ++shells;
  }
  return shells;
}

TEST_CASE("a tile test bounds a triangle's distance from a sphere, and refuses a wrong one") {
  const StrutField field(std::vector{ball_at(Vector3::Zero(), 1)}, 0.2);
  StrutProbe probe(field, 1);
  sinew::detail::TileTest test(probe);
  support::Random random(1);
  int proven = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const Vector3 middle = random.direction();
    const auto corner = [&] {
      const Vector3 normal = (middle + random.in_ball(0.6)).normalized();
      return SurfacePoint{normal, normal, 0.05, 0.03, 0.2, 1, random.uniform(-0.01, 0.06)};
    };
    const SurfacePoint a = corner();
    const SurfacePoint b = corner();
    const SurfacePoint c = corner();
    double farthest = 0;
    for (int k = 0; k < 21 * 21; ++k) {
      const Vector3 foot = a.vertex() + (k % 21) / 20.0 * (b.vertex() - a.vertex());
      const int row = k / 21;
      farthest = std::max(farthest, std::abs((foot + row / 20.0 * (c.vertex() - foot)).norm() - 1));
    }
    const double error = test.error(a, b, c);
    CHECK(error >= farthest);
    if (error < sinew::infinity) {
      ++proven;
      CHECK(error <= 0.05);
      CHECK((b.vertex() - a.vertex()).cross(c.vertex() - a.vertex()).dot(middle) > 0);
      CHECK(test.error(b, a, c) == sinew::infinity);
    }
  }
  CHECK(proven > 40);
}

TEST_CASE("the bound on shells counts a speck beside a solid, and a void within one") {
  const Strut rod{{0, 0, 0}, {9, 2, 1}, {1, 1}};
  CHECK(most_shells({rod}) == 1);
  CHECK(most_shells({rod, ball_at({0, 0, -1.1}, 0.001)}) == 2);
  for (const double size : {1.75, 4.0}) {  // The smaller void is nowhere out of the balls' reach.
    std::vector<Strut> cage;
    const int count = static_cast<int>(12 * size * size);
    for (int k = 0; k < count; ++k) {
      const double z = (2.0 * k + 1) / count - 1;
      const double across = std::sqrt(1 - z * z);
      const Vector3 way(across * std::cos(2.4 * k), across * std::sin(2.4 * k), z);
      cage.push_back(ball_at(size * way, 1.2));
    }
    CHECK(most_shells(cage) == 2);
  }
}

TEST_CASE("an octree's contour is closed and manifold, however unevenly it is split") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    INFO("seed ", seed);
    support::Random random(seed);
    std::vector<Strut> balls;
    while (balls.size() < 14) {
      balls.push_back(ball_at(random.in_ball(1.5), random.log_uniform(0.01, 1)));
    }
    const StrutField field(balls, 0.2);
    const sinew::detail::RoughMesh rough =
        sinew::detail::Contour(octree_of(field, seed % 2 == 0 ? 0.9F : 50.F)).take();
    sinew::Mesh mesh{{}, {}, rough.faces};
    for (const sinew::Ball& vertex : rough.vertices) {
      mesh.vertices.push_back(vertex.centre);
    }
    CHECK(mesh.triangles.size() > 100);
    CHECK(support::is_closed_manifold(mesh));
  }
}

}  // namespace
}  // namespace proposal_test

#include "sinew/geometry/detail/nearest.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "support/random.hpp"
#include "support/solids.hpp"

namespace nearest_test {

using sinew::Simplex;
using sinew::Vector3;
namespace detail = sinew::detail;

namespace {

/// The least distance to a grid of 200 steps along each side.
double sampled_distance(const Simplex& triangle, const Vector3& point) {
  constexpr int steps = 200;
  double least = sinew::infinity;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; i + j <= steps; ++j) {
      const Vector3 sample =
          (i * triangle[0] + j * triangle[1] + (steps - i - j) * triangle[2]) / steps;
      least = std::min(least, (sample - point).norm());
    }
  }
  return least;
}

}  // namespace

TEST_CASE("nearest: on triangles, slivers, segments and points, no sample is nearer") {
  support::Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    Simplex triangle{random.in_cube(1), random.in_cube(1), random.in_cube(1)};
    const Vector3 in_line = 1.5 * triangle[1] - 0.5 * triangle[0];
    if (trial % 4 == 1) {
      triangle[2] = in_line + random.log_uniform(1e-17, 1e-6) * triangle[2];
    } else if (trial % 4 == 2) {
      triangle[2] = triangle[1];
    } else if (trial % 8 == 3) {
      triangle[2] = triangle[1] = triangle[0];
    }
    const Vector3 point = random.in_cube(1);
    const double distance = detail::distance_to(triangle, point);
    const double sampled = sampled_distance(triangle, point);
    CHECK(distance <= sampled + 1e-9);
    CHECK(distance >= sampled - 0.02);
    CHECK(sampled_distance(triangle, detail::closest_point(triangle, point)) < 0.02);
  }
}

TEST_CASE("nearest: a square's nearest point clamps each coordinate, far from the origin too") {
  support::Random random(2);
  for (const double shift : {0.0, 1e9}) {
    const Vector3 origin = Vector3::Constant(shift);
    const sinew::Path corners = {origin, origin + Vector3(1, 0, 0), origin + Vector3(1, 1, 0),
                                 origin + Vector3(0, 1, 0)};
    for (int trial = 0; trial < 100; ++trial) {
      const Vector3 point = origin + random.in_cube(2);
      const Vector3 expected = point - point.cwiseMax(corners[0]).cwiseMin(corners[2]);
      CHECK((detail::offset_from_polygon(corners, {0, 0, 3}, point) - expected).norm() < 1e-14);
    }
  }
}

TEST_CASE("nearest: a tetrahedron has no distance to the points within") {
  const Simplex solid{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  CHECK(detail::distance_to(solid, {0.1, 0.2, 0.3}) == 0);
  CHECK(detail::closest_point(solid, {0.1, 0.2, 0.3}).isApprox(Vector3(0, 0.2, 0.3)));
  CHECK(detail::distance_to(solid, {1, 1, 1}) == doctest::Approx(2 / std::sqrt(3.0)));
}

TEST_CASE("nearest: a step pierces a triangle only within it, and between its own ends") {
  const std::array<Vector3, 3> triangle = {Vector3(0, 0, 0), Vector3(1, 0, 0), Vector3(0, 1, 0)};
  support::Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const Vector3 hit{random.uniform(-0.3, 1), random.uniform(-0.3, 1), 0};
    const Vector3 step = random.direction();
    const bool is_within = hit.x() > 0 && hit.y() > 0 && hit.x() + hit.y() < 1;
    CHECK(detail::pierces(hit - step, hit + 2 * step, triangle, 0) == is_within);
    CHECK_FALSE(detail::pierces(hit + step, hit + 2 * step, triangle, 0));
  }
}

TEST_CASE("triangle tree: the nearest facet is that of a search of all") {
  const sinew::Mesh mesh = support::blob_mesh(2, 0.3);
  const detail::TriangleTree tree(mesh);
  support::Random random(4);
  for (int trial = 0; trial < 100; ++trial) {
    const Vector3 point = random.in_cube(2);
    const Vector3 facing = random.direction();
    double least = sinew::infinity;
    double least_facing = sinew::infinity;
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
      const detail::Facet facet = detail::facet_of(mesh, k);
      const double distance = (facet.nearest(point) - point).norm();
      least = std::min(least, distance);
      least_facing = facet.normal.dot(facing) > 0 ? std::min(least_facing, distance) : least_facing;
    }
    CHECK(tree.nearest(point).distance == doctest::Approx(least).epsilon(1e-12));
    CHECK(tree.nearest(point, &facing).distance == doctest::Approx(least_facing).epsilon(1e-12));
  }
  CHECK(detail::TriangleTree(sinew::Mesh{}).nearest({0, 0, 0}).distance == sinew::infinity);
}

}  // namespace nearest_test

#include "sinew/mesh/measure.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <utility>

#include "support/mesh_checks.hpp"

namespace measure_test {

using doctest::Approx;
using sinew::Betti;
using sinew::Mesh;
using sinew::Vector3;

namespace {

/// Adds a corner of a cube, which faces inwards if `side` is negative.
Mesh with_corner(Mesh mesh, const Vector3& origin, double side) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.push_back(origin);
  for (std::uint32_t k = 0; k < 3; ++k) {
    mesh.vertices.emplace_back(origin + side * Vector3::Unit(k));
    mesh.triangles.push_back({first, first + 1 + (k + 1) % 3, first + 1 + k});
  }
  mesh.triangles.push_back({first + 1, first + 2, first + 3});
  return mesh;
}

}  // namespace

TEST_CASE("measure: a tetrahedron, even far from the origin") {
  const sinew::Measures measures = sinew::measure(with_corner({}, {1e9, 1e9, 1e9}, 6));
  CHECK(measures.area == Approx(54 + 18 * std::sqrt(3.0)));
  CHECK(measures.volume == Approx(36));
  CHECK(measures.betti == Betti{1, 0, 0});
}

TEST_CASE("measure: an inward shell is a void, and an outward one a piece") {
  const Mesh hollow = with_corner(with_corner({}, {0, 0, 0}, 6), {1.5, 1.5, 1.5}, -1);
  CHECK(sinew::measure(hollow).volume == Approx(36 - 1.0 / 6));
  CHECK(sinew::measure(hollow).betti == Betti{1, 0, 1});
  CHECK(sinew::measure(with_corner(hollow, {9, 0, 0}, 1)).betti == Betti{2, 0, 1});
}

TEST_CASE("measure: the tests' own checks notice a hole, a flipped face and a crossing") {
  const Mesh sound = with_corner({}, {0, 0, 0}, 6);
  CHECK(support::is_closed_manifold(sound));
  CHECK_FALSE(support::crosses_itself(sound));
  CHECK(support::crosses_itself(with_corner(sound, {1, 1, 1}, 6)));

  Mesh spoilt = sound;
  std::swap(spoilt.triangles.back()[0], spoilt.triangles.back()[1]);
  CHECK_FALSE(support::is_closed_manifold(spoilt));
  spoilt.triangles.pop_back();
  CHECK_FALSE(support::is_closed_manifold(spoilt));
}

}  // namespace measure_test

#include "sinew/geometry/detail/connectivity.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/delaunay.hpp"
#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "support/quad_meshes.hpp"
#include "support/random.hpp"
#include "support/solids.hpp"

namespace connectivity_test {

using sinew::Vector3;
using sinew::detail::Delaunay;
using sinew::detail::HalfEdges;
using sinew::detail::Index;
using sinew::detail::no_index;
namespace detail = sinew::detail;

namespace {

/// Compares every twin, and every vertex's fan, with a search of all half-edges.
template <detail::FaceLayout Layout>
void check_against_search(const detail::Connectivity<Layout>& edges) {
  std::vector<int> valences(edges.vertex_count());
  for (Index h = 0; h < edges.size(); ++h) {
    if (edges.origin(h) == no_index) {
      continue;
    }
    Index twin = no_index;
    for (Index k = 0; k < edges.size(); ++k) {
      twin = edges.origin(k) == edges.head(h) && edges.head(k) == edges.origin(h) ? k : twin;
    }
    REQUIRE(edges.twin(h) == twin);
    REQUIRE(edges.find(edges.origin(h), edges.head(h)) == h);
    ++valences[edges.origin(h)];
  }
  for (Index vertex = 0; vertex < edges.vertex_count(); ++vertex) {
    if (edges.has_vertex(vertex)) {
      edges.for_each_around(vertex, [&](Index /*h*/) { --valences[vertex]; });
    }
    REQUIRE(valences[vertex] == 0);
  }
}

/// Of distinct points with small whole coordinates, so that many are in line or on one circle.
Delaunay triangulation(support::Random& random, sinew::Path& points) {
  Delaunay delaunay(16);
  points.resize(Delaunay::frame_size, Vector3::Zero());
  for (int k = 0; k < 70; ++k) {
    const Delaunay::Point point = {static_cast<double>(random.below(17)),
                                   static_cast<double>(random.below(17))};
    const Index vertex = delaunay.insert(point);
    points.resize(std::max<std::size_t>(points.size(), vertex + 1), {point[0], point[1], 0});
    REQUIRE(points[vertex] == Vector3(point[0], point[1], 0));
  }
  return delaunay;
}

/// Onto the paraboloid, where a circle is a plane.
Vector3 lifted(const Vector3& point) {
  return {point.x(), point.y(), point.squaredNorm()};
}

}  // namespace

TEST_CASE("connectivity: polygons, with a boundary and without") {
  for (const sinew::PolygonMesh& mesh : {support::quad_cube(), support::sabin_net(5, 3)}) {
    check_against_search(
        detail::Connectivity<detail::PolygonLayout>(mesh.vertices.size(), mesh.faces));
  }
}

TEST_CASE("connectivity: random edits keep a torus") {
  const sinew::Mesh mesh = support::ring_mesh(8, 6, [](double, double) { return 0.3; });
  HalfEdges edges(mesh.vertices.size(), mesh.triangles);
  support::Random random(1);
  for (int edit = 0; edit < 200; ++edit) {
    const auto h = static_cast<Index>(random.below(edges.size()));
    if (!edges.has_face(h / 3)) {
      continue;
    }
    if (edit % 4 == 0 && edges.can_collapse(h)) {
      edges.collapse(h);
    } else if (edit % 4 == 1 && edges.can_flip(h)) {
      edges.flip(h);
    } else if (edit % 4 == 2) {
      edges.reserve_splits(1);
      edges.split(h, edges.vertex_count() - 1, edges.face_count() - 2);
    } else if (edit % 4 == 3) {
      edges.reserve_splits(1);
      edges.split_face(h / 3, edges.vertex_count() - 1, edges.face_count() - 2);
    }
  }
  check_against_search(edges);
  const std::vector<detail::Face> faces = edges.compact_faces();
  const HalfEdges compact(faces.size() / 2, faces);  // By Euler's formula.
  CHECK(compact.has_vertex(compact.vertex_count() - 1));
  check_against_search(compact);
}

TEST_CASE("connectivity: the faces to turn are those that were turned") {
  sinew::PolygonMesh mesh = support::quad_cube();
  std::ranges::reverse(mesh.faces[2]);
  std::ranges::reverse(mesh.faces[5]);
  CHECK(detail::faces_to_turn(mesh.vertices, mesh.faces) == detail::Indices{2, 5});

  const std::vector<detail::Face> moebius = {{0, 1, 2}, {1, 2, 3}, {2, 3, 4}, {3, 4, 0}, {4, 0, 1}};
  CHECK_THROWS_WITH(detail::faces_to_turn(mesh.vertices, moebius),
                    doctest::Contains("only one side"));
  const std::vector<detail::Face> fin = {{0, 1, 2}, {1, 0, 3}, {0, 1, 4}};
  CHECK_THROWS_WITH(detail::faces_to_turn(mesh.vertices, fin), doctest::Contains("3 faces share"));
}

TEST_CASE("Delaunay: no point lies within a triangle's circle") {
  support::Random random(2);
  for (int trial = 0; trial < 10; ++trial) {
    sinew::Path points;
    const Delaunay delaunay = triangulation(random, points);
    check_against_search(delaunay.edges());
    for (const auto& [a, b, c] : delaunay.edges().compact_faces()) {
      if (std::min({a, b, c}) < Delaunay::frame_size) {
        continue;
      }
      const Vector3 origin = lifted(points[a]);
      const Vector3 normal = (lifted(points[b]) - origin).cross(lifted(points[c]) - origin);
      REQUIRE(normal.z() > 0);
      for (std::size_t k = Delaunay::frame_size; k < points.size(); ++k) {
        REQUIRE(normal.dot(lifted(points[k]) - origin) >= 0);
      }
    }
  }
}

TEST_CASE("Delaunay: a constraint becomes an edge") {
  support::Random random(3);
  for (int trial = 0; trial < 10; ++trial) {
    sinew::Path points;
    Delaunay delaunay = triangulation(random, points);
    const Index from = delaunay.insert({0.37, random.uniform(0, 16)});
    const Index to = delaunay.insert({15.71, random.uniform(0, 16)});
    delaunay.constrain(from, to);
    CHECK(delaunay.edges().find(from, to) != no_index);
    check_against_search(delaunay.edges());
  }
}

}  // namespace connectivity_test

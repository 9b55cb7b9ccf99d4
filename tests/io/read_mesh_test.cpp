#include "sinew/io/read_mesh.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "io/scratch_folder.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/mesh/measure.hpp"
#include "support/mesh_checks.hpp"
#include "support/random.hpp"
#include "support/solids.hpp"

namespace read_mesh_test {
namespace {

using sinew::Mesh;
using sinew::MeshFileFormat;

/// Every triangle gets vertices of its own, each a little off, and some are turned over.
Mesh shattered(const Mesh& mesh, support::Random& random, double noise) {
  Mesh soup;
  for (auto corners : mesh.triangles) {
    std::swap(corners[0], corners[random.below(2)]);
    for (std::uint32_t& corner : corners) {
      soup.vertices.emplace_back(mesh.vertices[corner] + random.in_ball(noise));
      corner = static_cast<std::uint32_t>(soup.vertices.size() - 1);
    }
    soup.triangles.push_back(corners);
  }
  return soup;
}

}  // namespace

TEST_CASE("what is written is read back as the same solid") {
  const io_testing::ScratchFolder folder;
  const Mesh ring = support::ring_mesh(20, 8, support::bumpy);
  for (const char* const name : {"ring.obj", "ring.ply", "ring.STL"}) {
    sinew::write_mesh(folder / name, ring);
    const sinew::SolidMesh solid = sinew::read_solid_mesh(folder / name);
    CHECK((solid.warnings.empty() && solid.mesh.vertices.size() == 160));
    CHECK(sinew::measure(solid.mesh).volume ==
          doctest::Approx(sinew::measure(ring).volume).epsilon(1e-6));
  }
}

TEST_CASE("OFF and text STL are read, and their mistakes have lines") {
  const std::string off =
      "OFF\n# a comment\n4 1 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 255 0 0\n";
  CHECK(sinew::parse_polygons(off, MeshFileFormat::off, "a").faces[0].size() == 4);
  CHECK_THROWS_WITH_AS(
      sinew::parse_polygons("OFF\n3 1 0\n0 0 0\n1 0 0\n1 1 0\n3 0 1 7\n", MeshFileFormat::off, "a"),
      doctest::Contains("a:6: "), sinew::InputError);
  const std::string stl =
      "solid s\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 "
      "0\nendloop\nendfacet\nendsolid\n";
  CHECK(sinew::parse_polygons(stl, MeshFileFormat::stl, "b").vertices[2] ==
        sinew::Vector3(0, 1, 0));
  CHECK_THROWS_WITH_AS(sinew::parse_polygons(stl.substr(0, 60), MeshFileFormat::stl, "b"),
                       doctest::Contains("b:5: "), sinew::InputError);
}

TEST_CASE("a soup with a void is welded and turned outward") {
  Mesh mesh = support::ring_mesh(20, 8, support::bumpy);
  const double volume = sinew::measure(mesh).volume;
  support::append(mesh, support::box_mesh({2.9, 0, 0}, {3.1, 0.2, 0.2}));
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    support::Random random(seed);
    const sinew::SolidMesh solid = sinew::mend_solid(shattered(mesh, random, 1e-5));
    REQUIRE(support::is_closed_manifold(solid.mesh));
    CHECK(sinew::measure(solid.mesh).betti == sinew::Betti{1, 1, 1});
    CHECK(sinew::measure(solid.mesh).volume == doctest::Approx(volume - 0.008).epsilon(1e-5));
  }
}

TEST_CASE("a flat hole is filled; one that could be filled in several ways is named") {
  Mesh box = support::box_mesh({0, 0, 0}, {1, 2, 3});
  box.triangles.resize(10);
  const sinew::SolidMesh solid = sinew::mend_solid(box);
  CHECK((sinew::measure(solid.mesh).volume == doctest::Approx(6) && solid.warnings.size() == 1));
  box.triangles.resize(8);
  box.triangles.erase(box.triangles.begin() + 4, box.triangles.begin() + 6);
  CHECK_THROWS_WITH_AS(sinew::mend_solid(box), doctest::Contains("open at ("), sinew::InputError);
}

}  // namespace read_mesh_test

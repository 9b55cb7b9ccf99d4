#include "sinew/thickness/thin_places.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <utility>
#include <vector>

#include "sinew/io/mend_mesh.hpp"
#include "sinew/thickness/mesh_boundary.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "support/random.hpp"
#include "support/similarity.hpp"
#include "support/solids.hpp"

namespace thin_places_test {
namespace {

using sinew::PlaceKind;
using sinew::Vector3;
using support::box_mesh;
using Regions = std::vector<sinew::ThinRegion>;

/// A profile in x and z, drawn along y.
sinew::Mesh prism(const std::vector<std::pair<double, double>>& profile, double length) {
  sinew::PolygonMesh mesh{{}, {{}, {}}};
  const auto size = static_cast<std::uint32_t>(2 * profile.size());
  for (std::uint32_t k = 0; k < size; k += 2) {
    const auto [x, z] = profile[k / 2];
    mesh.vertices.insert(mesh.vertices.end(), {{x, 0, z}, {x, length, z}});
    mesh.faces[0].push_back(k);
    mesh.faces[1].push_back(size - 1 - k);
    mesh.faces.push_back({k, k + 1, (k + 3) % size, (k + 2) % size});
  }
  return sinew::triangulate_faces(mesh);
}

sinew::Mesh together(sinew::Mesh first, const sinew::Mesh& second) {
  support::append(first, second);
  return first;
}

Regions regions_of(const sinew::Mesh& mesh, double limit) {
  return sinew::thin_places(sinew::MeshBoundary(sinew::mend_solid(mesh).mesh), limit).regions;
}

/// A thin place of a part that is otherwise at least 5 thick.
struct Planted {
  sinew::Mesh mesh;
  sinew::Box place;
};

Planted hinge(double x, double size, double width) {
  return {
      prism(
          {{0, 0}, {40, 0}, {40, 8}, {x + width, 8}, {x + width, size}, {x, size}, {x, 8}, {0, 8}},
          30),
      {Vector3(x, 0, size / 2), Vector3(x + width, 30, size / 2)}};
}

Planted notch(double x, double size, double width) {
  return {
      prism({{0, 0}, {40, 0}, {40, 8}, {x + 3 * width, 8}, {x, size}, {x - width, 8}, {0, 8}}, 30),
      {Vector3(x, 0, size / 2), Vector3(x, 30, size / 2)}};
}

/// The top sinks to a point.
Planted pit(double x, double y, double size) {
  sinew::Mesh mesh = box_mesh({0, 0, 0}, {40, 30, 12});
  mesh.vertices.emplace_back(x, y, size);
  mesh.triangles[2] = {4, 5, 8};
  mesh.triangles[3] = {5, 7, 8};
  mesh.triangles.insert(mesh.triangles.end(), {{7, 6, 8}, {6, 4, 8}});
  return {mesh, sinew::Box(Vector3(x, y, size / 2))};
}

Planted post(double x, double y, double size) {
  const sinew::Box place(Vector3(x, y, 7), Vector3(x + size, y + size, 14));
  return {together(box_mesh({0, 0, 0}, {40, 30, 8}), box_mesh(place.min(), place.max())), place};
}

/// Its section is an equilateral triangle of that height.
Planted three_sided_post(double x, double z, double size) {
  const double half = size / std::sqrt(3.0);
  return {together(box_mesh({0, -10, 0}, {40, 1, 30}),
                   prism({{x - half, z}, {x + half, z}, {x, z + size}}, 9)),
          {Vector3(x - half, 1, z), Vector3(x + half, 9, z + size)}};
}

TEST_CASE("one thin place of any kind, size, position and angle is found, and nothing else") {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    support::Random random(seed);
    const double x = random.uniform(12, 28);
    const double y = random.uniform(12, 18);
    const double size = random.log_uniform(0.01, 1.45);
    const double width = random.log_uniform(0.02, 2);
    const Planted part = std::vector{hinge(x, size, width), notch(x, size, width), pit(x, y, size),
                                     post(x, y, size), three_sided_post(x, y, size)}[seed % 5];
    const support::Similarity map{random.rotation(), random.in_cube(100),
                                  random.log_uniform(1e-3, 1e3)};
    const sinew::Mesh mesh = support::mapped(part.mesh, map);
    CHECK(regions_of(mesh, 0.97 * size * map.scale).empty());
    const Regions regions = regions_of(mesh, 1.5 * map.scale);
    REQUIRE(regions.size() == 1);
    const auto& [thinnest, area, faces, kind] = regions.front();
    CHECK(sinew::is_structural(kind));
    CHECK(thinnest.thickness() / map.scale / size == doctest::Approx(1).epsilon(1e-6));
    CHECK(part.place.exteriorDistance(Vector3(map.rotation.transpose() *
                                              (thinnest.centre / map.scale - map.shift))) < 1e-3);
  }
}

TEST_CASE("walls, necks, tips and details are told apart, however the part is turned") {
  const std::vector<std::pair<sinew::Mesh, PlaceKind>> parts = {
      {hinge(20, 0.3, 4).mesh, PlaceKind::wall},
      {post(20, 15, 1).mesh, PlaceKind::wall},
      {notch(20, 0.3, 2).mesh, PlaceKind::neck},
      {pit(20, 15, 0.2).mesh, PlaceKind::neck},
      {prism({{0, 0}, {40, 0}, {34, 3}, {0, 3}}, 30), PlaceKind::tip},
      {together(box_mesh({0, 0, 0}, {40, 30, 3}), box_mesh({5, 15, 3}, {35, 15.1, 3.1})),
       PlaceKind::detail}};
  support::Random random(1);
  for (std::size_t k = 0; k < 10 * parts.size(); ++k) {
    CAPTURE(k);
    const auto& [mesh, kind] = parts[k % parts.size()];
    const Regions regions = regions_of(
        k < parts.size() ? mesh : support::mapped(mesh, support::Similarity{random.rotation()}),
        1.5);
    REQUIRE(regions.size() == 1);
    CHECK(regions.front().kind == kind);
  }
  CHECK(regions_of(hinge(20, 0.3, 4).mesh, 1.5).front().area == doctest::Approx(2 * 4 * 30));
}

TEST_CASE("bodies that overlap or touch are measured as their union") {
  const sinew::Mesh sheet = box_mesh({0, 0, 0}, {20, 10, 1});
  support::Random random(2);
  for (int k = 0; k < 20; ++k) {
    CAPTURE(k);
    const support::Similarity map{k == 0 ? sinew::Matrix3::Identity() : random.rotation()};
    const auto thinnest = [&](const sinew::Mesh& first, const sinew::Mesh& second) {
      return regions_of(support::mapped(together(first, second), map), 4)
          .at(0)
          .thinnest.thickness();
    };
    CHECK(thinnest(sheet, box_mesh({0, 0, 1}, {20, 10, 2})) == doctest::Approx(2));
    CHECK(thinnest(sheet, box_mesh({0, 0, 0.5}, {20, 10, 2})) == doctest::Approx(2));
    CHECK(thinnest(sheet, box_mesh({-2, -2, 1}, {22, 12, 3})) == doctest::Approx(2));
    CHECK(thinnest(sheet, box_mesh({5, 2, 0.8}, {10, 8, 9})) == doctest::Approx(1));
    CHECK(thinnest(sheet, box_mesh({0, 0, 1.1}, {20, 10, 3})) == doctest::Approx(1));
    CHECK(thinnest(box_mesh({0, 0, 0}, {9, 9, 9}),
                   support::inside_out(box_mesh({3, 3, 0.5}, {6, 6, 6}))) == doctest::Approx(0.5));
  }
}

TEST_CASE("the necks between a round hole and the sides of a slab have their true width") {
  const sinew::NurbsBoundary boundary(support::drilled_slab());
  CHECK(sinew::thin_places(boundary, 2.999).regions.empty());
  const sinew::ThinPlaces places = sinew::thin_places(boundary, 3.001);
  CHECK(places.tolerance < 0.02);
  REQUIRE(places.regions.size() == 4);
  for (const sinew::ThinRegion& region : places.regions) {
    CHECK(std::abs(region.thinnest.thickness() - 3) < 1e-3);
    CHECK(std::abs(region.thinnest.centre.head<2>().lpNorm<1>() - 3.5) < 0.1);
  }
}

TEST_CASE("a boss is the one thick place of a plate, whose wall is the nominal one") {
  const sinew::MeshBoundary boundary(
      together(box_mesh({0, 0, 0}, {60, 40, 2}), box_mesh({20, 10, 1}, {32, 22, 11})));
  const sinew::ThicknessMap map = sinew::thickness_map(boundary, {.spacing = 1.5});
  CHECK(sinew::nominal_wall(map).value_or(0) == doctest::Approx(2));
  const std::vector<sinew::ThickRegion> regions = sinew::thick_regions(boundary, map, 6);
  REQUIRE(regions.size() == 1);
  CHECK(regions.front().thickest.thickness() == doctest::Approx(11).epsilon(1e-3));
}

TEST_CASE("a search that is stopped says so") {
  const sinew::MeshBoundary boundary(hinge(20, 0.3, 4).mesh);
  std::stop_source source;
  source.request_stop();
  CHECK(sinew::thin_places(boundary, 1.5, {.monitor = {.stop = source.get_token()}}).stopped);
  CHECK_THROWS_AS(sinew::thin_places(boundary, 0), sinew::InputError);
}

}  // namespace
}  // namespace thin_places_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/thickness/field_boundary.hpp"
#include "sinew/thickness/legend.hpp"
#include "sinew/thickness/mesh_boundary.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "sinew/thickness/regions.hpp"
#include "support/random.hpp"
#include "support/solids.hpp"

namespace boundaries_test {
namespace {

using sinew::NurbsSolid;
using sinew::Thickness;
using sinew::Vector3;

/// Turns and moves a solid, and compares radii all over it with a formula in its own frame.
double worst_error(NurbsSolid solid, const std::function<double(const Vector3&)>& radius_at) {
  support::Random random(3);
  const sinew::Matrix3 rotation = random.rotation();
  const Vector3 shift(20, -7, 3);
  for (sinew::TrimmedFace& face : solid.faces) {
    for (Vector3& point : face.surface.points) {
      point = rotation * point + shift;
    }
  }
  const sinew::ThicknessMap map =
      sinew::thickness_map(sinew::NurbsBoundary(solid), {.spacing = 0.5});
  CHECK(map.spheres.size() > 200);
  double worst = 0;
  for (const Thickness& sphere : map.spheres) {
    const Vector3 own = rotation.transpose() * (sphere.first.position - shift);
    worst = std::max(worst, std::abs(sphere.radius - radius_at(own)));
  }
  return worst;
}

/// In a prism whose sides meet squarely, given the distances to them and half its narrowest width.
double prism_radius(std::vector<double> distances, double half_width) {
  std::ranges::sort(distances);
  return std::min(distances[1], half_width);
}

/// Both contacts lie on the sphere.
void check_contacts(const Thickness& sphere, double tolerance) {
  CHECK(std::abs((sphere.first.position - sphere.centre).norm() - sphere.radius) < tolerance);
  CHECK(std::abs((sphere.second.position - sphere.centre).norm() - sphere.radius) < tolerance);
}

}  // namespace

TEST_CASE("a NURBS sphere, torus, cylinder and slab have their exact radii") {
  CHECK(worst_error({{{support::revolved(support::quarters({0, 0, 0}, 2, 2))}}},
                    [](const Vector3&) { return 2; }) < 1e-8);
  CHECK(worst_error({{{support::revolved(support::quarters({3, 0, 0}, 1, 4))}}},
                    [](const Vector3&) { return 1; }) < 1e-8);
  const sinew::Path outline = {{0, -3, 0}, {1, -3, 0}, {1, 3, 0}, {0, 3, 0}};
  NurbsSolid cylinder;
  for (std::size_t k = 0; k < 3; ++k) {
    cylinder.faces.push_back({support::revolved(support::polygon({outline[k], outline[k + 1]}))});
  }
  CHECK(worst_error(cylinder, [](const Vector3& p) {
          return prism_radius({1 - std::hypot(p.x(), p.y()), 3 - std::abs(p.z())}, 1);
        }) < 1e-8);
  CHECK(worst_error(support::slab({5, 3, 1}), [](const Vector3& p) {
          return prism_radius({5 - std::abs(p.x()), 3 - std::abs(p.y()), 1 - std::abs(p.z())}, 1);
        }) < 1e-8);
}

TEST_CASE("a copy of a boundary outlives it, and only a finished map is not stopped") {
  std::optional<sinew::NurbsBoundary> original(support::slab({5, 3, 1}));
  const sinew::NurbsBoundary copy = *original;
  original.reset();
  CHECK(sinew::thickness_at(copy, {0, 0, 1}).radius == doctest::Approx(1));
  CHECK_FALSE(sinew::thickness_map(copy, {.spacing = 2}).stopped);

  std::stop_source source;
  source.request_stop();
  CHECK(
      sinew::thickness_map(copy, {.spacing = 2, .monitor = {.stop = source.get_token()}}).stopped);
  CHECK(sinew::ThicknessMap().stopped);
}

TEST_CASE("a minimum that is trimmed away is found on the trimming curve") {
  // A ceiling with a hole, over a floor without: the sphere rises until it meets the rim.
  NurbsSolid solid = support::drilled_slab();
  solid.faces[1].loops.clear();
  solid.faces.pop_back();
  const Thickness sphere = sinew::thickness_at(sinew::NurbsBoundary(solid), {0.5, 0, -2});
  CHECK(sphere.radius == doctest::Approx((1.5 * 1.5 + 4 * 4) / 8).epsilon(1e-10));
  CHECK((sphere.second.position - Vector3(2, 0, 2)).norm() < 1e-6);
}

TEST_CASE("a step within the modelling tolerance is no wall, and a sharp edge has radius 0") {
  NurbsSolid solid = support::slab({5, 3, 1});
  solid.faces[0] = {support::parallelogram({-5, -3, 1}, {5.001, 0, 0}, {0, 6, 0})};
  solid.faces.push_back({support::parallelogram({0, -3, 0.9995}, {5, 0, 0}, {0, 6, 0})});
  solid.tolerance = 0.001;
  const sinew::NurbsBoundary boundary(solid);
  CHECK(sinew::thickness_at(boundary, {-0.01, 0, 1}).radius == doctest::Approx(1));
  const Thickness edge = sinew::thickness_at(boundary, {-2, 4, 2});
  CHECK((edge.radius == 0 && !edge.is_wall && edge.angle == doctest::Approx(90)));
}

TEST_CASE("thin regions are walls, with their faces; edges are not") {
  const sinew::ThicknessMap map =
      sinew::thickness_map(sinew::NurbsBoundary(support::drilled_slab()), {.spacing = 0.3});
  CHECK(sinew::thin_regions(map, 3).empty());
  const std::vector<sinew::ThinRegion> regions = sinew::thin_regions(map, 3.1);
  REQUIRE(regions.size() == 4);
  for (const sinew::ThinRegion& region : regions) {
    CHECK(region.thinnest.thickness() == doctest::Approx(3).epsilon(1e-8));
    CHECK((region.faces.size() == 2 && region.faces[0] >= 2 && region.faces[1] == 6));
    CHECK((region.area > 1 && region.area < 5));
  }
  const sinew::ThicknessLegend legend = sinew::thickness_legend(map);
  CHECK((legend.range.lower >= 3 && legend.range.upper <= 4.001));
  CHECK(std::ranges::any_of(legend.values, [](double value) { return std::isnan(value); }));
}

TEST_CASE(
    "a thin plate is one region with both sides' area, and its medial surface is its middle") {
  sinew::Mesh mesh = support::box_mesh({0, 0, 0}, {10, 6, 0.2});
  support::append(mesh, support::box_mesh({0, 0, 2}, {3, 3, 5}));
  const sinew::ThicknessMap map = sinew::thickness_map(sinew::MeshBoundary(mesh));
  const std::vector<sinew::ThinRegion> regions = sinew::thin_regions(map, 1);
  REQUIRE(regions.size() == 1);
  CHECK(regions[0].area == doctest::Approx(2 * 9.8 * 5.8).epsilon(0.03));
  CHECK(regions[0].thinnest.thickness() == doctest::Approx(0.2));
  const sinew::Mesh medial = sinew::medial_surface(map);
  for (std::size_t k = 0; k < map.spheres.size(); ++k) {
    if (map.spheres[k].is_wall && map.spheres[k].radius < 1) {
      REQUIRE(medial.vertices[k].z() == doctest::Approx(0.1));
    }
  }
}

TEST_CASE("a mesh's spheres touch twice and cut no triangle") {
  support::Random random(7);
  sinew::Mesh mesh = support::ring_mesh(24, 10, support::bumpy);
  for (Vector3& vertex : mesh.vertices) {
    vertex += random.in_ball(0.1);
  }
  const sinew::MeshBoundary boundary(mesh);
  for (int trial = 0; trial < 300; ++trial) {
    const sinew::detail::Facet own =
        sinew::detail::facet_of(mesh, random.below(mesh.triangles.size()));
    const Thickness sphere = sinew::thickness_at(boundary, own.centroid() + random.in_ball(0.05));
    check_contacts(sphere, 1e-10);
    CHECK(std::abs(
              sinew::detail::facet_of(mesh, sphere.second.face).height_of(sphere.second.position)) <
          1e-12);
    CHECK(sphere.second.face != sphere.first.face);
    double least = sinew::infinity;
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
      least = std::min(
          least, (sinew::detail::facet_of(mesh, k).nearest(sphere.centre) - sphere.centre).norm());
    }
    CHECK(least > sphere.radius - 1e-7);
  }
}

TEST_CASE("a faceted rod is a wall all round, whatever the threads") {
  const sinew::MeshBoundary boundary(
      support::ring_mesh(120, 40, [](double, double) { return 0.5; }), {.crease = 30});
  const sinew::ThicknessMap map = sinew::thickness_map(boundary, {.spacing = 0.3});
  for (const Thickness& sphere : map.spheres) {
    REQUIRE(std::abs(sphere.radius - 0.5) < 0.02);
    REQUIRE(sphere.angle > 140);
  }
  const sinew::ThicknessMap serial =
      sinew::thickness_map(boundary, {.spacing = 0.3}, sinew::SerialExecutor());
  CHECK(
      std::ranges::equal(map.spheres, serial.spheres, {}, &Thickness::radius, &Thickness::radius));
}

TEST_CASE("a lone point's ball has the kernel's radius") {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{{1, 2, 3}}, {.s = 0.5});
  const auto field = sinew::make_field(skeleton);
  const sinew::FieldBoundary boundary(field, 0.25, sinew::polygonize(field, 0.25));
  const Thickness sphere = sinew::thickness_at(boundary, {5, 5, 5});
  CHECK((std::abs(sphere.radius - 2) < 1e-8 && sphere.is_wall));
}

TEST_CASE("a field's mesh that has no proven error gets a measured one") {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{{0, 0, 0}}, {.s = 0.5});  // A ball of radius 2.
  sinew::Surface rough;
  static_cast<sinew::Mesh&>(rough) =
      support::mapped(support::blob_mesh(1, 0),
                      [](const sinew::Vector3& p) -> sinew::Vector3 { return 2 * p.normalized(); });
  const sinew::FieldBoundary boundary(sinew::make_field(skeleton), 0.25, rough);
  const sinew::BoundaryFacets facets = boundary.facets(1).at(0);
  for (std::size_t k = 0; k < rough.triangles.size(); ++k) {
    const double sag = 2 - sinew::detail::facet_of(rough, k).nearest({0, 0, 0}).norm();
    CHECK((facets.errors.at(k) >= sag && facets.errors.at(k) < 1.3 * sag));
  }
}

TEST_CASE("a field's spheres touch its true surface, and lie within it") {
  for (const std::uint64_t seed : {1U, 2U, 3U}) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto field = sinew::make_field(support::random_skeleton(seed, 5));
    const sinew::FieldBoundary boundary(field, 0.3,
                                        sinew::polygonize(field, 0.3, {.tolerance = 0.02}));
    const sinew::Surface fine = sinew::polygonize(field, 0.3, {.tolerance = 0.004});
    for (int trial = 0; trial < 100; ++trial) {
      const Thickness sphere =
          sinew::thickness_at(boundary, fine.vertices[random.below(fine.vertices.size())]);
      check_contacts(sphere, 1e-6);
      CHECK(field.value(sphere.second.position) == doctest::Approx(0.3).epsilon(1e-9));
      const auto distance = [&](const Vector3& vertex) { return (vertex - sphere.centre).norm(); };
      CHECK(distance(std::ranges::min(fine.vertices, {}, distance)) > sphere.radius - 1e-4);
    }
  }
}

}  // namespace boundaries_test

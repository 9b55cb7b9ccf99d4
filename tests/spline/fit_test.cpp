#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <vector>

#include "sinew/fairing/fair_within.hpp"
#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/io/mend_mesh.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/spline/detail/tolerance.hpp"
#include "sinew/spline/fit_brep.hpp"
#include "sinew/spline/icosahedral.hpp"
#include "sinew/spline/shells.hpp"
#include "support/mesh_checks.hpp"
#include "support/quad_meshes.hpp"
#include "support/random.hpp"
#include "support/solids.hpp"

namespace fit_test {
namespace {

using sinew::Mesh;
using sinew::SplineFit;
using sinew::Vector3;

/// By a tessellation at other samples than the fit's own. Its chords add a little.
void check_fit(const Mesh& mesh, const SplineFit& fit) {
  REQUIRE(fit.status == sinew::FitStatus::done);
  const Mesh surface = sinew::tessellate(fit.patches, 7);
  REQUIRE(support::is_closed_manifold(surface));
  CHECK(sinew::measure(surface).betti == sinew::measure(mesh).betti);
  CHECK(sinew::detail::distance_from(mesh, surface.vertices) <= fit.tolerance);
  CHECK(sinew::detail::distance_from(surface, mesh.vertices) <= 1.3 * fit.tolerance);
  const std::vector<sinew::Seam> seams = sinew::seams_of(fit.patches, 3);
  CHECK(seams.size() == 2 * fit.patches.size());
  CHECK(std::ranges::all_of(
      seams, [](const sinew::Seam& seam) { return std::ranges::max(seam.angles) < 1e-5; }));
}

Mesh renumbered(const Mesh& mesh, support::Random& random) {
  std::vector<std::uint32_t> numbers(mesh.vertices.size());
  std::iota(numbers.begin(), numbers.end(), 0U);
  for (std::size_t k = 1; k < numbers.size(); ++k) {
    std::swap(numbers[k], numbers[random.below(k + 1)]);
  }
  Mesh other = mesh;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    other.vertices[numbers[k]] = mesh.vertices[k];
  }
  for (auto& corners : other.triangles) {
    corners = {numbers[corners[1]], numbers[corners[2]], numbers[corners[0]]};
  }
  std::ranges::sort(other.triangles);
  return other;
}

}  // namespace

TEST_CASE("a fitted torus has Pappus's volume") {
  const Mesh mesh = support::ring_mesh(200, 80, [](double, double) { return 1; });
  const SplineFit fit = sinew::fit_splines(mesh, {.tolerance = 0.004});
  check_fit(mesh, fit);
  CHECK(sinew::enclosed_volume(fit.patches) ==
        doctest::Approx(6 * std::numbers::pi * std::numbers::pi).epsilon(0.003));
  CHECK((fit.rounded.count == 0 && fit.patches.size() < 1000));
}

TEST_CASE("parts and voids keep their topology, turned, scaled and moved") {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    support::Random random(seed);
    Mesh mesh = support::ring_mesh(90, 40, support::bumpy);
    support::append(mesh, support::blob_mesh(4, random.uniform(0, 0.3)));
    support::append(
        mesh, support::inside_out(support::mapped(
                  support::blob_mesh(3, 0), [](const Vector3& p) -> Vector3 { return p / 4; })));
    const sinew::Matrix3 map = random.log_uniform(1e-3, 1e3) * random.rotation();
    mesh = support::mapped(
        mesh, [&](const Vector3& p) -> Vector3 { return map * (p + Vector3(100, 0, 0)); });
    check_fit(mesh, sinew::fit_splines(mesh));
  }
}

TEST_CASE("sharp edges are rounded and named, and a missed tolerance is not hidden") {
  const Mesh box = support::box_mesh({0, 0, 0}, {3, 2, 1});
  const SplineFit fit = sinew::fit_splines(box, {.tolerance = 0.06});
  CHECK((fit.status == sinew::FitStatus::done && fit.rounded.count == 12 &&
         fit.rounded.length == doctest::Approx(24)));
  const SplineFit coarse = sinew::fit_splines(box, {.tolerance = 1e-4, .vertex_budget = 1000});
  CHECK((coarse.status == sinew::FitStatus::coarse && coarse.error > 1e-3 &&
         !coarse.patches.empty()));
  Mesh open = box;
  open.triangles.pop_back();
  CHECK_THROWS_WITH_AS(sinew::fit_splines(open), doctest::Contains("is open at ("),
                       sinew::InputError);
}

TEST_CASE("fairing a fit lowers S, within the tolerance") {
  const Mesh mesh = support::blob_mesh(4, 0.15);
  const sinew::FairedFit fit =
      sinew::fair_within(sinew::fit_splines(mesh, {.tolerance = 0.004}), mesh, 0.006);
  check_fit(mesh, fit);
  CHECK(fit.after < 0.95 * fit.before);
}

TEST_CASE(
    "ten patches interpolate a subdivided icosahedron, in any order, as smoothly as the thesis's") {
  support::Random random(1);
  for (const auto& [mesh, worst] : {std::pair(support::blob_mesh(4, 0.15), 1.74),
                                    std::pair(support::blob_mesh(4, 0.25, 6), 4.48)}) {
    const sinew::IcosahedralFit fit = sinew::fit_icosahedral(mesh);
    REQUIRE((fit.patches.size() == 10 && fit.seams.size() == 20 && !fit.level));
    CHECK(fit.worst_angle < worst);
    for (const sinew::Seam& seam : fit.seams) {
      CHECK(*std::max_element(seam.angles.begin() + 16, seam.angles.end() - 16) < 1e-9);
    }
    CHECK(sinew::detail::distance_from(sinew::tessellate(fit.patches, 1), mesh.vertices) < 1e-12);
    CHECK(sinew::fit_icosahedral(renumbered(mesh, random)).worst_angle ==
          doctest::Approx(fit.worst_angle));
  }
}

TEST_CASE("the seams of ten patches are as docs/publications.md gives them") {
  for (const auto& [mesh, worst] : {std::pair(support::blob_mesh(4, 0.15), 0.65),
                                    std::pair(support::blob_mesh(4, 0.25, 6), 2.13)}) {
    const sinew::IcosahedralFit fit = sinew::fit_icosahedral(mesh);
    CHECK(std::abs(fit.worst_angle - worst) < 0.005);
    double smooth = 0;
    double samples = 0;
    for (const sinew::Seam& seam : fit.seams) {
      for (const double angle : seam.angles) {
        smooth += angle < 1e-4 ? 1 : 0;
        samples += 1;
      }
    }
    CHECK(std::abs(smooth / samples - 0.88) < 0.005);
  }
}

TEST_CASE("a star-shaped mesh is resampled, and others are refused with the reason") {
  const Mesh egg = sinew::detail::Bisection(support::blob_mesh(5, 0.2), 0.045).mesh;
  const sinew::IcosahedralFit fit = sinew::fit_icosahedral(egg, {.tolerance = 0.005});
  CHECK((fit.level && fit.error <= 0.005));
  CHECK(sinew::enclosed_volume(fit.patches) ==
        doctest::Approx(sinew::measure(egg).volume).epsilon(0.002));
  CHECK_THROWS_WITH_AS(sinew::fit_icosahedral(support::ring_mesh(9, 9, support::bumpy)),
                       doctest::Contains("a hole through it"), sinew::InputError);
  const Mesh snake = support::mapped(
      egg, [](const Vector3& p) -> Vector3 { return p + Vector3(0, 0, 3 * std::sin(5 * p.x())); });
  CHECK_THROWS_WITH_AS(sinew::fit_icosahedral(snake), doctest::Contains("is hidden"),
                       sinew::InputError);
}

TEST_CASE("a ball of voxels gets few smooth faces at a tolerance above its step") {
  const Mesh steps =
      sinew::mend_solid(sinew::triangulate_faces(support::voxel_sides(11, [](const Vector3& p) {
        return p.norm() < 10.2;
      }))).mesh;
  CHECK_FALSE(sinew::is_machined(steps, 1.1));
  const SplineFit fit = sinew::fit_splines(steps, {.tolerance = 1.1});
  check_fit(steps, fit);
  CHECK(fit.patches.size() < 60);
  CHECK(sinew::enclosed_volume(fit.patches) ==
        doctest::Approx(sinew::measure(steps).volume).epsilon(0.03));
}

}  // namespace fit_test

#include "sinew/fairing/fair.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/fairing/detail/multifrontal.hpp"
#include "sinew/fairing/detail/restraints.hpp"
#include "sinew/spline/quad_surface.hpp"
#include "sinew/spline/seams.hpp"
#include "sinew/spline/shells.hpp"
#include "support/quad_meshes.hpp"
#include "support/random.hpp"

namespace fair_test {
namespace {

namespace fairing = sinew::detail::fairing;
namespace quad = sinew::detail::quad;
using sinew::Fairing;
using sinew::NurbsSurface;
using sinew::PolygonMesh;
using sinew::Vector3;

PolygonMesh rough_cube(double roughness) {
  support::Random random(4);
  PolygonMesh mesh = sinew::subdivide(sinew::subdivide(support::quad_cube()));
  for (Vector3& vertex : mesh.vertices) {
    vertex += random.in_ball(roughness);
  }
  return mesh;
}

/// S from the patches alone, by differences of their mean curvature.
double variation_of(const std::vector<NurbsSurface>& patches) {
  constexpr double h = 1e-5;
  double sum = 0;
  for (const NurbsSurface& patch : patches) {
    const auto mean = [&](double u, double v) { return patch.derivatives(u, v).mean_curvature(); };
    for (const auto& [u, along] : sinew::detail::gauss_rule<12>()) {
      for (const auto& [v, across] : sinew::detail::gauss_rule<12>()) {
        const NurbsSurface::Derivatives d = patch.derivatives(u, v);
        const Vector3 slope =
            (mean(u + h, v) - mean(u - h, v)) * d.v - (mean(u, v + h) - mean(u, v - h)) * d.u;
        sum += along * across * slope.squaredNorm() / (4 * h * h * d.u.cross(d.v).norm());
      }
    }
  }
  return sum;
}

double distance_to_corners(const std::vector<NurbsSurface>& patches, const Vector3& point) {
  double least = sinew::infinity;
  for (const NurbsSurface& patch : patches) {
    for (const unsigned k : {0U, 1U, 2U, 3U}) {
      least = std::min(least, (patch.at(k & 1U, k >> 1U) - point).norm());
    }
  }
  return least;
}

}  // namespace

TEST_CASE("the gradient and the Hessian agree with finite differences, and the factors solve") {
  const PolygonMesh mesh = rough_cube(0.03);
  const quad::Facets facets(mesh);
  quad::Shapes shapes;
  const std::vector<quad::Element> elements = quad::elements_of(mesh, facets, shapes);
  const fairing::Functional functional(elements);
  const sinew::SerialExecutor serial;
  const sinew::detail::ExecutorView executor(serial);
  std::vector<bool> is_fixed(mesh.vertices.size());
  is_fixed[7] = true;
  fairing::Problem problem(functional, fairing::restraints_of(mesh, facets, is_fixed, 0.3), 100,
                           0.5, executor);
  const fairing::Column x = 1.01 * problem.free_part(mesh.vertices);
  problem.set_hessian(x);
  support::Random random(1);
  for (int trial = 0; trial < 5; ++trial) {
    fairing::Column step(x.size());
    std::ranges::generate(step, [&] { return random.uniform(-1e-7, 1e-7); });
    fairing::Column here;
    fairing::Column ahead;
    fairing::Column behind;
    problem.value(x, here);
    const double rise = problem.value(x + step, ahead) - problem.value(x - step, behind);
    CHECK(rise / (2 * here.dot(step)) == doctest::Approx(1).epsilon(1e-6));
    const fairing::Column change = problem.damped_hessian(0).selfadjointView<Eigen::Lower>() * step;
    CHECK((ahead - behind - 2 * change).norm() < 1e-7 * change.norm());

    fairing::Multifrontal factors(problem.pattern());
    CHECK_FALSE(factors.factorize(problem.damped_hessian(-100)));
    const quad::Sparse& damped = problem.damped_hessian(1e3);
    REQUIRE(factors.factorize(damped));
    CHECK((factors.solve(damped.selfadjointView<Eigen::Lower>() * step) - step).norm() <
          1e-9 * step.norm());
  }
}

TEST_CASE("a junction's S is that of its patches, and falls; its boundary stays") {
  const Fairing result = sinew::fair(support::tube_junction(3, 4), {.refinements = 2});
  CHECK((result.status == sinew::FairStatus::converged && result.notes.empty()));
  CHECK(result.before ==
        doctest::Approx(variation_of(sinew::quad_surface(result.start))).epsilon(0.01));
  CHECK(result.after == doctest::Approx(variation_of(result.patches)).epsilon(0.01));
  CHECK(result.after < 0.2 * result.before);
  std::size_t unmoved = 0;
  for (std::size_t k = 0; k < result.start.vertices.size(); ++k) {
    unmoved += result.start.vertices[k] == result.control.vertices[k] ? 1U : 0U;
  }
  CHECK(unmoved == 3 * 3 * 16);
}

TEST_CASE("turning, scaling and moving a mesh do the same to the result") {
  const sinew::Matrix3 rotation = support::Random(8).rotation();
  const auto map = [&](const Vector3& point) -> Vector3 {
    return 300 * (rotation * point + Vector3(50, 0, 9));
  };
  for (const PolygonMesh& mesh : {support::tube_junction(5, 3), rough_cube(0.02)}) {
    PolygonMesh moved = mesh;
    std::ranges::transform(mesh.vertices, moved.vertices.begin(), map);
    const Fairing own = sinew::fair(mesh);
    const Fairing other = sinew::fair(moved, {}, sinew::SerialExecutor());
    CHECK(other.after * 300 * 300 == doctest::Approx(own.after).epsilon(1e-5));
    double worst = 0;
    for (std::size_t k = 0; k < own.control.vertices.size(); ++k) {
      worst = std::max(worst, (map(own.control.vertices[k]) - other.control.vertices[k]).norm());
    }
    CHECK(worst < 300 * 1e-5);
  }
}

TEST_CASE("a bump in a flat boundary goes flat") {
  PolygonMesh mesh = support::sabin_net(5, 5);
  mesh.vertices[0].z() = 0.5;
  const Fairing result = sinew::fair(mesh);
  CHECK((result.status == sinew::FairStatus::converged && result.refinements == 0 &&
         result.after < 1e-9 * result.before));
}

TEST_CASE("a closed surface loses its ripples, and keeps its volume") {
  const Fairing result = sinew::fair(rough_cube(0.04));
  CHECK(result.status == sinew::FairStatus::converged);
  CHECK(result.after < 0.05 * result.before);
  CHECK(sinew::enclosed_volume(result.patches) /
            sinew::enclosed_volume(sinew::quad_surface(result.start)) ==
        doctest::Approx(1).epsilon(0.01));
}

TEST_CASE("fixed vertices stay, and the surface passes through given points exactly") {
  const PolygonMesh mesh = support::sabin_net(3, 5);
  const std::vector<sinew::Interpolation> pins = {{0, {0, 0, 0.6}}, {1, {1, 0, 0.5}}};
  const Fairing result = sinew::fair(mesh, {.refinements = 1, .fixed = {3}, .through = pins});
  CHECK(result.status == sinew::FairStatus::converged);
  for (const sinew::Interpolation& pin : pins) {
    CHECK(distance_to_corners(result.patches, pin.point) < 1e-12);
  }
  const std::size_t free = sinew::fair(mesh, {.refinements = 1}).free_vertices;
  CHECK(result.free_vertices == free - 1);
  CHECK_THROWS_WITH_AS(sinew::fair(mesh, {.through = {{0, {0, 0, 1}}, {0, {0, 0, 2}}}}),
                       doctest::Contains("cannot pass through"), sinew::InputError);
  CHECK_THROWS_WITH_AS(sinew::fair(mesh, {.fixed = {999}}), doctest::Contains("no vertex 999"),
                       sinew::InputError);
}

TEST_CASE("a mesh is mended and refined until it meets the conditions, with notes") {
  PolygonMesh mesh{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}},
                   {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
  const Fairing result = sinew::fair(mesh, {.iterations = 0});
  CHECK((result.refinements == 2 && result.before == result.after));
  CHECK(result.notes.size() == 3);
  CHECK(sinew::enclosed_volume(result.patches) > 0);
  CHECK(sinew::fair(support::sabin_net(5, 1), {.iterations = 0}).patches.size() == 5);
}

TEST_CASE("a cage whose quads have vertices of their own is welded, and keeps its size if open") {
  PolygonMesh cage =
      support::voxel_sides(2, [](const Vector3& p) { return p.cwiseAbs().maxCoeff() < 2; });
  const Fairing closed = sinew::fair(cage);
  CHECK(sinew::seams_of(closed.patches, 1).size() == 2 * closed.patches.size());
  CHECK(closed.notes.at(0).ends_with("welded: 286"));  // 6 * 16 * 4 corners, at 98 vertices.

  std::erase_if(cage.faces, [&](const auto& face) {
    return cage.vertices[face[0]].z() + cage.vertices[face[2]].z() == -4;
  });
  const Fairing open = sinew::fair(cage, {.refinements = 1});
  CHECK((open.held && open.after < open.before));
  for (const NurbsSurface& patch : open.patches) {
    CHECK(patch.at(0.5, 0.5).cwiseAbs().maxCoeff() < 2.3);
  }
  CHECK_FALSE(sinew::fair(support::tube_junction(3, 6), {.refinements = 1}).held);
}

}  // namespace fair_test

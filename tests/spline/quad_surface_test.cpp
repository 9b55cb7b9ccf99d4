#include "sinew/spline/quad_surface.hpp"
#include "sinew/spline/detail/sewing.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/spline/detail/quad/space.hpp"
#include "sinew/spline/shells.hpp"
#include "sinew/spline/subdivide.hpp"
#include "support/mesh_checks.hpp"
#include "support/quad_meshes.hpp"
#include "support/random.hpp"

namespace quad_surface_test {
namespace {

using sinew::NurbsSurface;
using sinew::PolygonMesh;
using sinew::Vector3;

bool has_vertex(const PolygonMesh& mesh, const Vector3& point) {
  return std::ranges::any_of(mesh.vertices,
                             [&](const Vector3& own) { return (own - point).norm() < 1e-14; });
}

/// The second fundamental form as a tensor in space, which no choice of parameters changes.
sinew::Matrix3 curvature_tensor(const NurbsSurface::Derivatives& d) {
  const Vector3 n = d.normal();
  const Vector3 a = d.v.cross(n) / d.u.cross(d.v).norm();
  const Vector3 b = n.cross(d.u) / d.u.cross(d.v).norm();
  const sinew::Matrix3 mixed = n.dot(d.uv) * a * b.transpose();
  return n.dot(d.uu) * a * a.transpose() + mixed + mixed.transpose() +
         n.dot(d.vv) * b * b.transpose();
}

/// The largest jump in the normal or the curvature, along all seams and at their ends.
double worst_jump(const std::vector<NurbsSurface>& patches, std::size_t seam_count) {
  const std::vector<sinew::Seam> seams = sinew::seams_of(patches, 1);
  CHECK(seams.size() == seam_count);
  double worst = 0;
  for (const sinew::Seam& seam : seams) {
    const auto [first, second] = seam.sides;
    for (const double share : {0.0, 0.13, 0.5, 0.81, 1.0}) {
      const auto own = sinew::detail::along_side(patches[first.patch], first.side, share);
      const auto other = sinew::detail::along_side(patches[second.patch], second.side, 1 - share);
      worst = std::max({worst, (own.normal() - other.normal()).norm(),
                        (curvature_tensor(own) - curvature_tensor(other)).norm() /
                            (1 + curvature_tensor(own).norm())});
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("on a grid, refinement has Lane and Riesenfeld's binomial weights") {
  support::QuadBuilder builder;
  builder.add_grid({-6, -6, 0}, {1, 0, 0}, {0, 1, 0}, {12, 12});
  for (Vector3& vertex : builder.mesh.vertices) {
    vertex.z() = vertex.isZero() ? 1 : 0;
  }
  const std::vector<double> peaks = {1, 1, 3.0 / 4, 6.0 / 8, 10.0 / 16, 20.0 / 32};
  for (std::size_t n = 0; n < peaks.size(); ++n) {
    const PolygonMesh fine = sinew::subdivide(builder.mesh, n);
    const double offset = n > 0 && n % 2 == 0 ? 0.25 : 0;
    CHECK(has_vertex(fine, {offset, offset, peaks[n] * peaks[n]}));
    CHECK((n == 0 || fine.vertices.size() == (26 - n) * (26 - n)));
  }
}

TEST_CASE("a cube refines as by Doo and Sabin, and by Catmull and Clark") {
  const PolygonMesh two = sinew::subdivide(support::quad_cube(), 2);
  CHECK((two.vertices.size() == 24 && two.faces.size() == 26));
  CHECK(has_vertex(two, {0.5, 0.5, 1}));
  const PolygonMesh three = sinew::subdivide(support::quad_cube());
  CHECK((three.vertices.size() == 26 && three.faces.size() == 24));
  CHECK((has_vertex(three, {0, 0, 1}) && has_vertex(three, {0.75, 0.75, 0})));
}

TEST_CASE("curvature is continuous at every valence, and the basis sums to one") {
  support::Random random(2);
  for (const int valence : {3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 32}) {
    CAPTURE(valence);
    PolygonMesh mesh = sinew::subdivide(support::sabin_net(valence, 2));
    for (Vector3& vertex : mesh.vertices) {
      vertex += random.in_ball(0.2 / valence) + Vector3(0, 0, 0.2 * vertex.squaredNorm());
    }
    CHECK(worst_jump(sinew::quad_surface(mesh), 6 * static_cast<std::size_t>(valence)) < 1e-7);
    sinew::detail::quad::Shapes shapes;
    const Eigen::MatrixXd& basis = shapes.of(static_cast<std::size_t>(valence)).bezier;
    CHECK((basis.rowwise().sum().array() - 1).abs().maxCoeff() < 1e-13);
  }
}

TEST_CASE("a special vertex is neither flat nor pinched") {
  for (const int valence : {3, 5, 8, 16}) {
    CAPTURE(valence);
    PolygonMesh mesh = support::sabin_net(valence, 2);
    for (int step = 0; step < 3; ++step) {
      mesh = sinew::subdivide(mesh);
    }
    for (Vector3& vertex : mesh.vertices) {
      vertex.z() = -vertex.squaredNorm() / 2;
    }
    for (const NurbsSurface& patch : sinew::quad_surface(mesh)) {
      if (patch.bases[0].degree == 9) {
        // The net is uneven there, so the surface follows its paraboloid only roughly.
        CHECK(sinew::Range{2.0 / 3, 1.5}.contains(patch.derivatives(0, 0).mean_curvature()));
      }
    }
  }
}

TEST_CASE("merged faces are the same closed surface") {
  PolygonMesh mesh = support::quad_cube();
  mesh.vertices[0] *= 1.7;
  mesh = sinew::subdivide(sinew::subdivide(sinew::subdivide(mesh)));
  const double volume = sinew::enclosed_volume(sinew::quad_surface(mesh));
  for (const std::size_t faces : {54U, 6U}) {
    const std::vector<NurbsSurface> merged = sinew::quad_surface(mesh, {true, faces});
    REQUIRE(merged.size() == faces);
    CHECK(worst_jump(merged, 2 * faces) < 1e-7);
    CHECK(sinew::enclosed_volume(merged) == doctest::Approx(volume).epsilon(1e-10));
    const sinew::Tessellation triangles = sinew::tessellate(merged, 4);
    CHECK(support::is_closed_manifold(triangles));
    CHECK(sinew::measure(triangles).volume == doctest::Approx(volume).epsilon(0.005));
  }
}

TEST_CASE("an open junction merges side to side") {
  const PolygonMesh mesh = sinew::subdivide(sinew::subdivide(support::tube_junction(3, 3)));
  const std::vector<NurbsSurface> cells = sinew::quad_surface(mesh);
  const std::vector<NurbsSurface> merged = sinew::quad_surface(mesh, {.merge = true});
  CHECK(2 * merged.size() < cells.size());
  CHECK(sinew::tessellate(merged, 1).vertices.size() ==
        sinew::tessellate(cells, 1).vertices.size());
  const sinew::detail::Sewing sewing(merged);
  for (std::size_t side = 0; side < sewing.twins.size(); ++side) {
    const Vector3 middle = sinew::detail::along_side(merged[side / 4], side % 4, 0.5).point;
    CHECK((sewing.twins[side] == sinew::detail::Sewing::open) == (middle.norm() > 1.7));
  }
}

TEST_CASE("a mesh that is unfit is refused with the place") {
  PolygonMesh mesh = support::quad_cube();
  CHECK_THROWS_WITH_AS(sinew::quad_surface(mesh), doctest::Contains("valence is not 4, by vertex"),
                       sinew::InputError);
  mesh.vertices.emplace_back(3, 0, 0);
  mesh.faces.push_back({0, 1, 8});
  CHECK_THROWS_WITH_AS(sinew::subdivide(mesh), doctest::Contains("edge from vertex 0 at (1, 1, 1)"),
                       sinew::InputError);
  mesh.vertices.emplace_back(3, 1, 0);
  mesh.faces.back() = {0, 8, 9};
  CHECK_THROWS_WITH_AS(sinew::subdivide(mesh), doctest::Contains("touch at vertex 0"),
                       sinew::InputError);
}

}  // namespace quad_surface_test

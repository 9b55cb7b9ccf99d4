#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include "io/scratch_folder.hpp"
#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/spline/fit_brep.hpp"
#include "sinew/workflow/detail/mesh_cad.hpp"
#include "support/cad.hpp"
#include "support/machined_parts.hpp"

namespace brep_test {
namespace {

using sinew::BrepFit;
using sinew::FitStatus;
using sinew::Mesh;
using sinew::SurfaceKind;
using sinew::Vector3;

/// Open CASCADE must see one valid solid, with the volume that the fit claims.
support::CadFacts check_solid(const BrepFit& fit) {
  REQUIRE(fit.status == FitStatus::done);
  const io_testing::ScratchFolder folder;
  sinew::write_brep(folder / "part.step", fit.brep);
  const support::CadFacts facts = support::inspect_step(folder / "part.step");
  CHECK((facts.is_valid && facts.solids == 1));
  CHECK(facts.volume == doctest::Approx(fit.volume).epsilon(1e-3));
  return facts;
}

std::ptrdiff_t count_of(const BrepFit& fit, SurfaceKind kind) {
  return std::ranges::count(fit.brep.faces, kind,
                            [](const sinew::BrepFace& face) { return face.surface.kind; });
}

Mesh wavy_block() {
  const Mesh block = sinew::detail::Bisection(support::box_mesh({0, 0, 0}, {20, 12, 6}), 1).mesh;
  return support::mapped(block, [](const Vector3& p) -> Vector3 {
    return {p.x(), p.y(), p.z() * (1 + 0.15 * std::sin(0.4 * p.x()) * std::cos(0.3 * p.y()))};
  });
}

}  // namespace

TEST_CASE(
    "solids of boxes, holes and fillets come back from their meshes with their faces and volume") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    support::MeshedSolid solid = support::random_block(seed);
    REQUIRE(sinew::detail::workflow::join_faces(solid.mesh, 0).empty());
    support::Random random(seed);
    const sinew::Matrix3 turn = random.rotation();
    const double scale = random.log_uniform(0.1, 10);
    const Vector3 shift = random.in_cube(60);
    const Mesh mesh = support::mapped(solid.mesh, [&](const Vector3& p) -> Vector3 {
      return Vector3(scale * (turn * p + shift)).cast<float>().cast<double>();  // As in STL.
    });
    CHECK(sinew::is_machined(mesh));
    const BrepFit fit = sinew::fit_brep(mesh);
    CHECK(fit.brep.faces.size() == solid.faces);
    CHECK(count_of(fit, SurfaceKind::spline) == 0);
    CHECK(check_solid(fit).volume / std::pow(scale, 3) ==
          doctest::Approx(solid.volume).epsilon(1e-5));
  }
}

TEST_CASE("a cone with a void has its angle, and a whole torus its radii") {
  Mesh mesh = support::loft(support::ring({0, 0, 0}, 6, 80), support::ring({0, 0, 8}, 4, 80));
  support::append(mesh, support::inside_out(support::box_mesh({-1, -1, 2}, {1, 1, 5})));
  const BrepFit cone = sinew::fit_brep(mesh);
  REQUIRE((cone.brep.faces.size() == 9 && cone.brep.faces[0].surface.kind == SurfaceKind::cone));
  CHECK(std::tan(cone.brep.faces[0].surface.angle) == doctest::Approx(0.25));
  CHECK(check_solid(cone).volume ==
        doctest::Approx(std::numbers::pi * 8 * (36 + 24 + 16) / 3 - 12));

  const BrepFit torus =
      sinew::fit_brep(support::ring_mesh(90, 30, [](double, double) { return 1; }));
  REQUIRE(torus.brep.faces.size() == 1);
  CHECK(check_solid(torus).volume == doctest::Approx(2 * std::numbers::pi * std::numbers::pi * 3));
}

TEST_CASE("a free face is one trimmed spline, and a round body is not machined") {
  const Mesh mesh = wavy_block();
  const BrepFit fit = sinew::fit_brep(mesh);
  CHECK((count_of(fit, SurfaceKind::plane) == 5 && count_of(fit, SurfaceKind::spline) == 1));
  const double waves = 0.9 * (1 - std::cos(8.0)) / 0.4 * std::sin(3.6) / 0.3;
  CHECK(check_solid(fit).volume == doctest::Approx(1440 + waves).epsilon(2e-4));
  CHECK_FALSE(sinew::is_machined(support::blob_mesh(4, 0.15)));
}

TEST_CASE("a face that is refused is replaced, and a fault that stays is no success") {
  const Mesh mesh = support::loft(support::ring({0, 0, 0}, 6, 80), support::ring({0, 0, 8}, 6, 80));
  const auto refuse_curved = [](const sinew::Brep& brep) {
    return std::vector<std::size_t>(brep.faces[0].surface.kind == SurfaceKind::plane ? 0 : 1, 0);
  };
  const BrepFit facets = sinew::fit_brep(mesh, {.find_faults = refuse_curved});
  CHECK((facets.brep.faces.size() == 82 && facets.added_faces == 79));
  CHECK(check_solid(facets).volume == doctest::Approx(sinew::measure(mesh).volume));
  const auto refuse_all = [](const sinew::Brep&) { return std::vector<std::size_t>{0}; };
  CHECK(sinew::fit_brep(mesh, {.find_faults = refuse_all}).status == FitStatus::crossing);

  const Mesh overlapping =
      support::boxes({{Vector3(0, 0, 0), Vector3(4, 4, 4)}, {Vector3(1, 2, 3), Vector3(6, 7, 8)}});
  CHECK(sinew::fit_brep(overlapping).status == FitStatus::crossing);
}

TEST_CASE("Open CASCADE names a face that is not valid") {
  const io_testing::ScratchFolder folder;
  sinew::Brep brep = sinew::fit_brep(support::box_mesh({0, 0, 0}, {4, 5, 6})).brep;
  sinew::write_brep(folder / "box.step", brep);
  CHECK(support::check_step(folder / "box.step").empty());
  brep.faces[2].loops[0].resize(1);
  sinew::write_brep(folder / "open.step", brep);
  CHECK(support::check_step(folder / "open.step") == std::vector<std::size_t>{2});
  brep.faces.pop_back();
  CHECK_THROWS_WITH(sinew::write_brep(folder / "box.step", brep), doctest::Contains("no face 5"));
}

}  // namespace brep_test

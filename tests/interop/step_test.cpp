#include <doctest/doctest.h>

#include <cmath>
#include <string>
#include <vector>

#include "io/scratch_folder.hpp"
#include "sinew/fairing/fair.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/io/detail/step/exchange_file.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/mould/parting.hpp"
#include "sinew/spline/fit_splines.hpp"
#include "sinew/spline/icosahedral.hpp"
#include "sinew/spline/shells.hpp"
#include "sinew/thickness/field_boundary.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "sinew/thickness/regions.hpp"
#include "support/cad.hpp"
#include "support/curve_pairs.hpp"
#include "support/quad_meshes.hpp"
#include "support/solids.hpp"

namespace step_test {
namespace {

using sinew::NurbsSurface;
using sinew::Vector3;

void check_solids(const support::CadFacts& facts, const sinew::Betti& betti, double volume) {
  CHECK((facts.is_valid && facts.open_edges == 0));
  CHECK((facts.solids == betti[0] && facts.shells == betti[0] + betti[2]));
  CHECK(facts.euler == 2 * (betti[0] - betti[1] + betti[2]));
  CHECK(facts.volume == doctest::Approx(volume).epsilon(1e-4));
}

}  // namespace

TEST_CASE("a model's STEP is a valid solid of its genus, with its walls") {
  const io_testing::ScratchFolder folder;
  const auto field = sinew::make_field(
      sinew::read_model(SINEW_EXAMPLES_DIR "/models/bottle_opener.sinew").skeleton);
  const sinew::Surface mesh = sinew::polygonize(field, 0.7, {.tolerance = 0.004});
  const sinew::SplineFit fit = sinew::fit_splines(mesh, {.tolerance = 0.016});
  sinew::write_step(folder / "part.step", fit.patches);
  check_solids(support::inspect_step(folder / "part.step"), {1, 1, 0},
               sinew::enclosed_volume(fit.patches));

  const auto thinnest = [](const sinew::Boundary auto& boundary) {
    return sinew::thinnest_wall(sinew::thickness_map(boundary, {.spacing = 0.6}))
        .value_or(sinew::Thickness())
        .thickness();
  };
  const double own = thinnest(sinew::FieldBoundary(field, 0.7, mesh));
  CHECK(own > 1);
  CHECK(std::abs(thinnest(sinew::NurbsBoundary(support::read_cad(folder / "part.step").solids)) -
                 own) < 2 * 0.02);
}

TEST_CASE("parts, voids, units and names survive in STEP") {
  const io_testing::ScratchFolder folder;
  std::vector<NurbsSurface> patches;
  for (const Vector3& place : {Vector3(0, 0, 1), Vector3(0, 0, -0.3), Vector3(4, 0, 0.5)}) {
    for (NurbsSurface patch : sinew::fit_icosahedral(support::blob_mesh(2, 0.1)).patches) {
      for (Vector3& point : patch.points) {
        point =
            place.z() * point + Vector3(place.x(), 0, 0);  // A negative scale turns it inside out.
      }
      patches.push_back(patch);
    }
  }
  const std::string name = "it's é'); #1=X(\\ /* \n";
  sinew::write_step(folder / "parts.step", patches, {name, "inch"});
  check_solids(support::inspect_step(folder / "parts.step"), {2, 0, 1},
               std::pow(25.4, 3) * sinew::enclosed_volume(patches));
  CHECK(support::read_cad(folder / "parts.step").unit == "inch");
  CHECK(sinew::detail::step::text("é'") == R"('\X2\00E9\X0\\X2\0027\X0\')");
}

TEST_CASE("open surfaces and rational faces are valid STEP") {
  const io_testing::ScratchFolder folder;
  const sinew::PolygonMesh junction =
      sinew::fair(support::tube_junction(3, 3), {.iterations = 0}).control;
  for (const std::vector<NurbsSurface>& patches :
       {sinew::parting_surface(support::curve_pair(4)).patches,
        sinew::quad_surface(junction, {.merge = true})}) {
    sinew::write_step(folder / "open.step", patches);
    const support::CadFacts facts = support::inspect_step(folder / "open.step");
    CHECK((facts.is_valid && facts.solids == 0 && facts.shells == 1 &&
           std::cmp_equal(facts.faces, patches.size())));
  }
  sinew::write_step(folder / "torus.step", {support::revolved(support::quarters({3, 0, 0}, 1, 4))});
  const support::CadFacts torus = support::inspect_step(folder / "torus.step");
  CHECK((torus.is_valid && torus.solids == 1));
  CHECK(torus.volume == doctest::Approx(6 * std::numbers::pi * std::numbers::pi).epsilon(1e-4));
}

}  // namespace step_test

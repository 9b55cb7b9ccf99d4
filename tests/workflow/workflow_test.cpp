#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stop_token>
#include <string>
#include <string_view>

#include "io/scratch_folder.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/workflow/detail/stand_in_proof.hpp"
#include "sinew/workflow/solid.hpp"

namespace workflow_test {

using doctest::Approx;
using doctest::Contains;
using sinew::Betti;
using sinew::Input;
using sinew::InputError;
using sinew::InputKind;
using sinew::Study;
using sinew::Vector3;

/// The compact kernel does not reach from one to the other, so both are exact spheres.
constexpr std::string_view two_balls =
    "sinew 1\nkernel compact\npoint 0 0 0 radius=1\npoint 5 0 0 radius=0.1\n";
constexpr std::string_view touching_balls =
    "sinew 1\npoint 0 0 0 radius=1\npoint 2.1 0 0 radius=1\n";
constexpr std::string_view rod = "1 3 0 0 0 1 -1\n2 3 30 0 0 1 1\n";
constexpr std::string_view tetrahedron =
    "v 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";

Input opened(const std::string& name, std::string_view text,
             const sinew::InputOptions& options = {}) {
  const io_testing::ScratchFolder folder;
  folder.put(name, text);
  return sinew::open_input(folder / name, options);
}

bool warns(const sinew::Verdict& verdict, std::string_view start) {
  return std::ranges::any_of(verdict.warnings,
                             [&](const std::string& line) { return line.starts_with(start); });
}

TEST_CASE("a surface at the kernel's rim is meshed by way of a stand-in, with a warning") {
  constexpr double threshold = 1e-7;
  const Input input = opened("faint.sinew",
                             "sinew 1\nkernel compact\npoint 0 0 0\n"
                             "segment 0 0 0  2.5 0 0 weight=1e-6\n");
  const Study study = mesh_input(input, "", {.threshold = threshold, .proof = sinew::Proof::all});
  CHECK(study.done);
  CHECK(study.measures.betti == Betti{1, 0, 0});
  CHECK(warns(study, "the threshold is so faint"));
  CHECK(study.surface.tolerance < 0.25);

  const double ball = std::sqrt(1 - std::cbrt(threshold));
  const double tube = std::sqrt(1 - std::pow(0.1 * 35 / 32, 1 / 3.5));
  double farthest = 0;
  for (const Vector3& vertex : study.surface.vertices) {
    if (vertex.x() < 1.5) {
      const double from_tube = vertex.x() > 0 ? std::hypot(vertex.y(), vertex.z()) - tube : 1;
      farthest = std::max(farthest, std::abs(std::min(vertex.norm() - ball, from_tube)));
    }
  }
  CHECK(farthest < 0.05);
}

TEST_CASE("a stand-in is refused if it would join what is apart") {
  // The gap of 0.02 between the balls is one that the widened kernels close.
  const Input input =
      opened("gap.sinew", "sinew 1\nkernel compact\ns 1\npoint 0 0 0\npoint 2.01 0 0\n");
  namespace workflow = sinew::detail::workflow;
  const workflow::StandIn stand_in = workflow::stand_in_for(input.model, 1e-6).value();
  const sinew::AnyField truth(workflow::field_of(input.model));
  const sinew::AnyField widened(workflow::field_of(stand_in.model));
  CHECK(truth.enclose(sinew::Ball{{1.005, 0, 0}, 0}).jet.value == 0);
  CHECK(widened.enclose(sinew::Ball{{1.005, 0, 0}, 0}).jet.value > 1e-6);
  const sinew::SerialExecutor serial;
  CHECK_FALSE(workflow::StandInProof(truth, widened, stand_in, 1e-6)
                  .passes(sinew::detail::ExecutorView(serial)));
}

TEST_CASE("an OBJ file is a solid only if that is accepted, it has faces and it gets no radius") {
  const Input solid = opened("a.obj", tetrahedron, {.accept_solids = true});
  CHECK(solid.kind == InputKind::mesh);
  CHECK(measure(solid.mesh).volume == Approx(36));
  CHECK_THROWS_WITH_AS(analyze_input(solid), Contains("this is a solid"), InputError);
  CHECK(opened("a.obj", tetrahedron, {.radius = 1, .accept_solids = true}).kind ==
        InputKind::links);
  CHECK(opened("a.obj", tetrahedron, {.s = 1}).kind == InputKind::model);
  CHECK(
      opened("a.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n", {.min_radius = 1, .accept_solids = true}).kind ==
      InputKind::links);
  CHECK_THROWS_WITH_AS(opened("a.3mf", ""), Contains("`packed`"), InputError);
}

TEST_CASE("a probe of a model is its kernel") {
  const Input input = opened("a.sinew", "sinew 1\npoint 0 0 0\n", {.kernel = "Gaussian", .s = 2});
  CHECK(probe_input(input, {0.5, 0, 0}).value == Approx(std::exp(-1)));
}

TEST_CASE("links are proven at one threshold, and a small model at all") {
  const Study links = analyze_input(opened("a.swc", rod), {.budget = 5});
  CHECK((links.done && links.certified && !links.report));
  CHECK(warns(links, "--budget has no effect"));
  const Study model = analyze_input(opened("a.sinew", two_balls));
  CHECK((model.done && model.report && model.warnings.empty()));
  CHECK(model.skeleton_betti == Betti{2, 0, 0});
}

TEST_CASE("mesh_input repairs, and writes what it reports") {
  const Input input = opened("a.sinew", touching_balls);
  const Study joined = mesh_input(input, "");
  CHECK((joined.certified && !joined.done));
  CHECK(joined.trouble.find("bridge") != std::string::npos);
  CHECK(mesh_input(input, "", {.threshold = 1}).done);

  const io_testing::ScratchFolder folder;
  const Study parted = mesh_input(input, folder / "a.ply", {.repair = true});
  CHECK((parted.done && parted.trouble.empty()));
  CHECK(measure(sinew::read_solid_mesh(folder / "a.ply").mesh).betti == Betti{2, 0, 0});
  CHECK_THROWS_WITH_AS(mesh_input(input, "", {.threshold = 1, .volume = 3}), Contains("excludes"),
                       InputError);
}

TEST_CASE("a small model keeps to a share of each radius") {
  constexpr double share = 0.004;
  const Study study = mesh_input(opened("a.sinew", two_balls), "", {.tolerance_share = share});
  REQUIRE((study.done && study.report));
  const sinew::Surface& surface = study.surface;
  double large = 0;
  double small = 0;
  for (const auto& [a, b, c] : surface.triangles) {
    const Vector3 middle = (surface.vertices[a] + surface.vertices[b] + surface.vertices[c]) / 3;
    if (middle.x() < 3) {
      large = std::max(large, std::abs(middle.norm() - 1));
    } else {
      small = std::max(small, std::abs((middle - Vector3(5, 0, 0)).norm() - 0.1));
    }
  }
  CHECK(small <= 0.1 * share);
  CHECK(large <= share);
  CHECK(large > 0.1 * share);
}

TEST_CASE("the minimum radius raises a small model's radii") {
  const Study study = mesh_input(opened("a.sinew", two_balls, {.min_radius = 0.5}), "");
  CHECK(study.measures.area == Approx(4 * std::numbers::pi * 1.25).epsilon(0.02));
  CHECK(warns(study, "raised the radius of 1 primitive"));
}

TEST_CASE("repair of a small model stops at the minimum radius") {
  constexpr std::string_view unequal = "sinew 1\npoint 0 0 0 radius=1\npoint 3.2 0 0 radius=2\n";
  const Study free = repair_input(opened("a.sinew", unequal));
  REQUIRE(free.model.skeleton[0].style.radius.front() < 1);
  const Study held = repair_input(opened("a.sinew", unequal, {.min_radius = 1}));
  CHECK(held.done);
  CHECK(held.model.skeleton[0].style.radius.front() == 1);
  CHECK_FALSE(repair_input(opened("a.sinew", touching_balls, {.min_radius = 1})).done);
}

TEST_CASE("the solid of links leaves most of a thousandth of its diagonal") {
  // A lone ball's field is (1 - r² / w²)³ / 0.2, which is 1 at its radius. At 4.9 little is left.
  const Input ball = opened("a.swc", "1 1 0 0 0 1 -1\n");
  for (const double threshold : {1.0, 4.9}) {
    const double radius = std::sqrt((1 - std::cbrt(0.2 * threshold)) / (1 - std::cbrt(0.2)));
    const sinew::Solid solid = solid_of(ball, {.threshold = threshold});
    CHECK((solid.done && solid.certified));
    CHECK(1e3 * solid.tolerance / radius == Approx(2 * std::numbers::sqrt3).epsilon(0.01));
    CHECK(solid.room() >= 0.6 * solid.tolerance);
  }
}

TEST_CASE("the later stages are not done on a model that is not proven") {
  const Input ball = opened("a.sinew", "sinew 1\nthreshold 0.25\npoint 0 0 0 s=0.5\n");
  const sinew::ThicknessQuery query{.at = Vector3(9, 0, 0)};
  const sinew::ThicknessStudy proven = thickness_of(ball, query);
  CHECK((proven.done && !proven.map));
  CHECK(proven.at.value().radius == Approx(2));

  const Input pair = opened("a.sinew", touching_balls);
  const sinew::StudyOptions hasty{.threshold = 1, .budget = 1, .tolerance = 0.05};
  CHECK_FALSE(thickness_of(pair, query, hasty).done);
  const sinew::SplineStudy fit = fit_solid(solid_of(pair, hasty));
  CHECK((!fit.done && !fit.patches().empty()));
  CHECK(fit.trouble.find("could not be proven") != std::string::npos);
}

TEST_CASE("a workflow starts out not done, and stops when asked") {
  CHECK_FALSE((Study().done || Study().certified || Study().matches));
  const std::stop_source source;
  std::stop_source(source).request_stop();
  const sinew::StudyOptions options{.monitor = {.stop = source.get_token()}};
  for (const Input& input : {opened("a.swc", rod), opened("a.sinew", two_balls)}) {
    const Study study = mesh_input(input, "", options);
    CHECK((study.stopped && !study.done));
    CHECK(fit_solid(solid_of(input, options)).stopped);
    CHECK(thickness_of(input, {}, options).stopped);
  }
}

TEST_CASE("a draft map has the angles of a tetrahedron's faces") {
  const Input solid = opened("a.obj", tetrahedron, {.accept_solids = true});
  const sinew::DraftMap map = draft_map(solid.mesh, Vector3::UnitZ());
  CHECK(map.degrees.size() == 12);
  CHECK(std::ranges::min(map.degrees) == Approx(-90));
  CHECK(std::ranges::max(map.degrees) == Approx(35.2644));  // asin(1 / √3)
}

}  // namespace workflow_test

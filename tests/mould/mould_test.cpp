#include "sinew/mould/mould.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <string>

#include "sinew/field/convolution_field.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "support/mould_checks.hpp"
#include "support/random.hpp"
#include "support/solids.hpp"

namespace mould_test {
namespace {

using sinew::Mesh;
using sinew::Mould;
using sinew::MouldStatus;
using sinew::Vector3;

Mould check_mould(const Mesh& part, std::size_t silhouettes,
                  const sinew::MouldOptions& options = {}) {
  Mould mould = sinew::make_mould(part, options);
  CAPTURE(mould.reason);
  REQUIRE(mould.status == MouldStatus::done);
  CHECK(mould.silhouettes.size() == silhouettes);
  CHECK(std::max(mould.silhouette_error, mould.pared) <= mould.tolerance);
  double volume = sinew::measure(part).volume;
  for (const Mesh* half : {&mould.upper, &mould.lower}) {
    REQUIRE(support::is_closed_manifold(*half));
    CHECK(sinew::measure(*half).betti == sinew::Betti{1, 0, 0});
    CHECK_FALSE(support::crosses_itself(*half));
    volume += sinew::measure(*half).volume;
  }
  CHECK(volume / (8 * mould.block.half.prod()) == doctest::Approx(1).epsilon(1e-4));
  CHECK(support::interference(mould) < 1e-4 * mould.tolerance);
  return mould;
}

}  // namespace

TEST_CASE("the bottle opener and a steering wheel get halves that fill the block and slide off") {
  for (const auto& [name, loops] :
       {std::pair("bottle_opener", 2U), std::pair("steering_wheel_three_spokes", 4U)}) {
    CAPTURE(name);
    const auto field = sinew::make_field(
        sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + std::string(name) + ".sinew").skeleton);
    CHECK(std::abs(
              check_mould(sinew::polygonize(field, 0.72, {.tolerance = 0.01}), loops).pull.z()) ==
          1);
  }
}

TEST_CASE("so do warped blobs and rings, turned and moved, along a pull that is found") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    support::Random random(seed);
    const sinew::Matrix3 rotation = random.rotation();
    const Vector3 warp = random.in_cube(0.3);
    const Mesh part =
        seed % 2 == 0 ? support::blob_mesh(4, 0.15) : support::ring_mesh(90, 30, support::bumpy);
    const auto map = [&](const Vector3& p) -> Vector3 {
      const double height =
          0.6 * p.z() + warp.x() * std::sin(p.x() + warp.y()) + warp.z() * std::cos(p.y());
      return 40 * (rotation * Vector3(p.x() + 30, p.y(), height));
    };
    check_mould(support::mapped(part, map), 1 + seed % 2);
  }
}

TEST_CASE("walls without draft are parted midway, and reported") {
  Mesh part = support::box_mesh({0, 0, 0}, {10, 6, 2});
  support::append(part, support::box_mesh({12, 0, 1}, {14, 2, 2}));
  const Mould mould = check_mould(part, 2, {.pull = Vector3(0, 0, 5)});
  CHECK((mould.pared == 0 && mould.silhouettes[0].points[0].z() == doctest::Approx(1.5)));
  REQUIRE(mould.low_draft.size() == 2);
  CHECK((mould.low_draft[0].area == doctest::Approx(64) && mould.low_draft[0].draft == 0));
}

TEST_CASE("an undercut and a void are named with their places") {
  const Mesh ring = support::ring_mesh(90, 30, [](double, double) { return 1; });
  const Mould sideways = sinew::make_mould(ring, {.pull = Vector3(1, 0, 0)});
  REQUIRE((sideways.status == MouldStatus::has_undercut && sideways.upper.triangles.empty()));
  CHECK(sideways.undercuts[0].position.head<2>().norm() < 3);

  Mesh hollow = support::blob_mesh(2, 0);
  support::append(hollow, support::inside_out(support::box_mesh({0, 0, 0}, {0.2, 0.2, 0.4})));
  const Mould mould = sinew::make_mould(hollow);
  REQUIRE((mould.status == MouldStatus::has_void && mould.voids.size() == 1));
  CHECK(mould.voids[0].position.isApprox(Vector3(0.1, 0.1, 0.2)));
}

TEST_CASE("no mould or parting surface starts out as done") {
  CHECK(sinew::Mould().status != sinew::MouldStatus::done);
  CHECK_FALSE(sinew::Parting().certified);
}

}  // namespace mould_test

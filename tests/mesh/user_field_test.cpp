#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"
#include "support/mesh_checks.hpp"

namespace user_field_test {

using sinew::Betti;
using sinew::Matrix3;
using sinew::Vector3;

namespace {

/// Two Gaussian blobs, with no skeleton and only the bounds that the concept demands.
struct Blobs {
  /// An error in the value that the field owns up to.
  double noise = 1e-14;

  [[nodiscard]] sinew::Enclosure enclose(const sinew::Ball& ball) const {
    // No third derivative of exp(-|x|²) exceeds 4, and there are two blobs.
    sinew::Enclosure enclosure{
        .jet = {}, .remainder = {.value = noise, .gradient = 1e-14, .hessian = 1e-14, .third = 8}};
    for (const double x : {-1.0, 1.0}) {
      const Vector3 offset = ball.centre - Vector3(x, 0, 0);
      const double value = std::exp(-offset.squaredNorm());
      enclosure.jet.value += value;
      enclosure.jet.gradient -= 2 * value * offset;
      enclosure.jet.hessian += value * (4 * offset * offset.transpose() - 2 * Matrix3::Identity());
    }
    return enclosure;
  }

  static sinew::OrientedBox domain() { return {.half = {1.1, 0.1, 0.1}}; }
  static double feature_size() { return 1; }

  static sinew::Box extent(double threshold) {
    return sinew::Ball{Vector3::Zero(), 1 + std::sqrt(std::log(2 / threshold))}.bounds();
  }
};

static_assert(sinew::Field<Blobs> && !sinew::SkeletonField<Blobs>);

}  // namespace

TEST_CASE("a user's field: it is analysed and meshed, with nothing to recommend") {
  const sinew::Report report = sinew::analyze(Blobs());
  const std::vector<sinew::Interval>& intervals = report.sweep.intervals;
  CHECK_FALSE(report.recommended);
  REQUIRE(intervals.size() == 2);
  CHECK(intervals[0].upper == doctest::Approx(2 / std::exp(1.0)).epsilon(1e-13));
  CHECK(intervals[1].betti == Betti{2, 0, 0});
  for (const sinew::Interval& interval : intervals) {
    const sinew::Surface surface = sinew::polygonize(Blobs(), interval.middle());
    CHECK(surface.status == sinew::MeshStatus::certified);
    CHECK(sinew::measure(surface).betti == interval.betti);
  }
}

TEST_CASE("a user's field: if it is too noisy for the tolerance, the mesh is rough but sound") {
  const sinew::Surface surface = sinew::polygonize(Blobs{.noise = 0.01}, 0.4, {.tolerance = 0.005});
  CHECK(surface.status == sinew::MeshStatus::rough);
  CHECK(surface.error == sinew::infinity);
  CHECK(surface.trouble);
  REQUIRE(support::is_closed_manifold(surface));
  CHECK_FALSE(support::crosses_itself(surface));
  CHECK(sinew::measure(surface).betti == Betti{1, 0, 0});
}

}  // namespace user_field_test

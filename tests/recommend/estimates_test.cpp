#include <doctest/doctest.h>

#include <algorithm>

#include "sinew/field/convolution_field.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"
#include "support/kernels.hpp"
#include "support/specimens.hpp"

namespace estimates_test {

namespace {

struct WithDisc : support::BareKernel {
  static sinew::Profile disc_bound(double q, double radius) {
    const sinew::Profile nearest = profile(std::max(q - radius, -1.0));
    return {nearest.value, -nearest.slope, nearest.curvature};
  }
};

sinew::Skeleton tapered_triangle() {
  return support::specimens::lone(sinew::Triangle{{0, 0, 0}, {2, 0, 0}, {0.5, 1.6, 0}},
                                  {.radius = {0.5, 0.5, 0.35}});
}

}  // namespace

TEST_CASE("estimates: a tapered triangle is proven under Cauchy's kernel") {
  const auto field = sinew::make_field(tapered_triangle());
  CHECK_FALSE(field.is_estimated());
  const sinew::Report report = sinew::analyze(field);
  REQUIRE(report.recommended);
  CHECK(report.recommended->certified);
  CHECK(sinew::polygonize(field, 0.5, {.tolerance = 0.1}).status == sinew::MeshStatus::certified);
}

TEST_CASE("estimates: under another kernel it is analysed and meshed, but never certified") {
  const auto field = sinew::make_field(tapered_triangle(), sinew::Gaussian{});
  CHECK(field.is_estimated());
  const sinew::Report report = sinew::analyze(field);
  CHECK_FALSE(report.critical.certified);
  REQUIRE(report.recommended);
  CHECK_FALSE(report.recommended->certified);
  const sinew::Surface mesh = sinew::polygonize(field, 0.5, {.tolerance = 0.1});
  CHECK(mesh.status == sinew::MeshStatus::estimated);
  CHECK(sinew::measure(mesh).betti == sinew::Betti{1, 0, 0});
}

TEST_CASE_TEMPLATE("estimates: a kernel of one's own is proven on a ring with a handle", K,
                   support::BareKernel, WithDisc) {
  for (const double radius : {3.0, 12.0}) {
    sinew::Skeleton skeleton;
    skeleton.add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, radius});
    skeleton.add(sinew::Segment{{radius, 0, 0}, {radius + 5, 1, 2}});
    const auto field = sinew::make_field(skeleton, K{});
    const sinew::Report report = sinew::analyze(field);
    REQUIRE(report.recommended);
    CHECK(report.recommended->certified);
    CHECK(report.interval_at(report.recommended->threshold).betti == sinew::Betti{1, 1, 0});
  }
}

}  // namespace estimates_test

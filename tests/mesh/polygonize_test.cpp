#include "sinew/mesh/polygonize.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/recommend/analyze.hpp"
#include "support/mesh_checks.hpp"
#include "support/models.hpp"
#include "support/random.hpp"

namespace polygonize_test {

using doctest::Approx;
using sinew::Betti;
using sinew::MeshStatus;
using sinew::polygonize;
using sinew::Surface;
using sinew::Vector3;
using support::CauchyField;

namespace {

/// The centre of each triangle and the middle of each side.
sinew::Path samples_of(const Surface& surface) {
  sinew::Path samples;
  for (std::size_t face = 0; face < surface.triangles.size(); ++face) {
    const auto [a, b, c] = support::corners_of(surface, face);
    samples.insert(samples.end(), {(a + b + c) / 3, (a + b) / 2, (b + c) / 2, (c + a) / 2});
  }
  return samples;
}

/// Whether the field crosses the threshold within the stated error of every sample.
bool keeps_its_error(const Surface& surface, const CauchyField& field, double threshold) {
  sinew::Path places = samples_of(surface);
  std::vector<sinew::Jet> jets(places.size());
  field.jets(places, jets);
  for (std::size_t k = 0; k < places.size(); ++k) {
    places[k] +=
        std::copysign(surface.error, threshold - jets[k].value) * jets[k].gradient.normalized();
  }
  // An error that is large for a thin neck could step right across it, so Newton's estimate of the
  // distance may stand in.
  std::vector<double> values(places.size());
  field.values(places, values);
  for (std::size_t k = 0; k < places.size(); ++k) {
    const double excess = jets[k].value - threshold;
    if (excess * (values[k] - threshold) > 0 &&
        std::abs(excess) > surface.error * jets[k].gradient.norm() / 2) {
      return false;
    }
  }
  return true;
}

/// Whether the normals point straight downhill, and each triangle faces as its corners do.
bool faces_outward(const Surface& surface, const CauchyField& field) {
  std::vector<sinew::Jet> jets(surface.vertices.size());
  field.jets(surface.vertices, jets);
  for (std::size_t face = 0; face < surface.triangles.size(); ++face) {
    const auto [a, b, c] = support::corners_of(surface, face);
    for (const std::size_t corner : surface.triangles[face]) {
      const Vector3& normal = surface.normals.at(corner);
      if ((normal + jets[corner].gradient.normalized()).norm() > 1e-6 ||
          normal.dot((b - a).cross(c - a)) <= 0) {
        return false;
      }
    }
  }
  return true;
}

void check_mesh(const CauchyField& field, double threshold, double tolerance, const Betti& betti) {
  INFO("at the threshold ", threshold, " and tolerance ", tolerance);
  const Surface surface = polygonize(field, threshold, {.tolerance = tolerance});
  REQUIRE(surface.status == MeshStatus::certified);
  REQUIRE(support::is_closed_manifold(surface));
  CHECK(sinew::measure(surface).betti == betti);
  CHECK(faces_outward(surface, field));
  CHECK_FALSE(support::crosses_itself(surface));
  CHECK(surface.error <= tolerance);
  CHECK(keeps_its_error(surface, field, threshold));
}

CauchyField two_points() {
  return sinew::make_field(support::parse("point -2 0 0\npoint 2 0 0"));
}

}  // namespace

TEST_CASE("mesh: a sphere has its radius, area and volume") {
  const CauchyField field = sinew::make_field(support::parse("point 1 2 3"));
  constexpr double radius = 2;  // (1 + r²)⁻² = 1/25
  for (const double tolerance : {0.1, 0.01, 0.0003}) {
    const Surface surface = polygonize(field, 1.0 / 25, {.tolerance = tolerance});
    double worst = 0;
    for (const Vector3& sample : samples_of(surface)) {
      worst = std::max(worst, std::abs((sample - Vector3(1, 2, 3)).norm() - radius));
    }
    CHECK(worst <= surface.error);
    CHECK(surface.error <= tolerance);

    const sinew::Measures measures = sinew::measure(surface);
    const double area = 4 * std::numbers::pi * radius * radius;
    CHECK(measures.area == Approx(area).epsilon(2 * tolerance / radius));
    CHECK(std::abs(measures.volume - area * radius / 3) < area * tolerance);
  }
}

TEST_CASE("mesh: the default tolerance is a hundredth of the narrowest width") {
  const CauchyField field = sinew::make_field(support::parse("point 0 0 0 s=4"));
  CHECK(polygonize(field, 0.5).tolerance == Approx(0.0025));
}

TEST_CASE("mesh: the bottle opener is sound at fine and absurdly coarse tolerances") {
  const CauchyField field = sinew::make_field(support::example("bottle_opener"));
  for (const double tolerance : {0.01, 0.2, 100.0}) {
    check_mesh(field, 0.72, tolerance, {1, 1, 0});
  }
}

TEST_CASE("mesh: a void has an inner shell") {
  check_mesh(sinew::make_field(support::example("tetra_shell")), 3.8, 0.05, {1, 0, 1});
}

TEST_CASE("mesh: a very low threshold gives one large ball") {
  check_mesh(sinew::make_field(support::cuboid()), 1e-10, 1, {1, 0, 0});
}

TEST_CASE("mesh: the topology is right 0.01% either side of a critical value of each index") {
  const CauchyField field = sinew::make_field(support::cuboid());
  const std::vector<Betti> stages = {{1, 0, 0}, {1, 0, 1}, {1, 5, 0}, {8, 0, 0}};
  const std::vector<sinew::Interval> intervals = sinew::analyze(field).sweep.intervals;
  REQUIRE(intervals.size() == stages.size());
  for (std::size_t k = 0; k < stages.size(); ++k) {
    check_mesh(field, 0.9999 * intervals[k].upper, 0.05, stages[k]);
    if (k > 0) {
      check_mesh(field, 1.0001 * intervals[k].lower, 0.05, stages[k]);
    }
  }
  CHECK(polygonize(field, 1.0001 * intervals.back().upper).triangles.empty());
}

TEST_CASE("mesh: on random skeletons, its Betti numbers are the sweep's") {
  support::Random random(13);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const CauchyField field = sinew::make_field(support::random_skeleton(seed));
    const std::vector<sinew::Interval> intervals = sinew::analyze(field).sweep.intervals;
    for (std::size_t k = seed % 3; k < intervals.size(); k += 3) {
      CHECK(intervals[k].certified);
      check_mesh(field, intervals[k].middle(), random.log_uniform(0.03, 1), intervals[k].betti);
    }
  }
}

TEST_CASE("mesh: a critical threshold gives no mesh, but the singular place") {
  const Surface surface = polygonize(two_points(), 0.08);
  CHECK(surface.status == MeshStatus::critical_threshold);
  CHECK(surface.triangles.empty());
  REQUIRE(surface.trouble);
  CHECK(surface.trouble->norm() < 1e-4);
}

TEST_CASE("mesh: each budget has its status") {
  const Surface cells = polygonize(two_points(), 0.5, {.cell_budget = 100});
  CHECK(cells.status == MeshStatus::too_many_cells);
  CHECK(cells.triangles.empty());

  const Surface triangles = polygonize(two_points(), 0.5, {.tolerance = 1e-9});
  CHECK(triangles.status == MeshStatus::too_many_triangles);
  CHECK(triangles.triangles.empty());
}

TEST_CASE("mesh: the threshold and the tolerance must be positive and finite") {
  for (const double bad : {0.0, -1.0, sinew::infinity, std::nan("")}) {
    CHECK_THROWS_AS(polygonize(two_points(), bad), sinew::InputError);
    CHECK_THROWS_AS(polygonize(two_points(), 0.5, {.tolerance = bad}), sinew::InputError);
  }
}

}  // namespace polygonize_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"
#include "support/models.hpp"
#include "support/random.hpp"
#include "support/similarity.hpp"

namespace invariance_test {

using doctest::Approx;
using sinew::CriticalPoint;
using sinew::Interval;
using sinew::Report;
using sinew::Surface;
using support::CauchyField;
using support::Similarity;

namespace {

void check_points(const Report& original, const Report& image, const Similarity& map) {
  const std::vector<CriticalPoint>& points = image.critical.points;
  REQUIRE(points.size() == original.critical.points.size());
  for (const CriticalPoint& point : original.critical.points) {
    CHECK(std::any_of(points.begin(), points.end(), [&](const CriticalPoint& other) {
      return other.index == point.index &&
             (other.position - map(point.position)).norm() < 1e-8 * map.scale;
    }));
  }
}

void check_intervals(const Report& original, const Report& image) {
  REQUIRE(image.sweep.intervals.size() == original.sweep.intervals.size());
  for (std::size_t k = 0; k < image.sweep.intervals.size(); ++k) {
    const Interval& expected = original.sweep.intervals[k];
    const Interval& found = image.sweep.intervals[k];
    CHECK(found.upper == Approx(expected.upper).epsilon(1e-11));
    CHECK(found.betti == expected.betti);
    CHECK(found.match == expected.match);
    CHECK(found.certified);
  }
}

/// The meshes differ, but each is within the tolerance of the same surface.
void check_meshes(const Surface& original, const Surface& image, double scale) {
  const sinew::Measures expected = sinew::measure(original);
  const sinew::Measures found = sinew::measure(image);
  CHECK(image.status == sinew::MeshStatus::certified);
  CHECK(found.betti == expected.betti);
  CHECK(found.area / (scale * scale) == Approx(expected.area).epsilon(0.01));
  CHECK(found.volume / (scale * scale * scale) == Approx(expected.volume).epsilon(0.01));
}

void check_invariance(const sinew::Skeleton& skeleton, support::Random& random) {
  const CauchyField field = sinew::make_field(skeleton);
  const Report report = sinew::analyze(field);
  const double threshold = (report.recommended ? report.recommended : report.fallback)->threshold;
  const Surface surface = sinew::polygonize(field, threshold, {.tolerance = 0.02});
  for (const double scale : {1e-6, random.log_uniform(1e-3, 1e3), 1e6}) {
    CAPTURE(scale);
    const Similarity map{random.rotation(), random.in_cube(100), scale};
    const CauchyField moved = sinew::make_field(map(skeleton));
    const Report image = sinew::analyze(moved);
    CHECK(image.skeleton.betti() == report.skeleton.betti());
    CHECK(image.break_value.value() == Approx(report.break_value.value()).epsilon(1e-11));
    check_points(report, image, map);
    check_intervals(report, image);
    check_meshes(surface, sinew::polygonize(moved, threshold, {.tolerance = 0.02 * scale}), scale);
  }
}

/// The numbers of a report, in one list.
std::vector<double> numbers_of(const Report& report) {
  std::vector<double> numbers = {static_cast<double>(report.critical.work.boxes),
                                 report.break_value.value()};
  for (const CriticalPoint& point : report.critical.points) {
    numbers.insert(numbers.end(), {point.position.x(), point.position.y(), point.position.z(),
                                   point.value, point.radius});
  }
  for (const Interval& interval : report.sweep.intervals) {
    numbers.insert(numbers.end(), interval.betti.begin(), interval.betti.end());
    numbers.insert(numbers.end(), {interval.upper, static_cast<double>(interval.match)});
  }
  return numbers;
}

}  // namespace

TEST_CASE("invariance: turning, moving and scaling a random skeleton change only the units") {
  support::Random random(11);
  for (unsigned seed = 20; seed < 25; ++seed) {
    CAPTURE(seed);
    check_invariance(support::random_skeleton(seed), random);
  }
}

TEST_CASE("invariance: the same holds for symmetric and planar skeletons") {
  support::Random random(12);
  check_invariance(support::cuboid(), random);
  check_invariance(support::example("bottle_opener"), random);
}

TEST_CASE("invariance: every bit of a result is the same on 1, 2 and 5 threads") {
  for (unsigned seed = 30; seed < 33; ++seed) {
    CAPTURE(seed);
    const CauchyField field = sinew::make_field(support::random_skeleton(seed));
    const sinew::ThreadExecutor alone(1);
    const Report report = sinew::analyze(field, {}, alone);
    const double threshold = report.break_value.value() / 2;
    const Surface surface = sinew::polygonize(field, threshold, {}, alone);
    for (const unsigned threads : {2U, 5U}) {
      const sinew::ThreadExecutor executor(threads);
      const Surface other = sinew::polygonize(field, threshold, {}, executor);
      CHECK(numbers_of(sinew::analyze(field, {}, executor)) == numbers_of(report));
      CHECK(other.vertices == surface.vertices);
      CHECK(other.normals == surface.normals);
      CHECK(other.triangles == surface.triangles);
    }
  }
}

}  // namespace invariance_test

#include "sinew/critical/guided_finder.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include "sinew/critical/detail/guided/partition.hpp"
#include "sinew/sinew.hpp"

namespace guided_finder_test {

using namespace sinew;
using doctest::Approx;
namespace guided = detail::guided;

struct Guided : DefaultPolicies {
  GuidedFinder finder;
};

Skeleton example(const std::string& name) {
  return read_model(SINEW_EXAMPLES_DIR "/models/" + name + ".sinew").skeleton;
}

/// Checks that each point found is a different one of the certified finder's; returns the number
/// missed.
template <Kernel K = Cauchy>
std::size_t missed(const Skeleton& skeleton, const K& kernel = {}) {
  const auto field = make_field(skeleton, kernel);
  const CriticalSet found = GuidedFinder{}.find(field);
  CHECK_FALSE(found.certified);
  std::vector<CriticalPoint> truth = CertifiedFinder{}.find(field).points;
  for (const CriticalPoint& point : found.points) {
    const auto same = [&](const CriticalPoint& known) {
      return known.index == point.index && point.ball().contains(known.position);
    };
    CHECK(std::erase_if(truth, same) == 1);
  }
  return truth.size();
}

double area(const guided::PlaneGraph& graph, const guided::Loop& loop) {
  double sum = 0;
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const guided::Point2& a = graph[loop[k]];
    const guided::Point2& b = graph[loop[(k + 1) % loop.size()]];
    const guided::Point2& c = graph[loop[(k + 2) % loop.size()]];
    REQUIRE(guided::bulge(a, b, c) > -1e-6);
    sum += (a.x() * b.y() - b.x() * a.y()) / 2;
  }
  return sum;
}

TEST_CASE("guided: convex regions tile the hull, whatever crosses, overlaps or floats in it") {
  std::mt19937 random(3);
  const auto grid_point = [&] {
    return guided::Point2{static_cast<double>(random() % 9) / 8,
                          static_cast<double>(random() % 9) / 8};
  };
  for (std::size_t trial = 0; trial < 300; ++trial) {
    std::vector<guided::Line2> lines = {{{0, 0}, {0, 0}}, {{1, 0}, {1, 1}}, {{0, 1}, {0, 1}}};
    for (std::size_t k = 0; k < trial % 12; ++k) {
      const guided::Point2 from = grid_point();
      lines.emplace_back(from, random() % 4 == 0 ? from : grid_point());
    }
    CAPTURE(trial);
    const guided::PlaneGraph graph = guided::convex_partition(lines);
    double total = 0;
    for (const guided::Loop& loop : graph.loops()) {
      total += area(graph, loop);
    }
    CHECK(total == Approx(1));
    CHECK(graph.vertices().size() + graph.loops().size() == graph.edges().size() + 1);
  }
}

TEST_CASE("guided: the octagon's partition has no more regions than the dissertation's five") {
  std::vector<guided::Line2> lines;
  for (const auto& [side, primitive] : pieces(example("octagon"), 1)) {
    lines.push_back({{side[0].x(), side[0].y()}, {side[1].x(), side[1].y()}});
  }
  CHECK(guided::convex_partition(lines).loops().size() <= 5);
}

TEST_CASE("guided: it finds every point of the dissertation's models") {
  for (const std::string name :
       {"octagon", "bottle_opener", "slot_narrow", "ring", "wire_cube", "tetra_shell"}) {
    CAPTURE(name);
    CHECK(missed(example(name)) == 0);
  }
  CHECK(missed(example("octagon"), Gaussian{}) == 0);
}

TEST_CASE("guided: the plane may be any, and the skeleton a line or a point") {
  const Matrix3 turn = Eigen::AngleAxisd(1, Vector3(1, 2, 3).normalized()).toRotationMatrix();
  const Vector3 shift(100, -50, 7);
  Skeleton tilted;
  for (const auto& [side, primitive] : pieces(example("octagon"), 1)) {
    tilted.add(Segment{turn * side[0] + shift, turn * side[1] + shift}, {.s = 0.75});
  }
  CHECK(missed(tilted) == 0);
  Skeleton beads;
  for (const double t : {0, 3, 7}) {
    beads.add(Point{{t, t, t}});
    CHECK(missed(beads) == 0);
  }
}

TEST_CASE("guided: on random skeletons it finds only true points, and nearly all") {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> number(0, 8);
  std::size_t total = 0;
  for (int trial = 0; trial < 20; ++trial) {
    Path points(6);
    for (Vector3& point : points) {
      point = {number(random), number(random), trial % 2 * number(random)};
    }
    Skeleton skeleton;
    skeleton.add(Polyline{points});
    total += missed(skeleton);
  }
  CHECK(total <= 4);
}

TEST_CASE("guided: a circle's ridge is one degenerate region") {
  Skeleton skeleton;
  skeleton.add(Circle{{0, 0, 0}, {0, 0, 1}, 4});
  const CriticalSet found = GuidedFinder{}.find(make_field(skeleton));
  CHECK(found.points.size() == 1);
  REQUIRE(found.degenerate.size() == 1);
  CHECK(found.degenerate[0].values.middle() == Approx(1.586964));
}

TEST_CASE("guided: as a policy it gives the dissertation's interval, but no proof") {
  const auto field = make_field(example("octagon"));
  const Report report = analyze(field, Guided{});
  REQUIRE(report.recommended);
  CHECK(report.recommended->lower == Approx(0.77844));
  CHECK(report.recommended->upper == Approx(2.11218));
  CHECK_FALSE(report.recommended->certified);
  CHECK(std::ranges::equal(report.critical.points,
                           GuidedFinder{}.find(field, SerialExecutor{}).points, {},
                           &CriticalPoint::position, &CriticalPoint::position));
}

}  // namespace guided_finder_test

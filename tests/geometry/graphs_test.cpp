#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <set>
#include <vector>

#include "sinew/geometry/detail/linking.hpp"
#include "sinew/geometry/detail/reduction.hpp"
#include "sinew/geometry/detail/shortest_paths.hpp"
#include "sinew/geometry/detail/spanning_forest.hpp"
#include "support/random.hpp"

namespace graphs_test {

using sinew::Path;
using sinew::Vector3;
using sinew::detail::Indices;
using sinew::detail::ShortestPaths;
namespace detail = sinew::detail;

namespace {

constexpr std::size_t node_count = 14;

struct Edge {
  std::size_t a = 0;
  std::size_t b = 0;
  double length = 0;
};

/// With repeated edges, ties, edges from a node to itself, and often several components.
std::vector<Edge> random_graph(support::Random& random) {
  std::vector<Edge> edges(5 + random.below(25));
  for (Edge& edge : edges) {
    edge = {random.below(node_count), random.below(node_count),
            static_cast<double>(1 + random.below(5))};
  }
  return edges;
}

std::vector<double> bellman_ford(const std::vector<Edge>& edges) {
  std::vector<double> distances(node_count, sinew::infinity);
  distances[0] = 0;
  for (std::size_t round = 0; round < node_count; ++round) {
    for (const auto& [a, b, length] : edges) {
      distances[a] = std::min(distances[a], distances[b] + length);
      distances[b] = std::min(distances[b], distances[a] + length);
    }
  }
  return distances;
}

ShortestPaths search(const std::vector<Edge>& edges, std::size_t target, double limit) {
  return {0, target, limit, [&](std::size_t node, ShortestPaths& paths) {
            for (std::size_t k = 0; k < edges.size(); ++k) {
              if (edges[k].a == node || edges[k].b == node) {
                paths.step(edges[k].a + edges[k].b - node, k, edges[k].length);
              }
            }
          }};
}

/// Winds `turns` times around the unit circle in the plane z = 0, at the distance `radius`.
Path coil(int turns, double radius) {
  Path path;
  for (int k = 0; k < 600; ++k) {
    const double t = 2 * std::numbers::pi * k / 600;
    const double out = 1 + radius * std::cos(turns * t);
    path.emplace_back(out * std::cos(t), out * std::sin(t), radius * std::sin(turns * t));
  }
  path.push_back(path.front());
  return path;
}

double gauss_integral(const Path& first, const Path& second) {
  double sum = 0;
  for (std::size_t i = 1; i < first.size(); ++i) {
    for (std::size_t j = 1; j < second.size(); ++j) {
      const Vector3 gap = (first[i] + first[i - 1] - second[j] - second[j - 1]) / 2;
      const Vector3 normal = (first[i] - first[i - 1]).cross(second[j] - second[j - 1]);
      sum += gap.dot(normal) / std::pow(gap.norm(), 3);
    }
  }
  return sum / (4 * std::numbers::pi);
}

}  // namespace

TEST_CASE("shortest paths: distances are Bellman and Ford's, and the edges add up to them") {
  support::Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const std::vector<Edge> edges = random_graph(random);
    const std::vector<double> expected = bellman_ford(edges);
    const ShortestPaths near = search(edges, detail::no_position, 4);
    for (std::size_t node = 0; node < node_count; ++node) {
      CHECK(near.distance(node) == (expected[node] <= 4 ? expected[node] : sinew::infinity));
      const ShortestPaths paths = search(edges, node, sinew::infinity);
      REQUIRE(paths.distance(node) == expected[node]);
      std::size_t at = node;
      double length = 0;
      for (const std::size_t k : paths.edges_from(node)) {
        at = edges[k].a + edges[k].b - at;
        length += edges[k].length;
      }
      CHECK((expected[node] < sinew::infinity ? at == 0 && length == expected[node] : at == node));
    }
  }
}

TEST_CASE("spanning forest: each redundant edge closes an independent cycle") {
  support::Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const std::vector<Edge> edges = random_graph(random);
    detail::SpanningForest forest(node_count);
    std::size_t redundant = 0;
    for (const Edge& edge : edges) {
      redundant += forest.add(edge.a, edge.b) ? 0U : 1U;
    }
    CHECK(forest.cycles().size() == redundant);
    detail::Reduction known(edges.size());
    for (const detail::SpanningForest::Cycle& cycle : forest.cycles()) {
      Indices members;
      std::size_t at = edges[cycle.front().edge].a;
      for (const auto& [edge, sense] : cycle) {
        CHECK(at == (sense > 0 ? edges[edge].a : edges[edge].b));
        at = sense > 0 ? edges[edge].b : edges[edge].a;
        members.push_back(edge);
      }
      CHECK(at == edges[cycle.front().edge].a);
      CHECK(known.append(detail::odd_members(members)));
    }
  }
}

TEST_CASE("reduction: a column vanishes exactly if it is among all sums of the earlier ones") {
  support::Random random(3);
  for (int trial = 0; trial < 50; ++trial) {
    detail::Reduction reduction(7);
    std::set<unsigned> sums = {0};
    std::vector<unsigned> columns;
    while (columns.size() < 10) {
      const Indices rows = {random.below(7), random.below(7), random.below(7), random.below(7)};
      unsigned& bits = columns.emplace_back();
      for (const std::size_t row : rows) {
        bits ^= 1U << row;
      }
      const bool is_new = !sums.contains(bits);
      REQUIRE(reduction.append(detail::odd_members(rows)) == is_new);
      unsigned rest = 0;
      for (const std::size_t term : reduction.combination(columns.size() - 1)) {
        rest ^= columns[term];
      }
      CHECK((rest != 0) == is_new);
      for (const unsigned sum : std::set<unsigned>(sums)) {
        sums.insert(sum ^ bits);
      }
    }
  }
}

TEST_CASE("linking: signed crossings add up to Gauss's integral") {
  const std::vector<Path> curves = {coil(0, 0.3), coil(1, 0.3), coil(-2, 0.4), coil(3, 0.5)};
  const Path core = coil(0, 0);
  std::vector<int> links(curves.size());
  detail::CurveDiagram(curves).for_each_crossing(
      core, [&](std::size_t k, int sign) { links[k] += sign; });
  for (std::size_t k = 0; k < curves.size(); ++k) {
    CHECK(std::abs(links[k] - gauss_integral(curves[k], core)) < 0.01);
  }
  CHECK(std::abs(links[3]) == 3);
}

}  // namespace graphs_test

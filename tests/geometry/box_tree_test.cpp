#include "sinew/geometry/detail/box_tree.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <random>
#include <vector>

namespace box_tree_test {

using sinew::Box;
using sinew::Vector3;
using sinew::detail::BoxTree;
using Positions = std::vector<std::size_t>;

namespace {

Positions overlaps(const BoxTree& tree, const Box& query) {
  Positions found;
  tree.for_each_overlap(query, [&](std::size_t k) { found.push_back(k); });
  std::sort(found.begin(), found.end());
  return found;
}

/// Whole coordinates make boxes that only touch, and flat ones, common.
std::vector<Box> random_boxes(std::size_t count, unsigned seed) {
  std::mt19937 engine(seed);
  const auto below = [&](unsigned limit) { return static_cast<double>(engine() % limit); };
  std::vector<Box> boxes;
  boxes.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    const Vector3 corner{below(10), below(10), below(10)};
    boxes.emplace_back(corner, corner + Vector3{below(4), below(4), below(4)});
  }
  return boxes;
}

}  // namespace

TEST_CASE("box tree: an empty tree finds nothing") {
  const Box query(Vector3::Zero(), Vector3::Ones());
  CHECK(overlaps(BoxTree(), query).empty());
  CHECK(overlaps(BoxTree(std::vector<Box>{}), query).empty());
}

TEST_CASE("box tree: equal boxes are each found once") {
  const Box point(Vector3::Ones(), Vector3::Ones());
  CHECK(overlaps(BoxTree(std::vector<Box>(1000, point)), point).size() == 1000);
}

TEST_CASE("box tree: queries agree with a test of every box") {
  for (const unsigned count : {1U, 4U, 5U, 9U, 300U}) {
    const std::vector<Box> boxes = random_boxes(count, count);
    const BoxTree tree(boxes);
    for (const Box& query : random_boxes(50, 0)) {
      Positions expected;
      for (std::size_t k = 0; k < boxes.size(); ++k) {
        if (boxes[k].intersects(query)) {
          expected.push_back(k);
        }
      }
      CHECK(overlaps(tree, query) == expected);
    }
  }
}

TEST_CASE("box tree: a shrinking ball finds the nearest box") {
  const std::vector<Box> boxes = random_boxes(37, 1);
  const BoxTree tree(boxes);
  for (const Box& query : random_boxes(50, 2)) {
    sinew::Ball ball{2 * query.center() - Vector3::Constant(5), sinew::infinity};
    tree.for_each_in_ball(
        ball, [&](std::size_t k) { ball.radius = boxes[k].exteriorDistance(ball.centre); });
    double least = sinew::infinity;
    for (const Box& box : boxes) {
      least = std::min(least, box.exteriorDistance(ball.centre));
    }
    CHECK(ball.radius == doctest::Approx(least));
  }
}

TEST_CASE("box tree: welded points do not chain") {
  const sinew::Path points = {{0, 0, 0}, {0.6, 0, 0}, {1.2, 0, 0}, {0, 0.9, 0.9}, {1.8, 0, 0}};
  CHECK(sinew::detail::weld_points(points, 1) == Positions{0, 0, 2, 3, 2});
}

}  // namespace box_tree_test

#include "sinew/skeleton/skeleton.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <variant>
#include <vector>

namespace skeleton_test {

using sinew::InputError;
using sinew::Point;
using sinew::Polyline;
using sinew::Segment;
using sinew::Simplex;
using sinew::Skeleton;
using sinew::Triangle;
using sinew::Vector3;

/// A user's primitive, whose pieces show which tolerance it was asked for.
struct Elbow {
  Vector3 corner;

  [[nodiscard]] std::vector<Simplex> simplices(double tolerance) const {
    const Vector3 end = corner + Vector3::UnitX();
    if (tolerance >= 1) {
      return {{Vector3::Zero(), end}};
    }
    return {{Vector3::Zero(), corner}, {corner, end}};
  }
};

static_assert(sinew::Primitive<Elbow>);
static_assert(!sinew::Primitive<Polyline>);

TEST_CASE("skeleton: primitives keep their order and their styles") {
  Skeleton skeleton;
  CHECK(skeleton.empty());
  CHECK(skeleton.add(Point{{1, 2, 3}}) == 0);
  CHECK(skeleton.add(Segment{{0, 0, 0}, {1, 0, 0}}, {.s = 0.75, .weight = 2}) == 1);
  CHECK(skeleton.add(Triangle{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}) == 2);
  CHECK(skeleton.end() - skeleton.begin() == 3);
  CHECK(std::get<Point>(skeleton[0].shape).position == Vector3(1, 2, 3));
  CHECK(skeleton[0].style.s == 1);
  CHECK(skeleton[1].style.s == 0.75);
  CHECK(skeleton[1].style.weight == 2);
}

TEST_CASE("skeleton: a polyline becomes its steps of non-zero length") {
  Skeleton skeleton;
  skeleton.add(Point{{0, 0, 0}});
  CHECK(skeleton.add(Polyline{{{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 1, 0}}}, {.s = 2}) == 1);
  REQUIRE(skeleton.size() == 3);
  CHECK(std::get<Segment>(skeleton[2].shape).b == Vector3(1, 1, 0));
  CHECK(skeleton[2].style.s == 2);
}

TEST_CASE("skeleton: bad input throws and adds nothing") {
  Skeleton skeleton;
  const Point origin{{0, 0, 0}};
  const double nan = std::nan("");
  CHECK_THROWS_AS(skeleton.add(Segment{{1, 1, 1}, {1, 1, 1}}), InputError);
  CHECK_THROWS_AS(skeleton.add(Triangle{{0, 0, 0}, {1, 1, 1}, {2, 2, 2}}), InputError);
  CHECK_THROWS_AS(skeleton.add(Point{{nan, 0, 0}}), InputError);
  CHECK_THROWS_AS(skeleton.add(Point{{0, 1e16, 0}}), InputError);
  CHECK_THROWS_AS(skeleton.add(Polyline{}), InputError);
  CHECK_THROWS_AS(skeleton.add(Polyline{{{0, 0, 0}, {1, 0, 0}, {nan, 0, 0}}}), InputError);
  for (const double bad : {0.0, -1.0, nan, sinew::infinity, 1e-100, 1e100}) {
    CHECK_THROWS_AS(skeleton.add(origin, {.s = bad}), InputError);
    CHECK_THROWS_AS(skeleton.add(origin, {.weight = bad}), InputError);
  }
  CHECK(skeleton.empty());
}

TEST_CASE("skeleton: a style is checked before it replaces another") {
  Skeleton skeleton;
  skeleton.add(Point{{0, 0, 0}});
  skeleton.set_style(0, {.s = 3});
  CHECK_THROWS_AS(skeleton.set_style(0, {.s = -1}), InputError);
  CHECK_THROWS_AS(skeleton.set_style(1, {}), InputError);
  CHECK(skeleton[0].style.s == 3);
}

TEST_CASE("skeleton: pieces name their primitives, the user's own included") {
  Skeleton::With<Elbow> skeleton;
  skeleton.add(Elbow{{0, 1, 0}});
  skeleton.add(Triangle{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
  CHECK(pieces(skeleton, sinew::infinity).size() == 2);
  const std::vector<sinew::Piece> fine = pieces(skeleton, 0.1);
  REQUIRE(fine.size() == 3);
  CHECK(fine[1].primitive == 0);
  CHECK(fine[2].primitive == 1);
  CHECK(fine[2].simplex.size() == 3);
}

}  // namespace skeleton_test

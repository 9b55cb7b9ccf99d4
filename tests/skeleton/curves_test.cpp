#include "sinew/skeleton/curves.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "sinew/skeleton/skeleton.hpp"
#include "sinew/skeleton/topology.hpp"

namespace curves_test {

using namespace sinew;
using doctest::Approx;

TEST_CASE("curves: an arc passes through its middle point, the long way if need be") {
  const Arc arc{{2, 0, 1}, {0, 2, 1}, {0, -2, 1}};
  CHECK(arc.length() == Approx(3 * std::numbers::pi));
  for (const double t : {0.0, 1.0, 5.0, arc.length()}) {
    CHECK((arc.at(t) - Vector3(2 * std::cos(t / 2), 2 * std::sin(t / 2), 1)).norm() < 1e-14);
  }
}

TEST_CASE("curves: a circle's chords are within the tolerance") {
  const Circle circle{{1, 2, 3}, {1, 1, 0}, 4};
  for (const Simplex& chord : circle.simplices(1e-3)) {
    CHECK((chord[0] - circle.centre).norm() == Approx(4));
    CHECK(((chord[0] + chord[1]) / 2 - circle.centre).norm() >= 4 - 1e-3);
  }
}

TEST_CASE("curves: two radii taper a chain by arc length") {
  Skeleton skeleton;
  skeleton.add(Polyline{{{0, 0, 0}, {3, 0, 0}, {3, 1, 0}}}, {.radius = {5, 1}});
  CHECK(skeleton[0].style.radius == Radii{5, 2});
  CHECK(skeleton[1].style.radius == Radii{2, 1});
}

TEST_CASE("curves: they join sheets and solids in the skeleton's topology") {
  Skeleton skeleton;
  skeleton.add(Circle{{0, 0, 9}, {0, 0, 1}, 2});
  CHECK(skeleton_topology(skeleton).betti() == Betti{1, 1, 0});
  skeleton.add(Tetrahedron{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}});
  skeleton.add(Arc{{2, 0, 0}, {3, 3, 0}, {0, 2, 0}});
  CHECK(skeleton_topology(skeleton).betti() == Betti{2, 2, 0});
  skeleton.add(Plane{{0, 0, 9}, {0, 0, 1}, Box(Vector3(-5, -5, 0), Vector3(5, 5, 10))});
  CHECK(skeleton_topology(skeleton).betti() == Betti{2, 1, 0});
}

}  // namespace curves_test

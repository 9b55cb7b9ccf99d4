#include "sinew/core/error.hpp"
#include "sinew/io/radii.hpp"

#include <doctest/doctest.h>

#include <string>

#include "io/network_checks.hpp"

namespace complete_radii_test {

using namespace sinew;
using namespace network_checks;
using doctest::Contains;

/// A chain with unknown radii in its middle and at its end, a soma, and a part with no radius.
Network patchy() {
  return Format{NetworkFormat::swc}
      .read(
          "1 3 0 0 0 1 -1\n2 3 1 0 0 0 1\n3 3 4 0 0 5 2\n4 3 5 0 0 2 3\n5 3 9 0 0 0 4\n"
          "6 1 0 9 0 8 -1\n7 3 0 20 0 0 6\n8 3 0 0 9 0 -1\n")
      .network;
}

TEST_CASE("unknown radii are interpolated by distance along the links") {
  Network network = patchy();
  const Lines warnings = complete_radii(network);
  CHECK(outline(network) == "1:1-2:2 2:2-3:5 3:5-4:2 4:2-5:2 6(8) 6:2-7:2 8(2)");
  REQUIRE(warnings.size() == 2);
  CHECK(warnings[0] == Mentions{"interpolated the zero radius at 2 nodes"});
  CHECK(warnings[1] == Mentions{"took the median radius, 2, at 3 nodes"});
  CHECK(complete_radii(network).empty());
}

TEST_CASE("a minimum radius raises smaller and unknown radii") {
  Network network = patchy();
  CHECK(complete_radii(network, {.min_radius = 1.5}) ==
        Lines{"raised the radius at 6 nodes to 1.5"});
  CHECK(outline(network) == "1:1.5-2:1.5 2:1.5-3:5 3:5-4:2 4:2-5:1.5 6(8) 6:1.5-7:1.5 8(1.5)");
}

TEST_CASE("one radius replaces all, and keeps the balls") {
  Network network = patchy();
  CHECK(complete_radii(network, {.radius = 3}) == Lines{"set the radius at 8 nodes to 3"});
  CHECK(outline(network) == "1:3-2:3 2:3-3:3 3:3-4:3 4:3-5:3 6(3) 6:3-7:3 8(3)");
  CHECK_THROWS_AS(complete_radii(network, {.radius = 0}), InputError);
  CHECK_THROWS_AS(complete_radii(network, {.min_radius = -1}), InputError);
}

TEST_CASE("a network with no radii asks for one") {
  Network network = Format{NetworkFormat::obj}.read("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").network;
  CHECK_THROWS_WITH_AS(complete_radii(network), Contains("--radius"), InputError);
  network.faces[0].radii[1] = 2;
  complete_radii(network);
  CHECK(network.faces[0].radii == std::array<double, 3>{2, 2, 2});
}

}  // namespace complete_radii_test

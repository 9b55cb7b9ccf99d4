#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <random>
#include <string>

#include "io/network_checks.hpp"

namespace read_obj_test {

using namespace sinew;
using namespace network_checks;

constexpr Format obj{NetworkFormat::obj};

const std::string corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\n";

TEST_CASE("OBJ lines are read in every form") {
  for (const std::string& text : {
           corners + "l 1 2 3\n",
           corners + "l 1 2\nl 2 3 # a comment\n",
           corners + "l -3 -2 -1\n",
           corners + "l 1/1 2/2 3/3",
           corners + "l 1 \\\n  2 \\  \r\n 3\n",
           "l 1 2 3\n" + corners,
           as_utf16(corners + "l 1 2 3\n"),
       }) {
    CAPTURE(text);
    CHECK(obj.shape(text) == "1:0-2:0 2:0-3:0");
    CHECK(obj.warnings(text) == "");
  }
}

TEST_CASE("an OBJ vertex stands alone only as a point, or if there is nothing else") {
  CHECK(obj.shape(corners) == "1(0) 2(0) 3(0)");
  CHECK(obj.shape(corners + "l 1 2\np 3\n") == "1:0-2:0 3(0)");
  CHECK(obj.shape(corners + "l 2 3\n") == "2:0-3:0");
  CHECK(obj.warnings(corners + "l 2 3\n") == "dropped 1 node that no link or face uses");
}

TEST_CASE("OBJ lines that each list their own vertices are welded") {
  CHECK(obj.shape("v 0 0 0\nv 1 0 0\nl 1 2\nv 1 0 0\nv 1 1 0\nl 3 4\n") == "1:0-2:0 2:0-4:0");
}

TEST_CASE("what an OBJ file holds besides is named once") {
  CHECK(
      obj.warnings(corners + "vn 0 0 1\nvn 0 0 1\ncurv 0 1 1 2\nf 1//1 2//1 3//2\n") ==
      "ignored the free-form curves and surfaces ('curv', 'surf'); ignored these statements: 'vn'");
}

TEST_CASE("a polygon with a notch, or with a slit to a hole, is covered exactly") {
  const NetworkFile notched = obj.read(
      "v 0 0 0\nv 2 0 0\nv 4 0 0\nv 4 4 0\nv 2 1 0\nv 0 4 0\n"
      "f 4 5 6 1 2 3\n");
  CHECK(notched.network.faces.size() == 4);
  CHECK(face_area(notched.network) == doctest::Approx(10));
  const NetworkFile frame = obj.read(
      "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 0 3 0\nv 1 1 0\nv 1 2 0\nv 2 2 0\nv 2 1 0\n"
      "f 1 2 3 4 1 5 6 7 8 5\n");
  CHECK(face_area(frame.network) == doctest::Approx(8));
}

TEST_CASE("random star-shaped polygons are covered exactly") {
  std::mt19937 random(11);
  for (int size = 4; size < 40; ++size) {
    std::string text;
    std::string face = "f";
    for (int k = 0; k < size; ++k) {
      const double angle = 2 * std::numbers::pi * k / size;
      const auto reach = static_cast<double>(1 + random() % 9);
      text += "v 7 " + std::to_string(reach * std::cos(angle)) + " " +
              std::to_string(reach * std::sin(angle)) + "\n";
      face += " " + std::to_string(k + 1);
    }
    const Network network = obj.read(text + face).network;
    double area = 0;
    for (std::size_t k = 0; k < network.nodes.size(); ++k) {
      const Vector3& next = network.nodes[(k + 1) % network.nodes.size()].position;
      area += network.nodes[k].position.cross(next).x() / 2;
    }
    CHECK(face_area(network) == doctest::Approx(area));
  }
}

TEST_CASE("a mistake in an OBJ file has its line") {
  CHECK(obj.refusal(corners + "l 1 4\nl 1 2\n") == Mentions{"f:4: there is no vertex 4"});
  CHECK(obj.refusal(corners + "l 0 1\n") == Mentions{"f:4: there is no vertex 0"});
  CHECK(obj.refusal(corners + "l -4 1\n") == Mentions{"f:4: there is no vertex -4"});
  CHECK(obj.refusal(corners + "f 1 2\n") == Mentions{"f:4: 'f' has 2 vertex numbers"});
  CHECK(obj.refusal(corners + "l 1 2 \\") == Mentions{"f:4: the last line ends with"});
  CHECK(obj.refusal("v 1 2\n") == Mentions{"f:1: the vertex has 2 numbers"});
  CHECK(obj.refusal("v 0,5 1,5 2,5\n") == Mentions{"expected decimal points"});
  CHECK(obj.refusal("v 1 2 1e200\n") == Mentions{"f:1: a coordinate is 1e+200"});
}

}  // namespace read_obj_test

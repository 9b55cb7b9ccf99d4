#include <doctest/doctest.h>

#include <bit>
#include <cstdint>
#include <limits>
#include <string>

#include "io/network_checks.hpp"

namespace read_ply_test {

using namespace sinew;
using namespace network_checks;

constexpr Format ply{NetworkFormat::ply};

const std::string header =
    "ply\nformat ascii 1.0\ncomment two edges\n"
    "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
    "property double radius\n"
    "element edge 2\nproperty int vertex1\nproperty int vertex2\nend_header\n";
const std::string vertices = "0 0 0 1\n4 0 0 2\n4 4 0 3\n";
const std::string text = header + vertices + "0 1\n1 2\n";
const std::string shape = "0:1-1:2 1:2-2:3";

std::string binary(std::endian order, float last_x = 4) {
  const bool is_big = order == std::endian::big;
  return replaced(header, "ascii", is_big ? "binary_big_endian" : "binary_little_endian") +
         packed<float>({0, 0, 0}, order) + packed<double>({1}, order) +
         packed<float>({4, 0, 0}, order) + packed<double>({2}, order) +
         packed<float>({last_x, 4, 0}, order) + packed<double>({3}, order) +
         packed<std::int32_t>({0, 1, 1, 2}, order);
}

TEST_CASE("PLY edges are read from text and from both byte orders") {
  for (const std::string& bytes : {text, replaced(text, "\n", "\r\n"), as_utf16(text),
                                   binary(std::endian::big), binary(std::endian::little)}) {
    CHECK(ply.shape(bytes) == shape);
    CHECK(ply.read(bytes).network.nodes[2].position == Vector3(4, 4, 0));
    CHECK(ply.warnings(bytes) == "");
  }
}

TEST_CASE("a PLY edge may be a list") {
  const std::string lists =
      replaced(header, "int vertex1\nproperty int vertex2", "list uchar int vertex_indices");
  CHECK(ply.shape(lists + vertices + "2 0 1\n2 1 2\n") == shape);
  CHECK(ply.shape(replaced(lists, "edge 2", "edge 1") + vertices + "3 0 1 2\n") == shape);
  const Network sheet =
      ply.read(replaced(lists, "edge 2", "face 1") + vertices + "3 0 1 2\n").network;
  REQUIRE(sheet.faces.size() == 1);
  CHECK(sheet.faces[0].radii == std::array<double, 3>{1, 2, 3});
}

TEST_CASE("a PLY radius is found under its several names, on vertices or edges") {
  CHECK(ply.shape(replaced(text, "radius", "r")) == shape);
  CHECK(ply.shape(replaced(text, "radius", "Diameter")) == "0:0.5-1:1 1:1-2:1.5");
  const std::string coloured = replaced(header, "double radius", "uchar r\nproperty uchar g");
  CHECK(ply.shape(coloured + replaced(vertices, "\n", " 9\n") + "0 1\n1 2\n") == "0:0-1:0 1:0-2:0");
  const std::string on_edges =
      replaced(replaced(header, "radius", "quality"), "end_", "property float radii\nend_") +
      replaced(vertices, " 3", " nan") + "0 1 5\n1 2 6\n";
  CHECK(ply.shape(on_edges) == "0:5-1:5 1:6-2:6");
  CHECK(ply.warnings(on_edges) == "ignored these arrays: 'quality'");
}

TEST_CASE("PLY vertices alone are balls, and other elements are named") {
  const std::string cloud = replaced(text, "edge", "camera");
  CHECK(ply.shape(cloud) == "0(1) 1(2) 2(3)");
  CHECK(ply.warnings(cloud) == "ignored these elements: 'camera'");
  CHECK(ply.warnings(text + "2 0\n") == Mentions{"ignored the data after the last element"});
}

TEST_CASE("a mistake in a PLY file has its place") {
  CHECK(ply.refusal(replaced(text, "1 2\n", "1 3\n")) ==
        Mentions{"f:17: in edge 1, there is no vertex 3"});
  CHECK(ply.refusal(replaced(text, "4 0 0 2", "4 0 0")) ==
        Mentions{"f:14: in vertex 1, the line has too few"});
  CHECK(ply.refusal(replaced(text, "4 0 0 2", "4 0 0 2 2")) ==
        Mentions{"f:14: in vertex 1, the line has too many"});
  CHECK(ply.refusal(replaced(text, "4 0 0 2", "4 0 0 -2")) == Mentions{"a radius is -2"});
  CHECK(ply.refusal(replaced(text, "vertex 3", "vertex 3000000000000")) ==
        Mentions{"the count 3000000000000 is more"});
  CHECK(ply.refusal(replaced(text, "float y", "flaot y")) == Mentions{"f:6: unknown type 'flaot'"});
  CHECK(ply.refusal(replaced(text, "float y", "float w")) == Mentions{"no property 'y'"});
  CHECK(ply.refusal(replaced(text, "vertex2", "end")) == Mentions{"names no vertices"});
  CHECK(ply.refusal("solid\n") == Mentions{"f:1: found 'solid'; expected 'ply'"});
  CHECK(ply.refusal(binary(std::endian::big, std::numeric_limits<float>::infinity())) ==
        Mentions{"f: byte " + std::to_string(header.size() + 12 + 40) +
                 ": in vertex 2, a coordinate is inf"});
}

}  // namespace read_ply_test

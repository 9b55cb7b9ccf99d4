#include "sinew/io/read_network.hpp"
#include "sinew/io/tidy_network.hpp"

#include <doctest/doctest.h>

#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "io/network_checks.hpp"

namespace read_network_test {

using namespace sinew;
using namespace network_checks;
using doctest::Contains;

const std::string ply_header =
    "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"
    "property float z\nelement face 1\nproperty list uchar int vertex_indices\n"
    "property float radius\nend_header\n";

std::vector<std::pair<Format, std::string>> samples() {
  const std::string triangle = packed<float>({0, 0, 0, 1, 0, 0, 0, 1, 0});
  return {
      {{NetworkFormat::swc},
       "1 1 0 0 0 2 -1\n2 1 0 2 0 2 1\n3 1 0 -2 0 2 1\n4 3 5 0 0 0 3\n5 3 5 0 0 1 4\n"},
      {{NetworkFormat::obj},
       "v 0 0 0\nv 2 0 0\nv 1 1 0\nv 2 2 0\nv 1 0 0\nf 1 5 2 3 4\nf 1 2 5\nl 1 -2\np 3\n"},
      {{NetworkFormat::ply}, ply_header + "0 0 0\n1 0 0\n0 1 0\n3 0 1 2 1\n"},
      {{NetworkFormat::ply},
       replaced(ply_header, "ascii", "binary_big_endian") + triangle + "\3" +
           packed<std::int32_t>({0, 1, 2}) + packed<float>({1})},
      {{NetworkFormat::vtk},
       "# vtk DataFile Version 5.1\n\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 0 1 0 0 0 1 0\n"
       "METADATA\nINFORMATION 0\n\nLINES 3 4\nOFFSETS int\n0 2 4\nCONNECTIVITY int\n0 1 1 2\n"
       "CELL_DATA 2\nFIELD f 2\nname 1 2 string\na\nb\nradius 1 2 float\n1 0\n"},
      {{NetworkFormat::vtk},
       "# vtk DataFile Version 2.0\n\nBINARY\nDATASET POLYDATA\nPOINTS 3 float\n" + triangle +
           "\nLINES 1 4\n" + packed<std::int32_t>({3, 0, 1, 2}) +
           "\nPOINT_DATA 3\nSCALARS radius float\nLOOKUP_TABLE default\n" +
           packed<float>({1, 2, 3})},
      {{NetworkFormat::pdb},
       "ATOM      1  CA AGLY A   1       1.000   0.000   0.000  1.00  0.00           C\n"
       "HETATM    2 ZN    ZN A   2       3.000   0.000   0.000\nEND\n"},
      {{NetworkFormat::xyz}, "2\nProperties=species:S:1:pos:R:3\nC 0 0 0\n8 1.2 0 0\n"},
  };
}

std::string damaged(std::string bytes, std::mt19937& random) {
  const Lines splices{"0", "1", "2", "-", " ", "\n", "", "999999999999", "e40"};
  for (auto edits = 1 + random() % 3; edits > 0; --edits) {
    const std::string byte(1, static_cast<char>(random()));
    const std::size_t at = random() % bytes.size();
    const std::size_t length = random() % 2;
    bytes.replace(at, length, random() % 4 == 0 ? byte : splices[random() % splices.size()]);
  }
  return bytes;
}

/// The bytes are either refused with a place and an expectation, or read as a tidy network.
void check_outcome(const Format& format, const std::string& bytes) {
  CAPTURE(bytes);
  try {
    Network network = format.read(bytes).network;
    for (const Network::Link& link : network.links) {
      CHECK(network.length(link) > 0);
    }
    const std::size_t parts = network.links.size() + network.faces.size();
    CHECK_NOTHROW(tidy(network, {.weld = false}));
    CHECK(network.links.size() + network.faces.size() == parts);
  } catch (const InputError& error) {
    const std::string message = error.what();
    CHECK(message.starts_with("f:"));
    CHECK(message == Mentions{"; expected "});
  }
}

TEST_CASE("a network's format is named by its extension, in any case") {
  CHECK(network_format("cells/a.b.SWC") == NetworkFormat::swc);
  CHECK(network_format("a.xyz") == NetworkFormat::xyz);
  CHECK_FALSE(network_format("a.sinew").has_value());
  CHECK_FALSE(network_format("obj").has_value());
  CHECK_THROWS_WITH_AS(read_network("a.txt"), Contains("a.txt: cannot read"), InputError);
  CHECK_THROWS_WITH_AS(read_network("absent.swc"), Contains("absent.swc: cannot read"), InputError);
}

TEST_CASE("a network file that is cut short or damaged is refused or read tidily") {
  std::mt19937 random(3);
  for (const auto& [format, bytes] : samples()) {
    REQUIRE(format.refusal(bytes) == "");
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      check_outcome(format, bytes.substr(0, size));
    }
    for (int round = 0; round < 1000; ++round) {
      check_outcome(format, damaged(bytes, random));
    }
  }
}

}  // namespace read_network_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>

#include "io/network_checks.hpp"

namespace read_swc_test {

using namespace sinew;
using namespace network_checks;

constexpr Format swc{NetworkFormat::swc};

const std::string neuron =
    "# a soma, a stem and a fork\n"
    "1 1 0 0 0 4 -1\n"
    "2 3 6 0 0 1 1\n"
    "3 3 9 2 0 0.5 2\n"
    "4 3 9 -2 0 0.25 2\n";
const std::string neuron_shape = "1(4) 1:1-2:1 2:1-3:0.5 2:1-4:0.25";

TEST_CASE("an SWC soma is a ball, and its branches leave at their own radius") {
  const NetworkFile file = swc.read(neuron);
  CHECK(outline(file.network) == neuron_shape);
  CHECK(file.network.nodes[3].position == Vector3(9, -2, 0));
  CHECK(file.warnings.empty());
  CHECK_FALSE(file.molecule);
}

TEST_CASE("SWC is read as people write it") {
  for (const std::string& text : {
           replaced(neuron, " ", "\t"),
           replaced(neuron, " ", ","),
           replaced(neuron, " ", ", "),
           replaced(neuron, " ", ";"),
           replaced(replaced(neuron, " ", ";"), ".", ","),
           replaced(neuron, "\n", "  \r\n\r\n"),
           replaced(neuron, "2 3 6 0 0 1 1", "2.000000 3.0 6 0 0 1 1e0"),
           replaced(neuron, "4 -1", "4 0"),
           replaced(neuron, "soma", "5 \xB5m \x93soma\x94\x85"),
           "id,type,x,y,z,radius,parent\n" + neuron,
           as_utf16(neuron),
       }) {
    CAPTURE(text);
    CHECK(swc.shape(text) == neuron_shape);
  }
  CHECK(swc.shape("0 3 0 0 0 1 -1\n1 3 1 0 0 2 0\n") == "0:1-1:2");
  CHECK(swc.warnings("n T x y z R P note\n1 1 0 0 0 4 -1 big\n") ==
        "ignored 1 header row; ignored the columns after the seventh on 1 line");
}

TEST_CASE("the order of SWC lines does not matter") {
  std::mt19937 random(5);
  Lines lines{"1 1 0 0 0 3 -1", "2 1 1 0 0 3 1"};
  for (unsigned id = 3; id < 60; ++id) {
    lines.push_back(std::to_string(id) + " 3 " + std::to_string(id) + " 1 2 0." +
                    std::to_string(id) + " " + std::to_string(1 + random() % (id - 1)));
  }
  const std::string shape = swc.shape(joined(lines, "\n"));
  for (int round = 0; round < 20; ++round) {
    std::shuffle(lines.begin(), lines.end(), random);
    CHECK(swc.shape(joined(lines, "\n")) == shape);
  }
}

TEST_CASE("SWC keeps every root, and welds only a root to another tree") {
  CHECK(swc.shape("1 3 0 0 0 1 -1\n2 3 1 0 0 1 1\n3 3 2 0 0 2 -1\n4 3 5 0 0 0 -1\n") ==
        "1:1-2:1 3(2) 4(0)");
  CHECK(swc.shape("1 3 0 0 0 1 -1\n2 3 9 0 0 1 1\n3 3 9 0 0 1 -1\n4 3 9 5 0 1 3\n") ==
        "1:1-2:1 2:1-4:1");
  CHECK(swc.shape("1 1 0 0 0 4 -1\n2 3 9 0 0 1 1\n3 1 0 0 0 4 -1\n4 3 0 9 0 1 3\n") ==
        "1(4) 1:1-2:1 1:1-4:1");
  CHECK(swc.shape("1 3 0 0 0 1 -1\n2 3 9 0 0 1 1\n3 3 9 5 0 1 2\n4 3 0 0 0 1 3\n") ==
        "1:1-2:1 2:1-3:1 3:1-4:1");
}

TEST_CASE("an SWC link of zero length is contracted, and a merely short one is kept") {
  const std::string text = neuron + "5 3 9 2 0 0.5 3\n6 3 9.01 2 0 0.5 5\n";
  CHECK(swc.shape(text) == neuron_shape + " 3:0.5-6:0.5");
  CHECK(swc.warnings(text) == "contracted 1 link of zero length");
}

TEST_CASE("a three-point soma is one ball") {
  const std::string text = neuron + "5 1 0 -4 0 4 1\n6 1 0 4 0 4 1\n7 2 0 9 0 0.5 6\n";
  CHECK(swc.shape(text) == "1(4) 1:0.5-7:0.5 1:1-2:1 2:1-3:0.5 2:1-4:0.25");
  CHECK(swc.warnings(text) == "read 1 three-point soma as a ball");
}

TEST_CASE("a soma in a chain keeps its links, with a ball at the thickest node") {
  CHECK(swc.shape("1 1 0 0 0 2 -1\n2 1 2 0 0 3 1\n3 1 4 0 0 2 2\n4 3 9 0 0 1 3\n") ==
        "1:2-2:3 2(3) 2:3-3:2 3:1-4:1");
  CHECK(swc.shape("1 1 0 0 0 2 -1\n2 1 9 0 0 1 1\n3 1 -9 0 0 1 1\n") == "1(2) 1:2-2:1 1:2-3:1");
}

TEST_CASE("a soma that is a stack of discs is warned of, with both its volumes") {
  // A capsule has π (4 + 32 / 3), and the cylinder within it 4π.
  const std::string warning = swc.warnings("1 1 0 0 0 2 -1\n2 1 1 0 0 2 1\n");
  CHECK(warning == Mentions{"about 46"});
  CHECK(warning == Mentions{"it is 12.6"});
}

TEST_CASE("a soma's contour is only links") {
  Lines ring;
  for (int k = 1; k <= 8; ++k) {
    ring.push_back(std::to_string(k) + " 1 " + std::to_string(5 * std::cos(0.78 * k)) + " " +
                   std::to_string(5 * std::sin(0.78 * k)) + " 0 0.1 " + std::to_string(k - 1));
  }
  CHECK(swc.shape(joined(ring, "\n")).find('(') == std::string::npos);
  CHECK(swc.warnings(joined(ring, "\n")) == Mentions{"1 soma contour"});
}

TEST_CASE("a mistake in an SWC file has its line") {
  CHECK(swc.refusal(neuron + "5 3 1 1 1 1 9\n") == Mentions{"f:6: parent 9 of node 5 is missing"});
  CHECK(swc.refusal(neuron + "3 3 1 1 1 1 1\n") ==
        Mentions{"f:6: node 3 was already given on line 4"});
  CHECK(swc.refusal(neuron + "5 3 1 1 1 1 6\n6 3 2 1 1 1 5\n") ==
        Mentions{"f:7: node 6 is its own ancestor"});
  CHECK(swc.refusal(neuron + "5 3 1 1 1 1 5\n") == Mentions{"f:6: node 5 is its own ancestor"});
  CHECK(swc.refusal(neuron + "5 3 1 1 1 1\n") == Mentions{"f:6: the line has 6 columns"});
  CHECK(swc.refusal(neuron + "5 3 1 1 1 -2 1\n") == Mentions{"f:6: a radius is -2"});
  CHECK(swc.refusal(neuron + "5 3 nan 1 1 1 1\n") == Mentions{"f:6: 'nan' is not finite"});
  CHECK(swc.refusal(neuron + "5.5 3 1 1 1 1 1\n") == Mentions{"f:6: the id is 5.5"});
  CHECK(swc.refusal("1,1,,0,0,4,-1,0\n") == Mentions{"f:1: a cell is empty"});
  CHECK(swc.refusal("l 1 0 0 0 4 -1\n") == Mentions{"f:1: 'l' is not a number"});
  CHECK(swc.refusal("id x y z r type parent\n" + neuron) ==
        Mentions{"f:1: column 2 is headed 'x'"});
  CHECK(swc.refusal("# nothing\n") == Mentions{"f:1: the file holds no skeleton"});
}

}  // namespace read_swc_test

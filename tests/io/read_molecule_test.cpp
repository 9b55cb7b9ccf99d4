#include <doctest/doctest.h>

#include <string>

#include "io/network_checks.hpp"

namespace read_molecule_test {

using namespace sinew;
using namespace network_checks;

constexpr Format pdb{NetworkFormat::pdb};
constexpr Format xyz{NetworkFormat::xyz};

const std::string peptide =
    "HEADER    A SMALL SAMPLE\n"
    "ATOM      7  N   GLY A   1    -100.000-200.000-300.000  1.00  0.00           N\n"
    "ATOM      8  CA  GLY A   1       1.500   0.000   0.000  1.00  0.00           C\n";
const std::string water =
    "HETATM    9  O   HOH A   2       9.000   0.000   0.000  1.00  0.00           O\n";

TEST_CASE("PDB atoms are balls of their van der Waals radius") {
  const NetworkFile file = pdb.read(peptide + "TER\nEND\n");
  CHECK(file.molecule);
  CHECK(outline(file.network) == "7(1.55) 8(1.7)");
  CHECK(file.network.nodes[0].position == Vector3(-100, -200, -300));
  CHECK(file.warnings.empty());
}

TEST_CASE("without its column, a PDB element comes from the atom's name") {
  CHECK(pdb.shape(
            "ATOM      1  CA  GLY A   1       1.000   0.000   0.000\n"
            "ATOM      2 CA   GLY A   1       2.000   0.000   0.000\n"
            "HETATM    3 CA    CA A   2       3.000   0.000   0.000\n"
            "HETATM    4 HG11 LIG A   3       4.000   0.000   0.000\n"
            "ATOM      5 1HB  ALA A   4       5.000   0.000   0.000\n"
            "HETATM***** CL1  LIG A   3       6.000   0.000   0.000\n"
            "ATOM      7  SG  CYS A   5       7.000   0.000   0.000  1.00  0.00      1ABC 123\n") ==
        "1(1.7) 2(1.7) 3(2.31) 4(1.2) 5(1.2) 6(1.75) 7(1.8)");
}

TEST_CASE("only a PDB file's first model and first locations are read, without water") {
  const std::string text = "MODEL        1\n" + peptide + water +
                           "ATOM     10  OG ASER A   3       3.000   0.000   0.000\n"
                           "ATOM     11  OG BSER A   3       3.500   0.000   0.000\n"
                           "ATOM     12  OG BSER A   4       5.000   0.000   0.000\n"
                           "ENDMDL\nMODEL        2\n" +
                           peptide + "ENDMDL\nCONECT    7    8\n";
  CHECK(pdb.shape(text) == "10(1.52) 12(1.52) 7(1.55) 8(1.7)");
  CHECK(pdb.warnings(text) ==
        "ignored 2 atoms after the first model; ignored 1 alternate location; "
        "ignored 1 water atom; ignored these records: 'CONECT'");
  CHECK(pdb.shape(water) == "9(1.52)");
}

TEST_CASE("a mistake in a PDB file has its line") {
  CHECK(pdb.refusal(peptide + "ATOM 9 C GLY A 1 1.0 2.0 3.0\n") ==
        Mentions{"f:4: the atom's coordinates"});
  CHECK(pdb.refusal(replaced(peptide, "  1.500", "    nan")) == Mentions{"f:3: 'nan'"});
  CHECK(pdb.refusal("HEADER\nEND\n") == Mentions{"expected ATOM or HETATM"});
}

TEST_CASE("XYZ atoms are read by symbol, label or number") {
  for (const std::string text : {
           "2\nsalt\nNa 0 0 0\nCl 2.4 0 0\n",
           "\n 2 \r\n\r\nNA1\t0\t0\t0\r\ncl2\t2.4\t0\t0",
           "2\n1 0 0 0\n11 0 0 0\n17 2.4 0 0\n",
           "2\nProperties=id:I:1:pos:R:3:species:S:1\n1 0 0 0 Na\n2 2.4 0 0 Cl\n",
       }) {
    CAPTURE(text);
    CHECK(xyz.shape(text) == "1(2.27) 2(1.75)");
    CHECK(xyz.read(text).network.nodes[1].position == Vector3(2.4, 0, 0));
    CHECK(xyz.read(text).molecule);
  }
}

TEST_CASE("what an XYZ file holds besides is named") {
  const std::string text = "1\nLattice=\"9 0 0 0 9 0 0 0 9\"\nQq 0 0 0 0.1\n1\n\nC 1 0 0\n";
  CHECK(xyz.shape(text) == "1(2)");
  CHECK(xyz.warnings(text) ==
        "ignored the periodic lattice; ignored the extra columns of 1 atom; "
        "ignored 2 lines after the first frame; "
        "took the radius 2 for elements with no listed van der Waals radius: 'Qq'");
}

TEST_CASE("a mistake in an XYZ file has its line") {
  CHECK(xyz.refusal("0.5 1 2\n") == Mentions{"f:1: the file does not start as a molecule does"});
  CHECK(xyz.refusal("9000000000\n\nC 0 0 0\n") == Mentions{"f:1: the file ends after 1 atom"});
  CHECK(xyz.refusal("1\n\nC 0 0\n") == Mentions{"f:3: the atom has 3 columns"});
  CHECK(xyz.refusal("1\n\nC 0,5 0,5 0,5\n") == Mentions{"expected decimal points"});
}

}  // namespace read_molecule_test

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <string>
#include <vector>

#include "io/network_checks.hpp"
#include "io/scratch_folder.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/radii.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/io/read_network.hpp"
#include "sinew/io/write_swc.hpp"
#include "sinew/mesh/measure.hpp"
#include "support/networks.hpp"

namespace read_variety_test {
namespace {

using doctest::Approx;
using doctest::Contains;
using network_checks::joined;
using network_checks::outline;
using network_checks::replaced;
using sinew::InputError;
using sinew::Network;
using sinew::NetworkFile;
using sinew::NetworkFormat;

NetworkFile parse(const std::string& text, NetworkFormat format,
                  const sinew::ReadOptions& options = {}) {
  return sinew::parse_network(text, format, "f", options);
}

std::string seed(const std::string& name) {
  return sinew::detail::read_file(SINEW_EXAMPLES_DIR "/../tests/fuzz/seeds/" + name);
}

std::vector<double> balls_of(const NetworkFile& file) {
  std::vector<double> balls;
  balls.reserve(file.network.nodes.size());
  for (const Network::Node& node : file.network.nodes) {
    balls.push_back(node.ball);
  }
  return balls;
}

double volume_of(const std::string& text, sinew::MeshFileFormat format) {
  const sinew::SolidMesh solid =
      sinew::mend_solid(sinew::triangulate_faces(sinew::parse_polygons(text, format, "f")));
  for (const std::string& warning : solid.warnings) {
    CHECK_MESSAGE(warning.find("turned") == std::string::npos, warning);
  }
  return sinew::measure(solid.mesh).volume;
}

TEST_CASE("Neurolucida gives the tree that SWC would") {
  const std::string text = seed("cell.asc");
  const NetworkFile file = parse(text, NetworkFormat::asc);
  const std::string swc =
      "1 1 0 0 0 3 -1\n2 2 -3.5 0 0 .5 1\n3 2 -20 0 0 .5 2\n4 3 3.5 0 0 1 1\n5 3 12 0 0 1 4\n"
      "6 3 20 6 0 .5 5\n7 3 12 0 0 .75 5\n8 3 20 -6 0 .75 7\n9 3 28 -4 0 .5 8\n10 3 28 -12 0 .5 "
      "8\n";
  CHECK(outline(file.network) == outline(parse(swc, NetworkFormat::swc).network));
  CHECK(file.network.nodes[1].type == 2);
  for (const char* const lost : {"1 spine", "'Dot'", "'Pia'"}) {
    CHECK(joined(file.warnings, "\n").find(lost) != std::string::npos);
  }
  CHECK(outline(parse(network_checks::as_utf16(replaced(text, "\n", "\r\n")), NetworkFormat::asc)
                    .network) == outline(file.network));
  CHECK_THROWS_WITH(parse(text.substr(0, text.size() - 3), NetworkFormat::asc),
                    Contains("within a list"));
  CHECK_THROWS_WITH(parse("((0 0 0 1)\n(1 0 x 1))", NetworkFormat::asc), Contains("f:2:"));
  CHECK_THROWS_WITH(parse("((0,5 0 0 1))", NetworkFormat::asc), Contains("5 numbers"));
}

TEST_CASE("mmCIF gives the first model and location, and PQR its own radii") {
  const std::string text = seed("atoms.cif");
  const NetworkFile file = parse(text, NetworkFormat::cif);
  CHECK(balls_of(file) == std::vector{1.52, 1.7, 2.31});
  CHECK(file.network.nodes[1].position.x() == 1.5);
  CHECK(file.network.nodes[2].id == 4);
  CHECK(
      balls_of(parse("data_a\n_atom_site.type_symbol N\n_atom_site.Cartn_x 1 _atom_site.Cartn_y 2\n"
                     "_atom_site.Cartn_z 3\n",
                     NetworkFormat::cif)) == std::vector{1.55});
  CHECK_THROWS_WITH(parse(replaced(text, "0.1 0 0 2", "0.1"), NetworkFormat::cif),
                    Contains("8 values"));
  CHECK_THROWS_WITH(
      parse("data_a\nloop_\n_atom_site_label\n_atom_site_fract_x\nC1 0.5\n", NetworkFormat::cif),
      Contains("crystal"));

  const NetworkFile pqr = parse(seed("atoms.pqr"), NetworkFormat::pqr);
  CHECK(balls_of(pqr) == std::vector{1.824, 1.908});
  CHECK(pqr.network.nodes[1].position == sinew::Vector3(-100.125, -200.25, -300.5));
  CHECK_THROWS_AS(parse("ATOM 1 N ALA A 1 0.0 0.0 0.0 1.8\n", NetworkFormat::pqr), InputError);
}

TEST_CASE("an atom's name is settled by its residue, or named") {
  struct Case {
    std::string name_and_residue;
    double radius;
    bool is_named;
  };
  for (const auto& [name, radius, is_named] : std::vector<Case>{{"CA   ALA", 1.7, false},
                                                                {" CA   CA", 2.31, false},
                                                                {"NA   HEM", 1.55, false},
                                                                {"SE   MSE", 1.9, false},
                                                                {"SOD  SOD", 2.27, false},
                                                                {"HG11 LIG", 1.2, false},
                                                                {" CD1 LIG", 1.7, false},
                                                                {"CL1  LIG", 1.75, false},
                                                                {"CD   LIG", 1.58, true},
                                                                {"ZN   LIG", 1.39, false}}) {
    CAPTURE(name);
    const NetworkFile file =
        parse("ATOM      1 " + name + " A   1       0.000   0.000   0.000\n", NetworkFormat::pdb);
    CHECK(balls_of(file) == std::vector{radius});
    CHECK(file.warnings.empty() != is_named);
  }
  CHECK(balls_of(parse("2\n\nCA 0 0 0\nCB 2 0 0\n", NetworkFormat::xyz)) == std::vector{1.7, 1.7});
  CHECK(balls_of(parse("2\n\nCA 0 0 0\nO 2 0 0\n", NetworkFormat::xyz)) == std::vector{2.31, 1.52});
}

TEST_CASE("the array that says the most holds the radii") {
  const auto file = [](const std::string& points, const std::string& cells,
                       const std::string& named = "") {
    return parse(
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n0 0 0 9 0 0\n"
        "LINES 1 3\n2 0 1\nPOINT_DATA 2\nSCALARS " +
            points + " float\n3 3\nCELL_DATA 1\nSCALARS " + cells + " float\n1\n",
        NetworkFormat::vtk, {.radius_from = named});
  };
  CHECK(file("CurvatureRadius", "rad").network.links[0].radii[0] == 1);
  CHECK(file("R", "Radius").radius_from == "Radius");
  CHECK(file("Wall%20size", "Radius", "wall size").network.links[0].radii[0] == 3);
  CHECK(joined(file("mean_diameter", "flow").warnings, "\n")
            .find("from 'mean_diameter'; --radius-from") != std::string::npos);
  const NetworkFile pores = file("pore.diameter", "throat.inscribed_diameter");
  CHECK(balls_of(pores) == std::vector{1.5, 1.5});
  CHECK(pores.network.links[0].radii[1] == 0.5);
}

TEST_CASE("a branch of unknown radius takes that of other branches, never the soma's") {
  const std::string soma = "1 1 0 0 0 9 -1\n2 1 30 0 0 8 1\n3 3 60 0 0 NA 2\n";
  Network bare = parse(soma, NetworkFormat::swc).network;
  CHECK_THROWS_WITH(sinew::complete_radii(bare), Contains("--min-radius"));
  Network network =
      parse(soma + "4 3 -30 0 0 0.5 1\n5 3 90 0 0 -1 3\n", NetworkFormat::swc).network;
  sinew::complete_radii(network);
  CHECK(network.links[1].radii == std::array{0.5, 0.5});
  CHECK(network.links[3].radii == std::array{0.5, 0.5});
}

TEST_CASE("solid cells give their boundary, and strips their triangles, facing outward") {
  const std::string grid =
      "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 9 float\n"
      "0 0 0 2 0 0 2 2 0 0 2 0 0 0 2 2 0 2 2 2 2 0 2 2 1 1 5\n";
  const auto volume = [&](const std::string& cells) {
    return volume_of(grid + cells, sinew::MeshFileFormat::vtk);
  };
  CHECK(volume("CELLS 2 15\n8 0 1 2 3 4 5 6 7\n5 4 5 6 7 8\nCELL_TYPES 2\n12 14\n") == Approx(12));
  CHECK(volume("CELLS 1 9\n8 0 1 3 2 4 5 7 6\nCELL_TYPES 1\n11\n") == Approx(8));
  CHECK(volume("CELLS 1 7\n6 0 3 1 4 7 5\nCELL_TYPES 1\n13\n") == Approx(4));
  CHECK(volume("CELLS 2 10\n4 0 1 3 4\n4 1 3 4 6\nCELL_TYPES 2\n10 10\n") == Approx(4));
  CHECK(volume("CELLS 1 7\n6 0 3 1 4 0 3\nCELL_TYPES 1\n6\n") == Approx(4.0 / 3));
  CHECK(volume_of("OFF4 4 0\n0 0 0\n6 0\n0\n0 6 0\n0 0 6\n3 0 2\n1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n",
                  sinew::MeshFileFormat::off) == Approx(36));
}

/// Of a star, a comb or a spiral with twice `half` corners.
sinew::Vector3 corner_of(std::size_t shape, std::size_t k, std::size_t half,
                         support::Random& random) {
  const auto along = static_cast<double>(k < half ? k : 2 * half - 1 - k);
  if (shape == 1) {
    return {along, k < half ? 0 : random.uniform(1, 9), 0};
  }
  const double angle = shape == 0
                           ? std::numbers::pi * static_cast<double>(k) / static_cast<double>(half)
                           : 0.2 * along;
  const double lead = k < half ? 4 : 2;
  return (shape == 0 ? random.uniform(1, 1.2) : angle + lead) *
         sinew::Vector3(std::cos(angle), std::sin(angle), 0);
}

TEST_CASE("seeded stars, combs and spirals are cut into triangles that all face one way") {
  support::Random random(3);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    const std::size_t half = trial < 3 ? 10'000 : 3 + random.below(60);
    const sinew::Matrix3 turn = random.rotation();
    sinew::PolygonMesh polygon{{}, {{}}};
    for (std::size_t k = 0; k < 2 * half; ++k) {
      polygon.vertices.emplace_back(turn * corner_of(trial % 3, k, half, random));
      polygon.faces[0].push_back(static_cast<std::uint32_t>(k));
    }
    const sinew::Mesh mesh = sinew::triangulate_faces(polygon);
    CHECK(mesh.triangles.size() == 2 * half - 2);
    std::size_t turned = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
      const sinew::Vector3& at = mesh.vertices[a];
      turned += (mesh.vertices[b] - at).cross(mesh.vertices[c] - at).dot(turn.col(2)) > 0 ? 0U : 1U;
    }
    CHECK(turned == 0);
  }
}

TEST_CASE("seeded trees come back from SWC with each link's own radii") {
  const io_testing::ScratchFolder folder;
  for (std::uint64_t number = 0; number < 10; ++number) {
    Network tree = support::rough_tree(number, 30);
    tree.nodes[0].type = tree.nodes[0].ball > 0 ? Network::soma_type : 3;
    tree.links[0].radii[0] *= 0.5;
    tree.links[7].radii[0] *= 0.5;
    sinew::write_swc(folder / "a.swc", tree);
    CHECK(outline(sinew::read_network(folder / "a.swc").network) == outline(tree));
  }
}

}  // namespace
}  // namespace read_variety_test

#include <doctest/doctest.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

#include "io/scratch_folder.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "support/mesh_checks.hpp"
#include "support/models.hpp"
#include "support/similarity.hpp"

namespace weld_test {

using sinew::Mesh;

namespace {

float float_at(const std::string& bytes, std::size_t offset) {
  std::uint32_t word = 0;
  for (std::size_t k = 4; k-- > 0;) {
    word = word << 8U | static_cast<unsigned char>(bytes.at(offset + k));
  }
  return std::bit_cast<float>(word);
}

/// Reads binary STL as a slicer does: corners with equal coordinates are one vertex.
Mesh weld(const std::string& stl) {
  Mesh mesh;
  std::map<std::array<float, 3>, std::uint32_t> numbers;
  for (std::size_t record = 84; record < stl.size(); record += 50) {
    std::array<std::uint32_t, 3>& triangle = mesh.triangles.emplace_back();
    for (std::size_t k = 0; k < 3; ++k) {
      const std::size_t at = record + 12 * (k + 1);
      const std::array corner = {float_at(stl, at), float_at(stl, at + 4), float_at(stl, at + 8)};
      const auto [entry, is_new] = numbers.emplace(corner, mesh.vertices.size());
      if (is_new) {
        mesh.vertices.emplace_back(corner[0], corner[1], corner[2]);
      }
      triangle[k] = entry->second;
    }
  }
  return mesh;
}

void check_welded(const sinew::Skeleton& skeleton, double threshold, const sinew::Betti& betti) {
  const Mesh mesh = sinew::polygonize(sinew::make_field(skeleton), threshold);
  const io_testing::ScratchFolder folder;
  sinew::write_mesh(folder / "mesh.stl", mesh);
  const Mesh welded = weld(sinew::detail::read_file(folder / "mesh.stl"));
  CHECK(welded.vertices.size() == mesh.vertices.size());
  REQUIRE(support::is_closed_manifold(welded));
  CHECK_FALSE(support::crosses_itself(welded));
  CHECK(sinew::measure(welded).betti == betti);
}

}  // namespace

TEST_CASE("weld: the bottle opener survives single precision") {
  check_welded(support::example("bottle_opener"), 0.72, {1, 1, 0});
}

TEST_CASE("weld: so do a thin neck and a narrow gap, far from the origin") {
  const support::Similarity away{.shift = {1000, -500, 200}};
  const sinew::Skeleton pair = away(support::parse("point -2 0 0\npoint 2 0 0"));
  check_welded(pair, 0.9999 * 0.08, {1, 0, 0});
  check_welded(pair, 1.0001 * 0.08, {2, 0, 0});
}

}  // namespace weld_test

#include "sinew/io/write_mesh.hpp"

#include <doctest/doctest.h>

#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>

#include "io/scratch_folder.hpp"
#include "sinew/io/detail/read_file.hpp"

namespace write_mesh_test {

using namespace sinew;
using doctest::Contains;
using io_testing::ScratchFolder;

Mesh one_triangle() {
  return {.vertices = {{0, 0, 0}, {0.1 + 0.2, 0, 0}, {0, 2, 0}},
          .normals = {{0, 0, 1}, {0, 0.6, 0.8}, {0, 0, 1}},
          .triangles = {{0, 1, 2}}};
}

std::string written(const std::string& name, const Mesh& mesh) {
  const ScratchFolder folder;
  write_mesh(folder / name, mesh);
  return detail::read_file(folder / name);
}

template <std::semiregular Value>
Value value_at(const std::string& bytes, std::size_t offset) {
  static_assert(std::endian::native == std::endian::little);
  REQUIRE(offset + sizeof(Value) <= bytes.size());
  Value value{};
  std::memcpy(&value, bytes.data() + offset, sizeof(Value));
  return value;
}

TEST_CASE("the extension names the mesh format") {
  CHECK(mesh_format("a.b/c.obj") == MeshFormat::obj);
  CHECK(mesh_format("c.Ply") == MeshFormat::ply);
  CHECK(mesh_format("C.STL") == MeshFormat::stl);
  CHECK_THROWS_WITH_AS(mesh_format("c.step"), Contains(".obj, .ply or .stl"), InputError);
  CHECK_THROWS_AS(mesh_format("stl"), InputError);
}

TEST_CASE("OBJ keeps every digit, and normals if there are any") {
  Mesh mesh = one_triangle();
  const std::string start = "# Written by Sinew\nv 0 0 0\nv 0.30000000000000004 0 0\nv 0 2 0\n";
  CHECK(written("m.obj", mesh) == start + "vn 0 0 1\nvn 0 0.6 0.8\nvn 0 0 1\nf 1//1 2//2 3//3\n");
  mesh.normals.clear();
  CHECK(written("m.obj", mesh) == start + "f 1 2 3\n");
}

TEST_CASE("PLY keeps every bit, and normals if there are any") {
  Mesh mesh = one_triangle();
  const std::string bytes = written("m.ply", mesh);
  const std::string header_end = "property list uchar uint vertex_indices\nend_header\n";
  const std::size_t vertices = bytes.find(header_end) + header_end.size();
  using Vertex = std::array<double, 6>;
  const std::size_t faces = vertices + 3 * sizeof(Vertex);
  CHECK(bytes.starts_with("ply\nformat binary_little_endian 1.0\n"));
  CHECK(value_at<Vertex>(bytes, vertices + sizeof(Vertex)) == Vertex{0.1 + 0.2, 0, 0, 0, 0.6, 0.8});
  CHECK(bytes[faces] == 3);
  CHECK(value_at<std::array<std::uint32_t, 3>>(bytes, faces + 1) == mesh.triangles[0]);
  CHECK(bytes.size() == faces + 13);

  mesh.normals.clear();
  CHECK(written("m.ply", mesh).find("nx") == std::string::npos);
}

TEST_CASE("STL holds each triangle's normal and corners") {
  Mesh mesh = one_triangle();
  mesh.vertices[0].x() = -1e-60;
  const std::string bytes = written("m.stl", mesh);
  using Facet = std::array<float, 12>;
  CHECK(bytes.size() == 84 + 50);
  CHECK_FALSE(bytes.starts_with("solid"));
  CHECK(value_at<std::uint32_t>(bytes, 80) == 1);
  CHECK(value_at<Facet>(bytes, 84) == Facet{0, 0, 1, 0, 0, 0, 0.3F, 0, 0, 0, 2, 0});
  CHECK_FALSE(std::signbit(value_at<float>(bytes, 96)));
}

TEST_CASE("STL is refused if single precision would damage the mesh") {
  Mesh mesh = one_triangle();
  const char* damage = nullptr;
  SUBCASE("far from the origin") {
    mesh.vertices = {{1e8, 0, 0}, {1e8 + 1, 0, 0}, {1e8, 1, 0}};
    damage = "merge two vertices at (1e+08, 0, 0); write OBJ or PLY";
  }
  SUBCASE("a sliver") {
    // At this height floats are 1 apart, so the apex rounds to the other side of the base.
    mesh.vertices = {{0, 1e7 + 0.4, 0}, {10, 1e7 + 1.4, 0}, {2, 1e7 + 0.55, 0}};
    damage = "turn a triangle over";
  }
  SUBCASE("pressed flat along one axis") {
    mesh.vertices = {{1e9, 0, 0}, {1e9 + 3, 0, 1}, {1e9, 1, 0}};
    damage = "flatten it";
  }
  SUBCASE("beyond the largest float") {
    mesh.vertices[1].x() = 1e39;
    damage = "overflow";
  }
  const ScratchFolder folder;
  CHECK_THROWS_WITH_AS(write_mesh(folder / "m.stl", mesh), Contains(damage), WriteError);
  CHECK(folder.entries() == 0);
  CHECK_NOTHROW(write_mesh(folder / "m.ply", mesh));
}

TEST_CASE("STL takes unused vertices, and vertices that already coincide") {
  Mesh mesh = one_triangle();
  mesh.normals.clear();
  mesh.vertices.insert(mesh.vertices.end(), {{0, 2, 0}, {0, 2 + 1e-12, 0}});
  mesh.triangles.push_back({1, 0, 3});
  CHECK(written("m.stl", mesh).size() == 84 + 2 * 50);
}

TEST_CASE("a malformed mesh is not written") {
  Mesh mesh = one_triangle();
  SUBCASE("a missing normal") {
    mesh.normals.pop_back();
  }
  SUBCASE("a missing vertex") {
    mesh.triangles[0][2] = 3;
  }
  SUBCASE("an infinite vertex") {
    mesh.vertices[1].x() = infinity;
  }
  CHECK_THROWS_AS(written("m.obj", mesh), InputError);
}

}  // namespace write_mesh_test

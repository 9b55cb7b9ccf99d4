#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/detail/single_precision.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew::detail {

/// The header must not start with "solid", which readers take to mean the text form of STL.
inline std::string stl_header() {
  constexpr std::size_t size = 80;
  std::string header = "Binary STL written by Sinew";
  header.resize(size, ' ');
  return header;
}

inline void write_stl(const std::filesystem::path& path, const Mesh& mesh) {
  if (mesh.triangles.size() > std::numeric_limits<std::uint32_t>::max()) {
    fail_to_write(path, "STL cannot count so many triangles; write OBJ or PLY");
  }
  const SinglePrecisionMesh rounded(mesh);
  if (const std::optional<std::string> damage = rounded.damage()) {
    fail_to_write(path, "rounding to STL's single precision would " + *damage +
                            "; write OBJ or PLY, or move the model nearer to the origin");
  }

  OutputFile file(path);
  file.write(stl_header());
  file.write_little_endian(static_cast<std::uint32_t>(mesh.triangles.size()));
  for (const std::array<std::uint32_t, 3>& triangle : mesh.triangles) {
    const Eigen::Vector3f normal = rounded.area_vector(triangle).normalized().cast<float>();
    file.write_each_little_endian(normal);
    for (const std::uint32_t corner : triangle) {
      file.write_each_little_endian(rounded.position(corner));
    }
    constexpr std::uint16_t no_attributes = 0;
    file.write_little_endian(no_attributes);
  }
  file.commit();
}

}  // namespace sinew::detail

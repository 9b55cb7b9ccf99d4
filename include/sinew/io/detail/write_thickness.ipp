#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/write_ply.hpp"
#include "sinew/io/write_thickness.hpp"
#include "sinew/thickness/legend.hpp"

namespace sinew {

namespace detail {

/// From dark violet at 0 to yellow at 1, rising in lightness, as in the HTML report. It is grey if
/// the share is not finite.
inline std::array<std::uint8_t, 3> ramp_colour(double share) {
  if (!std::isfinite(share)) {
    return {150, 150, 150};
  }
  constexpr std::array<std::array<double, 3>, 7> stops = {{{0x46, 0x15, 0x6b},
                                                           {0x40, 0x41, 0x8f},
                                                           {0x2c, 0x6f, 0x9b},
                                                           {0x1f, 0x99, 0x8f},
                                                           {0x43, 0xbd, 0x72},
                                                           {0xa0, 0xd9, 0x3f},
                                                           {0xfb, 0xe6, 0x25}}};
  const double place = 6 * std::clamp(share, 0.0, 1.0);
  const std::size_t below = std::min<std::size_t>(static_cast<std::size_t>(place), 5);
  std::array<std::uint8_t, 3> colour{};
  for (std::size_t k = 0; k < 3; ++k) {
    colour[k] = static_cast<std::uint8_t>(
        std::lerp(stops[below][k], stops[below + 1][k], place - static_cast<double>(below)));
  }
  return colour;
}

/// `mesh` has the map's vertices, at any places.
inline void write_coloured(const std::filesystem::path& path, const ThicknessMap& map,
                           const Mesh& mesh) {
  const ThicknessLegend legend = thickness_legend(map);
  OutputFile file(path);
  file.write(ply_header(
      mesh,
      "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty float radius\n"
      "property float thickness\nproperty float angle\nproperty uchar wall\n",
      "comment Thickness: violet " + to_text(legend.range.lower) + ", yellow " +
          to_text(legend.range.upper) + ", grey beside edges\n"));
  for (std::size_t k = 0; k < mesh.vertices.size(); ++k) {
    const Thickness& sphere = map.spheres[k];
    write_ply_vertex(file, mesh, k);
    file.write_each_little_endian(
        ramp_colour((legend.values[k] - legend.range.lower) / legend.range.width()));
    for (const double value : {sphere.radius, sphere.thickness(), sphere.angle}) {
      file.write_little_endian(static_cast<float>(value));
    }
    file.write_little_endian(static_cast<std::uint8_t>(sphere.is_wall));
  }
  for (const auto& triangle : mesh.triangles) {
    write_ply_corners(file, triangle);
  }
  file.commit();
}

}  // namespace detail

SINEW_INLINE void write_thickness(const std::filesystem::path& path, const ThicknessMap& map) {
  detail::write_coloured(path, map, map.mesh);
}

SINEW_INLINE void write_medial_surface(const std::filesystem::path& path, const ThicknessMap& map) {
  detail::write_coloured(path, map, medial_surface(map));
}

}  // namespace sinew

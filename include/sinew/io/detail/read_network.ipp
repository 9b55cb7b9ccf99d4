#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/network/obj.hpp"
#include "sinew/io/detail/network/pdb.hpp"
#include "sinew/io/detail/network/ply.hpp"
#include "sinew/io/detail/network/swc.hpp"
#include "sinew/io/detail/network/vtk.hpp"
#include "sinew/io/detail/network/xyz.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/read_network.hpp"

namespace sinew {

namespace detail {

struct NetworkSyntax {
  std::string_view extension;
  NetworkFile (*parse)(std::string_view bytes, const std::string& name);
  std::string_view content;  ///< What an empty file lacks.
};

/// In the order of NetworkFormat.
inline constexpr auto network_syntaxes = std::to_array<NetworkSyntax>({
    {".swc", swc::parse, "rows of id, type, x, y, z, radius and parent"},
    {".obj", obj::parse, "'v' lines, joined by 'l' or 'f' lines"},
    {".ply", ply::parse, "vertices, joined by edges or faces"},
    {".vtk", vtk::parse, "POINTS, joined by LINES or POLYGONS"},
    {".pdb", pdb::parse, "ATOM or HETATM records"},
    {".xyz", xyz::parse, "a count, a comment and then atoms"},
});

}  // namespace detail

SINEW_INLINE std::optional<NetworkFormat> network_format(const std::filesystem::path& path) {
  const std::string extension = detail::extension_of(path);
  for (std::size_t k = 0; k < detail::network_syntaxes.size(); ++k) {
    if (detail::network_syntaxes[k].extension == extension) {
      return static_cast<NetworkFormat>(k);
    }
  }
  return std::nullopt;
}

SINEW_INLINE NetworkFile parse_network(std::string_view bytes, NetworkFormat format,
                                       const std::string& name) {
  const detail::NetworkSyntax& syntax =
      detail::network_syntaxes.at(static_cast<std::size_t>(format));
  NetworkFile file = syntax.parse(bytes, name);
  if (file.network.nodes.empty()) {
    detail::fail_at(name, 1, "the file holds no skeleton; expected " + std::string(syntax.content));
  }
  return file;
}

SINEW_INLINE NetworkFile read_network(const std::filesystem::path& path) {
  const std::string name = detail::path_text(path);
  const std::optional<NetworkFormat> format = network_format(path);
  if (!format) {
    throw InputError(name +
                     ": the extension is unknown; expected .swc, .obj, .ply, .vtk, .pdb or .xyz");
  }
  return parse_network(detail::read_file(path), *format, name);
}

}  // namespace sinew

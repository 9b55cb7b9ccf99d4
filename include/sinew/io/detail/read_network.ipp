#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/network/cif.hpp"
#include "sinew/io/detail/network/neurolucida.hpp"
#include "sinew/io/detail/network/pdb.hpp"
#include "sinew/io/detail/network/swc.hpp"
#include "sinew/io/detail/network/xyz.hpp"
#include "sinew/io/detail/parse_cells.hpp"
#include "sinew/io/read_network.hpp"

namespace sinew {

namespace detail {

/// In the order of NetworkFormat.
inline constexpr std::array network_kinds = {FileKind::swc,     FileKind::obj,     FileKind::ply,
                                             FileKind::vtk,     FileKind::pdb,     FileKind::xyz,
                                             FileKind::asc,     FileKind::cif,     FileKind::pqr,
                                             FileKind::vtk_xml, FileKind::three_mf};

inline NetworkFile parse_links(std::string_view bytes, FileKind kind, const std::string& name,
                               const ReadOptions& options) {
  switch (kind) {
    case FileKind::swc:
      return swc::parse(bytes, name);
    case FileKind::asc:
      return neurolucida::parse(bytes, name);
    case FileKind::pdb:
    case FileKind::pqr:
      return pdb::parse_records(bytes, name, kind == FileKind::pqr);
    case FileKind::cif:
      return cif::parse(bytes, name);
    case FileKind::xyz:
      return xyz::parse(bytes, name);
    case FileKind::three_mf:
      return require_packed(options.packed, name, "3MF").parse_3mf_lattice(bytes, name);
    default:
      return expand_cells(
          parse_cells(bytes, kind, name, options, RadiusArrays(options.radius_from)), name);
  }
}

SINEW_INLINE bool has_skeleton_radii(const SourceFile& source, const ReadOptions& options) {
  const CellList list =
      parse_cells(source.bytes, source.format.kind, source.name, options, RadiusArrays(""));
  return std::ranges::count(list.radii.candidates(), false, &RadiusArrays::Array::is_of_cells) > 0;
}

SINEW_INLINE void scale_network(NetworkFile& file, const Vector3& scale) {
  const double of_radii = file.molecule ? 1 : scale.x();
  for (Network::Node& node : file.network.nodes) {
    node.position.array() *= scale.array();
    node.ball *= of_radii;
  }
  for_each_corner(file.network, [&](std::size_t /*node*/, double& radius) { radius *= of_radii; });
  if (!file.molecule && scale.minCoeff() != scale.maxCoeff()) {
    file.warnings.push_back("scaled the radii by " + to_text(of_radii) + ", the factor of x");
  }
}

SINEW_INLINE NetworkFile network_of(const SourceFile& source, const ReadOptions& options) {
  const auto* const kind = std::ranges::find(network_kinds, source.format.kind);
  if (kind == network_kinds.end()) {
    throw InputError(source.name + ": this is " + std::string(source.format.name) +
                     ", which holds no links or atoms; expected " +
                     list_extensions([](const FileFormat& one) { return !one.skeleton.empty(); }));
  }
  NetworkFile file = parse_network(
      source.bytes, static_cast<NetworkFormat>(kind - network_kinds.begin()), source.name, options);
  file.warnings.insert(file.warnings.begin(), source.warnings.begin(), source.warnings.end());
  return file;
}

}  // namespace detail

SINEW_INLINE std::optional<NetworkFormat> network_format(const std::filesystem::path& path) {
  const auto* const kind = std::ranges::find(detail::network_kinds,
                                             detail::kind_by_extension(detail::extension_of(path)));
  if (kind == detail::network_kinds.end() || detail::format_of(*kind).is_packed()) {
    return std::nullopt;
  }
  return static_cast<NetworkFormat>(kind - detail::network_kinds.begin());
}

SINEW_INLINE NetworkFile parse_network(std::string_view bytes, NetworkFormat format,
                                       const std::string& name, const ReadOptions& options) {
  const detail::FileKind kind = detail::network_kinds.at(static_cast<std::size_t>(format));
  NetworkFile file = detail::parse_links(bytes, kind, name, options);
  if (file.network.nodes.empty()) {
    detail::fail_at(
        name, 1,
        "the file holds no skeleton; expected " + std::string(detail::format_of(kind).skeleton));
  }
  if (!options.radius_from.empty() && file.radius_from.empty()) {
    file.warnings.emplace_back("--radius-from has no effect: this format has no arrays");
  }
  if (options.scale) {
    detail::scale_network(file, *options.scale);
  }
  return file;
}

SINEW_INLINE NetworkFile read_network(const std::filesystem::path& path,
                                      const ReadOptions& options) {
  return detail::network_of(detail::open_source(path, options), options);
}

}  // namespace sinew

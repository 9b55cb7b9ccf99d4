#pragma once

#include <string>
#include <string_view>

#include "sinew/io/detail/network/obj.hpp"
#include "sinew/io/detail/network/ply.hpp"
#include "sinew/io/detail/network/vtk.hpp"
#include "sinew/io/detail/source_file.hpp"

namespace sinew::detail {

/// For the formats that may hold either a skeleton or a mesh: OBJ, PLY and VTK.
inline CellList parse_cells(std::string_view bytes, FileKind kind, const std::string& name,
                            const ReadOptions& options, const RadiusArrays& radii) {
  switch (kind) {
    case FileKind::obj:
      return obj::parse(bytes, name);
    case FileKind::ply:
      return parse_data_file<ply::Reader>(bytes, ply::byte_order(bytes), name, radii);
    case FileKind::vtk:
      return parse_data_file<vtk::Reader>(bytes, vtk::byte_order(bytes), name, radii);
    default:
      return require_packed(options.packed, name, "VTK's XML").parse_vtk_xml(bytes, name, radii);
  }
}

}  // namespace sinew::detail

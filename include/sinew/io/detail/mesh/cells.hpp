#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/detail/network/data_file.hpp"
#include "sinew/io/detail/network/obj.hpp"
#include "sinew/io/detail/network/ply.hpp"
#include "sinew/mesh/polygon_mesh.hpp"

// OBJ and PLY as meshes, through the readers that take them as skeletons.

namespace sinew::detail {

struct PolygonFile {
  PolygonMesh mesh;
  std::size_t other_cells = 0;  ///< Lines and lone points.
};

inline PolygonFile polygons_of(const CellList& list) {
  PolygonFile file;
  for (const CellList::Vertex& vertex : list.vertices) {
    file.mesh.vertices.push_back(vertex.position);
  }
  for (const CellList::Cell& cell : list.cells) {
    if (cell.kind != CellList::Kind::polygon || cell.end - cell.begin < 3) {
      ++file.other_cells;
      continue;
    }
    std::vector<std::uint32_t>& face = file.mesh.faces.emplace_back();
    for (std::size_t k = cell.begin; k < cell.end; ++k) {
      face.push_back(static_cast<std::uint32_t>(list.corners[k]));
    }
  }
  return file;
}

inline PolygonFile parse_obj_polygons(std::string_view bytes, const std::string& name) {
  return polygons_of(obj::read_lines(bytes, name).cells(name));
}

class PlyPolygonReader {
 public:
  explicit PlyPolygonReader(DataCursor& cursor) : reader_(cursor) { reader_.ignore_radii(); }

  void read() { reader_.read(); }
  PolygonFile finish() && { return polygons_of(reader_.cells()); }

 private:
  ply::Reader reader_;
};

inline PolygonFile parse_ply_polygons(std::string_view bytes, const std::string& name) {
  return parse_data_file<PlyPolygonReader, PolygonFile>(bytes, ply::byte_order(bytes), name);
}

}  // namespace sinew::detail

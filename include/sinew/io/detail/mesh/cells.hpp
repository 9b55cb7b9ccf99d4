#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/io/polygon_file.hpp"

// OBJ, PLY and VTK as meshes, from the cells that also serve as skeletons.

namespace sinew::detail {

/// The faces of solid cells that no two of them share.
class CellBoundary {
 public:
  using Corners = std::vector<std::uint32_t>;

  /// The corners are in VTK's order. Returns false if no such cell has so many.
  bool add(const Corners& corners, bool is_voxel) {
    for (const std::string_view digits : split_words(faces_of(corners.size(), is_voxel), " ")) {
      Corners face;
      for (const char digit : digits) {
        face.push_back(corners[static_cast<std::size_t>(digit - '0')]);
      }
      Corners key = face;
      std::ranges::sort(key);
      if (const auto [place, is_new] = open_.try_emplace(std::move(key), std::move(face));
          !is_new) {
        open_.erase(place);
      }
    }
    return !faces_of(corners.size(), is_voxel).empty();
  }

  void append_to(PolygonMesh& mesh) const {
    for (const auto& [key, face] : open_) {
      mesh.faces.push_back(face);
    }
  }

 private:
  static std::string_view faces_of(std::size_t corners, bool is_voxel) {
    switch (corners) {
      case 4:
        return "013 123 203 021";
      case 5:
        return "0321 014 124 234 304";
      case 6:
        return "012 354 0341 1452 2530";
      case 8:
        return is_voxel ? "0462 1375 0154 2673 0231 4576" : "0473 1265 0154 3762 0321 4567";
      default:
        return "";
    }
  }

  std::map<Corners, Corners> open_;  ///< By their sorted corners.
};

/// Every other triangle of a strip is turned. Those with a repeated corner only join strips.
inline void add_strip(const std::vector<std::uint32_t>& corners, PolygonMesh& mesh) {
  for (std::size_t k = 2; k < corners.size(); ++k) {
    const std::uint32_t a = corners[k - 2 + k % 2];
    const std::uint32_t b = corners[k - 1 - k % 2];
    if (a != b && a != corners[k] && b != corners[k]) {
      mesh.faces.push_back({a, b, corners[k]});
    }
  }
}

/// Of a list with solid cells, only those count: its polygons mark their faces.
inline PolygonFile polygons_of(const CellList& list) {
  using Kind = CellList::Kind;
  PolygonFile file{{}, list.lost};
  for (const CellList::Vertex& vertex : list.vertices) {
    file.mesh.vertices.push_back(vertex.position);
  }
  CellBoundary boundary;
  std::size_t others = 0;
  std::size_t solids = 0;
  for (const CellList::Cell& cell : list.cells) {
    std::vector<std::uint32_t> corners;
    for (std::size_t k = cell.begin; k < cell.end; ++k) {
      corners.push_back(static_cast<std::uint32_t>(list.corners[k]));
    }
    if (cell.is_solid() && boundary.add(corners, cell.kind == Kind::voxel)) {
      ++solids;
    } else if (cell.kind == Kind::strip) {
      add_strip(corners, file.mesh);
    } else if (cell.kind == Kind::polygon && corners.size() >= 3) {
      file.mesh.faces.push_back(std::move(corners));
    } else {
      others += cell.kind == Kind::unknown ? 0 : 1;
    }
  }
  warn_count(file.warnings, "ignored", others, "element", "of lines or points");
  if (solids > 0) {
    warn_count(file.warnings, "ignored", file.mesh.faces.size(), "polygon",
               "beside the solid cells");
    warn_count(file.warnings, "took the boundary of", solids, "solid cell");
    file.mesh.faces.clear();
    boundary.append_to(file.mesh);
  }
  return file;
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/ear_clipper.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/radius_arrays.hpp"
#include "sinew/io/detail/network/tidy_file.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew::detail {

/// Vertices, and cells that list them: what OBJ, PLY and VTK files have in common.
struct CellList {
  enum class Kind { points, polyline, polygon, strip, solid, voxel, unknown };

  struct Vertex {
    Vector3 position = Vector3::Zero();
    double radius = 0;
  };

  struct Cell {
    Kind kind = Kind::points;
    std::size_t begin = 0;  ///< In `corners`.
    std::size_t end = 0;
    double radius = 0;  ///< For the vertices that have none of their own.

    [[nodiscard]] bool is_solid() const { return kind == Kind::solid || kind == Kind::voxel; }
  };

  std::vector<Vertex> vertices;
  std::vector<std::size_t> corners;
  std::vector<Cell> cells;
  std::int64_t first_id = 0;
  RadiusArrays radii{};
  Warnings lost{};    ///< About shapes that were not read.
  Warnings unused{};  ///< About other data, which a mesh does not miss.
};

/// Turns each cell into lone nodes, links or faces.
class CellExpander {
 public:
  /// Pores are balls at the vertices, between which the cells keep their own radii.
  CellExpander(const CellList& list, bool has_pores) : list_(list), has_pores_(has_pores) {
    std::int64_t id = list.first_id;
    for (const CellList::Vertex& vertex : list.vertices) {
      if (has_pores && vertex.radius > 0) {
        points_.push_back(network_.nodes.size());
      }
      network_.nodes.push_back(
          {vertex.position, list.cells.empty() || has_pores ? vertex.radius : 0, id++});
    }
    for (const CellList::Cell& cell : list.cells) {
      add(cell);
    }
  }

  /// The tidy network, with its warnings after the given ones.
  NetworkFile finish(Warnings warnings) && {
    warn_count(warnings, "ignored", solids_, "solid cell");
    if (overrules_cells_) {
      warnings.emplace_back("ignored the radius of an edge or cell where its vertices have one");
    }
    NetworkFile file = tidy_file({std::move(network_), false, std::move(warnings)},
                                 {.points = std::move(points_)});
    drop_hidden_balls(file.network);
    return file;
  }

 private:
  using Indices = std::span<const std::size_t>;

  /// A cell with too few corners for its kind is what those corners do span.
  void add(const CellList::Cell& cell) {
    const Indices corners = Indices(list_.corners).subspan(cell.begin, cell.end - cell.begin);
    cell_radius_ = cell.radius;
    if (cell.kind == CellList::Kind::unknown || cell.is_solid()) {
      solids_ += cell.is_solid() ? 1U : 0U;
      return;
    }
    if (cell.kind == CellList::Kind::points || corners.size() < 2) {
      add_points(corners);
    } else if (cell.kind == CellList::Kind::polyline || corners.size() < 3) {
      add_polyline(corners);
    } else if (cell.kind == CellList::Kind::strip || corners.size() < 4) {
      add_strip(corners);
    } else {
      add_polygon(corners);
    }
  }

  double radius_at(std::size_t vertex) {
    const double own = has_pores_ ? 0 : list_.vertices[vertex].radius;
    overrules_cells_ = overrules_cells_ || (own > 0 && cell_radius_ > 0);
    return own > 0 ? own : cell_radius_;
  }

  void add_points(Indices corners) {
    for (const std::size_t vertex : corners) {
      points_.push_back(vertex);
      network_.nodes[vertex].ball = std::max(network_.nodes[vertex].ball, radius_at(vertex));
    }
  }

  void add_polyline(Indices corners) {
    for (std::size_t k = 1; k < corners.size(); ++k) {
      const std::size_t a = corners[k - 1];
      const std::size_t b = corners[k];
      network_.links.push_back({{a, b}, {radius_at(a), radius_at(b)}});
    }
  }

  void add_face(std::size_t a, std::size_t b, std::size_t c) {
    network_.faces.push_back({{a, b, c}, {radius_at(a), radius_at(b), radius_at(c)}});
  }

  void add_strip(Indices corners) {
    for (std::size_t k = 2; k < corners.size(); ++k) {
      add_face(corners[k - 2], corners[k - 1], corners[k]);
    }
  }

  void add_polygon(Indices corners) {
    std::vector<Vector3> outline;
    for (const std::size_t vertex : corners) {
      outline.push_back(list_.vertices[vertex].position);
    }
    const EarClipper clipper(std::move(outline));
    for (const auto& [a, b, c] : clipper.triangles()) {
      add_face(corners[a], corners[b], corners[c]);
    }
  }

  const CellList& list_;
  Network network_;
  std::vector<std::size_t> points_;
  double cell_radius_ = 0;
  std::size_t solids_ = 0;
  bool has_pores_;
  bool overrules_cells_ = false;
};

/// The tidy network of a file's cells, with the radii of the arrays that hold them.
inline NetworkFile expand_cells(CellList list, const std::string& name) {
  const RadiusArrays::Choice choice = list.radii.choose(name);
  for (const RadiusArrays::Array& array : list.radii.candidates()) {
    const double factor = array.says("diam") ? 0.5 : 1;
    for (std::size_t k = 0, count = choice.includes(array) ? array.radii.size() : 0; k < count;
         ++k) {
      (array.is_of_cells ? list.cells[array.first + k].radius
                         : list.vertices[array.first + k].radius) = factor * array.radii[k];
    }
  }
  Warnings warnings = list.lost;
  warnings.insert(warnings.end(), list.unused.begin(), list.unused.end());
  std::string source = list.radii.report(choice, warnings);
  NetworkFile file = CellExpander(list, choice.has_pores()).finish(std::move(warnings));
  file.radius_from = std::move(source);
  return file;
}

}  // namespace sinew::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "page.hpp"
#include "sinew/morse/cell_complex.hpp"
#include "sinew/workflow/study.hpp"

// A study's skeleton, critical points, complex and defects as layers of a page.

namespace cli {

/// Adds a triangle, or the four faces of a tetrahedron.
inline void add_faces(sinew::Mesh& mesh, const sinew::Simplex& simplex) {
  const auto a = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.insert(mesh.vertices.end(), simplex.corners().begin(), simplex.corners().end());
  mesh.triangles.push_back({a, a + 1, a + 2});
  if (simplex.size() == 4) {
    mesh.triangles.push_back({a, a + 3, a + 1});
    mesh.triangles.push_back({a + 1, a + 3, a + 2});
    mesh.triangles.push_back({a + 2, a + 3, a});
  }
}

inline Layer layer_of(const sinew::Skeleton& skeleton, const sinew::Study& study, Layer layer) {
  layer.opacity = 0.15;
  sinew::Mesh faces;
  const double tolerance = 0.01 * study.field.value().feature_size();
  for (const sinew::Piece& piece : pieces(skeleton, tolerance)) {
    const sinew::Simplex& simplex = piece.simplex;
    if (simplex.size() == 1) {
      layer.points.push_back({simplex[0]});
    } else if (simplex.size() == 2) {
      layer.lines.push_back({{simplex[0], simplex[1]}});
    } else {
      add_faces(faces, simplex);
    }
  }
  if (!faces.triangles.empty()) {
    layer.meshes.push_back({std::move(faces)});
  }
  return layer;
}

inline Layer skeleton_layer(const sinew::Study& study, bool is_molecule) {
  return layer_of(study.model.skeleton, study,
                  {.name = is_molecule ? "Atoms" : "Skeleton", .role = Role::skeleton});
}

/// The primitives of a model whose widths repair has changed.
inline Layer change_layer(const sinew::Study& study) {
  sinew::Skeleton changed;
  for (const sinew::Alteration& change : study.changes) {
    changed.add(study.model.skeleton[change.primitive]);
  }
  const Layer layer{.name = "Changed by repair", .role = Role::defect};
  return study.changes.empty() ? layer : layer_of(changed, study, layer);
}

/// The 1-cells and the 2-cells, each in the colour of their critical points.
inline std::vector<Layer> complex_layers(const sinew::CellComplex& complex) {
  Layer curves{.name = "Complex: curves", .role = Role::bridge};
  Layer sheets{.name = "Complex: sheets", .role = Role::membrane, .opacity = 0.5};
  for (const sinew::CellComplex::Cell& cell : complex.cells) {
    if (!cell.curve.empty()) {
      curves.lines.push_back({cell.curve, cell.value});
    }
    if (!cell.sheet.triangles.empty()) {
      sheets.meshes.push_back({.mesh = cell.sheet, .level = cell.value});
    }
  }
  return {std::move(curves), std::move(sheets)};
}

/// One layer for each index.
inline std::vector<Layer> critical_layers(const std::vector<sinew::CriticalPoint>& points) {
  std::vector<Layer> layers = {{"Peaks", Role::peak},
                               {"Bridges", Role::bridge},
                               {"Membranes", Role::membrane},
                               {"Pits", Role::pit}};
  for (const sinew::CriticalPoint& point : points) {
    layers.at(static_cast<std::size_t>(point.index))
        .points.push_back({point.position, point.value});
  }
  return layers;
}

inline Layer defect_layer(const std::vector<sinew::Defect>& defects) {
  Layer layer{"Defects", Role::defect};
  for (const sinew::Defect& defect : defects) {
    layer.points.push_back({defect.position});
  }
  return layer;
}

}  // namespace cli

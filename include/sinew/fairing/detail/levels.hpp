#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/fairing/options.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/spline/detail/quad/doublets.hpp"
#include "sinew/spline/detail/quad/manifold.hpp"
#include "sinew/spline/detail/quad/refinement.hpp"
#include "sinew/spline/detail/quad/space.hpp"

namespace sinew::detail::fairing {

/// The mesh at one level of refinement, unoptimised.
struct Level {
  PolygonMesh mesh;
  std::size_t averagings = 0;  ///< Of the step that made it.
  std::vector<bool> is_fixed;  ///< By the user.
  std::vector<Index> pinned;   ///< The vertex of each interpolation, or `no_index` if it is gone.
  std::optional<quad::Violation> violation{};
};

/// Whether the mesh is closed, and its faces look inward.
inline bool is_inside_out(const PolygonMesh& mesh) {
  const quad::Facets facets(mesh);
  double volume = 0;
  for (Index h = 0; h < facets.size(); ++h) {
    if (facets.twin(h) == no_index) {
      return false;
    }
    const auto from_first = [&](Index vertex) -> Vector3 {
      return mesh.vertices[vertex] - mesh.vertices[facets.origin(0)];
    };
    volume += from_first(mesh.faces[facets.face(h)][0])
                  .dot(from_first(facets.origin(h)).cross(from_first(facets.head(h))));
  }
  return volume < 0;
}

/// Joins the boundary vertices that are in one place, and returns each vertex's new number. If that
/// would not give a manifold, as where two pieces only touch, the mesh stays as it is.
inline Indices weld_seams(PolygonMesh& mesh, std::vector<std::string>& notes) {
  quad::require_faces(mesh);
  Indices rim;
  for_each_edge_of(mesh.faces, [&](SidesOfEdge sides) {
    rim.insert(rim.end(), sides.size() == 1 ? 1 : 0, sides[0].from);
    rim.insert(rim.end(), sides.size() == 1 ? 1 : 0, sides[0].to);
  });
  sort_unique(rim);
  Path places(rim.size());
  std::ranges::transform(rim, places.begin(), [&](std::size_t k) { return mesh.vertices[k]; });
  Indices same(mesh.vertices.size());
  std::iota(same.begin(), same.end(), 0);
  Indices names = same;
  std::size_t count = 0;
  const Indices firsts = weld_points(places, 1e-6 * diameter(places));
  for (std::size_t k = 0; k < rim.size(); ++k) {
    names[rim[k]] = rim[firsts[k]];
    count += firsts[k] != k ? 1U : 0U;
  }
  if (count == 0) {
    return same;
  }
  PolygonMesh welded = mesh;
  for (std::vector<Index>& face : welded.faces) {
    std::ranges::for_each(face, [&](Index& corner) { corner = static_cast<Index>(names[corner]); });
  }
  try {
    PolygonMesh trial = welded;
    quad::make_manifold(trial);
  } catch (const InputError& error) {
    notes.push_back("vertices that were written twice are not welded, as then " +
                    std::string(error.what()));
    return same;
  }
  mesh = std::move(welded);
  notes.push_back("vertices that were written twice, and are welded: " + std::to_string(count));
  return names;
}

inline Level first_level(PolygonMesh mesh, const FairOptions& options,
                         std::vector<std::string>& notes) {
  const Indices names = weld_seams(mesh, notes);
  if (const std::size_t turned = quad::make_manifold(mesh); turned > 0) {
    notes.push_back("faces turned over to agree with their neighbours: " + std::to_string(turned));
  }
  if (const std::size_t doublets = quad::dissolve_doublets(mesh); doublets > 0) {
    quad::require_faces(mesh);
    notes.push_back("vertices of valence 2 removed: " + std::to_string(doublets));
  }
  if (is_inside_out(mesh)) {
    std::ranges::for_each(mesh.faces, std::ranges::reverse);
    notes.emplace_back("the mesh was inside out, and is turned");
  }
  Level level{std::move(mesh), 0, {}, {}};
  level.is_fixed.resize(level.mesh.vertices.size());
  const auto checked = [&](std::size_t vertex) {
    if (vertex >= level.is_fixed.size()) {
      throw InputError("there is no vertex " + std::to_string(vertex) +
                       "; expected a number below " + std::to_string(level.is_fixed.size()));
    }
    return static_cast<Index>(names[vertex]);
  };
  for (const std::size_t vertex : options.fixed) {
    level.is_fixed[checked(vertex)] = true;
  }
  for (const Interpolation& pin : options.through) {
    level.pinned.push_back(checked(pin.vertex));
  }
  level.violation = quad::violation_of(level.mesh, quad::Facets(level.mesh));
  return level;
}

/// Catmull and Clark's step never takes a special vertex away from the boundary, since that draws
/// back as fast. A plain split does.
inline Level next_level(const Level& coarse) {
  const bool must_split =
      coarse.violation && coarse.violation->kind == quad::Violation::Kind::near_boundary;
  const std::size_t averagings = must_split ? 1 : 3;
  quad::Refinement refinement = quad::refined(coarse.mesh, averagings);
  Level level{std::move(refinement.mesh), averagings, {}, {}};
  std::vector<Index> successors(coarse.mesh.vertices.size(), no_index);
  for (Index vertex = 0; vertex < refinement.labels.size(); ++vertex) {
    const std::vector<Index>& source = refinement.sources[refinement.labels[vertex]];
    level.is_fixed.push_back(
        std::ranges::all_of(source, [&](Index old) { return coarse.is_fixed[old]; }));
    if (source.size() == 1) {
      successors[source[0]] = vertex;
    }
  }
  for (const Index vertex : coarse.pinned) {
    level.pinned.push_back(vertex == no_index ? no_index : successors[vertex]);
  }
  level.violation = quad::violation_of(level.mesh, quad::Facets(level.mesh));
  return level;
}

/// From the given mesh to the first that is refined enough and meets the paper's conditions.
inline std::vector<Level> levels_of(PolygonMesh mesh, const FairOptions& options,
                                    std::vector<std::string>& notes) {
  std::vector<Level> levels = {first_level(std::move(mesh), options, notes)};
  while (levels.back().violation || levels.size() <= options.refinements) {
    const Level& last = levels.back();
    if (4 * last.mesh.faces.size() > options.vertex_budget || last.mesh.faces.empty()) {
      throw InputError(
          last.mesh.faces.empty()
              ? "refinement leaves no face; expected faces that have no boundary vertex"
              : "refinement would make more than " + std::to_string(options.vertex_budget) +
                    " vertices; expected fewer refinements or a coarser mesh");
    }
    if (last.violation && levels.size() > options.refinements) {
      notes.push_back("refined once more, because " + last.violation->text(last.mesh));
    }
    levels.push_back(next_level(last));
  }
  return levels;
}

}  // namespace sinew::detail::fairing

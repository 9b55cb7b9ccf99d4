#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/self_crossing.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/spline/detail/brep/assemble.hpp"
#include "sinew/spline/detail/brep/cover.hpp"
#include "sinew/spline/detail/brep/recognise.hpp"
#include "sinew/spline/detail/tolerance.hpp"
#include "sinew/spline/fit_brep.hpp"

namespace sinew {
namespace detail {
namespace brep {

/// The error is sampled at 15 points of each triangle, and along each edge. The volume is the
/// mesh's, and what the faces add to it by the rule of the sides' middles.
inline void measure(const Part& part, BrepFit& fit) {
  fit.error = 0;
  const auto note = [&](const Vector3& point, double distance) {
    fit.worst = distance > fit.error ? point : fit.worst;
    fit.error = std::max(fit.error, distance);
  };
  for (const Facet& facet : part.facets) {
    const BrepFace& face = fit.brep.faces[fit.faces[facet.number]];
    fit.volume -= facet.area() * facet.height_of(part.facets[0].corners[0]) / 3;
    for (std::size_t k = 0; k < 3; ++k) {
      const double sag = offset_from(face.surface, facet.corners[k] + facet.side(k) / 2).distance;
      fit.volume += (face.is_reversed ? sag : -sag) * facet.area() / 3;
    }
    for (int i = 0; i <= 4; ++i) {
      for (int j = 0; i + j <= 4; ++j) {
        const Vector3 point = facet.corners[0] + (i * facet.side(0) - j * facet.side(2)) / 4;
        note(point, std::abs(offset_from(face.surface, point).distance));
      }
    }
  }
  const TriangleTree tree(*part.mesh);
  for (const Path& edge : fit.edges) {
    std::ranges::for_each(edge, [&](const Vector3& point) { note(point, tree.nearest(point).distance); });
  }
}

}  // namespace brep

SINEW_INLINE BrepFit fit_brep(const Mesh& mesh, const FitOptions& options,
                              const ExecutorView& executor) {
  require_closed(mesh);
  const brep::Part part(mesh, tolerance_for(mesh, options.tolerance));
  try {
    std::vector<brep::Region> regions = brep::Recogniser::run(part, options.monitor);
    report(options.monitor, "fitting", 0);
    brep::cover_rest(part, regions, executor);
    report(options.monitor, "fitting", 0.8);
    brep::Assembler assembler(part, regions);
    BrepFit fit;
    fit.mesh = mesh;
    fit.mesh.normals.clear();
    for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      if (part.edges.has_vertex(vertex)) {
        fit.mesh.vertices[vertex] = assembler.place_of(vertex);
      }
    }
    fit.brep = std::move(assembler.brep);
    fit.faces = std::move(assembler.face_of);
    fit.edges = std::move(assembler.edges);
    fit.tolerance = part.tolerance;
    brep::measure(part, fit);
    fit.crossing = crossing_place(fit.mesh, executor);
    const FitStatus closeness = fit.error <= fit.tolerance ? FitStatus::done : FitStatus::coarse;
    fit.status = fit.crossing ? FitStatus::crossing : closeness;
    return fit;
  } catch (const Stopped&) {
    return {};
  }
}

}  // namespace detail

SINEW_INLINE bool is_machined(const Mesh& mesh, std::optional<double> tolerance) {
  using detail::Index;
  using detail::Indices;
  detail::require_closed(mesh);
  const detail::brep::Part part(mesh, detail::tolerance_for(mesh, tolerance));
  Indices all(part.facets.size());
  std::iota(all.begin(), all.end(), 0);
  const double whole = part.area(all);
  double flat = 0;
  for (const Indices& triangles : part.flats) {
    flat += part.area(triangles) > 0.005 * whole && triangles.size() > 1 ? part.area(triangles) : 0;
  }
  double narrow = 0;  // The area of the pieces that the tolerance would hide.
  double rims = 0;
  for (const Indices& piece : part.pieces(all, [&](Index h) { return !part.is_sharp(h); })) {
    double rim = 0;
    part.for_each_side(piece, [&](Index h) {
      rim += detail::contains(piece, part.beside(h)) ? 0 : part.facets[h / 3].side(h % 3).norm();
    });
    rims += rim / 2;
    narrow += part.area(piece) < part.tolerance * rim ? part.area(piece) : 0;
  }
  return narrow < whole / 2 && (rims > 0.5 * std::sqrt(whole) || flat > 0.2 * whole);
}

}  // namespace sinew

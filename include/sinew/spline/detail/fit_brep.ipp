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
#include "sinew/spline/detail/brep/mend.hpp"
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
    for (const Vector3& point : samples_of(facet)) {
      note(point, std::abs(offset_from(face.surface, point).distance));
    }
  }
  const TriangleTree tree(*part.mesh);
  for (const Path& edge : fit.edges) {
    std::ranges::for_each(edge,
                          [&](const Vector3& point) { note(point, tree.nearest(point).distance); });
  }
}

inline BrepFit assembled(const Part& part, const std::vector<Region>& regions) {
  Assembler assembler(part, regions);
  BrepFit fit;
  fit.mesh = *part.mesh;
  fit.mesh.normals.clear();
  for (Index vertex = 0; vertex < fit.mesh.vertices.size(); ++vertex) {
    if (part.edges.has_vertex(vertex)) {
      fit.mesh.vertices[vertex] = assembler.place_of(vertex);
    }
  }
  fit.brep = std::move(assembler.brep);
  fit.faces = std::move(assembler.face_of);
  fit.edges = std::move(assembler.edges);
  fit.tolerance = part.tolerance;
  return fit;
}

/// Returns the place of a fault that is left, if any.
inline std::optional<Vector3> mend_faults(const Part& part, const BrepOptions& options,
                                          std::vector<Region>& regions, BrepFit& fit) {
  constexpr int rounds = 6;
  const std::size_t before = regions.size();
  for (int round = 0;; ++round) {
    report(options.monitor, "checking", 1.0 * round / rounds);
    Indices faulty = options.find_faults(fit.brep);
    fit.added_faces = regions.size() - before;
    if (faulty.empty()) {
      return std::nullopt;
    }
    std::erase_if(faulty, [&](std::size_t face) { return face >= regions.size(); });
    Vector3 place = part.facets[regions[faulty.empty() ? 0 : faulty[0]].triangles[0]].centroid();
    if (round == rounds || !give_up(part, fit.faces, faulty, round, regions)) {
      return place;
    }
    fit = assembled(part, regions);
  }
}

}  // namespace brep

SINEW_INLINE BrepFit fit_brep(const Mesh& mesh, const BrepOptions& options,
                              const ExecutorView& executor) {
  require_closed(mesh);
  const brep::Part part(mesh, tolerance_for(mesh, options.tolerance));
  try {
    std::vector<brep::Region> regions = brep::Recogniser::run(part, options.monitor);
    report(options.monitor, "fitting", 0);
    brep::cover_rest(part, regions, executor);
    brep::trade_scraps(part, regions);
    const Indices crossed = crossing_triangles({mesh.vertices, {}, mesh.triangles}, executor);
    BrepFit fit = brep::assembled(part, regions);
    for (const double share : {0.25, 0.05, 0.01, 0.0}) {
      report(options.monitor, "fitting", 1 - share);
      if (!brep::tighten(part, fit.faces, brep::spoilt_triangles(part, fit.mesh, crossed, executor),
                         share, regions)) {
        break;
      }
      fit = brep::assembled(part, regions);
    }
    const std::optional<Vector3> fault = options.find_faults && crossed.empty()
                                             ? brep::mend_faults(part, options, regions, fit)
                                             : std::nullopt;
    brep::measure(part, fit);
    fit.crossing = fault ? fault : crossing_place(fit.mesh, executor);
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

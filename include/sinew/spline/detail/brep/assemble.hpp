#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/spline/detail/brep/edge_curve.hpp"

namespace sinew::detail::brep {

/// Turns the frame of a face's surface so that its seam and its poles keep off the face, if they
/// can. `opening` is the normal of its largest loop.
inline void settle(BrepSurface& surface, const Path& points, const Vector3& opening) {
  if (surface.kind == SurfaceKind::plane || surface.kind == SurfaceKind::spline) {
    return;
  }
  const Vector3 middle = mean_point(points) - surface.origin;
  if (surface.kind == SurfaceKind::sphere) {
    const bool is_small = std::ranges::all_of(points, [&](const Vector3& point) {
      return (point - surface.origin).dot(middle) > 0.15 * surface.radius * middle.norm();
    });
    surface.axis = opening.isZero(0) ? Vector3::UnitZ() : opening.normalized();
    surface.axis = is_small ? middle.unitOrthogonal() : surface.axis;
  } else if (surface.kind != SurfaceKind::torus) {
    const double height = middle.dot(surface.axis);
    surface.origin += height * surface.axis;
    surface.radius += height * std::tan(surface.angle);
    surface.axis *= surface.angle < 0 ? -1 : 1;
    surface.angle = std::abs(surface.angle);
  }
  const Vector3 away = middle.cross(surface.axis).cross(surface.axis);
  surface.across =
      away.norm() > 1e-3 * surface.radius ? away.normalized() : surface.axis.unitOrthogonal();
}

/// Makes vertices, edges, loops and shells of the borders between regions. The arguments must
/// outlive it.
class Assembler {
 public:
  Brep brep;
  Indices face_of;          ///< For each triangle.
  std::vector<Path> edges;  ///< Points along each.

  Assembler(const Part& part, const std::vector<Region>& regions)
      : face_of(part.facets.size()), part_(&part), regions_(&regions) {
    for (std::size_t face = 0; face < regions.size(); ++face) {
      const auto& [triangles, surface] = regions[face];
      std::ranges::for_each(triangles, [&](std::size_t k) { face_of[k] = face; });
      brep.faces.push_back({surface, part.sign_of(surface, triangles) < 0});
    }
    std::vector<Vector3> openings(regions.size(), Vector3::Zero());
    std::vector<bool> is_traced(part.edges.size());
    for (Index first = 0; first < part.edges.size(); ++first) {
      std::vector<Index> loop;
      for (Index h = first; is_border(h) && !is_traced[h]; h = onward(h)) {
        is_traced[h] = true;
        loop.push_back(h);
      }
      if (!loop.empty()) {
        Vector3& opening = openings[face_of[first / 3]];
        const Vector3 own = area_normal(points_of(loop));
        opening = own.norm() > opening.norm() ? own : opening;
        add_loop(std::move(loop));
      }
    }
    for (std::size_t face = 0; face < regions.size(); ++face) {
      settle(brep.faces[face].surface, part.points(regions[face].triangles), openings[face]);
    }
    add_bodies();
  }

  /// On all the faces around it.
  [[nodiscard]] Vector3 place_of(Index vertex) const {
    Indices faces;
    part_->edges.for_each_around(vertex, [&](Index h) { faces.push_back(face_of[h / 3]); });
    sort_unique(faces);
    std::vector<const BrepSurface*> surfaces(faces.size());
    std::ranges::transform(faces, surfaces.begin(),
                           [&](std::size_t k) { return &(*regions_)[k].surface; });
    return onto_all(surfaces, part_->mesh->vertices[vertex], 0.9 * part_->tolerance);
  }

 private:
  [[nodiscard]] bool is_border(Index h) const {
    return face_of[h / 3] != face_of[part_->beside(h)];
  }

  /// The next side of the same face.
  [[nodiscard]] Index onward(Index h) const {
    for (h = HalfEdges::next(h); !is_border(h);) {
      h = HalfEdges::next(part_->edges.twin(h));
    }
    return h;
  }

  [[nodiscard]] Path points_of(std::span<const Index> sides) const {
    Path points(sides.size());
    std::ranges::transform(sides, points.begin(),
                           [&](Index h) { return part_->mesh->vertices[part_->edges.origin(h)]; });
    return points;
  }

  /// Where more than two faces meet, or a sharp edge turns a corner.
  [[nodiscard]] bool ends_edges(Index vertex) const {
    std::vector<Index> borders;
    part_->edges.for_each_around(
        vertex, [&](Index h) { borders.insert(borders.end(), is_border(h) ? 1 : 0, h); });
    const auto head = [&](std::size_t k) {
      return part_->mesh->vertices[part_->edges.head(borders[k])];
    };
    return borders.size() > 2 || (part_->is_sharp(borders[0]) && part_->is_sharp(borders[1]) &&
                                  is_corner(head(0), part_->mesh->vertices[vertex], head(1)));
  }

  std::size_t vertex_number(Index vertex) {
    const auto [entry, is_new] = vertices_.try_emplace(vertex, brep.vertices.size());
    if (is_new) {
      brep.vertices.push_back(place_of(vertex));
    }
    return entry->second;
  }

  /// A loop with no such end starts at its first vertex, from either side.
  void add_loop(std::vector<Index> loop) {
    const auto origin = [&](Index h) { return part_->edges.origin(h); };
    const auto starts_edge = [&](Index h) { return ends_edges(origin(h)); };
    const auto start = std::ranges::find_if(loop, starts_edge);
    std::ranges::rotate(loop,
                        start != loop.end() ? start : std::ranges::min_element(loop, {}, origin));
    std::vector<BrepFace::Side> sides;
    for (auto from = loop.begin(); from != loop.end();) {
      const auto to = std::find_if(from + 1, loop.end(), starts_edge);
      sides.push_back(side_of({from, to}));
      from = to;
    }
    brep.faces[face_of[loop[0] / 3]].loops.push_back(std::move(sides));
  }

  BrepFace::Side side_of(std::span<const Index> chain) {
    if (const auto twin = edges_.find(part_->edges.twin(chain.back())); twin != edges_.end()) {
      return {twin->second, false};
    }
    const std::array ends = {vertex_number(part_->edges.origin(chain.front())),
                             vertex_number(part_->edges.head(chain.back()))};
    Path points = points_of(chain);
    points.front() = brep.vertices[ends[0]];
    points.push_back(brep.vertices[ends[1]]);
    EdgeCurve curve(std::move(points),
                    {&(*regions_)[face_of[chain[0] / 3]].surface,
                     &(*regions_)[face_of[part_->beside(chain[0])]].surface},
                    *part_);
    curve.edge.ends = ends;
    brep.gap = std::max(brep.gap, curve.gap);
    edges.push_back(std::move(curve.samples));
    edges_.emplace(chain.front(), brep.edges.size());
    brep.edges.push_back(std::move(curve.edge));
    return {brep.edges.size() - 1, true};
  }

  /// A void belongs to the body whose surface is the nearest to face away from it.
  void add_bodies() {
    Indices all(face_of.size());
    std::iota(all.begin(), all.end(), 0);
    Mesh outer{part_->mesh->vertices, {}, {}};
    Indices body_of;
    std::vector<std::pair<Vector3, Indices>> voids;
    for (const Indices& shell : part_->pieces(all, [](Index /*h*/) { return true; })) {
      const Vector3& corner = part_->facets[shell[0]].corners[0];
      double volume = 0;
      for (const std::size_t k : shell) {
        volume -= part_->facets[k].area() * part_->facets[k].height_of(corner);
      }
      Indices faces = renamed(shell, face_of);
      sort_unique(faces);
      if (volume < 0) {
        voids.emplace_back(corner, std::move(faces));
        continue;
      }
      for (const std::size_t k : shell) {
        outer.triangles.push_back(part_->mesh->triangles[k]);
        body_of.push_back(brep.bodies.size());
      }
      brep.bodies.push_back({std::move(faces)});
    }
    const TriangleTree tree(voids.empty() ? Mesh() : outer);
    for (auto& [corner, faces] : voids) {
      brep.bodies[body_around(tree, body_of, corner)].push_back(std::move(faces));
    }
  }

  /// The first body that a ray leaves without having entered it.
  static std::size_t body_around(const TriangleTree& tree, const Indices& body_of,
                                 const Vector3& point) {
    const Vector3 way = Vector3(0.2718, -0.1414, 0.1732).normalized();
    std::map<std::size_t, std::pair<double, bool>> first_hits;
    tree.for_each_hit(point, way, infinity, [&](const Facet& facet, double distance) {
      const std::pair hit(distance, facet.normal.dot(way) > 0);
      auto& first = first_hits.try_emplace(body_of[facet.number], hit).first->second;
      first = std::min(first, hit);
    });
    std::erase_if(first_hits, [](const auto& entry) { return !entry.second.second; });
    if (first_hits.empty()) {
      throw InputError("the shell at " + to_text(point) +
                       " faces inward, but is in no body; expected an outward mesh");
    }
    return std::ranges::min_element(first_hits, {}, [](const auto& entry) { return entry.second; })
        ->first;
  }

  const Part* part_;
  const std::vector<Region>* regions_;
  std::map<Index, std::size_t> vertices_;
  std::map<Index, std::size_t> edges_;  ///< By its first half-edge.
};

}  // namespace sinew::detail::brep

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "sinew/network/detail/free_ends.hpp"
#include "sinew/network/detail/stub.hpp"

// The mesh is shaped and proven with its stubs on. Each stub is a disc beyond its plane, with
// nothing within it, and it gives way to the flat disc inside its rim. So the cut mesh is embedded
// too, and has the same topology.

namespace sinew::detail {

/// Cuts the stubs off a skin's mesh.
class EndCutter {
 public:
  /// `meshed` is what repair has made of `ends.skinned()`. The mesh and the ends must outlive this.
  EndCutter(ProvenEditor& mesh, FreeEnds& ends, const Network& meshed, double threshold)
      : mesh_(&mesh), ends_(&ends) {
    const Graph graph(meshed);
    const double widest = 1.6 / std::sqrt(std::min(threshold, 1.0));
    std::size_t tip = ends.given().nodes.size();
    for (const FreeEnds::End& end : ends.chosen()) {
      const std::size_t link = graph.links_at(end.node).front();
      const Vector3& origin = meshed.nodes[end.node].position;
      const Vector3 ahead = origin - meshed.nodes[graph.across(link, end.node)].position;
      stubs_.emplace_back(mesh, CutPlane{origin, ahead.normalized()}, meshed.nodes[tip++].position,
                          widest * meshed.links[link].radii.at(graph.side(link, end.node)));
    }
    tree_ = BoxTree(stubs_, [](const Stub& stub) { return stub.bounds().bounds(); });
  }

  /// Gives the mesh a rim at each end. Returns false if it has had to leave some round.
  bool imprint() {
    const std::vector<Index> seeds = nearest_to_tips();
    std::vector<bool> is_good(stubs_.size());
    for (std::size_t k = 0; k < stubs_.size(); ++k) {
      is_good[k] = stubs_[k].imprint(seeds[k]);
    }
    return accept(is_good);
  }

  /// Puts the rims' vertices where their polygons have about the area of the true sections.
  void settle_rims() {
    for (Index vertex = 0; vertex < mesh_->links().vertex_count(); ++vertex) {
      if (mesh_->pin(vertex) != no_index && mesh_->is_free(vertex)) {
        mesh_->move(vertex, mesh_->settled(vertex, mesh_->position(vertex)));
      }
    }
  }

  /// Proves, after the last edit, that the stubs can come off. Returns false as `imprint` does.
  bool confirm() {
    const std::vector<Index> seeds = nearest_to_tips();
    std::vector<bool> is_good(stubs_.size());
    for (std::size_t k = 0; k < stubs_.size(); ++k) {
      is_good[k] = stubs_[k].find(seeds[k]);
    }
    const HalfEdges& links = mesh_->links();
    for (Index face = 0; face < links.face_count() && !stubs_.empty(); ++face) {
      if (links.has_face(face)) {
        const auto [a, b, c] = links.corners(face);
        const Box box =
            Box(mesh_->position(a)).extend(mesh_->position(b)).extend(mesh_->position(c));
        tree_.for_each_overlap(box, [&](std::size_t k) {
          is_good[k] = is_good[k] && !stubs_[k].is_spoilt_by(links.corners(face));
        });
      }
    }
    return accept(is_good);
  }

  struct Opening {
    CutPlane plane;
    std::vector<Index> rim;
  };

  /// Takes the stubs off the mesh that the editor has given up.
  std::vector<Opening> cut(Surface& surface) const {
    if (stubs_.empty()) {
      return {};
    }
    std::vector<bool> is_gone(mesh_->links().vertex_count());
    for (const Stub& stub : stubs_) {
      for (const Index vertex : stub.inner()) {
        is_gone[vertex] = true;
      }
    }
    std::vector<Index> numbers;                              // By the surface's numbers.
    std::vector<Index> as_edited(is_gone.size(), no_index);  // By the editor's.
    Index kept = 0;
    for (Index vertex = 0; vertex < is_gone.size(); ++vertex) {
      if (mesh_->links().has_vertex(vertex)) {
        surface.vertices[kept] = surface.vertices[numbers.size()];
        surface.normals[kept] = surface.normals[numbers.size()];
        numbers.push_back(as_edited[vertex] = is_gone[vertex] ? no_index : kept++);
      }
    }
    surface.vertices.resize(kept);
    surface.normals.resize(kept);
    renumber_triangles(numbers, surface);
    std::vector<Opening> openings;
    for (const Stub& stub : stubs_) {
      openings.push_back({stub.plane(), stub.rim()});
      for (Index& vertex : openings.back().rim) {
        vertex = as_edited[vertex];
      }
    }
    return openings;
  }

 private:
  /// Drops those that have a corner with no number.
  static void renumber_triangles(const std::vector<Index>& numbers, Surface& surface) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < surface.triangles.size(); ++k) {
      const auto [a, b, c] = surface.triangles[k];
      if (std::max({numbers[a], numbers[b], numbers[c]}) != no_index) {
        surface.triangles[kept] = {numbers[a], numbers[b], numbers[c]};
        surface.errors[kept++] = surface.errors[k];
      }
    }
    surface.triangles.resize(kept);
    surface.errors.resize(kept);
  }

  /// Among the vertices that lie well beyond each plane.
  [[nodiscard]] std::vector<Index> nearest_to_tips() const {
    std::vector<Index> nearest(stubs_.size(), no_index);
    std::vector<double> distances(stubs_.size(), infinity);
    for (Index vertex = 0; vertex < mesh_->links().vertex_count() && !stubs_.empty(); ++vertex) {
      const Vector3& place = mesh_->position(vertex);
      tree_.for_each_overlap(Box(place), [&](std::size_t k) {
        const Stub& stub = stubs_[k];
        const double distance = (place - stub.tip()).norm();
        if (distance < distances[k] && mesh_->links().has_vertex(vertex) &&
            2 * stub.plane().height(place) > stub.plane().height(stub.tip())) {
          distances[k] = distance;
          nearest[k] = vertex;
        }
      });
    }
    return nearest;
  }

  bool accept(const std::vector<bool>& is_good) {
    if (std::find(is_good.begin(), is_good.end(), false) == is_good.end()) {
      return true;
    }
    std::vector<std::string> reasons(is_good.size());
    for (std::size_t k = 0; k < reasons.size(); ++k) {
      reasons[k] = is_good[k] ? "" : "its section runs into a junction, a bend or another branch";
    }
    ends_->leave_round(reasons);
    return false;
  }

  ProvenEditor* mesh_;
  FreeEnds* ends_;
  std::vector<Stub> stubs_;
  BoxTree tree_;
};

}  // namespace sinew::detail

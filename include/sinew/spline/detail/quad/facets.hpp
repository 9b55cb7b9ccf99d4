#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/mesh/detail/edge_map.hpp"
#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew::detail::quad {

/// The half-edges of a polygon mesh, numbered face by face. No two may run from one vertex to
/// another in the same direction.
class Facets {
 public:
  explicit Facets(const PolygonMesh& mesh) : leaving_(mesh.vertices.size(), no_index) {
    for (const std::vector<Index>& corners : mesh.faces) {
      faces_.insert(faces_.end(), corners.size(), static_cast<Index>(firsts_.size()));
      firsts_.push_back(size());
      origins_.insert(origins_.end(), corners.begin(), corners.end());
    }
    firsts_.push_back(size());
    std::vector<Index> chain(size());
    for (Index h = 0; h < size(); ++h) {
      chain[h] = leaving_[origin(h)];
      leaving_[origin(h)] = h;
    }
    valences_.resize(leaving_.size());
    for (Index h = 0; h < size(); ++h) {
      Index other = leaving_[head(h)];
      while (other != no_index && head(other) != origin(h)) {
        other = chain[other];
      }
      twins_.push_back(other);
      ++valences_[origin(h)];
    }
    for (Index h = 0; h < size(); ++h) {
      leaving_[origin(h)] = twin(h) == no_index ? h : leaving_[origin(h)];
    }
  }

  [[nodiscard]] Index size() const { return static_cast<Index>(origins_.size()); }
  [[nodiscard]] Index first(std::size_t face) const { return firsts_[face]; }
  [[nodiscard]] Index face(Index h) const { return faces_[h]; }
  [[nodiscard]] Index origin(Index h) const { return origins_[h]; }
  [[nodiscard]] Index head(Index h) const { return origins_[next(h)]; }

  /// `no_index` on the boundary.
  [[nodiscard]] Index twin(Index h) const { return twins_[h]; }

  [[nodiscard]] Index next(Index h) const {
    return h + 1 == firsts_[face(h) + 1] ? firsts_[face(h)] : h + 1;
  }
  [[nodiscard]] Index previous(Index h) const {
    return h == firsts_[face(h)] ? firsts_[face(h) + 1] - 1 : h - 1;
  }

  /// The number of faces at a vertex.
  [[nodiscard]] std::size_t valence(Index vertex) const { return valences_[vertex]; }

  [[nodiscard]] bool is_internal(Index vertex) const {
    return leaving_[vertex] != no_index && twin(leaving_[vertex]) != no_index;
  }

  [[nodiscard]] bool is_special(Index vertex) const {
    return is_internal(vertex) && valence(vertex) != 4;
  }

  /// The half-edges that leave a vertex, anticlockwise from the given one, or from the boundary.
  [[nodiscard]] std::vector<Index> fan(Index vertex, Index start = no_index) const {
    std::vector<Index> spokes;
    start = start == no_index ? leaving_[vertex] : start;
    for (Index h = start; h != no_index && (spokes.empty() || h != start); h = twin(previous(h))) {
      spokes.push_back(h);
    }
    return spokes;
  }

 private:
  std::vector<Index> origins_;
  std::vector<Index> faces_;
  std::vector<Index> firsts_;
  std::vector<Index> twins_;
  std::vector<Index> leaving_;
  std::vector<Index> valences_;
};

}  // namespace sinew::detail::quad

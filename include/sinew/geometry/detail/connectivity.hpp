#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail {

/// Says which half-edges make each face. They are numbered face by face.
template <class L>
concept FaceLayout = requires(const L& layout, Index h) {
  { layout.next(h) } -> std::same_as<Index>;
  { layout.previous(h) } -> std::same_as<Index>;
};

/// Triangles need no tables.
struct TriangleLayout {
  using Corners = Face;

  explicit TriangleLayout(std::span<const Corners> /*faces*/) {}

  static Index next(Index h) { return h % 3 == 2 ? h - 2 : h + 1; }
  static Index previous(Index h) { return h % 3 == 0 ? h + 2 : h - 1; }
};

class PolygonLayout {
 public:
  using Corners = std::vector<Index>;

  explicit PolygonLayout(std::span<const Corners> faces) : firsts_(1) {
    for (const Corners& corners : faces) {
      faces_.insert(faces_.end(), corners.size(), static_cast<Index>(firsts_.size() - 1));
      firsts_.push_back(static_cast<Index>(faces_.size()));
    }
  }

  [[nodiscard]] Index first(std::size_t face) const { return firsts_[face]; }
  [[nodiscard]] Index face(Index h) const { return faces_[h]; }

  [[nodiscard]] Index next(Index h) const {
    return h + 1 == first(face(h) + 1) ? first(face(h)) : h + 1;
  }
  [[nodiscard]] Index previous(Index h) const {
    return h == first(face(h)) ? first(face(h) + 1) - 1 : h - 1;
  }

 private:
  std::vector<Index> faces_;
  std::vector<Index> firsts_;
};

/// The half-edges of an oriented mesh, which may have a boundary. No two may run from one vertex to
/// another in the same direction.
template <FaceLayout Layout>
class Connectivity : public Layout {
 public:
  Connectivity(std::size_t vertex_count, std::span<const typename Layout::Corners> faces)
      : Layout(faces), leaving_(vertex_count, no_index) {
    origins_.reserve(3 * faces.size());
    for (const auto& corners : faces) {
      origins_.insert(origins_.end(), corners.begin(), corners.end());
    }
    find_twins();
  }

  [[nodiscard]] Index size() const { return static_cast<Index>(origins_.size()); }
  [[nodiscard]] Index vertex_count() const { return static_cast<Index>(leaving_.size()); }
  [[nodiscard]] bool has_vertex(Index vertex) const { return leaving_[vertex] != no_index; }
  [[nodiscard]] Index origin(Index h) const { return origins_[h]; }
  [[nodiscard]] Index head(Index h) const { return origins_[this->next(h)]; }

  /// `no_index` on the boundary.
  [[nodiscard]] Index twin(Index h) const { return twins_[h]; }

  /// Whether faces lie all around it.
  [[nodiscard]] bool is_internal(Index vertex) const {
    return has_vertex(vertex) && twin(leaving_[vertex]) != no_index;
  }

  /// Whether `test` holds for every half-edge that leaves a vertex in use. They come anticlockwise,
  /// from the boundary if there is one.
  template <std::predicate<Index> Test>
  [[nodiscard]] bool all_around(Index vertex, const Test& test) const {
    Index h = leaving_[vertex];
    do {
      if (!test(h)) {
        return false;
      }
      h = twin(this->previous(h));
    } while (h != leaving_[vertex] && h != no_index);
    return true;
  }

  template <std::invocable<Index> Visit>
  void for_each_around(Index vertex, const Visit& visit) const {
    static_cast<void>(all_around(vertex, [&](Index h) {
      visit(h);
      return true;
    }));
  }

  /// The half-edge from a to b, or `no_index`.
  [[nodiscard]] Index find(Index a, Index b) const {
    Index found = no_index;
    for_each_around(a, [&](Index h) { found = head(h) == b ? h : found; });
    return found;
  }

 private:
  friend class HalfEdges;

  void pair(Index a, Index b) {
    twins_[a] = b;
    twins_[b] = a;
  }

  /// Chains the half-edges that leave each vertex, and looks for each twin in its head's chain.
  void find_twins() {
    twins_.assign(size(), no_index);
    std::vector<Index> chain(size());
    for (Index h = 0; h < size(); ++h) {
      chain[h] = leaving_[origin(h)];
      leaving_[origin(h)] = h;
    }
    for (Index h = 0; h < size(); ++h) {
      Index other = origin(h) < head(h) ? leaving_[head(h)] : no_index;
      while (other != no_index && head(other) != origin(h)) {
        other = chain[other];
      }
      if (other != no_index) {
        pair(h, other);
      }
    }
    for (Index h = 0; h < size(); ++h) {
      if (twin(h) == no_index) {
        leaving_[origin(h)] = h;
      }
    }
  }

  std::vector<Index> origins_;
  std::vector<Index> twins_;
  std::vector<Index> leaving_;
};

}  // namespace sinew::detail

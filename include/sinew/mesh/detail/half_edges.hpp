#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/mesh/detail/edge_map.hpp"

namespace sinew::detail {

/// The connectivity of a closed, oriented triangle mesh. Face f has the half-edges 3f to 3f + 2.
/// An edit touches only what lies between the vertices of one ring, and never allocates, so threads
/// can edit disjoint rings at once.
class HalfEdges {
 public:
  HalfEdges(std::size_t vertex_count, std::span<const std::array<Index, 3>> faces)
      : twins_(3 * faces.size()), leaving_(vertex_count, no_index) {
    origins_.reserve(twins_.size());
    for (const auto& face : faces) {
      origins_.insert(origins_.end(), face.begin(), face.end());
    }
    // Chain the half-edges that leave each vertex, and look for each one's twin in its head's
    // chain.
    std::vector<Index> chain(origins_.size());
    for (Index h = 0; h < origins_.size(); ++h) {
      chain[h] = leaving_[origin(h)];
      leaving_[origin(h)] = h;
    }
    for (Index h = 0; h < origins_.size(); ++h) {
      if (origin(h) < head(h)) {
        Index other = leaving_[head(h)];
        while (head(other) != origin(h)) {
          other = chain[other];
        }
        pair(h, other);
      }
    }
  }

  static Index next(Index h) { return h % 3 == 2 ? h - 2 : h + 1; }
  static Index previous(Index h) { return h % 3 == 0 ? h + 2 : h - 1; }
  [[nodiscard]] Index twin(Index h) const { return twins_[h]; }
  [[nodiscard]] Index origin(Index h) const { return origins_[h]; }
  [[nodiscard]] Index head(Index h) const { return origins_[next(h)]; }
  [[nodiscard]] Index apex(Index h) const { return origins_[previous(h)]; }

  /// Slots, some of which may be unused.
  [[nodiscard]] Index vertex_count() const { return static_cast<Index>(leaving_.size()); }
  [[nodiscard]] Index face_count() const { return static_cast<Index>(origins_.size() / 3); }
  [[nodiscard]] bool has_vertex(Index v) const { return leaving_[v] != no_index; }
  [[nodiscard]] bool has_face(Index f) const { return origin(3 * f) != no_index; }

  /// Whether `test` holds for every half-edge that leaves a vertex.
  template <std::predicate<Index> Test>
  [[nodiscard]] bool all_around(Index vertex, const Test& test) const {
    Index h = leaving_[vertex];
    do {
      if (!test(h)) {
        return false;
      }
      h = twin(previous(h));
    } while (h != leaving_[vertex]);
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

  /// The link condition: collapsing keeps the topology if the ends share only the two apexes.
  [[nodiscard]] bool can_collapse(Index h) const {
    std::array<Index, 32> ring;  // A vertex with more neighbours is left as it is.
    std::size_t count = 0;
    const bool fits = all_around(origin(h), [&](Index spoke) {
      ring[count++] = head(spoke);
      return count < ring.size();
    });
    std::ptrdiff_t shared = 0;
    std::size_t valences = count;
    for_each_around(head(h), [&](Index spoke) {
      shared += std::count(ring.data(), ring.data() + count, head(spoke));
      ++valences;
    });
    return fits && shared == 2 && valences > 6;
  }

  /// Merges the half-edge's origin into its head.
  void collapse(Index h) {
    const Index gone = origin(h);
    const Index kept = head(h);
    const std::array<Index, 2> sides = {h, twin(h)};
    for_each_around(gone, [&](Index spoke) { origins_[spoke] = kept; });
    leaving_[gone] = no_index;
    leaving_[kept] = twin(previous(h));
    for (const Index side : sides) {
      leaving_[apex(side)] = twin(next(side));
      pair(twin(next(side)), twin(previous(side)));
      std::fill_n(&origins_[side - side % 3], 3, no_index);
    }
  }

  [[nodiscard]] bool can_flip(Index h) const { return find(apex(h), apex(twin(h))) == no_index; }

  /// With h from a to b, c its apex and d its twin's, their faces become (d, c, a) and (c, d, b).
  void flip(Index h) {
    const Quad quad = quad_of(h);
    const Index first = set_face(h / 3, {quad.d, quad.c, quad.a});
    const Index second = set_face(quad.other_face, {quad.c, quad.d, quad.b});
    pair(first, second);
    pair(first + 1, quad.ac);
    pair(first + 2, quad.da);
    pair(second + 1, quad.bd);
    pair(second + 2, quad.cb);
  }

  /// Makes room for `count` splits, each of which takes one vertex and two faces.
  void reserve_splits(std::size_t count) {
    leaving_.resize(leaving_.size() + count, no_index);
    origins_.resize(origins_.size() + 6 * count, no_index);
    twins_.resize(origins_.size());
  }

  /// Puts the unused vertex `middle` on an edge, with the unused faces `face` and `face + 1`.
  void split(Index h, Index middle, Index face) {
    const Quad quad = quad_of(h);
    const std::array<Index, 4> fan = {set_face(h / 3, {middle, quad.c, quad.a}),
                                      set_face(quad.other_face, {middle, quad.a, quad.d}),
                                      set_face(face, {middle, quad.d, quad.b}),
                                      set_face(face + 1, {middle, quad.b, quad.c})};
    const std::array<Index, 4> rim = {quad.ac, quad.da, quad.bd, quad.cb};
    for (std::size_t k = 0; k < 4; ++k) {
      pair(fan[k] + 1, rim[k]);
      pair(fan[k] + 2, fan[(k + 1) % 4]);
    }
  }

 private:
  /// The corners of the two faces at an edge, and the half-edges just outside them.
  struct Quad {
    Index a, b, c, d;
    Index ac, da, bd, cb;
    Index other_face;
  };

  [[nodiscard]] Quad quad_of(Index h) const {
    const Index t = twin(h);
    return {origin(h),     head(h),           apex(h),       apex(t), twin(previous(h)),
            twin(next(t)), twin(previous(t)), twin(next(h)), t / 3};
  }

  void pair(Index a, Index b) {
    twins_[a] = b;
    twins_[b] = a;
  }

  /// Returns the face's first half-edge.
  Index set_face(Index face, const std::array<Index, 3>& corners) {
    for (Index k = 0; k < 3; ++k) {
      origins_[3 * face + k] = corners[k];
      leaving_[corners[k]] = 3 * face + k;
    }
    return 3 * face;
  }

  std::vector<Index> origins_;
  std::vector<Index> twins_;
  std::vector<Index> leaving_;
};

}  // namespace sinew::detail

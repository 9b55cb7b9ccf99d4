#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/geometry/detail/connectivity.hpp"

namespace sinew::detail {

/// A closed, oriented triangle mesh that can be edited. Face f has the half-edges 3f to 3f + 2, and
/// some vertices and faces may be unused. An edit touches only what lies between the vertices of
/// one ring, and never allocates, so threads can edit disjoint rings at once.
class HalfEdges : public Connectivity<TriangleLayout> {
 public:
  HalfEdges(std::size_t vertex_count, std::span<const Face> faces)
      : Connectivity(vertex_count, faces) {}

  [[nodiscard]] Index apex(Index h) const { return origin(previous(h)); }
  [[nodiscard]] Face corners(Index f) const { return {origin(3 * f), head(3 * f), apex(3 * f)}; }
  [[nodiscard]] Index face_count() const { return size() / 3; }
  [[nodiscard]] bool has_face(Index f) const { return origin(3 * f) != no_index; }

  /// The faces in use, on the vertices in use, which are numbered again from 0 in their order.
  [[nodiscard]] std::vector<Face> compact_faces() const {
    std::vector<Index> numbers(vertex_count());
    for (Index vertex = 0, used = 0; vertex < vertex_count(); ++vertex) {
      numbers[vertex] = has_vertex(vertex) ? used++ : no_index;
    }
    std::vector<Face> faces;
    for (Index f = 0; f < face_count(); ++f) {
      if (has_face(f)) {
        const auto [a, b, c] = corners(f);
        faces.push_back({numbers[a], numbers[b], numbers[c]});
      }
    }
    return faces;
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

  /// The same within a face. Returns the three half-edges that lie opposite the new vertex.
  Face split_face(Index old, Index middle, Index face) {
    const Face ring = corners(old);
    const Face rim = {twin(3 * old), twin(3 * old + 1), twin(3 * old + 2)};
    const Face fan = {set_face(old, {ring[0], ring[1], middle}),
                      set_face(face, {ring[1], ring[2], middle}),
                      set_face(face + 1, {ring[2], ring[0], middle})};
    for (std::size_t k = 0; k < 3; ++k) {
      pair(fan[k], rim[k]);
      pair(fan[k] + 1, fan[(k + 1) % 3] + 2);
    }
    return fan;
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

  /// Returns the face's first half-edge.
  Index set_face(Index face, const std::array<Index, 3>& corners) {
    for (Index k = 0; k < 3; ++k) {
      origins_[3 * face + k] = corners[k];
      leaving_[corners[k]] = 3 * face + k;
    }
    return 3 * face;
  }
};

}  // namespace sinew::detail

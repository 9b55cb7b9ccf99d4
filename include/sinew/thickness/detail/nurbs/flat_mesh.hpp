#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/delaunay.hpp"
#include "sinew/thickness/detail/nurbs/grid.hpp"

namespace sinew::detail::nurbs {

/// Anticlockwise triangles in the parameters of a face. Not every vertex need be used.
struct FlatMesh {
  struct Vertex {
    Parameters at{};
    bool is_on_border = true;
  };
  using Triangle = std::array<std::size_t, 3>;

  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;

  [[nodiscard]] Parameters centroid(const Triangle& t) const {
    return between(between(vertices[t[0]].at, vertices[t[1]].at, 0.5), vertices[t[2]].at, 1.0 / 3);
  }
};

inline FlatMesh untrimmed_mesh(const Grid& grid) {
  FlatMesh flat;
  const std::size_t row = grid.size(1);
  for (std::size_t i = 0; i < grid.size(0); ++i) {
    for (std::size_t j = 0; j < row; ++j) {
      const std::size_t k = flat.vertices.size();
      flat.vertices.push_back({grid.at(i, j), i % (grid.size(0) - 1) == 0 || j % (row - 1) == 0});
      if (i > 0 && j > 0) {
        flat.triangles.push_back({k, k - row, k - row - 1});
        flat.triangles.push_back({k, k - row - 1, k - 1});
      }
    }
  }
  return flat;
}

/// A conforming Delaunay triangulation of points along the trimming curves and of the grid's points
/// between them, in the coordinates where the grid is square.
class TrimmedMesher {
 public:
  static FlatMesh mesh(const Face& face, const Grid& grid, double step) {
    TrimmedMesher mesher(face, grid, step);
    for (const TrimmedRegion::Loop& loop : face.region.loops()) {
      mesher.loops_.emplace_back();
      for (std::size_t curve = loop.begin; curve < loop.end; ++curve) {
        mesher.add_chords(curve, {0, 1}, max_halvings);
      }
    }
    mesher.insert_grid();
    mesher.insert_chords();
    for (int round = 0; round < max_rounds && mesher.halve_missing_chords(); ++round) {
    }
    mesher.keep_inner_triangles();
    return std::move(mesher.flat_);
  }

 private:
  static constexpr int max_halvings = 24;
  static constexpr int max_rounds = 8;

  /// It ends at the vertex of the next in its loop.
  struct Chord {
    std::size_t curve = 0;
    Range range;
    Index vertex = 0;
  };

  TrimmedMesher(const Face& face, const Grid& grid, double step)
      : face_(&face),
        grid_(&grid),
        step_(step),
        is_crowded_(grid.size(0) * grid.size(1)),
        delaunay_(static_cast<double>(std::max(grid.size(0), grid.size(1)))) {
    flat_.vertices.resize(Delaunay::frame_size);
  }

  /// Whether it is longer than a cell, or the curve turns by more than 15 degrees along it.
  [[nodiscard]] bool is_coarse(const std::array<Parameters, 3>& start_middle_end) const {
    const auto& [start, middle, end] = start_middle_end;
    const Parameters from = grid_->place(start);
    const Parameters to = grid_->place(end);
    const Vector3 halfway = face_->position(middle);
    const Vector3 first = halfway - face_->position(start);
    const Vector3 second = face_->position(end) - halfway;
    const bool bends = std::min(first.norm(), second.norm()) > 1e-4 * step_ &&
                       first.dot(second) < 0.99 * first.norm() * second.norm();
    return bends || std::hypot(to[0] - from[0], to[1] - from[1]) > 1.2;
  }

  void add_chords(std::size_t curve, const Range& range, int halvings) {
    const std::array<Parameters, 3> points = {face_->on_curve(curve, range.lower),
                                              face_->on_curve(curve, range.middle()),
                                              face_->on_curve(curve, range.upper)};
    if (halvings > 0 && is_coarse(points)) {
      add_chords(curve, {range.lower, range.middle()}, halvings - 1);
      add_chords(curve, {range.middle(), range.upper}, halvings - 1);
      return;
    }
    loops_.back().push_back({curve, range});
    for (const Parameters& point : points) {
      const Parameters place = grid_->place(point);
      const auto nearest = [&](std::size_t k) {
        return static_cast<std::size_t>(std::round(place[k]));
      };
      is_crowded_[nearest(0) * grid_->size(1) + nearest(1)] = true;
    }
  }

  Index insert(const Parameters& at, bool is_on_border) {
    const Index vertex = delaunay_.insert(grid_->place(at));
    if (vertex == flat_.vertices.size()) {
      flat_.vertices.push_back({at, is_on_border});
    }
    return vertex;
  }

  /// From coarse to fine, which needs few flips.
  void insert_grid() {
    const std::size_t row = grid_->size(1);
    for (std::size_t stride = std::bit_ceil(std::max(grid_->size(0), row)); stride > 0;
         stride /= 2) {
      for (std::size_t i = stride; i + 1 < grid_->size(0); i += stride) {
        insert_row(i, stride);
      }
    }
  }

  void insert_row(std::size_t i, std::size_t stride) {
    const std::size_t row = grid_->size(1);
    for (std::size_t j = stride; j + 1 < row; j += stride) {
      const bool is_new = ((i | j) & stride) != 0;
      if (is_new && !is_crowded_[i * row + j] && face_->contains(grid_->at(i, j))) {
        insert(grid_->at(i, j), false);
      }
    }
  }

  void insert_chords() {
    for (std::vector<Chord>& loop : loops_) {
      for (Chord& chord : loop) {
        chord.vertex = insert(face_->on_curve(chord.curve, chord.range.lower), true);
      }
    }
  }

  /// Returns whether any chord was not an edge of the triangulation.
  bool halve_missing_chords() {
    const std::size_t old_size = flat_.vertices.size();
    for (std::vector<Chord>& loop : loops_) {
      std::vector<Chord> finer;
      for (std::size_t k = 0; k < loop.size(); ++k) {
        const auto& [curve, range, vertex] = loop[k];
        const Index end = loop[(k + 1) % loop.size()].vertex;
        finer.push_back(loop[k]);
        if (vertex != end && delaunay_.edges().find(vertex, end) == no_index) {
          const Index middle = insert(face_->on_curve(curve, range.middle()), true);
          finer.back().range.upper = range.middle();
          finer.push_back({curve, {range.middle(), range.upper}, middle});
        }
      }
      loop = std::move(finer);
    }
    return flat_.vertices.size() > old_size;
  }

  /// Points of a straight border that rounding has moved out of line.
  [[nodiscard]] bool is_sliver(const FlatMesh::Triangle& triangle) const {
    const Parameters a = grid_->place(flat_.vertices[triangle[0]].at);
    const Parameters b = grid_->place(flat_.vertices[triangle[1]].at);
    const Parameters c = grid_->place(flat_.vertices[triangle[2]].at);
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]) < 1e-9;
  }

  void keep_inner_triangles() {
    const auto is_on_border = [&](std::size_t k) { return flat_.vertices[k].is_on_border; };
    for (Index face = 0; face < delaunay_.edges().face_count(); ++face) {
      const auto [a, b, c] = delaunay_.edges().corners(face);
      const FlatMesh::Triangle triangle = {a, b, c};
      if (std::ranges::min(triangle) >= Delaunay::frame_size &&
          (!std::ranges::all_of(triangle, is_on_border) ||
           (!is_sliver(triangle) && face_->contains(flat_.centroid(triangle))))) {
        flat_.triangles.push_back(triangle);
      }
    }
  }

  const Face* face_;
  const Grid* grid_;
  double step_;
  std::vector<bool> is_crowded_;  ///< For each point of the grid, whether a curve passes near.
  std::vector<std::vector<Chord>> loops_;
  Delaunay delaunay_;
  FlatMesh flat_;
};

}  // namespace sinew::detail::nurbs

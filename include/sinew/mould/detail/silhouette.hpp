#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/geometry/detail/shells.hpp"

namespace sinew::detail::mould {

/// A part in the pull's frame, cut along its silhouette into what each half forms.
///
/// The triangles' own normals would give a ragged line. It is the zero set of the vertices' normals
/// instead (Hertzmann and Zorin), which follows a sharp edge where there is one, and runs midway on
/// a wall without draft.
class Silhouette {
 public:
  Mesh mesh;
  std::vector<bool> is_upper;             ///< By triangle.
  std::vector<std::vector<Index>> loops;  ///< With the part on their left, seen from above.

  explicit Silhouette(const Mesh& part) : mesh{part.vertices, {}, {}} {
    set_leans(part);
    for (const Face& triangle : part.triangles) {
      add_cut(triangle);
    }
    const HalfEdges edges(mesh.vertices.size(), mesh.triangles);
    for (int round = 0; round < 20; ++round) {
      keep_largest(edges, true);
      keep_largest(edges, false);
      if (!undo_pinches(edges)) {
        break;
      }
    }
    trace(edges);
  }

 private:
  static constexpr double upright = 1e-3;

  /// The z of the normal. A vertex that has only upright ones takes the mean of its neighbours.
  void set_leans(const Mesh& part) {
    const Mesh smooth = with_normals(part);
    std::vector<Range> ranges(part.vertices.size(), {0, 0});
    for (std::size_t k = 0; k < 3 * part.triangles.size(); ++k) {
      const double lean = smooth.normals[smooth.triangles[k / 3][k % 3]].z();
      Range& range = ranges[part.triangles[k / 3][k % 3]];
      range = std::abs(lean) > upright
                  ? Range{std::min(range.lower, lean), std::max(range.upper, lean)}
                  : range;
    }
    std::vector<Index> loose;
    for (Index vertex = 0; vertex < ranges.size(); ++vertex) {
      leans_.push_back(
          ranges[vertex].lower * ranges[vertex].upper < 0 ? 0 : 2 * ranges[vertex].middle());
      loose.insert(loose.end(), ranges[vertex].width() == 0 ? 1 : 0, vertex);
    }
    const HalfEdges edges(part.vertices.size(), part.triangles);
    for (int sweep = 0; sweep < 300; ++sweep) {
      for (const Index vertex : loose) {
        double sum = 0;
        double weights = 0;
        edges.for_each_around(vertex, [&](Index h) {
          const double weight =
              1 / ((part.vertices[edges.head(h)] - part.vertices[vertex]).norm() + 1e-150);
          sum += weight * leans_[edges.head(h)];
          weights += weight;
        });
        leans_[vertex] = sum / weights;
      }
    }
    for (const Index vertex : loose) {
      leans_[vertex] = std::abs(leans_[vertex]) < 1e-9 ? 0 : leans_[vertex];
    }
  }

  Index crossing(Index a, Index b) {
    const auto [number, is_new] = crossings_.insert(a, b, static_cast<Index>(mesh.vertices.size()));
    if (is_new) {
      const double share = std::clamp(leans_[a] / (leans_[a] - leans_[b]), 0.04, 0.96);
      const Vector3 place = mesh.vertices[a] + share * (mesh.vertices[b] - mesh.vertices[a]);
      mesh.vertices.push_back(place);
      leans_.push_back(0);
    }
    return number;
  }

  void add_cut(const Face& triangle) {
    std::size_t side = 3;
    double longest = -1;
    for (std::size_t k = 0; k < 3; ++k) {
      const auto [a, b] = std::pair(triangle[k], triangle[(k + 1) % 3]);
      if (const double length = (mesh.vertices[a] - mesh.vertices[b]).norm();
          leans_[a] * leans_[b] < 0 && length > longest) {
        side = k;
        longest = length;
      }
    }
    if (side < 3) {
      const Index middle = crossing(triangle[side], triangle[(side + 1) % 3]);
      add_cut({triangle[side], middle, triangle[(side + 2) % 3]});
      add_cut({middle, triangle[(side + 1) % 3], triangle[(side + 2) % 3]});
      return;
    }
    mesh.triangles.push_back(triangle);
    const double lean = leans_[triangle[0]] + leans_[triangle[1]] + leans_[triangle[2]];
    is_upper.push_back((lean != 0 ? lean : facet_of(mesh, is_upper.size()).normal.z()) > 0);
  }

  /// Without undercuts, each shell has one upper piece and one lower. Any other is noise.
  void keep_largest(const HalfEdges& edges, bool side) {
    DisjointSets shells(is_upper.size());
    DisjointSets pieces(is_upper.size());
    for (Index h = 0; h < 3 * edges.face_count(); ++h) {
      shells.unite(h / 3, edges.twin(h) / 3);
      pieces.unite(h / 3,
                   is_upper[h / 3] == is_upper[edges.twin(h) / 3] ? edges.twin(h) / 3 : h / 3);
    }
    std::vector<double> areas(is_upper.size());
    std::map<std::size_t, std::pair<double, std::size_t>> largest;
    for (std::size_t k = 0; k < areas.size(); ++k) {
      if (is_upper[k] == side) {
        auto& best = largest[shells.find(k)];
        best = std::max(best, {areas[pieces.find(k)] += facet_of(mesh, k).area(), pieces.find(k)});
      }
    }
    for (std::size_t k = 0; k < areas.size(); ++k) {
      is_upper[k] =
          is_upper[k] == side && largest[shells.find(k)].second == pieces.find(k) ? side : !side;
    }
  }

  [[nodiscard]] bool is_rim(const HalfEdges& edges, Index h) const {
    return is_upper[h / 3] && !is_upper[edges.twin(h) / 3];
  }

  /// Where the line passes a vertex twice, all triangles there go to the upper half.
  bool undo_pinches(const HalfEdges& edges) {
    bool has_changed = false;
    for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      int passes = 0;
      edges.for_each_around(vertex, [&](Index h) { passes += is_rim(edges, h) ? 1 : 0; });
      if (passes > 1) {
        edges.for_each_around(vertex, [&](Index h) { is_upper[h / 3] = true; });
        has_changed = true;
      }
    }
    return has_changed;
  }

  void trace(const HalfEdges& edges) {
    std::vector<Index> onward(mesh.vertices.size(), no_index);
    for (Index h = 0; h < 3 * edges.face_count(); ++h) {
      if (is_rim(edges, h) && std::exchange(onward[edges.origin(h)], edges.head(h)) != no_index) {
        throw InputError("the silhouette touches itself");
      }
    }
    for (Index start = 0; start < onward.size(); ++start) {
      loops.insert(loops.end(), onward[start] != no_index ? 1 : 0, std::vector<Index>());
      for (Index vertex = start; onward[vertex] != no_index;
           vertex = std::exchange(onward[vertex], no_index)) {
        loops.back().push_back(vertex);
      }
    }
  }

  std::vector<double> leans_;
  EdgeMap crossings_;
};

}  // namespace sinew::detail::mould

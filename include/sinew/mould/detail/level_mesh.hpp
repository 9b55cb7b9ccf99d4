#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/mould/detail/relief.hpp"

namespace sinew::detail::mould {

/// One level of a relief, without the vertices that only the other level needs. A cell that stays
/// keeps its number.
class LevelMesh {
 public:
  /// `planes` has a label for each cell. A vertex goes if it is free, and lies within one label or
  /// on a straight border of two.
  LevelMesh(const Relief& relief, Level level, const std::vector<Index>& planes,
            const std::vector<bool>& is_free, double snap)
      : relief_(&relief),
        planes_(&planes),
        snap_(snap),
        edges_(relief.edges),
        heights_(edges_.size()) {
    for (Index h = 0; h < edges_.size(); ++h) {
      heights_[h] = relief.height(h, level);
    }
    std::vector<Index> open;
    for (Index vertex = 0; vertex < is_free.size(); ++vertex) {
      open.insert(open.end(), is_free[vertex] ? 1 : 0, vertex);
    }
    // A round removes no two neighbours, so that no vertex gathers too many edges.
    std::vector<int> busy_in(is_free.size());
    int round = 1;
    const auto remove = [&](Index vertex) {
      const Index h = busy_in[vertex] == round ? no_index : way_out(vertex);
      if (h != no_index) {
        const Index twin = edges_.twin(h);
        edges_.for_each_around(vertex, [&](Index spoke) {
          const bool is_left = planes[spoke / 3] == planes[h / 3];
          heights_[spoke] = heights_[is_left ? HalfEdges::next(h) : twin];
          busy_in[edges_.head(spoke)] = round;
        });
        edges_.collapse(h);
      }
      return h != no_index;
    };
    while (round < 200 && std::erase_if(open, remove) > 0) {
      ++round;
    }
    planes_ = nullptr;
  }

  [[nodiscard]] const HalfEdges& edges() const { return edges_; }
  [[nodiscard]] double height(Index h) const { return heights_[h]; }

 private:
  /// Whether every triangle stays anticlockwise beyond doubt when an edge collapses to its head.
  [[nodiscard]] bool stays_unfolded(Index h) const {
    const Path& points = relief_->points;
    const Index kept = edges_.head(h);
    return edges_.all_around(edges_.origin(h), [&](Index spoke) {
      return edges_.head(spoke) == kept || edges_.apex(spoke) == kept ||
             sine(points[edges_.head(spoke)] - points[kept],
                  points[edges_.apex(spoke)] - points[kept]) > 1e-5;
    });
  }

  /// The shortest edge along which a vertex can go, or `no_index`.
  [[nodiscard]] Index way_out(Index vertex) const {
    const auto is_border = [&](Index h) {
      return (*planes_)[h / 3] != (*planes_)[edges_.twin(h) / 3];
    };
    const Path& points = relief_->points;
    std::array<Index, 2> ends{};
    std::size_t borders = 0;
    edges_.for_each_around(vertex, [&](Index h) {
      if (is_border(h)) {
        ends[borders++ % 2] = edges_.head(h);
      }
    });
    if (borders > 2 || (borders == 2 && flat_distance(points[ends[0]], points[ends[1]],
                                                      points[vertex]) > 4 * snap_)) {
      return no_index;
    }
    std::pair<double, Index> best(infinity, no_index);
    edges_.for_each_around(vertex, [&](Index h) {
      const double length = (points[edges_.head(h)] - points[vertex]).norm();
      if ((borders == 0 || is_border(h)) && length < best.first && stays_unfolded(h)) {
        best = {length, h};
      }
    });
    return best.second;
  }

  const Relief* relief_;
  const std::vector<Index>* planes_;
  double snap_;
  HalfEdges edges_;
  std::vector<double> heights_;  ///< At the origin of each half-edge.
};

}  // namespace sinew::detail::mould

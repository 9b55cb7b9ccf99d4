#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/critical/detail/levels.hpp"
#include "sinew/mesh/detail/handles.hpp"
#include "sinew/morse/detail/meridians.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

// Where a field is 0, or too faint to search, no critical point marks the loops and voids around
// the solid. They are read instead from the mesher's proven grid at one low threshold, the ground.

namespace sinew::detail {

/// A threshold well below the lowest peak, and well away from every critical value. Within its gap
/// between those, a higher one needs a coarser grid.
inline double ground_level(const CriticalSet& critical) {
  const auto lowest = std::find_if(critical.points.begin(), critical.points.end(),
                                   [](const CriticalPoint& point) { return point.index == peak; });
  const double wanted = lowest == critical.points.end() ? 0 : lowest->value / 10;
  double below = 0;
  for (const Level& level : levels(critical)) {
    const double above = level.values.lower;
    if (above > wanted / 5 && above > 1.2 * below) {
      return std::clamp(4 * wanted, below + (above - below) / 3, above - (above - below) / 3);
    }
    below = level.values.upper;
  }
  return 0;
}

/// Ways through the space around the solid, along the grid's edges.
class SublevelSet {
 public:
  explicit SublevelSet(const TetGrid& grid)
      : grid_(&grid), parents_(grid.nodes().size(), no_index) {
    std::vector<std::vector<Index>> neighbours(parents_.size());
    DisjointSets sets(parents_.size());
    for_each_cell([&](const std::array<Index, 4>& corners) {
      for (const Index a : corners) {
        for (const Index b : corners) {
          if (a < b && is_low(a) && is_low(b) && sets.unite(a, b)) {
            neighbours[a].push_back(b);
            neighbours[b].push_back(a);
          }
        }
      }
    });
    for (Index root = 0; root < parents_.size(); ++root) {
      if (is_low(root) && parents_[root] == no_index) {
        spread_from(root, neighbours);
      }
    }
  }

  /// A node in each part of that space, the outside first.
  [[nodiscard]] const std::vector<Index>& roots() const { return roots_; }

  /// For each point, a low corner of the cell that holds it, or `no_index`.
  [[nodiscard]] std::vector<Index> entrances(const Path& points) const {
    const BoxTree tree(points);
    std::vector<Index> found(points.size(), no_index);
    for_each_cell([&](const std::array<Index, 4>& corners) {
      const Simplex cell{position(corners[0]), position(corners[1]), position(corners[2]),
                         position(corners[3])};
      const Index lowest = *std::min_element(corners.begin(), corners.end(), [&](Index a, Index b) {
        return grid_->nodes()[a].level < grid_->nodes()[b].level;
      });
      tree.for_each_overlap(cell.bounds(), [&](std::size_t k) {
        if (is_low(lowest) && distance_to(cell, points[k]) <= 1e-9 * cell.bounds().sizes().norm()) {
          found[k] = lowest;
        }
      });
    });
    return found;
  }

  /// Appends the way from a node to its root, and returns that root's position in `roots()`.
  std::size_t walk_to_root(Index node, Path& path) const {
    path.push_back(position(node));
    for (; parents_[node] != node; node = parents_[node]) {
      path.push_back(position(parents_[node]));
    }
    return static_cast<std::size_t>(std::lower_bound(roots_.begin(), roots_.end(), node) -
                                    roots_.begin());
  }

  [[nodiscard]] const Vector3& position(Index node) const { return grid_->nodes()[node].position; }

 private:
  [[nodiscard]] bool is_low(Index node) const { return !grid_->nodes()[node].inside(); }

  template <std::invocable<const std::array<Index, 4>&> Visit>
  void for_each_cell(const Visit& visit) const {
    std::for_each(grid_->outer_cells().begin(), grid_->outer_cells().end(), visit);
    grid_->for_each_cell([&](const Cell& cell) { visit(cell.corners); });
  }

  void spread_from(Index root, const std::vector<std::vector<Index>>& neighbours) {
    roots_.push_back(root);
    parents_[root] = root;
    for (std::vector<Index> open = {root}; !open.empty();) {
      const Index node = open.back();
      open.pop_back();
      for (const Index next : neighbours[node]) {
        if (parents_[next] == no_index) {
          parents_[next] = node;
          open.push_back(next);
        }
      }
    }
  }

  const TetGrid* grid_;
  std::vector<Index> parents_;
  std::vector<Index> roots_;
};

/// Leads each membrane's grounded ends on, to the outside or to a hollow.
inline void extend_grounded_ends(const TetGrid& grid, const FieldView& field, CriticalNet& net) {
  const SublevelSet sublevel(grid);
  for (std::size_t k = 1; k < sublevel.roots().size(); ++k) {
    net.hollows.push_back(sublevel.position(sublevel.roots()[k]));
  }
  Path landings;
  for (const Separatrix& curve : net.membranes) {
    landings.insert(landings.end(), {curve.path.front(), curve.path.back()});
  }
  const std::vector<Index> entrances = sublevel.entrances(landings);
  for (std::size_t k = 0; k < landings.size(); ++k) {
    Separatrix& curve = net.membranes[k / 2];
    if (curve.ends[k % 2] != Separatrix::grounded || entrances[k] == no_index) {
      continue;
    }
    Path way;
    const std::size_t part = sublevel.walk_to_root(entrances[k], way);
    curve.ends[k % 2] = part == 0 ? Separatrix::outside : net.nodes.points.size() + part;
    if (part == 0) {
      way.emplace_back(way.back() + 2 * (way.back() - field.domain().centre));
    }
    if (k % 2 == 0) {
      curve.path.insert(curve.path.begin(), way.rbegin(), way.rend());
    } else {
      curve.path.insert(curve.path.end(), way.begin(), way.end());
    }
  }
}

/// Completes a net whose membranes were followed down to `net.ground`.
inline void add_ground(const FieldView& field, const ExecutorView& executor,
                       std::size_t cell_budget, CriticalNet& net) {
  if (net.membranes.empty()) {
    if (std::optional<std::vector<Path>> rings = Meridians(field, net).rings()) {
      net.ground_loops = std::move(*rings);
      return;
    }
  }
  TetGrid grid(field, executor, net.ground, 0);
  grid.keep_outer_cells(!net.membranes.empty());
  if (Surface work; !grid.build(cell_budget, work)) {
    net.nodes.certified = false;
    return;
  }
  net.ground_loops = handle_loops(March(grid).run());
  if (!net.membranes.empty()) {
    extend_grounded_ends(grid, field, net);
  }
}

}  // namespace sinew::detail

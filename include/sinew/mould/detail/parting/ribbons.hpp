#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/mould/detail/parting/outline.hpp"

namespace sinew::detail::mould {

/// The region ruled between a range of an outline and a straight step of the axis, which runs from
/// its own node to that of the next cell. The rulings are the thesis's paths.
struct Cell {
  Index outline = 0;
  Range range;
  Index node = no_index;  ///< None once it is removed.
  Index next = no_index;
  Index previous = no_index;
  Index twin = no_index;  ///< Across the axis. None beside a core, until `pair_across_cores`.
};

/// A ring of cells along each outline. With the cores, which are quads of nodes at the free ends of
/// the axis, they tile the region. If no cell or core folds, no two overlap either.
struct Ribbons {
  const std::vector<Outline>* outlines = nullptr;
  Path nodes{};
  std::vector<Cell> cells{};
  std::vector<std::array<Index, 4>> cores{};  ///< The first cell along each side.

  [[nodiscard]] Index size() const { return static_cast<Index>(cells.size()); }
  [[nodiscard]] bool has(Index cell) const { return cells[cell].node != no_index; }
  [[nodiscard]] const Outline& outline(Index cell) const {
    return (*outlines)[cells[cell].outline];
  }
  [[nodiscard]] const Vector3& start(Index cell) const { return nodes[cells[cell].node]; }
  [[nodiscard]] const Vector3& end(Index cell) const { return start(cells[cell].next); }
  [[nodiscard]] double length(Index cell) const { return (end(cell) - start(cell)).norm(); }

  /// From the outline to the cell's own node.
  [[nodiscard]] Vector3 spoke(Index cell) const {
    return start(cell) - flat(outline(cell).at(cells[cell].range.lower));
  }

  Index add_node(const Vector3& place) {
    nodes.push_back(flat(place));
    return static_cast<Index>(nodes.size() - 1);
  }

  /// The least sine between a ruling and the outline or the axis, at the samples; or less, where a
  /// ruling is much shorter than those at the ends. A cell folds where this is not positive.
  static double quality(const Outline& own, const Range& range, const Vector3& from,
                        const Vector3& to) {
    const std::array<Vector3, 2> ends = {own.at(range.lower), own.at(range.upper)};
    const std::array<double, 2> lengths = {flat(from - ends[0]).norm(), flat(to - ends[1]).norm()};
    double least = 1;
    const auto test = [&](double share, const Vector3& point, const Vector3& tangent) {
      const Vector3 ruling = flat(from + share * (to - from) - point);
      least = std::min({least, sine(tangent, ruling), sine(to - from, ruling),
                        ruling.norm() / (2 * std::lerp(lengths[0], lengths[1], share))});
    };
    test(0, ends[0], own.tangent(range.lower, 1));
    test(1, ends[1], own.tangent(range.upper, -1));
    own.for_each_within(range, [&](const Outline::Sample& sample, double t) {
      test((t - range.lower) / range.width(), sample.point, sample.before);
      test((t - range.lower) / range.width(), sample.point, sample.after);
    });
    return range.width() > 4 * own.slack() ? least : std::min(least, 0.0);
  }

  [[nodiscard]] double quality(Index cell) const {
    return quality(outline(cell), cells[cell].range, start(cell), end(cell));
  }

  /// Moves the start of a cell along its outline, and the end of the one before.
  void move_foot(Index cell, double t) {
    cells[cells[cell].previous].range.upper += t - cells[cell].range.lower;
    cells[cell].range.lower = t;
  }

  /// Makes what lies beyond t a cell of its own, from a given node, and returns it.
  Index cut(Index cell, double t, Index node) {
    const Index added = size();
    const Cell old = cells[cell];
    cells.push_back({old.outline, {t, old.range.upper}, node, old.next, cell});
    cells[old.next].previous = cells[cell].next = added;
    cells[cell].range.upper = t;
    return added;
  }

  /// Cuts a cell and its twin along a ruling, which changes no shape.
  void split(Index cell, double share) {
    const auto node_on = [&](Index own, double part) {
      return add_node(start(own) + part * (end(own) - start(own)));
    };
    const auto cut_at = [&](Index own, double part, Index node) {
      return cut(own, std::lerp(cells[own].range.lower, cells[own].range.upper, part), node);
    };
    const Index twin = cells[cell].twin;
    const Index node = node_on(cell, share);
    const Index other =
        cells[twin].node == cells[cells[cell].next].node ? node : node_on(twin, 1 - share);
    const Index added = cut_at(cell, share, node);
    pair(cell, cut_at(twin, 1 - share, other));
    pair(added, twin);
  }

  /// From now on, a split goes right through a core.
  void pair_across_cores() {
    for (const std::array<Index, 4>& core : cores) {
      pair(core[0], core[2]);
      pair(core[1], core[3]);
    }
  }

  /// The cell before it takes `share` of its range, and the one after it the rest.
  void remove(Index cell, double share) {
    const Cell old = cells[cell];
    cells[old.previous].range.upper += share * old.range.width();
    cells[old.next].range.lower -= (1 - share) * old.range.width();
    cells[old.previous].next = old.next;
    cells[old.next].previous = old.previous;
    cells[cell].node = no_index;
  }

  void pair(Index a, Index b) {
    cells[a].twin = b;
    cells[b].twin = a;
  }
};

}  // namespace sinew::detail::mould

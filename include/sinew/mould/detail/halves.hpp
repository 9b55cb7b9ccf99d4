#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/mould/detail/columns.hpp"
#include "sinew/mould/detail/shadow.hpp"

namespace sinew::detail::mould {

/// The three solids of an untangled relief.
struct Halves {
  Mesh lower;
  Mesh upper;
  Mesh casting;

  /// `block` has the heights of the outer faces.
  Halves(const Relief& relief, const Shadow& shadow, const Range& block, double snap,
         const ExecutorView& executor) {
    std::array<std::optional<LevelMesh>, 3> levels;
    executor.for_chunks(3, 1, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        levels.at(k) =
            k < 2 ? thinned(relief, shadow, both_levels.at(k), snap) : lid_of(relief, snap);
      }
    });
    const LevelMesh* const floor = &levels[0].value();
    const LevelMesh* const ceiling = &levels[1].value();
    const LevelMesh* const lid = &levels[2].value();
    const auto only_if = [](bool is_filled, const Range& span) {
      return is_filled ? std::optional(span) : std::nullopt;
    };
    const auto below = [&](Index h) {
      return only_if(relief.cell(h).kind != PlanCell::beyond, {block.lower, relief.span(h).lower});
    };
    const auto above = [&](Index h) {
      return only_if(relief.cell(h).kind != PlanCell::beyond && !relief.cell(h).is_pierced,
                     {relief.span(h).upper, block.upper});
    };
    const auto between = [&](Index h) {
      return only_if(relief.cell(h).kind == PlanCell::cavity, relief.span(h));
    };
    lower = Columns::mesh(relief, below, {lid, block.lower}, {floor});
    upper = Columns::mesh(relief, above, {ceiling}, {lid, block.upper});
    casting = Columns::mesh(relief, between, {floor}, {ceiling});
    split_fans(casting, [](std::size_t, std::size_t) { return true; });
  }

 private:
  /// A vertex stays if a wall ends at it, or the two levels are so near that they might cross.
  static LevelMesh thinned(const Relief& relief, const Shadow& shadow, Level level, double snap) {
    std::vector<Index> planes(relief.cells.size());
    std::vector<bool> is_free = relief.is_pinned;
    is_free.flip();
    for (Index h = 0; h < relief.edges.size(); ++h) {
      const PlanCell& cell = relief.cell(h);
      const auto [start, end] = relief.across(h);
      const auto slack = [&](Level own) { return shadow.panel(cell.panels[own]).slack(snap); };
      planes[h / 3] = cell.panels[level];
      if (cell.panels[level] == no_index || cell.is_pierced != relief.cell(start).is_pierced ||
          relief.height(h, level) != relief.height(start, level) ||
          relief.height(HalfEdges::next(h), level) != relief.height(end, level) ||
          relief.span(h).width() < 4 * (slack(floor_level) + slack(ceiling_level))) {
        is_free[relief.edges.origin(h)] = false;
      }
    }
    return {relief, level, planes, is_free, snap};
  }

  /// For the flat outer faces, which keep only the vertices of the block's sides and of the holes.
  static LevelMesh lid_of(const Relief& relief, double snap) {
    std::vector<bool> is_free(relief.points.size(), true);
    for (Index h = 0; h < relief.edges.size(); ++h) {
      if (relief.cell(h).kind == PlanCell::beyond ||
          relief.cell(h).is_pierced != relief.cell(relief.edges.twin(h)).is_pierced) {
        is_free[relief.edges.origin(h)] = false;
      }
    }
    return {relief, floor_level, std::vector<Index>(relief.cells.size()), is_free, snap};
  }
};

}  // namespace sinew::detail::mould

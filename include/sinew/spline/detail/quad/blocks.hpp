#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/spline/detail/quad/space.hpp"

namespace sinew::detail::quad {

/// A rectangle of faces: `block[i][j]` is the half-edge along u at the start of face (i, j).
using Block = std::vector<std::vector<Index>>;

/// Cuts the patches into rectangles that meet side to side, along the lines of edges that start at
/// special vertices or bound the surface. The facets must outlive it.
class Blocks {
 public:
  /// With `isolate`, the special patches are rectangles of their own.
  Blocks(const Facets& facets, const std::vector<Element>& elements, bool isolate)
      : facets_(&facets), is_cut_(facets.size()) {
    std::vector<bool> is_inside(facets.size());
    for (const Element& element : elements) {
      is_inside[facets.face(element.edge)] = true;
      starts_.push_back(element.edge);
    }
    for (const Element& element : elements) {
      Index h = element.edge;
      for (int side = 0; side < 4; ++side, h = facets.next(h)) {
        if (!is_inside[facets.face(facets.twin(h))] || facets.is_special(facets.origin(h)) ||
            (isolate && element.shape->degree > 3)) {
          cut_line(h);
        }
      }
    }
    open_rings();
  }

  [[nodiscard]] std::vector<Block> all() const {
    std::vector<Block> blocks;
    std::vector<bool> is_taken(facets_->size());
    for (const Index start : starts_) {
      if (is_taken[facets_->face(start)]) {
        continue;
      }
      Block& block = blocks.emplace_back();
      for (const Index foot : row_through(corner_of(start))) {
        std::vector<Index>& column = block.emplace_back(row_through(facets_->next(foot)));
        for (Index& h : column) {
          h = facets_->previous(h);
          is_taken[facets_->face(h)] = true;
        }
      }
    }
    return blocks;
  }

 private:
  /// The next half-edge on the same straight line.
  [[nodiscard]] Index onward(Index h) const {
    return facets_->next(facets_->twin(facets_->next(h)));
  }

  void cut_line(Index start) {
    if (is_cut_[start]) {
      return;
    }
    for (Index h : {start, facets_->twin(start)}) {
      do {
        is_cut_[h] = is_cut_[facets_->twin(h)] = true;
        const Index end = facets_->head(h);
        h = facets_->is_internal(end) && !facets_->is_special(end) ? onward(h) : h;
      } while (!is_cut_[h]);
    }
  }

  /// From a half-edge on along its line, until a cut crosses it or it comes back.
  [[nodiscard]] std::vector<Index> row_through(Index start) const {
    std::vector<Index> row = {start};
    while (!is_cut_[facets_->next(row.back())] && onward(row.back()) != start) {
      row.push_back(onward(row.back()));
    }
    return row;
  }

  /// Cuts twice across each row that no cut crosses, as on a tube.
  void open_rings() {
    std::vector<bool> is_seen(facets_->size());
    for (const Index start : starts_) {
      for (const Index h : {start, facets_->next(start)}) {
        const std::vector<Index> row = is_seen[h] ? std::vector<Index>() : row_through(h);
        std::ranges::for_each(row, [&](Index step) { is_seen[step] = true; });
        if (!row.empty() && !is_cut_[facets_->next(row.back())]) {
          cut_line(facets_->previous(row.front()));
          cut_line(facets_->previous(row[row.size() / 2]));
        }
      }
    }
  }

  /// The first half-edge of the rectangle that holds this one, in the same direction.
  [[nodiscard]] Index corner_of(Index h) const {
    while (!is_cut_[facets_->previous(h)]) {
      h = facets_->previous(facets_->twin(facets_->previous(h)));
    }
    while (!is_cut_[h]) {
      h = facets_->next(facets_->next(facets_->twin(h)));
    }
    return h;
  }

  const Facets* facets_;
  std::vector<bool> is_cut_;  ///< By half-edge.
  std::vector<Index> starts_;
};

}  // namespace sinew::detail::quad

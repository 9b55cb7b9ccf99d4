#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/mould/detail/parting_line.hpp"

// Gives the cells of the parting surface their heights.

namespace sinew::detail::mould {

/// Sets the corners of the parting surface at a vertex.
inline void set_parting_height(Relief& relief, Index vertex, double height) {
  relief.edges.for_each_around(vertex, [&](Index h) {
    if (relief.cell(h).kind == PlanCell::parting) {
      relief.cells[h / 3].heights[h % 3].fill(height);
    }
  });
}

/// The corners of the parting surface from the side that leaves a vertex to that which arrives.
inline std::vector<Index> fan_at(const Relief& relief, Index leaving) {
  std::vector<Index> fan;
  for (Index h = leaving; relief.cell(h).kind == PlanCell::parting;
       h = relief.edges.twin(HalfEdges::previous(h))) {
    fan.push_back(h);
  }
  return fan;
}

/// Each free vertex takes the height of the nearest guide, so none is above or below them all. At a
/// step, an upright triangle divides the fan.
inline void lift_parting(Relief& relief, const PartingLine& line, const PlanSegments& guides) {
  std::vector<bool> is_done(relief.points.size());
  for (Index h = 0; h < relief.edges.size(); ++h) {
    if (const Index vertex = relief.edges.origin(h);
        relief.cell(h).kind == PlanCell::parting && !is_done[vertex]) {
      is_done[vertex] = true;
      set_parting_height(relief, vertex, guides.nearest(relief.points[vertex]).point.z());
    }
  }
  struct Step {
    Index leaving;  ///< A vertex of the outline, and the next.
    Index next;
    double height;  ///< Before it.
  };
  std::vector<Step> steps;
  for (const LineLoop& loop : line.loops) {
    for (std::size_t k = 0; k < loop.size(); k += 2) {
      for (const Index h : fan_at(relief, relief.edges.find(loop[k].vertex, loop[k + 1].vertex))) {
        relief.cells[h / 3].heights[h % 3].fill(loop[k].point.z());
      }
      const double before = loop[(k + loop.size() - 1) % loop.size()].point.z();
      if (before != loop[k].point.z()) {
        steps.push_back({loop[k].vertex, loop[k + 1].vertex, before});
      }
    }
  }
  // A fan of one cell is divided by a point on its far side. That side waits for its own steps.
  std::vector<Step> single;
  for (const Step& step : steps) {
    const std::vector<Index> fan = fan_at(relief, relief.edges.find(step.leaving, step.next));
    for (std::size_t k = (fan.size() + 1) / 2; k < fan.size(); ++k) {
      relief.cells[fan[k] / 3].heights[fan[k] % 3].fill(step.height);
    }
    single.insert(single.end(), fan.size() == 1 ? 1 : 0, step);
  }
  for (const Step& step : single) {
    if (const Index h = relief.edges.find(step.leaving, step.next); h != no_index) {
      if (fan_at(relief, h).size() == 1) {
        relief.split(HalfEdges::next(h), 0.5);
      }
      const Index last = fan_at(relief, relief.edges.find(step.leaving, step.next)).back();
      relief.cells[last / 3].heights[last % 3].fill(step.height);
    }
  }
}

}  // namespace sinew::detail::mould

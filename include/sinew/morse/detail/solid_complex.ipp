#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/morse/detail/cells/three_cells.hpp"
#include "sinew/morse/detail/tilted_field.hpp"
#include "sinew/morse/homology.hpp"
#include "sinew/morse/solid_complex.hpp"

namespace sinew::detail::cells {

/// Whether the cells above each certified interval have its Betti numbers.
inline bool agrees_with(const CellComplex& complex, const std::vector<Interval>& intervals) {
  std::vector<const CellComplex::Cell*> rising;
  rising.reserve(complex.cells.size());
  for (const CellComplex::Cell& cell : complex.cells) {
    rising.push_back(&cell);
  }
  std::ranges::sort(rising, {}, &CellComplex::Cell::value);
  BettiCounter counter(rising.size());
  return std::all_of(intervals.rbegin(), intervals.rend(), [&](const Interval& interval) {
    for (; !rising.empty() && rising.back()->is_present(interval.middle()); rising.pop_back()) {
      counter.add(*rising.back());
    }
    return !interval.certified || counter.betti() == interval.betti;
  });
}

SINEW_INLINE CellComplex solid_complex(const FieldView& field, const Sweep& sweep,
                                       const ComplexOptions& options,
                                       const ExecutorView& executor) {
  const CriticalNet& net = sweep.net;
  const TiltedField tilted(field, net.tilt, net.pivot);
  const FlowFunction function = [&](const Vector3& point) {
    const Enclosure enclosure = tilted.enclose(Ball{point, 0});
    return FlowSample{point, enclosure.jet, enclosure.remainder.value};
  };
  const double width = field.feature_size();
  const double spacing =
      options.spacing.value_or(std::max(0.3 * width, field.domain().half.norm() / 30));
  require_positive("the spacing", spacing);
  PartialComplex partial;
  for (const double fineness : {1.0, 0.6, 0.3}) {
    const GradientFlow flow(function, net.nodes.points, spacing, 0.1 * width, fineness);
    partial = assemble(flow, net.ground, options.triangle_budget, executor);
    attach_three_cells(net, width, partial);
    partial.complex.consistent = net.complete() && partial.attached &&
                                 is_chain_complex(partial.complex) &&
                                 agrees_with(partial.complex, sweep.intervals);
    if (partial.complex.consistent || !net.complete()) {
      break;
    }
  }
  return std::move(partial.complex);
}

}  // namespace sinew::detail::cells

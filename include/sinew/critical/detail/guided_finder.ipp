#pragma once

#include <cstddef>
#include <span>
#include <utility>

// Where Boost is missing, sinew::compiled is built without this finder.
#if __has_include(<boost/geometry.hpp>) || !defined(SINEW_COMPILED)

#include "sinew/core/detail/config.hpp"
#include "sinew/critical/detail/guided/guided_search.hpp"
#include "sinew/critical/detail/guided/regions.hpp"
#include "sinew/critical/guided_finder.hpp"

namespace sinew {

SINEW_INLINE CriticalSet GuidedFinder::find_near(std::span<const Piece> shape,
                                                 const detail::FieldView& field,
                                                 const detail::ExecutorView& executor) const {
  namespace guided = detail::guided;
  const double width = field.feature_size();
  const guided::Chart chart(shape, width);
  guided::GuidedSearch search(field, executor);
  if (chart.thickness() < 1e-3 * width) {
    search.search(guided::planar_regions(shape, chart, width));
    return search.result();
  }
  search.search(guided::spatial_regions(shape, width));
  std::size_t paired = 0;
  for (int index = bridge; index <= pit; ++index) {
    const std::size_t first = std::exchange(paired, search.places().size());
    search.search(guided::regions_between(search.places(), first, neighbours));
  }
  return search.result();
}

}  // namespace sinew

#endif

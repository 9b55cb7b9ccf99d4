#pragma once

#include "sinew/core/detail/config.hpp"
#include "sinew/critical/certified_finder.hpp"
#include "sinew/critical/detail/box_search.hpp"

namespace sinew {

SINEW_INLINE CriticalSet CertifiedFinder::search(const detail::FieldView& field,
                                                 const detail::ExecutorView& executor,
                                                 const SearchRequest& request) const {
  detail::BoxSearch boxes(field, executor, request.flat_tolerance.value_or(flat_tolerance));
  if (request.earlier != nullptr) {
    boxes.build_on({*request.earlier, request.changed});
  }
  boxes.keep_to(request.only);
  try {
    CriticalSet found = boxes.run(request.budget.value_or(budget), request.monitor);
    found.certified = found.certified && !field.is_estimated();
    return found;
  } catch (const detail::Stopped&) {
    CriticalSet nothing;
    nothing.unresolved = field.domain().bounds();
    return nothing;
  }
}

}  // namespace sinew

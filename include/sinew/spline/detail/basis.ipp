#pragma once

#include <cmath>
#include <cstddef>
#include <string>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/basis.hpp"

namespace sinew {

SINEW_INLINE void SplineBasis::validate(std::size_t count) const {
  if (degree < 1 || degree > max_degree) {
    throw InputError("the degree is " + std::to_string(degree) + "; expected 1 to 25");
  }
  if (count <= degree || knots.size() != count + degree + 1) {
    throw InputError("there are " + std::to_string(count) + " points and " +
                     std::to_string(knots.size()) +
                     " knots; expected more points than the degree, and points + degree + 1 knots");
  }
  for (std::size_t k = 0; k < knots.size(); ++k) {
    if (!std::isfinite(knots[k]) || (k > 0 && knots[k] < knots[k - 1])) {
      throw InputError("knot " + std::to_string(k) + " is " + detail::to_text(knots[k]) +
                       "; expected finite knots that never fall");
    }
  }
  for (const double knot : breaks()) {
    const bool is_end = knot == knots.front() || knot == knots.back();
    if (is_end ? multiplicity(knot) != degree + 1 : multiplicity(knot) > degree) {
      throw InputError(
          "the knot " + detail::to_text(knot) + " is written " +
          std::to_string(multiplicity(knot)) +
          " times; expected degree + 1 times at each end, and at most degree times between");
    }
  }
}

}  // namespace sinew

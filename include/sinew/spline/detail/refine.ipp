#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/detail/knots.hpp"
#include "sinew/spline/refine.hpp"

namespace sinew {

namespace detail {

/// The surface in another basis along one direction, which must hold all splines of the old one, on
/// a part of its domain at least.
inline NurbsSurface in_basis(const NurbsSurface& from, std::size_t direction, SplineBasis basis) {
  NurbsSurface to{from.bases, {}};
  to.bases[direction] = std::move(basis);
  const SplineBasis& old = from.bases[direction];
  const SplineBasis& fresh = to.bases[direction];
  to.points.resize(to.bases[0].size() * to.bases[1].size());
  to.weights.resize(from.weights.empty() ? 0 : to.points.size());
  const auto place = [&](const NurbsSurface& surface, std::size_t along, std::size_t across) {
    return direction == 0 ? surface.index(along, across) : surface.index(across, along);
  };
  for (std::size_t k = 0; k < fresh.size(); ++k) {
    const SplineMix mix =
        blossom(old, old.span(fresh.knots[k]), {&fresh.knots[k + 1], fresh.degree});
    for (std::size_t across = 0; across < to.bases[1 - direction].size(); ++across) {
      Vector3 sum = Vector3::Zero();
      double weight = 0;
      for (std::size_t m = 0; m < mix.shares.size(); ++m) {
        const std::size_t source = place(from, mix.first + m, across);
        const double share = mix.shares[m] * (from.weights.empty() ? 1 : from.weights[source]);
        sum += share * from.points[source];
        weight += share;
      }
      to.points[place(to, k, across)] = sum / weight;
      if (!to.weights.empty()) {
        to.weights[place(to, k, across)] = weight;
      }
    }
  }
  return to;
}

/// A curve is changed as a surface of degree 0 across.
inline NurbsCurve in_basis(const NurbsCurve& from, SplineBasis basis) {
  NurbsSurface to = in_basis({{from.basis, SplineBasis::bezier(0)}, from.points, from.weights}, 0,
                             std::move(basis));
  return {std::move(to.bases[0]), std::move(to.points), std::move(to.weights)};
}

inline SplineBasis with_knots(SplineBasis basis, const std::vector<double>& knots) {
  for (const double knot : knots) {
    const bool is_in_range = basis.knots.front() < knot && knot < basis.knots.back();
    if (!is_in_range || basis.multiplicity(knot) >= basis.degree) {
      throw InputError("the knot " + to_text(knot) +
                       " cannot be inserted; expected one inside the domain, at most degree times");
    }
    basis.knots.insert(std::ranges::upper_bound(basis.knots, knot), knot);
  }
  return basis;
}

}  // namespace detail

SINEW_INLINE NurbsCurve insert_knots(const NurbsCurve& curve, const std::vector<double>& knots) {
  return detail::in_basis(curve, detail::with_knots(curve.basis, knots));
}

SINEW_INLINE NurbsSurface insert_knots(const NurbsSurface& surface, std::size_t direction,
                                       const std::vector<double>& knots) {
  return detail::in_basis(surface, direction,
                          detail::with_knots(surface.bases.at(direction), knots));
}

SINEW_INLINE NurbsCurve raise_degree(const NurbsCurve& curve, std::size_t degree) {
  return detail::in_basis(curve, detail::with_degree(curve.basis, degree));
}

SINEW_INLINE NurbsSurface raise_degree(const NurbsSurface& surface, std::size_t direction,
                                       std::size_t degree) {
  return detail::in_basis(surface, direction,
                          detail::with_degree(surface.bases.at(direction), degree));
}

SINEW_INLINE NurbsCurve part_of(const NurbsCurve& curve, const Range& range) {
  return detail::in_basis(curve, detail::within(curve.basis, range));
}

SINEW_INLINE NurbsSurface part_of(const NurbsSurface& surface, std::size_t direction,
                                  const Range& range) {
  return detail::in_basis(surface, direction, detail::within(surface.bases.at(direction), range));
}

}  // namespace sinew

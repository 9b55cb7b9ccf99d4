#pragma once

#include <concepts>
#include <vector>

#include "sinew/field/detail/any_integral.hpp"
#include "sinew/field/detail/cauchy/piece.hpp"
#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/kernel/cauchy.hpp"
#include "sinew/kernel/gaussian.hpp"

namespace sinew {

/// Closed forms, with a query in each vector lane.
template <>
class BulkTerms<Cauchy> {
 public:
  /// A taper's panels grow in number with its length.
  template <Primitive Shape>
    requires std::constructible_from<detail::CauchyPiece::Shape, std::in_place_type_t<Shape>, Shape>
  bool add(const Shape& shape, const Sizing& sizing) {
    bool fits = !sizing.tapered();
    if constexpr (Curve<Shape>) {
      fits = fits || shape.length() < 1e4 * sizing.widths().upper;
    } else if constexpr (std::same_as<Shape, Triangle>) {
      const double size = Simplex{shape.a, shape.b, shape.c}.bounds().sizes().norm();
      fits = fits || size < 1e3 * sizing.widths().upper;
    }
    if (fits) {
      pieces_.push_back({shape, sizing});
    }
    return fits;
  }

  detail::AnyIntegral finish(const Cauchy& kernel, const SumPlan& plan);

 private:
  std::vector<detail::CauchyPiece> pieces_;
};

/// Points, such as a molecule's atoms, with one in each vector lane.
template <>
class BulkTerms<Gaussian> {
 public:
  template <std::same_as<Point> Shape>
  bool add(const Shape& point, const Sizing& sizing) {
    points_.push_back({Box(point.position), sizing.widths(), sizing.weight});
    return true;
  }

  [[nodiscard]] detail::AnyIntegral finish(const Gaussian& kernel, const SumPlan& plan) const;

 private:
  std::vector<detail::TermCluster> points_;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/field/detail/bulk_terms.ipp"
#endif

#pragma once

#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/radial/kernel_table.hpp"

namespace sinew::detail {

/// A triangle whose kernel width changes from its apex, corner 0, to its base, along which it is
/// constant. It is the integral of the slices parallel to that base, each an ordinary segment.
/// That integral is taken by adaptive quadrature, so the error of its jet is only an estimate.
struct WedgeTerm {
  Simplex corners;
  double apex_width = 1;
  double base_width = 1;
  double gain = 0;

  static double cost() { return 100; }

  [[nodiscard]] TermCluster cluster() const;

  /// At most the distance from x to it, in kernel widths.
  [[nodiscard]] double gap(const Vector3& x) const;

  /// Its share of the field; just the jet unless `bounded`.
  [[nodiscard]] Enclosure share(const KernelTable& kernel, const Ball& ball, bool bounded) const;
};

/// Cuts a tapered triangle along the line of constant width through its middling corner.
std::vector<WedgeTerm> wedges_of(const Simplex& triangle, const Sizing& sizing);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/wedge_term.ipp"
#endif

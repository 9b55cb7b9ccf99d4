#pragma once

#include <cstddef>
#include <vector>

#include "sinew/spline/trimmed.hpp"

namespace sinew {

/// The parameters that belong to a trimmed face. Its test follows the curves themselves, to
/// rounding, and not a polygon near them.
class TrimmedRegion {
 public:
  /// The curves from `begin` up to `end`.
  struct Loop {
    std::size_t begin = 0;
    std::size_t end = 0;
    Box bounds{};
  };

  /// Throws InputError if the face is not valid.
  explicit TrimmedRegion(const TrimmedFace& face);

  /// On a trimming curve, either answer may be given.
  [[nodiscard]] bool contains(double u, double v) const;

  /// False only if the rectangle is all inside or all outside.
  [[nodiscard]] bool may_cut(const Range& u, const Range& v) const;

  /// The trimming curves as Bézier curves, with lines across their gaps.
  [[nodiscard]] const std::vector<NurbsCurve>& curves() const { return curves_; }
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }

 private:
  void add_loop(const TrimLoop& loop);
  void add_curve(NurbsCurve bezier);

  Box domain_;
  std::vector<Loop> loops_;
  std::vector<NurbsCurve> curves_;
  std::vector<Box> bounds_;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/trimmed_region.ipp"
#endif

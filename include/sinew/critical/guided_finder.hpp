#pragma once

#include <cstddef>
#include <span>

#include "sinew/critical/critical_set.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

/// The dissertation's finder (chapter 4), which looks where the skeleton suggests. Each point that
/// it reports is proven, but it may miss some, so the result is never certified. This header needs
/// Boost.Geometry.
///
/// A planar skeleton's convex hull is cut into convex regions, and each region, edge and vertex is
/// searched. In space it searches the skeleton itself, then between the points found.
struct GuidedFinder {
  /// In space: towards how many of its nearest others to search from each point.
  std::size_t neighbours = 16;

  template <Field F, Executor E = ThreadExecutor>
    requires requires(const F& field) { pieces(field.skeleton(), 1.0); }
  [[nodiscard]] CriticalSet find(const F& field, const E& executor = {}) const {
    const detail::FieldView view(field);
    return find_near(pieces(field.skeleton(), 0.05 * view.feature_size()), view,
                     detail::ExecutorView(executor));
  }

 private:
  [[nodiscard]] CriticalSet find_near(std::span<const Piece> shape, const detail::FieldView& field,
                                      const detail::ExecutorView& executor) const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/critical/detail/guided_finder.ipp"
#endif

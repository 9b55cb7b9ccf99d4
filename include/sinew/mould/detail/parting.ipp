#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

// Where Boost is missing, sinew::compiled is built without moulds.
#if __has_include(<boost/polygon/voronoi.hpp>) || !defined(SINEW_COMPILED)

#include "sinew/core/detail/config.hpp"
#include "sinew/mould/detail/parting/caps.hpp"
#include "sinew/mould/detail/parting/medial_axis.hpp"
#include "sinew/mould/detail/parting/patch_builder.hpp"
#include "sinew/mould/detail/parting/projection.hpp"
#include "sinew/mould/detail/parting/simplify.hpp"
#include "sinew/mould/folds.hpp"
#include "sinew/mould/parting.hpp"
#include "sinew/spline/seams.hpp"

namespace sinew {

namespace detail::mould {

inline Box require_loops(const std::vector<NurbsCurve>& curves) {
  if (curves.empty()) {
    throw InputError("there is no curve; expected one or more");
  }
  Box box;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const NurbsCurve& curve = curves[k];
    try {
      curve.validate();
    } catch (const InputError& error) {
      throw InputError(curve_text(k) + ": " + error.what());
    }
    Box own;
    std::ranges::for_each(curve.points, [&](const Vector3& point) { own.extend(point); });
    box.extend(own);
    if (!curve.weights.empty() || curve.basis.degree + 4 > max_degree ||
        !(own.sizes().norm() < 1e60)) {
      throw InputError(curve_text(k) +
                       " is rational, of too high a degree or too large; expected no weights, "
                       "a degree of at most 21 and a size below 1e60");
    }
    if ((curve.points.front() - curve.points.back()).norm() > 1e-7 * own.sizes().norm()) {
      throw InputError(curve_text(k) + " starts at " + to_text(curve.points.front()) +
                       " and ends at " + to_text(curve.points.back()) +
                       "; expected a closed curve");
    }
  }
  return box;
}

/// Returns the diagonal of their box, seen along the pull.
inline double move_into(const OrientedBox& frame, std::vector<NurbsCurve>& curves) {
  Box box(Vector3::Zero());
  for (NurbsCurve& curve : curves) {
    curve.points.back() = curve.points.front();
    for (Vector3& point : curve.points) {
      point = frame.to_local(point);
      box.extend(flat(point));
    }
  }
  require_positive("the size of the curves, seen along the pull,", box.sizes().norm());
  return box.sizes().norm();
}

inline Parting parting_of(PatchBuilder lift, const OrientedBox& frame) {
  Parting result;
  for (const Seam& seam : seams_of(lift.patches, 16)) {
    const std::size_t patch = seam.sides[seam.sides[0].side == 3 ? 0 : 1].patch;
    if (lift.is_creased[patch] && (seam.sides[0].side == 3 || seam.sides[1].side == 3)) {
      result.creases.push_back(frame.to_world(lift.patches[patch].points[0]));
    } else {
      result.worst_angle = std::max(result.worst_angle, std::ranges::max(seam.angles));
    }
  }
  result.patches = std::move(lift.patches);
  for (NurbsSurface& patch : result.patches) {
    for (Vector3& point : patch.points) {
      point = frame.to_world(point);
    }
  }
  result.fold = find_fold(result.patches, frame.axes.col(2));
  result.certified = !result.fold;
  return result;
}

}  // namespace detail::mould

SINEW_INLINE Parting parting_surface(std::vector<NurbsCurve> curves,
                                     const PartingOptions& options) {
  namespace mould = detail::mould;
  const OrientedBox frame = mould::pull_frame(options.pull, mould::require_loops(curves).center());
  const double size = mould::move_into(frame, curves);
  Parting result;
  for (const double fineness : {1.0, 3.0, 10.0}) {
    const mould::Projection projection(curves, frame, size, fineness);
    mould::Ribbons ribbons = mould::MedialAxis::ribbons(projection.outlines, size);
    mould::make_four_sided(ribbons);
    mould::Simplifier::run(ribbons);
    result = mould::parting_of(mould::PatchBuilder(std::move(ribbons), size), frame);
    result.depths = projection.depths;
    if (result.certified) {
      break;
    }
  }
  return result;
}

}  // namespace sinew

#endif

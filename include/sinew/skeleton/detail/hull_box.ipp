#pragma once

#include <span>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/spectrum.hpp"
#include "sinew/skeleton/detail/hull_box.hpp"

namespace sinew::detail {

SINEW_INLINE Box bounds(std::span<const Piece> pieces) {
  Box box;
  for (const Piece& piece : pieces) {
    box.extend(piece.simplex.bounds());
  }
  return box;
}

SINEW_INLINE OrientedBox box_along(const Matrix3& axes, std::span<const Piece> pieces,
                                   double margin) {
  const Vector3 origin = pieces.front().simplex[0];
  Box local;
  for (const Piece& piece : pieces) {
    for (const Vector3& corner : piece.simplex.corners()) {
      local.extend(Vector3(axes.transpose() * (corner - origin)));
    }
  }
  const double rounding = 16 * epsilon * (origin.norm() + local.sizes().norm());
  return {origin + axes * local.center(), local.sizes() / 2 + Vector3::Constant(margin + rounding),
          axes};
}

SINEW_INLINE OrientedBox hull_box(std::span<const Piece> pieces, double margin) {
  const Vector3 origin = pieces.front().simplex[0];
  Vector3 sum = Vector3::Zero();
  Matrix3 moments = Matrix3::Zero();
  double count = 0;
  for (const Piece& piece : pieces) {
    for (const Vector3& corner : piece.simplex.corners()) {
      const Vector3 offset = corner - origin;
      sum += offset;
      moments += offset * offset.transpose();
      ++count;
    }
  }
  const Matrix3 spread = moments - sum * sum.transpose() / count;
  const Matrix3 axes = spectrum(spread).vectors;
  const OrientedBox principal = box_along(axes, pieces, margin);
  const OrientedBox aligned = box_along(Matrix3::Identity(), pieces, margin);
  return principal.half.prod() < aligned.half.prod() ? principal : aligned;
}

}  // namespace sinew::detail

#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "sinew/thickness/detail/nurbs/face.hpp"

namespace sinew::detail::nurbs {

/// A nearly flat rectangle of one knot span of a face, or a nearly straight arc of one of its
/// trimming curves. An arc's second parameter is always 0.
struct Piece {
  struct Sample {
    Parameters at{};
    Vector3 position = Vector3::Zero();
    bool is_on_face = true;
  };

  std::size_t face = 0;  ///< Within its solid.
  std::optional<std::size_t> curve{};
  std::array<Range, 2> domain{};
  bool is_cut = false;  ///< Whether a part of it may be trimmed away.
  OrientedBox box{};
  std::array<Sample, 9> samples{};  ///< Three by three, or in a row.

  [[nodiscard]] bool meets(const Ball& ball) const {
    return squared_distance(ball.centre) <= square(ball.radius);
  }

  /// To its box.
  [[nodiscard]] double squared_distance(const Vector3& point) const {
    return (box.to_local(point).cwiseAbs() - box.half).cwiseMax(0).squaredNorm();
  }
};

/// The parameters on the face of a point of a piece.
inline Parameters on_face(const Face& face, const Piece& piece, const Parameters& at) {
  return piece.curve ? face.on_curve(*piece.curve, at[0]) : at;
}

/// By the piece's own parameters.
inline NurbsSurface::Derivatives derivatives(const Face& face, const Piece& piece,
                                             const Parameters& at) {
  if (!piece.curve) {
    return face.surface.derivatives(at[0], at[1]);
  }
  const NurbsCurve::Derivatives c = face.region.curves()[*piece.curve].derivatives(at[0]);
  const NurbsSurface::Derivatives s = face.surface.derivatives(c.point.x(), c.point.y());
  const double du = c.first.x();
  const double dv = c.first.y();
  const Vector3 first = du * s.u + dv * s.v;
  Vector3 second = c.second.x() * s.u + c.second.y() * s.v;
  second += du * du * s.uu;
  second += 2 * du * dv * s.uv;
  second += dv * dv * s.vv;
  return {s.point, first, Vector3::Zero(), second, Vector3::Zero(), Vector3::Zero()};
}

}  // namespace sinew::detail::nurbs

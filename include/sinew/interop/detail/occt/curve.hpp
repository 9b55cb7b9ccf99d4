#pragma once

#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <NCollection_Array1.hxx>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/spline/nurbs.hpp"

// Open CASCADE's curves as NURBS over the same range of parameters.

namespace sinew::detail::occt {

using opencascade::handle;

inline Vector3 to_vector(const gp_XYZ& point) {
  return {point.X(), point.Y(), point.Z()};
}

inline Vector3 to_vector(const gp_Pnt& point) {
  return to_vector(point.XYZ());
}

inline SplineBasis to_basis(int degree, const NCollection_Array1<double>& knots) {
  SplineBasis basis{static_cast<std::size_t>(degree), {}};
  for (int k = knots.Lower(); k <= knots.Upper(); ++k) {
    basis.knots.push_back(knots(k));
  }
  return basis;
}

/// The part of a range that a spline has, which if it is periodic is any one period.
inline Range usable(const Range& wanted, const Range& own, bool is_periodic) {
  if (is_periodic) {
    return {wanted.lower, std::min(wanted.upper, wanted.lower + own.width())};
  }
  return {std::max(wanted.lower, own.lower), std::min(wanted.upper, own.upper)};
}

/// A curve in space, or one direction of a surface.
struct Profile {
  NurbsCurve curve;
  bool was_angle = false;  ///< If so, its parameter agrees with the old one only at the knots.
};

/// The points centre + cos(θ) x + sin(θ) y, over any number of turns.
inline Profile conic_arc(const Vector3& centre, const Vector3& x, const Vector3& y,
                         const Range& angles) {
  const double quarters = angles.width() / (std::numbers::pi / 2);
  if (!(quarters < 1e5)) {
    throw InputError("a face winds round without end; expected it to be bounded");
  }
  const int spans = std::max(1, static_cast<int>(std::ceil(quarters - 1e-6)));
  const double cosine = std::cos(angles.width() / (2 * spans));
  NurbsCurve curve{{2, {angles.lower}}, {}};
  for (int k = 0; k <= 2 * spans; ++k) {
    const double angle = std::lerp(angles.lower, angles.upper, k / (2.0 * spans));
    const double weight = k % 2 == 0 ? 1 : cosine;
    curve.points.emplace_back(centre + std::cos(angle) / weight * x + std::sin(angle) / weight * y);
    curve.weights.push_back(weight);
    curve.basis.knots.insert(curve.basis.knots.end(), k % 2 == 0 ? 2 : 0, angle);
  }
  curve.basis.knots.push_back(angles.upper);
  return {curve, true};
}

/// The parameter of a conic_arc at an angle.
inline double from_angle(const SplineBasis& basis, double angle) {
  const std::size_t last = basis.span(angle);
  const Range span{basis.knots[last], basis.knots[last + 1]};
  const double share = std::tan((angle - span.middle()) / 2) / std::tan(span.width() / 4);
  return span.middle() + share * span.width() / 2;
}

inline Profile segment(const Vector3& start, const Vector3& end, const Range& range) {
  return {{{1, {range.lower, range.lower, range.upper, range.upper}}, {start, end}}};
}

inline Profile spline_profile(const Geom_BSplineCurve& whole, const Range& wanted) {
  const auto spline = handle<Geom_BSplineCurve>::DownCast(whole.Copy());
  const Range range =
      usable(wanted, {whole.FirstParameter(), whole.LastParameter()}, whole.IsPeriodic());
  spline->Segment(range.lower, range.upper);
  NurbsCurve curve{to_basis(spline->Degree(), spline->KnotSequence()), {}};
  for (int k = 1; k <= spline->NbPoles(); ++k) {
    curve.points.push_back(to_vector(spline->Pole(k)));
    curve.weights.push_back(spline->Weight(k));
  }
  return {curve};
}

/// Exact for lines, circles, ellipses and splines. Others are fitted to within `precision`.
inline Profile to_profile(const handle<Geom_Curve>& curve, const Range& range, double precision) {
  const GeomAdaptor_Curve adaptor(curve);
  const auto at = [&](double t) { return to_vector(adaptor.Value(t)); };
  switch (adaptor.GetType()) {
    case GeomAbs_Line:
      return segment(at(range.lower), at(range.upper), range);
    case GeomAbs_Circle:
    case GeomAbs_Ellipse: {
      const Vector3 centre = (at(0) + at(std::numbers::pi)) / 2;
      return conic_arc(centre, at(0) - centre, at(std::numbers::pi / 2) - centre, range);
    }
    case GeomAbs_BSplineCurve:
      return spline_profile(*adaptor.BSpline(), range);
    case GeomAbs_BezierCurve:
      return spline_profile(*GeomConvert::CurveToBSplineCurve(adaptor.Bezier()), range);
    default:
      break;
  }
  const handle<Geom_Curve> part = new Geom_TrimmedCurve(curve, range.lower, range.upper);
  const GeomConvert_ApproxCurve fit(part, precision, GeomAbs_C2, 200, 9);
  if (!fit.HasResult()) {
    throw InputError("a swept curve cannot be written as a spline");
  }
  return spline_profile(*fit.Curve(), range);
}

}  // namespace sinew::detail::occt

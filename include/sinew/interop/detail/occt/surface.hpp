#pragma once

#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

#include "sinew/interop/detail/occt/curve.hpp"

// Open CASCADE's surfaces as NURBS. Its own conversion stops at one turn, which a screw's faces
// exceed, and does not say what becomes of the parameters.

namespace sinew::detail::occt {

struct Sheet {
  NurbsSurface surface;
  std::array<bool, 2> was_angle{};
  double error = 0;  ///< If it is only fitted.

  /// Its parameters (u, v, 0) for the old ones.
  [[nodiscard]] Vector3 from_old(double u, double v) const {
    return {was_angle[0] ? from_angle(surface.bases[0], u) : u,
            was_angle[1] ? from_angle(surface.bases[1], v) : v, 0};
  }
};

using Domain = std::array<Range, 2>;

/// The tensor product of two curves, whose control points `combine` joins. It must be affine in
/// each.
template <std::invocable<const Vector3&, const Vector3&> Combine>
Sheet product(const Profile& u, const Profile& v, const Combine& combine) {
  const auto weight = [](const Profile& profile, std::size_t k) {
    return profile.curve.weights.empty() ? 1 : profile.curve.weights[k];
  };
  Sheet sheet{{{u.curve.basis, v.curve.basis}, {}}, {u.was_angle, v.was_angle}};
  for (std::size_t i = 0; i < u.curve.points.size(); ++i) {
    for (std::size_t j = 0; j < v.curve.points.size(); ++j) {
      sheet.surface.points.push_back(combine(u.curve.points[i], v.curve.points[j]));
      sheet.surface.weights.push_back(weight(u, i) * weight(v, j));
    }
  }
  return sheet;
}

inline Sheet extruded(const Geom_Surface& surface, const Domain& domain, double precision) {
  const auto& [u, v] = domain;
  const Vector3 direction = to_vector(surface.DN(u.middle(), 0, 0, 1).XYZ());
  return product(
      to_profile(surface.VIso(0), u, precision),
      segment(v.lower * direction, v.upper * direction, v),
      [](const Vector3& point, const Vector3& shift) -> Vector3 { return point + shift; });
}

inline Sheet revolved(const Geom_Surface& surface, const gp_Ax1& axis, const Domain& domain,
                      double precision) {
  const Vector3 origin = to_vector(axis.Location());
  const Vector3 direction = to_vector(axis.Direction().XYZ());
  const auto turn = [&](const Vector3& cosine_sine, const Vector3& point) -> Vector3 {
    const Vector3 foot = origin + (point - origin).dot(direction) * direction;
    const Vector3 arm = point - foot;
    return foot + cosine_sine.x() * arm + cosine_sine.y() * direction.cross(arm);
  };
  return product(conic_arc({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, domain[0]),
                 to_profile(surface.UIso(0), domain[1], precision), turn);
}

inline Sheet spline_sheet(const Geom_BSplineSurface& whole, const Domain& wanted) {
  Domain own;
  whole.Bounds(own[0].lower, own[0].upper, own[1].lower, own[1].upper);
  const Range u = usable(wanted[0], own[0], whole.IsUPeriodic());
  const Range v = usable(wanted[1], own[1], whole.IsVPeriodic());
  const auto spline = handle<Geom_BSplineSurface>::DownCast(whole.Copy());
  spline->Segment(u.lower, u.upper, v.lower, v.upper);
  Sheet sheet{{{to_basis(spline->UDegree(), spline->UKnotSequence()),
                to_basis(spline->VDegree(), spline->VKnotSequence())},
               {}}};
  // A piece of a periodic surface may have been numbered by another period.
  for (std::size_t k = 0; k < 2; ++k) {
    const Range range = k == 0 ? u : v;
    std::vector<double>& knots = sheet.surface.bases.at(k).knots;
    if (const double shift = range.lower - knots.front(); std::abs(shift) > 1e-3 * range.width()) {
      std::ranges::for_each(knots, [&](double& knot) { knot += shift; });
    }
  }
  for (int i = 1; i <= spline->NbUPoles(); ++i) {
    for (int j = 1; j <= spline->NbVPoles(); ++j) {
      sheet.surface.points.push_back(to_vector(spline->Pole(i, j)));
      sheet.surface.weights.push_back(spline->Weight(i, j));
    }
  }
  return sheet;
}

inline Sheet fitted(const handle<Geom_Surface>& surface, const Domain& domain, double precision) {
  const auto& [u, v] = domain;
  const handle<Geom_Surface> part =
      new Geom_RectangularTrimmedSurface(surface, u.lower, u.upper, v.lower, v.upper);
  const GeomConvert_ApproxSurface fit(part, precision, GeomAbs_C1, GeomAbs_C1, 9, 9, 200, 1);
  if (!fit.HasResult()) {
    throw InputError("its surface cannot be written as a spline");
  }
  Sheet sheet = spline_sheet(*fit.Surface(), domain);
  sheet.error = fit.MaxError();
  return sheet;
}

/// Exact, except that offset surfaces are fitted to within `precision`.
inline Sheet to_sheet(const handle<Geom_Surface>& given, const Domain& domain, double precision) {
  const GeomAdaptor_Surface adaptor(given);
  const handle<Geom_Surface>& surface = adaptor.Surface();  // Without any rectangular trimming.
  switch (adaptor.GetType()) {
    case GeomAbs_Plane:
    case GeomAbs_SurfaceOfExtrusion:
      return extruded(*surface, domain, precision);
    case GeomAbs_Cylinder:
    case GeomAbs_Cone:
    case GeomAbs_Sphere:
    case GeomAbs_Torus: {
      // The frame may be left-handed.
      const gp_Ax3 frame = handle<Geom_ElementarySurface>::DownCast(surface)->Position();
      const gp_Ax1 axis(frame.Location(), frame.XDirection().Crossed(frame.YDirection()));
      return revolved(*surface, axis, domain, precision);
    }
    case GeomAbs_SurfaceOfRevolution:
      return revolved(*surface, adaptor.AxeOfRevolution(), domain, precision);
    case GeomAbs_BSplineSurface:
      return spline_sheet(*adaptor.BSpline(), domain);
    case GeomAbs_BezierSurface:
      return spline_sheet(*GeomConvert::SurfaceToBSplineSurface(surface), domain);
    default:
      return fitted(surface, domain, precision);
  }
}

}  // namespace sinew::detail::occt

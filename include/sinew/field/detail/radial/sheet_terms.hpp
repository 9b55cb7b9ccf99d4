#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

#include "sinew/field/detail/radial/sheet_view.hpp"
#include "sinew/skeleton/simplex.hpp"

namespace sinew::detail {

/// The jet of a triangle or tetrahedron by a product rule, if it is so small beside its distance
/// that the kernel is a low polynomial over it. That is just where the sums over its border cancel.
template <Radial R>
std::optional<Jet> small_simplex_jet(const R& kernel, const Simplex& simplex, double s,
                                     const Vector3& x) {
  const Vector3 offset = s * (x - simplex[0]);
  const double size = s * simplex.bounds().sizes().norm();
  const double distance = offset.norm();
  const Profile here = kernel.profile(distance * distance);
  const double rate = std::max(4 / (1 + distance), -2 * distance * here.slope / here.value);
  const auto crossed = [&](double r) { return std::abs(distance - r) < 50 * size; };
  if (!(size * rate < 0.1) ||
      std::any_of(kernel.breaks().begin(), kernel.breaks().end(), crossed)) {
    return std::nullopt;
  }
  const bool solid = simplex.size() == 4;
  const double measure = simplex.measure() * s * s * (solid ? 6 * s : 2);
  const Vector3 last = solid ? Vector3(simplex[3] - simplex[2]) : Vector3::Zero();
  Jet sum;
  for (const GaussNode& u : gauss_rule<6>()) {
    for (const GaussNode& v : gauss_rule<5>()) {
      for (const GaussNode& w : gauss_rule<5>()) {
        const Vector3 step = simplex[2] - simplex[1] + w.position * last;
        const Vector3 from =
            offset - s * u.position * (simplex[1] - simplex[0] + v.position * step);
        const double stretch = u.position * (solid ? u.position * v.position : 1);
        add_scaled(sum, measure * stretch * u.weight * v.weight * w.weight,
                   radial_jet(kernel.profile(from.squaredNorm()), from));
      }
    }
  }
  return sum;
}

/// A triangle, a patch of them, a plane within a box, or a whole plane.
class SheetTerm {
 public:
  SheetTerm(PolygonFrame frame, double s, double weight);

  static double cost() { return 5; }

  [[nodiscard]] double gap(const Vector3& x) const { return SheetView(frame_, s_, x).distance(); }

  template <Radial R>
  [[nodiscard]] Enclosure share(const R& kernel, const Ball& ball, bool bounded) const {
    const SheetView view(frame_, s_, ball.centre);
    const std::optional<Jet> small =
        triangle_ ? small_simplex_jet(kernel, *triangle_, s_, ball.centre) : std::nullopt;
    const SheetIntegrals sums =
        small ? SheetIntegrals{*small} : view.integrate(kernel, Potential::none);
    const double shift =
        s_ * (ball.centre - frame_.origin).norm() + frame_.perimeter + frame_.warp / epsilon;
    Enclosure share = share_with_errors(sums.jet, sums.error, shift, view.distance());
    if (bounded) {
      const double radius = s_ * ball.radius;
      const auto between = [&](double a, double b) { return view.between(a, b); };
      share.flatness = view.flatness(kernel, radius);
      set_bounds(share, view.ceiling(kernel, radius), kink_jumps(kernel, radius, between));
    }
    return in_units(share, s_, scale_);
  }

 private:
  PolygonFrame frame_;
  std::optional<Simplex> triangle_;
  double s_;
  double scale_;
};

/// A tetrahedron. Its gradient is minus the sum of its faces' fields times their outward normals,
/// and its value the flux of (x - y) M(r) / r³ through them.
class SolidTerm {
 public:
  SolidTerm(const Simplex& solid, double s, double weight);

  static double cost() { return 50; }

  [[nodiscard]] double gap(const Vector3& x) const { return look(x).distance(); }

  template <Radial R>
  [[nodiscard]] Enclosure share(const R& kernel, const Ball& ball, bool bounded) const {
    const View view = look(ball.centre);
    const std::optional<Jet> small = small_simplex_jet(kernel, solid_, s_, ball.centre);
    Cubic cubic;
    const SheetIntegrals sums = small ? SheetIntegrals{*small} : integrate(kernel, view, cubic);
    Enclosure share = share_with_errors(sums.jet, sums.error,
                                        faces_[0].perimeter + faces_[1].perimeter, view.distance());
    if (bounded) {
      bound(share, kernel, view, s_ * ball.radius, small ? std::nullopt : std::optional(cubic));
    }
    return in_units(share, s_, scale_);
  }

 private:
  struct View {
    std::array<SheetView, 4> faces;
    bool inside = true;
    double to_surface = infinity;

    [[nodiscard]] double distance() const { return inside ? 0 : to_surface; }
  };

  [[nodiscard]] View look(const Vector3& x) const;

  /// Clear of the surface, the whole of M adds up to a full solid angle or to none, and only its
  /// tail need be integrated.
  template <Radial R>
  [[nodiscard]] SheetIntegrals integrate(const R& kernel, const View& view, Cubic& cubic) const {
    const bool clear = view.to_surface > 0.75;
    SheetIntegrals sum;
    sum.jet.value = clear && view.inside ? 4 * std::numbers::pi * kernel.whole_moments().second : 0;
    for (std::size_t k = 0; k < 4; ++k) {
      const SheetView& face = view.faces[k];
      const SheetIntegrals part = face.integrate(kernel, clear ? Potential::tail : Potential::head);
      const Matrix3 half = faces_[k].normal * part.jet.gradient.transpose() / 2;
      sum.jet.value += (clear ? 1 : -1) * face.height() * part.potential;
      sum.jet.gradient -= part.jet.value * faces_[k].normal;
      sum.jet.hessian -= half + half.transpose();
      cubic += symmetric_product(part.jet.hessian, -faces_[k].normal / 3);
      sum.error += part.error * (1 + std::abs(face.height()));
    }
    sum.jet.value = std::max(sum.jet.value, 0.0);
    return sum;
  }

  /// Each derivative is one of the faces' of the next lower order. So the third are known at the
  /// centre, and the fourth are bounded, with no more of the kernel than the others need.
  void bound(Enclosure& share, const KernelTable& kernel, const View& view, double radius,
             const std::optional<Cubic>& cubic) const;

  /// Along the face that counts most, only the others count.
  void set_from_faces(Enclosure& share, const std::array<Remainder, 4>& parts, double radius) const;

  Simplex solid_;
  std::vector<PolygonFrame> faces_;
  double s_;
  double scale_;
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/sheet_terms.ipp"
#endif

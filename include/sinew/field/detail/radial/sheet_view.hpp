#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "sinew/field/detail/polygon_frame.hpp"
#include "sinew/field/detail/radial/share.hpp"

namespace sinew::detail {

/// A further radial integral that a solid needs of each of its faces: that of M(r) / r³, where M is
/// the integral of K r² either up to r, or from r on.
enum class Potential { none, head, tail };

struct SheetIntegrals {
  Jet jet;
  double potential = 0;
  double error = 0;
};

/// A polygon as seen from one query point, in kernel widths.
///
/// If G' = -g, the integral of g(z² + ρ²) over the polygon is half the sum over its edges of
/// ∫ (G(z²) - G(z² + ρ²)) dθ, where θ is the angle about the foot of the query point. That gives
/// the value and the derivatives along the normal. Within the plane, the gradient is minus the sum
/// of the edges' own fields times their outward normals.
class SheetView {
 public:
  SheetView(const PolygonFrame& frame, double s, const Vector3& x);

  [[nodiscard]] double height() const { return z_; }
  [[nodiscard]] double distance() const { return std::sqrt(z_ * z_ + square(aside())); }

  template <Radial R>
  [[nodiscard]] SheetIntegrals integrate(const R& kernel, Potential potential) const {
    const Antiderivatives at_foot = terms_at(kernel, z_ * z_, potential);
    // Clear of the border, the angles add up to whole turns. Using that keeps the
    // result accurate where it is far smaller than G(z²).
    const bool clear = to_border_ > 0.5;
    Sums sums{.angle = clear ? 2 * std::numbers::pi * turns_ : 0};
    const double scale = kernel.profile(square(distance())).value;
    for (const PolygonFrame::Edge& edge : frame_->edges) {
      const Side side = side_of(edge);
      if (!clear) {
        sums.angle += side.angle(side.stretch.from, side.stretch.to);
      }
      if (potential == Potential::head ||
          !kernel.is_negligible(side.stretch.distance(), edge.length, scale)) {
        add_in_plane(sums, kernel, edge, side);
        add_radial(sums, kernel, side, clear ? Antiderivatives{} : at_foot, potential, scale);
      }
    }
    Antiderivatives totals;
    for (std::size_t j = 0; j < totals.size(); ++j) {
      totals[j] = (sums.angle * at_foot[j] + sums.radial[j]) / 2;
      sums.error += radial_rounding * (clear ? std::abs(totals[j]) : 8 * std::abs(at_foot[j]));
    }
    const Vector3& normal = frame_->normal;
    const Vector3 mixed = (totals[1] + 2 * z_ * z_ * totals[2]) * normal + z_ * sums.tilt;
    const Matrix3 half = sums.in_plane / 2 + mixed * normal.transpose();
    return {{std::max(totals[0], 0.0), sums.gradient + 2 * z_ * totals[1] * normal,
             half + half.transpose()},
            totals[3],
            sums.error};
  }

  [[nodiscard]] Ceiling ceiling(const KernelTable& kernel, double radius) const;

  /// Within the plane, the field changes only through its edges. If one of them outweighs the rest,
  /// the direction along it is far flatter still.
  [[nodiscard]] Flatness flatness(const KernelTable& kernel, double radius) const;

  /// At least the area between two distances.
  [[nodiscard]] double between(double a, double b) const {
    const double inner = std::max(square(std::max(a, 0.0)), z_ * z_);
    return b < distance()
               ? 0
               : std::min(frame_->area, frame_->layers * std::numbers::pi * (b * b - inner));
  }

 private:
  /// G for the kernel's value, its slope, its curvature, and the potential.
  using Antiderivatives = std::array<double, 4>;

  struct Side {
    double d = 0;  ///< How far inside the edge's line the foot is.
    Stretch stretch;

    [[nodiscard]] double angle(double from, double to) const {
      return d == 0 ? 0 : std::atan2(d * (to - from), d * d + from * to);
    }
  };

  struct Sums {
    double angle = 0;
    Antiderivatives radial{};
    Vector3 gradient = Vector3::Zero();
    Vector3 tilt = Vector3::Zero();
    Matrix3 in_plane = Matrix3::Zero();
    double error = 0;
  };

  /// Over the inside, the sheet is a whole plane, whose field π G(z²) has a small third derivative
  /// near it, less what lies beyond the border.
  [[nodiscard]] double third_as_plane(const KernelTable& kernel, double radius) const;

  [[nodiscard]] double aside() const { return turns_ > 0 ? 0 : to_border_; }

  [[nodiscard]] Side side_of(const PolygonFrame::Edge& edge) const {
    const Vector3 offset = s_ * (x_ - edge.start);
    const double d = -offset.dot(edge.outward);
    const double along = offset.dot(edge.axis);
    return {d, {z_ * z_ + d * d, -along, edge.length - along}};
  }

  template <Radial R>
  static Antiderivatives terms_at(const R& kernel, double q, Potential potential) {
    const Profile profile = kernel.profile(q);
    Antiderivatives terms = {kernel.tail(q), -profile.value, -profile.slope, 0};
    if (potential == Potential::none) {
      return terms;
    }
    const double r = std::max(std::sqrt(q), 1e-100);
    const Moments beyond = kernel.moments_beyond(r);
    if (potential == Potential::tail) {
      terms[3] = 2 * (beyond.second / r - beyond.first);
    } else {
      terms[3] = 2 * (kernel.second_moment_within(r) / r + beyond.first);
    }
    return terms;
  }

  template <Radial R>
  void add_in_plane(Sums& sums, const R& kernel, const PolygonFrame::Edge& edge,
                    const Side& side) const {
    const Stretch& stretch = side.stretch;
    const auto [line, error] = kernel.along(stretch);
    const double ends = kernel.profile(stretch.c2 + square(stretch.from)).value -
                        kernel.profile(stretch.c2 + square(stretch.to)).value;
    sums.gradient -= line.value * edge.outward;
    sums.tilt -= 2 * line.slope * edge.outward;
    sums.in_plane +=
        edge.outward * (2 * side.d * line.slope * edge.outward - ends * edge.axis).transpose();
    sums.error +=
        error + radial_rounding * (line.value - line.slope * (1 + std::abs(side.d) + std::abs(z_)));
  }

  /// Adds -∫ G dθ. Near the border, `subtracted` is G at the foot, which tames the integrand; its
  /// own integral is then taken out of the angle.
  template <Radial R>
  static void add_radial(Sums& sums, const R& kernel, const Side& side,
                         const Antiderivatives& subtracted, Potential potential, double scale) {
    if (side.d == 0) {
      return;
    }
    const double c2 = side.stretch.c2;
    const auto integrand = [&](const Panel& nodes, Quadrature<4>::Values& values) {
      for (std::size_t k = 0; k < panel_size; ++k) {
        const Antiderivatives terms = terms_at(kernel, c2 + square(nodes[k]), potential);
        const double turning = side.d / (square(side.d) + square(nodes[k]));
        for (std::size_t j = 0; j < terms.size(); ++j) {
          values[j][k] = (subtracted[j] - terms[j]) * turning;
        }
      }
    };
    Quadrature<4> sum(std::abs(subtracted[1]) + std::abs(subtracted[2]));
    const double length = side.stretch.to - side.stretch.from;
    for_each_panel(kernel, side.stretch, [&](double from, double to) {
      if (potential != Potential::head &&
          kernel.is_negligible(std::sqrt(c2 + from * from), length, scale)) {
        return false;
      }
      sum.add(from, to, integrand);
      sums.angle -= subtracted != Antiderivatives{} ? side.angle(from, to) : 0;
      return true;
    });
    for (std::size_t j = 0; j < sums.radial.size(); ++j) {
      sums.radial[j] += sum[j];
    }
    sums.error += sum.error() + radial_rounding * sum.magnitude();
  }

  const PolygonFrame* frame_;
  double s_;
  Vector3 x_;
  double z_;
  double turns_ = 1;  ///< Of the border about the foot.
  double to_border_ = infinity;
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/sheet_view.ipp"
#endif

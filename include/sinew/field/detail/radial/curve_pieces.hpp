#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/polynomial.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail {

/// A part of a curve as polynomials in u, which runs evenly from -1 to 1. Lengths are in units of
/// its widest kernel.
struct CurvePiece {
  Vector3 origin;  ///< In the user's units.
  double s = 1;
  std::array<Polynomial, 3> path;  ///< From the origin.
  double half_length = 0;
  double width = 1;  ///< At u = 0.
  double widening = 0;
  Range share{0, 1};     ///< Of the whole curve.
  double deviation = 0;  ///< How far rounding may have moved it.
  bool followed = true;  ///< Whether a fit has converged.

  [[nodiscard]] Vector3 at(double u) const {
    return {horner(path[0], u), horner(path[1], u), horner(path[2], u)};
  }

  /// At least the length of a derivative of the path, wherever |u| ≤ radius.
  [[nodiscard]] double largest(int order, double radius = 1) const {
    Polynomial sizes(std::max({path[0].size(), path[1].size(), path[2].size()}));
    for (const Polynomial& coordinate : path) {
      for (std::size_t k = 0; k < coordinate.size(); ++k) {
        sizes[k] = std::hypot(sizes[k], coordinate[k]);
      }
    }
    for (int k = 0; k < order; ++k) {
      sizes = derivative(sizes, 1);
    }
    return largest_within(sizes, radius);
  }
};

/// Cuts a curve into pieces that turn, bulge and widen little.
class CurveCutter {
 public:
  using Place = std::function<Vector3(double)>;

  /// With a `place`, the pieces are fitted to it and stand for it, and the frame gives only the
  /// length. Without, they are the Taylor series of the frame, which may be a linear image of an
  /// arc.
  CurveCutter(ArcFrame frame, Place place, const Sizing& sizing)
      : frame_(std::move(frame)),
        place_(std::move(place)),
        length_(frame_.extent),
        sizing_(sizing) {
    cut({0, 1}, 0);
  }

  std::vector<CurvePiece> pieces;

 private:
  static constexpr std::size_t most_terms = 16;

  void cut(const Range& share, int depth) {
    const auto width_at = [&](double t) {
      return std::lerp(sizing_.width[0], sizing_.width[1], t);
    };
    const double first = width_at(share.lower);
    const double last = width_at(share.upper);
    CurvePiece piece;
    piece.s = 1 / std::max(first, last);
    piece.half_length = piece.s * length_ * share.width() / 2;
    piece.width = piece.s * (first + last) / 2;
    piece.widening = piece.s * (last - first) / 2;
    piece.share = share;
    place_ ? fit(piece) : expand(piece);
    const double bend = piece.largest(2);
    const bool wanted = piece.half_length > 8 || bend > 0.6 || !piece.followed;
    const bool turns =
        place_ ? bend > 0.6 * piece.half_length : frame_.curvature * length_ * share.width() > 0.8;
    const bool needed = piece.s * std::min(first, last) < 0.79 || turns;
    if ((wanted && depth < 10) || (needed && depth < (place_ ? 16 : 50))) {
      cut({share.lower, share.middle()}, depth + 1);
      cut({share.middle(), share.upper}, depth + 1);
    } else {
      pieces.push_back(std::move(piece));
    }
  }

  void expand(CurvePiece& piece) const {
    const double from = length_ * piece.share.lower;
    const double to = length_ * piece.share.upper;
    ArcFrame part = frame_;
    part.middle.setZero();
    if (part.curvature > 0) {
      part = part.part(from, to);
    } else {
      part.middle = (from + to - length_) / 2 * part.tangent;
    }
    piece.origin = frame_.middle + part.middle;
    const Vector3 offset = piece.s * (part.middle - (piece.origin - frame_.middle));
    piece.path = {{{offset.x()}, {offset.y()}, {offset.z()}}};
    piece.deviation = 4 * epsilon * piece.s * part.middle.norm();
    const double angle = frame_.curvature * (to - from) / 2;
    double size = piece.half_length;
    for (std::size_t k = 1; k < most_terms && size > 0.1 * epsilon * piece.half_length; ++k) {
      const Vector3 term =
          (k % 4 == 1 || k % 4 == 2 ? size : -size) * (k % 2 == 1 ? part.tangent : part.inward);
      for (std::size_t axis = 0; axis < 3; ++axis) {
        piece.path[axis].push_back(term[static_cast<Eigen::Index>(axis)]);
      }
      size *= angle / static_cast<double>(k + 1);
    }
  }

  [[nodiscard]] Vector3 true_place(const CurvePiece& piece, double u) const {
    const double share = piece.share.middle() + u * piece.share.width() / 2;
    return piece.s * (place_(length_ * std::clamp(share, 0.0, 1.0)) - piece.origin);
  }

  /// The rounding of the true curve's places.
  [[nodiscard]] double noise_of(const CurvePiece& piece) const {
    return 2 * epsilon * piece.s * (piece.origin.norm() + length_);
  }

  void fit(CurvePiece& piece) const {
    piece.origin = place_(length_ * piece.share.middle());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const ChebyshevSeries series(
          [&](double u) { return true_place(piece, u)[static_cast<Eigen::Index>(axis)]; });
      const std::optional terms = series.terms_above(1e-13 + noise_of(piece), most_terms);
      piece.followed = piece.followed && terms;
      piece.path[axis] = series.powers(terms.value_or(most_terms));
    }
  }

  ArcFrame frame_;
  Place place_;
  double length_;
  Sizing sizing_;
};

}  // namespace sinew::detail

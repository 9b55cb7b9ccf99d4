#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "sinew/thickness/detail/ball_family.hpp"
#include "sinew/thickness/detail/nurbs/piece.hpp"

namespace sinew::detail::nurbs {

/// Where a descent ended.
struct DescentEnd {
  Parameters at{};
  double radius = infinity;  ///< Of the family's ball through that point.
  bool bends_around =
      false;  ///< The piece bends round the ball there, so it may hold another minimum.
};

/// Minimises the radius through a point of a piece, trimmed away or not, by Newton's method in a
/// trust region that the piece bounds.
///
/// Each step lowers the distance from the ball's centre, and the ball then shrinks to pass through
/// the new point (Dinkelbach's rule for a ratio). At a minimum the Hessians of the distance and of
/// the radius are proportional, so this converges as Newton's method on the radius does. But it
/// also starts from where the radius is infinite.
class Descent {
 public:
  /// Gives up as soon as it is plain that the piece stays outside the ball of that radius.
  static DescentEnd run(const Face& face, const Piece& piece, const BallFamily& family,
                        double radius, const Parameters& start) {
    Descent descent(face, piece, family, radius, start);
    for (int steps = 0; steps < max_steps && descent.step(); ++steps) {
    }
    return descent.reached();
  }

 private:
  /// On a sharp edge, each step only halves the radius.
  static constexpr int max_steps = 100;

  Descent(const Face& face, const Piece& piece, const BallFamily& family, double radius,
          const Parameters& start)
      : face_(&face), piece_(&piece), family_(&family), ball_(family.with_radius(radius)) {
    move_to(start, derivatives(face, piece, start));
  }

  void move_to(const Parameters& at, const NurbsSurface::Derivatives& there) {
    at_ = at;
    here_ = there;
    ball_ = family_->with_radius(std::min(ball_.radius, family_->radius_through(here_.point)));
  }

  [[nodiscard]] double height(const Vector3& point) const {
    return (point - ball_.centre).squaredNorm() / 2;
  }

  [[nodiscard]] Range allowed(std::size_t k) const {
    const Range& range = piece_->domain[k];
    const double reach = trust_ * range.width();
    return {std::max(range.lower - at_[k], -reach), std::min(range.upper - at_[k], reach)};
  }

  /// Returns whether another is worth taking.
  bool step() {
    const Quadratic model = distance_model(here_, ball_.centre);
    const Parameters move = model.lowest_in({allowed(0), allowed(1)});
    const double gain = -model.at(move);
    const double now = height(here_.point);
    const double clearance = now - square(ball_.radius) / 2;
    if (!(gain > std::max(0.0, 0.05 * trust_ * clearance))) {
      return false;
    }
    Parameters next{};
    double stride = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      const Range& range = piece_->domain[k];
      next[k] = std::clamp(at_[k] + move[k], range.lower, range.upper);
      stride = move[k] == 0 ? stride : std::max(stride, std::abs(move[k]) / range.width());
    }
    const NurbsSurface::Derivatives there = derivatives(*face_, *piece_, next);
    const double distance = std::sqrt(2 * now);
    const double noise = 8 * epsilon * distance * (distance + here_.point.norm());
    const bool has_moved = next != at_;
    if (now - height(there.point) >= 0.1 * gain - noise) {
      move_to(next, there);
      trust_ = std::min(1.0, 2 * trust_);
    } else {
      trust_ = stride / 4;
    }
    return has_moved && gain > noise;
  }

  [[nodiscard]] DescentEnd reached() const {
    // Not convex if a curvature towards the centre is over half the ball's.
    const Quadratic margin = distance_model(here_, ball_.centre, 0.5);
    const bool bends_around = piece_->curve ? margin.bend[0] <= 0 : !margin.is_convex();
    return {at_, family_->radius_through(here_.point), bends_around};
  }

  const Face* face_;
  const Piece* piece_;
  const BallFamily* family_;
  Ball ball_;
  Parameters at_{};
  NurbsSurface::Derivatives here_;
  double trust_ = 1;  ///< The longest step, as a share of the piece.
};

}  // namespace sinew::detail::nurbs

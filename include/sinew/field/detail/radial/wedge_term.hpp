#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "sinew/field/detail/radial/family.hpp"
#include "sinew/field/detail/radial/line_terms.hpp"

namespace sinew::detail {

/// A triangle whose kernel width changes from its apex, corner 0, to its base, along which it is
/// constant. It is the integral of the slices parallel to that base, each an ordinary segment. A
/// tapered triangle is one or two of these.
class WedgeTerm {
 public:
  WedgeTerm(const Simplex& corners, double apex_width, double base_width, double gain)
      : corners_(corners),
        axis_((corners[2] - corners[1]).normalized()),
        base_((corners[2] - corners[1]).norm()),
        height_(2 * corners.measure() / base_),
        slant_(std::max((corners[1] - corners[0]).norm(), (corners[2] - corners[0]).norm())),
        apex_width_(apex_width),
        base_width_(base_width),
        gain_(gain) {}

  static double cost() { return 100; }

  [[nodiscard]] double gap(const Vector3& x) const;

  template <Radial R>
  [[nodiscard]] Enclosure share(const R& kernel, const Ball& ball, bool bounded) const {
    // Near the rim of a compact kernel, a slice is the small difference of numbers near the gain.
    const double noise = kernel.support() < infinity ? gain_ : 0;
    Enclosure share =
        FamilyIntegral(kernel, *this, ball.centre, noise).share(slant_ + corners_[0].norm());
    if (bounded) {
      Ceiling sum;
      double jumps = 0;
      for_each_span(kernel, *this, ball, [&](double from, double to, const Span& part) {
        const Ceiling most = strip_ceiling(kernel, ball, from, to);
        sum.value += most.value;
        sum.third += most.third * part.s * part.s * part.s;
        jumps = std::max(jumps, jumps_at(kernel, ball, part));
      });
      set_bounds(share, sum, jumps);
    }
    return share;
  }

  // The Family of its slices.

  static constexpr int tracks = 3;

  [[nodiscard]] static double longest_step() { return 1; }

  [[nodiscard]] double squared_distance(const Vector3& x, double t, int track) const;

  [[nodiscard]] Span span(const Vector3& x, double from, double to) const;

  template <Radial R>
  void jets(const R& kernel, const Vector3& x, const Panel& nodes,
            std::array<Jet, panel_size>& jets) const {
    for (std::size_t k = 0; k < panel_size; ++k) {
      const double t = nodes[k];
      const double s = 1 / width(t);
      const SegmentTerm slice(start(t), axis_, t * base_, s, gain_ * height_ * s * s);
      jets[k] = slice.share(kernel, {x, 0}, false).jet;
    }
  }

 private:
  [[nodiscard]] double width(double t) const;
  [[nodiscard]] Vector3 start(double t) const;

  [[nodiscard]] double distance_to_slice(const Vector3& x, double t) const;

  /// Each slice of a strip lies within the strip's length of part of the longest.
  [[nodiscard]] Ceiling strip_ceiling(const KernelTable& kernel, const Ball& ball, double from,
                                      double to) const;

  /// The points within R times their own width of a place form an ellipse, if R times the slope of
  /// the width is below 1. The area that the ball's radius adds to it follows in closed form.
  [[nodiscard]] double jumps_at(const KernelTable& kernel, const Ball& ball,
                                const Span& part) const;

  [[nodiscard]] double share_of_height(const Vector3& x) const;

  Simplex corners_;
  Vector3 axis_;
  double base_;
  double height_;
  double slant_;
  double apex_width_;
  double base_width_;
  double gain_;
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/wedge_term.ipp"
#endif

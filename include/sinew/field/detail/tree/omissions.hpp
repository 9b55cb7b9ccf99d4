#pragma once

#include <memory>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/integral.hpp"

namespace sinew::detail {

/// At most the distances to a cluster, in its kernel widths.
struct Gaps {
  double from_centre = 0;
  double from_ball = 0;  ///< It may be negative.
};

inline Gaps gaps_between(const TermCluster& cluster, const Ball& ball) {
  const double distance = cluster.distance(ball.centre);
  return {distance / cluster.widths.upper, (distance - ball.radius) / cluster.widths.upper};
}

/// Bounds on all that one query leaves out. A cluster's k-th derivative is at most its mass, times
/// the kernel's ceiling at its gap, over the k-th power of its least width.
class Omissions {
 public:
  Omissions(const KernelTable& kernel, double tolerance)
      : kernel_(&kernel), tolerance_(tolerance) {}

  /// Leaves a cluster out if it is lost in rounding or fits in the tolerance. `value` and `highest`
  /// are the field at the centre and its bound in the ball, from the terms so far.
  [[nodiscard]] bool omit(const TermCluster& cluster, const Gaps& gaps, double value,
                          double highest) {
    const Ceiling at_centre = kernel_->ceiling(gaps.from_centre);
    const Ceiling in_ball = kernel_->ceiling(gaps.from_ball);
    if (in_ball.value == 0) {
      return true;
    }
    const double allowed = share_of_rest * (tolerance_ - remainder_.value);
    const bool fits = cluster.mass * at_centre.value < allowed &&
                      cluster.mass * in_ball.value < allowed + looseness * highest;
    if (!fits && !kernel_->is_negligible(gaps.from_ball, cluster.mass, value)) {
      return false;
    }
    leave_out(cluster, at_centre, in_ball);
    return true;
  }

  /// Leaves a cluster out however large it is, given the kernel's ceilings at its gaps.
  void leave_out(const TermCluster& cluster, const Ceiling& at_centre, const Ceiling& in_ball) {
    const double mass = cluster.mass * (1 + 1e-9);
    const double s = 1 / cluster.widths.lower;
    const double second = kernel_->kinks().empty() ? at_centre.second : 2 * in_ball.second;
    remainder_.value += mass * at_centre.value;
    remainder_.gradient += mass * at_centre.first * s;
    remainder_.hessian += mass * second * s * s;
    remainder_.third += mass * in_ball.third * s * s * s;
    highest_ += mass * in_ball.value;
  }

  void add_to(Enclosure& sum, double radius) const {
    if (highest_ > 0) {
      add_share(sum, {{}, remainder_, {0, highest_}}, radius);
    }
  }

 private:
  /// No cluster takes more of what is left of the tolerance, so their sum never reaches it.
  static constexpr double share_of_rest = 1.0 / 8;

  /// A cluster that matters only away from the centre may widen the range of values by this share.
  static constexpr double looseness = 0.01;

  const KernelTable* kernel_;
  double tolerance_;
  Remainder remainder_;
  double highest_ = 0;
};

/// The Integral that leaves a whole cluster out.
struct ClusterBound {
  std::shared_ptr<const KernelTable> kernel;
  TermCluster cluster;

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure sum = EmptyIntegral::enclose(ball);
    const Gaps gaps = gaps_between(cluster, ball);
    if (const Ceiling in_ball = kernel->ceiling(gaps.from_ball);
        cluster.mass > 0 && in_ball.value > 0) {
      Omissions omissions(*kernel, 0);
      omissions.leave_out(cluster, kernel->ceiling(gaps.from_centre), in_ball);
      omissions.add_to(sum, ball.radius);
    }
    return sum;
  }
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "sinew/field/detail/cauchy/line.hpp"
#include "sinew/field/detail/radial/query.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A stretch of line, from `from` to `to` past the foot of a query at squared distance `c2`.
struct LaneStretch {
  Lanes c2{};
  Lanes from{};
  Lanes to{};

  /// How far the nearest and the farthest of its points lie from the foot.
  [[nodiscard]] Lanes nearest() const { return lane_max(lane_max(from, -to), Lanes{}); }
  [[nodiscard]] Lanes farthest() const { return lane_max(-from, to); }
  [[nodiscard]] Lanes q_at(Lanes t) const { return c2 + t * t; }
  [[nodiscard]] Lanes clamped(Lanes t) const { return lane_clamp(t, from, to); }

  /// The length that lies within a distance of the query.
  [[nodiscard]] Lanes within(Lanes distance) const {
    const Lanes half = lane_root(distance * lane_abs(distance) - c2);
    return clamped(half) - clamped(-half);
  }
};

/// A turn from 0 to π, as a complex number of any size but 0.
struct Turn {
  Lanes x = broadcast(1);
  Lanes y{};

  /// From (base, from) to (base, to), for base ≥ 0 and from ≤ to. It is none if base is 0.
  static Turn between(Lanes base, Lanes from, Lanes to) {
    const Lanes y = base * (to - from);
    return {y > 1e-70 ? base * base + from * to : broadcast(1), where(y > 1e-70, y)};
  }

  [[nodiscard]] Turn then(const Turn& next) const {
    return {x * next.x - y * next.y, x * next.y + y * next.x};
  }

  [[nodiscard]] Lanes angle() const {
    const Lanes per_size = 1.0 / lane_sqrt(x * x + y * y);
    return sine_powers(angle_of(lane_abs(y) * per_size, x * per_size)).e[0];
  }
};

/// The integrals of the powers of ξ over the part of a stretch that lies in one shell: by length,
/// and by the angle θ about a point to one side of the line.
///
/// With ξ = α - scale t², the first obey (2k + 1) m[k] = [t ξᵏ] + 2k α m[k - 1]. Seen from d aside,
/// where ξ = γ, the second obey j[k + 1] = γ j[k] - scale d m[k]. Each recurrence is stable upwards
/// unless α or γ is much larger than ξ is on the stretch, and then it is stable downwards from 0.
class ShellMoments {
 public:
  /// `count` powers are wanted. `aside` is d, or 0 if no angles are.
  ShellMoments(const KernelShell& shell, Mask met, const LaneStretch& stretch, Lanes aside,
               std::size_t count)
      : shell_(&shell), count_(count), aside_(aside) {
    const Lanes inner = lane_root(shell.lower - stretch.c2);
    const Lanes outer = lane_root(shell.upper - stretch.c2);
    ends_ = {stretch.clamped(-outer), stretch.clamped(-inner), stretch.clamped(inner),
             stretch.clamped(outer)};
    alpha_ = where(met, shell.scale * (shell.centre - stretch.c2));
    gamma_ = where(met, alpha_ + shell.scale * aside * aside);
    std::array<Lanes, 4> xi;
    Lanes largest{};
    for (std::size_t side = 0; side < 4; side += 2) {
      const Mask used = met & (ends_[side + 1] > ends_[side]);
      for (std::size_t k = side; k < side + 2; ++k) {
        ends_[k] = where(used, ends_[k]);
        xi[k] = where(used, alpha_ - shell.scale * ends_[k] * ends_[k]);
        largest = lane_max(largest, lane_abs(xi[k]));
      }
    }
    // In the shell of the foot, ξ is at most 1, and it is small only towards the rim.
    const Lanes least = largest / shell.downward_share + 1e-30;
    lengths_down_ = alpha_ > least;
    angles_down_ = gamma_ > least;
    integrate_lengths(xi);
  }

  /// Adds the integrals by length of the functions from the value to `last`.
  template <std::size_t last>
    requires(last < KernelShell::functions)
  void add_lengths(ShellValues& sums) const {
    for (std::size_t function = KernelShell::value; function <= last; ++function) {
      sums.of[function] += against(shell_->parts[function], lengths_);
    }
  }

  /// Adds the integrals by angle of the functions from `first` to `last`, signed as d is.
  template <std::size_t first, std::size_t last>
    requires(last < KernelShell::functions)
  void add_angles(ShellValues& sums, bool bounded) const {
    const Lanes rate = shell_->scale * lane_abs(aside_);
    Powers angles;
    angles[0] = Lanes{};
    if (any(~angles_down_ & (span() > 0.0))) {
      const Lanes base = lane_abs(aside_);
      const Turn behind = Turn::between(base, ends_[0], ends_[1]);
      angles[0] = behind.then(Turn::between(base, ends_[2], ends_[3])).angle();
    }
    const Lanes gamma = where(~angles_down_, gamma_);
    Lanes noise{};
    if (bounded) {
      noise = angles_down_ ? 4.0 * length_noise() * rate / gamma_
                           : rounding * growth(gamma) * (angles[0] + rate * span());
    }
    for (std::size_t k = 1; k < count_; ++k) {
      angles[k] = gamma * angles[k - 1] - rate * lengths_[k - 1];
    }
    if (any(angles_down_)) {
      const Lanes per_gamma = where(angles_down_, 1.0 / gamma_);
      const Lanes step = rate * per_gamma;
      Lanes angle{};
      for (std::size_t k = shell_->steps; k-- > 0;) {
        angle = angle * per_gamma + step * lengths_[k];
        if (k < count_) {
          angles[k] = angles_down_ ? angle : angles[k];
        }
      }
    }
    for (std::size_t function = first; function <= last; ++function) {
      const Lanes sum = against(shell_->parts[function], angles);
      sums.of[function] += aside_ < 0.0 ? -sum : sum;
    }
    sums.add_noise(*shell_, noise);
  }

  /// The error of an integral by length, as a share of its function's size.
  [[nodiscard]] Lanes length_noise() const {
    return rounding * span() * growth(where(~lengths_down_, alpha_));
  }

 private:
  using Powers = std::array<Lanes, KernelShell::most_powers>;

  static constexpr double rounding = 8 * epsilon;

  /// The factors of a step upwards, m[k] = a [t ξᵏ] + b α m[k - 1], and of one downwards.
  struct Step {
    double up_ends;
    double up_last;
    double down_ends;
    double down_last;
  };

  static constexpr std::array<Step, KernelShell::most_powers> steps = [] {
    std::array<Step, KernelShell::most_powers> all{{{1, 0, 0, 0}}};
    for (std::size_t k = 1; k < all.size(); ++k) {
      const auto n = static_cast<double>(2 * k);
      all[k] = {1 / (n + 1), n / (n + 1), 1 / n, (n + 1) / n};
    }
    return all;
  }();

  /// The size of the terms that cancel in [t ξᵏ].
  [[nodiscard]] Lanes span() const {
    return lane_max(-ends_[0], ends_[1]) + lane_max(-ends_[2], ends_[3]);
  }

  [[nodiscard]] Lanes growth(Lanes xi) const {
    return horner(shell_->growth, lane_max(lane_abs(xi), broadcast(1)));
  }

  static Lanes against(const Polynomial& part, const Powers& powers) {
    Lanes sum{};
    for (std::size_t k = 0; k < part.size(); ++k) {
      sum += part[k] * powers[k];
    }
    return sum;
  }

  void integrate_lengths(const std::array<Lanes, 4>& xi) {
    const std::size_t count = any(angles_down_) ? shell_->steps : count_;
    const Lanes alpha = where(~lengths_down_, alpha_);
    std::array<Lanes, 4> terms = ends_;
    Powers at_ends;
    Lanes last{};
    for (std::size_t k = 0; k < count; ++k) {
      at_ends[k] = (terms[1] - terms[0]) + (terms[3] - terms[2]);
      lengths_[k] = last = steps[k].up_ends * at_ends[k] + (steps[k].up_last * alpha) * last;
      terms = {terms[0] * xi[0], terms[1] * xi[1], terms[2] * xi[2], terms[3] * xi[3]};
    }
    if (any(lengths_down_)) {
      const Lanes per_alpha = where(lengths_down_, 1.0 / alpha_);
      last = Lanes{};
      for (std::size_t k = count; k-- > 0;) {
        lengths_[k] = lengths_down_ ? last : lengths_[k];
        last =
            (steps[k].down_last * per_alpha) * last - steps[k].down_ends * per_alpha * at_ends[k];
      }
    }
  }

  const KernelShell* shell_;
  std::size_t count_;
  Lanes aside_;
  std::array<Lanes, 4> ends_;  ///< Of the part behind the foot, and of the part ahead; 0 if none.
  Lanes alpha_;
  Lanes gamma_;
  Mask lengths_down_;
  Mask angles_down_;
  Powers lengths_;
};

}  // namespace sinew::detail::SINEW_LANES

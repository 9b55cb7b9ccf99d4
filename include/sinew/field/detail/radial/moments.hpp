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

/// a b + c. In a recurrence, this keeps the compiler from fusing the other product.
inline Lanes multiply_add(Lanes a, Lanes b, Lanes c) {
#if defined(__FMA__) && !defined(__AVX512F__)
  return _mm256_fmadd_pd(a, b, c);
#else
  return a * b + c;
#endif
}

/// The integrals of a shell's functions along a stretch: by length, and by the angle θ about a
/// point to one side of the line. Both are sums over the integrals of the powers of ξ.
///
/// With ξ = α - scale t², those by length obey (2k + 1) m[k] = [t ξᵏ] + 2k α m[k - 1]. Seen from d
/// aside, where ξ = γ, those by angle obey j[k + 1] = γ j[k] - scale d m[k]. Upwards, each loses a
/// few ulps of the function at the foot. Where that is too much, it is run downwards from 0.
///
/// The functions from the value to `last` are integrated by length, and those from `first` to
/// `last` by angle, if `first` comes before the value.
template <std::size_t first, std::size_t last>
  requires(first <= last && last < KernelShell::functions)
class ShellMoments {
 public:
  /// `aside` is d, and `nearest_q` belongs to the whole primitive.
  ShellMoments(const KernelShell& shell, Mask met, const LaneStretch& stretch, Lanes aside,
               Lanes nearest_q)
      : shell_(&shell), aside_(aside), rate_(shell.scale * lane_abs(aside)) {
    const Lanes inner = lane_root(shell.lower - stretch.c2);
    const Lanes outer = lane_root(shell.upper - stretch.c2);
    ends_ = {stretch.clamped(-outer), stretch.clamped(-inner), stretch.clamped(inner),
             stretch.clamped(outer)};
    alpha_ = where(met, shell.scale * (shell.centre - stretch.c2));
    gamma_ = where(met, alpha_ + shell.scale * aside * aside);
    Lanes largest{};
    for (std::size_t side = 0; side < 4; side += 2) {
      const Mask used = met & (ends_[side + 1] > ends_[side]);
      for (std::size_t k = side; k < side + 2; ++k) {
        ends_[k] = where(used, ends_[k]);
        xi_[k] = where(used, alpha_ - shell.scale * ends_[k] * ends_[k]);
        largest = lane_max(largest, lane_abs(xi_[k]));
      }
    }
    // The loss is small if the foot is about as near as this shell, or as the primitive.
    const Lanes as_primitive =
        lane_min(shell.scale * (shell.centre - nearest_q) + 1.0, broadcast(shell.follows_to));
    const Lanes most = lane_max(largest * (1 / shell.downward_share) + 1e-30,
                                where(nearest_q < shell.lower, as_primitive));
    lengths_down_ = alpha_ > most;
    angles_down_ = gamma_ > most;
  }

  /// The integrals by angle are signed as d is.
  template <bool bounded>
  void add_to(ShellValues& along, ShellValues& around) const {
    Lanes angle{};
    if (with_angles && any(~angles_down_ & (span() > 0.0))) {
      const Turn behind = Turn::between(lane_abs(aside_), ends_[0], ends_[1]);
      angle = behind.then(Turn::between(lane_abs(aside_), ends_[2], ends_[3])).angle();
    }
    Powers at_ends;
    Powers lengths;
    const bool descends = any(angles_down_);
    Integrals sums = upwards(angle, descends ? steps() : shell_->terms(first), at_ends, lengths);
    if (descends) {
      const Integrals down = downwards(at_ends, lengths);
      for (std::size_t f = first; f <= last; ++f) {
        sums.along[f] = lengths_down_ ? down.along[f] : sums.along[f];
        sums.around[f] = angles_down_ ? down.around[f] : sums.around[f];
      }
    }
    for (std::size_t f = first; f <= last; ++f) {
      along.of[f] += sums.along[f];
      around.of[f] += aside_ < 0.0 ? -sums.around[f] : sums.around[f];
    }
    if constexpr (bounded) {
      const Lanes noise = rounding * span() * growth(where(~lengths_down_, alpha_));
      along.add_noise(*shell_, noise);
      if constexpr (with_angles) {
        const Lanes up = rounding * growth(where(~angles_down_, gamma_)) * (angle + rate_ * span());
        around.add_noise(*shell_, angles_down_ ? 4.0 * noise * rate_ / gamma_ : up);
      }
    }
  }

 private:
  using Powers = std::array<Lanes, KernelShell::most_powers>;

  static constexpr bool with_angles = first < KernelShell::value;
  static constexpr double rounding = 8 * epsilon;

  struct Integrals {
    std::array<Lanes, KernelShell::functions> along{};
    std::array<Lanes, KernelShell::functions> around{};

    void add(const KernelShell::Power& power, Lanes length, Lanes angle) {
      for (std::size_t f = first; f <= last; ++f) {
        const Lanes coefficient = broadcast(power.coefficients[f]);
        along[f] = f >= KernelShell::value ? multiply_add(coefficient, length, along[f]) : Lanes{};
        around[f] = with_angles ? multiply_add(coefficient, angle, around[f]) : Lanes{};
      }
    }
  };

  [[nodiscard]] std::size_t steps() const {
    return first == KernelShell::potential ? shell_->steps : shell_->fewer_steps;
  }

  /// The size of the terms that cancel in [t ξᵏ].
  [[nodiscard]] Lanes span() const {
    return lane_max(-ends_[0], ends_[1]) + lane_max(-ends_[2], ends_[3]);
  }

  [[nodiscard]] Lanes growth(Lanes xi) const {
    return horner(first == KernelShell::potential ? shell_->whole_growth : shell_->growth,
                  lane_max(lane_abs(xi), broadcast(1)));
  }

  [[nodiscard]] Integrals upwards(Lanes angle, std::size_t count, Powers& at_ends,
                                  Powers& lengths) const {
    const Lanes alpha = where(~lengths_down_, alpha_);
    const Lanes gamma = where(~angles_down_, gamma_);
    std::array<Lanes, 4> ends = ends_;
    Integrals sums;
    Lanes length{};
    for (std::size_t k = 0; k < count; ++k) {
      const KernelShell::Power& power = shell_->powers[k];
      at_ends[k] = (ends[1] - ends[0]) + (ends[3] - ends[2]);
      lengths[k] = length = multiply_add(power.up * alpha, length, power.per_odd * at_ends[k]);
      sums.add(power, length, angle);
      angle = multiply_add(gamma, angle, -rate_ * length);
      ends = {ends[0] * xi_[0], ends[1] * xi_[1], ends[2] * xi_[2], ends[3] * xi_[3]};
    }
    return sums;
  }

  [[nodiscard]] Integrals downwards(const Powers& at_ends, const Powers& lengths) const {
    const Lanes per_alpha = where(lengths_down_, 1.0 / alpha_);
    const Lanes per_gamma = where(angles_down_, 1.0 / gamma_);
    Integrals sums;
    Lanes length{};
    Lanes angle{};
    for (std::size_t k = steps(); k-- > 0;) {
      const KernelShell::Power& power = shell_->powers[k];
      angle =
          multiply_add(per_gamma, angle, rate_ * per_gamma * (lengths_down_ ? length : lengths[k]));
      sums.add(power, length, angle);
      length =
          multiply_add(power.down * per_alpha, length, -power.per_even * per_alpha * at_ends[k]);
    }
    return sums;
  }

  const KernelShell* shell_;
  Lanes aside_;
  Lanes rate_;
  std::array<Lanes, 4> ends_;  ///< Of the part behind the foot, and of the part ahead; 0 if none.
  std::array<Lanes, 4> xi_;
  Lanes alpha_;
  Lanes gamma_;
  Mask lengths_down_;
  Mask angles_down_;
};

}  // namespace sinew::detail::SINEW_LANES

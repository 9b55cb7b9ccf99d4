#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>

#include "sinew/field/detail/radial/shell_kernel.hpp"
#include "sinew/field/detail/sums.hpp"

// What a general term asks of a kernel's shells, with a query in each vector lane. All lengths are
// in kernel widths.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

using LaneCeiling = Bounds<Lanes>;

/// Stands in for infinity where it may be multiplied by 0.
inline constexpr double unbounded = 1e100;

inline Lanes lane_clamp(Lanes a, Lanes least, Lanes most) {
  return lane_min(lane_max(a, least), most);
}

inline Lanes where(Mask mask, Lanes a) {
  return mask ? a : Lanes{};
}

/// The square root, or 0 below 0.
inline Lanes lane_root(Lanes a) {
  return lane_sqrt(lane_max(a, Lanes{}));
}

inline double lane_least(Lanes a) {
  double least = a[0];
  for (std::size_t lane = 1; lane < lane_count; ++lane) {
    least = std::min(least, a[lane]);
  }
  return least;
}

/// Values or integrals of a shell's functions, with their errors from rounding.
struct ShellValues {
  std::array<Lanes, KernelShell::functions> of{};
  std::array<Lanes, KernelShell::functions> error{};

  /// Adds `share` of each function's size to its error.
  void add_noise(const KernelShell& shell, Lanes share) {
    for (std::size_t function = 0; function < KernelShell::functions; ++function) {
      error[function] += shell.size[function] * share;
    }
  }

  void add_error(Lanes each) {
    for (Lanes& entry : error) {
      entry += each;
    }
  }
};

/// A kernel as one Probe sees it.
struct Query {
  const ShellKernel* kernel = nullptr;
  Lanes horizon{};  ///< The q at the end of the last shell that counts; 0 in a lane that is idle.
  Lanes dropped{};  ///< At least every function of the shells beyond it.

  /// Whether what lies from q on adds to any lane's jet, or, if `bounded`, to its error.
  [[nodiscard]] bool feels(Lanes q, bool bounded) const {
    return any(q < horizon) || (bounded && any(dropped > 0.0));
  }

  /// Calls `visit(shell, met)` on each shell that some lane's range of q meets, from the inside
  /// out.
  template <std::invocable<const KernelShell&, Mask> Visit>
  void for_each_shell(Lanes from, Lanes to, const Visit& visit) const {
    const std::vector<KernelShell>& shells = kernel->shells();
    Lanes next = from < horizon ? from : broadcast(infinity);
    for (std::size_t k = 0; any(next < infinity); ++k) {
      if (!any(next < shells[k].upper)) {
        k = kernel->shell_at(lane_least(next));
      }
      const KernelShell& shell = shells[k];
      const Mask met = next < shell.upper;
      visit(shell, met);
      const Mask goes_on = lane_min(to, horizon) > shell.upper;
      const Lanes after = goes_on ? broadcast(shell.upper) : broadcast(infinity);
      next = met ? after : next;
    }
  }

  /// The functions from `first` to `last` at q.
  template <std::size_t first, std::size_t last>
    requires(last < KernelShell::functions)
  [[nodiscard]] ShellValues at(Lanes q) const {
    ShellValues values;
    values.add_error(where(q >= horizon, dropped));
    for_each_shell(q, q, [&](const KernelShell& shell, Mask met) {
      const Lanes xi = where(met, shell.scale * (shell.centre - q));
      std::array<Lanes, KernelShell::functions> sums{};
      for (std::size_t k = shell.terms(first); k-- > 0;) {
        for (std::size_t function = first; function <= last; ++function) {
          sums[function] = sums[function] * xi + shell.powers[k].coefficients[function];
        }
      }
      for (std::size_t function = first; function <= last; ++function) {
        values.of[function] += where(met, sums[function]);
      }
      values.add_noise(shell, where(met, broadcast(4 * epsilon)));
    });
    return values;
  }

  /// The bounds of a point at some distance.
  [[nodiscard]] LaneCeiling ceiling(Lanes distance) const {
    return ceiling(0, distance, 1, broadcast(1));
  }

  /// Those of a primitive, which has at most `share` of a whole line, plane or space beyond that
  /// distance.
  [[nodiscard]] LaneCeiling ceiling(std::size_t dimension, Lanes distance, double measure,
                                    Lanes share) const {
    if (!any(distance < kernel->reach())) {
      return {};
    }
    const auto gathered = [&](std::size_t table) {
      LaneCeiling rows;
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        rows.merge(kernel->bounds(table, distance[lane]),
                   [lane](Lanes& entry, double own) { entry[lane] = own; });
      }
      return rows;
    };
    LaneCeiling result = gathered(0);
    if (dimension > 0) {
      result.merge(gathered(dimension), [&](Lanes& entry, Lanes whole) {
        entry = lane_min(std::min(measure, unbounded) * entry, share * whole);
      });
    }
    return result;
  }
};

/// How a seam cuts a primitive, as seen from all the points of a ball.
struct SeamCut {
  Lanes measure{};  ///< At least that of the part that the seam passes over.

  /// At least the rate at which it does so, as its radius grows.
  Lanes density = broadcast(unbounded);

  /// A kink adds a layer to the third derivatives, of at most the density times its jump. If the
  /// cubic holds that layer, this is at least its rate of change, for a jump of 1.
  Lanes bending = broadcast(unbounded);
};

/// A seam that sweeps evenly over a primitive makes its field smoother than the kernel by one
/// order. Elsewhere the jumps count as they are. A chord may enter the sphere and leave it again,
/// but the Hessian's two jumps, J n nᵀ and -J m mᵀ, add up to no more than one.
inline void add_seam(LaneCeiling& ceiling, const KernelSeam& seam, Mask met, const SeamCut& cut,
                     Lanes radius) {
  const Mask even = met & (cut.density * radius < 2.0 * cut.measure);
  const Mask smooth = even & (cut.bending * radius < 4.0 * cut.density);
  const Lanes density = where(even, cut.density);
  const Lanes measure = where(met & ~even, cut.measure);
  ceiling.norm[3] += seam.second * density;
  ceiling.norm[4] += seam.third * density + seam.second * where(smooth, cut.bending);
  ceiling.error[2] += seam.second * measure;
  ceiling.error[3] += 2 * (seam.third * measure + seam.second * where(met & ~smooth, cut.density));
}

}  // namespace sinew::detail::SINEW_LANES

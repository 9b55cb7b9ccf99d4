#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include "sinew/field/detail/radial/moments.hpp"
#include "sinew/field/detail/radial/totals.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A circle as the queries see it. At an angle φ from its nearest point, q = q0 + rise sin²(φ/2),
/// and the offset to the query from behind that point is u outward + b ahead + z normal, where u =
/// aside + 2 R sin²(φ/2) and b = R sin φ.
struct ArcView {
  LaneVector outward;
  LaneVector ahead;
  LaneVector normal;
  Lanes z;
  Lanes from_axis;
  Lanes aside;
  Lanes q0;
  Lanes rise;
  Turn from_middle;  ///< To the nearest point. The arc's middle lies behind it.

  /// x is the offset from the arc's middle. This stays accurate as the arc straightens.
  ArcView(const ArcFrame& arc, const LaneVector& x)
      : normal(broadcast(Vector3(arc.tangent.cross(arc.inward)))), z(dot(x, normal)) {
    const double radius = 1 / arc.curvature;
    const Lanes along = dot(x, broadcast(arc.tangent));
    const Lanes inward = dot(x, broadcast(arc.inward));
    const LaneVector tangent =
        (along < 0.0 ? broadcast(-1) : broadcast(1)) * broadcast(arc.tangent);
    from_axis = lane_sqrt(along * along + (radius - inward) * (radius - inward));
    const Mask off_axis = from_axis > 1e-100;
    from_middle = {off_axis ? (radius - inward) / from_axis : broadcast(1),
                   where(off_axis, lane_abs(along) / from_axis)};
    outward = from_middle.y * tangent - from_middle.x * broadcast(arc.inward);
    ahead = from_middle.x * tangent + from_middle.y * broadcast(arc.inward);
    aside = (along * along + inward * (inward - 2 * radius)) / (from_axis + radius);
    q0 = aside * aside + z * z;
    rise = 4 * radius * from_axis;
  }

  /// The angle at which q is reached; 0 or π if it never is.
  [[nodiscard]] Lanes angle_at(Lanes q) const {
    return 2.0 *
           Turn{lane_root(q0 + rise - q), lane_sqrt(lane_max(q - q0, broadcast(1e-200)))}.angle();
  }
};

/// The integrals of a kernel's derivative of order i times uʲ bᵏ, for j + k ≤ i, along an arc.
class ArcMoments {
 public:
  /// Adds a point, with its mirror image if `odd` is 0; else `odd` is 1.
  template <std::size_t order>
    requires(order <= 3)
  void add(Lanes mass, Lanes u, Lanes b, Lanes odd) {
    Lanes across = mass;
    for (std::size_t k = 0; k <= order; ++k, across *= b) {
      Lanes term = k % 2 == 1 ? odd * across : across;
      for (std::size_t j = 0; j + k <= order; ++j, term *= u) {
        sums_[place(order, j, k)] += term;
      }
    }
  }

  [[nodiscard]] LaneJet jet(const ArcView& view) const {
    const Lanes slope = 2.0 * sums_[place(1, 0, 0)];
    const LaneTensor third = symmetric_product(matrix(view, 3, 1, 0), view.outward) +
                             symmetric_product(matrix(view, 3, 0, 1), view.ahead) +
                             symmetric_product(matrix(view, 3, 0, 0), view.z * view.normal);
    return {sums_[0], 2.0 * vector(view, 1), identity_times(slope) + 4.0 * matrix(view, 2, 0, 0),
            identity_product(4.0 * vector(view, 2)) + 8.0 / 3 * third};
  }

 private:
  static constexpr std::size_t place(std::size_t order, std::size_t j, std::size_t k) {
    return order * (order + 1) * (order + 2) / 6 + (j + k) * (j + k + 1) / 2 + k;
  }

  /// The integral of the offset.
  [[nodiscard]] LaneVector vector(const ArcView& view, std::size_t order) const {
    return sums_[place(order, 1, 0)] * view.outward + sums_[place(order, 0, 1)] * view.ahead +
           sums_[place(order, 0, 0)] * view.z * view.normal;
  }

  /// That of its outer square, times uʲ bᵏ.
  [[nodiscard]] LaneMatrix matrix(const ArcView& view, std::size_t order, std::size_t j,
                                  std::size_t k) const {
    const auto sum = [&](std::size_t u, std::size_t b) {
      return sums_[place(order, j + u, k + b)];
    };
    const LaneVector height = view.z * view.normal;
    return outer(sum(2, 0), view.outward) + outer(sum(0, 2), view.ahead) +
           outer(sum(0, 0), height) + symmetric_product(view.outward, sum(1, 1) * view.ahead) +
           symmetric_product(height, sum(1, 0) * view.outward + sum(0, 1) * view.ahead);
  }

  std::array<Lanes, 20> sums_{};
};

}  // namespace sinew::detail::SINEW_LANES

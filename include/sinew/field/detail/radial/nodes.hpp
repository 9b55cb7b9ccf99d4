#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "sinew/field/detail/radial/totals.hpp"
#include "sinew/skeleton/simplex.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// On [-1, 1], the error of n Gauss nodes is at most 64 ρ² M / 15 (ρ² - 1) times ρ⁻²ⁿ, where M
/// bounds the integrand on a Bernstein ellipse (Trefethen 2008, theorem 4.5). These are that
/// ellipse's long half-axis and that constant, for ρ = 4.
inline constexpr double ellipse_axis = 2.125;
inline constexpr double gauss_constant = 4.56;

/// Nodes of a rule are taken so many at a time, so that their chains of steps overlap.
inline constexpr std::size_t node_block = 8;
using NodeLanes = std::array<Lanes, node_block>;

inline NodeLanes at_nodes(const Polynomial& p, const NodeLanes& x) {
  NodeLanes sums;
  sums.fill(broadcast(p.empty() ? 0 : p.back()));
  for (std::size_t k = std::max<std::size_t>(p.size(), 1) - 1; k-- > 0;) {
    for (std::size_t node = 0; node < node_block; ++node) {
      sums[node] = sums[node] * x[node] + p[k];
    }
  }
  return sums;
}

/// Points that lie in one shell.
struct Nodes {
  std::array<NodeLanes, 3> offsets;  ///< To the query, by coordinate.
  NodeLanes s2;                      ///< The square of each one's sharpness.
  NodeLanes masses;

  [[nodiscard]] LaneVector offset(std::size_t k) const {
    return {offsets[0][k], offsets[1][k], offsets[2][k]};
  }

  void set(std::size_t k, const LaneVector& offset, Lanes s, Lanes mass) {
    offsets[0][k] = offset.x;
    offsets[1][k] = offset.y;
    offsets[2][k] = offset.z;
    s2[k] = s * s;
    masses[k] = mass;
  }

  template <std::size_t top>
    requires(top <= 3)
  void add_to(LaneJet& sum, const KernelShell& shell, Mask taken) const {
    NodeLanes xi;
    for (std::size_t k = 0; k < node_block; ++k) {
      xi[k] = where(taken, shell.scale * (shell.centre - s2[k] * dot(offset(k), offset(k))));
    }
    std::array<NodeLanes, top + 1> values;
    for (std::size_t order = 0; order <= top; ++order) {
      values[order] = at_nodes(shell.parts[KernelShell::value + order], xi);
    }
    for (std::size_t k = 0; k < node_block; ++k) {
      std::array<Lanes, KernelShell::functions> kernel{};
      Lanes factor = where(taken, masses[k]);
      for (std::size_t order = 0; order <= top; ++order, factor *= s2[k]) {
        kernel[KernelShell::value + order] = factor * values[order][k];
      }
      add_radial<top>(sum, kernel, offset(k));
    }
  }
};

/// Adds the errors of a jet in which each of a shell's functions is off by `share` of its size, at
/// offsets up to r.
inline void add_errors(TermJet& term, const KernelShell& shell, Lanes share, Lanes r) {
  ShellValues values;
  values.add_noise(shell, share);
  const std::array errors = radial_errors(values.error, r);
  for (std::size_t k = 0; k < errors.size(); ++k) {
    term.error[k] += errors[k];
  }
}

/// A product rule of degree 7, for a triangle or tetrahedron that is small beside its shell. That
/// is just where the sums over its border cancel.
class SmallSimplex {
 public:
  /// In kernel widths, from the term's origin.
  explicit SmallSimplex(const Simplex& simplex) : simplex_(simplex), measure_(simplex.measure()) {
    for (const Vector3& corner : simplex.corners()) {
      centre_ += corner / static_cast<double>(simplex.size());
    }
    for (const Vector3& corner : simplex.corners()) {
      radius_ = std::max(radius_, (corner - centre_).norm());
    }
  }

  /// Adds the jet in the lanes where the rule applies, and makes those idle in `query`.
  template <std::size_t top>
    requires(top <= 3)
  void take(TermJet& term, Query& query, const LaneVector& x) const {
    const LaneVector offset = x - broadcast(centre_);
    const Lanes q = dot(offset, offset);
    const double grown = enlargement * radius_;
    if (!any(grown * grown < q + 4.0)) {
      return;  // No shell is so thick.
    }
    const Lanes r = lane_sqrt(q);
    const Lanes nearest = lane_max(r - radius_, Lanes{});
    Mask done{};
    query.for_each_shell(q, q, [&](const KernelShell& shell, Mask met) {
      const Mask small = met & (nearest * nearest >= shell.lower) &
                         ((r + radius_) * (r + radius_) <= shell.upper) &
                         (shell.scale * grown * (2.0 * r + grown) <= 1.0);
      if (any(small)) {
        add_rule<top>(term.jet, shell, small, x);
        const double share = measure_ * (16 * epsilon + truncation) * horner(shell.growth, 2.0);
        add_errors(term, shell, where(small, broadcast(share)), r + grown);
        done |= small;
      }
    });
    query.horizon = where(~done, query.horizon);
    query.dropped = where(~done, query.dropped);
  }

 private:
  /// If |ξ| ≤ 2 on the simplex enlarged so many times, Cauchy's estimate bounds the terms beyond
  /// degree 7 by 1.04 / 32⁸ of the largest value there. The rule and the integral each have them.
  static constexpr double enlargement = 32;
  static constexpr double truncation = 1.9e-12;

  template <std::size_t top>
    requires(top <= 3)
  void add_rule(LaneJet& sum, const KernelShell& shell, Mask taken, const LaneVector& x) const {
    const bool solid = simplex_.size() == 4;
    const std::size_t last = simplex_.size() - 1;
    const auto corner = [&](std::size_t k) { return broadcast(simplex_[k]); };
    Nodes nodes;
    std::size_t count = 0;
    for (const GaussNode& u : gauss_rule<6>()) {
      for (std::size_t row = 0; row < (solid ? 5U : 1U); ++row) {
        const GaussNode v = solid ? gauss_rule<5>()[row] : GaussNode{1, 1};
        const double across = u.position * v.position;
        const LaneVector start = (1 - u.position) * corner(0) + (u.position - across) * corner(1) +
                                 across * corner(last - 1);
        const double mass = measure_ * u.weight * v.weight * across * (solid ? 6 * u.position : 2);
        for (const GaussNode& w : gauss_rule<4>()) {
          nodes.set(count++ % node_block,
                    x - start - across * w.position * (corner(last) - corner(last - 1)),
                    broadcast(1), broadcast(mass * w.weight));
        }
        if (count % node_block == 0) {
          nodes.add_to<top>(sum, shell, taken);
        }
      }
    }
  }

  Simplex simplex_;
  double measure_;
  Vector3 centre_ = Vector3::Zero();
  double radius_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES

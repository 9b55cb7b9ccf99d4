#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/field/enclosure.hpp"
#include "support/kernel_definitions.hpp"
#include "support/quadrature.hpp"

// Integrals of K(r / w) / wⁿ with two derivatives, by nested Gauss rules of fixed size. Every range
// is cut where its integrand stops being analytic, so a kernel's seams cost no accuracy.

namespace support::brute_force {

using definitions::Definition;
using quadrature::Real;
using sinew::Jet;

/// A point of a primitive: the offset from it to the query point, then the kernel's width there.
using Spot = Eigen::Vector4d;
using Cuts = std::vector<double>;

inline void accumulate(Jet& sum, double weight, const Jet& term) {
  sum.value += weight * term.value;
  sum.gradient += weight * term.gradient;
  sum.hessian += weight * term.hessian;
}

inline Jet kernel_at(const Definition& kernel, const Spot& spot, int dimension) {
  const double r = std::max(spot.head<3>().norm(), 1e-100);
  definitions::Dual k = kernel.at({r / spot.w(), 1 / spot.w(), 0});
  for (int n = 0; n < dimension; ++n) {
    k = 1 / spot.w() * k;
  }
  const sinew::Vector3 unit = spot.head<3>() / r;
  const sinew::Matrix3 radial = unit * unit.transpose();
  return {k.value, k.first * unit,
          k.second * radial + k.first / r * (sinew::Matrix3::Identity() - radial)};
}

/// The integral from 0 to 1, on panels shorter than `clearance`. If `crowding` is not 0, a change
/// of variable takes away the square roots that the integrand may have at the cuts, and there are
/// more than that many panels between two of them.
template <std::invocable<double> Integrand>
Jet between_cuts(Cuts cuts, double clearance, double crowding, const Integrand& integrand) {
  std::erase_if(cuts, [](double cut) { return std::isnan(cut) || cut <= 0 || cut >= 1; });
  cuts.insert(cuts.end(), {0, 1});
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  const bool roots = crowding > 0;
  Jet sum;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const double length = cuts[k] - cuts[k - 1];
    const Real room = roots ? std::min(clearance / length, 1 / crowding) : clearance / length;
    const auto visit = [&](Real node, Real share) {
      const auto t = static_cast<double>(node);
      const double speed = roots ? 6 * t * (1 - t) : 1;
      accumulate(sum, static_cast<double>(share) * length * speed,
                 integrand(cuts[k - 1] + length * (roots ? t * t * (3 - 2 * t) : t)));
    };
    quadrature::for_each_node(
        0, 1, [room](Real /*t*/) { return room; }, visit);
  }
  return sum;
}

/// A seam is where the quadratic form r² - seam² w² vanishes. This adds each u at which it touches
/// the flat through `start + u step` that the `sides` span.
inline void add_contacts(Cuts& cuts, double seam, Spot start, Spot step, std::vector<Spot> sides) {
  const auto form = [seam](const Spot& a, const Spot& b) {
    return a.head<3>().dot(b.head<3>()) - seam * seam * a.w() * b.w();
  };
  while (!sides.empty()) {
    const Spot side = sides.back();
    sides.pop_back();
    const auto project = [&](Spot& spot) { spot -= form(spot, side) / form(side, side) * side; };
    project(start);
    project(step);
    std::for_each(sides.begin(), sides.end(), project);
  }
  const double middle = -form(start, step) / form(step, step);
  const double spread = middle * middle - form(start, start) / form(step, step);
  if (spread >= 0) {
    cuts.insert(cuts.end(), {middle - std::sqrt(spread), middle + std::sqrt(spread)});
  }
}

/// Where a seam touches some face of a slice, as the slices grow from corner 0 to the far facet.
template <std::size_t count>
  requires(count > 1)
Cuts contacts(const Definition& kernel, const std::array<Spot, count>& corners) {
  Cuts cuts;
  for (unsigned face = 2; face < 1U << count; face += 2) {
    std::vector<Spot> sides;
    const auto first = static_cast<std::size_t>(std::countr_zero(face));
    for (std::size_t k = first + 1; k < count; ++k) {
      if ((face >> k & 1U) != 0) {
        sides.emplace_back(corners[k] - corners[first]);
      }
    }
    for (const double seam : kernel.seams) {
      add_contacts(cuts, seam, corners[0], corners[first] - corners[0], sides);
    }
  }
  return cuts;
}

/// The mean over a simplex, as the mean of its slices. A solid gets fewer panels, for speed.
template <std::size_t count>
  requires(count > 0)
Jet simplex_mean(const Definition& kernel, const std::array<Spot, count>& corners, int dimension) {
  if constexpr (count == 1) {
    return kernel_at(kernel, corners[0], dimension);
  } else {
    double clearance = 2;
    for (std::size_t k = 1; k < count; ++k) {
      const double width = std::min(corners[0].w(), corners[k].w());
      clearance = std::min(clearance, width / (corners[k] - corners[0]).norm());
    }
    const auto slice_at = [&](double u) {
      std::array<Spot, count - 1> slice;
      for (std::size_t k = 1; k < count; ++k) {
        slice[k - 1] = corners[0] + u * (corners[k] - corners[0]);
      }
      Jet share;
      accumulate(share, (count - 1) * std::pow(u, count - 2),
                 simplex_mean(kernel, slice, dimension));
      return share;
    };
    if (kernel.seams.empty()) {
      return between_cuts({}, clearance, 0, slice_at);
    }
    const double crowding = dimension < 3 ? 10 : 1;
    return between_cuts(contacts(kernel, corners), clearance / 2, count > 2 ? crowding : 0,
                        slice_at);
  }
}

/// Where a path from 0 to 1 crosses a seam, by sampling and bisection.
template <std::invocable<double> Path>
Cuts crossings(const Definition& kernel, const Path& path) {
  constexpr int samples = 300;
  Cuts cuts;
  for (const double seam : kernel.seams) {
    const auto inside = [&](double t) {
      const Spot spot = path(t);
      return spot.head<3>().norm() < seam * spot.w();
    };
    for (int k = 0; k < samples; ++k) {
      sinew::Range bracket{1.0 * k / samples, (k + 1.0) / samples};
      const bool before = inside(bracket.lower);
      if (before != inside(bracket.upper)) {
        for (int step = 0; step < 50; ++step) {
          (inside(bracket.middle()) == before ? bracket.lower : bracket.upper) = bracket.middle();
        }
        cuts.push_back(bracket.middle());
      }
    }
  }
  return cuts;
}

/// The mean along a path from 0 to 1, which is at most some 40 widths long.
template <std::invocable<double> Path, std::invocable<double> Weight>
Jet path_mean(const Definition& kernel, const Path& path, const Weight& weight) {
  return between_cuts(crossings(kernel, path), 0.01, 0, [&](double t) {
    Jet share;
    accumulate(share, weight(t), kernel_at(kernel, path(t), 1));
    return share;
  });
}

/// The integral over a whole plane, in rings about the query point's foot. On a ring the integrand
/// has degree 2 in the angle, so four points are exact. A ring's radius is scale t / (1 - t).
inline Jet whole_plane(const Definition& kernel, const sinew::Vector3& normal, double height,
                       double width) {
  const sinew::Vector3 u = normal.unitOrthogonal();
  const sinew::Vector3 v = normal.cross(u);
  const double scale = std::hypot(width, height);
  const auto spot = [&](double t, const sinew::Vector3& outward) {
    const sinew::Vector3 offset = height * normal + scale * t / (1 - t) * outward;
    return Spot(offset.x(), offset.y(), offset.z(), width);
  };
  const Cuts cuts = crossings(kernel, [&](double t) { return spot(t, u); });
  return between_cuts(cuts, 0.02, 0, [&](double t) {
    Jet ring;
    for (const sinew::Vector3& outward : std::array<sinew::Vector3, 4>{u, v, -u, -v}) {
      accumulate(ring, std::numbers::pi / 2 * scale * scale * t / std::pow(1 - t, 3),
                 kernel_at(kernel, spot(t, outward), 2));
    }
    return ring;
  });
}

}  // namespace support::brute_force

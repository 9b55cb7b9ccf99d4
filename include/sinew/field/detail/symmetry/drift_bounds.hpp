#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/symmetry.hpp"
#include "sinew/field/detail/symmetry/corner_key.hpp"
#include "sinew/field/detail/symmetry/outline.hpp"
#include "sinew/field/detail/symmetry/sight.hpp"

// For a rigid motion V and a radial kernel, V(x)·∇K(x - y) = V(y)·∇K(x - y). Where V(y) runs along
// the primitive, the divergence theorem takes that to the primitive's facets: its ends, edges or
// faces, with outer normals n. So the primitive's drift is
//
//   ∫ V⊥·∇K  -  ∫ over facets (V·n) K  +  ∫ along an arc (V·curvature) K,
//
// with V⊥ the part of V(y) that leaves the primitive. A strut that slides, or an arc that turns
// about its axis, leaves only its ends, and a circle nothing. Where two primitives go on from each
// other, their normals cancel.

namespace sinew::detail {

/// Bounds the derivatives of a Ridge's drifts, from the skeleton and the kernel's ceilings.
class DriftBounds {
 public:
  DriftBounds(const Outline& outline, const KernelTable& kernel) : kernel_(&kernel) {
    Facets facets;
    for (const Outline::Flat& flat : outline.flats) {
      add(flat, facets);
    }
    for (const Outline::Round& round : outline.rounds) {
      add(round, facets);
    }
    for (const TermCluster& other : outline.others) {
      parts_.push_back(
          {Kind::other, {other.bounds.center()}, other.bounds, other.widths, other.mass});
    }
    for (const Part& part : parts_) {
      const double width = part.widths.lower;
      const double mass = part.weight * sight_of(part, Vector3::Zero()).measure();
      total_plain_ += mass * (part.kind == Kind::facet ? 1 : part.arc.curvature);
      total_derived_ += part.kind == Kind::facet ? 0 : mass / width;
      narrowest_ = std::min(narrowest_, width);
      widest_ = std::max(widest_, part.widths.upper);
    }
    for (const Kink& kink : kernel.kinks()) {
      least_reach_ = std::max(least_reach_, kink.distance);
    }
    tree_ = BoxTree(parts_, [](const Part& part) { return part.bounds; });
  }

  /// Fills in the bounds. Far parts are bounded all together, once that adds little.
  void bound(Ridge& ridge, const Ball& ball, double negligible) const {
    if (parts_.empty()) {
      return;
    }
    const Box whole = tree_.bounds().merged(ball.bounds());
    const double size = whole.sizes().norm();
    const double turning = ridge.spin.norm();
    const Ball padded_ball{ball.centre, ball.radius + 64 * epsilon * (ball.centre.norm() + size)};
    for (double reach = std::min(least_reach_, kernel_->support());; reach *= 4) {
      ridge.second = ridge.jump = ridge.third = Vector3::Zero();
      const Ball near{ball.centre, padded_ball.radius + reach * widest_};
      tree_.for_each_in_ball(near, [&](std::size_t k) { add_to(ridge, parts_[k], padded_ball); });
      const Ceiling most = near.radius > size ? Ceiling{} : kernel_->ceiling(reach);
      const double derived = (1 + turning * size) * total_derived_;
      const double plain =
          (1 + turning * size) * total_plain_ + 2 * turning * widest_ * total_derived_;
      const double far = (plain * most.second + derived * most.third) / square(narrowest_);
      if (!(far > std::max(ridge.third[0], negligible))) {
        const double far_second = (plain * most.first + derived * most.second) / narrowest_;
        ridge.second = 1.001 * (ridge.second + Vector3::Constant(far_second));
        ridge.third = 1.001 * (ridge.third + Vector3::Constant(far));
        return;
      }
    }
  }

 private:
  enum class Kind { facet, flat, round, other };

  struct Part {
    Kind kind{};
    Simplex simplex;
    Box bounds;
    Range widths;
    double weight = 0;               ///< A facet's is the sum of its primitives'.
    Matrix3 felt = Matrix3::Zero();  ///< Takes a velocity to the weighted V·n or V⊥.
    ArcFrame arc{Vector3::Zero(), Vector3::Zero(), Vector3::Zero()};
  };

  /// Positions in `parts_`.
  using Facets = std::map<CornerKey, std::size_t>;

  /// The integrals of the kernel's ceilings over a part.
  struct Integrals {
    double first = 0;
    double second = 0;
    double third = 0;
    double jump = 0;
  };

  /// Projects onto the directions that leave a simplex.
  static Matrix3 leaving(const Simplex& simplex) {
    Matrix3 projector = Matrix3::Identity();
    for (std::size_t k = 1; k < simplex.size(); ++k) {
      const Vector3 along =
          (projector * Vector3(projector * (simplex[k] - simplex[0]))).normalized();
      projector -= along * along.transpose();
    }
    return projector;
  }

  static Simplex facet_opposite(const Simplex& simplex, std::size_t k) {
    if (simplex.size() == 2) {
      return {simplex[1 - k]};
    }
    return simplex.size() == 3 ? Simplex{simplex[(k + 1) % 3], simplex[(k + 2) % 3]}
                               : face_opposite(simplex, k);
  }

  void add(const Outline::Flat& flat, Facets& facets) {
    const auto& [simplex, width, weight] = flat;
    const std::size_t count = simplex.size();
    if (count < 4) {
      parts_.push_back({Kind::flat,
                        simplex,
                        simplex.bounds(),
                        {width, width},
                        weight,
                        weight * leaving(simplex)});
    }
    for (std::size_t k = 0; k < count && count > 1; ++k) {
      const Simplex facet = facet_opposite(simplex, k);
      const Vector3 normal = (leaving(facet) * (facet[0] - simplex[k])).normalized();
      add_facet(facet, normal, width, weight, facets);
    }
  }

  void add(const Outline::Round& round, Facets& facets) {
    const auto& [arc, ends, width, weight] = round;
    const Ball around{arc.middle, std::min(arc.extent / 2, 2 / arc.curvature)};
    parts_.push_back(
        {Kind::round, {arc.middle}, around.bounds(), {width, width}, weight, Matrix3::Zero(), arc});
    if (!ends.empty()) {
      add_facet({ends[0]}, -arc.part(0, 0).tangent, width, weight, facets);
      add_facet({ends[1]}, arc.part(arc.extent, arc.extent).tangent, width, weight, facets);
    }
  }

  void add_facet(const Simplex& facet, const Vector3& normal, double width, double weight,
                 Facets& facets) {
    const auto [place, is_new] = facets.try_emplace(key_of(facet, width, 0), parts_.size());
    if (is_new) {
      parts_.push_back({Kind::facet, facet, facet.bounds(), {width, width}});
    }
    parts_[place->second].weight += weight;
    parts_[place->second].felt.row(0) += weight * normal.transpose();
  }

  static Sight sight_of(const Part& part, const Vector3& point) {
    if (part.kind == Kind::other) {
      return {std::sqrt(part.bounds.squaredExteriorDistance(point)), 1};
    }
    return part.kind == Kind::round ? Sight(part.arc, point) : Sight(part.simplex, point);
  }

  /// In layers of distance, which double in thickness.
  [[nodiscard]] Integrals integrate(const Sight& sight, const Range& widths, double radius) const {
    Integrals sum;
    double near = std::max(sight.distance() - radius, 0.0) / widths.upper;
    double step = 0.25 + near / 8;
    for (double counted = 0; near < kernel_->support() && counted < sight.measure(); step *= 2) {
      const Ceiling most = kernel_->ceiling(near);
      near = std::min(near + step, kernel_->support());
      const double reached = std::max(sight.within(near * widths.upper + radius), counted);
      sum.first += (reached - counted) * most.first;
      sum.second += (reached - counted) * most.second;
      sum.third += (reached - counted) * most.third;
      counted = reached;
    }
    for (const Kink& kink : kernel_->kinks()) {
      sum.jump += kink.jump * sight.between(kink.distance * widths.lower - radius,
                                            kink.distance * widths.upper + radius);
    }
    const double s2 = 1 / square(widths.lower);
    return {sum.first / widths.lower, s2 * sum.second, s2 * sum.third / widths.lower,
            s2 * sum.jump};
  }

  /// At least the weight times V·n or V⊥ on a part, for the motion with `velocity` at `centre`.
  static double felt_by(const Part& part, const Ball& ball, const Vector3& velocity,
                        const Vector3& spin) {
    if (part.kind == Kind::other) {
      return part.weight * (1 + spin.norm() * ball.radius);
    }
    double most = 0;
    for (const Vector3& corner : part.simplex.corners()) {
      const Vector3 there = velocity + spin.cross(corner - ball.centre);
      const double rounding = 256 * epsilon * (1 + spin.norm() * (corner - ball.centre).norm());
      const double felt = part.kind == Kind::round ? part.weight * off_arc(part.arc, there, spin)
                                                   : (part.felt * there).norm();
      most = std::max(most, felt + part.weight * rounding);
    }
    return most;
  }

  /// At least V⊥ on an arc: the speed of what is left of the motion without the arc's own.
  static double off_arc(const ArcFrame& arc, const Vector3& at_middle, const Vector3& spin) {
    const double span = std::min(arc.extent / 2, 2 / arc.curvature);
    const double along = at_middle.dot(arc.tangent);
    const Vector3 own_spin = along * arc.curvature * arc.tangent.cross(arc.inward);
    return std::min((at_middle - along * arc.tangent).norm() + (spin - own_spin).norm() * span,
                    at_middle.norm() + spin.norm() * span);
  }

  void add_to(Ridge& ridge, const Part& part, const Ball& ball) const {
    const Integrals sum = integrate(sight_of(part, ball.centre), part.widths, ball.radius);
    for (Eigen::Index k = 0; k < 3 && sum.second > 0; ++k) {
      const Vector3 spin = k == 0 ? ridge.spin : Vector3::Zero();
      const double felt = felt_by(part, ball, ridge.axes.col(k), spin);
      // The factors of K and of ∇K. Another primitive's drift is V(x)·∇K, and V(x) turns.
      const double turning = part.kind == Kind::other ? 2 * spin.norm() * part.weight : 0;
      const double plain = part.kind == Kind::facet ? felt : felt * part.arc.curvature + turning;
      const double derived = part.kind == Kind::facet ? 0 : felt;
      ridge.second[k] += plain * sum.first + derived * sum.second;
      ridge.third[k] += plain * sum.second + derived * sum.third;
      ridge.jump[k] += derived * sum.jump;
    }
  }

  const KernelTable* kernel_;
  std::vector<Part> parts_;
  BoxTree tree_;
  double total_plain_ = 0;    ///< The mass under K in all drifts, at unit speed.
  double total_derived_ = 0;  ///< The same under ∇K, over the widths.
  double narrowest_ = infinity;
  double widest_ = 0;
  double least_reach_ = 8;  ///< In kernel widths, past every kink.
};

}  // namespace sinew::detail

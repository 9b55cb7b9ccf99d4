#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/field/detail/probe.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail {

/// Balls whose field over the threshold is gain × exp(-q), where q is the squared distance in
/// widths.
struct Atoms {
  std::vector<Ball> widths;
  double gain = 0;
  double radius = 0;  ///< In widths.

  /// In widths. All atoms beyond it together add under `faint`.
  double farthest = 0;
  static constexpr double faint = 1e-6;

  double thinnest = infinity;
  BoxTree tree;

  /// A ball's own field is 1 at its radius, where the kernel has fallen to `blend`.
  Atoms(std::vector<Ball> balls, double blend, double threshold)
      : widths(std::move(balls)),
        gain(1 / (blend * threshold)),
        radius(std::sqrt(-std::log(blend))),
        farthest(
            std::sqrt(std::log(std::max(gain * static_cast<double>(widths.size()), 1.0) / faint))) {
    for (Ball& ball : widths) {
      ball.radius /= radius;
      thinnest = std::min(thinnest, ball.radius);
    }
    tree = BoxTree(widths, [&](const Ball& ball) {
      return Ball{ball.centre, farthest * ball.radius}.bounds();
    });
  }
};

}  // namespace sinew::detail

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// exp(-q) for q ≥ 0, within 4e-6 + 2e-7 q of itself; or 2e-35 where it is less than that.
inline Floats float_fade(Floats q) {
  const Floats power = float_min(q, floats(80.F)) * -std::numbers::log2e_v<float>;
  const FloatMask whole = __builtin_convertvector(power - 0.5F, FloatMask);
  const Floats r = (power - floats(whole)) * std::numbers::ln2_v<float>;
  const Floats r2 = r * r;
  const Floats series = 1 + r + r2 * ((0.5F + r * (1.F / 6)) + r2 * (1.F / 24 + r * (1.F / 120)));
  return series * std::bit_cast<Floats>((whole + 127) << 23);
}

/// A probe of some atoms. Those that are far from the frame count only as noise.
class AtomProbe final : public LevelProbe {
 public:
  /// The atoms and their field must outlive this.
  AtomProbe(const Atoms& atoms, const FieldView& field, double threshold)
      : atoms_(&atoms), exact_(field, threshold, {}) {}

  void focus(const Ball& frame, Use use) override {
    if ((frame.centre - region_.centre).norm() + frame.radius > region_.radius ||
        region_.radius > 4 * std::max(frame.radius, atoms_->thinnest)) {
      gather({frame.centre, frame.radius + std::max(frame.radius, 1.5 * atoms_->thinnest)});
    }
    is_exact_ = frame.radius < 0.02 * atoms_->thinnest;
    if (is_exact_) {
      exact_.focus(frame, use);
    }
    choose(frame);
  }

  const ExcessBounds& bound(const FloatVector& centres, Floats radii) override {
    const auto gain = static_cast<float>(atoms_->gain);
    Floats value{};
    Floats concavity{};
    FloatVector gradient;
    FloatMatrix convex;
    for (const Near& atom : near_) {
      const FloatVector v = atom.offset_at(centres);
      const Floats own = float_fade(dot(v, v));
      value += own;
      gradient = gradient + atom.s * own * v;
      concavity += atom.s * atom.s * own;
      convex.add_product(atom.s * atom.s * own * v, v);
    }
    centres_ = centres;
    radii_ = radii + 1e-5F;
    concavity_ = 2 * gain * concavity;
    bounds_.value = gain * value - 1;
    bounds_.gradient = floats(-2 * gain) * gradient;
    bounds_.hessian = {
        floats(4 * gain) * convex.diagonal - FloatVector{concavity_, concavity_, concavity_},
        floats(4 * gain) * convex.off};
    sum_bounds(gain);
    return is_exact_ ? exact_.bound(centres, radii) : bounds_;
  }

  /// The kernel is convex in q, so the first bound of strut_probe.hpp holds.
  CubeFacts cube_facts() override {
    if (is_exact_) {
      return exact_.cube_facts();
    }
    const Floats fall = radii_ * (norm(bounds_.gradient) + bounds_.noise[1] +
                                  radii_ * (concavity_ + bounds_.noise[2]) / 2);
    return {bounds_.value - bounds_.noise[0] - fall, most_ + bounds_.noise[0] - 1};
  }

  Floats local_radii() override {
    Floats least = floats(1e30F);
    Floats s = floats(1.F);
    for (const Near& atom : near_) {
      const FloatVector v = atom.offset_at(centres_);
      s = dot(v, v) < least ? floats(atom.s) : s;
      least = float_min(dot(v, v), least);
    }
    return static_cast<float>(atoms_->radius) / s;
  }

 private:
  /// Atoms about the region's centre, in its radii.
  struct Pack {
    FloatVector centre{floats(1e6F), {}, {}};  ///< Lanes with no atom are out of reach.
    Floats s = floats(1.F);
  };

  /// An atom in the frame.
  struct Near {
    std::array<float, 3> offset{};  ///< From it to the frame's centre, in widths.
    float s = 0;

    [[nodiscard]] FloatVector offset_at(const FloatVector& at) const {
      return {offset[0] + s * at.x, offset[1] + s * at.y, offset[2] + s * at.z};
    }
  };

  /// Of exp(-r²) from r on, given `fading` = exp(-r²). See Gaussian::third_bound.
  static Floats third_bound(Floats r, Floats fading) {
    return r < 1.651F ? float_min(float_max(5.657F * fading, floats(1.062F)), floats(3.904F))
                      : (8 * r * r - 12) * r * fading;
  }

  void gather(const Ball& region) {
    region_ = region;
    packs_.clear();
    std::size_t count = 0;
    atoms_->tree.for_each_overlap(region.bounds(), [&](std::size_t k) {
      const Ball& atom = atoms_->widths[k];
      const Vector3 offset = atom.centre - region.centre;
      if (offset.squaredNorm() < square(region.radius + atoms_->farthest * atom.radius)) {
        const std::size_t lane = count++ % float_count;
        Pack& pack = lane == 0 ? packs_.emplace_back() : packs_.back();
        pack.centre.set(lane, offset / region.radius);
        pack.s[lane] = static_cast<float>(region.radius / atom.radius);
      }
    });
  }

  /// A small frame needs less noise, and so takes in more atoms.
  void choose(const Ball& frame) {
    const auto scale = static_cast<float>(frame.radius / region_.radius);
    const auto size = static_cast<float>(frame.radius / atoms_->thinnest);
    const float limit = std::log(std::max(static_cast<float>(atoms_->gain), 1.F) * 400.F /
                                 std::min(size * size * 4, 1.F));
    const FloatVector centre = floats(Vector3((frame.centre - region_.centre) / region_.radius));
    near_.clear();
    std::array<Floats, 4> far{};
    for (const Pack& pack : packs_) {
      const FloatVector offset = pack.s * (centre - pack.centre);
      const Floats s = scale * pack.s;
      const Floats gap = positive_part(norm(offset) - 1.001F * s);
      const FloatMask is_near = gap * gap < limit;
      for (unsigned bits = bits_of(is_near); bits != 0; bits &= bits - 1) {
        const int lane = std::countr_zero(bits);
        near_.push_back({{offset.x[lane], offset.y[lane], offset.z[lane]}, s[lane]});
      }
      // So far out, the derivative of order n is at most (2 r)ⁿ exp(-r²), which falls with r.
      Floats bound = (is_near | (gap > 9)) ? Floats{} : float_fade(gap * gap);
      for (Floats& sum : far) {
        sum += bound;
        bound *= 2 * gap * s;
      }
    }
    auto rest = static_cast<float>(2 * Atoms::faint);
    for (std::size_t order = 0; order < far.size(); ++order) {
      far_.at(order) = rest;
      rest *= 2 * static_cast<float>(atoms_->farthest) * size;
      for (std::size_t lane = 0; lane < float_count; ++lane) {
        far_.at(order) += 1.01F * static_cast<float>(atoms_->gain) * far.at(order)[lane];
      }
    }
    size_ = size;
  }

  void sum_bounds(float gain) {
    Floats most{};
    Floats third{};
    for (const Near& atom : near_) {
      const Floats gap = positive_part(norm(atom.offset_at(centres_)) - atom.s * radii_);
      const Floats fading = float_fade(gap * gap);
      most += fading;
      third += atom.s * atom.s * atom.s * third_bound(gap, fading);
    }
    most_ = 1.001F * gain * most;
    const Floats noise = (5e-5F + 1e-7F * static_cast<float>(near_.size())) * (1 + size_) * most_;
    bounds_.third = 1.001F * gain * third + far_[3];
    bounds_.noise = {noise + far_[0], 10 * size_ * noise + far_[1],
                     100 * size_ * size_ * noise + far_[2]};
  }

  ExcessBounds bounds_;
  FloatVector centres_;
  Floats radii_{};
  Floats concavity_{};
  Floats most_{};
  const Atoms* atoms_;
  FieldProbe exact_;
  Ball region_{Vector3::Zero(), 0};
  std::vector<Pack> packs_;
  std::vector<Near> near_;
  std::array<float, 4> far_{};  ///< Bounds on the other atoms' value and three derivatives.
  float size_ = 0;              ///< The frame's radius, in the thinnest widths.
  bool is_exact_ = false;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/field/detail/near_terms.hpp"
#include "sinew/field/detail/probe.hpp"

// The formulae are those of strut_terms.hpp. Two more facts settle large cubes:
//
// The kernel is convex in |v|², so f(x + h) ≥ f + ∇f·h - b |h|²/2 at any distance, where
// b = 6 m ∫ u p².
//
// The gradient is a positive sum of the directions to the skeleton in reach. If all that lies to
// one side of a cube, the cube has no critical point at which the field is positive. Where the
// field is 0, the part of a pit is played by a point that is farthest from the skeleton, counted in
// widths. The nearest places of the skeleton surround such a point, so the same test rules it out
// if it takes in those too.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A probe of a `StrutField`, which must outlive it.
class StrutProbe final : public LevelProbe {
 public:
  StrutProbe(const StrutField& field, double threshold)
      : exact_(FieldView(field), threshold, {}), near_(field, threshold), reach_(field.reach()) {}

  /// Single precision would not resolve what a very small frame is used for.
  void focus(const Ball& frame, Use use) override {
    listed_ = use == Use::cubes ? NearTerms::farthest : 1;
    near_.focus(frame, listed_);
    const Ball& region = near_.region();
    const double per_radius = 1 / region.radius;
    scale_ = static_cast<float>(frame.radius * per_radius);
    origin_ = floats(Vector3((frame.centre - region.centre) * per_radius));
    const float most_u = near_.most_u();
    count_ = thick_ = near_.terms().size();
    if (use == Use::cubes && most_u * scale_ >= 0.8F) {
      const auto is_thick = [&](const NearTerm* term) { return term->most_u * scale_ < 0.8F; };
      thick_ -= std::ranges::partition(near_.terms(), is_thick).size();
    }
    is_exact_ = most_u > 0 && most_u * scale_ < 0.04F;
    if (is_exact_) {
      exact_.focus(frame, use);
    }
    if (lines_.size() <= near_.terms().size()) {
      lines_.resize(2 * near_.terms().size() + 1);
    }
  }

  const ExcessBounds& bound(const FloatVector& centres, Floats radii) override {
    radii_ = scale_ * radii + 1e-6F;
    find_lines(origin_ + floats(scale_) * centres);
    if (is_exact_) {
      return exact_.bound(centres, radii);
    }
    sum_jets();
    sum_bounds();
    return bounds_;
  }

  Floats values(const FloatVector& points) override {
    const FloatVector at = origin_ + floats(scale_) * points;
    Floats sum{};
    for (const NearTerm* term : near_.terms()) {
      Line line;
      find_line(*term, at, Floats{}, line);
      const Chord chord = chord_of(line);
      sum += chord.mass * chord.twice_mean();
    }
    return sum - 1;
  }

  CubeFacts cube_facts() override {
    if (is_exact_) {
      return exact_.cube_facts();
    }
    const FloatVector& gradient = bounds_.gradient;
    const Floats rise = (float_abs(gradient.x) + float_abs(gradient.y) + float_abs(gradient.z)) *
                        0.57736F;  // Over the cube, for each unit of its radius.
    const Floats radius = radii_ / scale_;
    const Floats noise =
        bounds_.noise[0] + radius * (bounds_.noise[1] + radius * bounds_.noise[2] / 2);
    Floats farthest = floats(1e3F);
    for (const Line& line : lines()) {
      farthest = float_min(farthest, line.distance + line.term->most_u * radii_);
    }
    CubeFacts facts{least_ - 1 - noise, bounds_.noise[0] - 1, farthest < listed_};
    farthest = float_max(farthest, floats(1.F)) + 1e-3F;
    const Floats margin = 1.001F * radii_ * rise;
    for (const Line& line : lines()) {
      const NearTerm& term = *line.term;
      const Floats shift = term.most_u * radii_;
      const Floats gap = unit_clamp(line.distance - shift);
      const Floats p = 1 - gap * gap;
      facts.most += term.peak * p * p * p *
                    float_min(line.within(1 + shift).length(), 32.F / 35 * line.per_length);

      const Span span = line.within(farthest + shift);
      const Floats first = dot(line.start, gradient) + term.u * margin + 1e-4F * rise;
      const Floats change = dot(line.step, gradient) + term.rise * margin;
      facts.is_regular &= (line.distance > farthest + shift) |
                          (first + float_max(span.from * change, span.to * change) < 0);
    }
    return facts;
  }

  Floats local_radii() override {
    Floats least = floats(1e3F);
    Floats u = floats(1 / scale_);
    for (const Line& line : lines()) {
      u = line.distance < least ? line.term->u + line.term->rise * unit_clamp(line.foot) : u;
      least = float_min(line.distance, least);
    }
    return 1 / (static_cast<float>(reach_) * scale_ * u);
  }

 private:
  struct Span {
    Floats from;
    Floats to;

    [[nodiscard]] Floats length() const { return to - from; }
  };

  /// v as a function of λ.
  struct Line {
    FloatVector start;
    FloatVector step;
    Floats inverse_step{};
    Floats per_length{};  ///< At least that, throughout the ball.
    Floats foot{};        ///< The λ at which |v| is least.
    Floats least{};       ///< |v|² there.
    Floats distance{};    ///< The least |v| between the ends.
    Span chord{};         ///< Where it is under 1.
    const NearTerm* term = nullptr;

    [[nodiscard]] Span within(Floats radius) const {
      const Floats half = float_sqrt(positive_part(radius * radius - least)) * inverse_step;
      return {unit_clamp(foot - half), unit_clamp(foot + half)};
    }
  };

  static FloatVector spread(const std::array<float, 3>& v) {
    return {floats(v[0]), floats(v[1]), floats(v[2])};
  }

  [[nodiscard]] std::span<const Line> lines() const { return {lines_.data(), count_}; }

  [[gnu::always_inline]] static void find_line(const NearTerm& term, const FloatVector& at,
                                               Floats radii, Line& line) {
    const FloatVector start = spread(term.start) + floats(term.u) * at;
    const FloatVector step = spread(term.step) + floats(term.rise) * at;
    const Floats squared_step = dot(step, step) + 1e-30F;
    const Floats inverse = 1 / squared_step;
    const Floats length = float_sqrt(squared_step);
    const Floats foot = -dot(start, step) * inverse;
    const FloatVector nearest = start + foot * step;
    const Floats least = dot(nearest, nearest);
    const Floats beyond = unit_clamp(foot) - foot;
    const Floats half = float_sqrt(positive_part(1 - least) * inverse);
    line.start = start;
    line.step = step;
    line.inverse_step = length * inverse;
    line.per_length = 1 / float_max(length - std::abs(term.rise) * radii, floats(1e-15F));
    line.foot = foot;
    line.least = least;
    line.distance = float_sqrt(least + beyond * beyond * squared_step);
    line.chord = {unit_clamp(foot - half), unit_clamp(foot + half)};
    line.term = &term;
  }

  /// Short loops, one after another, let the processor overlap the terms.
  void find_lines(const FloatVector& at) {
    const std::span<const NearTerm*> terms = near_.terms();
    const Floats radii = radii_;
    Line* const lines = lines_.data();
    for (std::size_t k = 0; k < terms.size(); ++k) {
      find_line(*terms[k], at, radii, lines[k]);
    }
  }

  /// Over the span, let s run from -1 to 1. Then v = middle + s half, u = u0 + s u1 and
  /// p = p0 - s p1 - s² p2.
  struct Chord {
    FloatVector middle;
    FloatVector half;
    Floats u0, u1;
    Floats p0, p1, p2;
    Floats mass;  ///< For each unit of s.

    /// Of p³ / u at two opposite nodes.
    [[nodiscard]] Floats pair_at(float s) const {
      const Floats even = p0 - s * s * p2;
      const Floats ahead = even - s * p1;
      const Floats behind = even + s * p1;
      const Floats u_ahead = u0 + s * u1;
      const Floats u_behind = u0 - s * u1;
      return (ahead * ahead * (ahead * u_behind) + behind * behind * (behind * u_ahead)) /
             (u_ahead * u_behind);
    }

    /// Of p³ / u, by four Gauss nodes.
    [[nodiscard]] Floats twice_mean() const {
      return 0.65214515F * pair_at(0.33998104F) + 0.34785485F * pair_at(0.86113631F);
    }
  };

  [[gnu::always_inline]] static Chord chord_of(const Line& line) {
    const NearTerm& term = *line.term;
    const Floats reach = line.chord.length() / 2;
    const Floats at = line.chord.from + reach;
    const FloatVector middle = line.start + at * line.step;
    const FloatVector half = reach * line.step;
    return {middle,
            half,
            term.u + term.rise * at,
            term.rise * reach,
            positive_part(1 - dot(middle, middle)),
            2 * dot(middle, half),
            dot(half, half),
            term.mass * reach};
  }

  /// The sums lack their factors: -6 for the gradient, 6 for b and 24 for the rest of the Hessian.
  void sum_jets() {
    constexpr float s = 0.77459667F;  // √(3/5)
    Floats value{};
    Floats concavity{};
    FloatVector gradient;
    FloatMatrix convex;
    const auto least = [&] {
      return value - 6 * radii_ * (norm(gradient) + radii_ * concavity / 2);
    };
    least_ = Floats{};
    for (std::size_t k = 0; k < count_; ++k) {
      const Line& line = lines_[k];
      if (k == thick_) [[unlikely]] {
        least_ = least();
      }
      if (bits_of(line.distance < 1) == 0) {
        continue;
      }
      const Chord chord = chord_of(line);
      const FloatVector& middle = chord.middle;
      const FloatVector& half = chord.half;
      const Floats mass = chord.mass;
      value += mass * chord.twice_mean();

      const Floats even = chord.p0 - 0.6F * chord.p2;
      const Floats ahead = even - s * chord.p1;
      const Floats behind = even + s * chord.p1;
      // Each node's weight times p, and the same times u.
      const Floats wa = 5.F / 9 * mass * ahead;
      const Floats wb = 5.F / 9 * mass * behind;
      const Floats wm = 8.F / 9 * mass * chord.p0;
      const Floats ua = wa * (chord.u0 + s * chord.u1);
      const Floats ub = wb * (chord.u0 - s * chord.u1);
      const Floats um = wm * chord.u0;
      gradient = gradient + (wa * ahead + wb * behind + wm * chord.p0) * middle +
                 s * (wa * ahead - wb * behind) * half;
      concavity += ua * ahead + ub * behind + um * chord.p0;
      const Floats mixed = s * (ua - ub);
      convex.add_product((ua + ub + um) * middle + mixed * half, middle);
      convex.add_product(mixed * middle + 0.6F * (ua + ub) * half, half);
    }
    if (listed_ > 1) {
      least_ = float_max(least_, least());
    }
    const Floats second = floats(24 * scale_ * scale_);
    concavity *= 6 * scale_ * scale_;
    bounds_.value = value - 1;
    bounds_.gradient = floats(-6 * scale_) * gradient;
    bounds_.hessian = {second * convex.diagonal - FloatVector{concavity, concavity, concavity},
                       second * convex.off};
  }

  void sum_bounds() {
    Floats third{};
    std::array<Floats, 3> noise{};
    for (const Line& line : lines()) {
      const NearTerm& term = *line.term;
      const Floats shift = term.most_u * radii_;
      if (bits_of(line.distance < 1 + shift) == 0) {
        continue;
      }
      const Floats near = line.within(1 + shift).length();
      const Floats rim = near - line.within(positive_part(0.89F - shift)).length();
      const Floats off_line = float_sqrt(line.least) - shift;
      const Floats whole = 36.5F - 9 * unit_clamp((off_line - 0.41F) * (1 / 0.21F));
      third += term.third * float_min(21.5F * near + float_min(26.5F * rim, 11 * line.per_length),
                                      whole * line.per_length);
      const Floats gap = unit_clamp(line.distance - shift);
      const Floats p = 1.003F - gap * gap;
      noise[0] += term.noise[0] * near * p * p;
      noise[1] += term.noise[1] * near * p;
      noise[2] += term.noise[2] * near;
    }
    const float summing = 1 + static_cast<float>(count_) / 32;
    bounds_.third = scale_ * scale_ * scale_ * third;
    bounds_.noise = {summing * noise[0] + 1e-6F, summing * scale_ * noise[1] + 1e-18F,
                     summing * scale_ * scale_ * noise[2]};
  }

  ExcessBounds bounds_;
  FloatVector origin_;  ///< Of the frame, in the region.
  Floats radii_{};      ///< Of the last balls, in the region.
  Floats least_{};      ///< Of the field, in the last balls.
  FieldProbe exact_;
  NearTerms near_;
  std::vector<Line> lines_;
  std::size_t count_ = 0;

  /// The first terms are wide beside the frame. They alone may give a better `least_` than all.
  std::size_t thick_ = 0;
  double reach_;
  float scale_ = 1;   ///< The frame's radius in the region's.
  float listed_ = 1;  ///< In widths: how near a term must come.
  bool is_exact_ = false;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/core/detail/float_lanes.hpp"
#include "sinew/field/detail/strut_field.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The part of a `StrutTerm` that is near a region, about the region's centre and in its radii. At
/// x, the scaled offset is (u x + start) + λ (rise x + step).
struct NearTerm {
  std::array<float, 3> start{};
  std::array<float, 3> step{};
  float u = 0;
  float rise = 0;
  float most_u = 0;
  float mass = 0;
  float peak = 0;
  float third = 0;               ///< The mass times the squared `most_u`.
  std::array<float, 3> noise{};  ///< In the jet, for each unit of λ that is in reach.
};

/// Finds the few terms of a field that matter within a ball. It keeps those of a larger region,
/// since the next ball is usually close by.
class NearTerms {
 public:
  /// In widths: the most that can be asked for. The support ends at 1.
  static constexpr float farthest = 1.25F;

  /// The field must outlive this. Masses are divided by the threshold.
  NearTerms(const StrutField& field, double threshold) : field_(&field), threshold_(threshold) {}

  /// Chooses the terms that come within `reach` widths of a ball.
  void focus(const Ball& ball, float reach) {
    const double room = region_.radius - ball.radius;
    if (room <= 0 || (ball.centre - region_.centre).squaredNorm() >= room * room) {
      gather_about(ball);
    }
    choose(ball, reach);
    if (region_.radius > 8.0 * ball.radius && most_u_ > 16.0) {
      gather_about(ball);
      choose(ball, reach);
    }
  }

  [[nodiscard]] const Ball& region() const { return region_; }

  /// Those of the last ball, in any order, and the largest of their u.
  [[nodiscard]] std::span<const NearTerm*> terms() { return {chosen_.data(), count_}; }
  [[nodiscard]] float most_u() const { return most_u_; }

 private:
  struct Pack {
    FloatVector start{floats(1e3F), {}, {}};  ///< Lanes with no term are out of reach.
    FloatVector step;
    Floats u{};
    Floats rise{};
  };

  void choose(const Ball& ball, float reach) {
    const FloatVector centre = floats(Vector3((ball.centre - region_.centre) / region_.radius));
    const Floats radius = floats(ball.radius / region_.radius + 1e-5);
    std::size_t count = 0;
    float most_u = 0;
    for (std::size_t k = 0; k < packs_.size(); ++k) {
      const Pack& pack = packs_[k];
      const FloatVector start = pack.start + pack.u * centre;
      const FloatVector step = pack.step + pack.rise * centre;
      const FloatVector nearest =
          start + unit_clamp(-dot(start, step) / (dot(step, step) + 1e-30F)) * step;
      const Floats limit = reach + (pack.u + positive_part(pack.rise)) * radius;
      for (unsigned bits = bits_of(dot(nearest, nearest) < limit * limit); bits != 0;
           bits &= bits - 1) {
        const NearTerm& term =
            terms_[k * float_count + static_cast<unsigned>(std::countr_zero(bits))];
        chosen_[count++] = &term;
        most_u = std::max(most_u, term.most_u);
      }
    }
    count_ = count;
    most_u_ = most_u;
    thinnest_ = count > 0 ? region_.radius / most_u : thinnest_;
  }

  /// Rounding grows with the region's size in widths.
  void gather_about(const Ball& ball) {
    region_ = {ball.centre, std::max(2.0 * ball.radius, 5.0 * thinnest_)};
    terms_.clear();
    packs_.clear();
    field_->for_each_term_near(region_, farthest, [&](const StrutTerm::Part& part) { add(part); });
    chosen_.resize(terms_.size());
  }

  /// The offsets are rounded in proportion to the region's size in widths. Four Gauss nodes miss
  /// the value by under 0.008 η² of the peak, if u varies by η of its mean.
  void add(const StrutTerm::Part& part) {
    const double most_u = part.u + std::max(part.rise, 0.0);
    const double least_u = part.u + std::min(part.rise, 0.0);
    const double mass = part.mass / threshold_;
    const double peak = mass / least_u;
    const double noise = 3e-6 * (1 + most_u) + part.noise;
    const auto narrow = [](double number) { return static_cast<float>(number); };
    const std::size_t lane = terms_.size() % float_count;
    terms_.push_back({{narrow(part.start.x()), narrow(part.start.y()), narrow(part.start.z())},
                      {narrow(part.step.x()), narrow(part.step.y()), narrow(part.step.z())},
                      narrow(part.u),
                      narrow(part.rise),
                      narrow(most_u),
                      narrow(mass),
                      narrow(peak),
                      narrow(1.001 * mass * square(most_u)),
                      {narrow(peak * (noise + 0.002 * square(part.rise / least_u))),
                       narrow(peak * 6 * noise * most_u),
                       narrow(peak * (48 * noise + StrutTerm::misfit[2]) * square(most_u))}});
    Pack& pack = lane == 0 ? packs_.emplace_back() : packs_.back();
    pack.start.set(lane, part.start);
    pack.step.set(lane, part.step);
    pack.u[lane] = terms_.back().u;
    pack.rise[lane] = terms_.back().rise;
  }

  const StrutField* field_;
  double threshold_;
  Ball region_{Vector3::Zero(), 0};
  double thinnest_ = 0;  ///< Of the widths that were last chosen.
  float most_u_ = 0;
  std::vector<NearTerm> terms_;
  std::vector<Pack> packs_;
  std::vector<const NearTerm*> chosen_;
  std::size_t count_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>

#include "sinew/core/detail/float_lanes.hpp"
#include "sinew/field/field.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// What `Enclosure` says, for a ball in each lane, of the excess: field / threshold - 1.
struct ExcessBounds {
  Floats value{};
  FloatVector gradient;
  FloatMatrix hessian;

  /// The errors of those three. They also cover the rounding of a few dozen operations on them.
  std::array<Floats, 3> noise{};
  Floats third{};

  [[nodiscard]] Floats in_gradient(Floats r) const {
    return noise[1] + r * (noise[2] + r * third / 2);
  }
  [[nodiscard]] Floats in_value(Floats r) const {
    return noise[0] + r * (noise[1] + r * (noise[2] / 2 + r * third * (1.F / 6)));
  }
};

/// What more is known of the excess within balls, and the cubes along the axes that just fit in
/// them.
struct CubeFacts {
  Floats least{};
  Floats most{};

  /// Whether a cube is proven to hold no critical point, not even where the field is 0.
  FloatMask is_regular{};
};

/// Asks a field about many balls that lie close together, in single precision. All lengths are in
/// the radii of a frame, which keeps the numbers near 1. A probe is for one thread.
class LevelProbe {
 public:
  LevelProbe() = default;
  LevelProbe(const LevelProbe&) = delete;
  LevelProbe(LevelProbe&&) = delete;
  LevelProbe& operator=(const LevelProbe&) = delete;
  LevelProbe& operator=(LevelProbe&&) = delete;
  virtual ~LevelProbe() = default;

  enum class Use : std::uint8_t { bounds, cubes };

  /// What follows holds only within the frame, where the centres must lie. `cube_facts` needs
  /// `Use::cubes`.
  virtual void focus(const Ball& frame, Use use) = 0;

  /// The result lasts until the next call.
  virtual const ExcessBounds& bound(const FloatVector& centres, Floats radii) = 0;

  /// The excess at some points, with no bound on its error.
  virtual Floats values(const FloatVector& points) { return bound(points, Floats{}).value; }

  /// For the last balls.
  virtual CubeFacts cube_facts() = 0;

  /// The skeleton's radius beside the last centres.
  virtual Floats local_radii() = 0;
};

using ProbeMaker = std::function<std::unique_ptr<LevelProbe>()>;

/// The skeleton's radius beside a point.
using RadiusAt = std::function<double(const Vector3&)>;

/// Whether the cube that just fits in a ball is known to hold no critical point, given the
/// gradient's direction at its centre.
using RegularityTest = std::function<bool(const Ball&, const Vector3&)>;

/// A probe of any field, which must outlive it. The view need not.
class FieldProbe final : public LevelProbe {
 public:
  FieldProbe(FieldView field, double threshold, RadiusAt radius_at, RegularityTest is_regular = {})
      : field_(std::move(field)),
        threshold_(threshold),
        radius_at_(std::move(radius_at)),
        is_regular_(std::move(is_regular)) {}

  void focus(const Ball& frame, Use /*use*/) override { frame_ = frame; }

  const ExcessBounds& bound(const FloatVector& centres, Floats radii) override {
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      balls_[lane] = {frame_.centre + frame_.radius * centres.at(lane),
                      frame_.radius * radii[lane]};
    }
    field_.enclose(balls_, enclosures_);
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      convert(lane);
    }
    constexpr float rounding = 4e-6F;
    const Floats slope = norm(bounds_.gradient);
    const Floats bend = bounds_.hessian.norm();
    const Floats moved = floats(4 * epsilon * frame_.centre.lpNorm<1>() / frame_.radius);
    bounds_.noise[0] += rounding * float_abs(bounds_.value) + moved * slope + 1e-30F;
    bounds_.noise[1] += rounding * slope + moved * bend + 1e-18F;
    bounds_.noise[2] += rounding * bend + moved * bounds_.third;
    bounds_.third *= 1 + rounding;
    return bounds_;
  }

  CubeFacts cube_facts() override {
    CubeFacts facts;
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      const Enclosure& enclosure = enclosures_[lane];
      const double noise = 4 * enclosure.remainder.value;
      facts.least[lane] = static_cast<float>((enclosure.values.lower - noise) / threshold_ - 1);
      facts.most[lane] = static_cast<float>((enclosure.values.upper + noise) / threshold_ - 1);
      if (is_regular_ && facts.least[lane] <= 0 && facts.most[lane] >= 0 &&
          enclosure.jet.value > 0) {
        facts.is_regular[lane] =
            is_regular_(balls_[lane], enclosure.jet.gradient.normalized()) ? -1 : 0;
      }
    }
    return facts;
  }

  Floats local_radii() override {
    Floats radii{};
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      radii[lane] = static_cast<float>(radius_at_(balls_[lane].centre) / frame_.radius);
    }
    return radii;
  }

 private:
  void convert(std::size_t lane) {
    const Jet& jet = enclosures_[lane].jet;
    const Remainder remainder = enclosures_[lane].beyond_jet();
    const double first = frame_.radius / threshold_;
    const double second = first * frame_.radius;
    bounds_.value[lane] = static_cast<float>((jet.value - threshold_) / threshold_);
    bounds_.gradient.set(lane, first * jet.gradient);
    bounds_.hessian.diagonal.set(lane, second * jet.hessian.diagonal());
    bounds_.hessian.off.set(
        lane, second * Vector3(jet.hessian(1, 2), jet.hessian(2, 0), jet.hessian(0, 1)));
    bounds_.noise[0][lane] = static_cast<float>(remainder.value / threshold_);
    bounds_.noise[1][lane] = static_cast<float>(first * remainder.gradient);
    bounds_.noise[2][lane] = static_cast<float>(second * remainder.hessian);
    bounds_.third[lane] = static_cast<float>(second * frame_.radius *
                                             remainder.third_within(balls_[lane].radius / 3));
  }

  ExcessBounds bounds_;
  FieldView field_;
  double threshold_;
  RadiusAt radius_at_;
  RegularityTest is_regular_;
  Ball frame_;
  std::array<Ball, float_count> balls_;
  std::array<Enclosure, float_count> enclosures_;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <span>

#include "sinew/field/detail/probe.hpp"

namespace sinew::detail {

/// A field's values on a sphere, as far as samples show them.
struct SphereSamples {
  static constexpr std::size_t count = 33;

  /// Spread evenly, but for the last: that is the lowest place that a search found.
  std::array<Vector3, count> points;
  std::array<double, count> values{};

  [[nodiscard]] double least() const { return values.back(); }
  [[nodiscard]] const Vector3& lowest() const { return points.back(); }
};

}  // namespace sinew::detail

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Samples spheres in a field whose threshold is 1.
class SphereSampler {
 public:
  explicit SphereSampler(const ProbeMaker& make) : probe_(make()) {}

  /// The samples are laid out in the given axes, so that they turn with the model.
  const SphereSamples& sample(const Ball& sphere, const Matrix3& axes) {
    constexpr double golden_angle = 2.399963229728653;
    static const std::array<Vector3, SphereSamples::count - 1> spiral = [] {
      std::array<Vector3, SphereSamples::count - 1> result;
      for (std::size_t k = 0; k < result.size(); ++k) {
        const auto turn = static_cast<double>(k);
        const double z = (2 * turn + 1) / static_cast<double>(result.size()) - 1;
        const double across = std::sqrt(1 - z * z);
        result.at(k) = {across * std::cos(golden_angle * turn),
                        across * std::sin(golden_angle * turn), z};
      }
      return result;
    }();
    probe_->focus(sphere, LevelProbe::Use::bounds);
    samples_.values.back() = infinity;
    samples_.points.back() = axes.col(0);
    for (std::size_t k = 0; k < spiral.size(); ++k) {
      samples_.points.at(k) = axes * spiral.at(k);
    }
    evaluate(std::span(samples_.points).first(spiral.size()), samples_.values);
    for (const double step : {0.22, 0.08}) {
      look_around(axes.col(2), step);
    }
    for (Vector3& point : samples_.points) {
      point = sphere.centre + sphere.radius * point;
    }
    return samples_;
  }

 private:
  static constexpr std::size_t ring_size = 8;

  /// Of equal values, the first stays the lowest in spite of rounding.
  void evaluate(std::span<const Vector3> directions, std::span<double> results) {
    for (std::size_t first = 0; first < directions.size(); first += float_count) {
      FloatVector points;
      for (std::size_t lane = 0; lane < float_count; ++lane) {
        points.set(lane, directions[first + lane]);
      }
      const Floats values = probe_->values(points) + 1;
      for (std::size_t lane = 0; lane < float_count; ++lane) {
        results[first + lane] = values[lane];
        if (values[lane] < samples_.least() - 1e-4) {
          samples_.values.back() = values[lane];
          samples_.points.back() = directions[first + lane];
        }
      }
    }
  }

  /// Tries a ring at an angle about the lowest place.
  void look_around(const Vector3& pole, double angle) {
    constexpr double half = std::numbers::sqrt2 / 2;
    constexpr std::array<double, ring_size> cosines = {1, half, 0, -half, -1, -half, 0, half};
    const Vector3 out = samples_.lowest();
    const Vector3 east = pole.cross(out).normalized();
    const Vector3 north = out.cross(east);
    std::array<Vector3, ring_size> ring;
    std::array<double, ring_size> results{};
    for (std::size_t k = 0; k < ring_size; ++k) {
      const Vector3 aside = cosines.at(k) * east + cosines.at((k + 2) % ring_size) * north;
      ring.at(k) = (out + angle * aside) / std::sqrt(1 + angle * angle);
    }
    evaluate(ring, results);
  }

  std::unique_ptr<LevelProbe> probe_;
  SphereSamples samples_;
};

}  // namespace sinew::detail::SINEW_LANES

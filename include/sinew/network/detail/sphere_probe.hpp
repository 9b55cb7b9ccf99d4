#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "sinew/field/field.hpp"

namespace sinew::detail {

/// A field's values on a sphere, as far as samples show them.
struct SphereProbe {
  static constexpr std::size_t count = 33;

  /// Spread evenly, but for the last: that is the lowest place that a search found.
  std::array<Vector3, count> points;
  std::array<double, count> values{};

  /// The samples are laid out in the given axes, so that they turn with the model.
  SphereProbe(const FieldView& field, const Ball& sphere, const Matrix3& axes) {
    constexpr double golden_angle = 2.399963229728653;
    static const std::array<Vector3, count - 1> spiral = [] {
      std::array<Vector3, count - 1> result;
      for (std::size_t k = 0; k < result.size(); ++k) {
        const auto turn = static_cast<double>(k);
        const double z = (2 * turn + 1) / static_cast<double>(result.size()) - 1;
        const double across = std::sqrt(1 - z * z);
        result.at(k) = {across * std::cos(golden_angle * turn),
                        across * std::sin(golden_angle * turn), z};
      }
      return result;
    }();
    values.back() = infinity;
    points.back() = sphere.centre + sphere.radius * axes.col(0);
    for (std::size_t first = 0; first < spiral.size(); first += batch) {
      for (std::size_t k = first; k < first + batch; ++k) {
        points.at(k) = sphere.centre + sphere.radius * (axes * spiral.at(k));
      }
      evaluate(field, &points.at(first), &values.at(first));
    }
    for (const double step : {0.22, 0.08}) {
      look_around(field, sphere, axes.col(2), step);
    }
  }

  [[nodiscard]] double least() const { return values.back(); }
  [[nodiscard]] const Vector3& lowest() const { return points.back(); }

 private:
  static constexpr std::size_t batch = 8;

  void evaluate(const FieldView& field, const Vector3* places, double* results) {
    std::array<Ball, batch> balls;
    std::array<Enclosure, batch> enclosures;
    for (std::size_t k = 0; k < batch; ++k) {
      balls.at(k).centre = places[k];
    }
    field.enclose(balls, enclosures);
    for (std::size_t k = 0; k < batch; ++k) {
      results[k] = enclosures.at(k).jet.value;
      if (results[k] < least()) {
        values.back() = results[k];
        points.back() = places[k];
      }
    }
  }

  /// Tries a ring at an angle about the lowest place.
  void look_around(const FieldView& field, const Ball& sphere, const Vector3& pole, double angle) {
    constexpr double half = std::numbers::sqrt2 / 2;
    constexpr std::array<double, batch> cosines = {1, half, 0, -half, -1, -half, 0, half};
    const Vector3 out = (lowest() - sphere.centre).normalized();
    const Vector3 east = pole.cross(out).normalized();
    const Vector3 north = out.cross(east);
    std::array<Vector3, batch> ring;
    std::array<double, batch> results{};
    for (std::size_t k = 0; k < batch; ++k) {
      const Vector3 aside = cosines.at(k) * east + cosines.at((k + 2) % batch) * north;
      ring.at(k) = sphere.centre + sphere.radius * (out + angle * aside).normalized();
    }
    evaluate(field, ring.data(), results.data());
  }
};

}  // namespace sinew::detail

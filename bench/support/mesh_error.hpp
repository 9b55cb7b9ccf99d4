#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/field/field.hpp"
#include "sinew/mesh/mesh.hpp"

namespace bench {

/// Measures how far any mesh strays from a level set, without regard to who made it. Every triangle
/// is screened at four points; the worst are then projected on to the surface at 28.
class ErrorGauge {
 public:
  ErrorGauge(sinew::detail::FieldView field, double threshold)
      : field_(std::move(field)), threshold_(threshold) {}

  [[nodiscard]] double largest_error(const sinew::Mesh& mesh) const {
    std::vector<std::size_t> suspects(mesh.triangles.size());
    std::iota(suspects.begin(), suspects.end(), std::size_t{0});
    if (suspects.size() > most_suspects) {
      const std::vector<double> rough = errors(mesh, suspects, {midpoints(), 1});
      std::ranges::nth_element(suspects, suspects.begin() + most_suspects, std::greater(),
                               [&](std::size_t k) { return rough[k]; });
      suspects.resize(most_suspects);
    }
    return suspects.empty() ? sinew::infinity
                            : std::ranges::max(errors(mesh, suspects, {lattice(6), 4}));
  }

 private:
  static constexpr std::size_t most_suspects = 20'000;
  static constexpr std::size_t chunk = 64;

  struct Rule {
    sinew::Path weights;  ///< Barycentric.
    int newton_steps = 0;
  };

  static sinew::Path midpoints() {
    return {{0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}, sinew::Vector3::Constant(1.0 / 3)};
  }

  static sinew::Path lattice(int order) {
    sinew::Path weights;
    for (int i = 0; i <= order; ++i) {
      for (int j = 0; i + j <= order; ++j) {
        weights.emplace_back(Eigen::Vector3i(i, j, order - i - j).cast<double>() / order);
      }
    }
    return weights;
  }

  [[nodiscard]] std::vector<double> errors(const sinew::Mesh& mesh,
                                           std::span<const std::size_t> triangles,
                                           const Rule& rule) const {
    std::vector<double> result(triangles.size());
    sinew::detail::ExecutorView(executor_).for_chunks(
        triangles.size(), chunk, [&](std::size_t begin, std::size_t end) {
          Workspace workspace(rule.weights.size());
          for (std::size_t k = begin; k < end; ++k) {
            result[k] = error_of(corners_of(mesh, triangles[k]), rule, workspace);
          }
        });
    return result;
  }

  static sinew::Matrix3 corners_of(const sinew::Mesh& mesh, std::size_t triangle) {
    const auto& [a, b, c] = mesh.triangles[triangle];
    sinew::Matrix3 corners;
    corners << mesh.vertices[a], mesh.vertices[b], mesh.vertices[c];
    return corners;
  }

  struct Workspace {
    explicit Workspace(std::size_t size) : places(size), enclosures(size) {}

    std::vector<sinew::Ball> places;
    std::vector<sinew::Enclosure> enclosures;
  };

  [[nodiscard]] double error_of(const sinew::Matrix3& corners, const Rule& rule,
                                Workspace& workspace) const {
    for (std::size_t k = 0; k < rule.weights.size(); ++k) {
      workspace.places[k].centre = corners * rule.weights[k];
    }
    for (int step = 0; step < rule.newton_steps; ++step) {
      step_towards_surface(workspace);
    }
    double largest = 0;
    for (std::size_t k = 0; k < rule.weights.size(); ++k) {
      const double distance = (workspace.places[k].centre - corners * rule.weights[k]).norm();
      largest = std::isnan(distance) ? double{sinew::infinity} : std::max(largest, distance);
    }
    return largest;
  }

  void step_towards_surface(Workspace& workspace) const {
    field_.enclose(workspace.places, workspace.enclosures);
    for (std::size_t k = 0; k < workspace.places.size(); ++k) {
      const sinew::Jet& jet = workspace.enclosures[k].jet;
      workspace.places[k].centre +=
          (threshold_ - jet.value) / jet.gradient.squaredNorm() * jet.gradient;
    }
  }

  sinew::detail::FieldView field_;
  double threshold_;
  sinew::ThreadExecutor executor_;
};

/// Of a closed mesh.
inline double euler_characteristic(const sinew::Mesh& mesh) {
  return static_cast<double>(mesh.vertices.size()) - static_cast<double>(mesh.triangles.size()) / 2;
}

/// The coarsest setting of a mesher at which it keeps within a tolerance, to 3%. The search goes
/// from a guess in steps of 12% until it has a bracket, which it then bisects.
inline double coarsest_setting(double guess, const std::function<bool(double)>& suffices) {
  constexpr double step = 1.12;
  constexpr int most_trials = 10;
  double fine = 0;
  double coarse = sinew::infinity;
  double setting = guess;
  for (int trial = 0; trial < most_trials && coarse > 1.03 * fine; ++trial) {
    (suffices(setting) ? fine : coarse) = setting;
    if (fine == 0) {
      setting = coarse / step;
    } else {
      setting = coarse == sinew::infinity ? step * fine : std::sqrt(fine * coarse);
    }
  }
  return fine > 0 ? fine : coarse;
}

}  // namespace bench

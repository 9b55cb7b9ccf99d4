#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <numbers>

#include "sinew/mesh/detail/proposal/surface_point.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Thrown by work that has outgrown its budget of triangles.
struct TooManyTriangles : std::exception {};

/// The level set that is wanted of a network, and how closely.
struct Precision {
  double threshold = 1;
  LocalTolerance allowed{};
  double min_angle = 0;  ///< In radians.

  [[nodiscard]] double tolerance(double radius) const { return allowed.at(radius); }

  /// The sides of a ring whose sag takes seven tenths of the tolerance, half to each side.
  [[nodiscard]] double sides(double radius) const {
    return std::ceil(std::numbers::pi * std::max(1 / std::sqrt(1.4 * tolerance(radius) / radius),
                                                 3 * radius / allowed.longest_edge));
  }

  /// How far apart two rings may be. Past 8 radii, triangles would be too thin for any use.
  [[nodiscard]] double longest_band(double radius, double side) const {
    const double by_edge =
        std::sqrt(std::max(square(0.95 * allowed.longest_edge) - side * side, 0.));
    return std::min(
        {8 * radius, by_edge, min_angle > 0 ? 0.92 * side / std::tan(min_angle) : 8 * radius});
  }

  /// Estimates. A ring is needed every three radii or so.
  [[nodiscard]] double triangles_of_tube(const Strut& strut) const {
    const double radius = strut.thickest();
    const double count = sides(radius);
    const double band = longest_band(radius, 2 * std::numbers::pi * radius / count);
    return std::max(0.7, 2 * radius / band) * count * strut.length_in_radii();
  }

  /// What a turn through an angle, at one end of a strut, adds to that.
  [[nodiscard]] double triangles_of_bend(const Strut& strut, double angle) const {
    const double radius = strut.thickest();
    const double rings = std::sqrt(angle * strut.length() / tolerance(radius));
    return 2 * sides(radius) * std::max(rings - 1, 0.0);
  }

  [[nodiscard]] double triangles_of_cap(double radius) const { return 0.6 * square(sides(radius)); }

  /// However large the tolerance is, the proof needs about 5 triangles for each squared radius.
  [[nodiscard]] double triangles_of_junction(const Strut& strut) const {
    const double area = 2 * std::numbers::pi * (strut.is_ball() ? 2 : strut.length_in_radii());
    return area * std::max({5.0, 0.3 * strut.thickest() / tolerance(strut.thickest()),
                            least_density() * square(strut.thickest())});
  }

  /// A flat sheet needs fewer.
  [[nodiscard]] double triangles_of_face(const Network& network, const Network::Face& face) const {
    const auto at = [&](std::size_t k) { return network.nodes[face.nodes.at(k)].position; };
    const double radius = *std::max_element(face.radii.begin(), face.radii.end());
    return (at(1) - at(0)).cross(at(2) - at(0)).norm() *
           std::max(0.15 / (radius * tolerance(radius)), least_density());
  }

  /// Triangles for each unit of area, if all had the longest edges.
  [[nodiscard]] double least_density() const { return 2.3 / square(allowed.longest_edge); }
};

inline Precision precision_of(const SkinOptions& options) {
  const double share = options.tolerance ? largest_tolerance_share : options.tolerance_share;
  return {options.threshold,
          {std::min(share, largest_tolerance_share), options.tolerance.value_or(infinity),
           options.shape.max_edge},
          options.shape.min_angle * std::numbers::pi / 180};
}

inline MeshOptions mesh_options_of(const SkinOptions& options) {
  return {.cell_budget = 50 * options.triangle_budget,
          .triangle_budget = options.triangle_budget,
          .monitor = options.monitor,
          .shape = options.shape};
}

}  // namespace sinew::detail

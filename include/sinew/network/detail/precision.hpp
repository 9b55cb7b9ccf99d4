#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <numbers>

#include "sinew/mesh/detail/proposal/surface_point.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Thrown by work that has outgrown its budget of triangles.
struct TooManyTriangles : std::exception {};

/// The level set that is wanted of a network, and how closely.
struct Precision {
  double threshold = 1;
  LocalTolerance allowed{};

  [[nodiscard]] double tolerance(double radius) const { return allowed.at(radius); }

  /// The sides of a ring whose sag takes seven tenths of the tolerance, half to each side.
  [[nodiscard]] double sides(double radius) const {
    return std::ceil(std::numbers::pi / std::sqrt(1.4 * tolerance(radius) / radius));
  }

  /// Estimates. A ring is needed every three radii or so.
  [[nodiscard]] double triangles_of_tube(const Strut& strut) const {
    return 0.7 * sides(strut.thickest()) * strut.length_in_radii();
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
    return area * std::max(5.0, 0.3 * strut.thickest() / tolerance(strut.thickest()));
  }

  /// A flat sheet needs fewer.
  [[nodiscard]] double triangles_of_face(const Network& network, const Network::Face& face) const {
    const auto at = [&](std::size_t k) { return network.nodes[face.nodes.at(k)].position; };
    const double radius = *std::max_element(face.radii.begin(), face.radii.end());
    return 0.15 * (at(1) - at(0)).cross(at(2) - at(0)).norm() / (radius * tolerance(radius));
  }
};

}  // namespace sinew::detail

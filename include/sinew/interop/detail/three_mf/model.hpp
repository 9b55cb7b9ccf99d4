#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail::three_mf {

inline constexpr std::string_view model_relationship =
    "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel";

// Namespaces.
inline constexpr std::string_view core =
    "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
inline constexpr std::string_view beams =
    "http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02";
inline constexpr std::string_view balls =
    "http://schemas.microsoft.com/3dmanufacturing/beamlattice/balls/2020/07";
inline constexpr std::string_view production =
    "http://schemas.microsoft.com/3dmanufacturing/production/2015/06";
inline constexpr std::string_view materials =
    "http://schemas.microsoft.com/3dmanufacturing/material/2015/02";
inline constexpr std::string_view triangle_sets =
    "http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07";

struct Unit {
  std::string_view name;
  std::string_view symbol;  ///< As in StepOptions.
  double millimetres;
};

inline constexpr auto units = std::to_array<Unit>({
    {"micron", "um", 0.001},
    {"millimeter", "mm", 1},
    {"centimeter", "cm", 10},
    {"inch", "inch", 25.4},
    {"foot", "foot", 304.8},
    {"meter", "m", 1000},
});

/// Takes x to `linear * x + shift`.
struct Transform {
  Matrix3 linear = Matrix3::Identity();
  Vector3 shift = Vector3::Zero();

  [[nodiscard]] Vector3 operator()(const Vector3& point) const { return linear * point + shift; }
  [[nodiscard]] Transform after(const Transform& first) const {
    return {linear * first.linear, (*this)(first.shift)};
  }
};

/// A build item or a component.
struct Reference {
  std::string part;
  std::size_t object = 0;
  Transform transform;
};

/// An object, as its part gives it.
struct Object {
  Network lattice;  ///< Every vertex of the mesh, with the beams and balls.
  std::vector<Reference> components;
  std::vector<std::array<std::size_t, 3>> triangles;
  bool is_support = false;
  double min_length = 0;
  bool has_balls_everywhere = false;
  double ball_radius = 0;
  bool is_clipped = false;
  bool has_half_spheres = false;  ///< On a cone, where they differ from whole ones.
};

/// One model part of a package.
struct Model {
  Unit unit = units[1];
  std::map<std::size_t, Object> objects;
  std::vector<Reference> items;
};

}  // namespace sinew::detail::three_mf

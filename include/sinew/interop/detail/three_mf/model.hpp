#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail::three_mf {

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
  std::size_t triangles = 0;
  double min_length = 0;
  bool has_balls_everywhere = false;
  double ball_radius = 0;
  bool is_clipped = false;
  bool has_other_caps = false;  ///< Some beam ends flat, or in half a sphere.
};

/// One model part of a package.
struct Model {
  double unit = 1;  ///< In millimetres.
  std::map<std::size_t, Object> objects;
  std::vector<Reference> items;
};

}  // namespace sinew::detail::three_mf

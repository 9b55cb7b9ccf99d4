#pragma once

#include <array>
#include <string>

#include "sinew/io/read_model.hpp"

namespace bench {

inline constexpr std::array example_models = {"octagon",
                                              "octagon_split",
                                              "ring",
                                              "slot_narrow",
                                              "slot_wide",
                                              "bottle_opener",
                                              "tetra_shell",
                                              "steering_wheel_three_spokes",
                                              "steering_wheel_four_spokes",
                                              "exhaust_manifold",
                                              "wire_cube"};

inline sinew::Skeleton load(const std::string& name) {
  return sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + name + ".sinew").skeleton;
}

/// 4 × 4 × 4 cubes: 300 struts of length 4.
inline sinew::Skeleton cubic_lattice() {
  sinew::Skeleton skeleton;
  for (int node = 0; node < 125; ++node) {
    const sinew::Vector3 from =
        4 * Eigen::Vector3i(node % 5, node / 5 % 5, node / 25).cast<double>();
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
      if (from[axis] < 16) {
        skeleton.add(sinew::Segment{from, from + 4 * sinew::Vector3::Unit(axis)});
      }
    }
  }
  return skeleton;
}

/// The k-th of a sequence of evenly spread places in a cube of side 10.
inline sinew::Vector3 spread_place(int k) {
  const sinew::Vector3 steps = k * sinew::Vector3(0.8191725134, 0.6710436067, 0.5497004779);
  return 10 * (steps.array() - steps.array().floor());
}

}  // namespace bench

#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "sinew/recommend/influence.hpp"
#include "sinew/recommend/report.hpp"

namespace sinew::detail {

/// A place at which the field must fall below the threshold, or rise above it.
struct Obstacle {
  Vector3 position;
  bool must_fall = true;
  std::vector<std::size_t> primitives{};  ///< Those that are to blame, whatever their shares.
  bool is_point = true;  ///< Not a whole loop or void, of which this is the middle.
};

Obstacle obstacle_of(const Defect& defect);

/// The critical points with values in a range. Those below the break value are off the skeleton.
void add_obstacles_within(std::vector<Obstacle>& obstacles, const Report& report,
                          const Range& values);

/// The fewest primitives, and at least one, without which the field at a place would be below
/// `rest`.
std::vector<std::size_t> main_contributors(std::span<const Adjustment> influences, double rest);

Adjustment total_of(std::span<const Adjustment> influences,
                    std::span<const std::size_t> primitives);

double field_of(std::span<const Adjustment> influences);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/obstacles.ipp"
#endif

#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/field/detail/symmetry.hpp"
#include "sinew/field/detail/symmetry/corner_key.hpp"
#include "sinew/field/detail/symmetry/outline.hpp"

namespace sinew::detail {

/// Whether a mirror takes a coordinate to a number that needs no rounding, by Knuth's two-sum.
inline bool reflects_exactly(const Mirror& mirror, double x) {
  const double image = mirror.sum - x;
  const double taken = image - mirror.sum;
  return (mirror.sum - (image - taken)) + (-x - taken) == 0;
}

/// Lists that are equal if the flats are, in whatever order they and their corners come.
inline std::vector<CornerKey> sorted_keys(const std::vector<Outline::Flat>& flats) {
  std::vector<CornerKey> keys;
  keys.reserve(flats.size());
  for (const Outline::Flat& flat : flats) {
    keys.push_back(key_of(flat.simplex, flat.width, flat.weight));
  }
  std::sort(keys.begin(), keys.end());
  return keys;
}

/// The mirrors that take a skeleton exactly onto itself. None is sought if it has curved, tapered
/// or stretched primitives.
inline std::vector<Mirror> mirrors_of(const Outline& outline) {
  if (!outline.rounds.empty() || !outline.others.empty() || !outline.stretched.empty()) {
    return {};
  }
  Box bounds;
  for (const Outline::Flat& flat : outline.flats) {
    bounds.extend(flat.simplex.bounds());
  }
  const std::vector<CornerKey> own = sorted_keys(outline.flats);
  std::vector<Mirror> mirrors;
  for (Eigen::Index axis = 0; axis < 3; ++axis) {
    const Mirror mirror{axis, bounds.min()[axis] + bounds.max()[axis]};
    std::vector<Outline::Flat> images = outline.flats;
    bool exact = true;
    for (Outline::Flat& image : images) {
      for (std::size_t k = 0; k < image.simplex.size(); ++k) {
        exact = exact && reflects_exactly(mirror, image.simplex[k][axis]);
        image.simplex[k] = mirror.image(image.simplex[k]);
      }
    }
    if (exact && sorted_keys(images) == own) {
      mirrors.push_back(mirror);
    }
  }
  return mirrors;
}

}  // namespace sinew::detail

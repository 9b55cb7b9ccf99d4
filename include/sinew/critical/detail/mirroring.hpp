#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "sinew/critical/critical_set.hpp"

// A field that is its own mirror image is searched on one side of the mirror only.

namespace sinew::detail {

/// Cuts a domain down to a box that holds all of it on one side of a mirror, if that is about half.
/// Returns whether it did.
inline bool halve(OrientedBox& domain, const Mirror& mirror) {
  const Vector3 shares = domain.axes.row(mirror.axis).cwiseAbs();
  Eigen::Index across = 0;
  const double most = shares.maxCoeff(&across);
  const double half = domain.half[across];
  const double overlap = (shares.dot(domain.half) - most * half +
                          std::abs(domain.centre[mirror.axis] - mirror.sum / 2) +
                          32 * epsilon * (domain.centre.norm() + domain.half.norm())) /
                         most;
  if (overlap >= half / 100 || half <= 1e-3 * domain.half.maxCoeff()) {
    return false;
  }
  domain.centre += (half - overlap) / 2 * domain.axes.col(across);
  domain.half[across] = (half + overlap) / 2 + 16 * epsilon * (domain.centre.norm() + half);
  return true;
}

/// The domain on one side of each mirror. Drops the mirrors that would not spare half of it.
inline OrientedBox halved(OrientedBox domain, std::vector<Mirror>& mirrors) {
  for (const Mirror& mirror : std::exchange(mirrors, {})) {
    if (halve(domain, mirror)) {
      mirrors.push_back(mirror);
    }
  }
  return domain;
}

inline Box image_of(const Box& box, const Mirror& mirror) {
  const Box image = Box(mirror.image(box.min())).extend(mirror.image(box.max()));
  return padded(image, epsilon * (image.min().norm() + image.max().norm()));
}

inline CriticalPoint image_of(CriticalPoint point, const Mirror& mirror) {
  point.position = mirror.image(point.position);
  const double rounding = epsilon * std::abs(point.position[mirror.axis]);
  point.error += rounding;
  point.radius -= rounding;
  return point;
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <span>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"

namespace sinew {

/// The convex hull of one to four corners: the pieces that every primitive is cut into when only
/// its place matters.
class Simplex {
 public:
  Simplex(std::initializer_list<Vector3> corners) : size_(corners.size()) {
    if (size_ < 1 || size_ > corners_.size()) {
      throw InputError("a simplex has one to four corners");
    }
    corners_.fill(*corners.begin());
    std::copy(corners.begin(), corners.end(), corners_.begin());
  }

  [[nodiscard]] std::span<const Vector3> corners() const { return {corners_.data(), size_}; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Vector3& operator[](std::size_t k) const { return corners_[k]; }
  [[nodiscard]] Vector3& operator[](std::size_t k) { return corners_[k]; }

  /// Its length, area or volume; 1 for a point.
  [[nodiscard]] double measure() const {
    const Vector3 first = corners_[1] - corners_[0];
    const Vector3 base = first.cross(corners_[2] - corners_[0]);
    const std::array<double, 4> by_size = {1, first.norm(), base.norm() / 2,
                                           std::abs(base.dot(corners_[3] - corners_[0])) / 6};
    return by_size[size_ - 1];
  }

  [[nodiscard]] Box bounds() const {
    Box box;
    for (const Vector3& corner : corners()) {
      box.extend(corner);
    }
    return box;
  }

 private:
  std::array<Vector3, 4> corners_;
  std::size_t size_;
};

}  // namespace sinew

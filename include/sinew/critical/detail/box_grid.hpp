#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"

namespace sinew::detail {

using GridIndex = std::array<std::int64_t, 3>;

/// A domain cut into equal boxes. Refining halves only the long sides, so a flat domain gets a
/// planar search and a thin one a linear search.
class BoxGrid {
 public:
  explicit BoxGrid(const OrientedBox& domain)
      : domain_(domain), slack_(16 * epsilon * (domain.centre.norm() + domain.half.norm())) {
    set_half(domain.half);
  }

  [[nodiscard]] BoxGrid refined() const {
    BoxGrid finer = *this;
    finer.set_half(half_.cwiseQuotient(Vector3(cuts_[0], cuts_[1], cuts_[2])));
    return finer;
  }

  /// Calls `visit` with the index in `refined()` of each part of a box.
  template <std::invocable<GridIndex> Visit>
  void for_each_child(const GridIndex& box, const Visit& visit) const {
    for (int z = 0; z < cuts_[2]; ++z) {
      for (int y = 0; y < cuts_[1]; ++y) {
        for (int x = 0; x < cuts_[0]; ++x) {
          visit(GridIndex{box[0] * cuts_[0] + x, box[1] * cuts_[1] + y, box[2] * cuts_[2] + z});
        }
      }
    }
  }

  [[nodiscard]] Ball ball(const GridIndex& box) const {
    const Vector3 odd(static_cast<double>(2 * box[0] + 1), static_cast<double>(2 * box[1] + 1),
                      static_cast<double>(2 * box[2] + 1));
    return {domain_.to_world(odd.cwiseProduct(half_) - domain_.half), radius_};
  }

  /// Of the box with this centre.
  [[nodiscard]] Box bounds(const Vector3& centre) const {
    return {centre - reach_, centre + reach_};
  }

  [[nodiscard]] const Matrix3& edges() const { return edges_; }
  [[nodiscard]] double radius() const { return radius_; }

  /// How far rounding may move a box's centre.
  [[nodiscard]] double slack() const { return slack_; }

 private:
  void set_half(const Vector3& half) {
    half_ = half;
    edges_ = domain_.axes * half.asDiagonal();
    reach_ = edges_.cwiseAbs().rowwise().sum().array() + slack_;
    radius_ = half.norm() + slack_;
    for (std::size_t k = 0; k < 3; ++k) {
      cuts_[k] = half[static_cast<Eigen::Index>(k)] >= 0.7 * half.maxCoeff() ? 2 : 1;
    }
  }

  OrientedBox domain_;
  double slack_;
  Vector3 half_;
  Matrix3 edges_;
  Vector3 reach_;
  double radius_ = 0;
  std::array<int, 3> cuts_{};
};

/// For each box, the first box in the list of the cluster that it touches, even at a corner.
inline std::vector<std::size_t> clusters(std::span<const GridIndex> boxes) {
  std::vector<std::size_t> order(boxes.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return boxes[a] < boxes[b]; });

  // Shifting keeps the order, so one merge finds the neighbours in each of the 13 later directions.
  DisjointSets sets(boxes.size());
  for (int direction = 14; direction < 27; ++direction) {
    std::size_t ahead = 0;
    for (const std::size_t k : order) {
      const GridIndex neighbour = {boxes[k][0] + direction / 9 - 1,
                                   boxes[k][1] + direction / 3 % 3 - 1,
                                   boxes[k][2] + direction % 3 - 1};
      while (ahead < order.size() && boxes[order[ahead]] < neighbour) {
        ++ahead;
      }
      if (ahead < order.size() && boxes[order[ahead]] == neighbour) {
        sets.unite(k, order[ahead]);
      }
    }
  }
  std::vector<std::size_t> first(boxes.size());
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    first[k] = sets.find(k);
  }
  return first;
}

}  // namespace sinew::detail

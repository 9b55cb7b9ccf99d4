#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Rules out critical points by distances alone, for a network under any kernel that ends.
///
/// The gradient is a positive sum of the directions to the skeleton in reach. It cannot vanish
/// where there is some, and all of it lies to one side.
class Sidedness {
 public:
  /// The kernel ends at `reach` radii.
  Sidedness(const Network& network, double reach) {
    for (const Strut& strut : struts_of(network)) {
      add(strut.is_ball() ? Simplex{strut.a} : Simplex{strut.a, strut.b},
          {reach * strut.thinnest(), reach * strut.thickest()});
    }
    for (const Network::Face& face : network.faces) {
      const auto at = [&](std::size_t k) { return network.nodes[face.nodes.at(k)].position; };
      const auto [least, most] = std::ranges::minmax(face.radii);
      add({at(0), at(1), at(2)}, {reach * least, reach * most});
    }
    tree_ = BoxTree(members_, [](const Member& member) {
      return padded(member.shape.bounds(), member.widths.upper);
    });
  }

  /// For the cube, along the axes, that just fits in a ball. `uphill` is a unit vector.
  [[nodiscard]] bool is_regular(const Ball& ball, const Vector3& uphill) const {
    const double rounding = 1e-6 * ball.radius + 16 * epsilon * ball.centre.lpNorm<1>();
    const double margin = 0.57736 * ball.radius * uphill.lpNorm<1>() + rounding;
    bool is_reached = false;
    bool is_ahead = true;
    tree_.for_each_overlap(ball.bounds(), [&](std::size_t k) {
      const Member& member = members_[k];
      const double distance = is_ahead ? distance_to(member.shape, ball.centre) : infinity;
      const double reach = 1.000001 * member.widths.upper + ball.radius + rounding;
      is_reached = is_reached || distance + ball.radius < 0.99 * member.widths.lower;
      is_ahead = is_ahead &&
                 (distance > reach || member.least_along(uphill, {ball.centre, reach}) > margin);
    });
    return is_reached && is_ahead;
  }

 private:
  struct Member {
    Simplex shape;
    Range widths;
    Matrix3 across;  ///< Removes the part of a vector that lies along the shape.

    /// At most the offset along a direction, from a ball's centre to any of its points in the ball.
    [[nodiscard]] double least_along(const Vector3& direction, const Ball& ball) const {
      double least = infinity;
      for (const Vector3& corner : shape.corners()) {
        least = std::min(least, direction.dot(corner - ball.centre));
      }
      const Vector3 foot = across * (shape[0] - ball.centre);
      const double spread = std::sqrt(std::max(square(ball.radius) - foot.squaredNorm(), 0.0));
      return std::max(least,
                      direction.dot(foot) - spread * (direction - across * direction).norm());
    }
  };

  void add(const Simplex& shape, const Range& widths) {
    Matrix3 across = Matrix3::Identity();
    if (shape.size() == 2) {
      const Vector3 along = (shape[1] - shape[0]).normalized();
      across -= along * along.transpose();
    } else if (shape.size() == 3) {
      const Vector3 normal = area_normal(shape).normalized();
      across = normal * normal.transpose();
    }
    members_.push_back({shape, widths, across});
  }

  std::vector<Member> members_;
  BoxTree tree_;
};

}  // namespace sinew::detail

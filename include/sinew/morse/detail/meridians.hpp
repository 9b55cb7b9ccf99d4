#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

#include "sinew/critical/detail/box_model.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/morse/critical_net.hpp"

// With no membrane above the ground, the solid there has the shape of the graph of its bridges. A
// ring in the low space that goes round one bridge and no other then links just the cycle which
// that bridge closes. Such rings are far cheaper than a grid.

namespace sinew::detail {

class Meridians {
 public:
  Meridians(const FieldView& field, const CriticalNet& net) : field_(&field), net_(&net) {
    std::vector<Box> boxes;
    for (const Separatrix& curve : net.bridges) {
      Box& box = boxes.emplace_back();
      for (const Vector3& point : curve.path) {
        box.extend(point);
      }
    }
    tree_ = BoxTree(std::move(boxes));
  }

  /// One ring for each cycle of the bridges above the ground, if each has room for one.
  [[nodiscard]] std::optional<std::vector<Path>> rings() const {
    std::vector<Path> found;
    DisjointSets sets(net_->slot_count());
    for (const Separatrix& curve : net_->bridges) {
      if (net_->value(curve) > net_->ground &&
          !sets.unite(net_->slot(curve.ends[0]), net_->slot(curve.ends[1]))) {
        found.push_back(ring_around(curve));
        if (found.back().empty()) {
          return std::nullopt;
        }
      }
    }
    return found;
  }

 private:
  static constexpr int sides = 24;

  [[nodiscard]] Path ring_around(const Separatrix& curve) const {
    const Path& path = curve.path;
    const auto room = [&](const Vector3& point) {
      return std::min((point - path.front()).norm(), (point - path.back()).norm());
    };
    const auto middle = curve.ends[0] == curve.ends[1]
                            ? path.begin() + static_cast<std::ptrdiff_t>(path.size() / 2)
                            : std::max_element(path.begin() + 1, path.end(),
                                               [&](const Vector3& a, const Vector3& b) {
                                                 return room(a) < room(b);
                                               });
    const Vector3 axis = (*middle - *(middle - 1)).normalized();
    Ball disc{(*middle + *(middle - 1)) / 2, 0.9 * field_->feature_size()};
    for (int attempt = 0; attempt < 12 && passes_alone(curve, disc, axis);
         ++attempt, disc.radius *= 1.25) {
      Path ring;
      std::vector<Ball> balls;
      const Vector3 across = disc.radius * axis.unitOrthogonal();
      for (int k = 0; k <= sides; ++k) {
        const double angle = 2 * std::numbers::pi * (k % sides) / sides;
        ring.emplace_back(disc.centre + std::cos(angle) * across +
                          std::sin(angle) * axis.cross(across));
        balls.push_back({ring.back(), std::numbers::pi * disc.radius / sides});
      }
      const std::vector<Enclosure> enclosures = field_->enclose(balls);
      if (std::all_of(enclosures.begin(), enclosures.end(), [&](const Enclosure& side) {
            return values_in(side, balls[0].radius).upper < net_->ground;
          })) {
        return ring;
      }
    }
    return {};
  }

  /// Whether the bridges cross a disc only once, which is where `curve` does.
  [[nodiscard]] bool passes_alone(const Separatrix& curve, const Ball& disc,
                                  const Vector3& axis) const {
    int own = 0;
    int others = 0;
    tree_.for_each_overlap(disc.bounds(), [&](std::size_t k) {
      const Path& path = net_->bridges[k].path;
      for (std::size_t step = 1; step < path.size(); ++step) {
        const double from = axis.dot(path[step - 1] - disc.centre);
        const double to = axis.dot(path[step] - disc.centre);
        if ((from > 0) != (to > 0) &&
            disc.contains(path[step - 1] + from / (from - to) * (path[step] - path[step - 1]))) {
          ++(&net_->bridges[k] == &curve ? own : others);
        }
      }
    });
    return own == 1 && others == 0;
  }

  const FieldView* field_;
  const CriticalNet* net_;
  BoxTree tree_;
};

}  // namespace sinew::detail

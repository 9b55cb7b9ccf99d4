#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/mould/detail/draft.hpp"
#include "sinew/mould/detail/side_core.hpp"
#include "sinew/mould/detail/united_part.hpp"

namespace sinew::detail::mould {

/// The air that has the part both above it and below it, in connected pieces. The arguments must
/// outlive it.
class Undercuts {
 public:
  std::vector<MouldPlace> deep;  ///< Those deeper than the tolerance, the largest first.
  double pared = 0;              ///< The depth of the deepest other.

  Undercuts(const UnitedPart& part, const Vector3& pull, double tolerance,
            const ExecutorView& executor)
      : frame_(pull_frame(pull, bounds_of_triangles(part.whole).center())),
        tolerance_(tolerance),
        noise_(std::min(part.noise, tolerance / 20)) {
    const Mesh skin = in_frame(frame_, part.skin);
    tree_ = TriangleTree(skin);
    gaps_ = GapSearch::run(skin, tree_, part.bodies, {noise_, tolerance / 2}, executor);
    if (part.skin.triangles != part.whole.triangles) {
      tree_ = TriangleTree(in_frame(frame_, part.whole));  // A crack would look like an opening.
    }
    const Openings openings(gaps_, skin, tree_, noise_, executor);
    const std::vector<Group> groups = connected();
    std::vector<MouldPlace> places(groups.size());
    executor.for_each(groups.size(),
                      [&](std::size_t k) { places[k] = place_of(groups[k], openings); });
    for (const MouldPlace& place : places) {
      deep.insert(deep.end(), place.depth > tolerance ? 1 : 0, place);
      pared = place.depth > tolerance ? pared : std::max(pared, place.depth);
    }
    std::ranges::stable_sort(deep, std::greater<>(), &MouldPlace::area);
  }

 private:
  using Group = std::vector<const AirGap*>;

  /// Whether a side of one gap has the other wholly beyond it.
  [[nodiscard]] bool is_beyond(const AirGap& gap, const AirGap& other) const {
    for (std::size_t k = 0; k < gap.roof.size(); ++k) {
      const Vector3 outward = left_of(gap.roof[(k + 1) % gap.roof.size()] - gap.roof[k]);
      if (outward.norm() > noise_ && std::ranges::all_of(other.roof, [&](const Vector3& corner) {
            return outward.dot(corner - gap.roof[k]) > 4 * noise_ * outward.norm();
          })) {
        return true;
      }
    }
    return false;
  }

  /// Without the gaps that are too narrow to count. In each group, the largest come first.
  [[nodiscard]] std::vector<Group> connected() const {
    Group wide;
    for (const AirGap& gap : gaps_) {
      wide.insert(wide.end(), plan_width(gap.roof) > noise_ / 2 ? 1 : 0, &gap);
    }
    const BoxTree boxes(wide, [](const AirGap* gap) { return gap->bounds(); });
    DisjointSets sets(wide.size());
    for (std::size_t k = 0; k < wide.size(); ++k) {
      boxes.for_each_overlap(padded(wide[k]->bounds(), 4 * noise_), [&](std::size_t other) {
        if (sets.find(k) != sets.find(other) && !is_beyond(*wide[k], *wide[other]) &&
            !is_beyond(*wide[other], *wide[k])) {
          sets.unite(k, other);
        }
      });
    }
    std::vector<double> keys(wide.size());
    std::ranges::transform(wide, keys.begin(),
                           [](const AirGap* gap) { return -plan_area(gap->roof); });
    std::vector<Group> groups(wide.size());
    for (const std::size_t k : ascending_order(keys)) {
      groups[sets.find(k)].push_back(wide[k]);
    }
    std::erase_if(groups, [](const Group& group) { return group.empty(); });
    return groups;
  }

  /// Air that is shut in is taken to be no deeper than it is wide.
  [[nodiscard]] MouldPlace place_of(const Group& group, const Openings& openings) const {
    Ball deepest{group[0]->middle(mean_point(group[0]->roof)), infinity};
    const auto* const opening = openings.nearest(deepest.centre);
    deepest.radius = opening != nullptr ? opening->distance(deepest.centre) : infinity;
    MouldPlace place;
    Box bounds;
    for (const AirGap* const gap : group) {
      bounds.extend(gap->bounds());
      for (const Vector3& normal : {gap->floor.normal, gap->ceiling.normal}) {
        const double area = plan_area(gap->roof) / std::abs(normal.z());
        place.area += area;
        place.draft += area * std::abs(draft_of(normal, Vector3::UnitZ()));
      }
      if (opening != nullptr) {
        openings.deepen(*gap, tolerance_ / 50, deepest);
      }
    }
    place.position = frame_.to_world(deepest.centre);
    place.draft /= place.area;
    place.depth = std::min(deepest.radius, flat(bounds.sizes()).norm());
    if (place.depth > tolerance_) {
      if (const std::optional<Vector3> way = side_core(group, openings, tree_, tolerance_)) {
        place.side_core = frame_.axes * *way;
      }
    }
    return place;
  }

  OrientedBox frame_;
  double tolerance_;
  double noise_;
  TriangleTree tree_;
  std::vector<AirGap> gaps_;
};

}  // namespace sinew::detail::mould

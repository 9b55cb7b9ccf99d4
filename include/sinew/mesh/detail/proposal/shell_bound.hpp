#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <queue>
#include <unordered_set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/mesh/detail/proposal/corners.hpp"

// Why a surface has no more shells than this counts.
//
// The shells cut space into one more region than there are shells. Each region is unbounded, or has
// a peak or a pit of the field. That lies in a leaf that is not regular, and so is certain. Certain
// leaves on one side are in one region if they touch, or if a path between them is proven not to
// meet the surface. So there are at most as many regions as groups of such leaves.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

class ShellBound {
 public:
  /// The tree must outlive this.
  explicit ShellBound(const Octree& tree) : tree_(&tree), groups_(2 * tree.octets().size() + 1) {
    for_each_corner<CornerSet::on_faces>(tree, [&](const Corner& corner) { add(corner); });
    seeds_ = seeds_by_size();
  }

  /// A place near which there may be a shell beyond a number of them, if any.
  std::optional<Ball> excess_over(std::size_t shells, LevelProbe& probe) {
    std::size_t surplus = seeds_.size() - std::min(seeds_.size(), shells);
    std::optional<Ball> place;
    for (std::size_t k = 0; k < seeds_.size() && surplus > 0; ++k) {
      if (join_another(seeds_[k], probe)) {
        --surplus;
      } else if (!place) {
        place = Ball{tree_->centre_of(seeds_[k]), 4 * tree_->octet_of(seeds_[k]).side};
      }
    }
    return surplus > 0 ? place : std::nullopt;
  }

 private:
  /// The unbounded region.
  static constexpr std::size_t beyond = 0;

  /// Joins the certain leaves around a corner.
  void add(const Corner& corner) {
    std::array<std::size_t, 2> last{};
    for (unsigned certain = corner.certain; certain != 0; certain &= certain - 1) {
      const auto k = static_cast<unsigned>(std::countr_zero(certain));
      const unsigned side = corner.solid >> k & 1U;
      const std::size_t member = 1 + 2 * std::size_t{corner.leaves[k] / 8} + side;
      if (last[side] != member && last[side] != 0) {
        groups_.unite(last[side], member);
      }
      last[side] = member;
    }
  }

  /// An octet's cubes all touch, so it has one member for each side.
  std::size_t group_of(Index leaf) {
    return groups_.find(1 + 2 * std::size_t{leaf / 8} + (tree_->has(&Octet::solid, leaf) ? 1 : 0));
  }

  /// A leaf of each bounded group that may hold a peak or a pit, the smallest groups first.
  std::vector<Index> seeds_by_size() {
    const std::vector<Octet>& octets = tree_->octets();
    std::vector<Index> suspects;
    for (Index at = 0; at < octets.size(); ++at) {
      const Octet& octet = octets[at];
      const unsigned certain = octet.certain & ~unsigned{octet.split};
      for (const unsigned side : {unsigned{octet.solid}, ~unsigned{octet.solid}}) {
        if (const unsigned cubes = certain & side & ~unsigned{octet.regular}; cubes != 0) {
          suspects.push_back(8 * at + static_cast<Index>(std::countr_zero(cubes)));
        }
      }
      for (unsigned cube = 0; cube < 8 && octet.depth < 5; ++cube) {
        if ((certain >> cube & 1U) != 0 && tree_->is_on_border(octet, cube)) {
          groups_.unite(beyond, group_of(8 * at + cube));
        }
      }
    }
    sizes_.assign(2 * octets.size() + 1, 0);
    sizes_[beyond] = 1;
    std::erase_if(suspects, [&](Index leaf) { return sizes_[group_of(leaf)]++ > 0; });
    std::ranges::stable_sort(suspects, {}, [&](Index leaf) { return sizes_[group_of(leaf)]; });
    return suspects;
  }

  /// Spreads from leaf to leaf, the farthest from the surface first, until it meets a group that
  /// counts.
  bool join_another(Index seed, LevelProbe& probe) {
    const std::size_t own = group_of(seed);
    std::unordered_set<Index> seen{seed};
    std::priority_queue<std::pair<double, Index>> front;
    for (front.emplace(0, seed); !front.empty();) {
      const Index leaf = front.top().second;
      front.pop();
      if (tree_->has(&Octet::certain, leaf) && group_of(leaf) != own &&
          sizes_[group_of(leaf)] > 0) {
        groups_.unite(own, group_of(leaf));
        sizes_[group_of(leaf)] = 1;
        return true;
      }
      for (const Index next : neighbours_of(leaf)) {
        if (!seen.contains(next) && is_clear(leaf, next, probe)) {
          const Octet& octet = tree_->octet_of(next);
          seen.insert(next);
          front.emplace(octet.side * octet.distances[next % 8], next);
        }
      }
    }
    return false;
  }

  /// Some that touch it, and whose centres are on its side.
  [[nodiscard]] std::vector<Index> neighbours_of(Index leaf) const {
    std::vector<Index> found;
    const Vector3 centre =
        tree_->centre_of(leaf) + 0.001 * tree_->octet_of(leaf).side * Vector3::Ones();
    for (int k = 0; k < 27; ++k) {
      const Vector3 step = Eigen::Vector3i(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1).cast<double>();
      const std::optional<Index> next =
          tree_->leaf_at(centre + 0.51 * tree_->octet_of(leaf).side * step);
      if (next && tree_->has(&Octet::solid, *next) == tree_->has(&Octet::solid, leaf)) {
        found.push_back(*next);
      }
    }
    return found;
  }

  /// Whether the surface is proven not to pass between two leaves' centres.
  bool is_clear(Index from, Index to, LevelProbe& probe) const {
    const Vector3 start = tree_->centre_of(from);
    const Vector3 half = (tree_->centre_of(to) - start) / 2;
    const Ball frame{start + half, 1.01 * half.norm()};
    probe.focus(frame, LevelProbe::Use::bounds);
    const Floats radius = floats(1.F / float_count);
    const FloatVector along = floats(Vector3(half / frame.radius));
    const ExcessBounds& at =
        probe.bound(((2 * floats(lane_numbers()) + 1) * radius - 1) * along, radius);
    const Floats change = radius * float_abs(dot(at.gradient, along)) +
                          radius * radius * at.hessian.norm() / 2 + at.in_value(radius);
    const Floats sign = floats(tree_->has(&Octet::solid, from) ? 1.F : -1.F);
    return bits_of(sign * at.value > change) == all_lanes;
  }

  const Octree* tree_;
  DisjointSets groups_;
  std::vector<Index> seeds_;
  std::vector<Index>
      sizes_;  ///< Of the groups that count, in octets that may hold a peak or a pit.
};

}  // namespace sinew::detail::SINEW_LANES

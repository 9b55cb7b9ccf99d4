#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/critical/box_grid.hpp"
#include "sinew/critical/box_model.hpp"
#include "sinew/critical/root_list.hpp"

namespace sinew::detail {

/// Branch and bound over the domain, one size of box at a time. A box leaves the search only when
/// it is proven empty, lies in a root's ball of uniqueness, or joins a degenerate region.
class BoxSearch {
 public:
  BoxSearch(const FieldView& field, const ExecutorView& executor, double flat_tolerance)
      : field_(&field),
        executor_(&executor),
        flat_tolerance_(flat_tolerance),
        grid_(field.domain()) {}

  CriticalSet run(std::size_t budget) {
    boxes_.resize(1);
    while (!boxes_.empty() && result_.work.boxes + 8 * boxes_.size() <= budget) {
      split_and_test();
      seek_roots();
      retire_flat_clusters();
    }
    result_.points = roots_.by_value();
    result_.certified = boxes_.empty();
    for (const LiveBox& box : boxes_) {
      result_.unresolved =
          result_.unresolved.value_or(Box()).merged(grid_.ball(box.index).bounds());
    }
    return std::move(result_);
  }

 private:
  /// A flat cluster is given up at this many boxes. One around a regular point shrinks, and stays
  /// below it unless the weakest curvature is under about a millionth of the strongest.
  static constexpr std::size_t flat_cluster_size = 16384;
  static constexpr std::size_t no_root = -std::size_t{1};

  struct LiveBox {
    GridIndex index{};
    std::size_t root = no_root;  ///< A known root nearby.
    Range values;                ///< Of its critical points; computed only if it may be flat.
    bool seed = false;
  };

  [[nodiscard]] double distance_to_root(const LiveBox& box, const Ball& ball) const {
    return box.root == no_root ? infinity : (roots_[box.root].position - ball.centre).norm();
  }

  [[nodiscard]] bool inside_root(const LiveBox& box, const Ball& ball) const {
    return box.root != no_root &&
           distance_to_root(box, ball) + ball.radius < roots_[box.root].radius;
  }

  /// Below this size, rounding is all that splitting would reveal.
  [[nodiscard]] bool at_resolution() const {
    return grid_.radius() < std::max(1e-11 * field_->feature_size(), 4 * grid_.slack());
  }

  void split_and_test() {
    constexpr std::size_t chunk = 16;
    const BoxGrid coarse = std::exchange(grid_, grid_.refined());
    const bool may_be_flat = 8 * boxes_.size() >= flat_cluster_size || at_resolution();
    std::vector<std::vector<LiveBox>> kept((boxes_.size() + chunk - 1) / chunk);
    std::vector<std::size_t> tested(kept.size());
    executor_->for_chunks(boxes_.size(), chunk, [&](std::size_t begin, std::size_t end) {
      std::vector<LiveBox> children;
      std::vector<Ball> balls;
      children.reserve(8 * chunk);
      balls.reserve(8 * chunk);
      for (std::size_t k = begin; k < end; ++k) {
        coarse.for_each_child(boxes_[k].index, [&](const GridIndex& index) {
          const LiveBox child{index, boxes_[k].root, {}, false};
          const Ball ball = grid_.ball(index);
          if (!inside_root(child, ball)) {
            children.push_back(child);
            balls.push_back(ball);
          }
        });
      }
      tested[begin / chunk] = children.size();
      kept[begin / chunk] = survivors(std::move(children), balls, may_be_flat);
    });
    boxes_.clear();
    for (std::size_t k = 0; k < kept.size(); ++k) {
      boxes_.insert(boxes_.end(), kept[k].begin(), kept[k].end());
      result_.work.boxes += tested[k];
    }
  }

  [[nodiscard]] std::vector<LiveBox> survivors(std::vector<LiveBox> boxes,
                                               std::span<const Ball> balls,
                                               bool may_be_flat) const {
    const std::vector<Enclosure> enclosures = field_->enclose(balls);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < boxes.size(); ++k) {
      const BoxModel model(enclosures[k], grid_.edges(), grid_.radius(), grid_.slack());
      if (model.excludes_critical_points()) {
        continue;
      }
      LiveBox& box = boxes[kept++] = boxes[k];
      box.seed = distance_to_root(box, balls[k]) > 1.5 * grid_.radius() && model.suggests_root();
      if (may_be_flat) {
        box.values = model.critical_values();
      }
    }
    boxes.resize(kept);
    return boxes;
  }

  void seek_roots() {
    constexpr std::size_t chunk = 8;
    std::vector<LiveBox*> owners;
    std::vector<Ball> seeds;
    for (LiveBox& box : boxes_) {
      if (box.seed) {
        owners.push_back(&box);
        seeds.push_back(grid_.ball(box.index));
      }
    }
    std::vector<std::vector<std::optional<Root>>> found((seeds.size() + chunk - 1) / chunk);
    std::vector<FinderWork> work(found.size());
    executor_->for_chunks(seeds.size(), chunk, [&](std::size_t begin, std::size_t end) {
      found[begin / chunk] =
          find_roots(*field_, std::span(seeds).subspan(begin, end - begin), work[begin / chunk]);
    });
    for (std::size_t k = 0; k < seeds.size(); ++k) {
      if (const std::optional<Root>& root = found[k / chunk][k % chunk]) {
        owners[k]->root = roots_.insert(*root);
      }
    }
    for (const FinderWork& part : work) {
      result_.work.newton_steps += part.newton_steps;
    }
  }

  [[nodiscard]] bool is_narrow(const Range& values) const {
    return values.width() <= flat_tolerance_ * values.lower;
  }

  void retire_flat_clusters() {
    const auto narrow = [&](const LiveBox& box) { return is_narrow(box.values); };
    const auto narrow_count = std::count_if(boxes_.begin(), boxes_.end(), narrow);
    if (!at_resolution() && static_cast<std::size_t>(narrow_count) < flat_cluster_size) {
      return;
    }
    std::vector<GridIndex> indices(boxes_.size());
    std::transform(boxes_.begin(), boxes_.end(), indices.begin(),
                   [](const LiveBox& box) { return box.index; });
    const std::vector<std::size_t> cluster_of = clusters(indices);

    struct Cluster {
      DegenerateRegion region{{infinity, -infinity}, {}};
      std::size_t size = 0;
      bool flat = false;
    };
    std::map<std::size_t, Cluster> found;
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
      auto& [region, size, flat] = found[cluster_of[k]];
      region.values.lower = std::min(region.values.lower, boxes_[k].values.lower);
      region.values.upper = std::max(region.values.upper, boxes_[k].values.upper);
      region.box.extend(grid_.ball(boxes_[k].index).bounds());
      flat = ++size >= flat_cluster_size && is_narrow(region.values);
    }
    for (auto& [first, cluster] : found) {
      cluster.flat = cluster.flat || at_resolution();
      if (cluster.flat) {
        result_.degenerate.push_back(cluster.region);
      }
    }
    std::size_t kept = 0;
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
      if (!found[cluster_of[k]].flat) {
        boxes_[kept++] = boxes_[k];
      }
    }
    boxes_.resize(kept);
  }

  const FieldView* field_;
  const ExecutorView* executor_;
  double flat_tolerance_;
  BoxGrid grid_;
  std::vector<LiveBox> boxes_;
  RootList roots_;
  CriticalSet result_;
};

}  // namespace sinew::detail

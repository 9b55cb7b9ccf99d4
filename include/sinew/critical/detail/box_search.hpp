#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/critical/detail/flat_box.hpp"
#include "sinew/critical/detail/flat_regions.hpp"
#include "sinew/critical/detail/gentle_places.hpp"
#include "sinew/critical/detail/mirroring.hpp"
#include "sinew/critical/detail/prior.hpp"
#include "sinew/critical/detail/root_list.hpp"

namespace sinew::detail {

/// Branch and bound over the domain, one size of box at a time. A box leaves the search only when
/// it is proven empty, lies in a root's ball of uniqueness, or joins a degenerate region.
class BoxSearch {
 public:
  BoxSearch(const FieldView& field, const ExecutorView& executor, double flat_tolerance)
      : field_(&field),
        executor_(&executor),
        flat_tolerance_(flat_tolerance),
        symmetry_(field.symmetry()),
        grid_(halved(field.domain(), symmetry_.mirrors)),
        finer_(grid_),
        flats_(flat_tolerance, field.feature_size() / 2) {}

  /// Keeps what is still known, and searches only the rest.
  void build_on(Prior prior) {
    for (const CriticalPoint& point : prior.points) {
      roots_.insert(point);
    }
    std::vector<FlatPart> parts;
    parts.reserve(prior.regions.size());
    for (const DegenerateRegion& region : prior.regions) {
      parts.push_back({region, !is_narrow(region.values, flat_tolerance_, false)});
    }
    flats_.add(parts);
    prior_ = std::move(prior);
  }

  /// Searches only those places, if there are any.
  void keep_to(const GentlePlaces* places) { only_ = places; }

  CriticalSet run(std::size_t budget, const Monitor& monitor) {
    boxes_.resize(1);
    if (!prior_ && only_ == nullptr) {
      gentle_ = GentleNotes(*field_, steepness_first_ || field_->floor() > 0);
    }
    const auto most_boxes = static_cast<std::size_t>(static_cast<double>(budget) / field_->cost());
    while (!boxes_.empty() && boxes_.size() <= most_live_boxes &&
           result_.work.boxes + 8 * boxes_.size() <= most_boxes) {
      report(monitor, "finding critical points", share_done());
      prepare_ridges();
      split_and_test();
      std::erase_if(boxes_, [&](const LiveBox& box) { return absorb(box); });
      seek_roots();
      retire_flat_clusters();
    }
    for (const LiveBox& box : boxes_) {
      result_.unresolved = result_.unresolved.value_or(Box()).merged(region_of(box).box);
    }
    for (const Mirror& mirror : symmetry_.mirrors) {
      add_images(mirror);
    }
    result_.points = roots_.by_value();
    result_.degenerate.assign(flats_.regions().begin(), flats_.regions().end());
    if (!faint_.isEmpty()) {
      result_.degenerate.push_back({{0, field_->floor()}, faint_});
    }
    result_.certified = boxes_.empty();
    if (result_.certified && result_.has_flat_region()) {
      result_.gentle = gentle_.finish(field_->domain(), symmetry_.mirrors);
    }
    return std::move(result_);
  }

 private:
  /// A flat cluster is given up at this many boxes. One around a regular point shrinks, and stays
  /// below it unless the weakest curvature is under about a millionth of the strongest.
  static constexpr std::size_t flat_cluster_size = 16384;

  /// Whatever the budget, more would risk running out of memory.
  static constexpr std::size_t most_live_boxes = 3'000'000;

  /// A search that ends within this much of the budget is quicker without ridges.
  static constexpr double work_before_ridges = 8000;
  static constexpr std::size_t no_root = -std::size_t{1};

  struct LiveBox {
    GridIndex index{};
    std::size_t root = no_root;  ///< A known root nearby.
    Range values{};              ///< Of its critical points; computed only if it may be flat.
    int rest = 0;                ///< Splits to wait before Newton's method is tried again.
    bool seed = false;
    unsigned empty_parts = 0;  ///< A bit for each, in the order of `for_each_child`.
  };

  /// What one task makes of its share of the boxes.
  struct Findings {
    GentleNotes gentle;
    std::vector<LiveBox> live{};
    std::vector<FlatPart> flat{};
    Box faint{};
    std::size_t tested = 0;
    std::size_t steep = 0;  ///< Dropped before they were enclosed and tested.
  };

  [[nodiscard]] FlatPart region_of(const LiveBox& box) const {
    return {{box.values, grid_.ball(box.index).bounds()}};
  }

  [[nodiscard]] double distance_to_root(const LiveBox& box, const Ball& ball) const {
    return box.root == no_root ? infinity : (roots_[box.root].position - ball.centre).norm();
  }

  [[nodiscard]] bool inside_root(const LiveBox& box, const Ball& ball) const {
    return box.root != no_root &&
           distance_to_root(box, ball) + ball.radius < roots_[box.root].radius;
  }

  /// Most searches end when the boxes are about a thousandth of the feature size.
  [[nodiscard]] double share_done() const {
    const double whole = field_->domain().half.norm() + field_->feature_size();
    return std::min(
        std::log(whole / grid_.radius()) / std::log(1e3 * whole / field_->feature_size()), 0.99);
  }

  /// Below this size, rounding is all that splitting would reveal.
  [[nodiscard]] bool at_resolution() const {
    return grid_.radius() < std::max(1e-11 * field_->feature_size(), 4 * grid_.slack());
  }

  [[nodiscard]] bool may_be_flat() const {
    return 8 * boxes_.size() >= flat_cluster_size || at_resolution() || !flats_.regions().empty();
  }

  bool absorb(const LiveBox& box) {
    const bool taken = !flats_.regions().empty() && flats_.absorb(region_of(box));
    if (taken) {
      gentle_.add(grid_, grid_.ball(box.index).centre);
    }
    return taken;
  }

  void add_images(const Mirror& mirror) {
    for (const CriticalPoint& point : roots_.by_value()) {
      roots_.insert(image_of(point, mirror));
    }
    std::vector<FlatPart> images = flats_.regions();
    for (FlatPart& image : images) {
      image.box = image_of(image.box, mirror);
    }
    flats_.add(images);
    if (!faint_.isEmpty()) {
      faint_.extend(image_of(faint_, mirror));
    }
    if (result_.unresolved) {
      result_.unresolved->extend(image_of(*result_.unresolved, mirror));
    }
  }

  void prepare_ridges() {
    const double work =
        static_cast<double>(result_.work.boxes + 8 * boxes_.size()) * field_->cost();
    if (!ridges_ && symmetry_.ridges && (only_ != nullptr || work > work_before_ridges)) {
      ridges_ = symmetry_.ridges();
    }
  }

  void split_and_test() {
    constexpr std::size_t chunk = 16;
    const BoxGrid coarse = std::exchange(grid_, grid_.refined());
    finer_ = grid_.refined();
    std::vector<Findings> by_task((boxes_.size() + chunk - 1) / chunk, {gentle_.blank()});
    executor_->for_chunks(boxes_.size(), chunk, [&](std::size_t begin, std::size_t end) {
      Findings& findings = by_task[begin / chunk];
      std::vector<LiveBox> children;
      std::vector<Ball> balls;
      children.reserve(8 * chunk);
      balls.reserve(8 * chunk);
      for (const LiveBox& parent : std::span(boxes_).subspan(begin, end - begin)) {
        unsigned bit = 1;
        coarse.for_each_child(parent.index, [&](const GridIndex& index) {
          if ((parent.empty_parts & std::exchange(bit, 2 * bit)) != 0) {
            return;
          }
          const LiveBox child{.index = index, .root = parent.root, .rest = parent.rest - 1};
          const Ball ball = grid_.ball(index);
          if ((prior_ && !prior_->is_open(ball)) ||
              (only_ != nullptr && !only_->meet(grid_, ball.centre))) {
            return;
          }
          if (inside_root(child, ball)) {
            findings.gentle.add(grid_, ball.centre);
          } else if (steepness_first_ && findings.gentle.is_cleared(*field_, grid_, ball)) {
            ++findings.steep;
          } else {
            children.push_back(child);
            balls.push_back(ball);
          }
        });
      }
      const std::vector<Enclosure> enclosures = field_->enclose(balls);
      for (std::size_t k = 0; k < children.size(); ++k) {
        test(children[k], balls[k], enclosures[k], findings);
      }
    });
    boxes_.clear();
    std::vector<FlatPart> flat;
    double steep = 0;
    double tested = 0;
    for (const Findings& findings : by_task) {
      boxes_.insert(boxes_.end(), findings.live.begin(), findings.live.end());
      flat.insert(flat.end(), findings.flat.begin(), findings.flat.end());
      gentle_.add(findings.gentle);
      faint_.extend(findings.faint);
      result_.work.boxes += findings.tested + findings.steep;
      steep += static_cast<double>(findings.steep);
      tested += static_cast<double>(findings.tested);
    }
    flats_.add(flat);
    // The steepness test takes about a microsecond. It goes first for as long as that pays.
    steepness_first_ = steepness_first_ && (tested < 1000 || steep * field_->cost() > tested / 2);
  }

  void test(LiveBox box, const Ball& ball, const Enclosure& enclosure, Findings& findings) const {
    ++findings.tested;
    const BoxModel model(enclosure, grid_.edges(), grid_.radius(), grid_.slack());
    if (field_->vanishes() && enclosure.values.upper <= 0) {
      return;
    }
    if (const double slope = model.least_slope(); slope > 0) {
      findings.gentle.add_unless(slope, grid_, ball, enclosure);
      return;
    }
    const bool fades = field_->floor() > 0;
    if (fades && !steepness_first_ && !model.is_accurate(field_->feature_size()) &&
        findings.gentle.is_cleared(*field_, grid_, ball)) {
      return;
    }
    if (fades && values_in(enclosure, ball.radius).upper < field_->floor()) {
      findings.faint.extend(ball.bounds());
      findings.gentle.add(grid_, ball.centre);
      return;
    }
    const FlatBox flat(*field_, ball, enclosure, flat_tolerance_);
    const bool may_be_ridge = ridges_ && ball.radius < field_->feature_size() / 3;
    const std::optional<Ridge> ridge = may_be_ridge ? ridges_(ball, enclosure) : std::nullopt;
    if (const auto parts = ridge ? flat.critical_values(*ridge, grid_, findings.tested)
                                 : flat.critical_values(findings.tested)) {
      findings.flat.insert(findings.flat.end(), parts->begin(), parts->end());
      findings.gentle.add(grid_, ball.centre);
      return;
    }
    box.seed = box.rest <= 0 && distance_to_root(box, ball) > 1.5 * grid_.radius() &&
               model.suggests_root() && (!ridge || is_resolved(*ridge, enclosure.jet, ball.radius));
    if (may_be_flat()) {
      box.values = model.critical_values();
    }
    box.empty_parts = field_->cost() > 1 ? empty_parts(box.index, ball, enclosure) : 0;
    findings.live.push_back(box);
  }

  /// The parts of a box that its own enclosure proves empty, which pays if the field is costly.
  [[nodiscard]] unsigned empty_parts(const GridIndex& box, const Ball& ball,
                                     const Enclosure& enclosure) const {
    const double needed = gentle_.steep_slope(enclosure, ball.radius);
    unsigned empty = 0;
    unsigned bit = 1;
    grid_.for_each_child(box, [&](const GridIndex& index) {
      const Ball part = finer_.ball(index);
      const Enclosure near =
          recentred(enclosure, part.centre - ball.centre, ball.radius / part.radius);
      const BoxModel model(near, finer_.edges(), finer_.radius(), finer_.slack());
      empty |= model.least_slope() > needed ? bit : 0;
      bit *= 2;
    });
    return empty;
  }

  void seek_roots() {
    std::vector<LiveBox*> owners;
    std::vector<Ball> seeds;
    for (LiveBox& box : boxes_) {
      if (box.seed) {
        owners.push_back(&box);
        seeds.push_back(grid_.ball(box.index));
      }
    }
    // The longer a chunk, the fuller the field's lanes stay as its runs end.
    const std::size_t chunk = std::clamp<std::size_t>(seeds.size() / 32, 8, 64);
    std::vector<std::vector<std::optional<CriticalPoint>>> found((seeds.size() + chunk - 1) /
                                                                 chunk);
    std::vector<FinderWork> work(found.size());
    executor_->for_chunks(seeds.size(), chunk, [&](std::size_t begin, std::size_t end) {
      found[begin / chunk] =
          find_roots(*field_, std::span(seeds).subspan(begin, end - begin), work[begin / chunk]);
    });
    for (std::size_t k = 0; k < seeds.size(); ++k) {
      if (const std::optional<CriticalPoint>& root = found[k / chunk][k % chunk]) {
        owners[k]->root = roots_.insert(*root);
      } else if (grid_.radius() < field_->feature_size() / 32) {
        owners[k]->rest = 3;  // All along a flat ridge, every box would try and fail again.
      }
    }
    for (const FinderWork& part : work) {
      result_.work.newton_steps += part.newton_steps;
    }
  }

  void retire_flat_clusters() {
    const auto narrow = [&](const LiveBox& box) {
      return is_narrow(box.values, flat_tolerance_, true);
    };
    const auto narrow_count = std::count_if(boxes_.begin(), boxes_.end(), narrow);
    if (!at_resolution() && std::cmp_less(narrow_count, flat_cluster_size)) {
      return;
    }
    std::vector<GridIndex> indices(boxes_.size());
    std::transform(boxes_.begin(), boxes_.end(), indices.begin(),
                   [](const LiveBox& box) { return box.index; });
    const std::vector<std::size_t> cluster_of = clusters(indices);

    struct Cluster {
      FlatPart region;
      std::size_t size = 0;
      bool flat = false;
    };
    std::map<std::size_t, Cluster> found;
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
      Cluster& cluster = found[cluster_of[k]];
      extend(cluster.region, region_of(boxes_[k]));
      ++cluster.size;
    }
    std::vector<FlatPart> regions;
    for (auto& [first, cluster] : found) {
      // A cluster along a curve has far fewer boxes than this for its size.
      FlatPart& region = cluster.region;
      region.spread_out =
          static_cast<double>(cluster.size) > 200 * region.box.sizes().norm() / grid_.radius();
      cluster.flat =
          at_resolution() || (cluster.size >= flat_cluster_size &&
                              is_narrow(region.values, flat_tolerance_, region.spread_out));
      if (cluster.flat) {
        regions.push_back(region);
      }
    }
    flats_.add(regions);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < boxes_.size(); ++k) {
      if (!found[cluster_of[k]].flat) {
        boxes_[kept++] = boxes_[k];
      } else {
        gentle_.add(grid_, grid_.ball(boxes_[k].index).centre);
      }
    }
    boxes_.resize(kept);
  }

  const FieldView* field_;
  const ExecutorView* executor_;
  double flat_tolerance_;
  Symmetry symmetry_;
  BoxGrid grid_;
  BoxGrid finer_;
  std::vector<LiveBox> boxes_;
  std::optional<Prior> prior_;
  const GentlePlaces* only_ = nullptr;
  GentleNotes gentle_;
  bool steepness_first_ = field_->cost() > 2;
  RidgeFinder ridges_;
  RootList roots_;
  FlatRegions flats_;
  Box faint_;  ///< Around the boxes that were left because they lie below the field's floor.
  CriticalSet result_;
};

}  // namespace sinew::detail

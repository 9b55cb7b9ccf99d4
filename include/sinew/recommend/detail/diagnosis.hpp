#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/recommend/defect.hpp"
#include "sinew/recommend/detail/correspondence.hpp"
#include "sinew/recommend/detail/lift.hpp"

namespace sinew::detail {

/// Explains, place by place, how the solid at a threshold differs from the skeleton.
class Diagnosis {
 public:
  Diagnosis(const FieldView& field, const CriticalNet& net, const SkeletonTopology& skeleton,
            const std::vector<Piece>& pieces, double threshold)
      : net_(&net),
        skeleton_(&skeleton),
        pieces_(&pieces),
        threshold_(threshold),
        caught_(catches(field, net.nodes, pieces)),
        around_(net, field.domain(), threshold) {
    find_losses();
    find_fused_parts(field);
    find_part_defects();
    find_loop_defects();
    find_void_defects();
  }

  [[nodiscard]] const std::vector<Defect>& defects() const { return defects_; }

 private:
  [[nodiscard]] const std::vector<CriticalPoint>& points() const { return net_->nodes.points; }

  void report(DefectKind kind, std::size_t point, std::vector<std::size_t> primitives) {
    sort_unique(primitives);
    defects_.push_back(
        {kind, points()[point].position, std::move(primitives), points()[point].value});
  }

  /// Names the primitives nearest to a place, the tied ones too.
  void report_near(DefectKind kind, const Vector3& position) {
    const double reach = 1.001 * nearest_primitive(*pieces_, position).distance;
    std::set<std::size_t> primitives;
    for (const Piece& piece : *pieces_) {
      if (distance_to(piece.simplex, position) <= reach) {
        primitives.insert(piece.primitive);
      }
    }
    defects_.push_back({kind, position, {primitives.begin(), primitives.end()}});
    for (const CriticalPoint& point : points()) {
      defects_.back().value = point.position == position ? point.value : defects_.back().value;
    }
  }

  /// Names the primitive towards which each half of the bridge sets out.
  void report_bridge(const Separatrix& curve) {
    const Vector3& position = points()[curve.saddle].position;
    const auto centre = std::find(curve.path.begin(), curve.path.end(), position);
    const Vector3 step = nearest_primitive(*pieces_, position).distance *
                         (*std::next(centre) - position).normalized();
    report(DefectKind::bridge, curve.saddle,
           {nearest_primitive(*pieces_, position - step).primitive,
            nearest_primitive(*pieces_, position + step).primitive});
  }

  /// What the skeleton rests on, but the threshold has passed.
  void find_losses() {
    std::vector<std::size_t> part_of(pieces_->back().primitive + 1);
    for (std::size_t part = 0; part < skeleton_->parts.size(); ++part) {
      for (const std::size_t primitive : skeleton_->parts[part].primitives) {
        part_of[primitive] = part;
      }
    }
    std::vector<std::optional<std::size_t>> highest_peaks(skeleton_->parts.size());
    for (std::size_t k = 0; k < points().size(); ++k) {
      const std::optional<std::size_t>& primitive = caught_[k];
      if (!primitive) {
        continue;
      }
      highest_peaks[part_of[*primitive]] = k;
      const int index = points()[k].index;
      // Loops and voids are known only from the ground up.
      if (points()[k].value < std::max(threshold_, net_->ground)) {
        damaged_.insert(*primitive);
      }
      if (points()[k].value < threshold_ && (index == bridge || index == membrane)) {
        report(index == bridge ? DefectKind::breakage : DefectKind::hole, k, {*primitive});
      }
    }
    for (std::size_t part = 0; part < highest_peaks.size(); ++part) {
      const std::optional<std::size_t>& highest = highest_peaks[part];
      if (highest && points()[*highest].value < threshold_) {
        report(DefectKind::lost_part, *highest, skeleton_->parts[part].primitives);
      }
    }
  }

  /// Parts that the flow takes to one peak, or to peaks that the skeleton's own bridges join, are
  /// fused with no saddle to mark the place.
  void find_fused_parts(const FieldView& field) {
    DisjointSets joined(points().size() + 1);
    for (const Separatrix& curve : net_->bridges) {
      if (caught_[curve.saddle]) {
        joined.unite(net_->slot(curve.ends[0]), net_->slot(curve.ends[1]));
      }
    }
    const std::vector<std::size_t> peaks = peaks_of_parts(field, *net_, *skeleton_);
    std::map<std::size_t, std::size_t> first_parts;
    for (std::size_t part = 0; part < peaks.size(); ++part) {
      const auto [first, is_new] = first_parts.emplace(joined.find(peaks[part]), part);
      if (!is_new && peaks[part] < points().size()) {
        report_contact(skeleton_->parts[first->second], skeleton_->parts[part]);
      }
    }
  }

  /// Reports a bridge at the critical point that is nearest to both of two parts.
  void report_contact(const SkeletonPart& first, const SkeletonPart& second) {
    const auto pieces_of = [&](const SkeletonPart& part) {
      std::vector<Piece> own = *pieces_;
      std::erase_if(own, [&](const Piece& piece) {
        return !std::binary_search(part.primitives.begin(), part.primitives.end(), piece.primitive);
      });
      return own;
    };
    const std::array<std::vector<Piece>, 2> sides = {pieces_of(first), pieces_of(second)};
    Defect defect;
    double least = infinity;
    for (const CriticalPoint& point : points()) {
      const NearestPrimitive a = nearest_primitive(sides[0], point.position);
      const NearestPrimitive b = nearest_primitive(sides[1], point.position);
      if (point.index <= bridge && a.distance + b.distance < least) {
        least = a.distance + b.distance;
        const auto [low, high] = std::minmax(a.primitive, b.primitive);
        defect = {DefectKind::bridge, point.position, {low, high}};
      }
    }
    defects_.push_back(defect);
  }

  /// Lays down the skeleton's own bridges, then the others from the highest. One that joins two
  /// pieces with skeleton in them is unwanted; one that closes a loop is a suspect.
  void find_part_defects() {
    SpanningForest graph(points().size() + 1);
    std::vector<const Separatrix*> laid;
    std::vector<bool> has_skeleton(points().size() + 1);
    for (std::size_t k = 0; k < points().size(); ++k) {
      has_skeleton[k] = caught_[k].has_value();
    }
    for (const bool own : {true, false}) {
      for (std::size_t k = net_->bridges.size(); k-- > 0;) {
        const Separatrix& curve = net_->bridges[k];
        if (caught_[curve.saddle].has_value() != own || (!own && net_->value(curve) < threshold_)) {
          continue;
        }
        const std::size_t from = net_->slot(curve.ends[0]);
        const std::size_t to = net_->slot(curve.ends[1]);
        const bool first = has_skeleton[graph.component(from)];
        const bool second = has_skeleton[graph.component(to)];
        laid.push_back(&curve);
        if (graph.add(from, to) && !own && first && second) {
          report_bridge(curve);
        }
        has_skeleton[graph.component(from)] = first || second;
      }
    }
    for (std::size_t k = points().size(); k-- > 0;) {
      if (points()[k].value > threshold_ && points()[k].index == peak &&
          !has_skeleton[graph.component(k)]) {
        has_skeleton[graph.component(k)] = true;
        report_near(DefectKind::extra_part, points()[k].position);
      }
    }
    for (const SpanningForest::Cycle& cycle : graph.cycles()) {
      const Separatrix* closing = laid[cycle.front().edge];
      // A strut that fuses with its neighbour can be drawn over the bridge that they form.
      if (net_->value(*closing) > threshold_) {
        suspects_.emplace_back(closing, path_of(cycle, laid));
      }
    }
  }

  static Path path_of(const SpanningForest::Cycle& cycle,
                      const std::vector<const Separatrix*>& laid) {
    Path path;
    for (const SpanningForest::Step& step : cycle) {
      const Path& part = laid[step.edge]->path;
      if (step.sense > 0) {
        path.insert(path.end(), part.begin(), part.end());
      } else {
        path.insert(path.end(), part.rbegin(), part.rend());
      }
    }
    return path;
  }

  /// A combination of the skeleton's loops that links nothing is filled. A suspect is unwanted if
  /// its loop links something that those cannot.
  void find_loop_defects() {
    Echelon linked(around_.cycle_count(), skeleton_->loops.size());
    for (const SkeletonLoop& loop : skeleton_->loops) {
      if (const std::optional<Integers> filled = linked.insert(around_.links(loop.path))) {
        report_filled(DefectKind::filled_loop, skeleton_->loops, *filled);
      }
    }
    for (const auto& [curve, path] : suspects_) {
      const double before = linked.coarseness();
      const bool new_direction = !linked.insert(around_.links(path));
      if (new_direction || linked.coarseness() < before) {
        // If the saddle is the skeleton's own, the loop closes somewhere else, where two parts
        // fuse.
        const std::optional<Jump> jump =
            caught_[curve->saddle] ? widest_jump(*pieces_, path) : std::nullopt;
        if (jump) {
          defects_.push_back(
              {DefectKind::bridge, jump->position, {jump->primitives[0], jump->primitives[1]}});
        } else {
          report_bridge(*curve);
        }
      }
    }
  }

  void find_void_defects() {
    Reduction held(around_.cavities().size());
    for (std::size_t k = 0; k < skeleton_->voids.size(); ++k) {
      if (!held.append(around_.held_by(skeleton_->voids[k]))) {
        Integers times(skeleton_->voids.size());
        for (const std::size_t term : held.combination(k)) {
          times[term] = 1;
        }
        report_filled(DefectKind::filled_void, skeleton_->voids, times);
      }
    }
    for (std::size_t row = around_.cavities().size(); row-- > 0;) {
      if (!held.is_pivot(row)) {
        report_near(DefectKind::extra_void, around_.cavities()[row]);
      }
    }
  }

  /// Reports the sum of some features, unless it is missing only because it is broken open.
  template <std::movable Feature>
  void report_filled(DefectKind kind, const std::vector<Feature>& features, const Integers& times) {
    Indices all;
    for (std::size_t k = 0; k < features.size(); ++k) {
      if (times[k] != 0) {
        all.insert(all.end(), features[k].primitives.begin(), features[k].primitives.end());
      }
    }
    const Indices odd = odd_members(all);
    sort_unique(all);
    const Indices& members = odd.empty() ? all : odd;
    if (std::any_of(all.begin(), all.end(), [&](std::size_t k) { return damaged_.contains(k); })) {
      return;
    }
    defects_.push_back({kind, middle_of(features, times, members), members});
  }

  /// The mean of a single feature's own points, or of the primitives of a sum.
  template <std::movable Feature>
  [[nodiscard]] Vector3 middle_of(const std::vector<Feature>& features, const Integers& times,
                                  const Indices& members) const {
    const auto used = [](std::int64_t coefficient) { return coefficient != 0; };
    Path places;
    if (std::count_if(times.begin(), times.end(), used) == 1) {
      places = points_of(features[static_cast<std::size_t>(
          std::find_if(times.begin(), times.end(), used) - times.begin())]);
    } else {
      for (const Piece& piece : *pieces_) {
        if (contains(members, piece.primitive)) {
          places.insert(places.end(), piece.simplex.corners().begin(),
                        piece.simplex.corners().end());
        }
      }
    }
    return mean_point(places);
  }

  static Path points_of(const SkeletonLoop& loop) {
    return {loop.path.begin() + 1, loop.path.end()};
  }

  static Path points_of(const SkeletonVoid& hollow) {
    Path corners;
    for (const auto& triangle : hollow.shell) {
      corners.insert(corners.end(), triangle.begin(), triangle.end());
    }
    return corners;
  }

  const CriticalNet* net_;
  const SkeletonTopology* skeleton_;
  const std::vector<Piece>* pieces_;
  double threshold_;
  std::vector<std::optional<std::size_t>> caught_;
  Complement around_;
  std::set<std::size_t> damaged_;
  std::vector<std::pair<const Separatrix*, Path>> suspects_;
  std::vector<Defect> defects_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "sinew/mould/detail/parting/ribbons.hpp"

namespace sinew::detail::mould {

/// The thesis's reduction, matching and smoothing: drops nodes of the axis while the cells on both
/// sides stay sound, and slides the paths along the outlines to even them out.
class Simplifier {
 public:
  /// Afterwards, no cell has a joint of its outline within it.
  static void run(Ribbons& ribbons) {
    Simplifier simplifier(ribbons);
    for (int round = 0; round < 3; ++round) {
      while (simplifier.drop_nodes()) {
      }
      simplifier.for_each_cell(&Simplifier::collapse_if_short);
      simplifier.for_each_cell(&Simplifier::slide_foot);
    }
    ribbons.pair_across_cores();
    simplifier.for_each_cell(&Simplifier::cut_at_joints);
  }

 private:
  /// A cell of this quality is as good as any.
  static constexpr double sound = 0.35;

  explicit Simplifier(Ribbons& ribbons) : ribbons_(&ribbons) {}

  [[nodiscard]] const Cell& at(Index cell) const { return ribbons_->cells[cell]; }

  void for_each_cell(void (Simplifier::*step)(Index)) {
    for (Index cell = 0; cell < ribbons_->size(); ++cell) {
      if (ribbons_->has(cell)) {
        (this->*step)(cell);
      }
    }
  }

  /// The axis is lifted only at its nodes, so the outline's height must not wave much between them.
  [[nodiscard]] bool is_level(Index cell, const Range& range) const {
    const Outline& outline = ribbons_->outline(cell);
    const Range heights{outline.at(range.lower).z(), outline.at(range.upper).z()};
    bool holds = true;
    outline.for_each_within(range, [&](const Outline::Sample& sample, double t) {
      const double wave = sample.point.z() - std::lerp(heights.lower, heights.upper,
                                                       (t - range.lower) / range.width());
      holds = holds &&
              std::abs(wave) < 0.35 * flat_distance(ribbons_->start(cell),
                                                    ribbons_->end(at(cell).next), sample.point);
    });
    return holds;
  }

  [[nodiscard]] bool can_take_next(Index cell) const {
    const Index next = at(cell).next;
    const Range range{at(cell).range.lower, at(cell).range.upper + at(next).range.width()};
    const double quality = Ribbons::quality(ribbons_->outline(cell), range, ribbons_->start(cell),
                                            ribbons_->end(next));
    return (quality >= sound ||
            quality >= std::min(ribbons_->quality(cell), ribbons_->quality(next))) &&
           is_level(cell, range);
  }

  /// Short steps go first, and no two neighbours in one pass.
  bool drop_nodes() {
    std::vector<std::pair<double, Index>> order;
    for (Index cell = 0; cell < ribbons_->size(); ++cell) {
      if (ribbons_->has(cell) && cell < at(cell).twin && at(cell).twin != no_index) {
        order.emplace_back(ribbons_->length(cell), cell);
        order.emplace_back(ribbons_->length(cell), at(cell).twin);
      }
    }
    std::ranges::sort(order);
    std::vector<bool> is_touched(ribbons_->size());
    bool has_changed = false;
    for (const auto& [length, cell] : order) {
      const Index next = at(cell).next;
      const Index across = at(next).twin;
      if (!ribbons_->has(cell) || is_touched[cell] || is_touched[next] || across == no_index ||
          at(across).next != at(cell).twin || !can_take_next(cell) || !can_take_next(across)) {
        continue;
      }
      ribbons_->remove(at(cell).twin, 1);
      ribbons_->remove(next, 1);
      ribbons_->pair(cell, across);
      has_changed = is_touched[cell] = is_touched[across] = true;
    }
    return has_changed;
  }

  /// Joins two forks of the axis that all but coincide.
  void collapse_if_short(Index cell) {
    const Index twin = at(cell).twin;
    if (twin == no_index || ribbons_->length(cell) > 0.1 * ribbons_->spoke(cell).norm()) {
      return;
    }
    const Index gone = at(cell).node;
    const Index kept = at(twin).node;
    const auto ends_core = [&](const std::array<Index, 4>& core) {
      return at(core[0]).node == gone;
    };
    if (std::ranges::any_of(ribbons_->cores, ends_core)) {
      return;
    }
    std::vector<Index> around;
    for (Index own = at(twin).next; own != cell; own = at(at(own).twin).next) {
      around.push_back(own);
    }
    std::vector<Index> changed = {at(cell).next, at(twin).previous};
    for (const Index own : around) {
      changed.insert(changed.end(), {own, at(own).twin});
    }
    const double before = std::min(least_quality(changed), sound);
    changed.insert(changed.end(), {cell, twin});
    std::vector<Cell> saved;
    std::ranges::transform(changed, std::back_inserter(saved), [&](Index own) { return at(own); });
    std::ranges::for_each(around, [&](Index own) { ribbons_->cells[own].node = kept; });
    ribbons_->remove(cell, 0.5);
    ribbons_->remove(twin, 0.5);
    if (least_quality(changed) < 0.7 * before) {
      for (std::size_t k = 0; k < changed.size(); ++k) {
        ribbons_->cells[changed[k]] = saved[k];
      }
    }
  }

  [[nodiscard]] double least_quality(const std::vector<Index>& cells) const {
    double least = 1;
    for (const Index cell : cells) {
      least = ribbons_->has(cell) ? std::min(least, ribbons_->quality(cell)) : least;
    }
    return least;
  }

  /// Of the two cells at a path, if that left the outline at t. A cell that tapers towards the
  /// outline counts as worse.
  [[nodiscard]] double shape_with_foot(Index cell, double t) const {
    const Index previous = at(cell).previous;
    const auto shape = [&](Index own, const Range& range) {
      return std::min(
          Ribbons::quality(ribbons_->outline(own), range, ribbons_->start(own), ribbons_->end(own)),
          1.5 * range.width() / ribbons_->length(own));
    };
    return std::min(shape(previous, {at(cell).range.lower - at(previous).range.width(), t}),
                    shape(cell, {t, at(cell).range.upper}));
  }

  void slide_foot(Index cell) {
    double best = shape_with_foot(cell, at(cell).range.lower);
    for (int halvings = 1; halvings <= 6 && best < 0.49; ++halvings) {
      for (const double room : {-at(at(cell).previous).range.width(), at(cell).range.width()}) {
        const double t = at(cell).range.lower + std::ldexp(room, -halvings);
        if (const double shape = shape_with_foot(cell, t); shape > best) {
          best = shape;
          ribbons_->move_foot(cell, t);
          break;
        }
      }
    }
  }

  /// Moves the start of a cell onto a joint, unless that spoils it or it is on one already.
  bool snap(Index cell, double joint) {
    const double foot = at(cell).range.lower;
    const Range room{foot - at(at(cell).previous).range.width(), at(cell).range.upper};
    if (ribbons_->outline(cell).has_joint_at(foot) || std::abs(joint - foot) > 0.3 * room.width() ||
        shape_with_foot(cell, joint) < 0.7 * shape_with_foot(cell, foot)) {
      return false;
    }
    ribbons_->move_foot(cell, joint);
    return true;
  }

  void cut_at_joints(Index cell) {
    const auto joints = [&] { return ribbons_->outline(cell).joints_within(at(cell).range); };
    if (!joints().empty()) {
      snap(cell, joints().front());
    }
    if (const Index next = at(cell).next; !joints().empty()) {
      snap(next, joints().back() - at(cell).range.upper + at(next).range.lower);
    }
    if (!joints().empty()) {
      ribbons_->split(cell, (joints().front() - at(cell).range.lower) / at(cell).range.width());
    }
  }

  Ribbons* ribbons_;
};

}  // namespace sinew::detail::mould

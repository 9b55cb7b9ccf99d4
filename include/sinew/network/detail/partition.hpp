#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/detail/disjoint_sets.hpp"
#include "sinew/network/detail/strands.hpp"

namespace sinew::detail {

/// In radii: the ball about the end of a run within which its knot's field is the true one.
inline constexpr double cut_room = 1.6;

/// A tame stretch that is meshed by rings.
struct Run {
  Slice beads;
  Slice context;  ///< With the beads beyond it that act on its surface.
  std::array<std::size_t, 2> knots{nothing, nothing};  ///< At its ends, unless those are free.

  [[nodiscard]] std::array<bool, 2> free() const {
    return {knots[0] == nothing, knots[1] == nothing};
  }
};

/// Joints, contacts, balls and sharp bends whose kernels overlap. It is meshed as a model of its
/// own, with a stub of each run that leaves it, which is then cut off.
struct Knot {
  std::vector<std::size_t> struts;  ///< Positions in `struts_of` the network, sorted.
  std::vector<Pair> ports;          ///< A run, and which of its ends.
};

/// Shares a network among runs and knots.
class Partition {
 public:
  /// Beads that are `barred` go to knots even if they are tame.
  Partition(const Strands& strands, std::span<const Pair> pairs, std::size_t strut_count,
            const std::vector<bool>& barred, double reach)
      : strands_(&strands), reach_(reach), in_run_(strut_count), groups_(strut_count) {
    find_runs(barred);
    group(pairs);
    if (std::erase_if(runs_, [&](const Run& run) { return joins_own_stub(run); }) > 0) {
      group(pairs);
    }
    make_knots();
  }

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<Knot>& knots() const { return knots_; }

 private:
  /// In radii. A shorter run would save less than its stubs cost.
  static constexpr double shortest_run = 4;

  [[nodiscard]] const Bead& bead(std::size_t k) const { return strands_->beads()[k]; }

  [[nodiscard]] bool is_free(const Run& run, std::size_t side) const {
    const Strand& strand = strands_->strand_of(run.beads.begin);
    return strand.free.at(side) &&
           (side == 0 ? run.beads.begin == strand.beads.begin : run.beads.end == strand.beads.end);
  }

  void find_runs(const std::vector<bool>& barred) {
    for (std::size_t begin = 0; begin < barred.size();) {
      Run run{{begin, begin}, {begin, begin}};
      double length = 0;
      for (std::size_t& k = run.beads.end;
           k < strands_->strand_of(begin).beads.end && bead(k).tame && !barred[k]; ++k) {
        length += bead(k).strut.length_in_radii();
        run.context = {std::min(run.context.begin, bead(k).window.begin),
                       std::max(run.context.end, bead(k).window.end)};
      }
      if (length >= shortest_run && stub_size(run, 0) <= run.beads.size() &&
          stub_size(run, 1) <= run.beads.size()) {
        runs_.push_back(run);
      }
      begin = std::max(run.beads.end, begin + 1);
    }
  }

  /// The beads from one end that a knot needs, so that its field is the true one around the cut.
  [[nodiscard]] std::size_t stub_size(const Run& run, std::size_t side) const {
    const auto from_end = [&](std::size_t k) -> const Strut& {
      return bead(side == 0 ? run.beads.begin + k : run.beads.end - 1 - k).strut;
    };
    if (is_free(run, side)) {
      return 0;
    }
    const Strut& first = from_end(0);
    const Ball cut{side == 0 ? first.a : first.b, cut_room * first.radii.at(side)};
    std::size_t size = 1;
    while (size < run.beads.size() &&
           from_end(size).distance(cut.centre) < cut.radius + reach_ * from_end(size).thickest()) {
      ++size;
    }
    return size < run.beads.size() ? size : nothing;
  }

  void group(std::span<const Pair> pairs) {
    std::fill(in_run_.begin(), in_run_.end(), false);
    for (const Run& run : runs_) {
      for (std::size_t k = run.beads.begin; k < run.beads.end; ++k) {
        in_run_[bead(k).piece] = true;
      }
    }
    for (const auto& [i, j] : pairs) {
      if (!in_run_[i] && !in_run_[j]) {
        groups_.unite(i, j);
      }
    }
  }

  /// The group beyond an end that is not free.
  std::size_t group_at(const Run& run, std::size_t side) {
    return groups_.find(bead(side == 0 ? run.beads.begin - 1 : run.beads.end).piece);
  }

  /// Whether the run's two stubs would be in one knot, and act on each other there.
  bool joins_own_stub(const Run& run) {
    return !is_free(run, 0) && !is_free(run, 1) && group_at(run, 0) == group_at(run, 1) &&
           bead(run.beads.begin + stub_size(run, 0) - 1).window.end >
               run.beads.end - stub_size(run, 1);
  }

  void make_knots() {
    std::vector<std::size_t> numbers(in_run_.size(), nothing);
    for (std::size_t k = 0; k < in_run_.size(); ++k) {
      if (!in_run_[k]) {
        std::size_t& number = numbers[groups_.find(k)];
        number = std::min(number, knots_.size());
        knots_.resize(std::max(knots_.size(), number + 1));
        knots_[number].struts.push_back(k);
      }
    }
    for (std::size_t k = 0; k < 2 * runs_.size(); ++k) {
      Run& run = runs_[k / 2];
      const std::size_t side = k % 2;
      if (!is_free(run, side)) {
        run.knots.at(side) = numbers[group_at(run, side)];
        add_stub(knots_[run.knots.at(side)], k / 2, side);
      }
    }
    for (Knot& knot : knots_) {
      std::sort(knot.struts.begin(), knot.struts.end());
    }
  }

  void add_stub(Knot& knot, std::size_t number, std::size_t side) const {
    const Run& run = runs_[number];
    const std::size_t size = stub_size(run, side);
    for (std::size_t k = 0; k < size; ++k) {
      knot.struts.push_back(bead(side == 0 ? run.beads.begin + k : run.beads.end - 1 - k).piece);
    }
    knot.ports.push_back({number, side});
  }

  const Strands* strands_;
  double reach_;
  std::vector<bool> in_run_;
  DisjointSets groups_;
  std::vector<Run> runs_;
  std::vector<Knot> knots_;
};

}  // namespace sinew::detail

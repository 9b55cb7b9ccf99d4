#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/network/detail/branches.hpp"

namespace sinew::detail {

/// In radii: the ball about the end of a run within which its junction's field is the true one.
inline constexpr double cut_room = 1.6;

/// A tubular stretch that is meshed by rings.
struct Run {
  Slice elements;
  Slice context;  ///< With the elements beyond it that act on its surface.
  std::array<std::size_t, 2> junctions{no_position,
                                       no_position};  ///< At its ends, unless those are free.

  [[nodiscard]] std::array<bool, 2> free() const {
    return {junctions[0] == no_position, junctions[1] == no_position};
  }
};

/// Joints, contacts, balls and sharp bends whose kernels overlap. It is meshed as a model of its
/// own, with a stub of each run that leaves it, which is then cut off.
struct Junction {
  std::vector<std::size_t> struts;  ///< Positions in `struts_of` the network, sorted.
  std::vector<Pair> ports;          ///< A run, and which of its ends.
};

/// Shares a network among runs and junctions.
class Partition {
 public:
  /// Elements that are `excluded` go to junctions even if they are tubular.
  Partition(const Branches& branches, std::span<const Pair> pairs, std::size_t strut_count,
            const std::vector<bool>& excluded, double reach)
      : branches_(&branches), reach_(reach), in_run_(strut_count), groups_(strut_count) {
    find_runs(excluded);
    group(pairs);
    if (std::erase_if(runs_, [&](const Run& run) { return joins_own_stub(run); }) > 0) {
      group(pairs);
    }
    make_junctions();
  }

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<Junction>& junctions() const { return junctions_; }

 private:
  /// In radii. A shorter run would save less than its stubs cost.
  static constexpr double shortest_run = 4.0;

  [[nodiscard]] const BranchElement& element(std::size_t k) const {
    return branches_->elements()[k];
  }

  [[nodiscard]] bool is_free(const Run& run, std::size_t side) const {
    const Branch& branch = branches_->branch_of(run.elements.begin);
    return branch.free.at(side) && (side == 0 ? run.elements.begin == branch.elements.begin
                                              : run.elements.end == branch.elements.end);
  }

  void find_runs(const std::vector<bool>& excluded) {
    for (std::size_t begin = 0; begin < excluded.size();) {
      Run run{{begin, begin}, {begin, begin}};
      double length = 0;
      for (std::size_t& k = run.elements.end;
           k < branches_->branch_of(begin).elements.end && element(k).tubular && !excluded[k];
           ++k) {
        length += element(k).strut.length_in_radii();
        run.context = {std::min(run.context.begin, element(k).window.begin),
                       std::max(run.context.end, element(k).window.end)};
      }
      if (length >= shortest_run && stub_size(run, 0) <= run.elements.size() &&
          stub_size(run, 1) <= run.elements.size()) {
        runs_.push_back(run);
      }
      begin = std::max(run.elements.end, begin + 1);
    }
  }

  /// The elements from one end that a junction needs, so that its field is the true one around the
  /// cut.
  [[nodiscard]] std::size_t stub_size(const Run& run, std::size_t side) const {
    const auto from_end = [&](std::size_t k) -> const Strut& {
      return element(side == 0 ? run.elements.begin + k : run.elements.end - 1 - k).strut;
    };
    if (is_free(run, side)) {
      return 0;
    }
    const Strut& first = from_end(0);
    const Ball cut{side == 0 ? first.a : first.b, cut_room * first.radii.at(side)};
    std::size_t size = 1;
    while (size < run.elements.size() &&
           from_end(size).distance(cut.centre) < cut.radius + reach_ * from_end(size).thickest()) {
      ++size;
    }
    return size < run.elements.size() ? size : no_position;
  }

  void group(std::span<const Pair> pairs) {
    std::fill(in_run_.begin(), in_run_.end(), false);
    for (const Run& run : runs_) {
      for (std::size_t k = run.elements.begin; k < run.elements.end; ++k) {
        in_run_[element(k).piece] = true;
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
    return groups_.find(element(side == 0 ? run.elements.begin - 1 : run.elements.end).piece);
  }

  /// Whether the run's two stubs would be in one junction, and act on each other there.
  bool joins_own_stub(const Run& run) {
    return !is_free(run, 0) && !is_free(run, 1) && group_at(run, 0) == group_at(run, 1) &&
           element(run.elements.begin + stub_size(run, 0) - 1).window.end >
               run.elements.end - stub_size(run, 1);
  }

  void make_junctions() {
    std::vector<std::size_t> numbers(in_run_.size(), no_position);
    for (std::size_t k = 0; k < in_run_.size(); ++k) {
      if (!in_run_[k]) {
        std::size_t& number = numbers[groups_.find(k)];
        number = std::min(number, junctions_.size());
        junctions_.resize(std::max(junctions_.size(), number + 1));
        junctions_[number].struts.push_back(k);
      }
    }
    for (std::size_t k = 0; k < 2 * runs_.size(); ++k) {
      Run& run = runs_[k / 2];
      const std::size_t side = k % 2;
      if (!is_free(run, side)) {
        run.junctions.at(side) = numbers[group_at(run, side)];
        add_stub(junctions_[run.junctions.at(side)], k / 2, side);
      }
    }
    for (Junction& junction : junctions_) {
      std::sort(junction.struts.begin(), junction.struts.end());
    }
  }

  void add_stub(Junction& junction, std::size_t number, std::size_t side) const {
    const Run& run = runs_[number];
    const std::size_t size = stub_size(run, side);
    for (std::size_t k = 0; k < size; ++k) {
      junction.struts.push_back(
          element(side == 0 ? run.elements.begin + k : run.elements.end - 1 - k).piece);
    }
    junction.ports.push_back({number, side});
  }

  const Branches* branches_;
  double reach_;
  std::vector<bool> in_run_;
  DisjointSets groups_;
  std::vector<Run> runs_;
  std::vector<Junction> junctions_;
};

}  // namespace sinew::detail

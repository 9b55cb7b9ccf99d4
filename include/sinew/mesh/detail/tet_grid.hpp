#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/field/field.hpp"
#include "sinew/geometry/detail/edge_lists.hpp"
#include "sinew/mesh/detail/cell_batch.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

/// Bisects tetrahedra until each is proven empty or regular. Empty ones are forgotten; the regular
/// ones meet face to face.
class TetGrid {
 public:
  TetGrid(const FieldView& field, const ExecutorView& executor, double threshold, double margin)
      : field_(&field), executor_(&executor), threshold_(threshold), margin_(margin) {}

  /// Whether to remember the empty cells outside the solid.
  void keep_outer_cells(bool keep) { keeps_outer_ = keep; }

  /// For a field that is not smooth: keeps a cell whose values may reach the threshold as soon as
  /// it is fine enough, without proof that it is regular.
  void accept_where(std::function<bool(const Ball&, const Enclosure&)> is_fine) {
    is_fine_ = std::move(is_fine);
  }

  /// Counts its work in `result`, and on failure sets the status and place there.
  bool build(std::size_t budget, Surface& result, const Monitor& monitor = {}) {
    const std::size_t limit = result.work.cells + std::min(budget, std::size_t{1} << 60U);
    add_root_cells();
    while (!fresh_.empty()) {
      result.work.cells += fresh_.size();
      if (result.work.cells > limit || is_too_small(smallest_fresh())) {
        result.status =
            result.work.cells > limit ? MeshStatus::too_many_cells : MeshStatus::critical_threshold;
        result.trouble = ball_of(smallest_fresh()).centre;
        return false;
      }
      std::vector<Tested> tested = test_fresh();
      result.work.evaluations += settle(tested);
      const auto settled = static_cast<double>(settled_);
      report(monitor, "proving the topology",
             settled / (settled + 4 * static_cast<double>(fresh_.size()) + 1));
    }
    cut_edges_ = {};
    return true;
  }

  [[nodiscard]] const std::vector<GridNode>& nodes() const { return nodes_; }

  /// Visits the regular cells.
  template <std::invocable<const Cell&> Visit>
  void for_each_cell(const Visit& visit) const {
    for (const CellBatch& batch : regular_) {
      std::for_each(batch.cells.begin(), batch.cells.end(), visit);
    }
  }

  [[nodiscard]] const std::vector<std::array<Index, 4>>& outer_cells() const { return outer_; }

  /// The ball about the middle of the edge to cut. All cells around that edge share it.
  [[nodiscard]] Ball ball_of(const Cell& cell) const {
    constexpr std::array<double, 4> radius_over_edge = {0, 0.70711, 0.50001, 0.50001};
    const Vector3& a = nodes_[cell.corners[0]].position;
    const Vector3& b = nodes_[cell.corners[cell.cut]].position;
    return {(a + b) / 2, radius_over_edge[cell.cut] * (a - b).norm() + slack_};
  }

 private:
  /// Six tetrahedra around the diagonal of a cube that holds the solid. The cube is off centre, so
  /// that a model's planes of symmetry are not the grid's.
  void add_root_cells() {
    const Box extent = field_->extent(threshold_);
    const double side = 1.1 * extent.sizes().maxCoeff();
    const Vector3 origin = extent.center() - side * Vector3(0.5173, 0.4786, 0.5291);
    slack_ = 256 * epsilon * (origin.norm() + 2 * side);
    for (unsigned k = 0; k < 8; ++k) {
      const Vector3 corner = origin + side * Vector3(k & 1U, k >> 1U & 1U, k >> 2U);
      nodes_.push_back({corner, level_of(field_->enclose(Ball{corner, 0}).jet.value, threshold_)});
    }
    stamps_.resize(nodes_.size());
    for (const Index first : {1U, 2U, 4U}) {
      for (const Index second : {1U, 2U, 4U}) {
        if (first != second) {
          fresh_.push_back({.corners = {0, first, first + second, 7}});
        }
      }
    }
  }

  /// Cells that failed the test are split before those that only had to conform, so this is among
  /// the smallest.
  [[nodiscard]] const Cell& smallest_fresh() const { return fresh_.front(); }

  [[nodiscard]] bool is_too_small(const Cell& cell) const {
    return ball_of(cell).radius < std::max(1e-9 * field_->feature_size(), 8 * slack_);
  }

  /// What became of some fresh cells.
  struct Tested {
    CellBatch regular;
    std::vector<Cell> undecided;
    std::vector<std::array<Index, 4>> outer;
    std::size_t evaluations = 0;
  };

  [[nodiscard]] std::vector<Tested> test_fresh() const {
    constexpr std::size_t chunk = 512;
    std::vector<Tested> tested((fresh_.size() + chunk - 1) / chunk);
    executor_->for_chunks(fresh_.size(), chunk, [&](std::size_t begin, std::size_t end) {
      tested[begin / chunk] = test(std::span(fresh_).subspan(begin, end - begin));
    });
    return tested;
  }

  [[nodiscard]] Tested test(std::span<const Cell> cells) const {
    EdgeMap seen(cells.size());
    std::vector<Ball> balls;
    std::vector<Index> ball_of_cell;
    balls.reserve(cells.size());
    ball_of_cell.reserve(cells.size());
    for (const Cell& cell : cells) {
      const auto [number, is_new] =
          seen.insert(cell.corners[0], cell.corners[cell.cut], static_cast<Index>(balls.size()));
      ball_of_cell.push_back(number);
      if (is_new) {
        balls.push_back(ball_of(cell));
      }
    }
    const std::vector<Enclosure> enclosures = field_->enclose(balls);
    std::vector<CellTest> tests;
    tests.reserve(balls.size());
    for (std::size_t k = 0; k < balls.size(); ++k) {
      tests.emplace_back(enclosures[k], balls[k], threshold_, margin_);
    }
    Tested tested;
    tested.evaluations = balls.size();
    for (std::size_t k = 0; k < cells.size(); ++k) {
      Cell cell = cells[k];
      cell.middle_value = enclosures[ball_of_cell[k]].jet.value;
      const Index own = ball_of_cell[k];
      sort_into(tested, cell, verdict_on(cell, tests[own], balls[own], enclosures[own]),
                balls[own]);
    }
    tested.regular.cells.shrink_to_fit();
    return tested;
  }

  [[nodiscard]] CellVerdict verdict_on(const Cell& cell, const CellTest& test, const Ball& ball,
                                       const Enclosure& enclosure) const {
    if (test.all_empty()) {
      return CellVerdict::empty;
    }
    if (is_fine_) {
      return is_fine_(ball, enclosure) ? CellVerdict::regular : CellVerdict::undecided;
    }
    const auto [a, b, c, d] = cell.corners;
    return test.verdict({nodes_[a], nodes_[b], nodes_[c], nodes_[d]});
  }

  void sort_into(Tested& tested, const Cell& cell, CellVerdict verdict, const Ball& ball) const {
    if (verdict == CellVerdict::undecided) {
      tested.undecided.push_back(cell);
    } else if (verdict == CellVerdict::regular) {
      tested.regular.cells.push_back(cell);
      tested.regular.bounds.extend(ball.bounds());
    } else if (keeps_outer_ && !nodes_[cell.corners[0]].inside()) {
      tested.outer.push_back(cell.corners);
    }
  }

  /// Splits the undecided cells, then the regular ones with an edge that is cut, until there are no
  /// more. Returns the number of evaluations.
  std::size_t settle(std::vector<Tested>& tested) {
    std::size_t undecided = 0;
    for (const Tested& part : tested) {
      undecided += part.undecided.size();
    }
    fresh_ = std::vector<Cell>();  // Gives back the memory, which is the grid's largest need.
    fresh_.reserve(4 * undecided);
    std::size_t evaluations = 0;
    std::size_t old_batches = regular_.size();
    std::size_t old_nodes = nodes_.size();
    ++round_;
    for (Tested& part : tested) {
      evaluations += part.evaluations;
      settled_ += part.regular.cells.size();
      outer_.insert(outer_.end(), part.outer.begin(), part.outer.end());
      split(std::exchange(part.undecided, {}));
      if (!part.regular.cells.empty()) {
        regular_.push_back(std::move(part.regular));
      }
    }
    do {
      const std::vector<std::vector<Cell>> hanging = take_hanging(old_batches, old_nodes);
      old_batches = regular_.size();
      old_nodes = nodes_.size();
      ++round_;
      std::for_each(hanging.begin(), hanging.end(), [&](const auto& cells) { split(cells); });
    } while (nodes_.size() > old_nodes);
    return evaluations;
  }

  void split(const std::vector<Cell>& cells) {
    for (const Cell& cell : cells) {
      const Index middle = cut_edge(cell);
      Cell first{.corners = cell.corners,
                 .cut = static_cast<std::uint8_t>(cell.cut > 1 ? cell.cut - 1 : 3)};
      Cell second = first;
      for (std::size_t k = 0; k < 3; ++k) {
        second.corners[k] = cell.corners[k < cell.cut ? k + 1 : k];
      }
      first.corners[cell.cut] = middle;
      second.corners[cell.cut] = middle;
      fresh_.push_back(first);
      fresh_.push_back(second);
    }
  }

  Index cut_edge(const Cell& cell) {
    constexpr Index root_nodes = 8;
    const Index a = cell.corners[0];
    const Index b = cell.corners[cell.cut];
    const auto [number, is_new] = cut_edges_.insert(a, b);
    if (is_new) {
      nodes_.push_back(
          {(nodes_[a].position + nodes_[b].position) / 2, level_of(cell.middle_value, threshold_)});
      stamps_.push_back(0);
      stamps_[a] = stamps_[b] = round_;
    }
    return root_nodes + number;
  }

  /// Removes the regular cells with an edge that a neighbour has cut. The first `old_batches` had
  /// none before the nodes from `old_nodes` on were made.
  std::vector<std::vector<Cell>> take_hanging(std::size_t old_batches, std::size_t old_nodes) {
    constexpr std::size_t chunk = 16;
    const BatchFilter filter({nodes_.data() + old_nodes, nodes_.size() - old_nodes}, old_batches);
    std::vector<std::vector<Cell>> hanging((regular_.size() + chunk - 1) / chunk);
    executor_->for_chunks(regular_.size(), chunk, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        if (k >= old_batches || filter.passes(regular_[k])) {
          take_hanging(regular_[k].cells, k >= old_batches, hanging[begin / chunk]);
        }
      }
    });
    return hanging;
  }

  void take_hanging(std::vector<Cell>& cells, bool are_new, std::vector<Cell>& hanging) const {
    std::erase_if(cells, [&](const Cell& cell) {
      int touched = 0;
      for (const Index node : cell.corners) {
        touched += stamps_[node] == round_ ? 1 : 0;
      }
      const bool hangs = (are_new || touched > 1) && has_cut_edge(cell);
      if (hangs) {
        hanging.push_back(cell);
      }
      return hangs;
    });
  }

  [[nodiscard]] bool has_cut_edge(const Cell& cell) const {
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = i + 1; j < 4; ++j) {
        if (cut_edges_.find(cell.corners[i], cell.corners[j]) != no_index) {
          return true;
        }
      }
    }
    return false;
  }

  const FieldView* field_;
  const ExecutorView* executor_;
  double threshold_;
  double margin_;
  double slack_ = 0;  ///< How far rounding may have moved a node.
  std::vector<GridNode> nodes_;
  /// For each node, the last round that cut an edge at it. Wrapping round only costs a look-up.
  std::vector<std::uint8_t> stamps_;
  std::uint8_t round_ = 0;
  EdgeLists cut_edges_;  ///< Their middles follow the root nodes, in order.
  std::vector<Cell> fresh_;
  std::vector<CellBatch> regular_;
  std::size_t settled_ = 0;
  std::function<bool(const Ball&, const Enclosure&)> is_fine_;
  bool keeps_outer_ = false;
  std::vector<std::array<Index, 4>> outer_;
};

}  // namespace sinew::detail

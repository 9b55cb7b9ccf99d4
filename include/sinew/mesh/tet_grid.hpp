#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/field/field.hpp"
#include "sinew/mesh/cell_test.hpp"
#include "sinew/mesh/edge_map.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

/// A tetrahedron in Maubach's bisection: it is next cut between corner 0 and corner `cut`.
struct Cell {
  std::array<Index, 4> corners{};
  double middle_excess = 0;  ///< At the middle of that edge.
  std::uint8_t cut = 3;
  CellVerdict verdict = CellVerdict::undecided;
  bool conforming = false;  ///< None of its edges was cut when it was last looked at.
};

/// Bisects tetrahedra until each is proven empty or regular. Empty ones are forgotten; the regular
/// ones meet face to face.
class TetGrid {
 public:
  TetGrid(const FieldView& field, const ExecutorView& executor, double threshold, double margin)
      : field_(&field), executor_(&executor), threshold_(threshold), margin_(margin) {}

  /// Whether to remember the empty cells outside the solid.
  void keep_outer_cells(bool keep) { keeps_outer_ = keep; }

  /// Counts its work in `result`, and on failure sets the status and place there.
  bool build(std::size_t budget, Surface& result, const Monitor& monitor = {}) {
    const std::size_t limit = result.work.cells + std::min(budget, std::size_t{1} << 60U);
    plant();
    while (!fresh_.empty() || !to_split_.empty()) {
      result.work.cells += fresh_.size();
      if (!fresh_.empty() && (result.work.cells > limit || is_too_small(smallest_fresh()))) {
        result.status =
            result.work.cells > limit ? MeshStatus::too_many_cells : MeshStatus::critical_threshold;
        result.trouble = ball_of(smallest_fresh()).centre;
        return false;
      }
      result.work.evaluations += test_fresh();
      split_all();
      find_hanging();
      const auto settled = static_cast<double>(regular_.size());
      monitor.report("proving the topology",
                     settled / (settled + 4 * static_cast<double>(fresh_.size()) + 1));
    }
    return true;
  }

  [[nodiscard]] const std::vector<GridNode>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Cell>& cells() const { return regular_; }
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
  void plant() {
    const Box extent = field_->extent(threshold_);
    const double side = 1.1 * extent.sizes().maxCoeff();
    const Vector3 origin = extent.center() - side * Vector3(0.5173, 0.4786, 0.5291);
    slack_ = 256 * epsilon * (origin.norm() + 2 * side);
    for (unsigned k = 0; k < 8; ++k) {
      const Vector3 corner = origin + side * Vector3(k & 1U, k >> 1U & 1U, k >> 2U);
      nodes_.push_back({corner, field_->enclose(Ball{corner, 0}).jet.value - threshold_});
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

  /// Cells that failed the test are split after those that only had to conform, so the last is
  /// among the smallest.
  [[nodiscard]] const Cell& smallest_fresh() const { return fresh_.back(); }

  [[nodiscard]] bool is_too_small(const Cell& cell) const {
    return ball_of(cell).radius < std::max(1e-9 * field_->feature_size(), 8 * slack_);
  }

  /// Returns the number of evaluations.
  std::size_t test_fresh() {
    constexpr std::size_t chunk = 512;
    std::vector<std::size_t> evaluations((fresh_.size() + chunk - 1) / chunk);
    executor_->for_chunks(fresh_.size(), chunk, [&](std::size_t begin, std::size_t end) {
      evaluations[begin / chunk] = test(std::span(fresh_).subspan(begin, end - begin));
    });
    for (const Cell& cell : fresh_) {
      if (cell.verdict != CellVerdict::empty) {
        (cell.verdict == CellVerdict::regular ? regular_ : to_split_).push_back(cell);
      } else if (keeps_outer_ && !nodes_[cell.corners[0]].inside()) {
        outer_.push_back(cell.corners);
      }
    }
    fresh_.clear();
    return std::accumulate(evaluations.begin(), evaluations.end(), std::size_t{0});
  }

  [[nodiscard]] std::size_t test(std::span<Cell> cells) const {
    EdgeMap seen(cells.size());
    std::vector<Ball> balls;
    std::vector<Index> ball_of_cell;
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
    for (std::size_t k = 0; k < cells.size(); ++k) {
      const auto [a, b, c, d] = cells[k].corners;
      const CellTest& cell_test = tests[ball_of_cell[k]];
      cells[k].middle_excess = enclosures[ball_of_cell[k]].jet.value - threshold_;
      cells[k].verdict = cell_test.all_empty()
                             ? CellVerdict::empty
                             : cell_test.verdict({nodes_[a], nodes_[b], nodes_[c], nodes_[d]});
    }
    return balls.size();
  }

  void split_all() {
    ++round_;
    for (const Cell& cell : to_split_) {
      const Index middle = cut_edge(cell);
      Cell first{.corners = cell.corners,
                 .cut = static_cast<std::uint8_t>(cell.cut > 1 ? cell.cut - 1 : 3)};
      Cell second = first;
      std::copy_n(cell.corners.begin() + 1, cell.cut, second.corners.begin());
      first.corners[cell.cut] = middle;
      second.corners[cell.cut] = middle;
      fresh_.push_back(first);
      fresh_.push_back(second);
    }
    to_split_.clear();
  }

  Index cut_edge(const Cell& cell) {
    const Index a = cell.corners[0];
    const Index b = cell.corners[cell.cut];
    const auto [middle, is_new] = middles_.insert(a, b, static_cast<Index>(nodes_.size()));
    if (is_new) {
      nodes_.push_back({(nodes_[a].position + nodes_[b].position) / 2, cell.middle_excess});
      stamps_.push_back(0);
      stamps_[a] = stamps_[b] = round_;
    }
    return middle;
  }

  /// Sends back the regular cells with an edge that a neighbour has cut.
  void find_hanging() {
    executor_->for_chunks(regular_.size(), 2048, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        regular_[k].conforming = !has_cut_edge(regular_[k]);
      }
    });
    std::size_t kept = 0;
    for (const Cell& cell : regular_) {
      (cell.conforming ? regular_[kept++] : to_split_.emplace_back()) = cell;
    }
    regular_.resize(kept);
  }

  [[nodiscard]] bool has_cut_edge(const Cell& cell) const {
    const auto may_be_cut = [&](Index node) { return !cell.conforming || stamps_[node] == round_; };
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = i + 1; j < 4 && may_be_cut(cell.corners[i]); ++j) {
        if (may_be_cut(cell.corners[j]) && middles_.contains(cell.corners[i], cell.corners[j])) {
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
  std::vector<std::uint16_t> stamps_;  ///< For each node, the last round that cut an edge at it.
  std::uint16_t round_ = 0;
  EdgeMap middles_;
  std::vector<Cell> fresh_;
  std::vector<Cell> to_split_;
  std::vector<Cell> regular_;
  bool keeps_outer_ = false;
  std::vector<std::array<Index, 4>> outer_;
};

}  // namespace sinew::detail

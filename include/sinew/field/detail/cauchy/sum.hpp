#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "sinew/field/detail/cauchy/cells.hpp"
#include "sinew/field/detail/cauchy/slices.hpp"
#include "sinew/field/detail/cauchy/straight_runs.hpp"
#include "sinew/field/detail/cauchy/tree.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The Integral of the pieces of a Cauchy field.
class CauchySum {
 public:
  CauchySum(std::vector<CauchyPiece> pieces, const SumPlan& plan) {
    const bool many = CauchyCells::pay_for(pieces);
    slice_tapered_triangles(pieces);
    if (plan.uses_tree && plan.tolerance == 0) {
      runs_.join(pieces);
      if (many && CauchyCells::pay_for(pieces)) {
        cells_ = std::make_shared<const CauchyCells>(pieces);
      }
    }
    tree_ = CauchyTree(pieces, plan.tolerance);
  }

  void values(std::span<const Vector3> points, std::span<double> results) const {
    for_lanes<Order::value>(points, [&](std::size_t k, const Sums& sums, std::size_t lane) {
      results[k] = sums.value(lane);
    });
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    for_lanes<Order::jet>(points, [&](std::size_t k, const Sums& sums, std::size_t lane) {
      results[k] = sums.jet(lane);
    });
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    const std::vector<std::size_t> left =
        cells_ ? cells_->enclose(balls, results) : std::vector<std::size_t>();
    std::vector<Ball> rest(left.size());
    for (std::size_t k = 0; k < left.size(); ++k) {
      rest[k] = balls[left[k]];
    }
    const auto read = [&](std::size_t k, const Sums& sums, std::size_t lane) {
      results[cells_ ? left[k] : k] = sums.enclosure(lane);
    };
    for_lanes<Order::enclosure>(cells_ ? std::span<const Ball>(rest) : balls, read);
    for (Enclosure& result : results) {
      runs_.widen(result);
    }
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] double cost() const { return cells_ ? cells_->cost() : tree_.cost(); }

 private:
  void slice_tapered_triangles(std::vector<CauchyPiece>& pieces) {
    std::vector<CauchyPiece> slices;
    std::erase_if(pieces, [&](const CauchyPiece& piece) {
      const Triangle* triangle = std::get_if<Triangle>(&piece.shape);
      if (triangle == nullptr || !piece.sizing.tapered()) {
        return false;
      }
      for (const WedgeTerm& wedge :
           wedges_of({triangle->a, triangle->b, triangle->c}, piece.sizing)) {
        runs_.allow(add_slices(slices, wedge), 1 / piece.sizing.widths().lower);
      }
      return true;
    });
    pieces.insert(pieces.end(), slices.begin(), slices.end());
  }

  template <Order order, std::copyable Query,
            std::invocable<std::size_t, const Sums&, std::size_t> Read>
  void for_lanes(std::span<const Query> queries, const Read& read) const {
    for (std::size_t first = 0; first < queries.size(); first += lane_count) {
      const std::size_t count = std::min(lane_count, queries.size() - first);
      const Sums sums = tree_.sum<order>(make_probe(queries.subspan(first, count)));
      for (std::size_t lane = 0; lane < count; ++lane) {
        read(first + lane, sums, lane);
      }
    }
  }

  StraightRuns runs_;
  CauchyTree tree_;
  std::shared_ptr<const CauchyCells> cells_;
};

}  // namespace sinew::detail::SINEW_LANES

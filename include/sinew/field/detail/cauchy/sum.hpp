#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/field/detail/cauchy/straight_runs.hpp"
#include "sinew/field/detail/cauchy/tree.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The Integral of the pieces of a Cauchy field.
class CauchySum {
 public:
  CauchySum(std::vector<CauchyPiece> pieces, const SumPlan& plan) {
    if (plan.uses_tree && plan.tolerance == 0) {
      runs_.join(pieces);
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
    for_lanes<Order::enclosure>(balls, [&](std::size_t k, const Sums& sums, std::size_t lane) {
      results[k] = sums.enclosure(lane);
      runs_.widen(results[k]);
    });
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] double cost() const { return tree_.cost(); }

 private:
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
};

}  // namespace sinew::detail::SINEW_LANES

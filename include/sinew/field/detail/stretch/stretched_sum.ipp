#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/stretch/pull_back.hpp"
#include "sinew/field/detail/stretch/stretched_sum.hpp"

namespace sinew::detail {

class StretchedSum {
 public:
  explicit StretchedSum(std::vector<RoundIntegral> parts) : parts_(std::move(parts)) {}

  void values(std::span<const Vector3> points, std::span<double> results) const {
    std::fill(results.begin(), results.end(), 0.0);
    for_shares<double>(points, [&](std::size_t k, double share, const RoundIntegral& /*part*/) {
      results[k] += share;
    });
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    std::fill(results.begin(), results.end(), Jet{});
    for_shares<Jet>(points, [&](std::size_t k, const Jet& share, const RoundIntegral& part) {
      add_scaled(results[k], 1, part.map ? pulled_back(*part.map, share) : share);
    });
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    const auto add = [&](std::size_t k, const Enclosure& round, const RoundIntegral& part) {
      const Enclosure share = part.map ? pulled_back(*part.map, round, balls[k]) : round;
      if (&part == parts_.data()) {
        results[k] = share;
        return;
      }
      const double lowest =
          std::max(results[k].values.lower, 0.0) + std::max(share.values.lower, 0.0);
      add_share(results[k], share, balls[k].radius);
      results[k].values.lower = lowest * (1 - epsilon);
    };
    for_shares<Enclosure>(balls, add);
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] double cost() const {
    double sum = 0;
    for (const RoundIntegral& part : parts_) {
      sum += part.integral.cost() + (part.map ? 0.1 : 0);
    }
    return sum;
  }

 private:
  /// Calls `add` with each part's answer to each query, in that part's own space.
  template <std::copyable Result, std::copyable Query,
            std::invocable<std::size_t, const Result&, const RoundIntegral&> Add>
  void for_shares(std::span<const Query> queries, const Add& add) const {
    std::vector<Query> round(queries.size());
    std::vector<Result> shares(queries.size());
    for (const RoundIntegral& part : parts_) {
      for (std::size_t k = 0; k < queries.size(); ++k) {
        round[k] = part.map ? part.map->round(queries[k]) : queries[k];
      }
      evaluate(part.integral, std::span<const Query>(round), std::span<Result>(shares));
      for (std::size_t k = 0; k < queries.size(); ++k) {
        add(k, shares[k], part);
      }
    }
  }

  std::vector<RoundIntegral> parts_;
};

SINEW_INLINE AnyIntegral sum_of(std::vector<RoundIntegral> parts) {
  if (parts.empty()) {
    return AnyIntegral(EmptyIntegral{});
  }
  if (parts.size() == 1 && !parts.front().map) {
    return parts.front().integral;
  }
  return AnyIntegral(StretchedSum(std::move(parts)));
}

}  // namespace sinew::detail

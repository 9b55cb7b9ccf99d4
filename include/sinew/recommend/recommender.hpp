#pragma once

#include <concepts>
#include <optional>

#include "sinew/recommend/report.hpp"

namespace sinew {

/// Chooses a threshold for a field of type F, from a report whose intervals are graded.
template <class T, class F>
concept Recommender =
    Field<F> && requires(const T& recommender, const F& field, const Report& report) {
      { recommender.recommend(field, report) } -> std::same_as<std::optional<Recommendation>>;
    };

/// The middle of the faithful interval, else of the highest webbed one.
struct FaithfulRecommender {
  template <Field F>
  static std::optional<Recommendation> recommend(const F& /*field*/, const Report& report) {
    std::optional<Recommendation> best;
    for (const Interval& interval : report.sweep.intervals) {
      if (interval.match >= Match::webbed) {
        best = middle_of(interval);
      }
    }
    return best;
  }
};

}  // namespace sinew

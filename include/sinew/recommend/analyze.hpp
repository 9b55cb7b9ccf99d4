#pragma once

#include <vector>

#include "sinew/critical/certified_finder.hpp"
#include "sinew/morse/morse_sweep.hpp"
#include "sinew/recommend/detail/grade.hpp"
#include "sinew/recommend/recommender.hpp"
#include "sinew/skeleton/topology.hpp"

namespace sinew {

/// A field that was made from a skeleton, with which its solids can be compared.
template <class F>
concept SkeletonField = Field<F> && requires(const F& field) {
  { pieces(field.skeleton(), 1.0) } -> std::same_as<std::vector<Piece>>;
};

/// The stages of an analysis, each with its options. To swap one, derive from this and declare a
/// member of the same name.
struct DefaultPolicies {
  CertifiedFinder finder{};
  MorseSweep analyzer{};
  FaithfulRecommender recommender{};
  TopologyOptions topology{};
};

template <class P, class F>
concept Policies = Finder<decltype(P::finder), F> && Analyzer<decltype(P::analyzer), F> &&
                   Recommender<decltype(P::recommender), F>;

namespace detail {

template <SkeletonField F>
std::vector<Piece> pieces_of(const F& field) {
  return pieces(field.skeleton(), 0.01 * field.feature_size());
}

/// Completes a report that has its critical points and its sweep.
template <SkeletonField F, Policies<F> P>
void compare_with_skeleton(const F& field, const P& policies, Report& report) {
  report.skeleton = skeleton_topology(field.skeleton(), policies.topology);
  if (report.critical.unresolved) {
    return;  // The flow would stall, slowly, on each of the critical points that were not found.
  }
  const FieldView view(field);
  const std::vector<Piece> shape = pieces_of(field);
  grade(view, shape, report);
  report.recommended = policies.recommender.recommend(field, report);
  const std::optional<Interval> best = fallback_interval(report);
  if (!report.recommended && best) {
    report.fallback = middle_of(*best);
    report.defects = defects_at(view, shape, report, *best);
  }
}

template <SkeletonField F>
std::vector<Defect> defects_in(const F& field, const Report& report, const Interval& interval) {
  if (report.fallback && interval.contains(report.fallback->threshold)) {
    return report.defects;
  }
  return defects_at(FieldView(field), pieces_of(field), report, interval);
}

}  // namespace detail

/// Finds the critical points and the topology at every threshold. If the field has a skeleton, it
/// also grades each interval against it and recommends a threshold.
template <Field F, Policies<F> P = DefaultPolicies, Executor E = ThreadExecutor>
Report analyze(const F& field, const P& policies = {}, const E& executor = {}) {
  Report report;
  report.critical = policies.finder.find(field, executor);
  report.sweep = policies.analyzer.sweep(field, report.critical, executor);
  if constexpr (SkeletonField<F>) {
    detail::compare_with_skeleton(field, policies, report);
  }
  return report;
}

/// How the solid at a threshold differs from the skeleton; nothing in a webbed or faithful
/// interval. `report` must be this field's. Throws as `Report::interval_at` does.
template <SkeletonField F>
std::vector<Defect> find_defects(const F& field, const Report& report, double threshold) {
  return detail::defects_in(field, report, report.interval_at(threshold));
}

}  // namespace sinew

#pragma once

#include "counters.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"

namespace bench {

using CauchyField = decltype(sinew::make_field(sinew::Skeleton{}));

/// As a number of threads.
inline constexpr unsigned every_processor = 0;

inline constexpr double mesh_tolerance = 0.01;

/// The one that the command would choose.
inline double threshold_of(const CauchyField& field) {
  const sinew::Report report = sinew::analyze(field);
  return (report.recommended ? report.recommended : report.fallback).value().threshold;
}

/// From the skeleton to the recommendation, with the start of the threads.
template <sinew::Policies<CauchyField> P = sinew::DefaultPolicies, sinew::Kernel K = sinew::Cauchy>
sinew::Report time_analysis(benchmark::State& state, const sinew::Skeleton& skeleton,
                            unsigned threads) {
  sinew::Report report;
  for ([[maybe_unused]] const auto iteration : state) {
    report = sinew::analyze(sinew::make_field(skeleton, K{}), P{}, sinew::ThreadExecutor(threads));
  }
  expect(state, report.critical.certified, "the analysis is not certified");
  count_work(state, report.critical);
  count(state, "events", report.sweep.events.size());
  return report;
}

inline sinew::Surface time_mesh(benchmark::State& state, const sinew::Skeleton& skeleton,
                                unsigned threads) {
  const CauchyField field = sinew::make_field(skeleton);
  const double threshold = threshold_of(field);
  sinew::Surface surface;
  for ([[maybe_unused]] const auto iteration : state) {
    surface = sinew::polygonize(field, threshold, {.tolerance = mesh_tolerance},
                                sinew::ThreadExecutor(threads));
  }
  count_work(state, surface);
  return surface;
}

}  // namespace bench

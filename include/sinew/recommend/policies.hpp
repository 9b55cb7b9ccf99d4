#pragma once

#include <concepts>
#include <vector>

#include "sinew/critical/certified_finder.hpp"
#include "sinew/morse/morse_sweep.hpp"
#include "sinew/recommend/recommender.hpp"
#include "sinew/skeleton/topology.hpp"

namespace sinew {

/// A field that was made from a skeleton, with which its solids can be compared.
template <class F>
concept SkeletonField = Field<F> && requires(const F& field) {
  { pieces(field.skeleton(), 1.0) } -> std::same_as<std::vector<Piece>>;
};

/// The stages of an analysis, each with its options. To swap one, derive from this and declare a
/// member of the same name. Repair, direct control and editing take the same.
struct DefaultPolicies {
  CertifiedFinder finder{};
  MorseSweep analyzer{};
  FaithfulRecommender recommender{};
  TopologyOptions topology{};
  Monitor monitor{};  ///< For progress and stopping.
};

template <class P, class F>
concept Policies = Finder<decltype(P::finder), F> && Analyzer<decltype(P::analyzer), F> &&
                   Recommender<decltype(P::recommender), F>;

}  // namespace sinew

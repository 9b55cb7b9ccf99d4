// A recommender of one's own, and another finder and executor, in place of the defaults.

#include <iostream>
#include <optional>
#include <sinew/critical/guided_finder.hpp>
#include <sinew/sinew.hpp>

/// Nearly the stoutest solid that has the skeleton's topology, webbed or not.
struct StoutRecommender {
  double margin = 0.1;  ///< As a share of the interval.

  template <sinew::Field F>
  [[nodiscard]] std::optional<sinew::Recommendation> recommend(const F& /*field*/,
                                                               const sinew::Report& report) const {
    for (const sinew::Interval& interval : report.sweep.intervals) {
      if (interval.match >= sinew::Match::webbed) {
        sinew::Recommendation choice = sinew::middle_of(interval);
        choice.threshold = interval.lower + margin * (interval.upper - interval.lower);
        return choice;
      }
    }
    return std::nullopt;
  }
};

struct Stout : sinew::DefaultPolicies {
  StoutRecommender recommender;
};

struct StoutAndGuided : Stout {
  sinew::GuidedFinder finder;
};

int main() {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Polyline{{{0, 0, 0}, {8, 0, 0}, {9, 6, 0}, {1, 5, 0}, {0, 0, 0}}});
  const auto field = sinew::make_field(skeleton);

  const sinew::Report usual = sinew::analyze(field);
  const sinew::Report stout = sinew::analyze(field, Stout{});
  const sinew::Report guided = sinew::analyze(field, StoutAndGuided{}, sinew::SerialExecutor{});
  if (!usual.recommended || !stout.recommended || !guided.recommended) {
    return 1;
  }

  const double threshold = stout.recommended->threshold;
  std::cout << "usual " << usual.recommended->threshold << ", stout " << threshold << '\n';
  const bool stouter = threshold < usual.recommended->threshold;
  const bool sound =
      stout.recommended->certified && usual.interval_at(threshold).betti == usual.skeleton.betti();
  const bool agreed = usual.interval_at(threshold).contains(guided.recommended->threshold);
  return stouter && sound && agreed ? 0 : 1;
}

// The certified analysis against the same with the plain scalar search as its finder, on one
// thread.

#include <string>

#include "support/analysis.hpp"
#include "support/models.hpp"
#include "support/plain_finder.hpp"

namespace bench::baseline {

struct PlainPolicies : sinew::DefaultPolicies {
  PlainFinder finder{};
};

sinew::Skeleton skeleton_of(const std::string& model) {
  return model == "lattice" ? cubic_lattice() : load(model);
}

void tuned(benchmark::State& state, const std::string& model) {
  time_analysis(state, skeleton_of(model), 1);
}

void plain(benchmark::State& state, const std::string& model) {
  const sinew::Skeleton skeleton = skeleton_of(model);
  const sinew::Report report = time_analysis<PlainPolicies>(state, skeleton, 1);
  const sinew::CriticalSet truth = sinew::CertifiedFinder{}.find(sinew::make_field(skeleton));
  expect(state, have_same_points(report.critical, truth), "the finders disagree");
}

[[maybe_unused]] const bool registered = [] {
  add("baseline/octagon/sinew", tuned, "octagon");
  add("baseline/octagon/plain", plain, "octagon");
  add("baseline/lattice/sinew", tuned, "lattice")->Iterations(1);
  add("baseline/lattice/plain", plain, "lattice")->Iterations(1);
  return true;
}();

}  // namespace bench::baseline

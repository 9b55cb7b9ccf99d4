// From a model to a spline solid and to a mould, and parting surfaces between random curves.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "../tests/support/curve_pairs.hpp"
#include "../tests/support/solids.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/mould/mould.hpp"
#include "sinew/spline/fit_splines.hpp"
#include "support/counters.hpp"

namespace bench::manufacture {

sinew::Surface part_named(const std::string& name) {
  const auto field = sinew::make_field(
      sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + name + ".sinew").skeleton);
  return sinew::polygonize(field, 0.72, {.tolerance = 0.004});
}

void fit(benchmark::State& state, const std::string& name) {
  const sinew::Surface part = part_named(name);
  sinew::SplineFit result;
  for ([[maybe_unused]] const auto iteration : state) {
    result = sinew::fit_splines(part);
  }
  expect(state, result.status == sinew::FitStatus::done, "the fit has missed its tolerance");
  count(state, "faces", result.patches.size());
  count(state, "steps", result.work.steps);
}

void mould(benchmark::State& state, const std::string& name) {
  const sinew::Surface part = part_named(name);
  for ([[maybe_unused]] const auto iteration : state) {
    expect(state, sinew::make_mould(part).status == sinew::MouldStatus::done, "there is no mould");
  }
}

void large_mould(benchmark::State& state) {
  const sinew::Mesh part = support::mapped(
      support::ring_mesh(400, 125, support::bumpy), [](const sinew::Vector3& p) -> sinew::Vector3 {
        return {p.x(), p.y(), 0.6 * p.z() + 0.3 * std::sin(p.x()) + 0.2 * std::cos(p.y())};
      });
  for ([[maybe_unused]] const auto iteration : state) {
    expect(state, sinew::make_mould(part).status == sinew::MouldStatus::done, "there is no mould");
  }
}

void part_pairs(benchmark::State& state) {
  std::chrono::duration<double> slowest{};
  double angle = 0;
  std::size_t failures = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      const auto start = std::chrono::steady_clock::now();
      const sinew::Parting parting = sinew::parting_surface(support::curve_pair(seed));
      slowest = std::max<std::chrono::duration<double>>(slowest,
                                                        std::chrono::steady_clock::now() - start);
      angle = std::max(angle, parting.worst_angle);
      failures += parting.fold ? 1U : 0U;
    }
  }
  expect(state, failures == 0, "a parting surface may fold");
  state.counters["slowest"] = slowest.count();
  state.counters["worst_angle"] = angle;
}

[[maybe_unused]] const bool registered = [] {
  for (const std::string name :
       {"bottle_opener", "steering_wheel_three_spokes", "steering_wheel_four_spokes"}) {
    add("spline/" + name, fit, name);
    add("mould/" + name, mould, name);
  }
  add("mould/ring", large_mould)->Iterations(1);
  add("parting/200_pairs", part_pairs)->Iterations(1);
  return true;
}();

}  // namespace bench::manufacture

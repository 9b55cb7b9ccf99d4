// The cost of one primitive's field at one point, by primitive and by order.

#include <benchmark/benchmark.h>

#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "sinew/field/convolution_field.hpp"

namespace field_bench {
namespace {

using sinew::Vector3;

constexpr int primitive_count = 16;
constexpr int query_count = 1024;

/// Evenly spread places in a cube ten widths across.
Vector3 place(int k) {
  const Vector3 steps = k * Vector3(0.8191725134, 0.6710436067, 0.5497004779);
  return 10 * (steps.array() - steps.array().floor());
}

sinew::Point point(int k) {
  return {place(k)};
}

sinew::Segment segment(int k) {
  return {place(k), place(k + 1)};
}

sinew::Triangle triangle(int k) {
  return {place(k), place(k + 1), place(k + 3)};
}

template <std::invocable<int> Make>
sinew::Skeleton skeleton_of(Make make) {
  sinew::Skeleton skeleton;
  for (int k = 0; k < primitive_count; ++k) {
    skeleton.add(make(k));
  }
  return skeleton;
}

sinew::Path query_points() {
  sinew::Path points;
  for (int k = 0; k < query_count; ++k) {
    points.push_back(place(100 + k));
  }
  return points;
}

/// Times `evaluate`, which fills `results`, and reports the seconds for each primitive and query.
template <std::copyable Result, std::invocable Evaluate>
void time_batch(benchmark::State& state, std::vector<Result>& results, const Evaluate& evaluate) {
  for ([[maybe_unused]] const auto iteration : state) {
    evaluate();
    benchmark::DoNotOptimize(results.data());
    benchmark::ClobberMemory();
  }
  state.counters["per_term"] = benchmark::Counter(
      primitive_count * query_count,
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

void value(benchmark::State& state, const sinew::Skeleton& skeleton) {
  const auto field = sinew::make_field(skeleton);
  const sinew::Path points = query_points();
  std::vector<double> values(points.size());
  time_batch(state, values, [&] { field.values(points, values); });
}

void jet(benchmark::State& state, const sinew::Skeleton& skeleton) {
  const auto field = sinew::make_field(skeleton);
  const sinew::Path points = query_points();
  std::vector<sinew::Jet> jets(points.size());
  time_batch(state, jets, [&] { field.jets(points, jets); });
}

void enclosure(benchmark::State& state, const sinew::Skeleton& skeleton) {
  const auto field = sinew::make_field(skeleton);
  std::vector<sinew::Ball> balls;
  for (const Vector3& centre : query_points()) {
    balls.push_back({centre, 0.1});
  }
  std::vector<sinew::Enclosure> enclosures(balls.size());
  time_batch(state, enclosures, [&] { field.enclose(balls, enclosures); });
}

void add(const std::string& name, const sinew::Skeleton& skeleton) {
  for (const auto& [order, run] : {std::pair("/value", &value), std::pair("/jet", &jet),
                                   std::pair("/enclosure", &enclosure)}) {
    benchmark::RegisterBenchmark(("field/" + name + order).c_str(), run, skeleton)
        ->UseRealTime()
        ->Unit(benchmark::kMicrosecond);
  }
}

[[maybe_unused]] const bool registered = [] {
  add("point", skeleton_of(point));
  add("segment", skeleton_of(segment));
  add("triangle", skeleton_of(triangle));
  return true;
}();

}  // namespace
}  // namespace field_bench

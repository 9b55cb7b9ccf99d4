// The cost of one primitive's field at one point, by primitive and by order; and of a large
// model's, by evaluator.

#include <benchmark/benchmark.h>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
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

/// A cubic lattice of struts 8 radii long.
sinew::Skeleton lattice(int count) {
  const int side = static_cast<int>(std::ceil(std::cbrt(count / 3.0)));
  sinew::Skeleton skeleton;
  for (int k = 0; k < count; ++k) {
    const Eigen::Vector3i cell(k / 3 % side, k / 3 / side % side, k / 3 / side / side);
    const Vector3 node = 8 * cell.cast<double>();
    skeleton.add(sinew::Segment{node, node + 8 * Vector3::Unit(k % 3)}, {.radius = 1});
  }
  return skeleton;
}

/// A binary tree. Each branch is four fifths the size of its parent, and 8 radii long.
sinew::Skeleton branching(int count) {
  std::vector<sinew::Segment> branches = {{{0, 0, 0}, {0, 0, 100}}};
  sinew::Skeleton skeleton;
  for (int k = 0; k < count; ++k) {
    const sinew::Segment parent = branches[static_cast<std::size_t>(k)];
    skeleton.add(parent, {.radius = parent.length() / 8});
    const Vector3 along = parent.b - parent.a;
    const Vector3 aside =
        along.cross(place(k + 1) - Vector3::Constant(5)).normalized() * along.norm();
    branches.push_back({parent.b, parent.b + 0.64 * along + 0.48 * aside});
    branches.push_back({parent.b, parent.b + 0.64 * along - 0.48 * aside});
  }
  return skeleton;
}

/// Small balls on the surface, in fours that lie close together, as the mesher asks for them.
std::vector<sinew::Ball> surface_balls(const sinew::Skeleton& skeleton) {
  std::vector<sinew::Ball> balls;
  for (int k = 0; k < 128; ++k) {
    const auto& [shape, style] = skeleton[static_cast<std::size_t>(k / 4) * skeleton.size() / 32];
    const auto& [a, b] = std::get<sinew::Segment>(shape);
    const double radius = style.radius.front();
    balls.push_back(
        {a + (0.4 + 0.05 * (k % 4)) * (b - a) + radius * (b - a).unitOrthogonal(), radius / 4});
  }
  return balls;
}

using Generator = sinew::Skeleton (*)(int);

void evaluator(benchmark::State& state, Generator generate, const std::string& kernel,
               sinew::SumPlan plan) {
  const auto field = sinew::make_field(generate(static_cast<int>(state.range())),
                                       sinew::named_kernel(kernel), plan);
  const std::vector<sinew::Ball> balls = surface_balls(field.skeleton());
  std::vector<sinew::Enclosure> enclosures(balls.size());
  for ([[maybe_unused]] const auto iteration : state) {
    field.enclose(balls, enclosures);
    benchmark::DoNotOptimize(enclosures.data());
  }
  state.counters["per_query"] = benchmark::Counter(
      static_cast<double>(balls.size()),
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

void add_evaluators(const std::string& model, Generator generate, const std::string& kernel) {
  const std::string prefix = "evaluator/" + model + "/" + kernel;
  for (const auto& [name, plan] : {std::pair("/direct", sinew::SumPlan{.uses_tree = false}),
                                   std::pair("/1e-6", sinew::SumPlan{.tolerance = 1e-6}),
                                   std::pair("/1e-3", sinew::SumPlan{.tolerance = 1e-3})}) {
    benchmark::RegisterBenchmark((prefix + name).c_str(), evaluator, generate, kernel, plan)
        ->Arg(300)
        ->Arg(3'000)
        ->Arg(30'000)
        ->MinTime(0.1)
        ->Unit(benchmark::kMillisecond);
  }
}

[[maybe_unused]] const bool registered = [] {
  add("point", skeleton_of(point));
  add("segment", skeleton_of(segment));
  add("triangle", skeleton_of(triangle));
  for (const std::string kernel : {"cauchy", "gaussian", "compact"}) {
    add_evaluators("lattice", lattice, kernel);
    add_evaluators("branching", branching, kernel);
  }
  return true;
}();

}  // namespace
}  // namespace field_bench

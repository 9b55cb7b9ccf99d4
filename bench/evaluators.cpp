// The cost of a large model's field at one point, by evaluator.

#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "support/counters.hpp"
#include "support/models.hpp"

namespace bench::evaluators {

using sinew::Vector3;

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
        along.cross(spread_place(k + 1) - Vector3::Constant(5)).normalized() * along.norm();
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
  time_each(state, "per_query", balls.size());
}

void add_evaluators(const std::string& model, Generator generate, const std::string& kernel) {
  const std::string prefix = "evaluator/" + model + "/" + kernel;
  for (const auto& [name, plan] : {std::pair("/direct", sinew::SumPlan{.uses_tree = false}),
                                   std::pair("/1e-6", sinew::SumPlan{.tolerance = 1e-6}),
                                   std::pair("/1e-3", sinew::SumPlan{.tolerance = 1e-3})}) {
    add(prefix + name, evaluator, generate, kernel, plan)
        ->Arg(300)
        ->Arg(3'000)
        ->Arg(30'000)
        ->MinTime(0.1);
  }
}

[[maybe_unused]] const bool registered = [] {
  for (const std::string kernel : {"cauchy", "gaussian", "compact"}) {
    add_evaluators("lattice", lattice, kernel);
    add_evaluators("branching", branching, kernel);
  }
  return true;
}();

}  // namespace bench::evaluators

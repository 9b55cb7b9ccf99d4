// The cost of one primitive's field at one point, by kernel, primitive and order. The Cauchy
// segment and triangle are also timed in plain scalar code.

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "support/counters.hpp"
#include "support/models.hpp"
#include "support/scalar_cauchy.hpp"

namespace bench::field {

using sinew::Vector3;

constexpr int primitive_count = 16;

/// Primitives of one kind under one kernel, and the points at which to evaluate them.
struct Case {
  std::string kernel;
  std::string primitive;

  [[nodiscard]] sinew::Skeleton skeleton() const {
    sinew::Skeleton result;
    for (int k = 0; k < primitive_count; ++k) {
      add_primitive(result, k);
    }
    return result;
  }

  [[nodiscard]] sinew::Path points() const {
    sinew::Path result;
    for (int k = 0; k < (kernel == "cauchy" ? 1024 : 64); ++k) {
      result.push_back(spread_place(100 + k));
    }
    return result;
  }

 private:
  /// Kernels that fade fast are made wide, so that nearly every primitive reaches every point.
  void add_primitive(sinew::Skeleton& skeleton, int k) const {
    const sinew::Style style{.s = kernel == "cauchy" ? 1 : 0.1};
    const Vector3 a = spread_place(k);
    const Vector3 b = spread_place(k + 1);
    const Vector3 c = spread_place(k + 3);
    if (primitive == "point") {
      skeleton.add(sinew::Point{a}, style);
    } else if (primitive == "segment") {
      skeleton.add(sinew::Segment{a, b}, style);
    } else if (primitive == "taper") {
      skeleton.add(sinew::Segment{a, b}, {.radius = {0.5 / style.s, 1 / style.s}});
    } else if (primitive == "arc") {
      skeleton.add(sinew::Arc{a, (a + b) / 2 + (b - a).unitOrthogonal(), b}, style);
    } else if (primitive == "triangle") {
      skeleton.add(sinew::Triangle{a, b, c}, style);
    } else {
      skeleton.add(sinew::Tetrahedron{a, b, c, (a + b + c) / 3 + (b - a).cross(c - a).normalized()},
                   style);
    }
  }
};

auto field_of(const Case& chosen) {
  return sinew::make_field(chosen.skeleton(), sinew::named_kernel(chosen.kernel),
                           sinew::DirectSum{});
}

/// Times `evaluate`, which fills `results`, and reports the seconds for each primitive and point.
template <std::copyable Result, std::invocable Evaluate>
void time_batch(benchmark::State& state, std::vector<Result>& results, const Evaluate& evaluate) {
  for ([[maybe_unused]] const auto iteration : state) {
    evaluate();
    benchmark::DoNotOptimize(results.data());
    benchmark::ClobberMemory();
  }
  time_each(state, "per_term", primitive_count * results.size());
}

void value(benchmark::State& state, const Case& chosen) {
  const auto field = field_of(chosen);
  const sinew::Path points = chosen.points();
  std::vector<double> values(points.size());
  time_batch(state, values, [&] { field.values(points, values); });
}

void jet(benchmark::State& state, const Case& chosen) {
  const auto field = field_of(chosen);
  const sinew::Path points = chosen.points();
  std::vector<sinew::Jet> jets(points.size());
  time_batch(state, jets, [&] { field.jets(points, jets); });
}

void enclosure(benchmark::State& state, const Case& chosen) {
  const auto field = field_of(chosen);
  std::vector<sinew::Ball> balls;
  for (const Vector3& centre : chosen.points()) {
    balls.push_back({centre, 0.1});
  }
  std::vector<sinew::Enclosure> enclosures(balls.size());
  time_batch(state, enclosures, [&] { field.enclose(balls, enclosures); });
}

/// Reports how far the scalar results are from the library's, as a share of the value.
void check_agreement(benchmark::State& state, const Case& chosen,
                     const std::vector<sinew::Jet>& jets, bool with_derivatives) {
  std::vector<sinew::Jet> truths(jets.size());
  field_of(chosen).jets(chosen.points(), truths);
  double largest = 0;
  for (std::size_t k = 0; k < jets.size(); ++k) {
    double difference = std::abs(jets[k].value - truths[k].value);
    if (with_derivatives) {
      difference += (jets[k].gradient - truths[k].gradient).norm() +
                    (jets[k].hessian - truths[k].hessian).norm();
    }
    expect(state, difference < 1e-10 * truths[k].value, "the scalar code disagrees");
    largest = std::max(largest, difference / truths[k].value);
  }
  state.counters["difference"] = largest;
}

template <scalar::Term T>
void scalar_value(benchmark::State& state, const Case& chosen) {
  const scalar::Field<T> field(chosen.skeleton());
  const sinew::Path points = chosen.points();
  std::vector<sinew::Jet> jets(points.size());
  time_batch(state, jets, [&] {
    for (std::size_t k = 0; k < points.size(); ++k) {
      jets[k].value = field.value(points[k]);
    }
  });
  check_agreement(state, chosen, jets, false);
}

template <scalar::Term T>
void scalar_jet(benchmark::State& state, const Case& chosen) {
  const scalar::Field<T> field(chosen.skeleton());
  const sinew::Path points = chosen.points();
  std::vector<sinew::Jet> jets(points.size());
  time_batch(state, jets, [&] {
    for (std::size_t k = 0; k < points.size(); ++k) {
      jets[k] = field.jet(points[k]);
    }
  });
  check_agreement(state, chosen, jets, true);
}

void add_order(const Case& chosen, const std::string& order,
               void (*run)(benchmark::State&, const Case&)) {
  add("field/" + chosen.kernel + "/" + chosen.primitive + "/" + order, run, chosen)
      ->MinTime(chosen.kernel == "cauchy" ? 0.3 : 0.05);
}

[[maybe_unused]] const bool registered = [] {
  add_order({"cauchy", "segment"}, "scalar_value", scalar_value<scalar::Segment>);
  add_order({"cauchy", "segment"}, "scalar_jet", scalar_jet<scalar::Segment>);
  add_order({"cauchy", "triangle"}, "scalar_value", scalar_value<scalar::Triangle>);
  add_order({"cauchy", "triangle"}, "scalar_jet", scalar_jet<scalar::Triangle>);
  for (const char* kernel : {"cauchy", "gaussian", "compact", "soft", "metaball"}) {
    for (const char* primitive : {"point", "segment", "triangle", "arc", "taper", "tetrahedron"}) {
      add_order({kernel, primitive}, "value", value);
      add_order({kernel, primitive}, "jet", jet);
      add_order({kernel, primitive}, "enclosure", enclosure);
    }
  }
  return true;
}();

}  // namespace bench::field

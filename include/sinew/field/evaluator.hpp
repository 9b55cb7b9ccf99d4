#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "sinew/field/detail/any_integral.hpp"
#include "sinew/field/integral.hpp"

namespace sinew {

/// The primitives of a skeleton under a kernel, numbered as in the skeleton. `chosen` is a span of
/// such numbers.
///
/// - `bounds(k)`: a box that holds primitive k.
/// - `support(k)`: a box outside which its field is 0; all of space if the kernel never ends.
/// - `sum(chosen)`: the Integral of those, each by the fastest rule that it has. With a SumPlan as
///   a second argument, they are summed by that plan.
/// - `bound(chosen)`: an Integral that stands in for them cheaply. Its jet is 0, and its remainder
///   covers their whole field, so it suits those that are far from the ball.
///
/// The integrals own their data; the terms themselves last only while the field is made.
template <class T>
concept Terms = requires(const T& terms, std::size_t k, std::span<const std::size_t> chosen) {
  { terms.size() } -> std::same_as<std::size_t>;
  { terms.bounds(k) } -> std::same_as<Box>;
  { terms.support(k) } -> std::same_as<Box>;
  { terms.sum(chosen) } -> Integral;
  { terms.sum(chosen, SumPlan{}) } -> Integral;
  { terms.bound(chosen) } -> Integral;
};

namespace detail {

/// Terms of no primitives, on which an evaluator's members are checked.
struct NoTerms {
  static std::size_t size() { return 0; }
  static Box bounds(std::size_t /*k*/) { return {}; }
  static Box support(std::size_t /*k*/) { return {}; }
  static AnyIntegral sum(std::span<const std::size_t> /*chosen*/, const SumPlan& /*plan*/ = {}) {
    return AnyIntegral(EmptyIntegral{});
  }
  static AnyIntegral bound(std::span<const std::size_t> chosen) { return sum(chosen); }
};

template <class E>
concept Planner = requires(const E& evaluator, std::size_t primitives) {
  { evaluator.plan(primitives) } -> std::same_as<SumPlan>;
};

}  // namespace detail

/// Says how a field stores, culls and adds up its primitives. It is asked once, when the field is
/// made, and has one of two members:
///
/// - `plan(primitives)` chooses a SumPlan for the built-in sum, given their number.
/// - `arrange(terms)` returns the Integral of all the Terms, laid out in its own way. Its
///   enclosures must hold the true field, for every proof rests on them.
template <class E>
concept Evaluator =
    detail::Planner<E> || requires(const E& evaluator, const detail::NoTerms& terms) {
      { evaluator.arrange(terms) } -> Integral;
    };

/// Visits every primitive at every query.
struct DirectSum {
  static SumPlan plan(std::size_t /*primitives*/) { return {.uses_tree = false}; }
};

/// Visits the primitives near a query one by one, and the others by the cluster. Far clusters of a
/// Cauchy field are replaced by a series; those of any other are left out. The errors are bounded,
/// and are part of each enclosure's remainder.
struct TreeSum {
  /// The most by which a value may be off beyond rounding, in the field's own units. Every
  /// enclosure states at least this error. With 0, or a compact kernel, values and jets are exact;
  /// over a ball, far Cauchy struts are then a series with a stated error. A mesh needs it to be
  /// far below the distance from the threshold to the nearest critical value.
  double tolerance = 0;

  [[nodiscard]] SumPlan plan(std::size_t /*primitives*/) const { return {.tolerance = tolerance}; }
};

}  // namespace sinew

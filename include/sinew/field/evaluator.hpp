#pragma once

#include <concepts>
#include <cstddef>

namespace sinew {

/// How one field adds up its primitives.
struct SumPlan {
  bool uses_tree = true;
  double tolerance = 0;  ///< As in TreeSum. It is of no use without the tree.

  /// A plan is an evaluator too, so that one field can be made like another.
  [[nodiscard]] SumPlan plan(std::size_t /*primitives*/) const { return *this; }
};

/// Chooses how a field adds up its primitives, given their number. It is asked once, when the field
/// is made. Whatever it chooses, every enclosure holds the true field.
template <class E>
concept Evaluator = requires(const E& evaluator, std::size_t primitives) {
  { evaluator.plan(primitives) } -> std::same_as<SumPlan>;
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
  /// enclosure states at least this error. With 0, or a compact kernel, the field is exact; an
  /// exact Cauchy field gains nothing from the tree. A mesh needs it to be far below the
  /// distance from the threshold to the nearest critical value.
  double tolerance = 0;

  [[nodiscard]] SumPlan plan(std::size_t /*primitives*/) const { return {.tolerance = tolerance}; }
};

}  // namespace sinew

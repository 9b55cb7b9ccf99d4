#pragma once

#include <cstddef>

namespace sinew {

/// How one field adds up its primitives.
struct SumPlan {
  bool uses_tree = true;
  double tolerance = 0;  ///< As in TreeSum. It is of no use without the tree.

  /// A plan is an evaluator too, so that one field can be made like another.
  [[nodiscard]] SumPlan plan(std::size_t /*primitives*/) const { return *this; }
};

}  // namespace sinew

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

/// What a model file holds.
struct Model {
  Skeleton skeleton;
  std::string kernel = "cauchy";    ///< In lower case.
  std::optional<double> threshold;  ///< The designer's own choice.
  std::vector<int> lines;           ///< Each primitive's line, from 1. Empty if not from a file.

  /// The threshold that the model asks for: its own, else 1 if it has radii.
  [[nodiscard]] std::optional<double> own_threshold() const {
    return threshold || !skeleton.has_radii() ? threshold : 1.0;
  }
};

}  // namespace sinew

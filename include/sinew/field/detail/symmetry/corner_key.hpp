#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "sinew/skeleton/simplex.hpp"

namespace sinew::detail {

/// Equal for simplices with the same corners, in any order, and the same width and weight.
using CornerKey = std::array<std::array<double, 3>, 5>;

inline CornerKey key_of(const Simplex& simplex, double width, double weight) {
  CornerKey key{};
  for (std::size_t k = 0; k < simplex.size(); ++k) {
    key[k] = {simplex[k].x(), simplex[k].y(), simplex[k].z()};
    for (std::size_t j = k; j > 0 && key[j] < key[j - 1]; --j) {
      std::swap(key[j], key[j - 1]);
    }
  }
  key.back() = {static_cast<double>(simplex.size()), width, weight};
  return key;
}

}  // namespace sinew::detail

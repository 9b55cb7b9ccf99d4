#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/spline/nurbs.hpp"

namespace sinew::detail {

inline void require_patches(const std::vector<NurbsSurface>& patches) {
  if (patches.empty()) {
    throw InputError("there are no patches to write; expected at least one");
  }
  for (std::size_t k = 0; k < patches.size(); ++k) {
    try {
      patches[k].validate();
    } catch (const InputError& error) {
      throw InputError("patch " + std::to_string(k) + ": " + error.what());
    }
  }
}

}  // namespace sinew::detail

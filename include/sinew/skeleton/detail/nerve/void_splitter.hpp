#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail::nerve {

/// Makes a basis of shells into single voids, as far as a greedy descent on area can.
///
/// A shell around two voids, added to the shell of one, leaves that of the other. The sum of
/// A and B is smaller than A exactly when more than half of B is in A.
class VoidSplitter {
 public:
  VoidSplitter(std::vector<Indices> shells, std::vector<double> face_areas)
      : shells_(std::move(shells)),
        face_areas_(std::move(face_areas)),
        shell_areas_(shells_.size()),
        shells_at_(face_areas_.size()) {
    // Exactly half of a cell at the corner of a block lies on the block's shell. A slight tilt of
    // the areas breaks such ties, which would stall the descent.
    const double tilt = 0.01 / static_cast<double>(face_areas_.size() + 1);
    for (std::size_t face = 0; face < face_areas_.size(); ++face) {
      face_areas_[face] *= 1 + tilt * static_cast<double>(face);
    }
  }

  [[nodiscard]] std::vector<Indices> split() && {
    // The first pass sees only earlier shells, which are already small, so there is always a
    // second.
    shrink_all();
    while (shrink_all()) {
    }
    return std::move(shells_);
  }

 private:
  /// Just over a half, so that rounding cannot trade equal shells for ever.
  static constexpr double least_share = 0.5 + 1e-9;

  bool shrink_all() {
    bool changed = false;
    for (std::size_t shell = 0; shell < shells_.size(); ++shell) {
      withdraw(shell);
      for (std::size_t other = best_addend(shell); other != no_position;
           other = best_addend(shell)) {
        shells_[shell] = sum_modulo_2(shells_[shell], shells_[other]);
        changed = true;
      }
      enrol(shell);
    }
    return changed;
  }

  /// The enrolled shell whose addition saves the most area, if any does.
  [[nodiscard]] std::size_t best_addend(std::size_t shell) const {
    std::map<std::size_t, double> shared_areas;
    for (const std::size_t face : shells_[shell]) {
      for (const std::size_t other : shells_at_[face]) {
        shared_areas[other] += face_areas_[face];
      }
    }
    std::size_t best = no_position;
    double best_saving = 0;
    for (const auto& [other, shared] : shared_areas) {
      const double saving = shared - least_share * shell_areas_[other];
      if (saving > best_saving) {
        best = other;
        best_saving = saving;
      }
    }
    return best;
  }

  void withdraw(std::size_t shell) {
    for (const std::size_t face : shells_[shell]) {
      std::erase(shells_at_[face], shell);
    }
  }

  void enrol(std::size_t shell) {
    shell_areas_[shell] = 0;
    for (const std::size_t face : shells_[shell]) {
      shells_at_[face].push_back(shell);
      shell_areas_[shell] += face_areas_[face];
    }
  }

  std::vector<Indices> shells_;
  std::vector<double> face_areas_;
  std::vector<double> shell_areas_;
  std::vector<Indices> shells_at_;
};

}  // namespace sinew::detail::nerve

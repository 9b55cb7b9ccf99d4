#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/morse/tracer.hpp"

namespace sinew {

/// The critical points joined by the curves of the Morse complex. Above any threshold the peaks and
/// bridges have the solid's pieces; below it the pits, the membranes and the outside have the
/// pieces and loops of the space around the solid.
struct CriticalNet {
  CriticalSet nodes;
  std::vector<Separatrix> bridges;    ///< By rising value.
  std::vector<Separatrix> membranes;  ///< By rising value.

  /// Zero, unless the field has degenerate regions. Then this is the net of the field times
  /// 1 + tilt·(x - pivot), which has none.
  Vector3 tilt = Vector3::Zero();
  Vector3 pivot = Vector3::Zero();

  /// Zero, unless the field vanishes or is too faint to search somewhere. Then the membranes and
  /// pits below this threshold give way to the loops and hollows of the space around its solid.
  /// Hollow k is the end numbered `nodes.points.size() + 1 + k`.
  double ground = 0;
  std::vector<Path> ground_loops{};
  Path hollows{};

  [[nodiscard]] double value(const Separatrix& curve) const {
    return nodes.points[curve.saddle].value;
  }

  /// An end as a small number, in which `nodes.points.size()` stands for the outside.
  [[nodiscard]] std::size_t slot(std::size_t end) const {
    return end < slot_count() ? end : nodes.points.size();
  }

  [[nodiscard]] std::size_t slot_count() const { return nodes.points.size() + 1 + hollows.size(); }

  /// Whether every point is known and regular, and every curve was followed to its end.
  [[nodiscard]] bool complete() const {
    const auto followed = [](const Separatrix& curve) {
      return std::none_of(curve.ends.begin(), curve.ends.end(), [](std::size_t end) {
        return end == Separatrix::lost || end == Separatrix::grounded;
      });
    };
    return nodes.certified && !nodes.has_flat_region() &&
           std::all_of(bridges.begin(), bridges.end(), followed) &&
           std::all_of(membranes.begin(), membranes.end(), followed);
  }
};

}  // namespace sinew

#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/detail/disjoint_sets.hpp"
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

namespace detail {

inline std::vector<Separatrix> trace_saddles(const FieldView& field, const CriticalSet& critical,
                                             Heading heading, double ground,
                                             const ExecutorView& executor) {
  std::vector<std::size_t> saddles;
  for (std::size_t k = 0; k < critical.points.size(); ++k) {
    const CriticalPoint& point = critical.points[k];
    if (heading == Heading::up ? point.index == bridge
                               : point.index == membrane && point.value > ground) {
      saddles.push_back(k);
    }
  }
  const Tracer tracer(field, critical.points, heading, ground);
  std::vector<Separatrix> curves(saddles.size());
  executor.for_chunks(saddles.size(), 4, [&](std::size_t begin, std::size_t end) {
    std::vector<Separatrix> part = tracer.separatrices({saddles.data() + begin, end - begin});
    std::move(part.begin(), part.end(), curves.data() + begin);
  });
  return curves;
}

/// The slots that the solid's bridges, or the gaps' membranes, connect at a threshold.
inline DisjointSets connected_at(const CriticalNet& net, double threshold) {
  DisjointSets sets(net.slot_count());
  for (const Separatrix& curve : net.bridges) {
    if (net.value(curve) > threshold) {
      sets.unite(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
    }
  }
  for (const Separatrix& curve : net.membranes) {
    if (net.value(curve) < threshold) {
      sets.unite(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
    }
  }
  return sets;
}

}  // namespace detail
}  // namespace sinew

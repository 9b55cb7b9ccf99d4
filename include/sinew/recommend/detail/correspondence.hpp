#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "sinew/morse/critical_net.hpp"
#include "sinew/recommend/detail/curve_graph.hpp"
#include "sinew/recommend/detail/echelon.hpp"
#include "sinew/recommend/detail/linking.hpp"
#include "sinew/skeleton/features.hpp"

namespace sinew::detail {

/// The space around the solid at one threshold, as the graph of pits and membranes below it. By
/// Alexander duality, a loop in the solid is known by how it links this graph's cycles, and a
/// closed shell by which of its components it surrounds.
class Surroundings {
 public:
  Surroundings(const CriticalNet& net, OrientedBox domain, double threshold)
      : domain_(std::move(domain)) {
    CurveGraph graph(net.slot_count());
    const std::size_t outside = net.slot(Separatrix::outside);
    for (const Path& loop : net.ground_loops) {
      graph.add(outside, outside);
      shadows_.emplace_back(loop, domain_);
    }
    for (const Separatrix& curve : net.membranes) {
      if (net.value(curve) < threshold) {
        graph.add(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
        shadows_.push_back(shadow_of(curve));
      }
    }
    cycles_ = graph.cycles();
    std::set<std::size_t> seen = {graph.component(outside)};
    for (std::size_t k = 0; k < net.hollows.size(); ++k) {
      if (seen.insert(graph.component(outside + 1 + k)).second) {
        cavities_.push_back(net.hollows[k]);
      }
    }
    for (std::size_t k = 0; k < net.nodes.points.size(); ++k) {
      const CriticalPoint& point = net.nodes.points[k];
      if (point.index == pit && net.ground < point.value && point.value < threshold &&
          seen.insert(graph.component(k)).second) {
        cavities_.push_back(point.position);
      }
    }
  }

  [[nodiscard]] std::size_t cycle_count() const { return cycles_.size(); }

  /// A point in each void of the solid.
  [[nodiscard]] const Path& cavities() const { return cavities_; }

  /// The linking number of a closed path with each cycle.
  [[nodiscard]] Integers links(const Path& loop) const {
    const Shadow under(loop, domain_);
    std::vector<int> crossings;
    crossings.reserve(shadows_.size());
    for (const Shadow& shadow : shadows_) {
      crossings.push_back(shadow.crossings_over(under));
    }
    Integers numbers(cycles_.size());
    for (std::size_t k = 0; k < cycles_.size(); ++k) {
      for (const CurveGraph::Step& step : cycles_[k]) {
        numbers[k] += std::int64_t{step.sense} * crossings[step.edge];
      }
    }
    return numbers;
  }

  /// For each cavity, 1 if it lies in the skeleton's void.
  [[nodiscard]] Integers held_by(const SkeletonVoid& chamber) const {
    Integers held;
    for (const Vector3& cavity : cavities_) {
      held.push_back(surrounds(chamber.shell, cavity, domain_) ? 1 : 0);
    }
    return held;
  }

 private:
  [[nodiscard]] Shadow shadow_of(const Separatrix& curve) const {
    Shadow shadow(curve.path, domain_);
    for (std::size_t end = 0; end < 2; ++end) {
      if (curve.ends[end] == Separatrix::outside) {
        shadow.lead_away(end == 0);
      }
    }
    return shadow;
  }

  OrientedBox domain_;
  std::vector<Shadow> shadows_;
  std::vector<CurveGraph::Cycle> cycles_;
  Path cavities_;
};

/// For each part of the skeleton, the slot of the peak to which one of its points flows.
inline std::vector<std::size_t> peaks_of_parts(const FieldView& field, const CriticalNet& net,
                                               const SkeletonTopology& skeleton) {
  std::vector<Ball> starts;
  starts.reserve(skeleton.parts.size());
  for (const SkeletonPart& part : skeleton.parts) {
    starts.push_back({part.point, field.feature_size() / 4});
  }
  std::vector<std::size_t> peaks;
  peaks.reserve(starts.size());
  for (const Trail& trail : Tracer(field, net.nodes.points, Heading::up).follow(starts)) {
    peaks.push_back(net.slot(trail.end));
  }
  return peaks;
}

/// Whether the flow takes the skeleton's pieces, loops and voids one to one to the solid's. The
/// threshold must be below the break value, and the Betti numbers equal.
inline bool corresponds(const FieldView& field, const CriticalNet& net,
                        const SkeletonTopology& skeleton, double threshold) {
  if (skeleton.parts.size() > 1) {
    DisjointSets connected = connected_at(net, threshold);
    std::set<std::size_t> taken;
    for (const std::size_t slot : peaks_of_parts(field, net, skeleton)) {
      if (!taken.insert(connected.find(slot)).second) {
        return false;
      }
    }
  }
  const Surroundings around(net, field.domain(), threshold);
  std::vector<Integers> by_cycle(around.cycle_count());
  for (const SkeletonLoop& loop : skeleton.loops) {
    const Integers links = around.links(loop.path);
    for (std::size_t k = 0; k < links.size(); ++k) {
      by_cycle[k].push_back(links[k]);
    }
  }
  // The cycles generate the loops around the solid, with some to spare. If they can link the
  // skeleton's loops in every pattern, those are a basis of the solid's.
  Echelon loops(skeleton.loops.size(), 0, Ring::integers);
  for (Integers& pattern : by_cycle) {
    loops.insert(std::move(pattern));
  }
  Echelon voids(around.cavities().size(), 0, Ring::modulo_two);
  for (const SkeletonVoid& chamber : skeleton.voids) {
    voids.insert(around.held_by(chamber));
  }
  return loops.spans_all() && voids.spans_all();
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/linking.hpp"
#include "sinew/geometry/detail/reduction.hpp"
#include "sinew/geometry/detail/spanning_forest.hpp"
#include "sinew/morse/critical_net.hpp"
#include "sinew/morse/detail/tracer.hpp"
#include "sinew/recommend/detail/echelon.hpp"
#include "sinew/skeleton/features.hpp"

namespace sinew::detail {

/// The space around the solid at one threshold, as the graph of pits and membranes below it. By
/// Alexander duality, a loop in the solid is known by how it links this graph's cycles, and a
/// closed shell by which of its components it surrounds.
class Complement {
 public:
  Complement(const CriticalNet& net, OrientedBox domain, double threshold)
      : domain_(std::move(domain)) {
    SpanningForest graph(net.slot_count());
    const std::size_t outside = net.slot(Separatrix::outside);
    std::vector<Path> curves;
    for (const Path& loop : net.ground_loops) {
      graph.add(outside, outside);
      curves.push_back(loop);
    }
    for (const Separatrix& curve : net.membranes) {
      if (net.value(curve) < threshold) {
        graph.add(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
        curves.push_back(led_away(curve));
      }
    }
    curve_count_ = curves.size();
    diagram_ = CurveDiagram(curves);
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
    std::reverse(cavities_.begin(), cavities_.end());
  }

  [[nodiscard]] std::size_t cycle_count() const { return cycles_.size(); }

  /// A point in each void of the solid, the deepest last.
  [[nodiscard]] const Path& cavities() const { return cavities_; }

  /// The linking number of a closed path with each cycle.
  [[nodiscard]] Integers links(const Path& loop) const {
    std::vector<int> crossings(curve_count_);
    diagram_.for_each_crossing(loop, [&](std::size_t k, int sign) { crossings[k] += sign; });
    Integers numbers(cycles_.size());
    for (std::size_t k = 0; k < cycles_.size(); ++k) {
      for (const SpanningForest::Step& step : cycles_[k]) {
        numbers[k] += std::int64_t{step.sense} * crossings[step.edge];
      }
    }
    return numbers;
  }

  /// The cavities that lie in one of the skeleton's voids.
  [[nodiscard]] Indices held_by(const SkeletonVoid& hollow) const {
    Indices held;
    for (std::size_t k = 0; k < cavities_.size(); ++k) {
      if (surrounds(hollow.shell, cavities_[k], domain_)) {
        held.push_back(k);
      }
    }
    return held;
  }

 private:
  /// Leads each end that lies far outside the domain sideways, until the diagram shows it clear of
  /// the domain. All such ends can then be joined without a further crossing.
  [[nodiscard]] Path led_away(const Separatrix& curve) const {
    const auto clear = [&](const Vector3& end) -> Vector3 {
      const Vector3 sideways = CurveDiagram::sideways();
      return end +
             std::copysign(4 * domain_.half.norm(), sideways.dot(end - domain_.centre)) * sideways;
    };
    Path path = curve.path;
    if (curve.ends[0] == Separatrix::outside) {
      path.insert(path.begin(), clear(path.front()));
    }
    if (curve.ends[1] == Separatrix::outside) {
      path.push_back(clear(path.back()));
    }
    return path;
  }

  OrientedBox domain_;
  std::size_t curve_count_ = 0;
  CurveDiagram diagram_;
  std::vector<SpanningForest::Cycle> cycles_;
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
  const Complement around(net, field.domain(), threshold);
  std::vector<Integers> by_cycle(around.cycle_count());
  for (const SkeletonLoop& loop : skeleton.loops) {
    const Integers links = around.links(loop.path);
    for (std::size_t k = 0; k < links.size(); ++k) {
      by_cycle[k].push_back(links[k]);
    }
  }
  // The cycles generate the loops around the solid, with some to spare. If they can link the
  // skeleton's loops in every pattern, those are a basis of the solid's.
  Echelon loops(skeleton.loops.size(), 0);
  for (Integers& pattern : by_cycle) {
    loops.insert(std::move(pattern));
  }
  Reduction voids(around.cavities().size());
  std::size_t rank = 0;
  for (const SkeletonVoid& hollow : skeleton.voids) {
    rank += voids.append(around.held_by(hollow)) ? 1U : 0U;
  }
  return loops.spans_all() && rank == around.cavities().size();
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/critical/detail/box_search.hpp"
#include "sinew/morse/detail/ground.hpp"
#include "sinew/morse/detail/tilted_field.hpp"
#include "sinew/morse/sweep.hpp"

namespace sinew {
namespace detail {

inline CriticalNet trace_net(const FieldView& field, const CriticalSet& critical,
                             const ExecutorView& executor) {
  const auto faint = [](const DegenerateRegion& region) { return region.faint(); };
  const bool fades = field.vanishes() ||
                     std::any_of(critical.degenerate.begin(), critical.degenerate.end(), faint);
  const double ground = fades ? ground_level(critical) : 0;
  CriticalNet net{.nodes = critical,
                  .bridges = trace_saddles(field, critical, Heading::up, ground, executor),
                  .membranes = trace_saddles(field, critical, Heading::down, ground, executor),
                  .ground = ground};
  if (ground > 0) {
    add_ground(field, executor, net);
  }
  return net;
}

/// The highest membrane or pit below the ground. What it does to the solid is not known.
inline double highest_untraced(const CriticalNet& net) {
  double highest = 0;
  for (const CriticalPoint& point : net.nodes.points) {
    highest = point.index >= membrane && point.value < net.ground ? point.value : highest;
  }
  return highest;
}

/// Going down, a bridge joins two pieces or closes a loop. Going up, a membrane joins two parts of
/// the space around the solid or closes a loop of it, which is linked with a new loop of the solid.
inline std::vector<Event> events_of(const CriticalNet& net) {
  std::vector<Event> events;
  for (const CriticalPoint& point : net.nodes.points) {
    const Change change = point.index == pit ? Change::void_appears : Change::piece_vanishes;
    events.push_back({point.value, point.position, change});
  }
  DisjointSets sets(net.slot_count());
  const auto joins = [&](const Separatrix& curve) {
    return sets.unite(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
  };
  for (const Separatrix& curve : net.membranes) {
    events[curve.saddle].change = joins(curve) ? Change::void_opens : Change::loop_opens;
  }
  for (std::size_t k = net.bridges.size(); k-- > 0;) {
    const Separatrix& curve = net.bridges[k];
    events[curve.saddle].change = joins(curve) ? Change::piece_splits : Change::loop_breaks;
  }
  return events;
}

/// Takes the Betti numbers from just above an event to just below it.
inline void undo(Change change, Betti& betti) {
  constexpr std::array<Betti, 6> steps = {
      {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}};
  for (std::size_t k = 0; k < 3; ++k) {
    betti[k] += steps[static_cast<std::size_t>(change)][k];
  }
}

/// The gaps between levels. An end is a point's value, or the edge of a degenerate region's range.
inline std::vector<Interval> intervals_between(const CriticalSet& critical) {
  std::vector<Interval> intervals;
  double lower = 0;
  for (const Level& level : levels(critical)) {
    Range ends = level.values;
    if (level.regions.empty()) {
      const auto [first, last] = std::minmax_element(level.points.begin(), level.points.end());
      ends = {critical.points[*first].value, critical.points[*last].value};
    }
    if (ends.lower > lower) {
      intervals.push_back({.lower = lower, .upper = ends.lower});
    }
    lower = ends.upper;
  }
  return intervals;
}

inline constexpr double weakest_tilt = 2e-4;

/// As strong a tilt as leaves room in the narrowest interval, since a weak one is slow to search.
inline double tilt_strength(const std::vector<Interval>& intervals) {
  double narrowest = 1;
  for (const Interval& interval : intervals) {
    narrowest = std::min(narrowest, 1 - interval.lower / interval.upper);
  }
  return std::clamp(narrowest / 8, weakest_tilt, 1e-2);
}

/// On a model of hundreds of kernel widths, a weaker tilt would have a slope too near rounding.
inline double tilt_to_be_felt(const FieldView& field) {
  return std::min(1e-5 * field.domain().half.norm() / field.coarsest_size(), 0.05);
}

/// How to search a tilted field.
struct TiltPlan {
  std::size_t budget = 0;
  bool weakest = false;
  const CriticalNet* earlier = nullptr;  ///< Of a field that differs only within `changed`.
  std::vector<Box> changed{};
};

inline CriticalNet tilted_net(const FieldView& field, double eta, const TiltPlan& plan,
                              const ExecutorView& executor) {
  const CriticalNet* earlier = plan.earlier;
  const bool reuse = earlier != nullptr && earlier->nodes.certified && !earlier->tilt.isZero(0) &&
                     TiltedField(field, earlier->tilt, earlier->pivot).eta() < 1.5 * eta;
  const Vector3 slope = reuse ? earlier->tilt : TiltedField::skew_slope(field, eta);
  const Vector3 pivot = reuse ? earlier->pivot : field.domain().centre;
  const TiltedField tilted(field, slope, pivot);
  const FieldView view(tilted);
  // A cluster as narrow as this is lost in rounding, and more boxes would not isolate it.
  BoxSearch search(view, executor, 1e-9);
  if (reuse) {
    search.build_on({earlier->nodes, plan.changed});
  }
  CriticalNet net = trace_net(view, search.run(plan.budget), executor);
  net.tilt = slope;
  net.pivot = pivot;
  return net;
}

inline Sweep sweep(const FieldView& field, const CriticalSet& critical, const TiltPlan& plan,
                   const ExecutorView& executor) {
  Sweep result;
  result.intervals = intervals_between(critical);
  const bool flat = !critical.unresolved && critical.has_flat_region();
  const double strength = std::max(plan.weakest ? weakest_tilt : tilt_strength(result.intervals),
                                   tilt_to_be_felt(field));
  result.net =
      flat ? tilted_net(field, strength, plan, executor) : trace_net(field, critical, executor);
  // Two flat regions at nearly one value ask for a tilt so weak that it may leave them flat.
  for (int doublings = 3;
       flat && doublings <= 6 && !result.net.nodes.unresolved && result.net.nodes.has_flat_region();
       doublings += 3) {
    result.net =
        tilted_net(field, std::min(std::ldexp(strength, doublings), 0.05), {plan.budget}, executor);
  }
  const double eta = TiltedField(field, result.net.tilt, result.net.pivot).eta();
  result.events = events_of(result.net);
  const double untraced = highest_untraced(result.net);
  std::erase_if(result.events, [&](const Event& event) { return event.value <= untraced; });
  std::erase_if(result.intervals,
                [&](const Interval& interval) { return interval.middle() < untraced; });

  const bool complete = critical.certified && result.net.complete();
  const std::vector<Event>& events = result.events;
  Betti betti{};
  std::size_t above = events.size();
  for (std::size_t k = result.intervals.size(); k-- > 0;) {
    Interval& interval = result.intervals[k];
    const double middle = interval.middle();
    for (; above > 0 && events[above - 1].value > middle; --above) {
      undo(events[above - 1].change, betti);
    }
    const double below = std::max(interval.lower, above > 0 ? events[above - 1].value : 0);
    const double next = above < events.size() ? events[above].value : interval.upper;
    interval.betti = betti;
    interval.certified = complete && below < middle * (1 - 2 * eta) &&
                         middle * (1 + 2 * eta) < std::min(next, interval.upper);
  }
  return result;
}

}  // namespace detail

/// Betti numbers from the curves of the Morse complex, after Hart, "Using the CW-complex to
/// represent the topological structure of implicit surfaces and solids". A field with degenerate
/// regions is tilted slightly and searched again.
struct MorseSweep {
  /// For that second search, as in CertifiedFinder.
  std::size_t budget = 120'000'000;

  template <Field F, Executor E = ThreadExecutor>
  [[nodiscard]] Sweep sweep(const F& field, const CriticalSet& critical,
                            const E& executor = {}) const {
    return detail::sweep(detail::FieldView(field), critical, {.budget = budget},
                         detail::ExecutorView(executor));
  }
};

}  // namespace sinew

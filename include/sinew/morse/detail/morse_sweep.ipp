#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/critical/certified_finder.hpp"
#include "sinew/critical/detail/gentle_places.hpp"
#include "sinew/morse/detail/ground.hpp"
#include "sinew/morse/detail/tilted_field.hpp"
#include "sinew/morse/detail/tracer.hpp"
#include "sinew/morse/morse_sweep.hpp"
#include "sinew/morse/sweep.hpp"

namespace sinew {

namespace detail {

inline CriticalNet trace_net(const FieldView& field, const CriticalSet& critical,
                             const SweepRequest& request, const ExecutorView& executor) {
  const auto faint = [](const DegenerateRegion& region) { return region.faint(); };
  const bool fades = field.vanishes() ||
                     std::any_of(critical.degenerate.begin(), critical.degenerate.end(), faint);
  const double ground = fades ? request.ground.value_or(ground_level(critical)) : 0;
  CriticalNet net{.nodes = critical,
                  .bridges = trace_saddles(field, critical, Heading::up, ground, executor),
                  .membranes = trace_saddles(field, critical, Heading::down, ground, executor),
                  .ground = ground};
  if (ground > 0) {
    add_ground(field, executor, MeshOptions().cell_budget / (request.ground ? 10 : 1), net);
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

inline constexpr double weakest_tilt = 2e-4;

/// As strong a tilt as leaves room in the narrowest interval, since a weak one is slow to search.
/// Intervals in which even the weakest leaves none do not count.
inline double tilt_strength(const std::vector<Interval>& intervals) {
  double narrowest = 1;
  for (const Interval& interval : intervals) {
    const double width = 1 - interval.lower / interval.upper;
    narrowest = width > 4 * weakest_tilt ? std::min(narrowest, width) : narrowest;
  }
  return std::clamp(narrowest / 8, weakest_tilt, 1e-2);
}

/// On a model of hundreds of kernel widths, a weaker tilt would have a slope too near rounding.
inline double tilt_to_be_felt(const FieldView& field) {
  return std::min(1e-5 * field.domain().half.norm() / field.coarsest_size(), 0.05);
}

inline CriticalNet tilted_net(const FieldView& field, const Fit* fit, const GentlePlaces* gentle,
                              double eta, std::size_t budget, SweepRequest request,
                              const ExecutorView& executor, int retries = 2) {
  const CriticalNet* earlier = request.earlier != nullptr ? &request.earlier->net : nullptr;
  const bool reuse = earlier != nullptr && earlier->nodes.certified && !earlier->tilt.isZero(0) &&
                     TiltedField(field, earlier->tilt, earlier->pivot).eta() < 1.5 * eta;
  const Vector3 slope = reuse ? earlier->tilt : TiltedField::skew_slope(field, eta);
  const Vector3 pivot = reuse ? earlier->pivot : field.domain().centre;
  const AnyField tilted(TiltedField(field, slope, pivot, fit));

  // A cluster as narrow as this is lost in rounding, and more boxes would not isolate it.
  const SearchRequest search{request.monitor,
                             reuse ? &earlier->nodes : nullptr,
                             request.changed,
                             budget,
                             1e-9,
                             gentle != nullptr && gentle->allow(slope) ? gentle : nullptr};
  const CriticalSet critical = request.find ? request.find(tilted, search)
                                            : CertifiedFinder{}.find(tilted, executor, search);
  // Two flat regions at nearly one value ask for a tilt so weak that it may leave them flat.
  if (retries > 0 && !critical.unresolved && critical.has_flat_region()) {
    request.earlier = nullptr;
    return tilted_net(field, fit, gentle, std::min(8 * eta, 0.05), budget, request, executor,
                      retries - 1);
  }
  CriticalNet net = trace_net(tilted, critical, request, executor);
  net.tilt = slope;
  net.pivot = pivot;
  return net;
}

inline Sweep sweep(const FieldView& field, const CriticalSet& critical, std::size_t budget,
                   const SweepRequest& request, const ExecutorView& executor) {
  report(request.monitor, "tracing the Morse complex", 0);
  Sweep result;
  result.intervals = intervals_between(critical);
  const bool flat = !critical.unresolved && critical.has_flat_region();
  // The weakest tilt suits any intervals that an edit may bring, so it need never change.
  const double strength =
      std::max(request.follows_edits ? weakest_tilt : tilt_strength(result.intervals),
               tilt_to_be_felt(field));
  const std::optional<Fit> fit = flat ? field.kernel_fit() : std::nullopt;
  result.net = flat ? tilted_net(field, fit ? &*fit : nullptr, critical.gentle.get(), strength,
                                 budget, request, executor)
                    : trace_net(field, critical, request, executor);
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
    const bool fits = !fit || 3 * fit->error < eta * middle;
    interval.certified = complete && fits && below < middle * (1 - 2 * eta) &&
                         middle * (1 + 2 * eta) < std::min(next, interval.upper);
  }
  return result;
}

}  // namespace detail

SINEW_INLINE Sweep MorseSweep::run(const detail::FieldView& field, const CriticalSet& critical,
                                   const detail::ExecutorView& executor,
                                   const SweepRequest& request) const {
  try {
    return detail::sweep(field, critical, budget, request, executor);
  } catch (const detail::Stopped&) {
    return {};
  }
}

}  // namespace sinew

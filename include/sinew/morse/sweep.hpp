#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "sinew/field/any_field.hpp"
#include "sinew/morse/critical_net.hpp"

namespace sinew {

/// What happens to the solid as the threshold rises through a critical value.
enum class Change {
  piece_vanishes,  ///< At a peak.
  piece_splits,    ///< At a bridge.
  loop_breaks,     ///< At a bridge.
  loop_opens,      ///< At a membrane.
  void_opens,      ///< At a membrane: to the outside, or into another void.
  void_appears,    ///< At a pit.
};

inline std::string_view to_string(Change change) {
  constexpr std::array<std::string_view, 6> names = {
      "piece_vanishes", "piece_splits", "loop_breaks", "loop_opens", "void_opens", "void_appears"};
  return names.at(static_cast<std::size_t>(change));
}

struct Event {
  double value = 0;
  Vector3 position;
  Change change = Change::piece_vanishes;
};

/// How the solid in an interval compares with the skeleton.
enum class Match {
  none,      ///< The Betti numbers differ.
  betti,     ///< They are equal, but something is in the wrong place or has been lost.
  webbed,    ///< Every piece, loop and void corresponds, but a pocket is still filled.
  faithful,  ///< They correspond, and the interval ends at the break value.
};

inline std::string_view to_string(Match match) {
  constexpr std::array<std::string_view, 4> names = {"none", "betti", "webbed", "faithful"};
  return names.at(static_cast<std::size_t>(match));
}

/// The thresholds between two critical values. All give solids of one topology.
struct Interval {
  double lower = 0;
  double upper = 0;
  Betti betti{};
  bool certified = false;     ///< The Betti numbers are proven.
  Match match = Match::none;  ///< Set by `analyze`, for a field that has a skeleton.

  [[nodiscard]] double middle() const { return (lower + upper) / 2; }
  [[nodiscard]] bool contains(double threshold) const {
    return lower < threshold && threshold < upper;
  }
};

struct Sweep {
  std::vector<Interval> intervals;  ///< From 0, or the lowest that is known, to the highest peak.
  std::vector<Event> events;        ///< By rising value.
  CriticalNet net;

  /// The interval that holds a threshold, with `margin` of it to spare on both sides.
  [[nodiscard]] std::optional<Interval> interval_around(double threshold, double margin = 0) const {
    for (const Interval& interval : intervals) {
      if (interval.contains(threshold * (1 - margin)) &&
          interval.contains(threshold * (1 + margin))) {
        return interval;
      }
    }
    return std::nullopt;
  }
};

/// The gaps between the critical values, with no Betti numbers yet: where an analyzer starts. An
/// end is a point's value, or the edge of a degenerate region's range.
std::vector<Interval> intervals_between(const CriticalSet& critical);

/// What an analysis tells an analyzer beside the critical points. An analyzer may ignore any of it.
struct SweepRequest {
  Monitor monitor{};
  /// Searches a variant of the field, such as a tilted one, with the analysis's own finder.
  std::function<CriticalSet(const AnyField&, const SearchRequest&)> find{};
  bool follows_edits = false;  ///< The result may come back as `earlier`.
  /// The sweep of a field that differs from this one only within the `changed` boxes.
  const Sweep* earlier = nullptr;
  std::span<const Box> changed{};
  /// A threshold between critical values, in place of the net's usual ground. The lower it is, the
  /// more work it takes, so the net may come back incomplete.
  std::optional<double> ground{};
};

/// Turns the critical points of a field of type F into the topology at every threshold. `sweep` is
/// given a SweepRequest as a fourth argument if it takes one. It may leave the net empty; `analyze`
/// then traces one for the grades.
template <class T, class F>
concept Analyzer = Field<F> && requires(const T& analyzer, const F& field,
                                        const CriticalSet& critical, SerialExecutor executor) {
  { analyzer.sweep(field, critical, executor) } -> std::same_as<Sweep>;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/morse/detail/sweep.ipp"
#endif

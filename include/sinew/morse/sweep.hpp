#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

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

/// Turns the critical points of a field of type F into the topology at every threshold.
template <class T, class F>
concept Analyzer = Field<F> && requires(const T& analyzer, const F& field,
                                        const CriticalSet& critical, SerialExecutor executor) {
  { analyzer.sweep(field, critical, executor) } -> std::same_as<Sweep>;
};

}  // namespace sinew

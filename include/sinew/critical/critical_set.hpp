#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/field/field.hpp"

namespace sinew {

/// A point at which the gradient vanishes and the Hessian is regular.
struct CriticalPoint {
  Vector3 position;
  double value = 0;
  int index = 0;      ///< The number of positive eigenvalues of the Hessian.
  Range values;       ///< Holds the exact critical value.
  double radius = 0;  ///< The ball of this radius holds exactly one critical point.
  double error = 0;   ///< That point lies within this of `position`.

  [[nodiscard]] Ball ball() const { return {position, radius}; }
};

/// The indices, named for what a rising threshold destroys or opens there.
enum MorseIndex : int { peak = 0, bridge = 1, membrane = 2, pit = 3 };

inline std::string_view index_name(int index) {
  constexpr std::array<std::string_view, 4> names = {"peak", "bridge", "membrane", "pit"};
  return names.at(static_cast<std::size_t>(index));
}

/// A place too flat to isolate points in. Its critical values, if any, all lie in `values`.
struct DegenerateRegion {
  Range values;
  Box box;

  /// Whether it is not flat, but only below the field's floor.
  [[nodiscard]] bool faint() const { return values.lower <= 0; }
};

struct FinderWork {
  std::size_t boxes = 0;
  std::size_t newton_steps = 0;
};

struct CriticalSet {
  std::vector<CriticalPoint> points;  ///< By rising value.
  std::vector<DegenerateRegion> degenerate;
  bool certified = false;         ///< No critical point lies outside `points` and `degenerate`.
  std::optional<Box> unresolved;  ///< What was still to search when the budget ran out.
  FinderWork work;

  [[nodiscard]] bool has_flat_region() const {
    return std::any_of(degenerate.begin(), degenerate.end(),
                       [](const DegenerateRegion& region) { return !region.faint(); });
  }
};

/// Finds the critical points of fields of type F, and says whether it has proof that none is
/// missing.
template <class T, class F>
concept Finder = Field<F> && requires(const T& finder, const F& field, SerialExecutor executor) {
  { finder.find(field, executor) } -> std::same_as<CriticalSet>;
};

namespace detail {

/// Critical values that cannot be told apart, as in a symmetric model, with the points and regions
/// that take them.
struct Level {
  Range values;
  std::vector<std::size_t> points;
  std::vector<std::size_t> regions;
};

/// Values this close, as a share of their size, are one level: they differ by rounded input only.
inline constexpr double level_tolerance = 1e-9;

/// The levels in rising order. No critical value lies between two of them.
inline std::vector<Level> levels(const CriticalSet& critical) {
  std::vector<Level> single;
  single.reserve(critical.points.size());
  for (std::size_t k = 0; k < critical.points.size(); ++k) {
    single.push_back({critical.points[k].values, {k}, {}});
  }
  for (std::size_t k = 0; k < critical.degenerate.size(); ++k) {
    single.push_back({critical.degenerate[k].values, {}, {k}});
  }
  std::stable_sort(single.begin(), single.end(),
                   [](const Level& a, const Level& b) { return a.values.lower < b.values.lower; });
  std::vector<Level> merged;
  for (const Level& level : single) {
    if (merged.empty() || level.values.lower > merged.back().values.upper * (1 + level_tolerance)) {
      merged.push_back(level);
      continue;
    }
    Level& last = merged.back();
    last.values.upper = std::max(last.values.upper, level.values.upper);
    last.points.insert(last.points.end(), level.points.begin(), level.points.end());
    last.regions.insert(last.regions.end(), level.regions.begin(), level.regions.end());
  }
  return merged;
}

}  // namespace detail
}  // namespace sinew

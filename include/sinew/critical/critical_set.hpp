#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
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

namespace detail {
class GentlePlaces;
}  // namespace detail

struct CriticalSet {
  std::vector<CriticalPoint> points;  ///< By rising value.
  std::vector<DegenerateRegion> degenerate;
  bool certified = false;         ///< No critical point lies outside `points` and `degenerate`.
  std::optional<Box> unresolved;  ///< What was still to search when the budget ran out.
  FinderWork work;
  std::shared_ptr<const detail::GentlePlaces> gentle{};  ///< Speeds up the sweep of a flat region.

  [[nodiscard]] bool has_flat_region() const {
    return std::any_of(degenerate.begin(), degenerate.end(),
                       [](const DegenerateRegion& region) { return !region.faint(); });
  }
};

/// What an analysis tells a finder beside the field. A finder may ignore any of it.
struct SearchRequest {
  Monitor monitor{};
  /// The certified points of a field that differs from this one only within the `changed` boxes.
  const CriticalSet* earlier = nullptr;
  std::span<const Box> changed{};
  /// In place of the finder's own, as in CertifiedFinder.
  std::optional<std::size_t> budget{};
  std::optional<double> flat_tolerance{};
  const detail::GentlePlaces* only{};  ///< If set, it holds every critical point.
};

/// Finds the critical points of fields of type F, and says whether it has proof that none is
/// missing. `find` is given a SearchRequest as a third argument if it takes one, and then also
/// searches variants of the field, such as a tilted one, if it can take any Field.
template <class T, class F>
concept Finder = Field<F> && requires(const T& finder, const F& field, SerialExecutor executor) {
  { finder.find(field, executor) } -> std::same_as<CriticalSet>;
};

namespace detail {

/// Values this close, as a share of their size, are one level: they differ by rounded input only.
inline constexpr double level_tolerance = 1e-9;

template <class T, class F, class E>
concept TakesRequest = requires(const T& finder, const F& field, const E& executor) {
  finder.find(field, executor, SearchRequest{});
};

template <Field F, Finder<F> T, Executor E>
CriticalSet find_with(const T& finder, const F& field, const E& executor,
                      const SearchRequest& request) {
  if constexpr (TakesRequest<T, F, E>) {
    return finder.find(field, executor, request);
  } else {
    return finder.find(field, executor);
  }
}

}  // namespace detail
}  // namespace sinew

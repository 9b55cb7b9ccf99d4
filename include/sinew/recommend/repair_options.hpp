#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/recommend/influence.hpp"
#include "sinew/recommend/report.hpp"

namespace sinew {

enum class RepairMode {
  local,   ///< Change only the primitives near each defect.
  common,  ///< Give all primitives one s, or scale all radii by one factor.
};

struct RepairOptions {
  RepairMode mode = RepairMode::local;

  /// If given, make the solid match at this threshold. Otherwise make a faithful interval exist.
  std::optional<double> threshold{};

  double ratio = 1.1;     ///< The least upper end of that interval, over its lower end.
  int most_rounds = 40;   ///< Each is one analysis.
  double min_radius = 0;  ///< No radius is thinned below this.
};

template <Primitive... Shapes>
struct Repair {
  /// The same point set. Parts that were split off a segment follow the original primitives.
  BasicSkeleton<Shapes...> skeleton;
  std::vector<std::size_t> origins;  ///< For each of its primitives, the one that it came from.
  std::vector<Alteration> changes;
  Report report;                ///< Of the new skeleton.
  bool mended = false;          ///< The report proves that the aim is met.
  std::vector<Defect> defects;  ///< If not, what is left wrong in the best attempt, which this is.
  int analyses = 0;
  bool stopped = false;  ///< The monitor asked to stop, so this is the best attempt until then.
};

}  // namespace sinew

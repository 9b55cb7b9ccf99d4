#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sinew/critical/detail/guided/descent.hpp"
#include "sinew/critical/detail/root_list.hpp"

namespace sinew::detail::guided {

/// The middle of a segment, and each place along it where the field turns from rising to falling
/// or back.
inline Path starts_along(const FieldView& field, const Vector3& a, const Vector3& b) {
  const double steps = std::clamp(std::ceil(2 * (b - a).norm() / field.feature_size()), 2.0, 64.0);
  std::vector<Ball> samples;
  for (int k = 0; k <= static_cast<int>(steps); ++k) {
    samples.push_back({a + k / steps * (b - a), 0});
  }
  const std::vector<Enclosure> enclosures = field.enclose(samples);
  Path starts = {(a + b) / 2};
  for (std::size_t k = 1; k < samples.size(); ++k) {
    const double before = enclosures[k - 1].jet.gradient.dot(b - a);
    const double after = enclosures[k].jet.gradient.dot(b - a);
    if ((before < 0) != (after < 0)) {
      const Vector3& from = samples[k - 1].centre;
      starts.emplace_back(from + before / (before - after) * (samples[k].centre - from));
    }
  }
  return starts;
}

/// A polygon is entered at its middle, and halfway from there to up to eight of its corners.
inline Path starts_in(const FieldView& field, const Region& region) {
  const Path& corners = region.corners;
  if (corners.size() == 2) {
    return starts_along(field, corners[0], corners[1]);
  }
  const Vector3 middle = mean_point(corners);
  Path starts = {middle};
  for (std::size_t k = 0; corners.size() > 2 && k < corners.size(); k += (corners.size() + 7) / 8) {
    starts.emplace_back((middle + corners[k]) / 2);
  }
  return starts;
}

/// Searches regions, and keeps each critical point that it finds once.
class GuidedSearch {
 public:
  GuidedSearch(const FieldView& field, const ExecutorView& executor)
      : field_(&field), executor_(&executor) {}

  void search(std::span<const Region> regions) {
    constexpr std::size_t chunk = 8;
    std::vector<Findings> parts((regions.size() + chunk - 1) / chunk);
    executor_->for_chunks(regions.size(), chunk, [&](std::size_t begin, std::size_t end) {
      parts[begin / chunk] = search_in(regions.subspan(begin, end - begin));
    });
    for (const Findings& found : parts) {
      for (const CriticalPoint& root : found.roots) {
        if (roots_.insert(root) == places_.size()) {
          places_.push_back(root.position);
        }
      }
      std::ranges::for_each(found.flats, [&](const DegenerateRegion& flat) { add_flat(flat); });
      result_.work.newton_steps += found.work.newton_steps;
    }
  }

  /// The isolated points, in the order in which they were found.
  [[nodiscard]] const Path& places() const { return places_; }

  [[nodiscard]] CriticalSet result() const {
    CriticalSet critical = result_;
    critical.points = roots_.by_value();
    return critical;
  }

 private:
  struct Findings {
    std::vector<CriticalPoint> roots;
    std::vector<DegenerateRegion> flats;  ///< Critical to rounding, but too flat to isolate.
    FinderWork work;
  };

  [[nodiscard]] Findings search_in(std::span<const Region> regions) const {
    const double width = field_->feature_size();
    std::vector<Descent> descents;
    for (const Region& region : regions) {
      for (const Vector3& start : starts_in(*field_, region)) {
        descents.emplace_back(region, start, width);
      }
    }
    Findings found;
    run_together(*field_, descents, found.work);

    std::vector<Ball> ends(descents.size());
    std::ranges::transform(descents, ends.begin(), [&](const Descent& descent) {
      return Ball{descent.position(), width / 4};
    });
    const std::vector<std::optional<CriticalPoint>> roots = find_roots(*field_, ends, found.work);
    for (std::size_t k = 0; k < roots.size(); ++k) {
      const Jet& jet = descents[k].jet();
      if (roots[k]) {
        found.roots.push_back(*roots[k]);
      } else if (width * jet.gradient.stableNorm() < 1e-8 * jet.value) {
        found.flats.push_back(
            {{jet.value * (1 - 1e-7), jet.value * (1 + 1e-7)}, Box(ends[k].centre)});
      }
    }
    return found;
  }

  /// Flat places of one value are taken for one ridge.
  void add_flat(const DegenerateRegion& flat) {
    const auto known = std::ranges::find_if(result_.degenerate, [&](const DegenerateRegion& other) {
      return other.values.contains(flat.values.middle());
    });
    if (known == result_.degenerate.end()) {
      result_.degenerate.push_back(flat);
    } else {
      known->box.extend(flat.box);
    }
  }

  const FieldView* field_;
  const ExecutorView* executor_;
  RootList roots_;
  Path places_;
  CriticalSet result_;
};

}  // namespace sinew::detail::guided

#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "sinew/critical/detail/isolate.hpp"

namespace sinew::detail {

/// Isolated roots, each held once.
///
/// Two proofs are of one root if either's error ball lies in the other's ball of uniqueness.
/// Otherwise, as each radius is over four times its error, their error balls are disjoint.
class RootList {
 public:
  /// Returns the root's position in the list.
  std::size_t insert(const CriticalPoint& root) {
    widest_ = std::max(widest_, root.radius);
    const double key = root.position.dot(Vector3(0.48, 0.6, 0.64));
    const auto last = by_key_.upper_bound(key + widest_);
    for (auto entry = by_key_.lower_bound(key - widest_); entry != last; ++entry) {
      const CriticalPoint& known = roots_[entry->second];
      const double distance = (known.position - root.position).norm();
      if (distance + root.error <= known.radius || distance + known.error <= root.radius) {
        return entry->second;
      }
    }
    by_key_.emplace(key, roots_.size());
    roots_.push_back(root);
    return roots_.size() - 1;
  }

  [[nodiscard]] const CriticalPoint& operator[](std::size_t k) const { return roots_[k]; }

  [[nodiscard]] std::vector<CriticalPoint> by_value() const {
    std::vector<CriticalPoint> points = roots_;
    std::stable_sort(points.begin(), points.end(),
                     [](const auto& a, const auto& b) { return a.value < b.value; });
    return points;
  }

 private:
  std::vector<CriticalPoint> roots_;
  std::multimap<double, std::size_t> by_key_;  ///< By height along a skew unit vector.
  double widest_ = 0;
};

}  // namespace sinew::detail

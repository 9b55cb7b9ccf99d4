#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Finds the strut that a point belongs to: the nearest, counted in its own radii.
class Owners {
 public:
  struct Owner {
    std::size_t strut = 0;
    double place = 0;
    double radius = 0;
    double distance = infinity;  ///< In radii.
  };

  /// There must be at least one strut, and they must outlive this.
  explicit Owners(std::span<const Strut> struts)
      : struts_(struts), tree_(struts, [](const Strut& strut) { return strut.bounds(usual); }) {}

  [[nodiscard]] Owner of(const Vector3& point) const {
    Owner best;
    const auto compare = [&](std::size_t k) {
      const double place = struts_[k].nearest_in_radii(point);
      const double radius = struts_[k].radius(place);
      const double distance = (struts_[k].at(place) - point).norm() / radius;
      if (distance < best.distance) {
        best = {k, place, radius, distance};
      }
    };
    for (double margin = 0; best.radius == 0 && margin < infinity;) {
      tree_.for_each_overlap(Ball{point, margin}.bounds(), compare);
      margin = 2 * margin + struts_.front().thinnest();
    }
    return best;
  }

 private:
  static constexpr double usual = 1.55;  ///< In radii. A point farther from all may miss its owner.

  std::span<const Strut> struts_;
  BoxTree tree_;
};

/// The radius of the owner of a point. The struts are indexed when that is first asked for.
inline std::function<double(const Vector3&)> radius_among(std::vector<Strut> struts) {
  struct Lazy {
    std::vector<Strut> struts;
    std::once_flag once;
    std::optional<Owners> owners;
  };
  const auto lazy = std::make_shared<Lazy>();
  lazy->struts = std::move(struts);
  return [lazy](const Vector3& point) {
    std::call_once(lazy->once, [&] { lazy->owners.emplace(lazy->struts); });
    return lazy->owners->of(point).radius;
  };
}

}  // namespace sinew::detail

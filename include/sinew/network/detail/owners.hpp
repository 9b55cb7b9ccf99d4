#pragma once

#include <cmath>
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
    for (double margin = 0; best.radius == 0 && margin < infinity;) {
      tree_.for_each_overlap(Ball{point, margin}.bounds(),
                             [&](std::size_t k) { compare(k, point, best); });
      margin = 2 * margin + struts_.front().thinnest();
    }
    return best;
  }

  /// Gives the same answers, and is quicker where each point is near the last. It is for one
  /// thread.
  class Cursor {
   public:
    /// They must outlive this.
    explicit Cursor(const Owners& owners) : owners_(&owners) {}

    Owner of(const Vector3& point) {
      if (!region_.contains(point)) {
        region_ = Ball{point, 3 * radius_}.bounds();
        near_.clear();
        owners_->tree_.for_each_overlap(region_, [&](std::size_t k) {
          near_.push_back({k, owners_->struts_[k].bounds(usual)});
        });
      }
      Owner best;
      for (const auto& [strut, bounds] : near_) {
        if (bounds.contains(point)) {
          owners_->compare(strut, point, best);
        }
      }
      best = best.radius == 0 ? owners_->of(point) : best;
      radius_ = best.radius;
      return best;
    }

   private:
    struct Near {
      std::size_t strut;
      Box bounds;
    };

    const Owners* owners_;
    Box region_;
    std::vector<Near> near_;
    double radius_ = 0;
  };

 private:
  static constexpr double usual = 1.55;  ///< In radii. A point farther from all may miss its owner.

  void compare(std::size_t k, const Vector3& point, Owner& best) const {
    const Strut& strut = struts_[k];
    const double place = strut.nearest_in_radii(point);
    const double radius = strut.radii[0] + place * (strut.radii[1] - strut.radii[0]);
    const double squared = (strut.at(place) - point).squaredNorm();
    if (squared < square(best.distance * radius)) {
      best = {k, place, radius, std::sqrt(squared) / radius};
    }
  }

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

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "sinew/thickness/detail/places/thin_piece.hpp"
#include "sinew/thickness/regions.hpp"

namespace sinew::detail {

/// Tells what kind of place a crossing lies in, by how wide the solid is along the same direction
/// at places around it, and how far it goes on towards them.
class Surroundings {
 public:
  /// What is as wide as `limit` is not thin. The solid must outlive this.
  Surroundings(const FacetSolid& solid, const Crossing& crossing, double limit)
      : solid_(&solid),
        centre_(crossing.middle()),
        across_(crossing.way),
        own_(crossing.length),
        limit_(limit) {
    const Vector3 first = across_.unitOrthogonal();
    for (std::size_t k = 0; k < count; ++k) {
      const double angle = 2 * std::numbers::pi * (static_cast<double>(k) + 0.01) / count;
      ways_.at(k) = std::cos(angle) * first + std::sin(angle) * across_.cross(first);
      rooms_.at(k) = solid.room(centre_, ways_.at(k), std::max(own_ / least_slope, 0.5 * limit));
    }
  }

  [[nodiscard]] PlaceKind kind() const {
    const auto any_way = [&](bool (Surroundings::*holds)(std::size_t) const) {
      bool found = false;
      for (std::size_t k = 0; k < count && !found; ++k) {
        found = (this->*holds)(k);
      }
      return found;
    };
    if (any_way(&Surroundings::runs_out)) {
      return PlaceKind::tip;
    }
    if (any_way(&Surroundings::stands_low)) {
      return PlaceKind::detail;
    }
    return any_way(&Surroundings::widens_both_ways) ? PlaceKind::neck : PlaceKind::wall;
  }

 private:
  static constexpr std::size_t count = 24;

  /// A wedge that opens more slowly, at under 7 degrees, is a wall with draft.
  static constexpr double least_slope = 0.12;

  [[nodiscard]] double room(std::size_t k) const { return rooms_.at(k % count); }
  [[nodiscard]] double room_behind(std::size_t k) const { return room(k + count / 2); }

  /// It is 0 if the way there leaves the solid.
  [[nodiscard]] double width(std::size_t k, double distance) const {
    return distance < room(k)
               ? solid_->width(centre_ + distance * ways_.at(k % count), across_, 2 * limit_ + own_)
               : 0;
  }

  /// A wedge opens this way, and ends the other way: almost at nothing, or soon after it gets thin.
  [[nodiscard]] bool runs_out(std::size_t k) const {
    const double to_end = room_behind(k);
    const double step = own_ / 4 + limit_ / 50;
    if (to_end >= own_ / least_slope || room(k) <= 2 * own_ + step) {
      return false;
    }
    const double ahead = width(k, step);
    const double last = width(k + count / 2, 0.95 * to_end);
    if (ahead < std::min(own_ + least_slope * step, limit_) ||
        last > own_ - 0.95 * least_slope * to_end ||
        width(k, 2 * own_ + step) < std::min(0.98 * ahead, limit_)) {
      return false;
    }
    const double slope = (ahead - last) / (step + 0.95 * to_end);
    return last < 0.2 * limit_ || limit_ - last < 3 * limit_ * slope;
  }

  /// Its top lies straight behind, and a thicker wall ahead, within twice its width of that.
  [[nodiscard]] bool stands_low(std::size_t k) const {
    const double to_top = room_behind(k);
    if (to_top > std::min(room_behind(k + 1), room_behind(k + count - 1))) {
      return false;
    }
    const double thicker = std::clamp(limit_, 1.25 * own_, 2 * own_);
    for (int step = 0; step < 8 && 2 * own_ - to_top > step * own_ / 4; ++step) {
      if (width(k, 2 * own_ - to_top - step * own_ / 4) >= thicker) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool widens_both_ways(std::size_t k) const {
    const auto widens = [&](std::size_t way) {
      return std::max(width(way, own_), width(way, 3 * own_)) > 1.2 * own_;
    };
    return k < count / 2 && widens(k) && widens(k + count / 2);
  }

  const FacetSolid* solid_;
  Vector3 centre_;
  Vector3 across_;
  double own_;
  double limit_;
  std::array<Vector3, count> ways_;  ///< Square to the crossing.
  std::array<double, count> rooms_{};
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/mould/detail/parting/ribbons.hpp"

// The cuts of the medial axis leave three-sided cells, whose Jacobian would vanish along a side.
// These steps make every cell four-sided.

namespace sinew::detail::mould {

/// The angle at which a cap's node sees each part of its outline, from its start.
class ViewAngles {
 public:
  ViewAngles(const Ribbons& ribbons, Index cap)
      : first_(-ribbons.spoke(cap)), radius_(first_.norm()) {
    const Range& range = ribbons.cells[cap].range;
    const Outline& outline = ribbons.outline(cap);
    std::vector<double> places;
    outline.for_each_within(
        range, [&](const Outline::Sample& /*sample*/, double t) { places.push_back(t); });
    const int steps = places.size() < 2 && range.width() < 0.1 * radius_ ? 1 : 32;
    for (int k = 0; k <= steps; ++k) {
      places.push_back(std::lerp(range.lower, range.upper, 1.0 * k / steps));
    }
    std::ranges::sort(places);
    Vector3 last = first_;
    double angle = 0;
    for (const double t : places) {
      const Vector3 ray = flat(outline.at(t)) - ribbons.start(cap);
      angle += std::max(0.0, std::atan2(turn(last, ray), last.dot(ray)));
      table_.emplace_back(angle, t);
      radius_ = std::min(radius_, ray.norm());
      last = ray;
    }
  }

  [[nodiscard]] double whole() const { return table_.back().first; }
  [[nodiscard]] double radius() const { return radius_; }

  [[nodiscard]] double foot(double angle) const {
    const auto after =
        std::lower_bound(table_.begin() + 1, table_.end() - 1, std::pair(angle, -infinity));
    const double width = after->first - after[-1].first;
    return std::lerp(after[-1].second, after->second,
                     width > 0 ? (angle - after[-1].first) / width : 0);
  }

  [[nodiscard]] Vector3 direction(double angle) const {
    return (std::cos(angle) * first_ + std::sin(angle) * left_of(first_)).normalized();
  }

 private:
  Vector3 first_;
  double radius_;
  std::vector<std::pair<double, double>> table_;
};

/// Cuts a cap into four cells around a core. The core is as large as keeps them nearly as sound as
/// around a tiny one. `offsets` are its corners from the cap's node, for a size of 1.
inline void add_core(Ribbons& ribbons, Index cap, const std::array<Vector3, 4>& offsets,
                     const std::array<double, 3>& feet) {
  const Vector3 centre = ribbons.start(cap);
  std::array<Index, 4>& cells = ribbons.cores.emplace_back(std::array{cap, cap, cap, cap});
  for (std::size_t k = 1; k < 4; ++k) {
    cells[k] = ribbons.cut(cells[k - 1], feet[k - 1], ribbons.add_node(centre));
  }
  const auto resize = [&](int halvings) {
    for (std::size_t k = 0; k < 4; ++k) {
      ribbons.nodes[ribbons.cells[cells[k]].node] =
          centre + std::ldexp(0.45, -halvings) * offsets[k];
    }
    return std::min({ribbons.quality(cells[0]), ribbons.quality(cells[1]),
                     ribbons.quality(cells[2]), ribbons.quality(cells[3])});
  };
  const double enough = 0.6 * resize(8);
  for (int halvings = 0; halvings <= 8 && resize(halvings) < enough; ++halvings) {
  }
}

/// A cap at a free end of the axis gets a kite, and one that is a whole outline a square.
inline void close_end(Ribbons& ribbons, Index cap) {
  constexpr double quarter = std::numbers::pi / 2;
  const ViewAngles view_angles(ribbons, cap);
  const auto ray = [&](double angle) -> Vector3 {
    return view_angles.radius() * view_angles.direction(angle);
  };
  if (ribbons.cells[cap].next == cap) {
    add_core(
        ribbons, cap, {ray(0), ray(quarter), ray(2 * quarter), ray(3 * quarter)},
        {view_angles.foot(quarter), view_angles.foot(2 * quarter), view_angles.foot(3 * quarter)});
    return;
  }
  const double half = view_angles.whole() / 2;
  const double spread = std::min(quarter / 2, half / 3);
  const double side = std::min(quarter, (half + spread) / 2);
  add_core(ribbons, cap,
           {Vector3::Zero(), ray(half - spread), ray(half - spread) + ray(half + spread),
            ray(half + spread)},
           {view_angles.foot(half - side), view_angles.foot(half), view_angles.foot(half + side)});
}

/// Parts the paths that leave one corner. That nearest to the corner's bisector keeps it, and the
/// others move a little way along the outline. `first` is the first cell of no width.
inline void spread_fan(Ribbons& ribbons, Index first) {
  const Outline& outline = ribbons.outline(first);
  const Outline::Sample corner = outline.sample(ribbons.cells[first].range.lower);
  const Vector3 bisector =
      flat(corner.before - corner.after) + left_of(corner.before + corner.after);
  const auto side_of = [&](Index cell) {
    return turn(bisector, ribbons.start(cell) - corner.point);
  };
  std::vector<Index> fan = {first};
  while (ribbons.cells[fan.back()].range.width() <= 4 * outline.slack()) {
    const Index cell = fan.back();
    const double here = side_of(cell);
    const double share = here / (here - side_of(ribbons.cells[cell].next));
    if (share > 1e-3 && share < 1 - 1e-3 && corner.before.dot(corner.after) < 0.9) {
      ribbons.split(cell, share);
    }
    fan.push_back(ribbons.cells[cell].next);
  }
  const auto keeper = std::ranges::max_element(
      fan, {}, [&](Index cell) { return sine(-left_of(bisector), ribbons.spoke(cell)); });
  const double reach = 0.05 * ribbons.spoke(*keeper).norm();
  const double before =
      std::min(reach, ribbons.cells[ribbons.cells[first].previous].range.width() / 3);
  const double after = std::min(reach, ribbons.cells[fan.back()].range.width() / 3);
  for (auto cell = fan.begin(); cell != fan.end(); ++cell) {
    const double share = static_cast<double>(cell - keeper) / static_cast<double>(fan.size());
    ribbons.move_foot(*cell,
                      ribbons.cells[*cell].range.lower + share * (share < 0 ? before : after));
  }
}

inline void make_four_sided(Ribbons& ribbons) {
  const auto is_narrow = [&](Index cell) {
    return ribbons.cells[cell].range.width() <= 4 * ribbons.outline(cell).slack();
  };
  std::vector<Index> caps;
  for (Index cell = 0; cell < ribbons.size(); ++cell) {
    if (ribbons.cells[cell].twin == no_index && is_narrow(cell)) {
      ribbons.remove(cell, 0);
    } else if (ribbons.cells[cell].twin == no_index) {
      caps.push_back(cell);
    }
  }
  for (Index cell = 0; cell < ribbons.size(); ++cell) {
    if (ribbons.has(cell) && is_narrow(cell) && !is_narrow(ribbons.cells[cell].previous)) {
      spread_fan(ribbons, cell);
    }
  }
  for (const Index cap : caps) {
    const Cell own = ribbons.cells[cap];
    if (own.next == cap || ribbons.cells[own.previous].twin == own.next) {
      close_end(ribbons, cap);
    } else {
      const ViewAngles view_angles(ribbons, cap);
      ribbons.remove(
          cap, (view_angles.foot(view_angles.whole() / 2) - own.range.lower) / own.range.width());
    }
  }
}

}  // namespace sinew::detail::mould

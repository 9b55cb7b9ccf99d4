#pragma once

#include <concepts>
#include <cstddef>
#include <variant>
#include <vector>

#include "sinew/skeleton/curves.hpp"
#include "sinew/skeleton/style.hpp"

namespace sinew {

using Link = std::variant<Segment, Arc>;

/// A curve that a skeleton stores as its `links()`, end to end, each a primitive of its own. Two
/// radii taper it by arc length.
template <class C>
concept Chain = requires(const C& chain) {
  { chain.links() } -> std::same_as<std::vector<Link>>;
};

/// A chain of segments. It also takes a radius for each point.
struct Polyline {
  Path points;

  /// Steps of no length are left out.
  [[nodiscard]] std::vector<Link> links() const {
    std::vector<Link> steps;
    for (std::size_t k = 1; k < points.size(); ++k) {
      if (points[k - 1] != points[k]) {
        steps.emplace_back(Segment{points[k - 1], points[k]});
      }
    }
    if (steps.empty()) {
      throw InputError("the polyline has no length; expected at least two different points");
    }
    return steps;
  }
};

namespace detail {

inline double length_of(const Link& link) {
  return std::visit([](const Curve auto& curve) { return curve.length(); }, link);
}

/// The radii at the ends of each link.
template <Chain C>
std::vector<Radii> radii_of_links(const C& chain, const std::vector<Link>& links,
                                  const Style& style) {
  const Radii& radii = style.radius;
  std::vector<Radii> result;
  if constexpr (std::same_as<C, Polyline>) {
    if (radii.size() > 2) {
      validate(style, chain.points.size());
      for (std::size_t k = 1; k < radii.size(); ++k) {
        if (chain.points[k - 1] != chain.points[k]) {
          result.push_back({radii[k - 1], radii[k]});
        }
      }
      return result;
    }
  }
  validate(style, 2);
  if (!radii.tapered()) {
    result.assign(links.size(), radii);
    return result;
  }
  double total = 0;
  for (const Link& link : links) {
    total += length_of(link);
  }
  double along = 0;
  const auto radius_here = [&] { return std::lerp(radii.front(), radii.back(), along / total); };
  for (const Link& link : links) {
    const double start = radius_here();
    along += length_of(link);
    result.push_back({start, radius_here()});
  }
  return result;
}

}  // namespace detail
}  // namespace sinew

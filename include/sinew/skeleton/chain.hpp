#pragma once

#include <concepts>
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
  [[nodiscard]] std::vector<Link> links() const;
};

namespace detail {

/// The radii at the ends of each link of a chain.
std::vector<Radii> spread_radii(const std::vector<Link>& links, const Style& style);

std::vector<Radii> radii_of_links(const Polyline& line, const std::vector<Link>& links,
                                  const Style& style);

template <Chain C>
std::vector<Radii> radii_of_links(const C& /*chain*/, const std::vector<Link>& links,
                                  const Style& style) {
  return spread_radii(links, style);
}

}  // namespace detail

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/chain.ipp"
#endif

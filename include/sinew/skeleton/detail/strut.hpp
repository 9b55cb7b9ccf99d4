#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail {

/// The shape of a link, or of a ball if its ends are one. Places on it are shares of its length.
struct Strut {
  Vector3 a;
  Vector3 b;
  std::array<double, 2> radii{};
  double boost = 1;

  [[nodiscard]] bool is_ball() const { return a == b; }
  [[nodiscard]] double length() const { return (b - a).norm(); }
  [[nodiscard]] Vector3 direction() const { return (b - a).normalized(); }
  [[nodiscard]] Vector3 at(double share) const { return share == 1 ? b : a + share * (b - a); }
  [[nodiscard]] double radius(double share) const { return std::lerp(radii[0], radii[1], share); }
  [[nodiscard]] double thickest() const { return std::max(radii[0], radii[1]); }
  [[nodiscard]] double thinnest() const { return std::min(radii[0], radii[1]); }

  [[nodiscard]] Strut part(double from, double to) const {
    return {at(from), at(to), {radius(from), radius(to)}, boost};
  }

  /// Holds all that is within `reach` radii.
  [[nodiscard]] Box bounds(double reach) const {
    return Ball{a, reach * radii[0]}.bounds().merged(Ball{b, reach * radii[1]}.bounds());
  }

  [[nodiscard]] double nearest(const Vector3& point) const { return nearest_share(a, b, point); }

  [[nodiscard]] double distance(const Vector3& point) const {
    return distance_to_segment(a, b, point);
  }

  /// The integral of 1 / radius along it.
  [[nodiscard]] double length_in_radii() const {
    const double rise = thickest() / thinnest() - 1;
    return length() / thinnest() * (rise > 0 ? std::log1p(rise) / rise : 1);
  }

  /// The place at which that integral has reached a share of its whole.
  [[nodiscard]] double place_in_radii(double share) const {
    const double rise = radii[1] / radii[0] - 1;
    return rise == 0 || share == 1 ? share : std::expm1(share * std::log1p(rise)) / rise;
  }
};

inline Strut strut_of(const Network& network, const Network::Link& link) {
  return {network.end(link, 0), network.end(link, 1), link.radii, link.boost};
}

inline Strut strut_of(const Network::Node& node) {
  return {node.position, node.position, {node.ball, node.ball}};
}

/// The links, then the balls.
inline std::vector<Strut> struts_of(const Network& network) {
  std::vector<Strut> struts;
  struts.reserve(network.links.size());
  for (const Network::Link& link : network.links) {
    struts.push_back(strut_of(network, link));
  }
  for (const Network::Node& node : network.nodes) {
    if (node.ball > 0) {
      struts.push_back(strut_of(node));
    }
  }
  return struts;
}

/// The mean point of some struts, by length.
inline Vector3 centre_of(std::span<const Strut> struts, std::span<const std::size_t> chosen) {
  const Vector3& origin = struts[chosen.front()].a;
  Vector3 sum = Vector3::Zero();
  double length = 0;
  for (const std::size_t k : chosen) {
    sum += struts[k].length() * (struts[k].at(0.5) - origin);
    length += struts[k].length();
  }
  return origin + sum / length;
}

/// The positions of those that are within two of their radii of a point.
inline std::vector<std::size_t> struts_near(std::span<const Strut> struts, const Vector3& point) {
  std::vector<std::size_t> near;
  for (std::size_t k = 0; k < struts.size(); ++k) {
    if (struts[k].distance(point) < 2 * struts[k].thickest()) {
      near.push_back(k);
    }
  }
  return near;
}

/// Where two struts' centre lines come nearest.
struct Approach {
  std::array<double, 2> places{};
  double distance = 0;
  double radii = 0;  ///< The sum of the two there.
  Vector3 middle;
};

inline Approach approach(const Strut& first, const Strut& second) {
  const Vector3 step = second.b - second.a;
  const Vector3 normal = (first.b - first.a).cross(step);
  const double along = (second.a - first.a).cross(step).dot(normal);
  const double guess = along > 0 ? std::min(along / normal.squaredNorm(), 1.0) : 0;
  const double t = second.nearest(first.at(guess));
  const double s = first.nearest(second.at(t));
  return {{s, t},
          (first.at(s) - second.at(t)).norm(),
          first.radius(s) + second.radius(t),
          (first.at(s) + second.at(t)) / 2};
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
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

  /// Of the ball, or of the truncated cone.
  [[nodiscard]] double volume() const {
    return std::numbers::pi / 3 * (square(radii[0]) + radii[0] * radii[1] + square(radii[1])) *
           (is_ball() ? 4 * radii[0] / 3 : length());
  }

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

  /// The place whose sphere is nearest to a point, counted in its own radii.
  [[nodiscard]] double nearest_in_radii(const Vector3& point) const {
    // With u the offset from a and v the step to b, |u - t v| / (r + t s) is least at this t.
    const Vector3 u = point - a;
    const Vector3 v = b - a;
    const double rise = radii[1] - radii[0];
    const double divisor = radii[0] * v.squaredNorm() + rise * u.dot(v);
    if (!(divisor > 0)) {
      return u.norm() * radii[1] <= (point - b).norm() * radii[0] ? 0 : 1;
    }
    return std::clamp((radii[0] * u.dot(v) + rise * u.squaredNorm()) / divisor, 0.0, 1.0);
  }

  /// That distance. It is 1 on the surface of the swept spheres.
  [[nodiscard]] double radii_to(const Vector3& point) const {
    const double place = nearest_in_radii(point);
    return (at(place) - point).norm() / radius(place);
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
  struts.reserve(network.links.size() + network.nodes.size() / 8);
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

/// A network with nodes of its own for each strut.
inline Network unlinked(std::span<const Strut> struts) {
  Network network;
  for (const Strut& strut : struts) {
    const std::size_t first = network.nodes.size();
    const auto id = static_cast<std::int64_t>(&strut - struts.data());
    network.nodes.push_back({strut.a, strut.is_ball() ? strut.thickest() : 0, id});
    if (!strut.is_ball()) {
      network.nodes.push_back({strut.b, 0, id});
      network.links.push_back({{first, first + 1}, strut.radii, strut.boost});
    }
  }
  return network;
}

/// A new node at a place on a link. It takes the name of the nearer end, and is in a soma only if
/// both ends are.
inline Network::Node node_on(const Network& network, const Network::Link& link, double place) {
  const Network::Node& a = network.nodes[link.nodes[0]];
  const Network::Node& b = network.nodes[link.nodes[1]];
  return {strut_of(network, link).at(place), 0, place < 0.5 ? a.id : b.id,
          b.type == Network::soma_type ? a.type : b.type};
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
  Vector3 middle;    ///< As far from each as the other, counted in its radii.

  /// The distance, in the sum of the radii.
  [[nodiscard]] double gap() const { return distance / radii; }
};

inline Approach approach(const Strut& first, const Strut& second) {
  const Vector3 step = second.b - second.a;
  const Vector3 normal = (first.b - first.a).cross(step);
  const double along = (second.a - first.a).cross(step).dot(normal);
  const double guess = along > 0 ? std::min(along / normal.squaredNorm(), 1.0) : 0;
  const double t = second.nearest(first.at(guess));
  const double s = first.nearest(second.at(t));
  const Vector3 between = second.at(t) - first.at(s);
  const double radii = first.radius(s) + second.radius(t);
  return {{s, t}, between.norm(), radii, first.at(s) + first.radius(s) / radii * between};
}

}  // namespace sinew::detail

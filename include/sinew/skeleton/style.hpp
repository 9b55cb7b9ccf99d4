#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"

namespace sinew {

/// No radius, one, or one for each end, corner or point of a shape, between which it is linear.
class Radii : public std::vector<double> {
 public:
  Radii() = default;
  Radii(double radius) : std::vector<double>{radius} {}
  Radii(std::initializer_list<double> radii) : std::vector<double>(radii) {}
  explicit Radii(std::vector<double> radii) : std::vector<double>(std::move(radii)) {}

  [[nodiscard]] bool tapered() const {
    return std::any_of(begin(), end(), [&](double radius) { return radius != front(); });
  }
};

inline constexpr double default_blend = 0.2;

/// How one primitive contributes to the field: `weight` times the integral of K(s r) over it.
struct Style {
  double s = 1;  ///< The inverse of the kernel's width.
  double weight = 1;

  /// If given, it replaces `s` and `weight`. They are chosen so that at threshold 1 the surface of
  /// a lone point, long curve or wide sheet lies at this distance.
  Radii radius{};

  /// With a radius, a factor on the field. Repair raises it to thicken a place that would break.
  double boost = 1;

  /// With a radius, the share of its peak to which the kernel has fallen at the surface, from 0.01
  /// to 0.5. The smaller it is, the less joints swell.
  double blend = default_blend;

  bool operator==(const Style&) const = default;
};

namespace detail {

inline void require_between(const std::string& name, double value, double least, double most) {
  require_positive(name, value);
  if (value < least || value > most) {
    throw InputError(name + " is " + to_text(value) + "; expected " + to_text(least) + " to " +
                     to_text(most));
  }
}

/// `corners` is the number of radii that the shape can take.
inline void validate(const Style& style, std::size_t corners = 0) {
  require_between("s", style.s, 1e-15, 1e15);
  require_between("weight", style.weight, 1e-60, 1e60);
  require_between("boost", style.boost, 1e-15, 1e15);
  if (style.boost != 1 && style.radius.empty()) {
    throw InputError("there is a boost but no radius; expected a weight instead");
  }
  require_between("blend", style.blend, 0.01, 0.5);
  if (style.blend != default_blend && style.radius.empty()) {
    throw InputError("there is a blend but no radius; expected both, or s instead");
  }
  for (const double radius : style.radius) {
    require_between("radius", radius, 1e-15, 1e15);
  }
  const std::size_t count = style.radius.size();
  if (count > 0 && corners == 0) {
    throw InputError("a solid has no radius; expected s and weight");
  }
  if (count > 1 && count != corners) {
    throw InputError("there are " + std::to_string(count) + " radii; expected one" +
                     (corners > 1 ? " or " + std::to_string(corners) : ""));
  }
}

}  // namespace detail
}  // namespace sinew

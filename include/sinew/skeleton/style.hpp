#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// No radius, one, or one for each end, corner or point of a shape, between which it is linear.
class Radii {
 public:
  Radii() = default;
  Radii(double radius) : list_{radius} {}
  Radii(std::initializer_list<double> radii) : list_(radii) {}
  explicit Radii(std::vector<double> radii) : list_(std::move(radii)) {}

  explicit operator const std::vector<double>&() const { return list_; }

  [[nodiscard]] bool empty() const { return list_.empty(); }
  [[nodiscard]] std::size_t size() const { return list_.size(); }
  [[nodiscard]] double operator[](std::size_t k) const { return list_[k]; }
  [[nodiscard]] double front() const { return list_.front(); }
  [[nodiscard]] double back() const { return list_.back(); }
  [[nodiscard]] std::vector<double>::const_iterator begin() const { return list_.begin(); }
  [[nodiscard]] std::vector<double>::const_iterator end() const { return list_.end(); }

  [[nodiscard]] bool tapered() const {
    return std::any_of(begin(), end(), [&](double radius) { return radius != front(); });
  }

  [[nodiscard]] Radii times(double factor) const {
    std::vector<double> scaled = list_;
    for (double& radius : scaled) {
      radius *= factor;
    }
    return Radii(std::move(scaled));
  }

  /// With each smaller radius raised to `least`.
  [[nodiscard]] Radii at_least(double least) const {
    std::vector<double> raised = list_;
    for (double& radius : raised) {
      radius = std::max(radius, least);
    }
    return Radii(std::move(raised));
  }

  bool operator==(const Radii&) const = default;

 private:
  std::vector<double> list_;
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

  /// None, one or two vectors. The kernel is stretched along each by its length, from 0.01 to 100:
  /// a ball becomes an ellipsoid, and a tube's section an oval. The primitive itself stays as it
  /// is.
  std::vector<Vector3> stretch{};

  bool operator==(const Style&) const = default;
};

namespace detail {

void require_between(const std::string& name, double value, double least, double most);

/// `corners` is the number of radii that the shape can take.
void validate(const Style& style, std::size_t corners = 0);

}  // namespace detail

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/style.ipp"
#endif

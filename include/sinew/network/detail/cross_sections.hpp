#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "sinew/network/detail/branches.hpp"

namespace sinew::detail {

/// A cross-section of a tube: rays from a centre, at one angle to the tube's direction.
struct CrossSection {
  Vector3 centre;
  Matrix3 axes;  ///< Two across the tube, and one along it. They twist as little as they can.
  double radius = 0;
  double lean = 0;  ///< Forwards, up to a right angle at the pole of a free end.
  std::size_t element = 0;

  [[nodiscard]] bool is_pole() const { return std::abs(lean) == std::numbers::pi / 2; }

  /// The same section, looking the other way.
  [[nodiscard]] CrossSection reversed() const {
    return {centre, axes * Vector3(1, -1, -1).asDiagonal(), radius, -lean, element};
  }
};

/// The centre line of some elements, by the distance along it in radii.
class CentreLine {
 public:
  explicit CentreLine(std::span<const BranchElement> elements)
      : elements_(elements), starts_(1, 0) {
    for (const BranchElement& element : elements) {
      starts_.push_back(starts_.back() + element.strut.length_in_radii());
    }
  }

  [[nodiscard]] double start_of(std::size_t element) const { return starts_[element]; }

  /// Its direction is taken over some radii, so that the sections turn gently through a bend.
  [[nodiscard]] CrossSection section(double way, const Vector3& across) const {
    const Place place = place_at(way);
    const Vector3 along = (point(way + 1.2) - point(way - 1.2)).normalized();
    const Vector3 kept = across - across.dot(along) * along;
    CrossSection result{
        point(way), {}, elements_[place.element].strut.radius(place.share), 0, place.element};
    result.axes.col(0) = kept.squaredNorm() > 1e-4 ? kept.normalized() : along.unitOrthogonal();
    result.axes.col(1) = along.cross(result.axes.col(0));
    result.axes.col(2) = along;
    return result;
  }

  /// Sections from one distance to another, at most `step` apart.
  [[nodiscard]] std::vector<CrossSection> sections(const Range& ways, double step,
                                                   Vector3 across) const {
    const int count = 1 + static_cast<int>(ways.width() / step);
    std::vector<CrossSection> result;
    for (int k = 0; k <= count; ++k) {
      result.push_back(section(ways.lower + ways.width() * k / count, across));
      across = result.back().axes.col(0);
    }
    return result;
  }

 private:
  struct Place {
    std::size_t element = 0;
    double share = 0;
  };

  [[nodiscard]] Place place_at(double way) const {
    const auto after = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, way);
    const auto element = static_cast<std::size_t>(after - starts_.begin()) - 1;
    return {element, std::clamp((way - starts_[element]) / (*after - starts_[element]), 0.0, 1.0)};
  }

  [[nodiscard]] Vector3 point(double way) const {
    const Place place = place_at(way);
    return elements_[place.element].strut.at(place.share);
  }

  std::span<const BranchElement> elements_;
  std::vector<double> starts_;
};

/// The sections that close a free end beyond `base`, the pole last. `way` is 1 or -1.
inline std::vector<CrossSection> cap_sections(const CrossSection& base, double way, double step) {
  const int count = 1 + static_cast<int>(std::numbers::pi / 2 / step);
  std::vector<CrossSection> cap(static_cast<std::size_t>(count), base);
  for (std::size_t k = 0; k < cap.size(); ++k) {
    cap[k].lean = way * std::numbers::pi / 2 * (static_cast<double>(k + 1) / count);
  }
  return cap;
}

}  // namespace sinew::detail

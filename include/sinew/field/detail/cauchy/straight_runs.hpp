#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/cauchy/piece.hpp"
#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

/// Joins Cauchy segments of one style that go on from each other in a straight line, as the struts
/// of a lattice do. One term then gives the sum of their fields.
class StraightRuns {
 public:
  /// Joins them in place.
  void join(std::vector<CauchyPiece>& pieces) {
    Ends ends;
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      if (const Segment* segment = segment_of(pieces[k])) {
        ends.emplace(key_of(segment->a), k);
        ends.emplace(key_of(segment->b), k);
      }
    }
    std::vector<bool> taken(pieces.size());
    std::vector<CauchyPiece> joined;
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      if (taken[k]) {
        continue;
      }
      taken[k] = true;
      joined.push_back(pieces[k]);
      if (const Segment* segment = segment_of(pieces[k])) {
        Path path = {segment->b, segment->a};
        extend(path, pieces[k].sizing, pieces, ends, taken);
        std::reverse(path.begin(), path.end());
        extend(path, pieces[k].sizing, pieces, ends, taken);
        joined.back().shape = Segment{path.front(), path.back()};
      }
    }
    pieces = std::move(joined);
  }

  /// Has `widen` allow for sources of sharpness s that are off by `shift` widths.
  void allow(double shift, double s) {
    shift_ = std::max(shift_, shift);
    s_ = std::max(s_, s);
  }

  /// Allows for joints that were off their line by rounding. Moving a source by a width η changes
  /// the k-th derivative of its field by at most η (k + 4)! / 6 of its value.
  void widen(Enclosure& enclosure) const {
    if (shift_ == 0) {
      return;
    }
    const double at_centre = 2 * shift_ * enclosure.jet.value;
    const double third = 2 * shift_ * 840 * enclosure.values.upper * s_ * s_ * s_;
    enclosure.values = {enclosure.values.lower * (1 - 8 * shift_),
                        enclosure.values.upper * (1 + 8 * shift_)};
    enclosure.remainder.value += 4 * at_centre;
    enclosure.remainder.gradient += 20 * at_centre * s_;
    enclosure.remainder.hessian += 120 * at_centre * s_ * s_;
    enclosure.flatness.hessian += 120 * at_centre * s_ * s_;
    enclosure.remainder.third += third;
    enclosure.flatness.third += third;
  }

 private:
  using Ends = std::multimap<std::array<double, 3>, std::size_t>;

  static constexpr double most_shift = 1e-12;
  static constexpr std::size_t most_joints = 64;

  static std::array<double, 3> key_of(const Vector3& point) {
    return {point.x(), point.y(), point.z()};
  }

  static const Segment* segment_of(const CauchyPiece& piece) {
    return piece.sizing.tapered() ? nullptr : std::get_if<Segment>(&piece.shape);
  }

  /// How far the points of a path are from the line between its start and a new end.
  static double deviation(const Path& path, const Vector3& end) {
    const Vector3 line = end - path.front();
    double most = (end - path.back()).dot(path.back() - path.front()) > 0 ? 0 : double{infinity};
    for (const Vector3& point : path) {
      most = std::max(most, (point - path.front()).cross(line).norm() / line.norm());
    }
    return most;
  }

  void extend(Path& path, const Sizing& sizing, const std::vector<CauchyPiece>& pieces,
              const Ends& ends, std::vector<bool>& taken) {
    for (bool grown = true; path.size() < most_joints && std::exchange(grown, false);) {
      for (auto [at, last] = ends.equal_range(key_of(path.back())); at != last && !grown; ++at) {
        const CauchyPiece& piece = pieces[at->second];
        const auto& [a, b] = std::get<Segment>(piece.shape);
        const Vector3& end = a == path.back() ? b : a;
        if (taken[at->second] || piece.sizing.s != sizing.s ||
            piece.sizing.weight != sizing.weight) {
          continue;
        }
        if (const double shift = sizing.s * deviation(path, end); shift <= most_shift) {
          taken[at->second] = grown = true;
          path.push_back(end);
          allow(shift, sizing.s);
        }
      }
    }
  }

  double shift_ = 0;  ///< The largest of any joint, in its own widths.
  double s_ = 0;      ///< The largest of any that were joined.
};

}  // namespace sinew::detail

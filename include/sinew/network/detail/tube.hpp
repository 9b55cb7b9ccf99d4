#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/mesh/detail/long_triangle.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/network/detail/precision.hpp"
#include "sinew/network/detail/rings.hpp"
#include "sinew/network/detail/tube_core.hpp"

namespace sinew::detail {

/// An open end of a tube, as seen from its junction.
struct Port {
  CrossSection cut;         ///< Where the junction's stub is cut off.
  std::vector<Index> ring;  ///< Evenly anticlockwise from the cut's first axis, and a little ahead.
};

struct Tube {
  Surface surface;
  std::array<Port, 2> ports;  ///< Those of free ends are empty.
  std::vector<std::size_t>
      unproven;  ///< Elements at which a proof failed. If any, it is of no use.
};

/// Meshes a tubular stretch with rings, as far apart as the tolerance allows, and proves it.
class TubeMaker {
 public:
  /// `elements` are those that act on the stretch `run` of them, and `field` is theirs.
  TubeMaker(const FieldView& field, std::span<const BranchElement> elements, const Slice& run,
            const Precision& precision)
      : field_(&field),
        elements_(elements),
        run_(run),
        precision_(precision),
        test_(field, precision.threshold) {}

  /// The elements' windows count from `origin` elements before the first.
  /// Throws TooManyTriangles past `most` of them.
  Tube make(std::size_t origin, const std::array<bool, 2>& free, std::size_t most,
            const Monitor& monitor) {
    prove_cores(origin, monitor);
    if (!tube_.unproven.empty()) {
      return std::move(tube_);
    }
    double thickest = 0;
    for (const BranchElement& element : elements_.subspan(run_.begin, run_.size())) {
      thickest = std::max(thickest, element.strut.thickest());
    }
    const double sides = precision_.sides(thickest);
    place_sections(free, 1.6 * std::numbers::pi / sides);
    Rings rings(*field_, precision_.threshold, sections_, static_cast<std::size_t>(sides));
    std::vector<Index> last = add_ring(rings, 0);
    tube_.ports[0].ring = last;
    for (std::size_t from = 0; from + 1 < sections_.size();) {
      report(monitor, "meshing branches",
             static_cast<double>(from) / static_cast<double>(sections_.size()));
      from = add_band(rings, from, last);
      rings.forget_before(from);
      if (tube_.surface.triangles.size() > most) {
        throw TooManyTriangles();
      }
    }
    std::reverse(last.begin() + 1, last.end());
    tube_.ports[1].ring = last;
    tube_.surface.work.evaluations = test_.evaluations();
    return std::move(tube_);
  }

 private:
  /// In radii, from the ends of the run.
  static constexpr double to_cut = 0.1;
  static constexpr double to_ring = 0.9;

  void prove_cores(std::size_t origin, const Monitor& monitor) {
    CoreTest test(*field_, precision_.threshold);
    for (std::size_t k = run_.begin; k < run_.end; ++k) {
      report(monitor, "proving branches", static_cast<double>(k) / static_cast<double>(run_.end));
      const Slice& window = elements_[k].window;
      if (!test.holds_core(elements_[k], elements_.subspan(window.begin - origin, window.size()))) {
        tube_.unproven.push_back(k);
      }
    }
  }

  /// From a free end to the centre of its cap, in radii. A bare link's solid ends half a radius
  /// out.
  [[nodiscard]] double to_cap(const Strut& outward) const {
    const Vector3 beyond = outward.b + 0.75 * outward.radii[1] * outward.direction();
    return field_->enclose(Ball{beyond, 0}).jet.value > precision_.threshold ? 0.1 : 0.45;
  }

  void place_sections(const std::array<bool, 2>& free, double step) {
    const CentreLine line(elements_);
    const Range ends{line.start_of(run_.begin), line.start_of(run_.end)};
    const Range ways{
        ends.lower + (free[0] ? to_cap(elements_[run_.begin].strut.part(1, 0)) : to_ring),
        ends.upper - (free[1] ? to_cap(elements_[run_.end - 1].strut) : to_ring)};
    sections_ = line.sections(ways, step, Vector3::Zero());
    tube_.ports[0].cut = line.section(ends.lower + to_cut, sections_.front().axes.col(0));
    tube_.ports[1].cut = line.section(ends.upper - to_cut, sections_.back().axes.col(0)).reversed();
    if (free[0]) {
      const std::vector<CrossSection> cap = cap_sections(sections_.front(), -1, step);
      sections_.insert(sections_.begin(), cap.rbegin(), cap.rend());
    }
    if (free[1]) {
      const std::vector<CrossSection> cap = cap_sections(sections_.back(), 1, step);
      sections_.insert(sections_.end(), cap.begin(), cap.end());
    }
  }

  /// A pole's ring is one vertex, many times.
  std::vector<Index> add_ring(Rings& rings, std::size_t section) {
    Surface& surface = tube_.surface;
    std::vector<Index> ring;
    for (const RingPoint& point : rings.at(section)) {
      if (ring.empty() || !sections_[section].is_pole()) {
        surface.vertices.push_back(point.position);
        surface.normals.push_back(point.normal);
      }
      ring.push_back(static_cast<Index>(surface.vertices.size() - 1));
    }
    return ring;
  }

  /// The sections that are looked at lie farther apart as they get farther from the first.
  static std::size_t next_after(std::size_t from, std::size_t section) {
    return section + 1 + (section - from) / 12;
  }

  /// Whether the rings between two sections lie close to the straight lines that join those.
  [[nodiscard]] bool is_ruled(Rings& rings, std::size_t from, std::size_t to) const {
    constexpr double longest = 8;  // In radii. Longer triangles would be too thin to use.
    const double radius = std::min(sections_[from].radius, sections_[to].radius);
    const double allowed = 0.25 * precision_.tolerance(radius);
    const std::vector<RingPoint>& first = rings.at(from);
    const std::vector<RingPoint>& last = rings.at(to);
    for (std::size_t k = from + 1; k < to; k = next_after(from, k)) {
      const std::vector<RingPoint>& ring = rings.at(k);
      for (std::size_t side = 0; side < rings.sides(); ++side) {
        const Vector3 line = last[side].position - first[side].position;
        const Vector3 offset = ring[side].position - first[side].position;
        const Vector3 aside = offset - offset.dot(line) / line.squaredNorm() * line;
        if (std::abs(ring[side].normal.dot(aside)) > allowed) {
          return false;
        }
      }
    }
    return (sections_[to].centre - sections_[from].centre).norm() < longest * radius;
  }

  /// Joins the `last` ring to as distant a one as can be proven, and returns that one's section.
  std::size_t add_band(Rings& rings, std::size_t from, std::vector<Index>& last) {
    std::size_t to = from + 1;
    while (next_after(from, to) < sections_.size() && is_ruled(rings, from, next_after(from, to))) {
      to = next_after(from, to);
    }
    Surface& surface = tube_.surface;
    const std::size_t vertices = surface.vertices.size();
    const std::size_t triangles = surface.triangles.size();
    for (;; to = from + (to - from) * 2 / 3) {
      std::vector<Index> ring = add_ring(rings, to);
      const bool proven = join(last, ring, std::min(sections_[from].radius, sections_[to].radius));
      if (proven || to == from + 1) {
        if (!proven) {
          tube_.unproven.push_back(sections_[from].element);
        }
        last = std::move(ring);
        return to;
      }
      surface.vertices.resize(vertices);
      surface.normals.resize(vertices);
      surface.triangles.resize(triangles);
      surface.errors.resize(triangles);
    }
  }

  /// Each quadrilateral is cut along its shorter diagonal.
  bool join(std::span<const Index> back, std::span<const Index> front, double radius) {
    const std::vector<Vector3>& at = tube_.surface.vertices;
    const auto add = [&](Index a, Index b, Index c) {
      return a == b || b == c || c == a ||
             test_.add(tube_.surface, {a, b, c}, precision_.tolerance(radius), radius);
    };
    for (std::size_t k = 0; k < back.size(); ++k) {
      const std::size_t next = (k + 1) % back.size();
      std::array<Index, 4> quad = {back[k], back[next], front[next], front[k]};
      if ((at[quad[1]] - at[quad[3]]).norm() < 0.999 * (at[quad[0]] - at[quad[2]]).norm()) {
        std::rotate(quad.begin(), quad.begin() + 1, quad.end());
      }
      if (!add(quad[0], quad[1], quad[2]) || !add(quad[0], quad[2], quad[3])) {
        return false;
      }
    }
    return true;
  }

  const FieldView* field_;
  std::span<const BranchElement> elements_;
  Slice run_;
  Precision precision_;
  LongTriangleTest test_;
  std::vector<CrossSection> sections_;
  Tube tube_;
};

}  // namespace sinew::detail

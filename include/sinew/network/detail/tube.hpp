#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/proposal/shaper.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/network/detail/part.hpp"
#include "sinew/network/detail/precision.hpp"
#include "sinew/network/detail/rings.hpp"
#include "sinew/network/detail/tube_core.hpp"

namespace sinew::detail {

/// An open end of a tube, as seen from its junction.
struct Port {
  CrossSection cut;                ///< Where the junction's stub is cut off.
  std::vector<SurfacePoint> ring;  ///< Evenly anticlockwise from the cut's first axis, and ahead.
  Index first = 0;                 ///< The ring's first vertex in the tube.
};

struct Tube {
  Part surface;
  Index poles = 0;
  std::array<Port, 2> ports;  ///< Those of free ends are empty.
  std::vector<std::size_t>
      unproven;  ///< Elements at which a proof failed. If any, it is of no use.
};

}  // namespace sinew::detail

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Meshes a tubular stretch with rings, as far apart as the tolerance allows, and proves it.
class TubeMaker {
 public:
  /// `elements` are those that act on the stretch `run` of them, and the field is theirs.
  TubeMaker(const LevelSet& level, std::span<const BranchElement> elements, const Slice& run,
            const Precision& precision)
      : level_(&level),
        probe_(level.probes()),
        elements_(elements),
        run_(run),
        precision_(precision),
        test_(*probe_) {}

  /// The elements' windows count from `origin` elements before the first.
  /// Throws TooManyTriangles past `most` of them.
  Tube make(std::size_t origin, const std::array<bool, 2>& free, std::size_t most,
            const Monitor& monitor) {
    prove_cores(origin, monitor);
    if (!tube_.unproven.empty()) {
      return std::move(tube_);
    }
    const double sides = count_sides();
    place_sections(free, 1.6 * std::numbers::pi / sides);
    Rings rings(*probe_, level_->tolerance, sections_, static_cast<std::size_t>(sides));
    add_ports(rings, free);
    std::vector<Index> last = add_ring(rings, 0);
    for (std::size_t from = 0; from + 1 < sections_.size();) {
      report(monitor, "meshing branches",
             static_cast<double>(from) / static_cast<double>(sections_.size()));
      from = add_band(rings, from, last);
      rings.forget_before(from);
      if (draft_.faces.size() > most) {
        throw TooManyTriangles();
      }
    }
    MeshWork work{.evaluations = test_.evaluations()};
    if (std::ranges::max(draft_.errors) == infinity) {
      work += mend(most);
    }
    tube_.surface = Part(to_surface(std::move(draft_)), tube_.poles);
    tube_.surface.work = work;
    return std::move(tube_);
  }

 private:
  /// In radii: from the end of a run to its ring, and from there back to the cut.
  static constexpr double to_ring = 0.3;

  void prove_cores(std::size_t origin, const Monitor& monitor) {
    CoreTest test(*level_, *probe_);
    for (std::size_t k = run_.begin; k < run_.end; ++k) {
      report(monitor, "proving branches", static_cast<double>(k) / static_cast<double>(run_.end));
      const Slice& window = elements_[k].window;
      if (!test.holds_core(elements_[k], elements_.subspan(window.begin - origin, window.size()))) {
        tube_.unproven.push_back(k);
      }
    }
  }

  /// A small blend or a low threshold leaves the proof less room than the tolerance does.
  [[nodiscard]] double count_sides() const {
    double thickest = 0;
    for (const BranchElement& element : elements_.subspan(run_.begin, run_.size())) {
      thickest = std::max(thickest, element.strut.thickest());
    }
    const std::size_t middle = run_.begin + run_.size() / 2;
    const CentreLine line(elements_.subspan(middle, 1));
    const CrossSection section = line.section(line.start_of(1) / 2, Vector3::Zero());
    Rings trial(*probe_, level_->tolerance, {&section, 1}, 8);
    const double room = std::ranges::max(trial.at(0), {}, &SurfacePoint::room).room;
    const Precision provable{1, {std::max(room / (0.55 * section.radius), 1e-3)}};
    return std::max(precision_.sides(thickest), provable.sides(1));
  }

  /// From a free end to the centre of its cap, in radii. A bare link's solid ends half a radius
  /// out.
  [[nodiscard]] double to_cap(const Strut& outward) const {
    const Vector3 beyond = outward.b + 0.75 * outward.radii[1] * outward.direction();
    return level_->field.enclose(Ball{beyond, 0}).jet.value > precision_.threshold ? 0.1 : 0.45;
  }

  void place_sections(const std::array<bool, 2>& free, double step) {
    const CentreLine line(elements_);
    const Range ends{line.start_of(run_.begin), line.start_of(run_.end)};
    const Range ways{
        ends.lower + (free[0] ? to_cap(elements_[run_.begin].strut.part(1, 0)) : to_ring),
        ends.upper - (free[1] ? to_cap(elements_[run_.end - 1].strut) : to_ring)};
    sections_ = line.sections(ways, step, Vector3::Zero());
    tube_.ports[0].cut = sections_.front();
    tube_.ports[1].cut = sections_.back().reversed();
    for (Port& port : tube_.ports) {
      port.cut.centre -= to_ring * port.cut.radius * port.cut.axes.col(2);
    }
    if (free[0]) {
      const std::vector<CrossSection> cap = cap_sections(sections_.front(), -1, step);
      sections_.insert(sections_.begin(), cap.rbegin(), cap.rend());
    }
    if (free[1]) {
      const std::vector<CrossSection> cap = cap_sections(sections_.back(), 1, step);
      sections_.insert(sections_.end(), cap.begin(), cap.end());
    }
  }

  /// The draft starts with the poles and the rings of the ends that are not free.
  void add_ports(Rings& rings, const std::array<bool, 2>& free) {
    draft_.poles = tube_.poles = static_cast<Index>(std::ranges::count(free, false));
    draft_.points.resize(draft_.poles);
    Index pole = 0;
    for (std::size_t side = 0; side < 2; ++side) {
      if (free.at(side)) {
        continue;
      }
      Port& port = tube_.ports.at(side);
      port.first = static_cast<Index>(draft_.points.size());
      port.ring = rings.at(side * (sections_.size() - 1));
      if (side == 1) {
        std::reverse(port.ring.begin() + 1, port.ring.end());
      }
      draft_.points[pole].position = port.cut.centre;
      draft_.points.insert(draft_.points.end(), port.ring.begin(), port.ring.end());
      const auto sides = static_cast<Index>(port.ring.size());
      for (Index k = 0; k < sides; ++k) {
        draft_.faces.push_back({pole, port.first + (k + 1) % sides, port.first + k});
      }
      ++pole;
    }
    draft_.fixed = static_cast<Index>(draft_.points.size());
    draft_.errors.resize(draft_.faces.size());
  }

  /// Returns its vertices. At the tip of a cap that is one, many times.
  std::vector<Index> add_ring(Rings& rings, std::size_t section) {
    const auto sides = static_cast<Index>(rings.sides());
    std::vector<Index> ring(sides, static_cast<Index>(draft_.points.size()));
    const Rings::Ring& points = rings.at(section);
    if (sections_[section].is_pole()) {
      draft_.points.push_back(points.front());
    } else if (section == 0) {
      std::iota(ring.begin(), ring.end(), tube_.ports[0].first);
    } else if (section + 1 == sections_.size()) {
      std::iota(ring.begin(), ring.end(), tube_.ports[1].first);
      std::reverse(ring.begin() + 1, ring.end());
    } else {
      std::iota(ring.begin(), ring.end(), ring.front());
      draft_.points.insert(draft_.points.end(), points.begin(), points.end());
    }
    return ring;
  }

  /// Refines the triangles that failed, which is usually on the inner side of a bend.
  MeshWork mend(std::size_t most) {
    const SerialExecutor serial;
    const ExecutorView executor(serial);
    Shaper shaper(std::move(draft_), level_->probes, level_->tolerance, executor);
    for (const Ball& place : shaper.prove(8, most, {})) {
      const auto distance = [&](const BranchElement& element) {
        return element.strut.distance(place.centre);
      };
      const auto nearest = std::ranges::min_element(elements_, {}, distance);
      tube_.unproven.push_back(static_cast<std::size_t>(nearest - elements_.begin()));
    }
    draft_ = shaper.take();
    return shaper.work();
  }

  /// The sections that are looked at lie farther apart as they get farther from the first.
  static std::size_t next_after(std::size_t from, std::size_t section) {
    return section + 1 + (section - from) / 12;
  }

  /// Whether the rings between two sections lie close to the straight lines that join those.
  [[nodiscard]] bool is_ruled(Rings& rings, std::size_t from, std::size_t to) const {
    const Rings::Ring& first = rings.at(from);
    const Rings::Ring& last = rings.at(to);
    const double allowed = 0.5 * std::min(first.front().room, last.front().room);
    for (std::size_t k = from + 1; k < to; k = next_after(from, k)) {
      const Rings::Ring& ring = rings.at(k);
      for (std::size_t side = 0; side < rings.sides(); ++side) {
        const Vector3 line = last[side].position - first[side].position;
        const Vector3 offset = ring[side].position - first[side].position;
        const Vector3 aside = offset - offset.dot(line) / line.squaredNorm() * line;
        if (std::abs(ring[side].normal.dot(aside)) > allowed) {
          return false;
        }
      }
    }
    const double radius = std::min(sections_[from].radius, sections_[to].radius);
    const double side = 2 * std::numbers::pi * radius / static_cast<double>(rings.sides());
    return (sections_[to].centre - sections_[from].centre).norm() <
           precision_.longest_band(radius, side);
  }

  /// Joins the `last` ring to as distant a one as can be proven, and returns that one's section.
  std::size_t add_band(Rings& rings, std::size_t from, std::vector<Index>& last) {
    std::size_t to = from + 1;
    while (next_after(from, to) < sections_.size() && is_ruled(rings, from, next_after(from, to))) {
      to = next_after(from, to);
    }
    const std::size_t points = draft_.points.size();
    const std::size_t faces = draft_.faces.size();
    for (;; to = from + (to - from) * 2 / 3) {
      std::vector<Index> ring = add_ring(rings, to);
      if (join(last, ring, to == from + 1)) {
        last = std::move(ring);
        return to;
      }
      draft_.points.resize(points);
      draft_.faces.resize(faces);
      draft_.errors.resize(faces);
    }
  }

  /// Each quadrilateral is cut along its shorter diagonal. Unless it must go on, it returns false
  /// at the first triangle that is not proven.
  bool join(std::span<const Index> back, std::span<const Index> front, bool must) {
    const std::vector<SurfacePoint>& at = draft_.points;
    const auto add = [&](Index a, Index b, Index c) {
      if (a == b || b == c || c == a) {
        return true;
      }
      draft_.faces.push_back({a, b, c});
      return draft_.errors.emplace_back(test_.error(at[a], at[b], at[c])) < infinity || must;
    };
    for (std::size_t k = 0; k < back.size(); ++k) {
      const std::size_t next = k + 1 < back.size() ? k + 1 : 0;
      std::array<Index, 4> quad = {back[k], back[next], front[next], front[k]};
      const auto diagonal = [&](std::size_t from) {
        return (at[quad[from]].position - at[quad[from + 2]].position).squaredNorm();
      };
      if (diagonal(1) < 0.998 * diagonal(0)) {
        quad = {quad[1], quad[2], quad[3], quad[0]};
      }
      if (!add(quad[0], quad[1], quad[2]) || !add(quad[0], quad[2], quad[3])) {
        return false;
      }
    }
    return true;
  }

  const LevelSet* level_;
  std::unique_ptr<LevelProbe> probe_;
  std::span<const BranchElement> elements_;
  Slice run_;
  Precision precision_;
  TileTest test_;
  std::vector<CrossSection> sections_;
  Draft draft_;
  Tube tube_;
};

}  // namespace sinew::detail::SINEW_LANES

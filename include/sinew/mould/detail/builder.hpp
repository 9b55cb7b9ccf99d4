#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/mould/detail/gates.hpp"
#include "sinew/mould/detail/halves.hpp"
#include "sinew/mould/detail/paring.hpp"
#include "sinew/mould/detail/parting_cells.hpp"
#include "sinew/mould/detail/parting_patches.hpp"
#include "sinew/mould/detail/untangle.hpp"
#include "sinew/spline/detail/knots.hpp"

namespace sinew::detail::mould {

/// What a mould is built around.
struct Pattern {
  Mesh mesh;  ///< In the frame, and grown by the shrinkage.
  OrientedBox frame;
  double volume = 0;
  double margin = 0;
  bool is_smooth = false;  ///< It has no sharp edge.
};

/// Builds the mould of a part that has no undercut. The arguments must outlive it.
class Builder {
 public:
  /// Throws InputError if a gate does not fit in the block.
  static void build(const Pattern& pattern, const MouldOptions& options,
                    const ExecutorView& executor, Mould& result) {
    Builder self(pattern, executor, result);
    if (options.gate) {
      self.add_gates(*options.gate);
    }
    if (options.keys) {
      self.place_keys();
    }
    PartingLine line(self.shadow_.relief(), self.tree_, result.tolerance, pattern.is_smooth,
                     executor);
    Relief relief = self.parted(line);
    result.pared =
        std::max(result.pared, Paring::run(relief, self.shadow_, PlanSegments(line.sides()),
                                           self.tree_, result.tolerance));
    Untangler::run(relief, self.snap_);
    self.describe_parting(relief, line);
    self.raise_keys(relief);
    self.check_gates(relief);
    self.add_halves(relief);
    self.leave_frame();
    result.status = MouldStatus::done;
  }

 private:
  /// A key is a cone. These are its height and its radius at the top, for a radius of 1 at its
  /// foot.
  static constexpr double key_height = 0.8;
  static constexpr double key_top = 0.8;

  Builder(const Pattern& pattern, const ExecutorView& executor, Mould& result)
      : pattern_(&pattern),
        executor_(&executor),
        result_(&result),
        block_(block_around(pattern)),
        snap_(std::max(
            std::min(touching_distance(bounds_of_triangles(pattern.mesh)), result.tolerance / 20),
            2 * Overlay::step_for(block_))),
        tree_(pattern.mesh),
        shadow_(pattern.mesh, block_, snap_, executor) {}

  /// Its sides lie on the grid of the plan.
  static Box block_around(const Pattern& pattern) {
    const Box box = padded(bounds_of_triangles(pattern.mesh), pattern.margin);
    const double step = Overlay::step_for(padded(box, 1e-3 * pattern.margin));
    const auto on_grid = [&](const Vector3& corner) {
      return raised((corner / step).array().round() * step, corner.z());
    };
    return {on_grid(box.min()), on_grid(box.max())};
  }

  [[nodiscard]] std::vector<MouldFitting> holes() const {
    std::vector<MouldFitting> all = result_->gates;
    all.insert(all.end(), result_->vents.begin(), result_->vents.end());
    return all;
  }

  /// Whether a circle keeps clear of some fittings.
  [[nodiscard]] bool is_clear(const Vector3& centre, double radius,
                              const std::vector<MouldFitting>& fittings) const {
    return std::ranges::all_of(fittings, [&](const MouldFitting& other) {
      const double distance = flat(other.position - centre).norm();
      return distance > radius + other.diameter / 2 + 4 * snap_;
    });
  }

  void add_gates(double diameter) {
    Gating gating(shadow_.relief(), diameter, result_->tolerance);
    result_->gates = std::move(gating.gates);
    result_->vents = std::move(gating.vents);
    std::vector<Path> loops;
    for (const MouldFitting& hole : holes()) {
      const Box bounds = Ball{flat(hole.position), hole.diameter / 2 + result_->tolerance}.bounds();
      if (!Box(raised(block_.min(), -infinity), raised(block_.max(), infinity)).contains(bounds)) {
        throw InputError("a gate of " + to_text(diameter) + " at " +
                         to_text(pattern_->frame.to_world(hole.position)) +
                         " breaks through the side of the block; expected a narrower gate or a "
                         "wider margin");
      }
      loops.push_back(circle_of(hole.position, hole.diameter / 2));
    }
    shadow_.add_holes(loops);
  }

  /// In three corners of the margin, so that the halves fit only one way round.
  void place_keys() {
    const double radius = 0.3 * pattern_->margin;
    for (const Vector3& centre : rim_of(padded(block_, -pattern_->margin / 2))) {
      if (result_->keys.size() < 3 && is_clear(centre, radius, holes())) {
        result_->keys.push_back({centre, 2 * radius});
        shadow_.add_loop(circle_of(centre, radius));
        shadow_.add_loop(circle_of(centre, key_top * radius));
      }
    }
    if (result_->keys.size() < 3) {
      throw InputError(
          "the gate leaves no room for three keys; expected a narrower gate or a wider "
          "margin");
    }
  }

  /// Points of the smooth surface that are clear of the line and the fittings.
  std::vector<PlanSegments::Segment> add_samples(const SmoothParting& smooth,
                                                 const PlanSegments& line) {
    const double spacing = block_.sizes().head<2>().maxCoeff() / 100;
    const Box within = padded(block_, -4 * snap_);
    const std::vector<MouldFitting> all_holes = holes();
    std::vector<PlanSegments::Segment> guides;
    for (const Vector3& point : smooth.samples(spacing)) {
      if (line.nearest(point, 2 * result_->tolerance).distance == infinity &&
          within.contains(raised(point, block_.center().z())) && is_clear(point, 0, all_holes) &&
          is_clear(point, spacing, result_->keys)) {
        shadow_.add_point(point);
        guides.push_back({point, point});
      }
    }
    for (std::size_t side = 0; side < 4; ++side) {
      const Vector3& from = smooth.rim[side];
      const Vector3& to = smooth.rim[(side + 1) % 4];
      guides.push_back({from, to});
      for (int k = 1; k < 64; ++k) {
        shadow_.add_point(from + k / 64.0 * (to - from));
      }
    }
    return guides;
  }

  /// Carries each bend of the line straight out to the block, where nothing else is nearer.
  void add_bends(const std::vector<Path>& polygons, const PlanSegments& line) {
    for (const Path& polygon : polygons) {
      const auto at = [&](std::size_t k) { return polygon[k % polygon.size()]; };
      for (std::size_t k = polygon.size(); k < 2 * polygon.size(); ++k) {
        const Vector3 before = at(k) - at(k - 1);
        const Vector3 after = at(k + 1) - at(k);
        if (std::abs(before.normalized().z() - after.normalized().z()) > 1e-3) {
          add_on_rim(at(k), left_of(before), line);
          add_on_rim(at(k), left_of(after), line);
        }
      }
    }
  }

  void add_on_rim(const Vector3& from, const Vector3& way, const PlanSegments& line) {
    double share = infinity;
    for (const Eigen::Index axis : {0, 1}) {
      const double room = (way[axis] > 0 ? block_.max() : block_.min())[axis] - from[axis];
      share = way[axis] != 0 ? std::min(share, room / way[axis]) : share;
    }
    if (share < infinity &&
        line.nearest(from + share * way).distance > share * way.norm() - result_->tolerance) {
      shadow_.add_point(from + share * way);
    }
  }

  /// The relief with its parting surface. A smooth line whose surface fails is stepped instead.
  Relief parted(PartingLine& line) {
    std::vector<Path> polygons;
    polygons.reserve(line.loops.size() + 1);
    for (const LineLoop& loop : line.loops) {
      polygons.push_back(PartingLine::polygon(loop, 2 * snap_));
    }
    std::vector<PlanSegments::Segment> guides = line.sides();
    const PlanSegments sides(guides);
    std::optional<SmoothParting> smooth;
    if (line.kind == PartingKind::smooth) {
      smooth = SmoothParting::of(polygons, block_, result_->tolerance);
    }
    if (smooth) {
      std::ranges::copy(add_samples(*smooth, sides), std::back_inserter(guides));
      result_->silhouettes = std::move(smooth->silhouettes);
      result_->parting = std::move(smooth->parting);
    } else {
      line.kind = line.kind == PartingKind::plane ? line.kind : PartingKind::stepped;
      add_bends(polygons, sides);
      std::ranges::transform(polygons, std::back_inserter(result_->silhouettes), closed_polyline);
      polygons.push_back(rim_of(block_));
      result_->parting.depths = depths_of(polygons);
    }
    shadow_.add_block();
    Relief relief = shadow_.relief();
    const PlanSegments all(std::move(guides));
    lift_parting(relief, line, all);
    for (MouldFitting& key : result_->keys) {
      key.position.z() = all.nearest(key.position).point.z();
      set_key(relief, key, 1, key.position.z());
    }
    return relief;
  }

  /// Levels the vertices within a share of a key's radius.
  void set_key(Relief& relief, const MouldFitting& key, double share, double height) const {
    for (Index vertex = 0; vertex < relief.points.size(); ++vertex) {
      if (flat(relief.points[vertex] - key.position).norm() < share * key.diameter / 2 + snap_) {
        set_parting_height(relief, vertex, height);
      }
    }
  }

  void raise_keys(Relief& relief) const {
    for (const MouldFitting& key : result_->keys) {
      set_key(relief, key, key_top, key.position.z() + key_height * key.diameter / 2);
    }
  }

  void describe_parting(const Relief& relief, const PartingLine& line) {
    Parting& parting = result_->parting;
    result_->parting_kind = line.kind;
    if (line.kind == PartingKind::plane) {
      Path rim = rim_of(block_);
      std::ranges::for_each(rim, [&](Vector3& point) { point.z() = line.loops[0][0].point.z(); });
      add_patches(rim, parting.patches);
    } else if (line.kind == PartingKind::stepped) {
      std::vector<Path> loops(result_->silhouettes.size());
      std::ranges::transform(result_->silhouettes, loops.begin(), &NurbsCurve::points);
      add_cells(relief, coarse_parting(relief, loops, snap_), parting);
    }
    if (line.kind != PartingKind::smooth) {
      add_steps(relief, result_->tolerance / 4, parting.patches);
      parting.certified = true;
    }
    for (const NurbsCurve& curve : result_->silhouettes) {
      for (const double t : divided(curve.basis, curve.basis.degree == 1 ? 2 : 8)) {
        if (const auto at = curve.derivatives(t, 1); !flat(at.first).isZero(0)) {  // Not a step.
          result_->silhouette_error =
              std::max(result_->silhouette_error, tree_.nearest(at.point).distance);
        }
      }
    }
  }

  void check_gates(const Relief& relief) const {
    for (const MouldFitting& gate : result_->gates) {
      double lowest = gate.position.z();
      for (Index h = 0; h < relief.edges.size(); ++h) {
        if (relief.cell(h).is_pierced &&
            flat(relief.point(h) - gate.position).norm() < gate.diameter / 2 + snap_) {
          lowest = std::min(lowest, relief.height(h, ceiling_level));
        }
      }
      if (const double drop = gate.position.z() - lowest; drop > gate.diameter) {
        result_->warnings.push_back(
            "the gate at " + to_text(pattern_->frame.to_world(gate.position)) +
            " is wider than the top of the cavity, so the sprue runs " + to_text(drop, 3) +
            " down the part's side; a narrower gate or the opposite pull may avoid that");
      }
    }
  }

  void add_halves(const Relief& relief) {
    Range heights{block_.min().z(), block_.max().z()};
    for (Index h = 0; h < relief.edges.size(); ++h) {
      if (const Range span = relief.span(h); relief.cell(h).kind != PlanCell::beyond) {
        heights =
            hull(heights, {span.lower - pattern_->margin / 2, span.upper + pattern_->margin / 2});
      }
    }
    block_ = {raised(block_.min(), heights.lower), raised(block_.max(), heights.upper)};
    Halves halves(relief, shadow_, heights, snap_, *executor_);
    double volume = pattern_->volume + measure(halves.upper).volume + measure(halves.lower).volume;
    for (Index h = 0; h < relief.edges.size(); ++h) {
      const double sprue = relief.cell(h).is_pierced ? heights.upper - relief.span(h).upper : 0;
      volume += sprue * relief.area(h / 3) / 3;
    }
    result_->fill_error = std::abs(volume / block_.volume() - 1);
    result_->upper = std::move(halves.upper);
    result_->lower = std::move(halves.lower);
    result_->casting = std::move(halves.casting);
  }

  void leave_frame() {
    const OrientedBox& frame = pattern_->frame;
    for (Mesh* const mesh : {&result_->upper, &result_->lower, &result_->casting}) {
      place_in(frame, mesh->vertices);
    }
    for (NurbsCurve& curve : result_->silhouettes) {
      place_in(frame, curve.points);
    }
    for (NurbsSurface& patch : result_->parting.patches) {
      place_in(frame, patch.points);
    }
    place_in(frame, result_->parting.creases);
    for (std::vector<MouldFitting>* fittings : {&result_->gates, &result_->vents, &result_->keys}) {
      for (MouldFitting& fitting : *fittings) {
        fitting.position = frame.to_world(fitting.position);
      }
    }
    result_->block = {frame.to_world(block_.center()), block_.sizes() / 2, frame.axes};
  }

  const Pattern* pattern_;
  const ExecutorView* executor_;
  Mould* result_;
  Box block_;
  double snap_;  ///< What is this near in the plan is joined.
  TriangleTree tree_;
  Shadow shadow_;
};

}  // namespace sinew::detail::mould

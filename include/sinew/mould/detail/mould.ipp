#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

// Where Boost is missing, sinew::compiled is built without moulds.
#if __has_include(<boost/polygon/voronoi.hpp>) || !defined(SINEW_COMPILED)

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/mould/detail/halves.hpp"
#include "sinew/mould/detail/paring.hpp"
#include "sinew/mould/detail/pull_search.hpp"
#include "sinew/mould/mould.hpp"
#include "sinew/spline/detail/knots.hpp"
#include "sinew/spline/detail/tolerance.hpp"

namespace sinew::detail {

namespace mould {

inline void place_in(const OrientedBox& frame, Path& points) {
  std::ranges::for_each(points, [&](Vector3& point) { point = frame.to_world(point); });
}

inline std::vector<MouldPlace> voids_of(const Mesh& part) {
  std::vector<MouldPlace> voids;
  for (const Mesh& shell : separate_shells(part)) {
    if (const Measures measures = measure(shell); measures.volume < 0) {
      voids.push_back({bounds_of_triangles(shell).center(), measures.area});
    }
  }
  std::ranges::stable_sort(voids, std::greater<>(), &MouldPlace::area);
  return voids;
}

/// Sets the pull, and finds what stands in the way of a mould.
inline void inspect(const Mesh& part, const MouldOptions& options, const ExecutorView& executor,
                    Mould& result) {
  const UndercutFinder finder(part, result.tolerance);
  result.pull =
      pull_frame(options.pull ? *options.pull : search_pull(part, finder), Vector3::Zero())
          .axes.col(2);
  result.voids = voids_of(part);
  result.undercuts = finder.places(result.pull, executor);
  result.low_draft = low_draft(part, result.pull, options.least_draft);
}

/// Builds the mould of a part that has no undercut. The result must outlive it.
class Builder {
 public:
  /// Throws InputError if the silhouette is unusable.
  static void build(const Mesh& part, double margin, Mould& result) {
    Builder builder(part, result);
    builder.fit_silhouettes();
    const Path rim = builder.rim(margin);
    builder.add_parting(rim);
    if (builder.pare((rim[2] - rim[0]).norm())) {
      builder.add_halves(rim, margin);
      const double block = 8 * result.block.half.prod();
      result.fill_error = std::abs(
          (measure(result.upper).volume + measure(result.lower).volume + measure(part).volume) /
              block -
          1);
      result.status = MouldStatus::done;
    }
  }

 private:
  Builder(const Mesh& part, Mould& result)
      : result_(&result),
        frame_(pull_frame(result.pull, bounds_of_triangles(part).center())),
        silhouette_(in_frame(part)) {}

  [[nodiscard]] Mesh in_frame(Mesh part) const {
    std::ranges::for_each(part.vertices,
                          [&](Vector3& vertex) { vertex = frame_.to_local(vertex); });
    std::ranges::for_each(part.normals,
                          [&](Vector3& normal) { normal = frame_.axes.transpose() * normal; });
    return part;
  }

  void fit_silhouettes() {
    const TriangleTree tree(silhouette_.mesh);
    for (const std::vector<Index>& loop : silhouette_.loops) {
      Path polygon(loop.size());
      std::ranges::transform(loop, polygon.begin(),
                             [&](Index vertex) { return silhouette_.mesh.vertices[vertex]; });
      NurbsCurve& curve = result_->silhouettes.emplace_back(
          fits_.emplace_back(polygon, result_->tolerance).curve());
      for (const double t : divided(curve.basis, 8)) {
        result_->silhouette_error =
            std::max(result_->silhouette_error, tree.nearest(curve.at(t)).distance);
      }
      place_in(frame_, curve.points);
    }
  }

  /// The block's outline lies level, midway between the highest and lowest silhouette.
  [[nodiscard]] Path rim(double margin) const {
    Box loops;
    for (const std::vector<Index>& loop : silhouette_.loops) {
      std::ranges::for_each(loop,
                            [&](Index vertex) { loops.extend(silhouette_.mesh.vertices[vertex]); });
    }
    const Box box = bounds_of_triangles(silhouette_.mesh);
    const Range x{box.min().x() - margin, box.max().x() + margin};
    const Range y{box.min().y() - margin, box.max().y() + margin};
    const double z = loops.center().z();
    return {
        {x.lower, y.lower, z}, {x.upper, y.lower, z}, {x.upper, y.upper, z}, {x.lower, y.upper, z}};
  }

  void add_parting(const Path& rim) {
    std::vector<NurbsCurve> curves = result_->silhouettes;
    curves.push_back({{1, {0, 0, 1, 2, 3, 4, 4}}, {rim[0], rim[1], rim[2], rim[3], rim[0]}});
    place_in(frame_, curves.back().points);
    result_->parting = parting_surface(std::move(curves), {result_->pull});
    if (result_->parting.fold) {
      throw InputError("the parting surface may fold at " + to_text(*result_->parting.fold));
    }
  }

  /// Returns false, with an undercut, if that takes more than the tolerance.
  bool pare(double size) {
    const Path before = silhouette_.mesh.vertices;
    std::optional<Vector3> overhang = Paring::run(silhouette_, fits_, 1e-5 * size);
    for (std::size_t k = 0; k < before.size(); ++k) {
      if (const double move = (silhouette_.mesh.vertices[k] - before[k]).norm();
          !(move <= result_->pared)) {
        result_->pared = move;
        overhang = move <= result_->tolerance ? overhang : before[k];
      }
    }
    if (overhang) {
      result_->status = MouldStatus::has_undercut;
      result_->undercuts.push_back({frame_.to_world(*overhang)});
    }
    return !overhang;
  }

  void add_halves(const Path& rim, double margin) {
    std::vector<NurbsSurface> patches = result_->parting.patches;
    for (NurbsSurface& patch : patches) {
      std::ranges::for_each(patch.points, [&](Vector3& point) { point = frame_.to_local(point); });
    }
    const Halves halves(silhouette_, rim, patches, result_->tolerance);
    const Range heights{halves.heights().lower - margin, halves.heights().upper + margin};
    result_->upper = halves.half(true, heights.upper);
    result_->lower = halves.half(false, heights.lower);
    result_->casting = silhouette_.mesh;
    for (Mesh* const mesh : {&result_->upper, &result_->lower, &result_->casting}) {
      place_in(frame_, mesh->vertices);
    }
    const Box block(flat(rim[0]) + Vector3(0, 0, heights.lower),
                    flat(rim[2]) + Vector3(0, 0, heights.upper));
    result_->block = {frame_.to_world(block.center()), block.sizes() / 2, frame_.axes};
  }

  Mould* result_;
  OrientedBox frame_;
  Silhouette silhouette_;
  std::vector<LoopFit> fits_;
};

}  // namespace mould

SINEW_INLINE Mould make_mould(Mesh part, const MouldOptions& options,
                              const ExecutorView& executor) {
  require_closed(part);
  Path normals = std::move(part.normals);
  drop_unused_vertices(part);
  part.normals = normals.size() == part.vertices.size() ? std::move(normals) : Path();
  const double size = bounds_of_triangles(part).diagonal().norm();
  Mould result;
  result.tolerance = tolerance_for(part, options.tolerance);
  const double margin = options.margin.value_or(0.1 * size);
  if (!Range{5 * result.tolerance, 100 * size}.contains(margin) ||
      !Range{0, 90}.contains(options.least_draft)) {
    throw InputError(
        "the margin is " + to_text(margin) + " and the least draft " +
        to_text(options.least_draft) +
        "; expected from 5 tolerances to 100 times the part's size, and 0 to 90 degrees");
  }
  try {
    mould::inspect(part, options, executor, result);
    report(options.monitor, "moulding", 0.5);
  } catch (const Stopped&) {
    return result;
  }
  if (!result.voids.empty() || !result.undercuts.empty()) {
    result.status = result.voids.empty() ? MouldStatus::has_undercut : MouldStatus::has_void;
    return result;
  }
  try {
    mould::Builder::build(part, margin, result);
  } catch (const InputError& error) {
    result.status = MouldStatus::no_parting;
    result.reason = error.what();
  }
  return result;
}

}  // namespace sinew::detail

#endif

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

#include "sinew/mould/detail/loop_fit.hpp"
#include "sinew/mould/detail/silhouette.hpp"

namespace sinew::detail::mould {

/// Even a smooth part's mesh overhangs a little along its silhouette. This moves vertices across
/// the pull, by Kaczmarz's projections, until no triangle faces the wrong half and each loop runs
/// forward along its curve. The arguments must outlive it.
class Paring {
 public:
  /// Returns a place that still overhangs, if any. `least_step` is for the sides of the loops.
  static std::optional<Vector3> run(Silhouette& part, const std::vector<LoopFit>& fits,
                                    double least_step) {
    Paring paring(part, fits, least_step);
    const std::size_t most = 3000 * paring.queue_.size();
    for (std::size_t steps = 0; !paring.queue_.empty(); ++steps) {
      const Index vertex = paring.queue_.front();
      if (steps == most) {
        return part.mesh.vertices[vertex];
      }
      paring.queue_.pop_front();
      paring.is_queued_[vertex] = false;
      paring.mend_around(vertex);
    }
    return std::nullopt;
  }

 private:
  Paring(Silhouette& part, const std::vector<LoopFit>& fits, double least_step)
      : part_(&part),
        edges_(part.mesh.vertices.size(), part.mesh.triangles),
        headings_(part.mesh.vertices.size(), Vector3::Zero()),
        is_queued_(headings_.size()),
        least_step_(least_step) {
    for (std::size_t loop = 0; loop < fits.size(); ++loop) {
      for (std::size_t k = 0; k < part.loops[loop].size(); ++k) {
        headings_[part.loops[loop][k]] = fits[loop].heading(k);
        enqueue(part.loops[loop][k]);
      }
    }
    for (Index triangle = 0; triangle < edges_.face_count(); ++triangle) {
      mend_triangle(triangle);
    }
  }

  void enqueue(Index vertex) {
    if (!is_queued_[vertex]) {
      is_queued_[vertex] = true;
      queue_.push_back(vertex);
    }
  }

  void move(Index vertex, const Vector3& step) {
    part_->mesh.vertices[vertex] += step;
    enqueue(vertex);
  }

  void mend_around(Index vertex) {
    edges_.for_each_around(vertex, [&](Index h) {
      mend_triangle(h / 3);
      if (const bool is_upper = part_->is_upper[h / 3];
          is_upper != part_->is_upper[edges_.twin(h) / 3]) {
        mend_side(is_upper ? h : edges_.twin(h));
      }
    });
  }

  /// One that overhangs is given a little draft, so that the search ends.
  void mend_triangle(Index triangle) {
    const Facet facet = facet_of(part_->mesh, triangle);
    const double sign = part_->is_upper[triangle] ? 1 : -1;
    if (sign * facet.normal.z() >= -1e-9) {
      return;
    }
    const double lack = 2 * facet.area() * (2e-3 - 1.5 * sign * facet.normal.z());
    const std::array<Vector3, 3> slopes = {left_of(facet.side(1)), left_of(facet.side(2)),
                                           left_of(facet.side(0))};
    const double size = slopes[0].squaredNorm() + slopes[1].squaredNorm() + slopes[2].squaredNorm();
    for (std::size_t k = 0; k < 3; ++k) {
      move(part_->mesh.triangles[triangle][k], sign * lack / size * slopes[k]);
    }
  }

  void mend_side(Index h) {
    const Vector3& heading = headings_[edges_.origin(h)];
    const double step =
        heading.dot(part_->mesh.vertices[edges_.head(h)] - part_->mesh.vertices[edges_.origin(h)]);
    if (step < least_step_) {
      move(edges_.origin(h), (step / 2 - least_step_) * heading);
      move(edges_.head(h), (least_step_ - step / 2) * heading);
    }
  }

  Silhouette* part_;
  HalfEdges edges_;
  Path headings_;  ///< Of the side of a loop that leaves each vertex.
  std::vector<bool> is_queued_;
  std::deque<Index> queue_;
  double least_step_;
};

}  // namespace sinew::detail::mould

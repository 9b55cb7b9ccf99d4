#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/symmetry/stretched_drifts.hpp"

namespace sinew::detail {

/// The RidgeFinder of a convolution field. It tries the motions along the edges and the arcs
/// nearby, and bounds the one whose drift is most nearly constant. Any choice would be sound.
class SkeletonRidges {
 public:
  SkeletonRidges(const Outline& outline, const KernelTable& kernel, double feature_size)
      : bounds_(outline, kernel), feature_size_(feature_size) {
    const double reach = std::min(kernel.support(), 2.0);
    std::vector<Box> boxes;
    add_guides(outline, reach, boxes);
    for (const StretchedOutline& group : outline.stretched) {
      stretched_.emplace_back(group, kernel);
      add_guides(group.shapes, reach * group.map.factors.upper, boxes);
    }
    tree_ = BoxTree(std::move(boxes));
  }

  std::optional<Ridge> operator()(const Ball& ball, const Enclosure& enclosure) const {
    const Jet& jet = enclosure.jet;
    const double scale = jet.hessian.norm() + jet.value / square(feature_size_);
    std::optional<Ridge> best;
    double least = level_share * scale;
    tree_.for_each_overlap(Box(ball.centre, ball.centre), [&](std::size_t k) {
      const Guide& guide = guides_[k];
      const Vector3 velocity = guide.velocity + guide.spin.cross(ball.centre - guide.origin);
      const double speed = velocity.norm();
      const double turning = guide.spin.norm();
      const double bend = (jet.hessian * velocity + jet.gradient.cross(guide.spin)).norm();
      if (bend >= least * speed || 2 * ball.radius * turning >= speed) {
        return;
      }
      // Among equals, a sheet has more level directions than a line, and a line than a circle.
      const double score = bend / speed + 1e-6 * (jet.hessian * guide.across).norm() +
                           (turning > 0 ? 1e-9 * scale : 0);
      if (score < least) {
        least = score;
        best.emplace().spin = guide.spin / speed;
        best->axes << velocity / speed, guide.across, velocity.cross(guide.across) / speed;
      }
    });
    // Where the curvature along the ridge outweighs the remainder, the enclosure is enough.
    if (!best ||
        ball.radius * best->bend(jet, 0).norm() > enclosure.beyond_jet().in_gradient(ball.radius)) {
      return std::nullopt;
    }
    const double negligible = 1e-14 * scale / feature_size_;
    bounds_.bound(*best, ball, negligible);
    for (const StretchedDrifts& group : stretched_) {
      group.add_to(*best, ball, negligible);
    }
    return best;
  }

 private:
  /// A ridge's curvature along it is at most this share of that across.
  static constexpr double level_share = 0.05;

  /// A motion, by its velocity at `origin`, and a unit vector that is square to it everywhere.
  struct Guide {
    Vector3 velocity;
    Vector3 across;
    Vector3 spin = Vector3::Zero();
    Vector3 origin = Vector3::Zero();
  };

  /// Each has a box that reaches so many widths from its primitive.
  void add_guides(const Outline& outline, double reach, std::vector<Box>& boxes) {
    for (const Outline::Flat& flat : outline.flats) {
      add_edges(flat.simplex);
      boxes.resize(guides_.size(), padded(flat.simplex.bounds(), reach * flat.width));
    }
    for (const Outline::Round& round : outline.rounds) {
      const ArcFrame& arc = round.arc;
      const Vector3 normal = arc.tangent.cross(arc.inward);
      guides_.push_back({arc.tangent, normal, arc.curvature * normal, arc.middle});
      const double span = std::min(arc.extent / 2, 2 / arc.curvature);
      boxes.push_back(Ball{arc.middle, span + reach * round.width}.bounds());
    }
  }

  /// Along each edge, once for each face beside it.
  void add_edges(const Simplex& simplex) {
    for (std::size_t b = 1; b < simplex.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        const Vector3 along = (simplex[b] - simplex[a]).normalized();
        if (simplex.size() == 2) {
          guides_.push_back({along, along.unitOrthogonal()});
        }
        for (std::size_t c = 0; c < simplex.size(); ++c) {
          if (c != a && c != b) {
            const Vector3 normal = along.cross(simplex[c] - simplex[a]);
            guides_.push_back({along, normal.cross(along).normalized()});
          }
        }
      }
    }
  }

  DriftBounds bounds_;
  std::vector<StretchedDrifts> stretched_;
  double feature_size_;
  std::vector<Guide> guides_;
  BoxTree tree_;
};

}  // namespace sinew::detail

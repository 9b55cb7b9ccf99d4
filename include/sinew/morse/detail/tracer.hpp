#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/critical/critical_set.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/morse/critical_net.hpp"
#include "sinew/morse/detail/flow.hpp"

namespace sinew::detail {

/// A flow line to a peak, a pit, or one of the ends that Separatrix names.
struct Trail {
  Path path;
  std::size_t end = Separatrix::lost;
};

/// Follows flow lines with steps that are proven never to fall back, until they enter the ball of
/// an extremum. The Hessian is definite there, so the straight way to its centre is monotone too.
class Tracer {
 public:
  /// Going down, trails also end below `ground`.
  Tracer(const FieldView& field, std::span<const CriticalPoint> points, Heading heading,
         double ground = 0)
      : field_(&field),
        points_(points),
        heading_(heading),
        ground_(heading == Heading::down ? ground : 0) {
    std::vector<Box> boxes;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (points[k].index == (heading == Heading::up ? peak : pit) && points[k].value > ground_) {
        extrema_.push_back(k);
        boxes.push_back(points[k].ball().bounds());
      }
    }
    tree_ = BoxTree(std::move(boxes));
  }

  /// Follows the flow from the centre of each ball, whose radius is a guess at the first step.
  [[nodiscard]] std::vector<Trail> follow(std::vector<Ball> walkers) const {
    std::vector<Trail> trails(walkers.size());
    std::vector<std::size_t> running;
    for (std::size_t k = 0; k < walkers.size(); ++k) {
      running.push_back(k);
      trails[k].path.push_back(walkers[k].centre);
    }
    for (int step = 0; step < most_steps && !running.empty(); ++step) {
      const std::vector<Enclosure> enclosures = field_->enclose(walkers);
      std::size_t kept = 0;
      for (std::size_t k = 0; k < running.size(); ++k) {
        Trail& trail = trails[running[k]];
        // A trail goes well below the ground if it can, so that the grid has a low node near its
        // end.
        const bool stalled = !(walkers[k].radius > 1e-13 * field_->feature_size());
        if (arrive(trail, enclosures[k].jet.value < (stalled ? ground_ : ground_ / 2)) || stalled) {
          continue;
        }
        if (advance(walkers[k], enclosures[k], heading_, AtSaddle::pass)) {
          trail.path.push_back(walkers[k].centre);
        }
        running[kept] = running[k];
        walkers[kept++] = walkers[k];
      }
      running.resize(kept);
      walkers.resize(kept);
    }
    return trails;
  }

  /// The separatrices of the given saddles, which must all be bridges going up or membranes going
  /// down.
  [[nodiscard]] std::vector<Separatrix> separatrices(std::span<const std::size_t> saddles) const {
    std::vector<Ball> starts;
    for (const std::size_t saddle : saddles) {
      const Vector3 step = departure(points_[saddle]);
      starts.push_back({points_[saddle].position - step, 3 * step.norm()});
      starts.push_back({points_[saddle].position + step, 3 * step.norm()});
    }
    const std::vector<Trail> trails = follow(starts);
    std::vector<Separatrix> curves;
    for (std::size_t k = 0; k < saddles.size(); ++k) {
      const Trail& back = trails[2 * k];
      const Trail& forth = trails[2 * k + 1];
      Path path(back.path.rbegin(), back.path.rend());
      path.push_back(points_[saddles[k]].position);
      path.insert(path.end(), forth.path.begin(), forth.path.end());
      curves.push_back({saddles[k], {back.end, forth.end}, std::move(path)});
    }
    return curves;
  }

 private:
  static constexpr int most_steps = 200'000;

  /// Within a saddle's ball the curvature along its odd eigenvector keeps its sign, so this step
  /// leads away from the critical value, either way.
  [[nodiscard]] Vector3 departure(const CriticalPoint& saddle) const {
    const Spectrum curvatures = spectrum(field_->enclose(saddle.ball()).jet.hessian);
    return 0.9 * saddle.radius * curvatures.vectors.col(heading_ == Heading::up ? 2 : 0);
  }

  /// Ends the trail if its last point has an obvious way on.
  bool arrive(Trail& trail, bool is_low) const {
    const Vector3 here = trail.path.back();
    tree_.for_each_overlap(Box(here, here), [&](std::size_t k) {
      if (points_[extrema_[k]].ball().contains(here)) {
        trail.end = extrema_[k];
      }
    });
    if (trail.end != Separatrix::lost) {
      trail.path.push_back(points_[trail.end].position);
    } else if (heading_ == Heading::down && !leave_domain(trail) && is_low) {
      trail.end = Separatrix::grounded;
    }
    return trail.end != Separatrix::lost;
  }

  /// Beyond a face of the domain, the field falls all the way along that face's normal.
  bool leave_domain(Trail& trail) const {
    const OrientedBox& domain = field_->domain();
    const Vector3 local = domain.to_local(trail.path.back());
    Eigen::Index axis = 0;
    if ((local.cwiseAbs() - domain.half).maxCoeff(&axis) > 0) {
      const double distance = 2 * domain.half.norm() + field_->feature_size();
      trail.path.emplace_back(trail.path.back() +
                              std::copysign(distance, local[axis]) * domain.axes.col(axis));
      trail.end = Separatrix::outside;
    }
    return trail.end == Separatrix::outside;
  }

  const FieldView* field_;
  std::span<const CriticalPoint> points_;
  Heading heading_;
  double ground_;
  std::vector<std::size_t> extrema_;
  BoxTree tree_;
};

inline std::vector<Separatrix> trace_saddles(const FieldView& field, const CriticalSet& critical,
                                             Heading heading, double ground,
                                             const ExecutorView& executor) {
  std::vector<std::size_t> saddles;
  for (std::size_t k = 0; k < critical.points.size(); ++k) {
    const CriticalPoint& point = critical.points[k];
    if (heading == Heading::up ? point.index == bridge
                               : point.index == membrane && point.value > ground) {
      saddles.push_back(k);
    }
  }
  const Tracer tracer(field, critical.points, heading, ground);
  std::vector<Separatrix> curves(saddles.size());
  // A long chunk keeps the field's lanes full as its trails end. A costly field is better shared.
  executor.for_chunks(
      saddles.size(), field.cost() > 1 ? 4 : 16, [&](std::size_t begin, std::size_t end) {
        std::vector<Separatrix> part = tracer.separatrices({saddles.data() + begin, end - begin});
        std::move(part.begin(), part.end(), curves.data() + begin);
      });
  return curves;
}

/// The slots that the solid's bridges, or the gaps' membranes, connect at a threshold.
inline DisjointSets connected_at(const CriticalNet& net, double threshold) {
  DisjointSets sets(net.slot_count());
  for (const Separatrix& curve : net.bridges) {
    if (net.value(curve) > threshold) {
      sets.unite(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
    }
  }
  for (const Separatrix& curve : net.membranes) {
    if (net.value(curve) < threshold) {
      sets.unite(net.slot(curve.ends[0]), net.slot(curve.ends[1]));
    }
  }
  return sets;
}

}  // namespace sinew::detail

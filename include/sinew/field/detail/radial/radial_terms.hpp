#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/radial/curve_term.hpp"
#include "sinew/field/detail/radial/patches.hpp"
#include "sinew/field/detail/radial/sheet_terms.hpp"
#include "sinew/field/detail/radial/wedge_term.hpp"
#include "sinew/field/detail/tree/nearest_first.hpp"

namespace sinew::detail {

/// The primitives that are summed one query point at a time, for any kernel.
class RadialTerms {
 public:
  [[nodiscard]] bool empty() const { return terms_.empty(); }

  template <Primitive Shape>
  void add(const Shape& shape, const Sizing& sizing) {
    if constexpr (std::same_as<Shape, Plane>) {
      add_plane(shape, sizing);
    } else if constexpr (std::same_as<Shape, Arc> || std::same_as<Shape, Circle>) {
      add_curve(shape.frame(), shape.simplices(infinity), sizing, {1});
    } else if constexpr (std::same_as<Shape, WeightedSegment>) {
      add_curve(Segment{shape.a, shape.b}, shape.simplices(infinity), sizing, shape.weights);
    } else if constexpr (Curve<Shape> && !std::same_as<Shape, Segment>) {
      add_curve(shape, shape.simplices(infinity), sizing, {1});
    } else {
      for (const Simplex& simplex : shape.simplices(1e-3 * sizing.widths().lower)) {
        add_simplex(simplex, sizing);
      }
    }
  }

  /// About the microseconds that one query takes.
  [[nodiscard]] double cost() const {
    constexpr std::array<double, std::variant_size_v<Term>> by_kind = {0.2, 0.5, 5, 50, 10, 100};
    double sum = 0;
    for (const Term& term : terms_) {
      sum += by_kind[term.index()];
    }
    return sum * search_.usual_share();
  }

  /// Call once, after the last `add`.
  void finish(const RadialKernel& kernel, const SumPlan& plan) {
    for (const auto& [frame, sizing, bounds] : std::exchange(patches_, {}).build()) {
      push(SheetTerm(frame, sizing.s(), sizing.weight()), bounds, frame.area / square(sizing.s()),
           sizing);
    }
    search_ = NearestFirst(std::exchange(clusters_, {}), kernel.support(), plan);
  }

  /// Adds every term's share, the nearest first, so that more of the others need only be bounded.
  void add_to(Enclosure& sum, const RadialKernel& kernel, const Ball& ball, bool bounded,
              Omissions& omissions) const {
    const auto gap = [&](std::size_t k) {
      return std::visit([&](const auto& term) { return term.gap(ball.centre); }, terms_[k]);
    };
    const auto omit = [&](const TermCluster& cluster, const Gaps& gaps) {
      return omissions.omit(cluster, gaps, sum.jet.value, sum.values.upper);
    };
    const auto take = [&](std::size_t k) {
      const auto share = [&](const auto& term) { return term.share(kernel, ball, bounded); };
      add_share(sum, std::visit(share, terms_[k]), ball.radius);
    };
    search_.run(ball, gap, omit, take);
  }

 private:
  using Term = std::variant<PointTerm, SegmentTerm, SheetTerm, SolidTerm, CurveTerm, WedgeTerm>;

  void push(Term term, const Box& bounds, double measure, const Sizing& sizing) {
    terms_.push_back(std::move(term));
    clusters_.push_back({bounds, sizing.widths(), sizing.most_mass(measure)});
  }

  template <Curve C>
  void add_curve(const C& curve, const std::vector<Simplex>& steps, const Sizing& sizing,
                 const std::vector<double>& weights) {
    const Box bounds = std::same_as<C, Segment>
                           ? steps.front().bounds()
                           : Ball{curve.at(curve.length() / 2), curve.length() / 2}.bounds();
    push(CurveTerm(curve, steps.size(), sizing, weights), bounds,
         curve.length() * *std::max_element(weights.begin(), weights.end()), sizing);
  }

  void add_plane(const Plane& plane, const Sizing& sizing) {
    const double s = sizing.s();
    const PolygonFrame frame =
        plane.box ? PolygonFrame(plane.outline(), s) : PolygonFrame(plane.point, plane.normal);
    const Box everywhere = Ball{Vector3::Zero(), 1e100}.bounds();
    push(SheetTerm(frame, s, sizing.weight()), plane.box.value_or(everywhere), frame.area / (s * s),
         sizing);
  }

  void add_simplex(const Simplex& simplex, const Sizing& sizing) {
    const double s = sizing.s();
    const double measure = simplex.measure();
    if (simplex.size() == 1) {
      push(PointTerm(simplex[0], s, sizing.weight()), simplex.bounds(), measure, sizing);
    } else if (simplex.size() == 2 && (sizing.tapered() || s * measure < 1e-2)) {
      add_curve(Segment{simplex[0], simplex[1]}, {simplex}, sizing, {1});
    } else if (simplex.size() == 2) {
      const Vector3 axis = (simplex[1] - simplex[0]) / measure;
      push(SegmentTerm(simplex[0], axis, measure, s, sizing.weight()), simplex.bounds(), measure,
           sizing);
    } else if (sizing.tapered()) {
      add_wedges(simplex, sizing);
    } else if (simplex.size() == 3) {
      patches_.add(simplex, sizing);
    } else {
      push(SolidTerm(simplex, s, sizing.weight()), simplex.bounds(), measure, sizing);
    }
  }

  /// Cuts a triangle along the line of constant width through its middling corner.
  void add_wedges(const Simplex& triangle, const Sizing& sizing) {
    const std::array<double, 3>& width = sizing.width;
    std::array<std::size_t, 3> order = {0, 1, 2};
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return width[a] < width[b]; });
    const auto [low, middle, high] = order;
    const double share = (width[middle] - width[low]) / (width[high] - width[low]);
    const Vector3 cut = triangle[low] + share * (triangle[high] - triangle[low]);
    for (const std::size_t apex : {low, high}) {
      const Simplex wedge{triangle[apex], triangle[middle], cut};
      if (wedge.measure() > 1e-14 * triangle.measure()) {
        push(WedgeTerm(wedge, width[apex], width[middle], sizing.gain), wedge.bounds(),
             wedge.measure(), sizing);
      }
    }
  }

  PatchBuilder patches_;
  std::vector<TermCluster> clusters_;  ///< For each term, until `finish`.
  std::vector<Term> terms_;
  NearestFirst search_;
};

}  // namespace sinew::detail

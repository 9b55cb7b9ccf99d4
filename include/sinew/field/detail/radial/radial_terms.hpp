#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/radial/patches.hpp"
#include "sinew/field/detail/radial/term_kinds.hpp"
#include "sinew/field/detail/tree/nearest_first.hpp"

namespace sinew::detail {

/// The primitives that are summed one query point at a time: each by its own integral if it has
/// one, else by the general rule for its kind.
template <Kernel K, Primitive... Shapes>
class RadialTerms {
 public:
  [[nodiscard]] bool empty() const { return terms_.empty() && triangles_.empty(); }

  template <HasOwnIntegral<K> Shape>
  void add_own(const K& kernel, const Shape& shape, const Sizing& sizing) {
    auto term = own_term(kernel, shape, sizing);
    clusters_.push_back(term.cluster);
    terms_.emplace_back(std::move(term));
  }

  template <Primitive Shape>
  void add(const Shape& shape, const Sizing& sizing) {
    if constexpr (std::same_as<Shape, Plane>) {
      add_plane(shape, sizing);
    } else if constexpr (CircularCurve<Shape>) {
      add_curve(StraightOrArc{shape.frame()}, shape.simplices(infinity).size(), sizing);
    } else if constexpr (std::same_as<Shape, WeightedSegment>) {
      add_straight({shape.a, shape.b}, sizing, shape.weights);
    } else if constexpr (UserCurve<Shape>) {
      add_curve(shape, shape.simplices(infinity).size(), sizing);
    } else {
      for (const Simplex& simplex : shape.simplices(cutting_tolerance(sizing))) {
        add_simplex(simplex, sizing);
      }
    }
  }

  /// About the microseconds that one query takes.
  [[nodiscard]] double cost() const {
    double sum = 0;
    for (const Term& term : terms_) {
      sum += std::visit([](const auto& kind) { return kind.cost(); }, term);
    }
    return sum * search_.usual_share();
  }

  /// Call once, after the last `add`.
  void finish(const KernelTable& kernel, const SumPlan& plan) {
    for (const auto& [frame, sizing, bounds] : patches_of(std::exchange(triangles_, {}))) {
      push(SheetTerm(frame, sizing.s, sizing.weight), bounds, frame.area / square(sizing.s),
           sizing);
    }
    search_ = NearestFirst(std::exchange(clusters_, {}), kernel.support(), plan);
  }

  /// Adds every term's share, the nearest first, so that more of the others need only be bounded.
  void add_to(Enclosure& sum, const RadialKernel<K>& kernel, const Ball& ball, bool bounded,
              double tolerance) const {
    Omissions omissions(kernel, tolerance);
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
    omissions.add_to(sum, ball.radius);
  }

 private:
  using Term = AnyTerm<K, Shapes...>;

  void push(Term term, const Box& bounds, double measure, const Sizing& sizing) {
    terms_.push_back(std::move(term));
    clusters_.push_back({bounds, sizing.widths(), most_mass(measure, sizing)});
  }

  template <Curve C>
  void add_curve(const C& curve, std::size_t steps, const Sizing& sizing) {
    const double length = curve.length();
    push(CurveTerm<C>(curve, steps, sizing, {1}), Ball{curve.at(length / 2), length / 2}.bounds(),
         length, sizing);
  }

  void add_straight(const Simplex& ends, const Sizing& sizing, const std::vector<double>& weights) {
    const double length = ends.measure();
    const StraightOrArc line{
        {(ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / length, Vector3::Zero(), 0, length}};
    push(CurveTerm(line, 1, sizing, weights), ends.bounds(),
         length * *std::max_element(weights.begin(), weights.end()), sizing);
  }

  void add_plane(const Plane& plane, const Sizing& sizing) {
    const double s = sizing.s;
    const PolygonFrame frame =
        plane.box ? PolygonFrame(plane.outline(), s) : PolygonFrame(plane.point, plane.normal);
    push(SheetTerm(frame, s, sizing.weight), plane.box.value_or(all_of_space()),
         frame.area / (s * s), sizing);
  }

  void add_simplex(const Simplex& simplex, const Sizing& sizing) {
    const double s = sizing.s;
    const double measure = simplex.measure();
    if (simplex.size() == 1) {
      push(PointTerm(simplex[0], s, sizing.weight), simplex.bounds(), measure, sizing);
    } else if (simplex.size() == 2 && (sizing.tapered() || s * measure < 1e-2)) {
      add_straight(simplex, sizing, {1});
    } else if (simplex.size() == 2) {
      const Vector3 axis = (simplex[1] - simplex[0]) / measure;
      push(SegmentTerm(simplex[0], axis, measure, s, sizing.weight), simplex.bounds(), measure,
           sizing);
    } else if (sizing.tapered()) {
      add_wedges(simplex, sizing);
    } else if (simplex.size() == 3) {
      triangles_.push_back({simplex, sizing});
    } else {
      push(SolidTerm(simplex, s, sizing.weight), simplex.bounds(), measure, sizing);
    }
  }

  /// Cuts a triangle along the line of constant width through its middling corner.
  void add_wedges(const Simplex& triangle, const Sizing& sizing) {
    const std::array<double, 3>& width = sizing.width;
    const auto low =
        static_cast<std::size_t>(std::min_element(width.begin(), width.end()) - width.begin());
    const auto high =
        static_cast<std::size_t>(std::max_element(width.begin(), width.end()) - width.begin());
    const std::size_t middle = 3 - low - high;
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

  std::vector<SizedTriangle> triangles_;  ///< Until `finish`.
  std::vector<TermCluster> clusters_;     ///< For each term, until `finish`.
  std::vector<Term> terms_;
  NearestFirst search_;
};

}  // namespace sinew::detail

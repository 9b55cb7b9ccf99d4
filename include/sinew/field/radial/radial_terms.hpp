#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/core/box_tree.hpp"
#include "sinew/field/radial/curve_term.hpp"
#include "sinew/field/radial/patches.hpp"
#include "sinew/field/radial/sheet_terms.hpp"
#include "sinew/field/radial/wedge_term.hpp"

namespace sinew::detail {

/// The directions that are flat in both of two ways, and how far they miss being so in the second.
inline std::pair<Flatness, double> shared_directions(const Flatness& a, const Flatness& b) {
  using Kind = Flatness::Kind;
  const Vector3 across = a.axis.cross(b.axis);
  if (a.kind == b.kind && across.norm() < 1e-9) {
    return {a, across.norm()};
  }
  if (a.kind == Kind::sheet && b.kind == Kind::sheet && across.norm() > 1e-3) {
    return {{Kind::line, across.normalized()}, 1e-12};
  }
  if (a.kind != b.kind && std::abs(a.axis.dot(b.axis)) < 1e-9) {
    return {a.kind == Kind::line ? a : b, std::abs(a.axis.dot(b.axis))};
  }
  return {};
}

/// The flatness of a sum. It takes the directions that the two share, unless one of them gains far
/// more than the other from directions of its own.
inline Flatness pooled_flatness(const Enclosure& a, const Enclosure& b, double radius) {
  const auto gain = [radius](const Enclosure& part) {
    const Flatness& flat = part.flatness;
    return flat.kind == Flatness::Kind::none
               ? 0
               : part.remainder.in_hessian(radius) - flat.within(part.remainder).in_hessian(radius);
  };
  const Enclosure& more = gain(a) >= gain(b) ? a : b;
  const Enclosure& less = gain(a) >= gain(b) ? b : a;
  if (!(gain(more) > 0)) {
    return {};
  }
  const auto [shared, skew] = gain(less) > 0 ? shared_directions(more.flatness, less.flatness)
                                             : std::pair<Flatness, double>();
  const bool pooled = shared.kind == more.flatness.kind ||
                      (shared.kind != Flatness::Kind::none && gain(less) > 0.02 * gain(more));
  const Remainder first = more.flatness.within(more.remainder, pooled ? skew : 0);
  const Remainder second = pooled ? less.flatness.within(less.remainder, skew) : less.remainder;
  const Flatness& directions = pooled ? shared : more.flatness;
  return {directions.kind, directions.axis, first.hessian + second.hessian,
          first.third + second.third, first.fourth + second.fourth};
}

inline void add_share(Enclosure& sum, const Enclosure& share, double radius) {
  sum.flatness = pooled_flatness(sum, share, radius);
  add_scaled(sum.jet, 1, share.jet);
  sum.remainder.value += share.remainder.value + epsilon * sum.jet.value;
  sum.remainder.gradient += share.remainder.gradient + epsilon * sum.jet.gradient.lpNorm<1>();
  sum.remainder.hessian += share.remainder.hessian;
  sum.remainder.third += share.remainder.third;
  sum.remainder.fourth += share.remainder.fourth;
  sum.cubic += share.cubic;
  sum.values.upper += share.values.upper;
}

/// The primitives that are summed one query point at a time, for any kernel.
class RadialTerms {
 public:
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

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

  /// About the microseconds that one query takes, if every term is in reach.
  [[nodiscard]] double cost() const {
    constexpr std::array<double, std::variant_size_v<Term>> by_kind = {0.2, 0.5, 5, 50, 10, 100};
    double sum = 0;
    for (const Entry& entry : entries_) {
      sum += by_kind[entry.term.index()];
    }
    return sum;
  }

  /// Call once, after the last `add`.
  void finish(const RadialKernel& kernel) {
    for (const auto& [frame, sizing, bounds] : std::exchange(patches_, {}).build()) {
      push(SheetTerm(frame, sizing.s(), sizing.weight()), bounds, frame.area / square(sizing.s()),
           sizing);
    }
    if (kernel.support() < infinity) {
      std::vector<Box> boxes;
      boxes.reserve(entries_.size());
      for (const Entry& entry : entries_) {
        boxes.push_back(nerve::padded(entry.bounds, kernel.support() / entry.s.lower));
      }
      tree_ = BoxTree(std::move(boxes));
    }
  }

  /// Adds every term's share, the nearest first, so that those which are lost in rounding need only
  /// be bounded.
  void add_to(Enclosure& sum, const RadialKernel& kernel, const Ball& ball, bool bounded) const {
    std::vector<std::pair<double, std::size_t>> by_gap;
    const auto list = [&](std::size_t k) {
      const auto gap = [&](const auto& term) { return term.gap(ball.centre); };
      by_gap.emplace_back(std::visit(gap, entries_[k].term) - entries_[k].s.upper * ball.radius, k);
    };
    if (kernel.support() < infinity) {
      tree_.for_each_overlap(ball.bounds(), list);
    } else {
      for (std::size_t k = 0; k < entries_.size(); ++k) {
        list(k);
      }
    }
    std::sort(by_gap.begin(), by_gap.end());
    for (const auto& [gap, k] : by_gap) {
      const Entry& entry = entries_[k];
      const auto share = [&](const auto& term) { return term.share(kernel, ball, bounded); };
      if (!kernel.is_negligible(gap, entry.mass, sum.jet.value)) {
        add_share(sum, std::visit(share, entry.term), ball.radius);
      } else if (const Ceiling most = kernel.ceiling(gap); most.value > 0) {
        const Remainder unit{most.value, most.first, 2 * most.second, most.third};
        add_share(sum, in_units({{}, unit, {0, most.value}}, entry.s.upper, entry.mass),
                  ball.radius);
      }
    }
  }

 private:
  using Term = std::variant<PointTerm, SegmentTerm, SheetTerm, SolidTerm, CurveTerm, WedgeTerm>;

  struct Entry {
    Term term;
    Box bounds;
    Range s;
    double mass = 0;  ///< At least its weight times its measure.
  };

  void push(Term term, const Box& bounds, double measure, const Sizing& sizing) {
    const Range widths = sizing.widths();
    entries_.push_back({std::move(term),
                        bounds,
                        {1 / widths.upper, 1 / widths.lower},
                        measure * sizing.gain / std::pow(widths.lower, sizing.dimension)});
  }

  template <Curve C>
  void add_curve(const C& curve, const std::vector<Simplex>& steps, const Sizing& sizing,
                 const std::vector<double>& weights) {
    const Box bounds = Ball{curve.at(curve.length() / 2), curve.length() / 2}.bounds();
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
  std::vector<Entry> entries_;
  BoxTree tree_;
};

}  // namespace sinew::detail

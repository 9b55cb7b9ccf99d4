#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/detail/point_tracking.hpp"

namespace sinew {

/// What an edit did to the topology. A point that moved by more than a kernel width counts as one
/// that vanished and one that appeared.
struct Difference {
  std::vector<CriticalPoint> appeared;
  std::vector<CriticalPoint> vanished;
  std::vector<std::pair<CriticalPoint, CriticalPoint>> moved;  ///< Before and after.
  std::vector<Interval> intervals_before;
  std::vector<Interval> intervals_after;
  bool local = false;  ///< Only the space that the edit could reach was searched again.

  /// The change in the Betti numbers at a threshold.
  [[nodiscard]] Betti betti_change(double threshold) const {
    Betti change{};
    for (const auto& [intervals, sign] :
         {std::pair(&intervals_before, -1), std::pair(&intervals_after, 1)}) {
      for (const Interval& interval : *intervals) {
        for (std::size_t k = 0; k < change.size() && interval.contains(threshold); ++k) {
          change[k] += sign * interval.betti[k];
        }
      }
    }
    return change;
  }
};

namespace detail {

inline Difference difference(const Report& before, const Report& after, double reach) {
  Difference result;
  result.intervals_before = before.sweep.intervals;
  result.intervals_after = after.sweep.intervals;
  const std::vector<CriticalPoint>& old_points = before.critical.points;
  const std::vector<CriticalPoint>& new_points = after.critical.points;
  const std::vector<std::optional<std::size_t>> next = successors(old_points, new_points, reach);
  std::vector<bool> known(new_points.size());
  for (std::size_t k = 0; k < old_points.size(); ++k) {
    const std::optional<std::size_t>& successor = next[k];
    if (!successor) {
      result.vanished.push_back(old_points[k]);
      continue;
    }
    const CriticalPoint& point = new_points[*successor];
    known[*successor] = true;
    if ((point.position - old_points[k].position).norm() > point.error + old_points[k].error ||
        std::abs(point.value - old_points[k].value) > level_tolerance * point.value) {
      result.moved.emplace_back(old_points[k], point);
    }
  }
  for (std::size_t k = 0; k < new_points.size(); ++k) {
    if (!known[k]) {
      result.appeared.push_back(new_points[k]);
    }
  }
  return result;
}

}  // namespace detail

/// An analysis that keeps up with edits to its skeleton, and gives the same critical points,
/// intervals and grades as a fresh one.
///
/// With a compact kernel it keeps the proof wherever the edit cannot reach, and searches only the
/// rest. With any other, an edit changes the field everywhere, so it searches everywhere. An edit
/// that throws leaves it as it was.
template <Kernel K, Primitive... Shapes>
class EditableAnalysis {
 public:
  using FieldType = ConvolutionField<K, Shapes...>;

  explicit EditableAnalysis(FieldType field, DefaultPolicies policies = {},
                            ThreadExecutor executor = {})
      : field_(std::move(field)),
        policies_(policies),
        executor_(std::move(executor)),
        report_(analysis(field_, nullptr)) {}

  [[nodiscard]] const FieldType& field() const { return field_; }
  [[nodiscard]] const Report& report() const { return report_; }

  /// The new primitive comes last.
  template <Primitive Shape>
  Difference add(const Shape& shape, const Style& style = {}) {
    BasicSkeleton<Shapes...> skeleton = field_.skeleton();
    const std::size_t position = skeleton.add(shape, style);
    return update(skeleton, {reach_of(skeleton, position)});
  }

  /// Later primitives move up by one.
  Difference remove(std::size_t position) {
    BasicSkeleton<Shapes...> skeleton = field_.skeleton();
    skeleton.remove(position);
    return update(skeleton, {reach_of(field_.skeleton(), position)});
  }

  /// Puts another shape in a primitive's place, with its style.
  template <Primitive Shape>
  Difference move(std::size_t position, const Shape& shape) {
    return replace(position, {shape, field_.skeleton().at(position).style});
  }

  Difference set_style(std::size_t position, const Style& style) {
    return replace(position, {field_.skeleton().at(position).shape, style});
  }

 private:
  Difference replace(std::size_t position, const BasicSkeleton<Shapes...>::Element& element) {
    BasicSkeleton<Shapes...> skeleton = field_.skeleton();
    skeleton.replace(position, element);
    return update(skeleton, {reach_of(field_.skeleton(), position), reach_of(skeleton, position)});
  }

  /// Holds every point at which one primitive's field is not 0.
  [[nodiscard]] Box reach_of(const BasicSkeleton<Shapes...>& skeleton, std::size_t position) const {
    BasicSkeleton<Shapes...> alone;
    alone.add(skeleton[position]);
    return make_field(alone, field_.kernel()).support();
  }

  Difference update(const BasicSkeleton<Shapes...>& skeleton, const std::vector<Box>& changed) {
    FieldType field = make_field(skeleton, field_.kernel(), field_.plan());
    const bool local = field.vanishes() && report_.critical.certified;
    Report report = analysis(field, local ? &changed : nullptr);
    Difference result = detail::difference(report_, report, field.coarsest_size());
    result.local = local;
    field_ = std::move(field);
    report_ = std::move(report);
    return result;
  }

  /// With `changed`, it builds on the current report.
  [[nodiscard]] Report analysis(const FieldType& field, const std::vector<Box>* changed) const {
    const detail::FieldView view(field);
    const detail::ExecutorView tasks(executor_);
    detail::BoxSearch search(view, tasks, policies_.finder.flat_tolerance);
    // The weakest tilt suits any intervals that an edit may bring, so it need never change.
    detail::TiltPlan plan{.budget = policies_.analyzer.budget, .weakest = true};
    if (changed != nullptr) {
      search.build_on({report_.critical, *changed});
      plan.earlier = &report_.sweep.net;
      plan.changed = *changed;
    }
    Report report;
    report.critical = search.run(policies_.finder.budget);
    report.sweep = detail::sweep(view, report.critical, plan, tasks);
    detail::compare_with_skeleton(field, policies_, report);
    return report;
  }

  FieldType field_;
  DefaultPolicies policies_;
  ThreadExecutor executor_;
  Report report_;
};

}  // namespace sinew

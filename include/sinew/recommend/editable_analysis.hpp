#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/recommend/detail/analysis.hpp"

namespace sinew {

/// What an edit did to the topology. A point that moved by more than a kernel width counts as one
/// that vanished and one that appeared.
struct Difference {
  std::vector<CriticalPoint> appeared;
  std::vector<CriticalPoint> vanished;
  std::vector<std::pair<CriticalPoint, CriticalPoint>> moved;  ///< Before and after.
  std::vector<Interval> intervals_before;
  std::vector<Interval> intervals_after;
  bool local = false;    ///< Only the space that the edit could reach was searched again.
  bool stopped = false;  ///< The monitor asked to stop, so the edit was not made.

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

Difference difference(const Report& before, const Report& after, double reach);

template <class P, class F>
concept OwnablePolicies =
    Policies<std::remove_cvref_t<P>, F> && std::constructible_from<std::remove_cvref_t<P>, P>;

}  // namespace detail

/// An analysis that keeps up with edits to its skeleton, and gives the same critical points,
/// intervals and grades as a fresh one.
///
/// With a compact kernel it keeps the proof wherever the edit cannot reach, and searches only the
/// rest. With any other, an edit changes the field everywhere, so it searches everywhere. An edit
/// that throws or is stopped leaves it as it was.
template <Kernel K, Primitive... Shapes>
class EditableAnalysis {
 public:
  using FieldType = ConvolutionField<K, Shapes...>;

  /// Keeps the policies, copied or moved, and the executor. The search is local only with a finder
  /// that takes a SearchRequest.
  template <detail::OwnablePolicies<FieldType> P = DefaultPolicies, Executor E = ThreadExecutor>
  explicit EditableAnalysis(ConvolutionField<K, Shapes...> field, P&& policies = {},
                            E executor = {})
      : field_(std::move(field)),
        monitor_(detail::monitor_of(policies)),
        can_search_locally_(detail::TakesRequest<decltype(policies.finder), FieldType, E>),
        analysis_([kept = std::make_shared<const std::remove_cvref_t<P>>(std::forward<P>(policies)),
                   executor = std::move(executor)](const FieldType& edited, const Monitor& monitor,
                                                   const detail::Revision& revision) {
          return detail::analysis(edited, *kept, executor, monitor, revision);
        }),
        report_(analysis_(field_, monitor_, {.follows_edits = true})) {}

  /// Of derived policies that can be neither copied nor moved, it keeps only the base.
  template <std::derived_from<DefaultPolicies> P, Executor E = ThreadExecutor>
    requires(!detail::OwnablePolicies<const P&, FieldType>)
  EditableAnalysis(ConvolutionField<K, Shapes...> field, const P& policies, E executor = {})
      : EditableAnalysis(std::move(field), static_cast<const DefaultPolicies&>(policies),
                         std::move(executor)) {}

  /// For the edits from now on, in place of the policies'. A stop token serves only once.
  void set_monitor(Monitor monitor) { monitor_ = std::move(monitor); }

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
    return field_.with(alone).support();
  }

  Difference update(const BasicSkeleton<Shapes...>& skeleton, const std::vector<Box>& changed) {
    FieldType field = field_.with(skeleton);
    const bool local = can_search_locally_ && field.vanishes() && report_.critical.certified;
    Report report = analysis_(field, monitor_, {true, local ? &report_ : nullptr, changed});
    if (report.stopped) {
      Difference none;
      none.stopped = true;
      return none;
    }
    Difference result = detail::difference(report_, report, field.coarsest_size());
    result.local = local;
    field_ = std::move(field);
    report_ = std::move(report);
    return result;
  }

  FieldType field_;
  Monitor monitor_;
  bool can_search_locally_;
  std::function<Report(const FieldType&, const Monitor&, const detail::Revision&)> analysis_;
  Report report_;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/editable_analysis.ipp"
#endif

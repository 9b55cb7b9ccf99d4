#pragma once

#include <span>
#include <vector>

#include "sinew/recommend/detail/grade.hpp"
#include "sinew/recommend/policies.hpp"

namespace sinew::detail {

/// How a field differs from one that was analysed before.
struct Revision {
  bool follows_edits = false;
  const Report* earlier = nullptr;
  std::span<const Box> changed{};
};

/// A slightly changed copy of a field, with what a finder may ask of the original.
template <Field F>
class VariantOf : public FieldView {
 public:
  VariantOf(const F& original, const FieldView& variant)
      : FieldView(variant), original_(&original) {}

  [[nodiscard]] Jet jet(const Vector3& point) const { return enclose(Ball{point, 0}).jet; }
  [[nodiscard]] double value(const Vector3& point) const { return jet(point).value; }

  [[nodiscard]] const auto& skeleton() const
    requires SkeletonField<F>
  {
    return original_->skeleton();
  }

  [[nodiscard]] const auto& kernel() const
    requires requires(const F& field) { field.kernel(); }
  {
    return original_->kernel();
  }

 private:
  const F* original_;
};

template <std::destructible P>
Monitor monitor_of(const P& policies) {
  if constexpr (requires { Monitor(policies.monitor); }) {
    return policies.monitor;
  } else {
    return {};
  }
}

template <SkeletonField F>
std::vector<Piece> pieces_of(const F& field) {
  return pieces(field.skeleton(), 0.01 * field.feature_size());
}

template <SkeletonField F>
std::vector<Defect> defects_in(const F& field, const Report& report, const Interval& interval) {
  return defects_at(FieldView(field), pieces_of(field), report, interval);
}

/// None for a finder that takes no request, which may rely on the field's own type.
template <Field F, Finder<F> T, Executor E>
decltype(SweepRequest::find) variant_search(const T& finder, const F& field, const E& executor) {
  if constexpr (TakesRequest<T, VariantOf<F>, E>) {
    return [&](const AnyField& variant, const SearchRequest& search) {
      return finder.find(VariantOf<F>(field, variant), executor, search);
    };
  } else {
    return {};
  }
}

/// Throws Stopped after a request to stop.
template <Field F, Policies<F> P, Executor E>
Sweep sweep_with(const P& policies, const F& field, const CriticalSet& critical, const E& executor,
                 SweepRequest request) {
  request.find = variant_search(policies.finder, field, executor);
  Sweep sweep;
  if constexpr (requires { policies.analyzer.sweep(field, critical, executor, request); }) {
    sweep = policies.analyzer.sweep(field, critical, executor, request);
  } else {
    sweep = policies.analyzer.sweep(field, critical, executor);
  }
  if (SkeletonField<F> && sweep.net.nodes.points.empty() && !critical.unresolved) {
    sweep.net = MorseSweep{}.sweep(field, critical, executor, request).net;
  }
  report(request.monitor, "tracing the Morse complex", 1);
  return sweep;
}

/// Fills in the critical points and the sweep.
template <Field F, Policies<F> P, Executor E>
void find_and_sweep(const F& field, const P& policies, const E& executor, const Monitor& monitor,
                    const Revision& revision, Report& result) {
  const Report* earlier = revision.earlier;
  result.critical =
      find_with(policies.finder, field, executor,
                {monitor, earlier != nullptr ? &earlier->critical : nullptr, revision.changed});
  report(monitor, "finding critical points", 1);
  result.sweep = sweep_with(policies, field, result.critical, executor,
                            {monitor,
                             {},
                             revision.follows_edits,
                             earlier != nullptr ? &earlier->sweep : nullptr,
                             revision.changed});
}

/// Completes a report that has its critical points and its sweep.
template <SkeletonField F, Policies<F> P, Executor E>
void compare_with_skeleton(const F& field, const P& policies, const E& executor,
                           const Monitor& monitor, const Revision& revision, Report& result) {
  result.skeleton = skeleton_topology(field.skeleton(), policies.topology);
  if (result.critical.unresolved) {
    return;  // The flow would stall, slowly, on each of the critical points that were not found.
  }
  report(monitor, "comparing with the skeleton", 0);
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): E is not always a view.
  const ExecutorView threads(executor);
  const FieldView view = FieldView(field).on(threads);
  const std::vector<Piece> shape = pieces_of(field);
  const auto sweep_from = [&](double ground) {
    const Monitor quiet{.stop = monitor.stop};
    return sweep_with(policies, field, result.critical, executor,
                      {quiet, {}, revision.follows_edits, &result.sweep, {}, ground});
  };
  grade(view, shape, sweep_from, result);
  result.recommended = policies.recommender.recommend(field, result);
  if (!result.recommended) {
    fall_back(view, shape, result);
  }
  report(monitor, "comparing with the skeleton", 1);
}

inline Report stopped_report() {
  Report blank;
  blank.stopped = true;
  return blank;
}

template <Field F, Policies<F> P, Executor E>
Report analysis(const F& field, const P& policies, const E& executor, const Monitor& monitor,
                const Revision& revision = {}) {
  try {
    Report result;
    find_and_sweep(field, policies, executor, monitor, revision, result);
    if constexpr (SkeletonField<F>) {
      compare_with_skeleton(field, policies, executor, monitor, revision, result);
    }
    return result;
  } catch (const Stopped&) {
    return stopped_report();
  }
}

}  // namespace sinew::detail

#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "sinew/field/detail/convolution.hpp"
#include "sinew/field/evaluator.hpp"
#include "sinew/field/field.hpp"

namespace sinew {

/// f(x) = Σ weight ∫ K(s |x - y|) dy over the primitives of a skeleton, of which it keeps a copy.
/// It never changes, so any number of threads may use it. The forms on spans use vector lanes, and
/// need spans of equal length.
template <Kernel K, Primitive... Shapes>
class ConvolutionField {
 public:
  ConvolutionField(BasicSkeleton<Shapes...> skeleton, K kernel, SumPlan plan = {})
      : ConvolutionField(std::move(skeleton), std::move(kernel), plan, convolver(plan)) {}

  template <Evaluator E>
    requires(!detail::Planner<E>)
  ConvolutionField(BasicSkeleton<Shapes...> skeleton, K kernel, const E& evaluator)
      : ConvolutionField(std::move(skeleton), std::move(kernel), {.uses_tree = false},
                         convolver(evaluator)) {}

  /// The field of another skeleton, with this kernel and evaluator.
  [[nodiscard]] ConvolutionField with(BasicSkeleton<Shapes...> skeleton) const {
    return {std::move(skeleton), kernel_, plan_, convolve_};
  }

  [[nodiscard]] double value(const Vector3& point) const {
    double result = 0;
    values({&point, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] Jet jet(const Vector3& point) const {
    Jet result;
    jets({&point, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  /// Encloses the smallest ball that holds the box.
  [[nodiscard]] Enclosure enclose(const Box& box) const {
    return enclose(Ball{box.center(), box.sizes().norm() / 2});
  }

  void values(std::span<const Vector3> points, std::span<double> results) const {
    require_equal(points.size(), results.size());
    convolution_.sum().values(points, results);
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    require_equal(points.size(), results.size());
    convolution_.sum().jets(points, results);
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    require_equal(balls.size(), results.size());
    convolution_.sum().enclose(balls, results);
  }

  /// Every critical point is a weighted mean of skeleton points, so it lies in their convex hull.
  /// Under different stretches it need not, and the domain is larger.
  /// Throws InputError if the skeleton has a plane without a box.
  [[nodiscard]] const OrientedBox& domain() const { return convolution_.domain(); }

  [[nodiscard]] Box extent(double threshold) const { return convolution_.extent(threshold); }

  /// Holds every point at which the field is not 0.
  [[nodiscard]] Box support() const { return convolution_.support(); }

  /// The narrowest kernel width, 1 / s, in any direction.
  [[nodiscard]] double feature_size() const { return convolution_.widths().lower; }

  /// True only with a tapered triangle, under any kernel but Cauchy's or over 1,000 widths across.
  [[nodiscard]] bool is_estimated() const { return convolution_.is_estimated(); }

  [[nodiscard]] double coarsest_size() const { return convolution_.widths().upper; }
  [[nodiscard]] double cost() const { return convolution_.sum().cost(); }
  [[nodiscard]] double floor() const { return convolution_.floor(); }
  [[nodiscard]] bool vanishes() const { return convolution_.vanishes(); }
  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return convolution_.is_steep(skeleton_, ball, rate);
  }

  /// For the finder. The result must not outlive the field.
  [[nodiscard]] detail::Symmetry symmetry() const { return convolution_.symmetry(skeleton_); }

  /// For the sweep, if the kernel has no `disc_bound`.
  [[nodiscard]] std::optional<detail::Fit> kernel_fit() const {
    if (!convolution_.is_sampled()) {
      return std::nullopt;
    }
    return convolve_(skeleton_, kernel_, detail::Errors::sampled).as_fit();
  }

  [[nodiscard]] const BasicSkeleton<Shapes...>& skeleton() const { return skeleton_; }
  [[nodiscard]] const K& kernel() const { return kernel_; }

  /// That of the built-in sum; a direct one if the evaluator arranges the terms itself.
  [[nodiscard]] const SumPlan& plan() const { return plan_; }

 private:
  using Convolver =
      std::function<detail::Convolution(const BasicSkeleton<Shapes...>&, const K&, detail::Errors)>;

  ConvolutionField(BasicSkeleton<Shapes...> skeleton, K kernel, const SumPlan& plan,
                   Convolver convolve)
      : skeleton_(std::move(skeleton)),
        kernel_(std::move(kernel)),
        plan_(plan),
        convolve_(std::move(convolve)),
        convolution_(convolve_(skeleton_, kernel_, detail::Errors::proven)) {}

  template <Evaluator E>
  static Convolver convolver(const E& evaluator) {
    return [evaluator](const BasicSkeleton<Shapes...>& skeleton, const K& kernel,
                       detail::Errors errors) {
      return detail::with_chosen(kernel, [&](const Kernel auto& chosen) {
        return detail::convolve(skeleton, chosen, evaluator, errors);
      });
    };
  }

  static void require_equal(std::size_t queries, std::size_t results) {
    if (queries != results) {
      throw InputError("the spans of queries and results differ in length");
    }
  }

  BasicSkeleton<Shapes...> skeleton_;
  K kernel_;
  SumPlan plan_;
  Convolver convolve_;
  detail::Convolution convolution_;
};

/// The field of a skeleton. Throws InputError if the skeleton is empty, or the evaluator's
/// tolerance is negative or not finite.
///
/// It returns a `ConvolutionField<K, Shapes...>`. That is deduced, because Clang 16 would otherwise
/// fail on it before it could say what a kernel lacks.
template <Kernel K = Cauchy, Evaluator E = TreeSum, Primitive... Shapes>
auto make_field(BasicSkeleton<Shapes...> skeleton, K kernel = {}, const E& evaluator = {}) {
  using Result = ConvolutionField<K, Shapes...>;
  if constexpr (detail::Planner<E>) {
    const SumPlan plan = evaluator.plan(skeleton.size());
    return Result(std::move(skeleton), std::move(kernel), plan);
  } else {
    return Result(std::move(skeleton), std::move(kernel), evaluator);
  }
}

}  // namespace sinew

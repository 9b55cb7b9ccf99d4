#pragma once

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
      : skeleton_(std::move(skeleton)),
        kernel_(std::move(kernel)),
        plan_(plan),
        convolution_(skeleton_, kernel_, plan_) {}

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
    convolution_.terms().evaluate<detail::Order::value>(points, results);
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    convolution_.terms().evaluate<detail::Order::jet>(points, results);
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    convolution_.terms().evaluate<detail::Order::enclosure>(balls, results);
  }

  /// Every critical point is a weighted mean of skeleton points, so it lies in their convex hull.
  /// Throws InputError if the skeleton has a plane without a box.
  [[nodiscard]] const OrientedBox& domain() const { return convolution_.domain(); }

  [[nodiscard]] Box extent(double threshold) const {
    double reach = feature_size();
    while (convolution_.mass() *
                   kernel_.profile(detail::square(reach / convolution_.widths().upper)).value >=
               threshold &&
           reach < infinity) {
      reach *= 1.25;
    }
    const Box hull = domain().bounds();
    return {hull.min() - Vector3::Constant(reach), hull.max() + Vector3::Constant(reach)};
  }

  /// Holds every point at which the field is not 0.
  [[nodiscard]] Box support() const {
    return detail::nerve::padded(domain().bounds(),
                                 convolution_.terms().support() * coarsest_size());
  }

  /// The narrowest kernel width, 1 / s.
  [[nodiscard]] double feature_size() const { return convolution_.widths().lower; }

  [[nodiscard]] double coarsest_size() const { return convolution_.widths().upper; }
  [[nodiscard]] double cost() const { return convolution_.terms().cost(); }
  [[nodiscard]] double floor() const { return convolution_.floor(); }
  [[nodiscard]] bool vanishes() const { return convolution_.vanishes(); }
  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return convolution_.is_steep(ball, rate);
  }

  [[nodiscard]] const BasicSkeleton<Shapes...>& skeleton() const { return skeleton_; }
  [[nodiscard]] const K& kernel() const { return kernel_; }
  [[nodiscard]] const SumPlan& plan() const { return plan_; }

 private:
  BasicSkeleton<Shapes...> skeleton_;
  K kernel_;
  SumPlan plan_;
  detail::Convolution convolution_;
};

/// The field of a skeleton. Throws InputError if the skeleton is empty, or the evaluator's
/// tolerance is negative or not finite.
///
/// It returns a `ConvolutionField<K, Shapes...>`. That is deduced, because Clang 16 would otherwise
/// fail on it before it could say what a kernel lacks.
template <Kernel K = Cauchy, Evaluator E = TreeSum, Primitive... Shapes>
auto make_field(BasicSkeleton<Shapes...> skeleton, K kernel = {}, const E& evaluator = {}) {
  const SumPlan plan = evaluator.plan(skeleton.size());
  return ConvolutionField<K, Shapes...>(std::move(skeleton), std::move(kernel), plan);
}

}  // namespace sinew

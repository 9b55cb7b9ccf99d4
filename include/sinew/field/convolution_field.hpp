#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/cauchy_point.hpp"
#include "sinew/field/cauchy_segment.hpp"
#include "sinew/field/cauchy_triangle.hpp"
#include "sinew/field/field.hpp"
#include "sinew/skeleton/hull_box.hpp"

namespace sinew {

/// f(x) = Σ weight ∫ K(s |x - y|) dy over the primitives of a skeleton, of which it keeps a copy.
/// It never changes, so any number of threads may use it. The forms on spans use vector lanes, and
/// need spans of equal length.
template <Kernel K, Primitive... Shapes>
class ConvolutionField {
 public:
  ConvolutionField(BasicSkeleton<Shapes...> skeleton, K kernel)
      : skeleton_(std::move(skeleton)), kernel_(std::move(kernel)) {
    if (skeleton_.empty()) {
      throw InputError("the skeleton is empty; expected at least one primitive");
    }
    for (const auto& element : skeleton_) {
      std::visit([&](const Primitive auto& shape) { prepare(shape, element.style); },
                 element.shape);
    }
    const double size = detail::bounds(pieces(skeleton_, infinity)).sizes().norm();
    const double margin = 1e-6 * size + 1e-9 * narrowest_;
    domain_ = detail::hull_box(pieces(skeleton_, margin), margin);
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
    evaluate<detail::Order::value>(points, results);
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    evaluate<detail::Order::jet>(points, results);
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    evaluate<detail::Order::enclosure>(balls, results);
  }

  /// Every critical point is a weighted mean of skeleton points, so it lies in their convex hull.
  [[nodiscard]] const OrientedBox& domain() const { return domain_; }

  [[nodiscard]] Box extent(double threshold) const {
    double reach = narrowest_;
    while (mass_ * kernel_.profile(detail::square(reach / widest_)).value >= threshold &&
           reach < infinity) {
      reach *= 1.25;
    }
    const Box hull = domain_.bounds();
    return {hull.min() - Vector3::Constant(reach), hull.max() + Vector3::Constant(reach)};
  }

  /// The narrowest kernel width, 1 / s.
  [[nodiscard]] double feature_size() const { return narrowest_; }

  [[nodiscard]] const BasicSkeleton<Shapes...>& skeleton() const { return skeleton_; }
  [[nodiscard]] const K& kernel() const { return kernel_; }

 private:
  template <Primitive Shape>
  using Terms = std::vector<detail::Convolution<K, Shape>>;

  template <Primitive Shape>
  void prepare(const Shape& shape, const Style& style) {
    mass_ += std::get<Terms<Shape>>(terms_).emplace_back(kernel_, shape, style).mass();
    narrowest_ = std::min(narrowest_, 1 / style.s);
    widest_ = std::max(widest_, 1 / style.s);
  }

  template <detail::Order order, Primitive Shape>
  [[gnu::flatten]] void add_terms(detail::Sums& sums, const detail::Probe& probe) const {
    for (const auto& term : std::get<Terms<Shape>>(terms_)) {
      term.template add_to<order>(sums, probe);
    }
  }

  template <detail::Order order, std::copyable Query, std::copyable Result>
  void evaluate(std::span<const Query> queries, std::span<Result> results) const {
    if (queries.size() != results.size()) {
      throw InputError("the spans of queries and results differ in length");
    }
    for (std::size_t first = 0; first < queries.size(); first += detail::lane_count) {
      const std::size_t count = std::min(detail::lane_count, queries.size() - first);
      const detail::Probe probe = detail::make_probe(queries.subspan(first, count));
      detail::Sums sums;
      (add_terms<order, Shapes>(sums, probe), ...);
      for (std::size_t lane = 0; lane < count; ++lane) {
        if constexpr (order == detail::Order::value) {
          results[first + lane] = sums.value(lane);
        } else if constexpr (order == detail::Order::jet) {
          results[first + lane] = sums.jet(lane);
        } else {
          results[first + lane] = sums.enclosure(lane);
        }
      }
    }
  }

  BasicSkeleton<Shapes...> skeleton_;
  K kernel_;
  std::tuple<Terms<Shapes>...> terms_;
  OrientedBox domain_;
  double mass_ = 0;
  double narrowest_ = infinity;
  double widest_ = 0;
};

/// The field of a skeleton. Throws InputError if the skeleton is empty.
template <Kernel K = Cauchy, Primitive... Shapes>
ConvolutionField<K, Shapes...> make_field(BasicSkeleton<Shapes...> skeleton, K kernel = {}) {
  return {std::move(skeleton), std::move(kernel)};
}

}  // namespace sinew

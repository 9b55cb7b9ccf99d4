#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/field/detail/any_integral.hpp"
#include "sinew/field/detail/symmetry.hpp"
#include "sinew/field/enclosure.hpp"

namespace sinew {

/// A positive function on space that fades to 0 far away. The solid is where it reaches a
/// threshold. This is all that the finder, the sweep and the mesher know of it.
///
/// - `enclose(ball)`: the jet at the centre, with bounds that hold throughout the ball.
/// - `domain()`: a box, which may be flat, such that beyond each of its faces the field falls
///   strictly along that face's normal, or along every ray from the box's centre. So it holds every
///   critical point.
/// - `extent(threshold)`: a box that holds the whole solid.
/// - `feature_size()`: the length over which the field changes, at its narrowest.
///
/// All are called from several threads at once. A field may also have `enclose(balls, enclosures)`
/// on spans, to answer many queries at a time; an answer must not depend on its neighbours.
///
/// It may state:
///
/// - `coarsest_size()`: the length over which it changes at its widest, if that exceeds its domain.
/// - `cost()`: about the microseconds that a query takes, if more than one. Budgets are charged for
/// it.
/// - `is_estimated()`: true if its errors are only estimates. Nothing is then certified.
///
/// A field that fades very fast, or to 0, should also have:
///
/// - `floor()`: a value below which critical points are not sought. Places that lie below it are
///   reported as one degenerate region, whose values start at 0.
/// - `vanishes()`: true if it is 0 anywhere. Only critical points where it is positive count.
/// - `is_steep(ball, rate)`: true only if |∇f| > rate f wherever f > 0 in the ball.
template <class F>
concept Field = requires(const F& field, const Ball& ball, double threshold) {
  { field.enclose(ball) } -> std::same_as<Enclosure>;
  { field.domain() } -> std::convertible_to<OrientedBox>;
  { field.extent(threshold) } -> std::convertible_to<Box>;
  { field.feature_size() } -> std::convertible_to<double>;
};

namespace detail {

/// A field whose values are within `error` of another's, and whose derivatives are known far
/// better.
struct Fit {
  AnyIntegral sum;
  double error = 0;
};

/// A reference to any field. The stages work on whole batches through it, so they compile once for
/// all fields, at the price of one indirect call for each batch.
class FieldView {
 public:
  template <Field F>
  explicit FieldView(const F& field)
      : field_(&field),
        enclose_([](const void* self, std::span<const Ball> balls, std::span<Enclosure> results) {
          evaluate(*static_cast<const F*>(self), balls, results);
        }),
        extent_([](const void* self, double threshold) -> Box {
          return static_cast<const F*>(self)->extent(threshold);
        }),
        domain_(field.domain()),
        feature_size_(field.feature_size()),
        coarsest_size_(feature_size_) {
    if constexpr (requires { field.coarsest_size(); }) {
      coarsest_size_ = field.coarsest_size();
    }
    if constexpr (requires { field.cost(); }) {
      cost_ = std::max<double>(field.cost(), 1);
    }
    if constexpr (requires { field.is_estimated(); }) {
      is_estimated_ = field.is_estimated();
    }
    if constexpr (requires { field.floor(); }) {
      floor_ = field.floor();
    }
    if constexpr (requires { field.vanishes(); }) {
      vanishes_ = field.vanishes();
    }
    if constexpr (requires { field.is_steep(Ball{}, 0.0); }) {
      is_steep_ = [](const void* self, const Ball& ball, double rate) -> bool {
        return static_cast<const F*>(self)->is_steep(ball, rate);
      };
    }
    if constexpr (requires { Symmetry(field.symmetry()); }) {
      symmetry_ = [](const void* self) -> Symmetry {
        return static_cast<const F*>(self)->symmetry();
      };
    }
    if constexpr (requires { std::optional<Fit>(field.kernel_fit()); }) {
      fit_ = [](const void* self) -> std::optional<Fit> {
        return static_cast<const F*>(self)->kernel_fit();
      };
    }
  }

  /// For a stage that runs on one thread: its long batches are shared among an executor's.
  [[nodiscard]] FieldView on(const ExecutorView& executor) const {
    FieldView shared = *this;
    shared.executor_ = &executor;
    return shared;
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> enclosures) const {
    if (executor_ == nullptr || cost_ * static_cast<double>(balls.size()) < 1000) {
      enclose_(field_, balls, enclosures);
      return;
    }
    executor_->for_chunks(balls.size(), 32, [&](std::size_t begin, std::size_t end) {
      enclose_(field_, balls.subspan(begin, end - begin), enclosures.subspan(begin, end - begin));
    });
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure enclosure;
    enclose_(field_, {&ball, 1}, {&enclosure, 1});
    return enclosure;
  }

  [[nodiscard]] std::vector<Enclosure> enclose(std::span<const Ball> balls) const {
    std::vector<Enclosure> enclosures(balls.size());
    enclose(balls, enclosures);
    return enclosures;
  }

  [[nodiscard]] const OrientedBox& domain() const { return domain_; }
  [[nodiscard]] Box extent(double threshold) const { return extent_(field_, threshold); }
  [[nodiscard]] double feature_size() const { return feature_size_; }
  [[nodiscard]] double coarsest_size() const { return coarsest_size_; }
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] bool is_estimated() const { return is_estimated_; }
  [[nodiscard]] double floor() const { return floor_; }
  [[nodiscard]] bool vanishes() const { return vanishes_; }

  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return is_steep_ != nullptr && is_steep_(field_, ball, rate);
  }

  [[nodiscard]] Symmetry symmetry() const {
    return symmetry_ != nullptr ? symmetry_(field_) : Symmetry();
  }

  [[nodiscard]] std::optional<Fit> kernel_fit() const {
    return fit_ != nullptr ? fit_(field_) : std::nullopt;
  }

 private:
  const void* field_;
  void (*enclose_)(const void*, std::span<const Ball>, std::span<Enclosure>);
  Box (*extent_)(const void*, double);
  const ExecutorView* executor_ = nullptr;
  OrientedBox domain_;
  double feature_size_;
  double coarsest_size_;
  double cost_ = 1;
  double floor_ = 0;
  bool vanishes_ = false;
  bool is_estimated_ = false;
  bool (*is_steep_)(const void*, const Ball&, double) = nullptr;
  Symmetry (*symmetry_)(const void*) = nullptr;
  std::optional<Fit> (*fit_)(const void*) = nullptr;
};

}  // namespace detail
}  // namespace sinew

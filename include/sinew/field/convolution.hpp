#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/cauchy/terms.hpp"
#include "sinew/field/pull.hpp"
#include "sinew/field/radial/radial_terms.hpp"
#include "sinew/kernel/named_kernel.hpp"
#include "sinew/skeleton/hull_box.hpp"

namespace sinew::detail {

/// The prepared terms of a convolution field. It is the same type for every kernel and skeleton.
class Convolution {
 public:
  template <Kernel K, Primitive... Shapes>
  Convolution(const BasicSkeleton<Shapes...>& skeleton, const K& kernel) {
    if (skeleton.empty()) {
      throw InputError("the skeleton is empty; expected at least one primitive");
    }
    Draft draft;
    if constexpr (std::same_as<K, BuiltInKernel>) {
      std::visit([&](const Kernel auto& chosen) { choose(chosen, draft); }, kernel.choice);
    } else {
      choose(kernel, draft);
    }
    for (const auto& element : skeleton) {
      std::visit([&](const Primitive auto& shape) { prepare(shape, element.style, draft); },
                 element.shape);
    }
    if (!draft.unbounded) {
      const double size = bounds(pieces(skeleton, infinity)).sizes().norm();
      const double margin = 1e-6 * size + 1e-9 * widths_.lower;
      domain_ = hull_box(pieces(skeleton, margin), margin);
    }
    if (kernel_) {
      radial_.finish(*kernel_);
    }
    if (kernel_ && kernel_->convex() && !draft.unbounded) {
      pull_.emplace(std::move(draft.sources), *kernel_);
    }
  }

  template <Order order, std::copyable Query, std::copyable Result>
  void evaluate(std::span<const Query> queries, std::span<Result> results) const {
    if (queries.size() != results.size()) {
      throw InputError("the spans of queries and results differ in length");
    }
    for (std::size_t first = 0; first < queries.size(); first += lane_count) {
      const std::size_t count = std::min(lane_count, queries.size() - first);
      const Probe probe = make_probe(queries.subspan(first, count));
      const Sums sums = cauchy_.sum<order>(probe);
      for (std::size_t lane = 0; lane < count; ++lane) {
        read(results[first + lane], sums, lane);
        if (!radial_.empty()) {
          add_radial(results[first + lane], {probe.centre.at(lane), probe.radius[lane]});
        }
      }
    }
  }

  [[nodiscard]] const OrientedBox& domain() const {
    if (!domain_) {
      throw InputError("a plane is unbounded; expected a box to analyse or mesh it in");
    }
    return *domain_;
  }

  [[nodiscard]] const Range& widths() const { return widths_; }

  /// At least the sum of the weights times the measures.
  [[nodiscard]] double mass() const { return mass_; }

  /// A compact kernel's terms are seldom in reach many at a time.
  [[nodiscard]] double cost() const {
    const double radial = radial_.cost();
    return cauchy_.cost() + (vanishes() && radial_.size() > 2
                                 ? 2 * radial / static_cast<double>(radial_.size())
                                 : radial);
  }

  /// In kernel widths.
  [[nodiscard]] double support() const { return kernel_ ? kernel_->support() : double{infinity}; }

  [[nodiscard]] bool vanishes() const { return kernel_ && kernel_->support() < infinity; }

  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return pull_ && pull_->is_steep(ball, rate);
  }

  /// Without the test by pull, low values are costly to search, most of all near a rim.
  [[nodiscard]] double floor() const {
    if (!kernel_ || kernel_->profile(square(8)).value > 1e-6 * kernel_->profile(0).value) {
      return 0;
    }
    const double with_pull = vanishes() ? 1e-9 : 1e-100;
    const double without = vanishes() ? 1e-4 : 1e-10;
    return faintest_ * kernel_->profile(0).value * (pull_ ? with_pull : without);
  }

 private:
  struct Draft {
    std::map<double, RadiusRule> rules;  ///< By blend.
    std::vector<Source> sources;
    bool unbounded = false;
    bool is_cauchy = false;
  };

  /// A Cauchy field seldom needs the kernel's tables, so it makes them only on demand.
  template <Kernel K>
  void choose(const K& kernel, Draft& draft) {
    draft.is_cauchy = std::same_as<K, Cauchy>;
    kernel_ = draft.is_cauchy ? nullptr : std::make_shared<const RadialKernel>(kernel);
  }

  const RadialKernel& tabulated() {
    if (!kernel_) {
      kernel_ = std::make_shared<const RadialKernel>(Cauchy{});
    }
    return *kernel_;
  }

  template <Primitive Shape>
  void prepare(const Shape& shape, const Style& style, Draft& draft) {
    const int dimension = dimension_of(shape);
    Sizing sizing = plain_sizing(style, dimension);
    if (!style.radius.empty()) {
      const RadiusRule& rule =
          draft.rules.try_emplace(style.blend, tabulated(), style.blend).first->second;
      sizing = rule.sizing(style.radius, dimension, taper_slope(shape, style.radius));
      sizing.gain *= style.boost;
    }
    widths_ = {std::min(widths_.lower, sizing.widths().lower),
               std::max(widths_.upper, sizing.widths().upper)};
    if (is_unbounded(shape)) {
      draft.unbounded = true;
    } else {
      tally(shape, sizing, draft.sources);
    }
    if constexpr (requires { cauchy_.add(shape, style); }) {
      if (draft.is_cauchy && !sizing.tapered()) {
        cauchy_.add(shape, style.radius.empty() ? style : Style{sizing.s(), sizing.weight()});
        return;
      }
    }
    if constexpr (requires { cauchy_.add_taper(shape, sizing); }) {
      if (draft.is_cauchy && shape.length() < 1e4 * sizing.widths().upper) {
        cauchy_.add_taper(shape, sizing);
        return;
      }
    }
    tabulated();
    radial_.add(shape, sizing);
  }

  template <Primitive Shape>
  void tally(const Shape& shape, const Sizing& sizing, std::vector<Source>& sources) {
    const std::size_t first = sources.size();
    add_sources(sources, shape, sizing);
    double mass = 0;
    for (std::size_t k = first; k < sources.size(); ++k) {
      mass += sources[k].mass().upper;
    }
    mass_ += mass;
    faintest_ = std::min({faintest_, mass, sizing.gain});
  }

  static void read(double& value, const Sums& sums, std::size_t lane) { value = sums.value(lane); }
  static void read(Jet& jet, const Sums& sums, std::size_t lane) { jet = sums.jet(lane); }
  static void read(Enclosure& enclosure, const Sums& sums, std::size_t lane) {
    enclosure = sums.enclosure(lane);
  }

  void add_radial(Enclosure& enclosure, const Ball& ball) const {
    radial_.add_to(enclosure, *kernel_, ball, true);
  }

  void add_radial(Jet& jet, const Ball& ball) const {
    Enclosure sum{jet, {}};
    radial_.add_to(sum, *kernel_, ball, false);
    jet = sum.jet;
  }

  void add_radial(double& value, const Ball& ball) const {
    Jet jet{.value = value};
    add_radial(jet, ball);
    value = jet.value;
  }

  std::shared_ptr<const RadialKernel> kernel_;  ///< Only if a term or a radius needs it.
  CauchyTerms cauchy_;
  RadialTerms radial_;
  std::optional<Pull> pull_;
  std::optional<OrientedBox> domain_;
  Range widths_{infinity, 0};
  double mass_ = 0;
  double faintest_ = infinity;  ///< About the lowest that any one primitive peaks.
};

}  // namespace sinew::detail

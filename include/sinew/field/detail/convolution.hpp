#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/pull.hpp"
#include "sinew/field/detail/term_sum.hpp"
#include "sinew/skeleton/detail/hull_box.hpp"

namespace sinew::detail {

/// The prepared terms of a convolution field, and what is known of it as a whole. It is the same
/// type for every kernel and skeleton.
class Convolution {
 public:
  template <Kernel K, Primitive... Shapes>
  Convolution(const BasicSkeleton<Shapes...>& skeleton, const K& kernel, const SumPlan& plan)
      : terms_(kernel) {
    if (skeleton.empty()) {
      throw InputError("the skeleton is empty; expected at least one primitive");
    }
    Draft draft;
    for (const auto& element : skeleton) {
      std::visit([&](const Primitive auto& shape) { prepare(shape, element.style, draft); },
                 element.shape);
    }
    if (!draft.unbounded) {
      const double size = bounds(pieces(skeleton, infinity)).sizes().norm();
      const double margin = 1e-6 * size + 1e-9 * widths_.lower;
      domain_ = hull_box(pieces(skeleton, margin), margin);
    }
    terms_.finish(plan);
    if (has_pull() && !draft.unbounded) {
      pull_.emplace(std::move(draft.sources), *terms_.kernel());
    }
  }

  [[nodiscard]] const TermSum& terms() const { return terms_; }

  [[nodiscard]] const OrientedBox& domain() const {
    if (!domain_) {
      refuse_unbounded_plane();
    }
    return *domain_;
  }

  [[nodiscard]] const Range& widths() const { return widths_; }

  /// At least the sum of the weights times the measures.
  [[nodiscard]] double mass() const { return mass_; }

  [[nodiscard]] bool vanishes() const { return terms_.support() < infinity; }

  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return pull_ && pull_->is_steep(ball, rate);
  }

  /// Without the test by pull, low values are costly to search, most of all near a rim. Those
  /// near the tolerance cannot be searched at all.
  [[nodiscard]] double floor() const {
    const RadialKernel* kernel = terms_.kernel();
    if (kernel == nullptr || kernel->profile(square(8)).value > 1e-6 * kernel->profile(0).value) {
      return 0;
    }
    const double with_pull = vanishes() ? 1e-9 : 1e-100;
    const double without = vanishes() ? 1e-4 : 1e-10;
    const double faint = faintest_ * kernel->profile(0).value * (pull_ ? with_pull : without);
    return std::max(faint, 100 * terms_.tolerance());
  }

 private:
  struct Draft {
    std::map<double, RadiusRule> rules;  ///< By blend.
    std::vector<Source> sources;
    bool unbounded = false;
  };

  [[nodiscard]] bool has_pull() const {
    return terms_.kernel() != nullptr && terms_.kernel()->convex();
  }

  template <Primitive Shape>
  void prepare(const Shape& shape, const Style& style, Draft& draft) {
    const int dimension = dimension_of(shape);
    Sizing sizing = plain_sizing(style, dimension);
    if (!style.radius.empty()) {
      const RadiusRule& rule =
          draft.rules.try_emplace(style.blend, terms_.tabulated(), style.blend).first->second;
      sizing = rule.sizing(style.radius, dimension, taper_slope(shape, style.radius));
      sizing.gain *= style.boost;
    }
    widths_ = {std::min(widths_.lower, sizing.widths().lower),
               std::max(widths_.upper, sizing.widths().upper)};
    if (is_unbounded(shape)) {
      draft.unbounded = true;
    } else {
      tally(shape, sizing, draft);
    }
    terms_.add(shape, style, sizing);
  }

  template <Primitive Shape>
  void tally(const Shape& shape, const Sizing& sizing, Draft& draft) {
    const double mass = most_mass(shape, sizing);
    mass_ += mass;
    faintest_ = std::min({faintest_, mass, sizing.gain});
    if (has_pull()) {
      add_sources(draft.sources, shape, sizing);
    }
  }

  TermSum terms_;
  std::optional<Pull> pull_;
  std::optional<OrientedBox> domain_;
  Range widths_{infinity, 0};
  double mass_ = 0;
  double faintest_ = infinity;  ///< About the lowest that any one primitive peaks.
};

}  // namespace sinew::detail

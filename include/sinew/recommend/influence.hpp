#pragma once

#include <cstddef>
#include <span>
#include <variant>
#include <vector>

#include "sinew/field/convolution_field.hpp"

namespace sinew {

/// One primitive whose style was changed.
struct Alteration {
  std::size_t primitive = 0;  ///< Its position in the new skeleton.
  std::size_t origin = 0;     ///< That of the primitive which it is, or was split from, in the old.
  Style before;
  Style after;
};

namespace detail {

/// The two ways in which a primitive is adjusted, as logarithms of factors.
struct Adjustment {
  double thinning = 0;  ///< Of s. The weight follows, so that a ridge stays at its level.
  double strength = 0;  ///< Of the field alone.

  [[nodiscard]] bool is_none() const { return thinning == 0 && strength == 0; }
  [[nodiscard]] Adjustment times(double k) const { return {k * thinning, k * strength}; }
};

template <Primitive... Shapes>
int dimension_at(const BasicSkeleton<Shapes...>& skeleton, std::size_t k) {
  return std::visit([](const Primitive auto& shape) { return dimension_of(shape); },
                    skeleton[k].shape);
}

Style adjusted(Style style, int dimension, const Adjustment& adjustment);

template <Primitive... Shapes>
BasicSkeleton<Shapes...> adjusted(BasicSkeleton<Shapes...> skeleton,
                                  std::span<const Adjustment> adjustments, double share = 1) {
  for (std::size_t k = 0; k < skeleton.size(); ++k) {
    skeleton.set_style(
        k, adjusted(skeleton[k].style, dimension_at(skeleton, k), adjustments[k].times(share)));
  }
  return skeleton;
}

/// `origins` gives each new primitive's position in the old skeleton.
template <Primitive... Shapes>
std::vector<Alteration> alterations(const BasicSkeleton<Shapes...>& before,
                                    const BasicSkeleton<Shapes...>& after,
                                    std::span<const std::size_t> origins) {
  std::vector<Alteration> changes;
  for (std::size_t k = 0; k < after.size(); ++k) {
    if (before[origins[k]].style != after[k].style) {
      changes.push_back({k, origins[k], before[origins[k]].style, after[k].style});
    }
  }
  return changes;
}

/// For each place and primitive, the derivatives of the field there with respect to that
/// primitive's Adjustment. The one for strength is the primitive's own share of the field.
///
/// At a critical point these are the derivatives of the critical value: the point moves too, but
/// the gradient is 0, so to first order that changes nothing.
template <Kernel K, Primitive... Shapes>
std::vector<std::vector<Adjustment>> influences(const ConvolutionField<K, Shapes...>& field,
                                                const Path& places) {
  constexpr double step = 1e-4;
  const BasicSkeleton<Shapes...>& skeleton = field.skeleton();
  std::vector<std::vector<Adjustment>> result(places.size(),
                                              std::vector<Adjustment>(skeleton.size()));
  std::vector<double> values(places.size());
  for (std::size_t k = 0; k < skeleton.size(); ++k) {
    for (const double side : {-1.0, 1.0}) {
      BasicSkeleton<Shapes...> alone;
      alone.add({skeleton[k].shape,
                 adjusted(skeleton[k].style, dimension_at(skeleton, k), {side * step})});
      ConvolutionField<K, Shapes...>(alone, field.kernel()).values(places, values);
      for (std::size_t place = 0; place < places.size(); ++place) {
        result[place][k].thinning += side * values[place] / (2 * step);
        result[place][k].strength += values[place] / 2;
      }
    }
  }
  return result;
}

}  // namespace detail

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/influence.ipp"
#endif

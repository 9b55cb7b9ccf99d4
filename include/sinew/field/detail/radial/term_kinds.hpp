#pragma once

#include <algorithm>
#include <concepts>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>

#include "sinew/field/detail/any_integral.hpp"
#include "sinew/field/detail/radial/curve_term.hpp"
#include "sinew/field/detail/radial/sheet_terms.hpp"
#include "sinew/field/detail/radial/wedge_term.hpp"
#include "sinew/field/detail/tree/omissions.hpp"

namespace sinew::detail {

/// The integral that a primitive or a kernel brings, as a term.
template <Primitive Shape, Integral I>
struct OwnTerm {
  I integral;
  TermCluster cluster;

  [[nodiscard]] double gap(const Vector3& x) const {
    return gaps_between(cluster, {x, 0}).from_centre;
  }

  [[nodiscard]] Enclosure share(const KernelTable& kernel, const Ball& ball, bool bounded) const {
    Enclosure share;
    if (bounded) {
      share = integral.enclose(ball);
      const double most = kernel.ceiling(gaps_between(cluster, ball).from_ball).value;
      share.values.upper = std::min(share.values.upper, (1 + 1e-9) * cluster.mass * most);
    } else {
      evaluate(integral, {&ball.centre, 1}, std::span<Jet>(&share.jet, 1));
    }
    return share;
  }

  [[nodiscard]] double cost() const { return cost_of(integral); }
};

template <class Owner, class Other>
concept BringsIntegral = requires(const Owner& owner, const Other& other, const Sizing& sizing) {
  { owner.integral(other, sizing) } -> Integral;
};

template <class Shape, class K>
concept HasOwnIntegral = BringsIntegral<Shape, K> || BringsIntegral<K, Shape>;

/// The primitive's has the first say.
template <Kernel K, HasOwnIntegral<K> Shape>
auto own_term(const K& kernel, const Shape& shape, const Sizing& sizing) {
  auto integral = [&] {
    if constexpr (BringsIntegral<Shape, K>) {
      return shape.integral(kernel, sizing);
    } else {
      return kernel.integral(shape, sizing);
    }
  }();
  return OwnTerm<Shape, decltype(integral)>{std::move(integral), cluster_of(shape, sizing)};
}

template <class Shape>
concept CircularCurve = std::same_as<Shape, Arc> || std::same_as<Shape, Circle>;

template <class Shape>
concept UserCurve = Curve<Shape> && !CircularCurve<Shape> && !std::same_as<Shape, Segment> &&
                    !std::same_as<Shape, WeightedSegment>;

/// A variant of terms, to which `+` adds those that a type of primitive needs beyond the usual.
template <Kernel K, std::movable... Kinds>
struct TermKinds {
  using Variant = std::variant<Kinds...>;

  template <Primitive Shape>
  auto operator+(std::type_identity<Shape> /*shape*/) const {
    if constexpr (HasOwnIntegral<Shape, K>) {
      using Own = decltype(own_term(std::declval<K>(), std::declval<Shape>(), Sizing{}));
      return TermKinds<K, Kinds..., Own>::template with_curve<Shape>();
    } else {
      return with_curve<Shape>();
    }
  }

  template <Primitive Shape>
  static auto with_curve() {
    if constexpr (UserCurve<Shape>) {
      return TermKinds<K, Kinds..., CurveTerm<Shape>>{};
    } else {
      return TermKinds{};
    }
  }
};

template <Kernel K, Primitive... Shapes>
using AnyTerm = decltype((TermKinds<K, PointTerm, SegmentTerm, SheetTerm, SolidTerm,
                                    CurveTerm<StraightOrArc>, WedgeTerm>{} +
                          ... + std::type_identity<Shapes>{}))::Variant;

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/any_integral.hpp"
#include "sinew/field/detail/radial/wedge_term.hpp"
#include "sinew/field/detail/tree/nearest_first.hpp"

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

/// A variant of terms, to which `+` adds the own integral of a type of primitive, if it has one.
template <Kernel K, std::movable... Kinds>
struct TermKinds {
  using Variant = std::variant<Kinds...>;

  template <Primitive Shape>
  auto operator+(std::type_identity<Shape> /*shape*/) const {
    if constexpr (HasOwnIntegral<Shape, K>) {
      using Own = decltype(own_term(std::declval<K>(), std::declval<Shape>(), Sizing{}));
      return TermKinds<K, Kinds..., Own>{};
    } else {
      return *this;
    }
  }
};

/// The primitives that are summed one query point at a time: those with an integral of their own,
/// and tapered triangles.
template <Kernel K, Primitive... Shapes>
class SingleTerms {
 public:
  [[nodiscard]] bool empty() const { return terms_.empty(); }

  template <HasOwnIntegral<K> Shape>
  void add_own(const K& kernel, const Shape& shape, const Sizing& sizing) {
    auto term = own_term(kernel, shape, sizing);
    clusters_.push_back(term.cluster);
    terms_.emplace_back(std::move(term));
  }

  void add_tapered(const Simplex& triangle, const Sizing& sizing) {
    for (const WedgeTerm& wedge : wedges_of(triangle, sizing)) {
      clusters_.push_back(wedge.cluster());
      terms_.emplace_back(wedge);
    }
  }

  /// About the microseconds that one query takes.
  [[nodiscard]] double cost() const {
    double sum = 0;
    for (const Term& term : terms_) {
      sum += std::visit([](const auto& kind) { return kind.cost(); }, term);
    }
    return sum * search_.usual_share();
  }

  /// Call once, after the last `add`.
  void finish(const KernelTable& kernel, const SumPlan& plan) {
    search_ = NearestFirst(std::exchange(clusters_, {}), kernel.support(), plan);
  }

  /// Adds every term's share, the nearest first, so that more of the others need only be bounded.
  void add_to(Enclosure& sum, const KernelTable& kernel, const Ball& ball, bool bounded,
              double tolerance) const {
    Omissions omissions(kernel, tolerance);
    const auto gap = [&](std::size_t k) {
      return std::visit([&](const auto& term) { return term.gap(ball.centre); }, terms_[k]);
    };
    const auto omit = [&](const TermCluster& cluster, const Gaps& gaps) {
      return omissions.omit(cluster, gaps, sum.jet.value, sum.values.upper);
    };
    const auto take = [&](std::size_t k) {
      const auto share = [&](const auto& term) { return term.share(kernel, ball, bounded); };
      add_share(sum, std::visit(share, terms_[k]), ball.radius);
    };
    search_.run(ball, gap, omit, take);
    omissions.add_to(sum, ball.radius);
  }

 private:
  using Term = decltype((TermKinds<K, WedgeTerm>{} + ... + std::type_identity<Shapes>{}))::Variant;

  std::vector<TermCluster> clusters_;  ///< For each term, until `finish`.
  std::vector<Term> terms_;
  NearestFirst search_;
};

}  // namespace sinew::detail

#include <atomic>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <numeric>
#include <span>
#include <vector>

#include <doctest/doctest.h>

#include <sinew/field/conformance.hpp>
#include <sinew/field/convolution_field.hpp>

#include "support/random.hpp"

namespace own_terms {

using sinew::Vector3;
using Counter = std::shared_ptr<std::atomic<int>>;

/// weight exp(-s² r²) about some points, which counts its queries.
struct Bells {
  sinew::Path centres;
  sinew::Sizing sizing;
  Counter queries;

  [[nodiscard]] sinew::Enclosure enclose(const sinew::Ball& ball) const {
    ++*queries;
    sinew::Enclosure sum = sinew::EmptyIntegral::enclose(ball);
    const double s = sizing.s;
    for (const Vector3& centre : centres) {
      const Vector3 v = s * (ball.centre - centre);
      const double f = sizing.weight * std::exp(-v.squaredNorm());
      const double third = sinew::Gaussian::third_bound(std::max(v.norm() - s * ball.radius, 0.0));
      const double error = 1e-12 * f * (1 + v.squaredNorm());
      const sinew::Matrix3 bend = 4 * v * v.transpose() - 2 * sinew::Matrix3::Identity();
      sinew::add_share(sum,
                       {{f, -2 * s * f * v, s * s * f * bend},
                        {error, error * s, error * s * s, sizing.weight * s * s * s * third}},
                       ball.radius);
    }
    return sum;
  }
};

/// The Gaussian, with a closed form for tiny tetrahedra and bulk terms for points of one width.
struct CountingGaussian : sinew::Gaussian {
  Counter single = std::make_shared<std::atomic<int>>();
  Counter bulk = std::make_shared<std::atomic<int>>();

  [[nodiscard]] Bells integral(const sinew::Tetrahedron& tiny, const sinew::Sizing& sizing) const {
    sinew::Sizing point = sizing;
    point.weight *= tiny.simplices(0).front().measure();
    return {{(tiny.a + tiny.b + tiny.c + tiny.d) / 4}, point, single};
  }
};

/// Sums the first primitive, and only bounds the others.
struct FirstOnly {
  template <sinew::Integral Near, sinew::Integral Far>
  struct Sum {
    Near near;
    Far far;

    [[nodiscard]] sinew::Enclosure enclose(const sinew::Ball& ball) const {
      sinew::Enclosure sum = near.enclose(ball);
      sinew::add_share(sum, far.enclose(ball), ball.radius);
      return sum;
    }
  };

  template <sinew::Terms T>
  static auto arrange(const T& terms) {
    std::vector<std::size_t> all(terms.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    auto near = terms.sum(std::span(all).first(1));
    auto far = terms.bound(std::span(all).subspan(1));
    return Sum<decltype(near), decltype(far)>{std::move(near), std::move(far)};
  }
};

}  // namespace own_terms

template <>
struct sinew::BulkTerms<own_terms::CountingGaussian> {
  own_terms::Bells bells;

  bool add(const Point& point, const Sizing& sizing) {
    bells.sizing = bells.centres.empty() ? sizing : bells.sizing;
    if (sizing.s == bells.sizing.s) {
      bells.centres.push_back(point.position);
    }
    return sizing.s == bells.sizing.s;
  }

  own_terms::Bells finish(const own_terms::CountingGaussian& kernel, const SumPlan& /*plan*/) {
    bells.queries = kernel.bulk;
    return bells;
  }
};

TEST_CASE("a kernel's own integrals and bulk terms serve beside the general rule") {
  using sinew::Vector3;
  constexpr double edge = 1e-5;
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{{1, 0, 0}}, {.s = 2});
  skeleton.add(sinew::Point{{0, 1, 0}}, {.s = 2});
  skeleton.add(sinew::Point{{0, 0, 1}}, {.s = 1});  // The bulk terms decline it.
  skeleton.add(sinew::Segment{{0, 0, 0}, {2, 0, 0}});
  skeleton.add(
      sinew::Tetrahedron{
          {edge, edge, edge}, {edge, -edge, -edge}, {-edge, edge, -edge}, {-edge, -edge, edge}},
      {.weight = 3 / (8 * edge * edge * edge)});
  const own_terms::CountingGaussian kernel;
  const auto field = sinew::make_field(skeleton, kernel);

  const double segment = std::sqrt(std::numbers::pi) / 2 * std::erf(2.0);
  CHECK(field.value(Vector3::Zero()) ==
        doctest::Approx(2 * std::exp(-4.0) + std::exp(-1.0) + segment + 1).epsilon(1e-12));
  CHECK(*kernel.single == 1);
  CHECK(*kernel.bulk == 1);
  CHECK(sinew::check_field(field, {.samples = 200}).passed());
}

TEST_CASE("what an evaluator only bounds lies within its remainder") {
  using sinew::Vector3;
  support::Random random(17);
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{{0, 0, 0}});
  skeleton.add(sinew::Circle{{9, 0, 0}, {1, 1, 0}, 2}, {.s = 0.8});
  skeleton.add(sinew::Segment{{8, 3, 0}, {12, 5, 1}}, {.radius = {0.3, 0.9}});
  skeleton.add(sinew::Triangle{{7, 0, 3}, {9, 1, 4}, {8, -2, 3}}, {.weight = 3});
  const auto exact = sinew::make_field(skeleton);
  const auto culled = sinew::make_field(skeleton, sinew::Cauchy{}, own_terms::FirstOnly{});

  for (int trial = 0; trial < 200; ++trial) {
    const Vector3 place(random.uniform(-3, 12), random.uniform(-3, 3), random.uniform(-3, 3));
    const sinew::Enclosure bounded = culled.enclose(sinew::Ball{place, 0.1});
    const sinew::Jet truth = exact.jet(place);
    CHECK(bounded.jet.value == doctest::Approx(std::pow(1 + place.squaredNorm(), -2)));
    CHECK(std::abs(bounded.jet.value - truth.value) <= bounded.remainder.value);
    CHECK((bounded.jet.gradient - truth.gradient).norm() <= bounded.remainder.gradient);
    CHECK(bounded.values.contains(truth.value));
  }

  // Another skeleton keeps the evaluator.
  skeleton.set_style(0, {.weight = 2});
  CHECK(culled.with(skeleton).value(Vector3::Zero()) == 2);
}

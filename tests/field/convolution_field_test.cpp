#include "sinew/field/convolution_field.hpp"

#include <doctest/doctest.h>

#include <cstddef>
#include <vector>

#include "support/enclosure_checks.hpp"
#include "support/models.hpp"
#include "support/similarity.hpp"

namespace convolution_field_test {

using sinew::Ball;
using sinew::Enclosure;
using sinew::Jet;
using sinew::Vector3;
using support::CauchyField;

static_assert(sinew::Field<CauchyField>);

namespace {

bool identical(const Jet& a, const Jet& b) {
  return a.value == b.value && a.gradient == b.gradient && a.hessian == b.hessian;
}

bool identical(const Enclosure& a, const Enclosure& b) {
  const Vector3 skew(1, 2, 3);
  return identical(a.jet, b.jet) && a.cubic.along(skew) == b.cubic.along(skew) &&
         a.remainder.in_value(1) == b.remainder.in_value(1) && a.values.lower == b.values.lower &&
         a.values.upper == b.values.upper && a.flatness.axis == b.flatness.axis &&
         a.flatness.fourth == b.flatness.fourth;
}

/// Near and far places side by side, so that neighbouring lanes take different branches.
sinew::Path mixed_places(std::size_t count) {
  support::Random random(count);
  sinew::Path places(count);
  for (Vector3& place : places) {
    place = random.in_ball(random.log_uniform(1, 1e5));
  }
  return places;
}

}  // namespace

TEST_CASE("field: a batch of any length gives the very results of single queries") {
  const CauchyField field = sinew::make_field(support::example("bottle_opener"));
  for (const std::size_t count : {0U, 1U, 3U, 8U, 9U, 37U}) {
    const sinew::Path places = mixed_places(count);
    std::vector<Ball> balls;
    for (const Vector3& place : places) {
      balls.push_back({place, 0.1 * place.norm()});
    }
    std::vector<double> values(count);
    std::vector<Jet> jets(count);
    std::vector<Enclosure> enclosures(count);
    field.values(places, values);
    field.jets(places, jets);
    field.enclose(balls, enclosures);
    for (std::size_t k = 0; k < count; ++k) {
      CHECK(values[k] == field.value(places[k]));
      CHECK(identical(jets[k], field.jet(places[k])));
      CHECK(identical(enclosures[k], field.enclose(balls[k])));
    }
  }
}

TEST_CASE("field: values, jets and enclosures agree to rounding") {
  const CauchyField field = sinew::make_field(support::example("bottle_opener"));
  for (const Vector3& place : mixed_places(50)) {
    const Enclosure enclosure = field.enclose(Ball{place, 0});
    const Jet jet = field.jet(place);
    CHECK(std::abs(field.value(place) - enclosure.jet.value) <= enclosure.remainder.value);
    CHECK(std::abs(jet.value - enclosure.jet.value) <= enclosure.remainder.value);
    CHECK((jet.gradient - enclosure.jet.gradient).norm() <= enclosure.remainder.gradient);
    CHECK((jet.hessian - enclosure.jet.hessian).norm() <= enclosure.remainder.hessian);
  }
}

TEST_CASE("field: a box's enclosure holds the values at its corners") {
  const CauchyField field = sinew::make_field(support::parse("point 0 0 0"));
  const sinew::Box box(Vector3::Constant(20), Vector3::Constant(22));
  CHECK(field.enclose(box).values.contains(field.value(box.min())));
  CHECK(field.enclose(box).values.contains(field.value(box.max())));
}

TEST_CASE("field: it is below the threshold on the faces of the extent") {
  support::Random random(5);
  for (unsigned trial = 0; trial < 300; ++trial) {
    const CauchyField field = sinew::make_field(support::random_skeleton(trial, 1 + trial % 7));
    const double threshold = random.log_uniform(1e-12, 10);
    const sinew::Box extent = field.extent(threshold);
    Vector3 place = extent.center() + random.in_cube(1);
    place[trial % 3] = (trial % 2 == 0 ? extent.min() : extent.max())[trial % 3];
    CHECK(field.value(place) < threshold);
  }
}

TEST_CASE("field: it falls away from every face of the domain") {
  support::Random random(6);
  for (unsigned seed = 0; seed < 14; ++seed) {
    CAPTURE(seed);
    support::check_domain(sinew::make_field(support::random_skeleton(seed, 1 + seed % 7)), random);
  }
}

TEST_CASE("field: a planar skeleton has a flat domain, however it is turned") {
  const support::Similarity turn{.rotation = support::Random(7).rotation(), .shift = {5, 6, 7}};
  const Vector3 half = sinew::make_field(turn(support::example("octagon"))).domain().half;
  CHECK(half.minCoeff() < 1e-5 * half.maxCoeff());
}

TEST_CASE("field: the feature size is the narrowest width") {
  CHECK(sinew::make_field(support::parse("point 0 0 0 s=4\npoint 1 0 0")).feature_size() == 0.25);
}

TEST_CASE("field: an empty skeleton and unequal spans are refused") {
  CHECK_THROWS_AS(sinew::make_field(sinew::Skeleton()), sinew::InputError);
  std::vector<double> values(2);
  CHECK_THROWS_AS(sinew::make_field(support::cuboid()).values(mixed_places(3), values),
                  sinew::InputError);
}

}  // namespace convolution_field_test

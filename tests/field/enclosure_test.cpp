#include <doctest/doctest.h>

#include <string>

#include "support/enclosure_checks.hpp"
#include "support/models.hpp"

namespace enclosure_test {

using sinew::Ball;
using sinew::Vector3;
using support::CauchyField;

namespace {

/// Balls from a millionth of a width to many widths, from on the skeleton to far away.
void check_balls_around(const sinew::Skeleton& skeleton, int count) {
  const CauchyField field = sinew::make_field(skeleton);
  const sinew::OrientedBox& domain = field.domain();
  support::Random random(4);
  for (int trial = 0; trial < count; ++trial) {
    const Vector3 inside = domain.to_world(domain.half.cwiseProduct(random.in_cube(1)));
    const Vector3 away = random.in_ball(random.log_uniform(1e-2, 300));
    const double radius = (1 + away.norm()) * random.log_uniform(trial % 4 == 0 ? 1e-6 : 0.02, 3);
    support::check_enclosure(field, Ball{inside + away, radius}, random);
  }
}

}  // namespace

TEST_CASE("enclosure: no sample of one primitive's field escapes its bounds") {
  for (const std::string model :
       {"point 1 2 3   s=0.7 weight=2", "segment 0 0 0   1e-4 0 0", "segment 0 0 0   2 1 -1   s=2",
        "segment 0 0 0   90 40 10", "triangle 0 0 0   0.01 0 0   0 0.01 0",
        "triangle 0 0 0   3 0 1   -1 2 0   s=0.6", "triangle 0 0 0   80 0 9   0 70 0",
        "triangle 0 0 0   20 0 0   9 0.001 0"}) {
    CAPTURE(model);
    check_balls_around(support::parse(model), 400);
  }
}

TEST_CASE("enclosure: no sample of a mixed skeleton's field escapes its bounds") {
  for (unsigned seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    check_balls_around(support::random_skeleton(seed), 100);
  }
}

TEST_CASE("enclosure: the bound on a small ball is nearly attained") {
  const CauchyField field = sinew::make_field(support::parse("point 0 0 0"));
  const Ball ball{{2, 0, 0}, 0.01};
  const sinew::Enclosure enclosure = field.enclose(ball);
  const sinew::Matrix3 change = field.jet({1.99, 0, 0}).hessian - enclosure.jet.hessian;
  CHECK(enclosure.beyond_jet().in_hessian(ball.radius) < 1.5 * support::operator_norm(change));
}

TEST_CASE("enclosure: along a long strut or within a wide sheet, the bound is far tighter") {
  for (const std::string model :
       {"segment -50 0 0   50 0 0", "triangle -50 -50 0   50 -50 0   0 50 0"}) {
    const sinew::Enclosure enclosure =
        sinew::make_field(support::parse(model)).enclose(Ball{{0, 0, 0.1}, 0.2});
    CHECK(enclosure.beyond_jet_along(Vector3::UnitX(), 0.2).in_gradient(0.2) <
          1e-6 * enclosure.beyond_jet().in_gradient(0.2));
  }
}

}  // namespace enclosure_test

#include <doctest/doctest.h>

#include <variant>

#include "sinew/field/convolution_field.hpp"
#include "support/enclosure_checks.hpp"

namespace straight_runs_test {
namespace {

using sinew::Ball;
using sinew::Vector3;

/// Eight steps along a slanted line, in two styles and both directions. One joint is `off` the
/// line.
sinew::Skeleton steps(double off, support::Random& random) {
  const Vector3 start = random.in_cube(50);
  const Vector3 step = 2 * random.direction();
  const auto joint = [&](int k) -> Vector3 {
    return start + k * step + (k == 3 ? off : 0) * step.unitOrthogonal();
  };
  sinew::Skeleton skeleton;
  for (int k = 0; k < 8; ++k) {
    skeleton.add(sinew::Segment{joint(k + k % 2), joint(k + 1 - k % 2)}, {.s = k < 6 ? 1 : 1.5});
  }
  return skeleton;
}

TEST_CASE("segments in line become one term, whose bounds hold the sum of theirs") {
  for (const double off : {0.0, 5e-13, 1e-6}) {
    support::Random random(7);
    const sinew::Skeleton skeleton = steps(off, random);
    const auto joined = sinew::make_field(skeleton);
    const auto apart = sinew::make_field(skeleton, sinew::Cauchy{}, sinew::DirectSum{});
    CHECK(joined.cost() == doctest::Approx(apart.cost() * (off < 1e-9 ? 2 : 5) / 8));
    for (int trial = 0; trial < 200; ++trial) {
      const Vector3 near = std::get<sinew::Segment>(skeleton[random.below(8)].shape).a;
      const Ball ball{near + random.in_ball(2), random.log_uniform(1e-6, 0.5)};
      const Vector3 step = random.in_ball(ball.radius);
      const sinew::Enclosure sample = apart.enclose(Ball{ball.centre + step, 0});
      support::check_jet_bounds(joined.enclose(ball), sample, (ball.centre + step) - ball.centre);
    }
  }
}

}  // namespace
}  // namespace straight_runs_test

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <variant>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "support/enclosure_checks.hpp"
#include "support/kernels.hpp"
#include "support/specimens.hpp"

namespace pair_bounds_test {

using sinew::Ball;
using sinew::Vector3;
using support::Random;
using support::specimens::Specimen;

namespace {

/// A ball of any size, at or about one of the specimen's awkward places.
Ball random_ball(const Specimen& specimen, Random& random) {
  const Vector3& place = specimen.places[random.below(specimen.places.size())];
  const double spread = random.below(4) == 0 ? random.log_uniform(1e-6, 8) : 1.2;
  return {place + random.in_ball(spread), random.log_uniform(1e-3, 1.5)};
}

/// Four specimens at once, so that their bounds and their flat directions must be pooled.
std::vector<Specimen> mixtures(Random& random) {
  const std::vector<Specimen> all = support::specimens::all();
  std::vector<Specimen> result(8);
  for (Specimen& mixture : result) {
    mixture.name = "mixture";
    for (int k = 0; k < 4; ++k) {
      const Specimen& part = all[random.below(all.size())];
      mixture.name += ", " + part.name;
      mixture.places.insert(mixture.places.end(), part.places.begin(), part.places.end());
      for (const sinew::Skeleton::Element& element : part.skeleton) {
        std::visit(
            [&](const sinew::Primitive auto& shape) { mixture.skeleton.add(shape, element.style); },
            element.shape);
      }
    }
  }
  return result;
}

void check_bounds(const std::vector<Specimen>& specimens, Random& random) {
  for (const Specimen& specimen : specimens) {
    INFO("for the ", specimen.name);
    support::for_each_kernel([&](const std::string& name, const sinew::Kernel auto& kernel) {
      const sinew::ConvolutionField field = sinew::make_field(specimen.skeleton, kernel);
      for (int trial = 0; trial < 40; ++trial) {
        support::check_enclosure(field, random_ball(specimen, random), random,
                                 name == "soft" || name == "metaball");
      }
    });
  }
}

/// The least |∇f| / f among samples of a ball at which f is surely positive, rounded up by their
/// own errors.
template <sinew::Field F>
double gentlest_rate(const F& field, const Ball& ball, Random& random) {
  const Vector3 uphill = field.jet(ball.centre).gradient.normalized();
  double least = sinew::infinity;
  for (const Vector3& offset : {uphill, Vector3(-uphill), random.direction(), random.in_ball(1)}) {
    const sinew::Enclosure sample =
        field.enclose(Ball{ball.centre + 0.999 * ball.radius * offset, 0});
    const double value = sample.jet.value - sample.remainder.value;
    if (value > 0) {
      least = std::min(least, (sample.jet.gradient.norm() + sample.remainder.gradient) / value);
    }
  }
  return least;
}

/// Asks each ball for the very rate that a sample refutes. Returns how many of the balls are
/// claimed to be steep at a tenth of that rate.
template <sinew::Field F>
int check_steepness(const F& field, const Specimen& specimen, Random& random) {
  int claims = 0;
  for (int trial = 0; trial < 25; ++trial) {
    const Ball ball = random_ball(specimen, random);
    const double rate = gentlest_rate(field, ball, random);
    if (rate < sinew::infinity) {
      INFO("in the ball of radius ", ball.radius, " at ", sinew::detail::to_text(ball.centre));
      CHECK_FALSE(field.is_steep(ball, rate * (1 + 1e-9)));
      claims += field.is_steep(ball, rate / 10) ? 1 : 0;
    }
  }
  return claims;
}

}  // namespace

TEST_CASE("pair bounds: no sample of any pair falls outside its enclosure") {
  Random random(1);
  check_bounds(support::specimens::all(), random);
}

TEST_CASE("pair bounds: no sample of a mixed skeleton falls outside its enclosure") {
  Random random(2);
  check_bounds(mixtures(random), random);
}

TEST_CASE("pair bounds: a ball that is said to be steep holds no gentle sample") {
  Random random(3);
  std::vector<Specimen> specimens = mixtures(random);
  const std::vector<Specimen> pairs = support::specimens::all();
  specimens.insert(specimens.end(), pairs.begin(), pairs.end());
  support::for_each_kernel([&](const std::string& name, const sinew::Kernel auto& kernel) {
    int claims = 0;
    for (const Specimen& specimen : specimens) {
      INFO("for the ", specimen.name);
      claims += check_steepness(sinew::make_field(specimen.skeleton, kernel), specimen, random);
    }
    if (name != "cauchy" && name != "bare") {
      CHECK(claims > 100);  // A test that never claims would pass the rest.
    }
  });
}

}  // namespace pair_bounds_test

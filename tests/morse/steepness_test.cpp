#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "sinew/critical/certified_finder.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/morse/morse_sweep.hpp"
#include "support/enclosure_checks.hpp"
#include "support/kernels.hpp"

namespace steepness_test {

using sinew::CriticalPoint;
using sinew::CriticalSet;
using sinew::Vector3;

TEST_CASE("steepness: no ball that holds a critical point is said to be steep") {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Arc{{0, 0, 0}, {1.4, 1.5, 0.2}, {3, 0, 0}}, {.radius = {0.6, 0.9}});
  skeleton.add(sinew::Segment{{0, -1.2, 0.5}, {3, -0.9, 1}}, {.radius = {0.8, 0.5}});
  skeleton.add(sinew::Circle{{1.5, 0, 2.2}, {0, 0.3, 1}, 1}, {.stretch = {Vector3(0, 0, 1.3)}});
  skeleton.add(sinew::Tetrahedron{{4, 0, 0}, {5.5, 0, 0}, {4.5, 1.5, 0}, {4.5, 0.5, 1.5}});
  support::Random random(4);
  for (const std::string name : {"cauchy", "gaussian", "compact"}) {
    CAPTURE(name);
    const auto field = sinew::make_field(skeleton, sinew::named_kernel(name));
    const CriticalSet critical = sinew::CertifiedFinder{}.find(field, sinew::SerialExecutor{});
    REQUIRE(critical.points.size() >= 5);
    for (const CriticalPoint& point : critical.points) {
      for (int trial = 0; trial < 200; ++trial) {
        const double radius = random.log_uniform(1e-5, 1);
        const Vector3 centre = point.position + radius * random.direction();
        CHECK_FALSE(field.is_steep({centre, radius + point.error}, 0));
      }
    }
    CHECK(field.is_steep({{1.4, 2.4, 0}, 0.1}, 0));
  }
}

TEST_CASE("steepness: a tilt that is searched only in the gentle places has all its points") {
  sinew::Skeleton rings;
  rings.add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 3});
  rings.add(sinew::Segment{{3, 0, 0}, {6, 1, 2}});
  sinew::Skeleton mirrored;
  mirrored.add(sinew::Segment{{-8, 0.75, 0}, {8, 0.75, 0}});
  mirrored.add(sinew::Segment{{-8, -0.75, 0}, {8, -0.75, 0}});
  const sinew::SerialExecutor serial;
  for (const sinew::Skeleton& skeleton : {rings, mirrored}) {
    for (const std::string name : {"gaussian", "compact"}) {
      CAPTURE(name);
      const auto field = sinew::make_field(skeleton, sinew::named_kernel(name));
      CriticalSet critical = sinew::CertifiedFinder{}.find(field, serial);
      REQUIRE(critical.gentle);
      const CriticalSet quick = sinew::MorseSweep{}.sweep(field, critical, serial).net.nodes;
      critical.gentle.reset();
      const CriticalSet whole = sinew::MorseSweep{}.sweep(field, critical, serial).net.nodes;
      CHECK(quick.certified);
      CHECK(quick.work.boxes < whole.work.boxes);
      CHECK(std::ranges::equal(quick.points, whole.points,
                               [](const CriticalPoint& a, const CriticalPoint& b) {
                                 return a.ball().contains(b.position);
                               }));
    }
  }
}

}  // namespace steepness_test

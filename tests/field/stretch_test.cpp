#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "sinew/field/conformance.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/io/read_model.hpp"
#include "sinew/io/write_model.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/network/to_network.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/repair.hpp"
#include "support/enclosure_checks.hpp"
#include "support/kernels.hpp"

namespace stretch_test {

using doctest::Approx;
using sinew::Vector3;

namespace {

sinew::Skeleton drawn(const std::string& lines) {
  return sinew::parse_model("sinew 1\n" + lines + "\n", "drawn").skeleton;
}

/// Stands a bound in for the first primitive.
struct FirstBounded {
  template <sinew::Terms T>
  static auto arrange(const T& terms) {
    return terms.bound(std::vector<std::size_t>{0});
  }
};

}  // namespace

TEST_CASE("stretch: a ball becomes an ellipsoid") {
  const sinew::Skeleton ball = drawn("point 1 2 3  radius=2  stretch=0,1.8,2.4, 0.5,0,0");
  support::for_each_kernel([&](const std::string& /*name*/, const sinew::Kernel auto& kernel) {
    const auto field = sinew::make_field(ball, kernel);
    for (const Vector3& axis : {Vector3(0, 3.6, 4.8), Vector3(1, 0, 0), Vector3(0, 1.6, -1.2)}) {
      CHECK(field.value(Vector3(1, 2, 3) + axis) == Approx(1).epsilon(1e-9));
    }
  });
  const sinew::Surface surface =
      sinew::polygonize(sinew::make_field(ball, sinew::Compact{}), 1, {.tolerance = 0.004});
  CHECK(sinew::measure(surface).volume == Approx(4 * std::numbers::pi / 3 * 12).epsilon(0.005));
}

TEST_CASE("stretch: a plane gathers the field along it, and spreads it across") {
  const auto plain = sinew::make_field(drawn("plane 0 0 0  0 0 1"));
  const auto field = sinew::make_field(drawn("plane 0 0 0  0 0 1  stretch=2,0,0, 0,0,3"));
  CHECK(field.value({5, 6, 1.5}) == Approx(2 * plain.value({0, 0, 0.5})).epsilon(1e-12));
}

TEST_CASE("stretch: enclosures hold, alone and among other stretches") {
  support::Random random(18);
  for (const std::string lines :
       {"segment -4 0 0  4 1 0  stretch=1,2,2",
        "triangle -4 -3 0  4 -3 1  0 5 0  stretch=0.2,0,0.3",
        "circle 0 0 0  0 0 1  2  stretch=2,1,1",
        "arc -3 0 0  0 1 0  3 0 1  radius=0.5,1  stretch=0,0.5,0",
        "point 1 0 0  stretch=2,2,0\nsegment 0 0 0  0 3 1  stretch=0,1,-2, 0.5,0,0\npoint 0 1 1"}) {
    INFO(lines);
    support::for_each_kernel([&](const std::string& name, const sinew::Kernel auto& kernel) {
      const auto field = sinew::make_field(drawn(lines), kernel);
      for (int trial = 0; trial < 40; ++trial) {
        support::check_enclosure(field, {random.in_ball(2.5), random.log_uniform(1e-3, 1)}, random,
                                 name == "soft" || name == "metaball");
      }
    });
    CHECK(sinew::check_field(sinew::make_field(drawn(lines))).passed());
  }
}

TEST_CASE("stretch: an evaluator's bound covers the stretched field") {
  const sinew::Skeleton ball = drawn("point 0 0 0  stretch=4,0,0");
  const auto bounded = sinew::make_field(ball, sinew::Compact{}, FirstBounded{});
  CHECK(bounded.enclose(sinew::Ball{{3, 0, 0}, 0}).remainder.value >= std::pow(1 - 9.0 / 16, 3));
  CHECK(bounded.support().contains(Vector3(3.99, 0, 0)));
}

TEST_CASE("stretch: a peak is found outside the convex hull") {
  // Two needles cross at (0, 2, 0), off the line between their centres.
  const auto field = sinew::make_field(
      drawn("point -2 0 0  s=3  stretch=20,20,0\npoint 2 0 0  s=3  stretch=-20,20,0"),
      sinew::Gaussian{});
  const sinew::Report report = sinew::analyze(field);
  REQUIRE(report.critical.certified);
  CHECK((report.critical.points.back().position - Vector3(0, 2, 0)).norm() < 0.01);
  CHECK(report.sweep.intervals.back().betti == sinew::Betti{1, 0, 0});
}

TEST_CASE("stretch: the critical values are those of the drawing in round space") {
  // Halving y takes the first drawing to the second, and halves the length of the long sides.
  const std::string oval = " stretch=0,2,0\n";
  const sinew::Skeleton stretched =
      drawn("segment 0 0 0  6 0 0" + oval + "segment 6 0 0  6 14 0" + oval +
            "segment 6 14 0  0 14 0" + oval + "segment 0 14 0  0 0 0" + oval);
  const sinew::Skeleton round = drawn(
      "segment 0 0 0  6 0 0\nsegment 6 0 0  6 7 0  weight=2\n"
      "segment 6 7 0  0 7 0\nsegment 0 7 0  0 0 0  weight=2");
  for (const std::string name : {"cauchy", "compact"}) {
    const auto best = [&](const sinew::Skeleton& skeleton) {
      return sinew::analyze(sinew::make_field(skeleton, sinew::named_kernel(name)))
          .recommended.value();
    };
    const auto found = best(stretched);
    CHECK(found.certified);
    CHECK(found.threshold == Approx(best(round).threshold).epsilon(1e-4));
  }
}

TEST_CASE("stretch: a ring that is stretched in its plane has two peaks and two saddles") {
  for (const std::string name : {"cauchy", "gaussian", "compact", "soft", "metaball"}) {
    INFO(name);
    const auto field = sinew::make_field(drawn("circle 0 0 0  0 0 1  4  stretch=2,0,0"),
                                         sinew::named_kernel(name));
    const sinew::Report report = sinew::analyze(field);
    REQUIRE(report.recommended);
    CHECK(report.recommended->certified);
    const std::vector<sinew::CriticalPoint>& points = report.critical.points;
    CHECK(std::ranges::count(points, int{sinew::peak}, &sinew::CriticalPoint::index) == 2);
    CHECK(std::ranges::count(points, int{sinew::bridge}, &sinew::CriticalPoint::index) == 2);
    CHECK(std::abs(points.back().position.x()) < 1e-6);
  }
}

TEST_CASE("stretch: the level ridge of an oval ring is searched as quickly as a round one's") {
  const auto found = [](const std::string& option) {
    const sinew::Skeleton ring = drawn("circle 0 0 0  0 0 1  4" + option);
    return sinew::analyze(sinew::make_field(ring, sinew::Compact{})).critical;
  };
  const sinew::CriticalSet oval = found("  stretch=0,0,3");
  const sinew::CriticalSet round = found("");
  REQUIRE(oval.certified);
  CHECK(oval.work.boxes < 2 * round.work.boxes);
  CHECK(oval.degenerate.front().values.upper == Approx(round.degenerate.front().values.upper));
}

TEST_CASE("stretch: it is saved, kept by repair, and bars the way to a network") {
  const sinew::Model model = sinew::parse_model(
      "sinew 1\nsegment 0 0 0  9 0 0  stretch=0,0,2\n"
      "segment 0 1.5 0  9 1.5 0  s=1.1  stretch=0,0,2, 0.3,1,0\n",
      "drawn");
  const sinew::Skeleton again = sinew::parse_model(sinew::format_model(model), "saved").skeleton;
  CHECK(!sinew::to_network(model.skeleton));
  const auto repaired =
      sinew::repair(sinew::make_field(model.skeleton), {.mode = sinew::RepairMode::common});
  CHECK(repaired.mended);
  for (std::size_t k = 0; k < 2; ++k) {
    CHECK(again[k].style == model.skeleton[k].style);
    CHECK(repaired.skeleton[k].style.stretch == model.skeleton[k].style.stretch);
  }
}

TEST_CASE("stretch: bad ones are refused") {
  for (const std::string numbers : {"2", "1,2,3,4", "0,0,0", "0,0,101", "0,0,2, 0,0.1,-3"}) {
    CHECK_THROWS_WITH(drawn("point 0 0 0  stretch=" + numbers), doctest::Contains("stretch"));
  }
}

}  // namespace stretch_test

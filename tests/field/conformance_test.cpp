#include "sinew/field/conformance.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "sinew/field/convolution_field.hpp"
#include "sinew/io/read_model.hpp"

namespace field_conformance_test {

using namespace sinew;

auto field_of(const std::string& lines, const std::string& kernel = "cauchy") {
  return make_field(parse_model("sinew 1\n" + lines, "m").skeleton, named_kernel(kernel));
}

/// A sound field, with faults to order.
struct Spoiled {
  decltype(field_of("")) sound = field_of("segment 0 0 0  6 2 1");
  std::function<void(Enclosure&)> spoil = [](Enclosure& /*enclosure*/) {};
  OrientedBox box = sound.domain();
  double threshold_factor = 1;
  double batch_error = 0;

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure enclosure = sound.enclose(ball);
    spoil(enclosure);
    return enclosure;
  }
  void enclose(std::span<const Ball> balls, std::span<Enclosure> enclosures) const {
    for (std::size_t k = 0; k < balls.size(); ++k) {
      enclosures[k] = enclose(balls[k]);
      enclosures[k].jet.value += k > 0 ? batch_error : 0;
    }
  }
  [[nodiscard]] OrientedBox domain() const { return box; }
  [[nodiscard]] Box extent(double threshold) const {
    return sound.extent(threshold_factor * threshold);
  }
  [[nodiscard]] double feature_size() const { return sound.feature_size(); }
};

TEST_CASE("check_field: every kernel passes with every primitive") {
  for (const std::string kernel : {"cauchy", "gaussian", "compact", "soft", "metaball"}) {
    for (const std::string shape : {
             "point 1 2 3  s=2",
             "segment 0 0 0  6 2 1",
             "segment 0 0 0  3 1 1  weight=1,0,3",
             "segment 0 0 0  3 1 1  radius=0.5,0.2",
             "arc 2 0 0  0 2 1  -2 0 0",
             "circle 1 0 0  1 1 2  1.5",
             "triangle 0 0 0  4 0 1  1 3 0",
             "triangle 0 0 0  2 0 1  1 2 0  radius=0.5,0.4,0.3",
             "tetrahedron 0 0 0  2 0 0  0 2 0  0 0 2",
             "box -2 -2 -2  2 2 2\nplane 0 0 0  1 2 3",
         }) {
      const Conformance result = check_field(field_of(shape, kernel), {.samples = 40});
      CHECK_MESSAGE(result.passed(), kernel, " ", shape, ": ", to_string(result));
    }
  }
}

TEST_CASE("check_field: a wrong derivative is named") {
  Spoiled field;
  REQUIRE(check_field(field).passed());
  field.spoil = [](Enclosure& e) { e.jet.gradient.y() *= 1.001; };
  CHECK(check_field(field).faults("gradient"));
  field.spoil = [](Enclosure& e) { e.jet.hessian(2, 2) *= 1.01; };
  CHECK(check_field(field).faults("hessian"));
  CHECK_FALSE(check_field(field).faults("gradient"));
  field.spoil = [](Enclosure& e) { e.cubic.mixed *= -1; };
  CHECK(check_field(field).faults("cubic"));
}

TEST_CASE("check_field: each broken promise is named, and nothing else") {
  Spoiled field;
  std::string expected;
  SUBCASE("too small a remainder") {
    field.spoil = [](Enclosure& e) { e.remainder.fourth /= 10; };
    expected = "remainder";
  }
  SUBCASE("too narrow a range") {
    field.spoil = [](Enclosure& e) { e.values = {0, 2 * e.jet.value}; };
    expected = "values";
  }
  SUBCASE("false flatness") {
    field.spoil = [](Enclosure& e) { e.flatness = {.kind = Flatness::Kind::line}; };
    expected = "flatness";
  }
  SUBCASE("a domain that misses the peak") {
    field.box.centre.z() += 0.5;
    expected = "domain";
  }
  SUBCASE("a domain that is no box") {
    field.box.axes *= 2;
    expected = "domain";
  }
  SUBCASE("too small an extent") {
    field.threshold_factor = 100;
    expected = "extent";
  }
  SUBCASE("a batch that differs") {
    field.batch_error = 1e-15;
    expected = "enclose";
  }
  SUBCASE("no number") {
    field.spoil = [](Enclosure& e) { e.jet.value = std::nan(""); };
    expected = "jet";
  }
  const Conformance result = check_field(field);
  REQUIRE_MESSAGE(result.findings.size() == 1, expected, ": ", to_string(result));
  CHECK(result.findings[0].subject == expected);
  CHECK(to_string(result) == to_string(check_field(field)));
}

}  // namespace field_conformance_test

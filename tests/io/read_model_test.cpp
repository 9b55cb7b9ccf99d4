#include "sinew/io/read_model.hpp"

#include <doctest/doctest.h>

#include <random>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "io/scratch_folder.hpp"
#include "sinew/io/write_model.hpp"
#include "sinew/skeleton/splines.hpp"

namespace read_model_test {

using namespace sinew;
using doctest::Contains;

const std::string sample =
    "sinew 1   # version\n"
    "kernel cauchy\n"
    "threshold 1.2\n"
    "point 1 2 3\n"
    "s 0.75\n"
    "\n"
    "segment 0 0 0   8 5 0   s=0.9 weight=2\n"
    "polyline 0 0 0   1 0 0   1 1 0\n"
    "triangle 2 8 0   1 6 0   4 7 0\n";

std::string tidied(const std::string& lines) {
  return format_model(parse_model("sinew 1\n" + lines, "m"));
}

/// The message that refuses the text, or nothing if it is read.
std::string refusal(const std::string& text) {
  try {
    parse_model(text, "m");
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

TEST_CASE("a model's settings, shapes, styles and lines are read") {
  const Model model = parse_model(sample, "m");
  CHECK(model.kernel == "cauchy");
  CHECK(model.threshold == 1.2);
  REQUIRE(model.skeleton.size() == 5);
  CHECK(model.lines == std::vector{4, 7, 8, 8, 9});
  CHECK(std::get<Point>(model.skeleton[0].shape).position == Vector3(1, 2, 3));
  CHECK(std::get<Segment>(model.skeleton[3].shape).b == Vector3(1, 1, 0));
  CHECK(std::get<Triangle>(model.skeleton[4].shape).c == Vector3(4, 7, 0));
  CHECK(model.skeleton[0].style.s == 1);
  CHECK(model.skeleton[1].style.s == 0.9);
  CHECK(model.skeleton[1].style.weight == 2);
  CHECK(model.skeleton[2].style.s == 0.75);
  CHECK(model.skeleton[2].style.weight == 1);
}

TEST_CASE("curves, solids and planes are read") {
  const Model model = parse_model(
      "sinew 1\nkernel Soft\n"
      "arc 2 0 0  0 2 0  -2 0 0\n"
      "circle 1 2 3  0 0 1  4\n"
      "tetrahedron 0 0 0  3 0 0  0 3 0  0 0 3\n"
      "segment 0 0 0  1 0 0  weight=1,0,3\n"
      "plane 0 0 0  0 0 1\n"
      "box -1 -2 -3  1 2 3\n"
      "plane 0 0 1  0 0 1\n",
      "m");
  CHECK(model.kernel == "soft");
  CHECK_FALSE(model.own_threshold());
  CHECK(std::get<Arc>(model.skeleton[0].shape).through == Vector3(0, 2, 0));
  CHECK(std::get<Circle>(model.skeleton[1].shape).radius == 4);
  CHECK(std::get<Tetrahedron>(model.skeleton[2].shape).d == Vector3(0, 0, 3));
  CHECK(std::get<WeightedSegment>(model.skeleton[3].shape).weights == std::vector{1.0, 0.0, 3.0});
  CHECK_FALSE(std::get<Plane>(model.skeleton[4].shape).box);
  CHECK(std::get<Plane>(model.skeleton[5].shape).box->max() == Vector3(1, 2, 3));
}

TEST_CASE("a model with radii has threshold 1 unless it says otherwise") {
  const std::string text = "sinew 1\npolyline 0 0 0  1 0 0  1 1 0  radius=0.3,0.1,0.2\n";
  CHECK(parse_model(text, "m").skeleton[1].style.radius == Radii{0.1, 0.2});
  CHECK(parse_model(text, "m").own_threshold() == 1);
  CHECK(parse_model(text + "threshold 2", "m").own_threshold() == 2);
}

TEST_CASE("a spline is read as its links, with its options") {
  const Path points = {{0, 0, 0}, {1, 2, 0}, {2, -2, 1}, {3, 0, 0}};
  const std::string typed = " 0 0 0  1 2 0  2 -2 1  3 0 0 ";
  Model model;
  model.skeleton.add(Bezier{points, 0.01}, {.radius = {0.3, 0.1}});
  model.skeleton.add(BSpline{2, points, {0, 0, 0, 1, 4, 4, 4}});
  CHECK(tidied("bezier" + typed + "tolerance=0.01 radius=0.3,0.1\nbspline" + typed +
               "degree=2 knots=0,0,0,1,4,4,4") == format_model(model));
  CHECK(tidied("bspline" + typed) == tidied("bezier" + typed));
}

TEST_CASE("a line may be typed in many ways") {
  const std::string clean = tidied("segment 0 0.5 -1   1000 1 2   s=0.9 weight=2");
  for (const char* typed : {
           "KERNEL Cauchy\nSEGMENT 0 0.5 -1 1E3 1 2 S=0.9 WEIGHT=2",
           "\tsegment\t0,0.5,-1\t1000,1,2,s=0.9,weight=2,,",
           "segment 0, .5, -1., 1e+3, +1, 2 weight = 2, s = 0.9# note",
           "segment;0;0.5;-1;1000;1;2;s=0.9;weight=2",
           "s = 0.9\r\nsegment\u00A00 0.5 \u22121 1000 1 2 weight= 2",
       }) {
    CAPTURE(typed);
    CHECK(tidied(typed) == clean);
  }
  CHECK(tidied("polyline 0,0,0 1,0,0 1,1,0 0,1,0") == tidied("polyline 0 0 0 1 0 0 1 1 0 0 1 0"));
}

TEST_CASE("a bad line is refused with its place, its fault and what was expected") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"segment 0 0 0 1 0", "has 5 numbers; expected 6"},
      {"polyline 0 0 0 1 0 0 1", "has 7 numbers"},
      {"point 0 0 0,5 1", "decimal comma"},
      {"point 0 0 0 s=0,9", "decimal comma"},
      {"polyline 0,5 0 0  1,5 0 0  2,5 1 0", "'0,5' could be two numbers"},
      {"point 0 nan 0", "'nan' is not finite"},
      {"point 0 -INF 0", "'-INF' is not finite"},
      {"point 0 1e999 0", "out of range"},
      {"point 0 2mm 0", "'2mm' is not a number"},
      {"point 0 +-1 0", "not a number"},
      {"point 0 0 0 = 2", "'=' is not a number"},
      {"point 0 0 1e16", "at most 1e15"},
      {"point 0 0 0 s=", "has 0 numbers"},
      {"point 0 0 0 s 2", "expected s=VALUE"},
      {"point 0 0 0 s=0", "s is 0"},
      {"point 0 0 0 weight=-1", "weight is -1"},
      {"point 0 0 0 s=1 S=2", "given twice"},
      {"point 0 0 0 wieght=2", "did you mean 'weight'"},
      {"segmnet 0 0 0 1 1 1", "did you mean 'segment'"},
      {"pyramid 0 0 0", "unknown keyword 'pyramid'; expected sinew, "},
      {"arc 0 0 0 1 1 1 2 2 2", "in line"},
      {"circle 0 0 0 0 0 1", "has 6 numbers; expected 7"},
      {"circle 0 0 0 0 0 0 1", "the circle's normal"},
      {"circle 0 0 0 0 0 1 -1", "radius is -1"},
      {"tetrahedron 0 0 0 1 0 0 0 1 0 1 1 0", "no volume"},
      {"tetrahedron 0 0 0 1 0 0 0 1 0 0 0 1 radius=1", "a solid has no radius"},
      {"plane 0 0 0 0 0 0", "the plane's normal"},
      {"box 1 1 1 0 0 0", "the box is empty"},
      {"point 0 0 0 blend=0.1", "a blend but no radius"},
      {"point 0 0 0 radius=1 blend=0.6", "expected 0.01 to 0.5"},
      {"point 0 0 0 radius=1 s=2", "replaces"},
      {"point 0 0 0 radius=1 2", "there are 2 radii"},
      {"point 0 0 0 weight=1 2", "only a segment's can vary"},
      {"segment 0 0 0 1 0 0 weight=0,5", "decimal comma"},
      {"segment 0 0 0 1 0 0 weight=1 -1 1", "weights cannot be used"},
      {"segment 0 0 0 1 0 0 tolerance=1", "takes no 'tolerance'"},
      {"bezier 0 0 0", "has 3 numbers"},
      {"bezier 1 1 1 1 1 1", "no length"},
      {"bezier 0 0 0 1 1 0 degree=2", "takes no 'degree'"},
      {"bezier 0 0 0 1 1 0 tolerance=0", "tolerance is 0"},
      {"bspline 0 0 0 1 1 0 2 0 0", "more than its degree, 3"},
      {"bspline 0 0 0 1 1 0 degree=1.5", "a whole number"},
      {"bspline 0 0 0 1 1 0 degree=1 knots=0,1", "there are 2 knots; expected 4"},
      {"segment 1 1 1 1 1 1", "no length"},
      {"triangle 0 0 0 1 0 0 2 0 0", "no area"},
      {"kernel cauchey", "did you mean 'cauchy'"},
      {"kernel", "has 0 names"},
      {"s -1", "s is -1"},
      {"s 1 weight=2", "takes no options"},
      {"threshold 0", "threshold is 0"},
      {"sinew 1", "already given on line 1"},
  };
  for (const auto& refused : cases) {
    const std::string message = refusal("sinew 1\r\n# note\r\n" + refused.first + "\npoint 0 0 0");
    CAPTURE(refused.first);
    CAPTURE(message);
    CHECK(message.starts_with("m:3: "));
    CHECK(message.find(refused.second) != std::string::npos);
    CHECK(message.find("; expected ") != std::string::npos);
  }
}

TEST_CASE("a file that is not a model of this version is refused") {
  CHECK(refusal("").starts_with("m:1: the file is empty"));
  CHECK(refusal("# note\npoint 0 0 0").starts_with("m:2: the file starts with 'point'"));
  CHECK(refusal("sinew 2\nblob 1").starts_with("m:1: format version 2 needs a newer Sinew"));
  CHECK(refusal("sinew 1\ns 2\n").starts_with("m:2: the model has no shapes"));
  CHECK(refusal(std::string(100000, 'x')).size() < 200);
}

TEST_CASE("a damaged model is read or refused with a place") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = sample.substr(0, 1 + random() % sample.size());
    text[random() % text.size()] = static_cast<char>(random());
    const std::string message = refusal(text);
    REQUIRE((message.empty() || message.starts_with("m:")));
  }
}

TEST_CASE("a model is read from a file, and a path that is none is named") {
  const io_testing::ScratchFolder folder;
  folder.put("long é.sinew", "#" + std::string(200000, '-') + "\n" + sample);
  CHECK(read_model(folder / "long é.sinew").skeleton.size() == 5);
  CHECK_THROWS_WITH_AS(read_model(folder / "no.sinew"), Contains("no.sinew: cannot read"),
                       InputError);
  CHECK_THROWS_WITH_AS(read_model(folder / "."), Contains("is a directory"), InputError);
}

}  // namespace read_model_test

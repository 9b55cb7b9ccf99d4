#include "sinew/io/write_model.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <random>
#include <string>
#include <variant>

#include "io/scratch_folder.hpp"
#include "sinew/io/read_model.hpp"

namespace write_model_test {

using namespace sinew;

TEST_CASE("a model is written as a person would type it") {
  Model model;
  model.threshold = 1.2;
  model.skeleton.add(Point{{0.1, 100000, 1e-7}}, {.s = 2, .weight = 0.5});
  model.skeleton.add(Segment{{0, 0, 0}, {8, -5, 0}}, {.s = 0.75});
  model.skeleton.add(Triangle{{2, 8, 0}, {1, 6, 0}, {4, 7, 0}}, {.s = 0.75});
  CHECK(format_model(model) ==
        "sinew 1\n"
        "kernel cauchy\n"
        "threshold 1.2\n"
        "s 0.75\n"
        "point 0.1 100000 1e-07   s=2   weight=0.5\n"
        "segment 0 0 0   8 -5 0\n"
        "triangle 2 8 0   1 6 0   4 7 0\n");
}

TEST_CASE("a written model reads back to the last bit") {
  std::mt19937 random(2);
  const auto number = [&] { return std::exp(std::uniform_real_distribution(-30.0, 30.0)(random)); };
  Model model;
  model.threshold = number();
  for (int k = 0; k < 500; ++k) {
    model.skeleton.add(Point{{number(), -number(), number()}}, {number(), number()});
  }
  const io_testing::ScratchFolder folder;
  write_model(folder / "m.sinew", model);

  const Model again = read_model(folder / "m.sinew");
  CHECK(again.threshold == model.threshold);
  REQUIRE(again.skeleton.size() == model.skeleton.size());
  for (std::size_t k = 0; k < model.skeleton.size(); ++k) {
    REQUIRE(std::get<Point>(again.skeleton[k].shape).position ==
            std::get<Point>(model.skeleton[k].shape).position);
    REQUIRE(again.skeleton[k].style.s == model.skeleton[k].style.s);
    REQUIRE(again.skeleton[k].style.weight == model.skeleton[k].style.weight);
  }
}

TEST_CASE("every kernel, shape and option survives a round trip") {
  const std::string shapes =
      "s 1\n"
      "point 0 0 0   radius=0.5\n"
      "point 0 0 1   radius=0.5   boost=2   blend=0.05\n"
      "segment 0 0 0   1 0 0   s=2   weight=1, 2\n"
      "segment 0 0 0   0 0 5   radius=2, 1\n"
      "triangle 2 8 0   1 6 0   4 7 0   radius=0.1, 0.2, 0.3\n"
      "arc 2 0 0   0 2 0   -2 0 0   weight=3\n"
      "circle 0 0 0   0 0 1   4\n"
      "tetrahedron 0 0 0   3 0 0   0 3 0   0 0 3\n"
      "plane 0 0 0   0 0 1\n"
      "box -1 -1 -1   1 1 1\n"
      "plane 0 0 0   0 1 1\n";
  for (const std::string kernel : {"cauchy", "gaussian", "compact", "soft", "metaball"}) {
    std::string text = "sinew 1\nkernel " + kernel;
    text += '\n' + shapes;
    CHECK(format_model(parse_model(text, "m")) == text);
  }
  const std::string links =
      format_model(parse_model("sinew 1\nbezier 0 0 0  1 2 0  3 0 1  radius=0.3,0.1", "m"));
  CHECK(format_model(parse_model(links, "m")) == links);
}

TEST_CASE("a model that could not be read back is not written") {
  Model model;
  CHECK_THROWS_AS(format_model(model), InputError);
  model.skeleton.add(Point{{0, 0, 0}});
  SUBCASE("unknown kernel") {
    model.kernel = "boxcar";
  }
  SUBCASE("weights with a radius") {
    model.skeleton.add(WeightedSegment{{0, 0, 0}, {1, 0, 0}, {1, 2}}, {.radius = 1});
  }
  SUBCASE("an unbounded plane after one in a box") {
    model.skeleton.add(Plane{{0, 0, 0}, {0, 0, 1}, Box(-Vector3::Ones(), Vector3::Ones())});
    model.skeleton.add(Plane{{0, 0, 0}, {0, 1, 0}});
  }
  SUBCASE("negative threshold") {
    model.threshold = -1;
  }
  CHECK_THROWS_AS(format_model(model), InputError);
}

}  // namespace write_model_test

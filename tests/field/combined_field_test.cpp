#include "sinew/field/combined_field.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize_combined.hpp"
#include "support/mesh_checks.hpp"
#include "support/models.hpp"
#include "support/random.hpp"

namespace combined_field_test {
namespace {

using sinew::Vector3;

static_assert(sinew::Field<sinew::AnyField>);
static_assert(!sinew::Field<sinew::CombinedField>, "a field with creases must not be analysed");

std::vector<support::CauchyField> blobs(const sinew::Path& centres) {
  std::vector<support::CauchyField> parts;
  for (const Vector3& centre : centres) {
    sinew::Skeleton skeleton;
    skeleton.add(sinew::Point{centre});
    parts.push_back(sinew::make_field(skeleton));
  }
  return parts;
}

double blob(const Vector3& centre, const Vector3& point) {
  return std::pow(1 + (point - centre).squaredNorm(), -2);
}

/// The solid's Betti numbers, after checking the mesh.
sinew::Betti betti_of(const sinew::CombinedField& field, double threshold) {
  const sinew::Surface surface = sinew::polygonize(field, threshold, {.tolerance = 0.02});
  CHECK(surface.status == sinew::MeshStatus::sampled);
  CHECK(surface.error == sinew::infinity);
  CHECK(support::is_closed_manifold(surface));
  double worst = 0;
  for (const Vector3& vertex : surface.vertices) {
    const sinew::Jet jet = field.jet(vertex);
    worst = std::max(worst, std::abs(jet.value - threshold) / jet.gradient.norm());
  }
  CHECK(worst < 0.02);
  return sinew::measure(surface).betti;
}

}  // namespace

TEST_CASE("Hart: equations 1 to 3") {
  const sinew::Path centres = {{-1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, -1, 1}};
  const auto graph = sinew::blending_graph(blobs(centres), {{0, 1}, {1, 2}, {2, 3}});
  const auto contact = sinew::precise_contact(blobs({centres[0], centres[1]}));
  support::Random random(1);
  for (int k = 0; k < 100; ++k) {
    const Vector3 x = random.in_cube(2);
    const auto f = [&](std::size_t i) { return blob(centres[i], x); };
    CHECK(graph.value(x) == doctest::Approx(std::max(f(0), f(3)) + f(1) + f(2)).epsilon(1e-12));
    CHECK(contact.value(x) == doctest::Approx(std::abs(f(0) - f(1))).epsilon(1e-12));
    CHECK(graph.survey({x, 0.3}).values.contains(graph.value(x + random.in_ball(0.3))));
  }
}

TEST_CASE("two blobs fuse only if the graph joins them, and in contact they stay apart") {
  // Midway, each is 1/4.
  const auto pair = blobs({{-1, 0, 0}, {1, 0, 0}});
  CHECK(betti_of(sinew::blending_graph(pair, {{0, 1}}), 0.4) == sinew::Betti{1, 0, 0});
  CHECK(betti_of(sinew::blending_graph(pair, {}), 0.4) == sinew::Betti{2, 0, 0});
  CHECK(betti_of(sinew::blending_graph(pair, {}), 0.15) == sinew::Betti{1, 0, 0});
  CHECK(betti_of(sinew::precise_contact(pair), 0.15) == sinew::Betti{2, 0, 0});
}

TEST_CASE("a blending graph refuses an edge to nowhere") {
  CHECK_THROWS_WITH_AS(sinew::blending_graph(blobs({{0, 0, 0}}), {{0, 3}}),
                       "there is no part 3; expected a number below 1", sinew::InputError);
}

}  // namespace combined_field_test

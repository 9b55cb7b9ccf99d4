// The rules for threads and lifetimes in docs/library.md. tests/matrix runs these under the
// sanitizers.

#include <doctest/doctest.h>

#include <array>
#include <cstddef>
#include <memory>
#include <stop_token>
#include <thread>
#include <vector>

#include "sinew/fairing/fair.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/mould/mould.hpp"
#include "sinew/network/skin.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/spline/fit_splines.hpp"
#include "sinew/thickness/field_boundary.hpp"
#include "sinew/thickness/regions.hpp"
#include "support/quad_meshes.hpp"

namespace sharing_test {
namespace {

auto bent_rod() {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Polyline{{{0, 0, 0}, {3, 0, 0}, {3, 2, 0}}});
  return sinew::make_field(skeleton);
}

/// The boundary outlives the field and the mesh that it was made from.
sinew::FieldBoundary boundary_of_rod() {
  const auto field = std::make_unique<decltype(bent_rod())>(bent_rod());
  return {*field, 0.6, sinew::polygonize(*field, 0.6, {.tolerance = 0.03})};
}

}  // namespace

TEST_CASE("threads share a field, a boundary and an executor, and get what one thread gets") {
  const auto field = bent_rod();
  const sinew::FieldBoundary boundary = boundary_of_rod();
  const sinew::Network fork{{{{0, 0, 0}}, {{6, 0, 0}}, {{9, 3, 0}}, {{9, -3, 0}}},
                            {{{0, 1}, {1, 1}}, {{1, 2}, {1, 0.5}}, {{1, 3}, {1, 0.5}}},
                            {}};
  const sinew::PolygonMesh junction = support::tube_junction(3, 3);
  const auto all_stages = [&](const sinew::ThreadExecutor& executor) -> std::vector<double> {
    const sinew::Surface mesh = sinew::polygonize(field, 0.6, {.tolerance = 0.03}, executor);
    return {sinew::analyze(field, sinew::DefaultPolicies(), executor).critical.points.back().value,
            sinew::measure(mesh).volume,
            sinew::measure(sinew::skin(fork, sinew::Compact(), {}, executor).surface).volume,
            sinew::thinnest_wall(sinew::thickness_map(boundary, {.spacing = 1}, executor))
                .value()
                .radius,
            sinew::fair(junction, {.refinements = 2}, executor).after,
            sinew::fit_splines(mesh, {.tolerance = 0.06}, executor).error,
            sinew::make_mould(mesh, {.tolerance = 0.05}, executor).block.half.prod()};
  };
  const sinew::ThreadExecutor shared(3);
  std::array<std::vector<double>, 2> results;
  {
    const std::jthread first([&] { results[0] = all_stages(shared); });
    const std::jthread second([&] { results[1] = all_stages(shared); });
  }
  CHECK(results[0] == all_stages(sinew::ThreadExecutor(1)));
  CHECK(results[1] == results[0]);
}

TEST_CASE("a request to stop ends each later stage with that status") {
  std::stop_source source;
  const sinew::Monitor monitor{[&](const sinew::Progress& /*progress*/) { source.request_stop(); },
                               source.get_token()};
  const sinew::Surface mesh = sinew::polygonize(bent_rod(), 0.6, {.tolerance = 0.03});
  CHECK(sinew::fit_splines(mesh, {.monitor = monitor}).status == sinew::FitStatus::stopped);
  CHECK(sinew::fair(support::tube_junction(3, 3), {.monitor = monitor}).status ==
        sinew::FairStatus::stopped);
  CHECK(sinew::make_mould(mesh, {.monitor = monitor}).status == sinew::MouldStatus::stopped);
  CHECK(sinew::thickness_map(boundary_of_rod(), {.monitor = monitor}).stopped);
}

}  // namespace sharing_test

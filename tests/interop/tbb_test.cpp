#include "sinew/interop/tbb.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <cstddef>

#include "sinew/sinew.hpp"

namespace tbb_test {

using namespace sinew;

static_assert(Executor<TbbExecutor>);

TEST_CASE("tbb: the analysis and the mesh equal the serial ones to the last bit") {
  const auto field = make_field(read_model(SINEW_EXAMPLES_DIR "/models/octagon.sinew").skeleton);
  const Report serial = analyze(field, DefaultPolicies{}, SerialExecutor{});
  const Report parallel = analyze(field, DefaultPolicies{}, TbbExecutor{});
  CHECK(std::ranges::equal(serial.critical.points, parallel.critical.points, {},
                           &CriticalPoint::position, &CriticalPoint::position));
  REQUIRE(parallel.recommended);
  const double threshold = parallel.recommended->threshold;
  CHECK(threshold == serial.recommended->threshold);

  const Surface expected = polygonize(field, threshold, {.tolerance = 0.05}, SerialExecutor{});
  const Surface mesh = polygonize(field, threshold, {.tolerance = 0.05}, TbbExecutor{});
  CHECK(mesh.vertices == expected.vertices);
  CHECK(mesh.triangles == expected.triangles);
}

TEST_CASE("tbb: a task's exception reaches the caller") {
  CHECK_THROWS_AS(TbbExecutor::for_each(100, [](std::size_t /*k*/) { throw InputError("no"); }),
                  InputError);
}

TEST_CASE("tbb: every task runs even if the caller's group is cancelled") {
  std::atomic<int> done = 0;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    TbbExecutor::for_each(1000, [&](std::size_t /*k*/) { ++done; });
  });
  CHECK(done == 1000);
}

}  // namespace tbb_test

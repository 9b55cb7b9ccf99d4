#include "sinew/morse/morse_sweep.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

#include "sinew/critical/certified_finder.hpp"
#include "support/models.hpp"
#include "support/random.hpp"

namespace morse_sweep_test {

using sinew::Betti;
using sinew::Change;
using sinew::Interval;
using sinew::Separatrix;
using sinew::Sweep;
using support::CauchyField;

static_assert(sinew::Analyzer<sinew::MorseSweep, CauchyField>);

namespace {

Sweep sweep_of(const sinew::Skeleton& skeleton) {
  const CauchyField field = sinew::make_field(skeleton);
  return sinew::MorseSweep().sweep(field, sinew::CertifiedFinder().find(field));
}

std::vector<Betti> proven_betti(const Sweep& sweep) {
  std::vector<Betti> numbers;
  for (const Interval& interval : sweep.intervals) {
    CHECK(interval.certified);
    numbers.push_back(interval.betti);
  }
  return numbers;
}

/// Whether the field, times `sign`, is nowhere on the curve below its value at the saddle.
bool stays_beyond(const CauchyField& field, const Separatrix& curve, double value, double sign) {
  for (std::size_t k = 1; k < curve.path.size(); ++k) {
    for (const double share : {0.0, 0.3, 0.7}) {
      const sinew::Vector3 place = (1 - share) * curve.path[k] + share * curve.path[k - 1];
      if (sign * (field.value(place) - value) < -1e-12) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace

TEST_CASE("dissertation: table 5-2, the octagon's topology") {
  struct Row {
    double upper;
    Betti betti;
    Change change;
  };
  // The printed table lists no peaks, so its last row spans the one at 2.1394.
  const std::vector<Row> table = {
      {0.1368, {1, 0, 0}, Change::loop_opens},     {0.6234, {1, 1, 0}, Change::loop_opens},
      {0.7784, {1, 2, 0}, Change::loop_breaks},    {2.1122, {1, 1, 0}, Change::loop_breaks},
      {2.1182, {1, 0, 0}, Change::piece_splits},   {2.1223, {2, 0, 0}, Change::piece_splits},
      {2.1394, {3, 0, 0}, Change::piece_vanishes}, {2.1594, {2, 0, 0}, Change::piece_splits}};
  const Sweep sweep = sweep_of(support::example("octagon"));
  const std::vector<Betti> betti = proven_betti(sweep);
  REQUIRE(betti.size() == 19);
  for (std::size_t k = 0; k < table.size(); ++k) {
    CAPTURE(k);
    CHECK(sweep.intervals[k].lower == (k == 0 ? 0 : sweep.intervals[k - 1].upper));
    CHECK(std::abs(sweep.intervals[k].upper - table[k].upper) < 5e-5);
    CHECK(betti[k] == table[k].betti);
    CHECK(sweep.events[k].change == table[k].change);
  }
}

TEST_CASE("sweep: Hart's cuboid is a lump, a shell, a cage and then eight beads") {
  const Sweep sweep = sweep_of(support::cuboid());
  CHECK(proven_betti(sweep) == std::vector<Betti>{{1, 0, 0}, {1, 0, 1}, {1, 5, 0}, {8, 0, 0}});
  std::map<Change, int> changes;
  for (const sinew::Event& event : sweep.events) {
    ++changes[event.change];
  }
  CHECK(changes == std::map<Change, int>{{Change::void_appears, 1},
                                         {Change::void_opens, 1},
                                         {Change::loop_opens, 5},
                                         {Change::loop_breaks, 5},
                                         {Change::piece_splits, 7},
                                         {Change::piece_vanishes, 8}});
}

TEST_CASE("sweep: a near circle is tilted, and is proven a disc and then a ring") {
  const Sweep sweep = sweep_of(support::polygon(96, 3));
  CHECK(sweep.net.tilt.norm() > 0);
  CHECK(proven_betti(sweep) == std::vector<Betti>{{1, 0, 0}, {1, 1, 0}});
}

TEST_CASE("sweep: two far circles of nearly one value are tilted enough to be seen") {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Circle{{0, 0, 0}, {0, 0, 1}, 4});
  skeleton.add(sinew::Point{{0, 0, 6}}, {.weight = 1.59});
  skeleton.add(sinew::Circle{{0, 0, 40}, {0, 0, 1}, 4}, {.weight = 1.0003});
  const Interval interval = sweep_of(skeleton).interval_around(1).value();
  CHECK((interval.certified && interval.betti == Betti{3, 2, 0}));
}

TEST_CASE("sweep: bridges climb to peaks, and membranes fall to pits or away") {
  for (unsigned seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    const CauchyField field =
        sinew::make_field(seed == 0 ? support::cuboid() : support::random_skeleton(seed));
    const sinew::CriticalNet net = sweep_of(field.skeleton()).net;
    REQUIRE(net.complete());
    for (const Separatrix& curve : net.bridges) {
      CHECK(stays_beyond(field, curve, net.value(curve), 1));
      CHECK(net.nodes.points.at(curve.ends[0]).position == curve.path.front());
      CHECK(net.nodes.points.at(curve.ends[1]).position == curve.path.back());
    }
    for (const Separatrix& curve : net.membranes) {
      CHECK(stays_beyond(field, curve, net.value(curve), -1));
      for (const std::size_t end : curve.ends) {
        CHECK((end == Separatrix::outside || net.nodes.points.at(end).index == sinew::pit));
      }
    }
  }
}

TEST_CASE("sweep: no interval is proven if a critical point may be missing") {
  const CauchyField field = sinew::make_field(support::cuboid());
  sinew::CriticalSet critical = sinew::CertifiedFinder().find(field);
  critical.certified = false;
  const Sweep sweep = sinew::MorseSweep().sweep(field, critical);
  REQUIRE(sweep.intervals.size() == 4);
  for (const Interval& interval : sweep.intervals) {
    CHECK_FALSE(interval.certified);
  }
}

}  // namespace morse_sweep_test

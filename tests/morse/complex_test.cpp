#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include "sinew/critical/certified_finder.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/morse/homology.hpp"
#include "sinew/morse/morse_sweep.hpp"
#include "sinew/morse/solid_complex.hpp"
#include "sinew/morse/surface_complex.hpp"
#include "support/models.hpp"
#include "support/random.hpp"
#include "support/similarity.hpp"

namespace complex_test {
namespace {

using sinew::CellComplex;
using sinew::Vector3;
using support::CauchyField;
using Counts = std::array<int, 4>;

Counts counts_of(const CellComplex& complex) {
  Counts counts{};
  for (const CellComplex::Cell& cell : complex.cells) {
    ++counts.at(static_cast<std::size_t>(cell.dimension));
  }
  return counts;
}

double area_of(const CellComplex& complex) {
  double area = 0;
  for (const CellComplex::Cell& cell : complex.cells) {
    area += sinew::measure(cell.sheet).area;
  }
  return area;
}

/// The complex of a solid, after checking its homology against the sweep's in every interval.
CellComplex checked_complex(const sinew::Skeleton& skeleton) {
  const CauchyField field = sinew::make_field(skeleton);
  const sinew::Sweep sweep = sinew::MorseSweep().sweep(field, sinew::CertifiedFinder().find(field));
  CellComplex complex = sinew::solid_complex(field, sweep);
  CHECK(complex.consistent);
  for (const sinew::Interval& interval : sweep.intervals) {
    CHECK(sinew::betti_numbers(complex, interval.middle()) == interval.betti);
  }
  for (const CellComplex::Cell& cell : complex.cells) {
    for (const std::size_t face : cell.boundary) {
      CHECK(complex.cells[face].dimension == cell.dimension - 1);
      CHECK(complex.cells[face].value > cell.value);
    }
  }
  return complex;
}

/// Points with the three mirrors of a box, whose planes hold curves from saddle to saddle.
sinew::Skeleton mirrored_points(std::uint64_t seed) {
  support::Random random(seed);
  sinew::Skeleton skeleton;
  for (Eigen::Index orbit = 0; orbit < 3; ++orbit) {
    Vector3 point = random.in_cube(1.5) + Vector3::Constant(2.5);
    point[orbit] = orbit == 2 ? point[orbit] : 0;
    for (unsigned k = 0; k < 8; ++k) {
      const Vector3 signs = Vector3::Ones() - 2 * Vector3(k & 1U, k >> 1U & 1U, k >> 2U);
      skeleton.add(sinew::Point{point.cwiseProduct(signs)});
    }
  }
  return skeleton;
}

}  // namespace

TEST_CASE("Hart: figure 3, the cuboid, however it is turned and scaled") {
  const support::Similarity moved{support::Random(3).rotation(), {40, -7, 3}, 25};
  for (const support::Similarity& map : {support::Similarity{}, moved}) {
    const CellComplex complex = checked_complex(map(support::cuboid()));
    CHECK(counts_of(complex) == Counts{8, 12, 6, 1});
    for (const CellComplex::Cell& cell : complex.cells) {
      CHECK(cell.boundary.size() == 2 * static_cast<std::size_t>(cell.dimension));
    }
    CHECK(sinew::net_edges(complex).size() == 12 * 2 + 6 * 4 + 6);
    CHECK(area_of(complex) == doctest::Approx(54 * map.scale * map.scale).epsilon(0.06));
  }
}

TEST_CASE("a circle is spanned by one disc") {
  const CellComplex complex = checked_complex(support::parse("circle 0 0 0  0 0 1  4"));
  CHECK(counts_of(complex) == Counts{1, 1, 1, 0});
  const double radius = complex.cells.front().position.norm();
  CHECK(area_of(complex) == doctest::Approx(std::numbers::pi * radius * radius).epsilon(0.01));
}

TEST_CASE("on random skeletons the complex has the sweep's homology at every threshold") {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    CHECK(sinew::betti_numbers(checked_complex(support::random_skeleton(seed))) ==
          sinew::Betti{1, 0, 0});
  }
}

TEST_CASE("so it has on symmetric ones, where saddles are connected") {
  int pits = 0;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    pits += counts_of(checked_complex(mirrored_points(seed)))[3];
  }
  CHECK(pits > 0);
  CHECK(counts_of(checked_complex(support::example("slot_narrow"))) == Counts{6, 7, 2, 0});
}

TEST_CASE("Hart: figure 2, the torus, leaning, upright and level") {
  const CauchyField field = sinew::make_field(support::parse("circle 0 0 0  0 0 1  4"));
  const double area = sinew::measure(sinew::polygonize(field, 0.8)).area;
  for (const Vector3& up : {Vector3(0.3, 1, 0.2), Vector3(0, 1, 0), Vector3(0, 0, 1)}) {
    const sinew::SurfaceComplex complex = sinew::surface_complex(field, 0.8, up);
    CHECK((complex.certified && complex.consistent));
    REQUIRE(counts_of(complex) == Counts{1, 2, 1, 0});
    CHECK(complex.direction.isApprox(up.normalized()) == (up.z() != 1));
    CHECK(sinew::betti_numbers(complex) == sinew::Betti{1, 2, 1});
    CHECK(complex.cells.back().boundary.size() >= 4);
    CHECK(area_of(complex) > 0.98 * area);
    CHECK(area_of(complex) < 1.1 * area);  // Slivers overlap beside a curve from saddle to saddle.
    CHECK(sinew::measure(complex.cells.back().sheet).volume > 0);
    for (const CellComplex::Cell& cell : complex.cells) {
      CHECK(field.jet(cell.position).gradient.normalized().cross(complex.direction).norm() < 1e-8);
      CHECK(std::ranges::all_of(cell.curve, [&](const Vector3& point) {
        return std::abs(field.value(point) - 0.8) < 1e-9;
      }));
    }
  }
}

TEST_CASE("the complex of a surface has the mesh's genus") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    CAPTURE(seed);
    const CauchyField field = sinew::make_field(support::random_skeleton(seed));
    const auto [pieces, loops, voids] = sinew::measure(sinew::polygonize(field, 0.6, {0.05})).betti;
    const CellComplex complex =
        sinew::surface_complex(field, 0.6, support::Random(seed).direction());
    CHECK(complex.consistent);
    CHECK(sinew::betti_numbers(complex) == sinew::Betti{pieces + voids, 2 * loops, pieces + voids});
  }
}

TEST_CASE("a surface complex needs a direction and a positive threshold") {
  const CauchyField field = sinew::make_field(support::cuboid());
  CHECK_THROWS_AS(sinew::surface_complex(field, 0.5, Vector3::Zero()), sinew::InputError);
  CHECK_THROWS_AS(sinew::surface_complex(field, -1, Vector3::UnitZ()), sinew::InputError);
}

}  // namespace complex_test

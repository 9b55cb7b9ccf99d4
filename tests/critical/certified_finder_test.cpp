#include "sinew/critical/certified_finder.hpp"
#include "sinew/core/detail/spectrum.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "support/models.hpp"
#include "support/quadrature.hpp"
#include "support/random.hpp"

namespace certified_finder_test {

using sinew::CertifiedFinder;
using sinew::CriticalPoint;
using sinew::CriticalSet;
using sinew::Vector3;
using support::CauchyField;
using Census = std::array<int, 4>;

static_assert(sinew::Finder<CertifiedFinder, CauchyField>);

namespace {

CriticalSet certified_set(const sinew::Skeleton& skeleton) {
  CriticalSet critical = CertifiedFinder().find(sinew::make_field(skeleton));
  REQUIRE(critical.certified);
  CHECK_FALSE(critical.unresolved);
  return critical;
}

/// The number of points of each index.
Census census(const CriticalSet& critical) {
  Census counts{};
  for (const CriticalPoint& point : critical.points) {
    ++counts.at(static_cast<std::size_t>(point.index));
  }
  return counts;
}

CriticalSet two_points(double distance) {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Point{{-distance / 2, 0, 0}});
  skeleton.add(sinew::Point{{distance / 2, 0, 0}});
  return certified_set(skeleton);
}

/// Newton's method with short steps, and no proof of anything.
std::optional<Vector3> newton(const CauchyField& field, Vector3 place) {
  for (int count = 0; count < 60; ++count) {
    const sinew::Jet jet = field.jet(place);
    const Vector3 step = jet.hessian.inverse() * jet.gradient;
    place -= step * std::min(1.0, 0.4 / step.norm());
    if (step.norm() < 1e-10) {
      return place;
    }
  }
  return std::nullopt;
}

/// On the skeleton, or between two of its primitives.
Vector3 random_start(const std::vector<sinew::Piece>& pieces, support::Random& random) {
  const sinew::Simplex& first = pieces[random.below(pieces.size())].simplex;
  const sinew::Simplex& second = pieces[random.below(pieces.size())].simplex;
  Vector3 sum = Vector3::Zero();
  double total = 0;
  for (const sinew::Simplex& simplex : {first, random.below(2) == 0 ? first : second}) {
    for (const Vector3& corner : simplex.corners()) {
      const double weight = random.log_uniform(0.02, 1);
      sum += weight * corner;
      total += weight;
    }
  }
  return sum / total;
}

}  // namespace

TEST_CASE("finder: one point has one peak, of its own weight") {
  const CriticalSet critical = certified_set(support::parse("point 1 -2 3   s=2 weight=5"));
  REQUIRE(census(critical) == Census{1, 0, 0, 0});
  CHECK((critical.points[0].position - Vector3(1, -2, 3)).norm() < 1e-14);
  CHECK(critical.points[0].values.contains(5));
}

TEST_CASE("finder: two points have a bridge midway, of twice the kernel's value") {
  const CriticalSet critical = two_points(4);
  REQUIRE(census(critical) == Census{2, 1, 0, 0});
  CHECK(critical.points[0].position.norm() < 1e-14);
  CHECK(critical.points[0].values.contains(2.0 / 25));
}

TEST_CASE("finder: two peaks merge where the kernel inflects, at a distance of 2 / √5") {
  const double merging = 2 / std::sqrt(5.0);
  CHECK(census(two_points(1.0001 * merging)) == Census{2, 1, 0, 0});
  CHECK(census(two_points(0.9999 * merging)) == Census{1, 0, 0, 0});

  const CriticalSet singular = two_points(merging);
  REQUIRE(singular.degenerate.size() == 1);
  CHECK(singular.degenerate[0].values.contains(2 / (1.2 * 1.2)));
  CHECK(singular.degenerate[0].box.contains(Vector3::Zero()));
}

TEST_CASE("finder: Hart's cuboid has a point for each corner, edge, face and cell") {
  const CriticalSet critical = certified_set(support::cuboid());
  REQUIRE(census(critical) == Census{8, 12, 6, 1});
  CHECK((critical.points[0].position - Vector3::Constant(1.5)).norm() < 1e-13);
  CHECK(critical.points[0].values.contains(8 / (7.75 * 7.75)));
}

TEST_CASE("finder: each point is critical by quadrature, with its stated value and index") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const sinew::Skeleton skeleton = support::random_skeleton(seed);
    for (const CriticalPoint& point : certified_set(skeleton).points) {
      const auto truth = support::quadrature::integrate(skeleton, point.position);
      const Vector3 curvatures = sinew::detail::spectrum(truth.hessian.cast<double>()).values;
      CHECK(truth.gradient.norm() < 1e-12 * truth.value);
      CHECK(point.values.contains(static_cast<double>(truth.value)));
      CHECK((curvatures.array() > 0).count() == point.index);
    }
  }
}

TEST_CASE("finder: Newton's method from many starts finds nothing else") {
  support::Random random(10);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const CauchyField field = sinew::make_field(support::random_skeleton(seed));
    const std::vector<sinew::Piece> pieces = sinew::pieces(field.skeleton(), 1);
    const CriticalSet critical = certified_set(field.skeleton());
    const std::vector<CriticalPoint>& points = critical.points;
    std::set<std::ptrdiff_t> reached;
    for (int start = 0; start < 500; ++start) {
      if (const std::optional<Vector3> root = newton(field, random_start(pieces, random))) {
        const auto known = std::find_if(points.begin(), points.end(), [&](const auto& point) {
          return point.ball().contains(*root);
        });
        REQUIRE(known != points.end());
        CHECK((known->position - *root).norm() < 1e-8);
        reached.insert(known - points.begin());
      }
    }
    const auto [peaks, bridges, membranes, pits] = census(critical);
    CHECK(peaks - bridges + membranes - pits == 1);
    CHECK(4 * reached.size() >= 3 * points.size());
  }
}

TEST_CASE("finder: when the budget runs out it says so, and where") {
  const CauchyField field = sinew::make_field(support::example("octagon"));
  const CriticalSet critical = CertifiedFinder{.budget = 200}.find(field);
  CHECK_FALSE(critical.certified);
  CHECK(critical.work.boxes <= 200);
  REQUIRE(critical.unresolved);
  CHECK(critical.unresolved->contains(Vector3(-2.0076, 7.6406, 0)));
}

TEST_CASE("finder: the ridge of a near circle is a degenerate region with a narrow range") {
  const CriticalSet critical = certified_set(support::polygon(96, 3));
  REQUIRE(census(critical) == Census{0, 0, 1, 0});
  REQUIRE(critical.degenerate.size() == 1);
  const auto& [values, box] = critical.degenerate[0];
  CHECK(values.width() <= CertifiedFinder().flat_tolerance * values.lower);
  CHECK(box.contains(sinew::Box(Vector3(-2.9, -2.9, 0), Vector3(2.9, 2.9, 0))));

  const CauchyField field = sinew::make_field(support::polygon(96, 3));
  double crest = 0;
  for (int step = 0; step < 2000; ++step) {
    crest = std::max(crest, field.value({2.8 + 1e-4 * step, 0, 0}));
  }
  CHECK(values.lower - 1e-8 <= crest);
  CHECK(crest <= values.upper);
}

}  // namespace certified_finder_test

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "sinew/critical/certified_finder.hpp"
#include "support/models.hpp"

namespace dissertation_points_test {

using sinew::CriticalPoint;
using sinew::CriticalSet;

namespace {

/// A critical point in the plane z = 0.
struct Row {
  double value = 0;
  int index = 0;
  double x = 0;
  double y = 0;
};

CriticalSet critical_set_of(const std::string& name) {
  CriticalSet critical = sinew::CertifiedFinder().find(sinew::make_field(support::example(name)));
  REQUIRE(critical.certified);
  REQUIRE(critical.degenerate.empty());
  return critical;
}

/// The dissertation lists no peaks.
std::vector<CriticalPoint> saddles_of(const std::string& name) {
  std::vector<CriticalPoint> points = critical_set_of(name).points;
  std::erase_if(points, [](const CriticalPoint& point) { return point.index == sinew::peak; });
  return points;
}

void check_table(const std::vector<CriticalPoint>& points, const std::vector<Row>& table,
                 double value_tolerance, double place_tolerance) {
  CHECK(points.size() == table.size());
  for (const Row& row : table) {
    INFO(row.value, " at ", row.x, ", ", row.y);
    const auto matches = [&](const CriticalPoint& point) {
      const sinew::Vector3 miss = point.position - sinew::Vector3(row.x, row.y, 0);
      return point.index == row.index && std::abs(point.value - row.value) <= value_tolerance &&
             miss.cwiseAbs().maxCoeff() <= place_tolerance;
    };
    CHECK(std::count_if(points.begin(), points.end(), matches) == 1);
  }
}

}  // namespace

TEST_CASE("dissertation: table 4-2, the octagon's critical points") {
  check_table(saddles_of("octagon"),
              {{0.1368, 2, 2.3571, 6.6693},
               {0.6234, 2, 9.4652, 6.9011},
               {0.7784, 1, 7.6909, 6.5633},
               {2.1122, 1, -2.0076, 7.6406},
               {2.1182, 1, 3.6421, 2.2787},
               {2.1223, 1, 0.3600, 11.1239},
               {2.1594, 1, -1.8962, 1.4416},
               {2.2004, 1, 11.9821, 7.0920},
               {2.2268, 1, 5.9788, 11.5681},
               {2.2859, 1, 9.2461, 4.3778},
               {2.3451, 1, 9.2785, 9.8113}},
              1e-4, 1e-4);
}

TEST_CASE("dissertation: table 4-4, the ring's critical points") {
  // Mirror images of 2.46343 are printed as 2.4631 to 2.4634, so the places are good to 4e-4.
  check_table(saddles_of("ring"),
              {{0.016, 2, 0, 0},
               {1.9704, 1, -9.3568, 2.4634},
               {1.9704, 1, 9.3569, -2.4633},
               {1.9704, 1, -2.4633, 9.3569},
               {1.9704, 1, 9.3569, 2.4633},
               {1.9704, 1, 2.4633, 9.3569},
               {1.9704, 1, -9.3569, -2.4632},
               {1.9704, 1, -2.4631, -9.3569},
               {1.9704, 1, 2.4631, -9.3569},
               {1.9704, 1, 6.8482, 6.8482},
               {1.9704, 1, -6.8482, -6.8482},
               {1.9704, 1, -6.8482, 6.8482},
               {1.9704, 1, 6.8482, -6.8482}},
              1e-4, 4e-4);
  const auto has_exact_coordinate = [](const CriticalPoint& point) {
    return std::abs(point.position.head<2>().cwiseAbs().minCoeff() - 2.4634) < 5e-5;
  };
  CHECK(std::ranges::count_if(saddles_of("ring"), has_exact_coordinate) == 8);
}

TEST_CASE("dissertation: the bottle opener has 17 critical points, where it found 13") {
  // Recomputed by quadrature, with the true integral over the triangles. It mirrors in x = 5.
  std::vector<Row> table = {{0.2466301024, 2, 5, 9.6335570},
                            {1.5311970460, 0, 5, 7.0071623},
                            {1.9674670335, 0, 5, 13.5930519}};
  for (const Row& row : std::vector<Row>{{1.1945366122, 1, 3.6692817, 7.0585906},
                                         {1.2037988334, 1, 1.3685951, 6.1844262},
                                         {1.5802809327, 1, 2.1895520, 7.9484613},
                                         {1.6540370903, 1, -0.3388259, 0.6420880},
                                         {1.6548278013, 0, 0.1287821, 2.5132661},
                                         {1.6727392356, 0, 2.3110480, 7.2276968},
                                         {1.6841172396, 0, -0.8504826, -1.8124795}}) {
    table.insert(table.end(), {row, {row.value, row.index, 10 - row.x, row.y}});
  }
  check_table(critical_set_of("bottle_opener").points, table, 1e-10, 1e-7);
}

TEST_CASE("dissertation: the narrow slot has 15, of which three differ by 0.00001") {
  const std::vector<CriticalPoint> points = critical_set_of("slot_narrow").points;
  REQUIRE(points.size() == 15);
  CHECK(points[0].index == sinew::membrane);
  CHECK(points[1].index == sinew::membrane);
  CHECK(points[2].index == sinew::bridge);
  CHECK(points[2].value - points[0].value < 2e-5);
}

TEST_CASE("dissertation: the narrow slot's 1.2311 is a peak") {
  const CriticalSet critical = critical_set_of("slot_narrow");
  for (const CriticalPoint& point : critical.points) {
    const bool is_printed = std::abs(point.value - 1.2311) < 5e-5;
    CHECK(is_printed == (point.index == sinew::peak && point.value < 1.3));
  }
}

}  // namespace dissertation_points_test

#ifndef BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_ALLOW_DEPRECATED_HEADERS
#endif

#include <doctest/doctest.h>

#include <array>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <span>
#include <vector>

#include "sinew/interop/boost_geometry.hpp"
#include "sinew/mesh/measure.hpp"
#include "support/solids.hpp"

namespace tables_test {

namespace geometry = boost::geometry;

TEST_CASE("vertices are read alike from matrices, spans and Boost.Geometry, in float and double") {
  const sinew::Path path = {{1, 2, 3}, {4, 5, 6.5}};
  const std::array<float, 6> flat = {1, 2, 3, 4, 5, 6.5};
  const Eigen::Map<const Eigen::Matrix<float, 2, 3, Eigen::RowMajor>> rows(flat.data());
  CHECK(sinew::to_path(std::span(flat)) == path);
  CHECK(sinew::to_path(rows) == path);
  CHECK(sinew::to_path(Eigen::MatrixXd(rows.cast<double>())) == path);
  CHECK(sinew::to_path(std::span(path)) == path);
  CHECK(sinew::to_path(std::vector<std::array<float, 3>>{{1, 2, 3}, {4, 5, 6.5}}) == path);
  CHECK(sinew::to_path(
            geometry::model::linestring<geometry::model::point<float, 3, geometry::cs::cartesian>>{
                {1, 2, 3}, {4, 5, 6.5}}) == path);
  CHECK(sinew::to_path(std::vector<geometry::model::point<double, 2, geometry::cs::cartesian>>{
            {1, 2}}) == sinew::Path{{1, 2, 0}});
  CHECK_THROWS_WITH_AS(sinew::to_path(rows.transpose()), doctest::Contains("rows of 3"),
                       sinew::InputError);
  CHECK_THROWS_AS(sinew::to_path(std::span(flat).first(5)), sinew::InputError);
}

TEST_CASE("edges make a skeleton or a network, and a mesh goes to V and F and back") {
  const std::vector<double> vertices = {0, 0, 0, 1, 0, 0, 1, 1, 0};
  const std::vector<std::array<int, 2>> edges = {{0, 1}, {2, 1}};
  const sinew::Skeleton skeleton = sinew::make_skeleton(vertices, edges, {.s = 2});
  CHECK((skeleton.size() == 2 && skeleton[1].style.s == 2));
  CHECK(sinew::make_network(vertices, edges, Eigen::Vector3f(1, 2, 3)).links[1].radii ==
        std::array<double, 2>{3, 2});
  CHECK_THROWS_WITH_AS(sinew::make_skeleton(vertices, std::array{0, 1, 2, -1}),
                       doctest::Contains("row 1 of the edges names vertex -1"), sinew::InputError);

  const sinew::Mesh box = support::box_mesh({0, 0, 0}, {1, 2, 3});
  const Eigen::MatrixXf v = sinew::vertex_matrix<float>(box);
  const Eigen::MatrixXi f = sinew::face_matrix(box);
  CHECK((v(7, 2) == 3 && f(0, 2) == 3));
  CHECK(sinew::measure(sinew::make_mesh(v, f)).volume == doctest::Approx(6));
}

}  // namespace tables_test

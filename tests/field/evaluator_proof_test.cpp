#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>

#include "sinew/critical/certified_finder.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"

namespace evaluator_proof_test {

using sinew::Vector3;

namespace {

/// Sixty atoms spread over a sphere of radius 3.5, which seal a cavity.
sinew::Skeleton cage() {
  sinew::Skeleton skeleton;
  for (int k = 0; k < 60; ++k) {
    const double z = (2 * k + 1) / 60.0 - 1;
    const double angle = 2 * std::numbers::pi * std::numbers::phi * k;
    const double across = std::sqrt(1 - z * z);
    const Vector3 direction(across * std::cos(angle), across * std::sin(angle), z);
    skeleton.add(sinew::Point{3.5 * direction}, {.radius = 1.7, .blend = 0.1});
  }
  return skeleton;
}

/// A winding row of forty balls that just run together.
sinew::Skeleton beads() {
  sinew::Skeleton skeleton;
  for (int k = 0; k < 40; ++k) {
    skeleton.add(sinew::Point{{1.8 * k, std::sin(0.7 * k), std::cos(0.4 * k)}}, {.radius = 1});
  }
  return skeleton;
}

void check_mesh(const sinew::Skeleton& skeleton, const std::string& name,
                const sinew::Betti& betti) {
  const sinew::BuiltInKernel kernel = sinew::named_kernel(name);
  const sinew::ConvolutionField exact = sinew::make_field(skeleton, kernel, sinew::DirectSum{});
  const sinew::ConvolutionField field =
      sinew::make_field(skeleton, kernel, sinew::TreeSum{.tolerance = 1e-3});
  const sinew::Surface mesh = sinew::polygonize(field, 1, {.tolerance = 0.08});
  REQUIRE(mesh.status == sinew::MeshStatus::certified);
  CHECK(sinew::measure(mesh).betti == betti);
  for (std::size_t k = 0; k < mesh.vertices.size(); k += 20) {
    CHECK(exact.value(mesh.vertices[k] - mesh.error * mesh.normals[k]) > 1);
    CHECK(exact.value(mesh.vertices[k] + mesh.error * mesh.normals[k]) < 1);
  }
}

}  // namespace

TEST_CASE("evaluator: a mesh through the tree is proven for the true field") {
  check_mesh(cage(), "gaussian", {1, 0, 1});
  check_mesh(beads(), "cauchy", {1, 0, 0});
}

TEST_CASE("evaluator: the finder proves the same points through the tree") {
  for (const std::string name : {"cauchy", "gaussian"}) {
    INFO("with the kernel ", name);
    const auto find = [&](double tolerance) {
      return sinew::CertifiedFinder{}.find(
          sinew::make_field(beads(), sinew::named_kernel(name), sinew::TreeSum{tolerance}));
    };
    const sinew::CriticalSet exact = find(0);
    const sinew::CriticalSet found = find(1e-9);
    CHECK(found.certified);
    REQUIRE(found.points.size() == exact.points.size());
    for (std::size_t k = 0; k < exact.points.size(); ++k) {
      CHECK(std::abs(found.points[k].value - exact.points[k].value) < 2e-9);
    }
  }
}

}  // namespace evaluator_proof_test

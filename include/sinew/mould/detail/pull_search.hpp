#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/mould/detail/undercuts.hpp"

namespace sinew::detail::mould {

/// The normals of the largest flats, the directions along which the normals spread most and least,
/// and the world's axes. Those with the widest shadow, and so the shallowest mould, come first.
inline Path natural_pulls(const Mesh& part) {
  std::vector<Vector3> areas;
  Matrix3 spread = Matrix3::Zero();
  std::map<std::array<long, 3>, std::pair<double, Vector3>> flats;
  double whole = 0;
  for (std::size_t k = 0; k < part.triangles.size(); ++k) {
    const Facet facet = facet_of(part, k);
    const Vector3& n = facet.normal;
    spread.noalias() += areas.emplace_back(facet.area() * n) * n.transpose();
    auto& [area, normal] =
        flats[{std::lround(1e4 * n.x()), std::lround(1e4 * n.y()), std::lround(1e4 * n.z())}];
    area += facet.area();
    normal = n;
    whole += facet.area();
  }
  Path pulls;
  for (const auto& [key, flat_face] : flats) {
    pulls.insert(pulls.end(), flat_face.first > 0.03 * whole ? 1 : 0, flat_face.second);
  }
  const Matrix3 axes =
      Eigen::SelfAdjointEigenSolver<Matrix3>().computeDirect(spread).eigenvectors();
  const std::size_t from_flats = pulls.size();
  for (const Eigen::Index k : {2, 1, 0}) {
    pulls.insert(pulls.end(), {Vector3::Unit(k), axes.col(k)});
  }
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t k = 0; k < pulls.size(); ++k) {
    double shadow = 0;
    std::ranges::for_each(areas,
                          [&](const Vector3& area) { shadow += std::abs(area.dot(pulls[k])); });
    const double merit = pulls[k].cwiseAbs().maxCoeff() == 1 ? 1.02 : 1;
    order.emplace_back(-shadow * merit * (k < from_flats ? 2 : 1), k);
  }
  std::ranges::sort(order);
  Path sorted;
  for (const auto& [shadow, k] : order) {
    sorted.emplace_back(pulls[k].sum() < 0 ? -pulls[k] : pulls[k]);
  }
  return sorted;
}

/// The first natural direction without an undercut. Failing that, the best of 200 on a hemisphere,
/// improved by a pattern search. It may miss a narrow cone of good directions.
inline Vector3 search_pull(const Mesh& part, const UndercutFinder& finder) {
  Vector3 best = Vector3::UnitZ();
  double least = infinity;
  const std::size_t stride = 1 + finder.size() / 3000;
  const auto offer = [&](const Vector3& pull) {
    double area = least > 0 ? finder.area(pull, stride, least) : infinity;
    area =
        area == 0 ? 1e-6 * finder.area(pull, 1, infinity) : area;  // Few samples may miss a little.
    best = area < least ? pull : best;
    return area < std::exchange(least, std::min(least, area));
  };
  std::ranges::for_each(natural_pulls(part), offer);
  constexpr int count = 200;
  for (int k = 0; k < count; ++k) {
    const double z = (k + 0.5) / count;
    const double angle = 2 * std::numbers::pi * std::numbers::phi * k;
    offer({std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z});
  }
  for (int halvings = 0, moves = 0; halvings < 7 && moves < 30; ++moves) {
    const Vector3 u = std::ldexp(0.1, -halvings) * best.unitOrthogonal();
    const Vector3 v = best.cross(u);
    const auto improves = [&](const Vector3& pull) { return offer(pull.normalized()); };
    halvings += std::ranges::any_of(Path{best + u, best - u, best + v, best - v}, improves) ? 0 : 1;
  }
  return best;
}

}  // namespace sinew::detail::mould

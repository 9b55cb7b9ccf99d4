#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "sinew/mould/detail/draft.hpp"
#include "sinew/mould/detail/frame.hpp"
#include "sinew/mould/detail/undercut_sampler.hpp"

namespace sinew::detail::mould {

/// A direction that a designer may have meant.
struct NaturalPull {
  Vector3 way;
  double drafted = 0;  ///< The share of the area that was given draft for it, or 0.
  double merit = 0;
};

/// Draft shows as a heap of faces between 0.2 and 7 degrees from the pull, with few below and few
/// in the next 7 degrees. A shape that is merely round has about as many there.
inline double draft_surplus(const Path& areas, const Vector3& pull) {
  double surplus = 0;
  double whole = 0;
  for (const Vector3& area : areas) {
    const double draft = std::abs(draft_of(area.normalized(), pull));
    const double weight = draft < 0.2 ? -1 : 1;
    surplus += area.norm() * (draft < 7 ? weight : -2 * static_cast<double>(draft < 14));
    whole += area.norm();
  }
  return surplus / whole;
}

/// A slanting pull lends draft to any part. So the direction that the steep faces follow best must
/// be within about a degree of the pull, and the surplus must remain there.
inline double drafted_share(const Path& areas, const Vector3& pull) {
  Matrix3 spread = 1e-6 * (Matrix3::Identity() - pull * pull.transpose());
  double whole = 0;
  std::ranges::for_each(areas, [&](const Vector3& area) { whole += area.norm(); });
  for (const Vector3& area : areas) {
    if (std::abs(draft_of(area.normalized(), pull)) < 7) {
      spread.noalias() += area / whole * area.normalized().transpose();
    }
  }
  const Vector3 along = principal_ways(spread).col(0);
  const double share = std::min(draft_surplus(areas, pull), draft_surplus(areas, along));
  return share > 0.05 && along.cross(pull).norm() < 0.02 ? share : 0;
}

/// The normals of the largest flats, the directions along which the normals spread most and least,
/// and the world's axes. Those for which the part has draft come first; then those with the widest
/// shadow, and so the shallowest mould.
inline std::vector<NaturalPull> natural_pulls(const Mesh& part) {
  Path areas;
  Matrix3 spread = Matrix3::Zero();
  std::map<std::array<long, 3>, Vector3> flats;
  double whole = 0;
  for (std::size_t k = 0; k < part.triangles.size(); ++k) {
    const Facet facet = facet_of(part, k);
    const Vector3& n = facet.normal;
    spread.noalias() += areas.emplace_back(facet.area() * n) * n.transpose();
    const std::array key = {std::lround(1e3 * n.x()), std::lround(1e3 * n.y()),
                            std::lround(1e3 * n.z())};
    flats.try_emplace(key, Vector3::Zero()).first->second += areas.back();
    whole += facet.area();
  }
  std::vector<NaturalPull> pulls;
  for (const auto& [key, area] : flats) {
    if (area.norm() > 0.01 * whole) {
      pulls.push_back({area.normalized(), 0, area.norm() > 0.03 * whole ? 2 : 0.5});
    }
  }
  const Matrix3 axes = principal_ways(spread);
  for (const Eigen::Index k : {2, 1, 0}) {
    pulls.insert(pulls.end(), {{Vector3::Unit(k), 0, 1}, {axes.col(k), 0, 1}});
  }
  for (NaturalPull& pull : pulls) {
    // What is within rounding of an axis is that axis.
    pull.way = (pull.way.array().abs() < 1e-5).select(0, pull.way).normalized();
    pull.way *= pull.way.sum() < 0 ? -1 : 1;
    pull.way += Vector3::Zero();  // No -0.
    double shadow = 0;
    std::ranges::for_each(areas,
                          [&](const Vector3& area) { shadow += std::abs(area.dot(pull.way)); });
    pull.merit *= shadow * (pull.way.cwiseAbs().maxCoeff() == 1 ? 1.02 : 1);
    pull.drafted = drafted_share(areas, pull.way);
  }
  // A pull that is a little off has about as much draft, on average.
  const double most = std::ranges::max(pulls, {}, &NaturalPull::drafted).drafted;
  std::ranges::stable_sort(pulls, std::greater<>(), [&](const NaturalPull& pull) {
    return std::pair(pull.drafted > 0.95 * most, pull.merit);
  });
  return pulls;
}

/// The best of some directions, improved by a pattern search; and
/// the area that is undercut there. It may miss a narrow cone of good directions.
inline std::pair<Vector3, double> least_undercut(const UndercutSampler& sampler,
                                                 const Path& guesses) {
  Vector3 best = guesses[0];
  double least = infinity;
  const auto offer = [&](const Vector3& pull) {
    const double area = least > 0 ? sampler.area(pull, least) : infinity;
    best = area < least ? pull : best;
    return area < std::exchange(least, std::min(least, area));
  };
  std::ranges::for_each(guesses, offer);
  for (int halvings = 0, moves = 0; halvings < 7 && moves < 30; ++moves) {
    const Vector3 u = std::ldexp(0.1, -halvings) * best.unitOrthogonal();
    const Vector3 v = best.cross(u);
    const auto improves = [&](const Vector3& pull) { return offer(pull.normalized()); };
    halvings += std::ranges::any_of(Path{best + u, best - u, best + v, best - v}, improves) ? 0 : 1;
  }
  return {best, least};
}

/// The first natural direction without an undercut, or else one that a search finds. Failing that,
/// the one for which the part has draft, or the least undercut, which is a natural one unless the
/// search's has less than half as much.
inline Vector3 search_pull(const Mesh& part, double tolerance,
                           const std::function<double(const Vector3&)>& exact_area) {
  const UndercutSampler sampler(part, tolerance);
  const std::vector<NaturalPull> pulls = natural_pulls(part);
  Path tried;
  Vector3 natural = pulls[0].way;
  double least = infinity;
  for (const NaturalPull& pull : pulls) {
    const auto is_same = [&](const Vector3& way) { return way.cross(pull.way).norm() < 1e-7; };
    if (std::ranges::any_of(tried, is_same)) {
      continue;
    }
    tried.push_back(pull.way);
    double area = sampler.area(pull.way, least);
    area = area == 0 ? exact_area(pull.way) : area;
    if (area == 0) {
      return pull.way;
    }
    natural = area < least ? pull.way : natural;
    least = std::min(least, area);
  }
  Path guesses = hemisphere(200);
  guesses.insert(guesses.end(), sampler.area(natural, 0) > 0 ? 1 : 0, natural);
  auto [found, area] = least_undercut(sampler, guesses);
  area = area == 0 ? exact_area(found) : area;
  if (area == 0) {
    return found;
  }
  if (pulls[0].drafted > 0) {
    return pulls[0].way;
  }
  return area < least / 2 ? found : natural;
}

}  // namespace sinew::detail::mould

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/mould/options.hpp"

namespace sinew::detail::mould {

inline double draft_of(const Vector3& normal, const Vector3& pull) {
  return std::asin(std::clamp(normal.dot(pull), -1.0, 1.0)) * 180 / std::numbers::pi;
}

struct TriangleShare {
  double share = 0;
  double draft = 0;  ///< Of that share.
};

/// Groups the triangles of which some share counts, by the vertices that they have in common. Each
/// place is the middle of a triangle near its centroid.
inline std::vector<MouldPlace> places_of(const Mesh& mesh,
                                         const std::vector<TriangleShare>& shares) {
  DisjointSets sets(mesh.vertices.size());
  std::vector<Facet> facets;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    if (const Facet facet = facet_of(mesh, k); shares[k].share * facet.area() > 0) {
      sets.unite(mesh.triangles[k][0], mesh.triangles[k][1]);
      sets.unite(mesh.triangles[k][0], mesh.triangles[k][2]);
      facets.push_back(facet);
    }
  }
  std::map<std::size_t, std::vector<Facet>> groups;
  for (const Facet& facet : facets) {
    groups[sets.find(mesh.triangles[facet.number][0])].push_back(facet);
  }
  std::vector<MouldPlace> places;
  for (const auto& group : groups) {
    MouldPlace& place = places.emplace_back();
    for (const Facet& facet : group.second) {
      const double area = shares[facet.number].share * facet.area();
      place = {place.position + area * facet.centroid(), place.area + area,
               place.draft + area * std::abs(shares[facet.number].draft)};
    }
    const auto offset = [&](const Facet& facet) {
      return (facet.centroid() - place.position / place.area).norm();
    };
    place = {std::ranges::min(group.second, {}, offset).centroid(), place.area,
             place.draft / place.area};
  }
  std::ranges::stable_sort(places, std::greater<>(), &MouldPlace::area);
  return places;
}

/// Where the surface is within an angle of the pull.
inline std::vector<MouldPlace> low_draft(const Mesh& part, const Vector3& pull, double degrees) {
  const Mesh smooth = with_normals(part);
  std::vector<TriangleShare> shares;
  shares.reserve(smooth.triangles.size());
  for (const auto& corners : smooth.triangles) {
    const auto draft = [&](std::size_t k) { return draft_of(smooth.normals[corners[k]], pull); };
    const auto [low, high] = std::minmax({draft(0), draft(1), draft(2)});
    const Range overlap{std::max(low, -degrees), std::min(high, degrees)};
    const bool is_low = overlap.width() >= 0 && degrees > 0;
    shares.push_back({is_low ? (overlap.width() + 1e-9) / (high - low + 1e-9) : 0,
                      (std::abs(overlap.lower) + std::abs(overlap.upper)) / 2});
  }
  return places_of(part, shares);
}

/// An undercut is air with the part both above it and below it, which neither half can reach. That
/// is tested a tolerance outside the middle of each small triangle.
class UndercutFinder {
 public:
  UndercutFinder(const Mesh& part, double tolerance)
      : fine_(Bisection(part, bounds_of_triangles(part).diagonal().norm() / 70).mesh),
        tolerance_(tolerance) {
    for (std::size_t k = 0; k < part.triangles.size(); ++k) {
      facets_.push_back(facet_of(part, k));
    }
    tree_ = BoxTree(facet_boxes(part));
  }

  /// The area that is undercut, from every `stride`th triangle. It stops counting beyond `enough`.
  [[nodiscard]] double area(const Vector3& pull, std::size_t stride, double enough) const {
    constexpr std::size_t rounds = 16;
    double sum = 0;
    for (std::size_t round = 0; round < rounds && sum <= enough; ++round) {
      for (std::size_t k = round * stride; k < size(); k += rounds * stride) {
        sum += is_trapped(k, pull) ? facet_of(fine_, k).area() : 0;
      }
    }
    return sum;
  }

  [[nodiscard]] std::size_t size() const { return fine_.triangles.size(); }

  [[nodiscard]] std::vector<MouldPlace> places(const Vector3& pull,
                                               const ExecutorView& executor) const {
    std::vector<TriangleShare> shares(size());
    executor.for_chunks(size(), 512, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        shares[k] = {is_trapped(k, pull) ? 1.0 : 0.0, draft_of(facet_of(fine_, k).normal, pull)};
      }
    });
    return places_of(fine_, shares);
  }

 private:
  [[nodiscard]] bool is_trapped(std::size_t triangle, const Vector3& pull) const {
    const Facet own = facet_of(fine_, triangle);
    const Vector3 point = own.centroid() + tolerance_ * own.normal;
    const Vector3 rate = (pull + Vector3::Constant(1e-200)).cwiseInverse();
    const auto meets = [&](const Box& box) {
      const Vector3 a = (box.min() - point).cwiseProduct(rate);
      const Vector3 b = (box.max() - point).cwiseProduct(rate);
      return a.cwiseMin(b).maxCoeff() <= a.cwiseMax(b).minCoeff() + 1e-6 * tolerance_;
    };
    std::pair<double, bool> above(infinity, false);
    std::pair<double, bool> below(infinity, false);
    tree_.for_each_where(meets, [&](std::size_t k) {
      const double facing = facets_[k].normal.dot(pull);
      const double along = -facets_[k].height_of(point) / facing;
      if (std::abs(facing) > 1e-9 && facets_[k].covers(point + along * pull)) {
        std::pair<double, bool>& nearest = along > 0 ? above : below;
        nearest = std::min(nearest, {std::abs(along), along * facing < 0});
      }
    });
    return above.second && below.second;
  }

  Mesh fine_;
  double tolerance_;
  std::vector<Facet> facets_;
  BoxTree tree_;
};

}  // namespace sinew::detail::mould

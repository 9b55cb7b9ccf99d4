#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/mesh/detail/proposal/draft.hpp"

namespace sinew::detail {

/// Edits a draft, and keeps its topology. Each edit stays within the ring of one vertex, and is
/// guided by the points' normals alone.
class DraftEditor : public LinkedDraft {
 public:
  /// The error of a face that has changed since it was tested.
  static constexpr double untested = -1;

  using LinkedDraft::LinkedDraft;

  [[nodiscard]] std::vector<SurfacePoint>& points() { return points_; }

  /// For each face. It is empty until `start_testing`.
  [[nodiscard]] std::vector<double>& errors() { return errors_; }
  void start_testing() { errors_.assign(links_.face_count(), untested); }

  /// A squared length, which is 1 for about the longest edge that can be proven. It counts how far
  /// the surface sags over the edge, how far its normal turns, and the plain length.
  [[gnu::always_inline]] static double cost(const SurfacePoint& a, const SurfacePoint& b) {
    const Step edge = step(a, b);
    const double from = along(edge, a.normal);
    const double to = along(edge, b.normal);
    const double sag = std::abs(to - from) / 8 + 0.1 * std::abs(to + from);
    const double room = 1.5 * std::min(a.room, b.room);
    const double size = square(std::min(a.size, b.size));
    return (sag * size + along(edge, edge) * room) / (room * size) +
           0.4 * (1 - along({a.normal[0], a.normal[1], a.normal[2]}, b.normal));
  }
  [[nodiscard]] double cost(Index h) const {
    return cost(points_[links_.origin(h)], points_[links_.head(h)]);
  }

  /// 1 if a triangle faces as the surface does and is no sliver. Negative if it is turned over.
  [[gnu::always_inline]] static double fitness(const SurfacePoint& a, const SurfacePoint& b,
                                               const SurfacePoint& c) {
    constexpr double least_cosine = 0.8;
    constexpr double least_shape = 0.3;  // An equilateral triangle has 1.
    const Step ab = step(a, b);
    const Step ac = step(a, c);
    const Step outward = {ab[1] * ac[2] - ab[2] * ac[1], ab[2] * ac[0] - ab[0] * ac[2],
                          ab[0] * ac[1] - ab[1] * ac[0]};
    const double seen =
        std::min({along(outward, a.normal), along(outward, b.normal), along(outward, c.normal)});
    const double squares = along(ab, ab) + along(ac, ac) - along(ab, ac);
    const double wanted = std::max(square(least_cosine) * along(outward, outward),
                                   square(least_shape / std::numbers::sqrt3 * squares));
    const double have = seen * std::abs(seen);
    return have > wanted ? 1 : have / (wanted + 1e-300);
  }
  [[nodiscard]] double fitness(Index h) const {
    return fitness(points_[links_.origin(h)], points_[links_.head(h)], points_[links_.apex(h)]);
  }

  /// Removes a vertex along its cheapest edge, if that costs under `limit` and no new one over
  /// `most`. Returns the vertex that stays, or `no_index`.
  Index collapse(Index vertex, double limit, double most) {
    Ring ring;
    if (!ring_of(vertex, ring)) {
      return no_index;
    }
    std::size_t best = ring.count;
    for (std::size_t k = 0; k < ring.count; ++k) {
      const double own = cost(points_[vertex], ring.point(k));
      best = own < limit ? k : best;
      limit = std::min(limit, own);
    }
    if (best == ring.count) {
      return no_index;
    }
    const SurfacePoint& kept = ring.point(best);
    for (std::size_t k = 2; k + 1 < ring.count; ++k) {
      if (cost(kept, ring.point(best + k)) > most) {
        return no_index;
      }
    }
    double after = 1;
    for (std::size_t k = 1; k + 1 < ring.count; ++k) {
      after = std::min(after, fitness(kept, ring.point(best + k), ring.point(best + k + 1)));
    }
    const Index h = ring.spokes[best];
    if ((after < 0.6 && after < least_fitness(points_[vertex], ring)) || !links_.can_collapse(h)) {
      return no_index;
    }
    const Index head = links_.head(h);
    touch(vertex);
    links_.collapse(h);
    return head;
  }

  /// If the other diagonal is cheaper, or gives fitter triangles.
  bool flip(Index h) {
    if (!is_free_edge(h)) {
      return false;
    }
    const Index t = links_.twin(h);
    const SurfacePoint& a = points_[links_.origin(h)];
    const SurfacePoint& b = points_[links_.head(h)];
    const SurfacePoint& c = points_[links_.apex(h)];
    const SurfacePoint& d = points_[links_.apex(t)];
    const double now = cost(a, b);
    const double other = cost(c, d);
    if (other > 1.5 * now && errors_.empty()) {
      return false;
    }
    const double before = std::min(fitness(a, b, c), fitness(b, a, d));
    if (before == 1 && other > 0.95 * now) {
      return false;
    }
    const double after = std::min(fitness(d, c, a), fitness(c, d, b));
    if ((after < 1 && after < before + 0.02) || (before > 0.7 && other > std::max(now, 1.0)) ||
        !links_.can_flip(h)) {
      return false;
    }
    links_.flip(h);
    if (!errors_.empty()) {
      errors_[h / 3] = errors_[t / 3] = untested;
    }
    return true;
  }

  /// Slides a vertex towards its costlier neighbours. It must then be projected.
  bool relax(Index vertex) {
    Ring ring;
    if (!ring_of(vertex, ring)) {
      return false;
    }
    SurfacePoint moved = points_[vertex];
    Vector3 pull = Vector3::Zero();
    Vector3 turn = Vector3::Zero();
    double weights = 0;
    for (std::size_t k = 0; k < ring.count; ++k) {
      const double weight = cost(moved, ring.point(k)) + 0.1;
      pull += weight * ring.point(k).position;
      turn += weight * ring.point(k).normal;
      weights += weight;
    }
    const double share = 0.6;
    pull = share * (pull / weights - moved.position);
    turn = share * (turn / weights - moved.normal);
    pull -= pull.dot(moved.normal) * moved.normal;
    turn -= turn.dot(moved.normal) * moved.normal;
    moved.position += pull - pull.dot(turn) / 2 * moved.normal;
    moved.normal = (moved.normal + turn).normalized();
    if (const double after = least_fitness(moved, ring);
        after < 0.8 && after < least_fitness(points_[vertex], ring)) {
      return false;
    }
    points_[vertex] = moved;
    touch(vertex);
    return true;
  }

  void lift(Index vertex, double share) {
    SagRange sags(points_[vertex]);
    links_.for_each_around(vertex, [&](Index h) { sags.add_edge_to(points_[links_.head(h)]); });
    points_[vertex].lift = share * sags.lift();
    touch(vertex);
  }

  Index split(Index h, const SurfacePoint& middle) {
    const Index vertex = links_.vertex_count();
    const Index face = links_.face_count();
    links_.reserve_splits(1);
    points_.push_back(middle);
    errors_.resize(errors_.empty() ? 0 : links_.face_count());
    links_.split(h, vertex, face);
    touch(vertex);
    return vertex;
  }

 private:
  using Step = std::array<double, 3>;

  static Step step(const SurfacePoint& from, const SurfacePoint& to) {
    return {to.position[0] - from.position[0], to.position[1] - from.position[1],
            to.position[2] - from.position[2]};
  }
  static double along(const Step& a, const Step& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
  static double along(const Step& a, const Vector3& b) { return along(a, Step{b[0], b[1], b[2]}); }

  struct Ring {
    static constexpr std::size_t most = 24;

    std::array<Index, most> spokes;
    std::array<const SurfacePoint*, most> points;
    std::size_t count = 0;

    [[nodiscard]] const SurfacePoint& point(std::size_t k) const {
      return *points[k < count ? k : k - count];
    }
  };

  /// False if there are too many neighbours.
  bool ring_of(Index vertex, Ring& ring) const {
    return links_.all_around(vertex, [&](Index h) {
      ring.spokes[ring.count] = h;
      ring.points[ring.count] = &points_[links_.head(h)];
      return ++ring.count < Ring::most;
    });
  }

  static double least_fitness(const SurfacePoint& centre, const Ring& ring) {
    double least = 1;
    for (std::size_t k = 0; k < ring.count; ++k) {
      least = std::min(least, fitness(centre, ring.point(k), ring.point(k + 1)));
    }
    return least;
  }

  void touch(Index vertex) {
    if (!errors_.empty()) {
      links_.for_each_around(vertex, [&](Index h) { errors_[h / 3] = untested; });
    }
  }
};

}  // namespace sinew::detail

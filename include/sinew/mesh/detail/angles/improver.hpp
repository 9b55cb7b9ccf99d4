#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/angles/proven_editor.hpp"

namespace sinew::detail {

/// Takes each triangle of a mesh to a least angle and a longest edge. A poor one is flipped,
/// collapsed or has a corner slid, where that raises the least angle around it. What is still poor
/// is split, at the end of its path of ever longer edges (Rivara 1997), and the round starts again.
class AngleImprover {
 public:
  /// The least angle along a rim, from which a cap is made.
  static constexpr double angle_at_rims = 20;

  /// The mesh and the options must outlive this.
  AngleImprover(ProvenEditor& mesh, const MeshOptions& options)
      : mesh_(&mesh),
        options_(&options),
        goal_(grade_of(options.shape.min_angle)),
        rim_goal_(std::max(goal_, grade_of(angle_at_rims))),
        squared_longest_(square(options.shape.max_edge) * (1 - 1e-6)),
        first_new_(links().vertex_count()) {}

  /// Returns false if that needs more triangles than the budget.
  bool run() {
    constexpr int most_rounds = 24;
    std::vector<Index> poor;
    for (Index face = 0; face < links().face_count(); ++face) {
      if (is_poor(face)) {
        poor.push_back(face);
      }
    }
    mesh_->changed().clear();
    shorten(poor);
    const std::size_t at_first = poor.size();
    for (int round = 0; !poor.empty() && is_affordable(); ++round) {
      report(options_->monitor, "improving angles",
             1 - std::log1p(poor.size()) / std::log1p(std::max(at_first, poor.size())));
      mend(poor);
      if (round == most_rounds || poor.size() > 2 * at_first + 1000) {
        break;
      }
      for (const Index face : poor) {
        // One split far along the path may only be collapsed again.
        for (int splits = 0; splits <= round / 2 && is_poor(face) && refine(face); ++splits) {
        }
      }
      update(poor);
    }
    return is_affordable();
  }

 private:
  /// A triangle's grade is the squared sine of its least angle. A margin covers later rounding.
  static double grade_of(double degrees) {
    return square(std::sin(degrees * std::numbers::pi / 180)) * (1 + 1e-5);
  }

  [[nodiscard]] const HalfEdges& links() const { return mesh_->links(); }

  [[nodiscard]] bool is_affordable() const {
    return links().face_count() - 2 * collapses_ <= options_->triangle_budget;
  }

  /// It is negative if the triangle is too long or turned over.
  [[nodiscard]] double grade(const Vector3& a, Index b, Index c) const {
    const SurfacePoint& second = mesh_->point(b);
    const SurfacePoint& third = mesh_->point(c);
    const TriangleForm form(a, second.position, third.position);
    if (form.squared_longest > squared_longest_) {
      return squared_longest_ / form.squared_longest - 1;
    }
    return form.outward.dot(second.normal + third.normal) > 0 ? form.squared_sine : -1;
  }

  [[nodiscard]] double grade(Index face) const {
    const auto [a, b, c] = links().corners(face);
    return grade(mesh_->position(a), b, c);
  }

  [[nodiscard]] double goal(Index face) const {
    const auto [a, b, c] = links().corners(face);
    return std::min({mesh_->pin(a), mesh_->pin(b), mesh_->pin(c)}) == no_index ? goal_ : rim_goal_;
  }

  [[nodiscard]] bool is_poor(Index face) const {
    return links().has_face(face) && !mesh_->is_in_hole(face) && grade(face) < goal(face);
  }

  /// Of the faces of a vertex if it were at a place, but for those that have `without`.
  [[nodiscard]] double least_grade(Index vertex, const Vector3& place, double floor,
                                   Index without = no_index) const {
    double least = 1;
    static_cast<void>(links().all_around(vertex, [&](Index h) {
      if (links().head(h) != without && links().apex(h) != without) {
        least = std::min(least, grade(place, links().head(h), links().apex(h)));
      }
      return least > floor;
    }));
    return least;
  }

  [[nodiscard]] double least_grade(Index vertex) const {
    return least_grade(vertex, mesh_->position(vertex), -1);
  }

  [[nodiscard]] double length(Index h) const {
    return (mesh_->position(links().head(h)) - mesh_->position(links().origin(h))).norm();
  }

  /// From the shortest to the longest.
  [[nodiscard]] Face sides(Index face) const {
    Face all = {3 * face, 3 * face + 1, 3 * face + 2};
    for (const std::size_t k : {0U, 1U, 0U}) {
      if (length(all[k]) > length(all[k + 1])) {
        std::swap(all[k], all[k + 1]);
      }
    }
    return all;
  }

  /// Adds the faces that have changed, and drops those that are good.
  void update(std::vector<Index>& poor) {
    poor.insert(poor.end(), mesh_->changed().begin(), mesh_->changed().end());
    mesh_->changed().clear();
    sort_unique(poor);
    std::erase_if(poor, [&](Index face) { return !is_poor(face); });
  }

  /// Splits until no edge is much too long.
  void shorten(std::vector<Index>& poor) {
    for (bool any = true; any && is_affordable(); update(poor)) {
      report(options_->monitor, "shortening edges", 0);
      any = false;
      for (const Index face : poor) {
        if (square(length(sides(face)[2])) > 1.2 * squared_longest_ && is_affordable()) {
          any = refine(face) || any;
        }
      }
    }
  }

  void mend(std::vector<Index>& poor) {
    std::vector<Index> waiting = poor;
    for (int pass = 0; pass < 6 && !waiting.empty(); ++pass) {
      for (const Index face : std::exchange(waiting, {})) {
        static_cast<void>(!is_poor(face) || flip_any(face) || collapse_any(face) ||
                          slide_any(face));
      }
      update(waiting);
      poor.insert(poor.end(), waiting.begin(), waiting.end());
    }
    update(poor);
  }

  bool flip(Index h) {
    const Index t = links().twin(h);
    const Index c = links().apex(h);
    const Index d = links().apex(t);
    return mesh_->is_free_edge(h) &&
           std::min(grade(mesh_->position(d), c, links().origin(h)),
                    grade(mesh_->position(c), d, links().head(h))) >
               std::min(grade(h / 3), grade(t / 3)) + 1e-3 &&
           mesh_->flip(h);
  }

  bool flip_any(Index face) {
    const Face all = sides(face);
    return flip(all[2]) || flip(all[1]);
  }

  /// Along the shortest side. A vertex that a split has added goes only if all is then well, or
  /// the two edits would take turns.
  bool collapse_any(Index face) {
    const Index shortest = sides(face)[0];
    std::array<Index, 2> ways = {shortest, links().twin(shortest)};
    std::array<double, 2> grades{};
    for (std::size_t k = 0; k < 2; ++k) {
      const Index gone = links().origin(ways[k]);
      const Index kept = links().head(ways[k]);
      if (mesh_->may_collapse(ways[k])) {
        const double needed = gone < first_new_ ? std::max(least_grade(gone), 0.0) : goal(face);
        const double after = least_grade(gone, mesh_->position(kept), needed, kept);
        grades[k] = after > needed ? after : 0;
      }
    }
    const std::size_t best = grades[1] > grades[0] ? 1 : 0;
    const bool done = (grades[best] > 0 && mesh_->collapse(ways[best])) ||
                      (grades[1 - best] > 0 && mesh_->collapse(ways[1 - best]));
    collapses_ += done ? 1 : 0;
    return done;
  }

  bool slide_any(Index face) {
    const Index shortest = sides(face)[0];
    return slide(links().origin(shortest), goal(face)) ||
           slide(links().head(shortest), goal(face)) || slide(links().apex(shortest), goal(face));
  }

  /// The axes of a vertex's moves. The second is zero on a rim.
  [[nodiscard]] std::array<Vector3, 2> freedom_of(Index vertex) const {
    const Vector3& normal = mesh_->point(vertex).normal;
    if (mesh_->pin(vertex) != no_index) {
      return {normal.cross(mesh_->plane(mesh_->pin(vertex)).normal).normalized(), Vector3::Zero()};
    }
    const Vector3 first = normal.unitOrthogonal();
    return {first, normal.cross(first)};
  }

  /// By a compass search in the tangent plane, no farther than it takes to be well above the goal.
  bool slide(Index vertex, double wanted) {
    if (!mesh_->is_free(vertex)) {
      return false;
    }
    constexpr std::array<std::array<double, 2>, 6> compass = {
        {{1, 0}, {-1, 0}, {0.5, 0.87}, {-0.5, -0.87}, {-0.5, 0.87}, {0.5, -0.87}}};
    const auto [first, second] = freedom_of(vertex);
    const double before = least_grade(vertex);
    double best = before;
    Vector3 place = mesh_->position(vertex);
    double step = infinity;
    links().for_each_around(vertex, [&](Index h) { step = std::min(step, 0.4 * length(h)); });
    for (int tries = 0, misses = 0; tries < 8 && misses < 3 && best < 1.2 * wanted; ++tries) {
      const Vector3 from = place;
      for (const auto& [x, y] : compass) {
        const Vector3 trial = from + step * (x * first + y * second);
        if (const double there = least_grade(vertex, trial, best); there > best) {
          best = there;
          place = trial;
        }
      }
      misses += place == from ? 1 : 0;
      step /= place == from ? 2.5 : 1;
    }
    const double needed = std::min(before + 0.1 * std::abs(before), wanted);
    if (best <= needed) {
      return false;
    }
    const SurfacePoint to = mesh_->settled(vertex, place);
    return least_grade(vertex, to.position, needed) > needed && mesh_->move(vertex, to);
  }

  /// Returns false if the path ends at a hole, whose edges stay.
  bool refine(Index face) {
    Index h = sides(face)[2];
    while (mesh_->is_free_edge(h)) {
      const Index next = sides(links().twin(h) / 3)[2];
      if (length(next) < 1.1 * length(h) || !mesh_->is_free_edge(next)) {
        break;
      }
      h = next;
    }
    if (!mesh_->is_free_edge(h)) {
      return false;
    }
    const Index vertex = mesh_->split(h);
    const auto stays = [&](Index spoke) { return !flip(HalfEdges::next(spoke)); };
    for (int flips = 0; flips < 8 && !links().all_around(vertex, stays); ++flips) {
    }
    return true;
  }

  ProvenEditor* mesh_;
  const MeshOptions* options_;
  double goal_;
  double rim_goal_;
  double squared_longest_;
  Index first_new_;
  Index collapses_ = 0;
};

}  // namespace sinew::detail

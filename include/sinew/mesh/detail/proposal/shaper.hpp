#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/proposal/draft_editor.hpp"
#include "sinew/mesh/detail/proposal/tile_test.hpp"
#include "sinew/mesh/detail/single_cover.hpp"
#include "sinew/mesh/detail/subdomains.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Takes a draft to as few triangles as look provable, tests each, and refines where that fails.
class Shaper {
 public:
  /// The maker and the executor must outlive this.
  Shaper(Draft draft, const ProbeMaker& make, const LocalTolerance& tolerance,
         const ExecutorView& executor)
      : make_(&make), executor_(&executor), tolerance_(tolerance), mesh_(std::move(draft)) {}

  /// Whether each edge has two faces.
  [[nodiscard]] bool is_closed() const {
    for (Index h = 0; h < links().size(); ++h) {
      if (links().twin(h) == no_index || links().twin(links().twin(h)) != h) {
        return false;
      }
    }
    return true;
  }

  /// Takes the triangles to about the size that can be proven, at which an edge costs 1. The
  /// cheapest edges go first. Returns false if that needs more than `most_faces`.
  bool resize(std::size_t most_faces) {
    project(free_vertices());
    collapse(0.2, 0.7);
    collapse(0.45, 1.0);
    if (links().vertex_count() > 20'000) {
      mesh_ = DraftEditor(mesh_.take());  // What is left then fits the caches better.
    }
    flip();
    while (16 * split_costly() > links().vertex_count()) {
      if (links().face_count() > most_faces) {
        return false;
      }
      flip();
    }
    for (int pass = 0; pass < 2; ++pass) {
      collapse(0.6, 1.3);
      flip();
      relax(free_vertices());
    }
    flip();
    edit_all(free_vertices(), [&](Index vertex) { mesh_.lift(vertex, 1); });
    mesh_.start_testing();
    return true;
  }

  /// In place of `resize`, for a draft whose triangles are good as they are.
  void keep() {
    project(free_vertices());
    mesh_.start_testing();
  }

  /// Returns the places at which triangles are still not proven after some rounds.
  std::vector<Ball> prove(int most_rounds, std::size_t most_faces, const Monitor& monitor) {
    most_faces = std::min<std::size_t>(most_faces, 4 * std::size_t{links().face_count()} + 2000);
    std::vector<Index> faulty = test();
    for (int round = 0; !faulty.empty() && round < most_rounds && links().face_count() < most_faces;
         ++round) {
      report(monitor, "shaping triangles",
             1 - std::log1p(faulty.size()) / std::log1p(links().face_count()));
      mend(faulty, round);
      faulty = test();
      ++work_.passes;
    }
    std::vector<Ball> places;
    for (const Index face : faulty) {
      const SurfacePoint& corner = mesh_.point(links().origin(3 * face));
      const auto is_near = [&](const Ball& place) { return place.contains(corner.position); };
      if (std::ranges::none_of(places, is_near)) {
        places.push_back({corner.position, corner.size / 2});
      }
    }
    return places;
  }

  /// Marks as faulty the faces that spoil the test of single cover, which happens on small shells.
  /// All must be proven. Returns whether there were any.
  bool fault_crowding() {
    mesh_ = DraftEditor(mesh_.take());
    Mesh plain;
    for (const SurfacePoint& point : mesh_.points()) {
      plain.vertices.push_back(point.vertex());
    }
    plain.triangles = links().compact_faces();
    bool any = false;
    for (const std::size_t face : crowding_faces(plain, mesh_.errors())) {
      if (!mesh_.is_in_hole(static_cast<Index>(face))) {
        mesh_.errors()[face] = infinity;
        any = true;
      }
    }
    return any;
  }

  Draft take() { return mesh_.take(); }

  [[nodiscard]] const MeshWork& work() const { return work_; }

 private:
  [[nodiscard]] const HalfEdges& links() const { return mesh_.links(); }

  [[nodiscard]] std::vector<Index> free_vertices() const {
    std::vector<Index> vertices;
    vertices.reserve(links().vertex_count());
    for (Index vertex = 0; vertex < links().vertex_count(); ++vertex) {
      if (mesh_.is_free(vertex)) {
        vertices.push_back(vertex);
      }
    }
    return vertices;
  }

  /// `work` takes a probe and a range, and returns its number of evaluations.
  template <std::invocable<LevelProbe&, std::size_t, std::size_t> Work>
  void with_probes(std::size_t count, const Work& work) {
    executor_->for_chunks(count, 2048, [&](std::size_t begin, std::size_t end) {
      const std::size_t evaluations = work(*(*make_)(), begin, end);
      const std::scoped_lock lock(mutex_);
      work_.evaluations += evaluations;
    });
  }

  void project(std::span<SurfacePoint* const> points, Projector::Freedom freedom) {
    with_probes(points.size(), [&](LevelProbe& probe, std::size_t begin, std::size_t end) {
      Projector projector(probe, tolerance_);
      projector.project(points.subspan(begin, end - begin), freedom);
      return projector.evaluations();
    });
  }

  void project(std::span<const Index> vertices) {
    std::vector<SurfacePoint*> points(vertices.size());
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      points[k] = &mesh_.points()[vertices[k]];
    }
    project(points, Projector::Freedom::full);
  }

  template <std::invocable<Index> Edit>
  void edit_all(std::span<const Index> vertices, const Edit& edit) {
    Subdomains(links().vertex_count()).edit_all(links(), vertices, *executor_, [&](std::size_t k) {
      edit(vertices[k]);
    });
  }

  /// A vertex that has taken in another stays for this pass, which keeps the spacing even.
  void collapse(double limit, double most) {
    std::vector<std::uint8_t> has_grown(links().vertex_count());
    edit_all(free_vertices(), [&](Index vertex) {
      if (has_grown[vertex] == 0) {
        if (const Index kept = mesh_.collapse(vertex, limit, most); kept != no_index) {
          has_grown[kept] = 1;
        }
      }
    });
  }

  void flip() {
    edit_all(free_vertices(), [&](Index vertex) {
      const auto stays = [&](Index h) { return links().head(h) > vertex || !mesh_.flip(h); };
      for (int flips = 0; flips < 3 && !links().all_around(vertex, stays); ++flips) {
      }
    });
  }

  void relax(std::vector<Index> vertices) {
    std::vector<std::uint8_t> has_moved(links().vertex_count());
    edit_all(vertices, [&](Index vertex) { has_moved[vertex] = mesh_.relax(vertex) ? 1 : 0; });
    std::erase_if(vertices, [&](Index vertex) { return has_moved[vertex] == 0; });
    project(vertices);
  }

  /// Returns the new vertices.
  std::vector<Index> split(std::span<const Index> edges) {
    std::vector<SurfacePoint> middles;
    std::vector<SurfacePoint*> pointers;
    std::vector<std::array<Index, 2>> ends;
    middles.reserve(edges.size());
    for (const Index h : edges) {
      pointers.push_back(&middles.emplace_back(mesh_.middle_of(h)));
      ends.push_back({links().origin(h), links().head(h)});
    }
    project(pointers, Projector::Freedom::in_plane);
    std::vector<Index> added;
    for (std::size_t k = 0; k < edges.size(); ++k) {
      if (const Index h = links().find(ends[k][0], ends[k][1]); h != no_index) {
        added.push_back(mesh_.split(h, middles[k]));
      }
    }
    return added;
  }

  std::size_t split_costly() {
    std::vector<Index> edges;
    for (Index h = 0; h < links().size(); ++h) {
      if (links().has_face(h / 3) && h < links().twin(h) && mesh_.is_free_edge(h) &&
          mesh_.cost(h) > 1.6) {
        edges.push_back(h);
      }
    }
    return split(edges).size();
  }

  /// Returns the faces that are not proven.
  std::vector<Index> test() {
    std::vector<double>& errors = mesh_.errors();
    std::vector<Index> faces;
    for (Index face = 0; face < errors.size(); ++face) {
      if ((errors[face] == DraftEditor::untested || errors[face] == infinity) &&
          links().has_face(face)) {
        faces.push_back(face);
      }
    }
    with_probes(faces.size(), [&](LevelProbe& probe, std::size_t begin, std::size_t end) {
      TileTest tiles(probe);
      for (const Index face : std::span(faces).subspan(begin, end - begin)) {
        const auto [a, b, c] = links().corners(face);
        if (errors[face] == DraftEditor::untested) {
          errors[face] = mesh_.is_in_hole(face)
                             ? 0
                             : tiles.error(mesh_.point(a), mesh_.point(b), mesh_.point(c));
        }
      }
      return tiles.evaluations();
    });
    std::erase_if(faces, [&](Index face) { return errors[face] < infinity; });
    return faces;
  }

  [[nodiscard]] bool is_faulty(Index face) {
    return links().has_face(face) && mesh_.errors()[face] == infinity;
  }

  /// A face that is ill-shaped is flipped or collapsed if it can be, and any other is split. From
  /// the second round on, the corners slide too, and come closer to the surface.
  void mend(std::span<const Index> faulty, int round) {
    std::vector<Index> corners;
    for (const Index face : faulty) {
      if (is_faulty(face)) {
        std::ranges::copy(links().corners(face), std::back_inserter(corners));
        reshape(face);
      }
    }
    std::vector<Index> edges;
    for (const Index face : faulty) {
      if (is_faulty(face) && (round % 3 == 2 || mesh_.fitness(3 * face) > 0.3)) {
        choose_edge(face, edges);
      }
    }
    const std::vector<Index> added = split(edges);
    for (const Index vertex : added) {
      const auto stays = [&](Index h) { return !mesh_.flip(HalfEdges::next(h)); };
      for (int flips = 0; flips < 4 && !links().all_around(vertex, stays); ++flips) {
      }
      mesh_.lift(vertex, round < 3 ? 1 : 0.5);
    }
    if (round >= 1) {
      sort_unique(corners);
      std::erase_if(corners, [&](Index vertex) { return !mesh_.is_free(vertex); });
      relax(corners);
      for (const Index vertex : corners) {
        mesh_.lift(vertex, round < 3 ? 0.8 : 0.4);
      }
    }
  }

  void reshape(Index face) {
    for (Index h = 3 * face; h < 3 * face + 3 && is_faulty(face); ++h) {
      mesh_.flip(h);
    }
    if (!is_faulty(face) || mesh_.fitness(3 * face) > 0.5) {
      return;
    }
    const double longest =
        std::max({mesh_.cost(3 * face), mesh_.cost(3 * face + 1), mesh_.cost(3 * face + 2)});
    for (const Index corner : links().corners(face)) {
      if (is_faulty(face) && mesh_.is_free(corner)) {
        mesh_.collapse(corner, longest / 3, 1);
      }
    }
  }

  /// The costliest, unless the face beyond it has chosen it already.
  void choose_edge(Index face, std::vector<Index>& edges) {
    Index best = no_index;
    double most = 0;
    for (Index h = 3 * face; h < 3 * face + 3; ++h) {
      if (const double cost = mesh_.cost(h); cost > most && mesh_.is_free_edge(h)) {
        best = h;
        most = cost;
      }
    }
    if (best != no_index) {
      edges.push_back(best);
      mesh_.errors()[links().twin(best) / 3] = DraftEditor::untested;
    }
  }

  const ProbeMaker* make_;
  const ExecutorView* executor_;
  LocalTolerance tolerance_;
  DraftEditor mesh_;
  std::mutex mutex_;
  MeshWork work_;
};

}  // namespace sinew::detail::SINEW_LANES

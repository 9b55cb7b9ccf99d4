#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/cuts.hpp"
#include "sinew/mesh/detail/march.hpp"
#include "sinew/mesh/detail/subdomains.hpp"

namespace sinew::detail {

/// Takes the grid's rough surface to a well-shaped mesh within the tolerance, by passes of edge
/// collapses, flips, smoothing and splits. The field is evaluated in batches between the edits.
class Remesher {
 public:
  Remesher(const Sampler& sampler, const ExecutorView& executor, const RoughMesh& rough)
      : sampler_(&sampler),
        executor_(&executor),
        subdomains_(rough.vertices),
        mesh_(sites_at(rough.vertices, Placing::as_given), rough.faces) {
    activate_all();
  }

  /// Rids the grid's triangles of slivers. Returns an estimate of the triangles that the tolerance
  /// calls for.
  double rough_out() {
    collapse();
    flip();
    return estimate_triangles();
  }

  /// Brings the triangles to about their ideal size, which needs no proofs, and puts every vertex
  /// on the surface. It stops splitting at `most_faces`.
  void resize(double estimate, double most_faces) {
    for (bool few = false; !few && links().face_count() < most_faces;) {
      const bool was_coarse = links().face_count() < estimate / 4;
      few = 16 * split_long() < active_.size();
      activate_all();
      if (few) {
        collapse();
      }
      flip();
      if (was_coarse) {
        relax();
      }
    }
    relax();
    mesh_.finish_roughing();
    std::vector<std::uint8_t> poor(links().face_count());
    executor_->for_chunks(links().face_count(), 1024, [&](std::size_t begin, std::size_t end) {
      for (auto face = static_cast<Index>(begin); face < end; ++face) {
        mesh_.measure(face);
        poor[face] =
            links().has_face(face) && mesh_.face_quality(3 * face) < MeshEditor::fair_quality ? 1
                                                                                              : 0;
      }
    });
    for (Index face = 0; face < poor.size(); ++face) {
      if (poor[face] != 0 || mesh_.error(face) > 1) {
        mesh_.touch_face(face);
      }
    }
  }

  /// Edits until every triangle is within the tolerance, or until it has made `most_faces`.
  void refine(double most_faces, const Monitor& monitor) {
    for (bool done = false;
         !done && work_.passes < most_passes && links().face_count() < most_faces;) {
      choose_active();
      collapse();
      flip();
      smooth();
      const std::size_t faulty = split_faulty();
      done = faulty == 0;
      report(monitor, "shaping triangles",
             1 - std::log1p(faulty) / std::log1p(links().face_count()));
      ++work_.passes;
    }
  }

  /// Adds the mesh and the work to `result`. A triangle that is out of tolerance is its trouble.
  void extract(Surface& result) const {
    std::vector<Index> numbers(links().vertex_count());
    for (Index vertex = 0; vertex < links().vertex_count(); ++vertex) {
      if (links().has_vertex(vertex)) {
        numbers[vertex] = static_cast<Index>(result.vertices.size());
        result.vertices.push_back(mesh_.position(vertex));
        result.normals.push_back(mesh_.site(vertex).normal);
      }
    }
    for (Index h = 0; h < 3 * links().face_count(); h += 3) {
      if (links().has_face(h / 3)) {
        const Index a = links().origin(h);
        const Index b = links().head(h);
        const Index c = links().apex(h);
        result.triangles.push_back({numbers[a], numbers[b], numbers[c]});
        result.errors.push_back(mesh_.error(h / 3) *
                                tolerance_of(mesh_.site(a), mesh_.site(b), mesh_.site(c)));
        result.error = std::max(result.error, result.errors.back());
        if (!(mesh_.error(h / 3) <= 1)) {
          result.trouble = mesh_.position(a);
        }
      }
    }
    result.work += work_;
  }

 private:
  static constexpr std::size_t most_passes = 64;

  enum class Placing { as_given, on_surface };

  [[nodiscard]] const HalfEdges& links() const { return mesh_.links(); }

  std::vector<Site> sites_at(std::span<const Ball> balls, Placing placing) {
    constexpr std::size_t chunk = 128;
    std::vector<Site> sites(balls.size());
    std::vector<std::size_t> evaluations((balls.size() + chunk - 1) / chunk);
    executor_->for_chunks(balls.size(), chunk, [&](std::size_t begin, std::size_t end) {
      const std::span<const Ball> part = balls.subspan(begin, end - begin);
      std::size_t& count = evaluations[begin / chunk];
      count = placing == Placing::as_given ? part.size() : 0;
      const std::vector<Site> made = placing == Placing::as_given
                                         ? sampler_->sample(part)
                                         : sampler_->project({part.begin(), part.end()}, count);
      std::copy(made.begin(), made.end(), sites.data() + begin);
    });
    work_.evaluations += std::accumulate(evaluations.begin(), evaluations.end(), std::size_t{0});
    return sites;
  }

  [[nodiscard]] double estimate_triangles() const {
    double count = 0;
    for (Index h = 0; h < 3 * links().face_count(); h += 3) {
      if (links().has_face(h / 3)) {
        const Site& corner = mesh_.site(links().origin(h));
        const Vector3 side = mesh_.position(links().head(h)) - corner.position;
        const double twice_area =
            side.cross(mesh_.position(links().apex(h)) - corner.position).norm();
        count += 2 * twice_area / square(corner.size);
      }
    }
    return count;
  }

  void activate_all() {
    active_.clear();
    for (Index vertex = 0; vertex < links().vertex_count(); ++vertex) {
      if (links().has_vertex(vertex)) {
        active_.push_back(vertex);
      }
    }
  }

  /// Returns how many faces are out of tolerance.
  std::size_t touch_faulty() {
    std::size_t faulty = 0;
    for (Index face = 0; face < links().face_count(); ++face) {
      if (!(mesh_.error(face) <= 1) && links().has_face(face)) {
        ++faulty;
        mesh_.touch_face(face);
      }
    }
    return faulty;
  }

  void choose_active() {
    active_.clear();
    for (Index vertex = 0; vertex < links().vertex_count(); ++vertex) {
      if (links().has_vertex(vertex) && mesh_.take_touched(vertex)) {
        active_.push_back(vertex);
      }
    }
  }

  void collapse() {
    subdomains_.edit_all(links(), active_, *executor_,
                         [&](std::size_t k) { mesh_.try_collapse(active_[k]); });
    std::erase_if(active_, [&](Index vertex) { return !links().has_vertex(vertex); });
  }

  void flip() {
    subdomains_.edit_all(links(), active_, *executor_, [&](std::size_t k) {
      for (int flips = 0; flips < 3 && mesh_.try_flip(active_[k]); ++flips) {
      }
    });
  }

  /// Most of the way to the mean of the neighbours, in the tangent plane.
  [[nodiscard]] Ball relaxed(Index vertex) const {
    const Site& site = mesh_.site(vertex);
    Vector3 sum = Vector3::Zero();
    double count = 0;
    double longest = 0;
    bool faulty = false;
    links().for_each_around(vertex, [&](Index h) {
      const Vector3 spoke = mesh_.position(links().head(h)) - site.position;
      sum += spoke;
      longest = std::max(longest, spoke.squaredNorm());
      faulty = faulty || mesh_.error(h / 3) > 1;
      ++count;
    });
    // The reach allows for growth towards the ideal size, unless triangles here are at fault: a
    // ball that reached a much finer feature would have bounds that spoil them again.
    const double least = reach_for(std::sqrt(longest));
    return {site.position + 0.7 / count * (sum - sum.dot(site.normal) * site.normal),
            faulty ? least : std::clamp(0.9 * site.size, least, 2 * least)};
  }

  std::vector<Site> relaxed_sites() {
    std::vector<Ball> targets(active_.size());
    executor_->for_chunks(active_.size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        targets[k] = relaxed(active_[k]);
      }
    });
    return sites_at(targets, Placing::on_surface);
  }

  /// Moves every active vertex, with no regard for the errors.
  void relax() {
    const std::vector<Site> sites = relaxed_sites();
    executor_->for_chunks(active_.size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        mesh_.place(active_[k], sites[k]);
      }
    });
  }

  void smooth() {
    const std::vector<Site> sites = relaxed_sites();
    subdomains_.edit_all(links(), active_, *executor_,
                         [&](std::size_t k) { mesh_.try_move(active_[k], sites[k]); });
  }

  /// Splits the edges that are too long for the surface. Returns how many.
  std::size_t split_long() {
    const std::vector<Cut> cuts = choose_cuts(mesh_, *executor_, [&](Index h) {
      const double size =
          (mesh_.site(links().origin(h)).size + mesh_.site(links().head(h)).size) / 2;
      return mesh_.squared_length(h) > square(1.15 * size);
    });
    apply(cuts, Placing::as_given);
    return cuts.size();
  }

  /// Splits the faces that are out of tolerance. Small slivers are left to the next pass's
  /// collapses and flips. Returns the number of faulty faces.
  std::size_t split_faulty() {
    const std::size_t faulty = touch_faulty();
    const auto is_wanted = [&](Index h) {
      return !(mesh_.error(h / 3) <= 1) &&
             (mesh_.face_quality(h) > MeshEditor::fair_quality / 4 ||
              mesh_.squared_length(h) > square(mesh_.site(links().origin(h)).size / 2));
    };
    if (faulty > 0) {
      apply(choose_cuts(mesh_, *executor_, is_wanted), Placing::on_surface);
    }
    return faulty;
  }

  void apply(std::span<const Cut> cuts, Placing placing) {
    std::vector<Index> origins;
    std::vector<Ball> balls;
    for (const Cut& cut : cuts) {
      origins.push_back(cut.origin);
      balls.push_back(cut.middle);
      subdomains_.add_beside(cut.origin);
    }
    const std::vector<Site> middles = sites_at(balls, placing);
    const std::pair<Index, Index> first = mesh_.reserve_splits(middles.size());
    subdomains_.edit_all(links(), origins, *executor_, [&](std::size_t k) {
      const auto offset = static_cast<Index>(k);
      mesh_.split(links().find(cuts[k].origin, cuts[k].head), middles[k], first.first + offset,
                  first.second + 2 * offset);
    });
  }

  const Sampler* sampler_;
  const ExecutorView* executor_;
  MeshWork work_;
  Subdomains subdomains_;
  MeshEditor mesh_;
  std::vector<Index> active_;
};

}  // namespace sinew::detail

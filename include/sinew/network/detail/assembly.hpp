#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "sinew/network/detail/junction_mesh.hpp"

// Why the assembled mesh is the whole true surface.
//
// Each of its triangles is sound for the true field, since that equals a junction's or a tube's
// where the triangle was proven. So, with one point of each shell covered once, the mesh is
// isotopic to some of the true surface's shells (triangle_test.hpp). Around a run there is no
// surface but its tube (branches.hpp). So any other shell would lie wholly within a junction, and
// be one more than that junction's own field is proven to have (shell_bound.hpp).

namespace sinew::detail {

/// The meshes of a partition's runs and junctions.
struct Parts {
  using Tubes = std::vector<std::shared_ptr<const Tube>>;
  using Junctions = std::vector<std::shared_ptr<const JunctionMesh>>;

  Tubes tubes;
  Junctions junctions;
  std::vector<std::vector<Pair>> ports;  ///< Of each junction.
};

/// Joins parts into one mesh. The tubes come first, and their rings serve the junctions too.
class Assembly {
 public:
  explicit Assembly(Parts parts) : parts_(std::move(parts)) {
    for (const std::shared_ptr<const Tube>& tube : parts_.tubes) {
      place(tube->surface, tube->poles);
    }
    for (std::size_t k = 0; k < parts_.junctions.size(); ++k) {
      place(parts_.junctions[k]->surface, fixed_of(k).size());
    }
  }

  /// The test of single cover is left to the caller.
  Surface run(const ExecutorView& executor) {
    executor.for_each(2, [&](std::size_t task) {
      task == 0 ? whole_.triangles.resize(next_.triangle) : whole_.errors.resize(next_.triangle);
    });
    whole_.vertices.resize(next_.vertex);
    whole_.normals.resize(next_.vertex);
    const std::size_t tubes = parts_.tubes.size();
    executor.for_each(places_.size(), [&](std::size_t k) {
      if (k < tubes) {
        copy(parts_.tubes[k]->surface, std::vector<Index>(parts_.tubes[k]->poles), places_[k]);
      } else {
        copy(parts_.junctions[k - tubes]->surface, fixed_of(k - tubes), places_[k]);
      }
    });
    parts_ = {};
    whole_.error = whole_.errors.empty() ? 0 : std::ranges::max(whole_.errors);
    return std::move(whole_);
  }

 private:
  /// Where a part starts in the whole.
  struct Place {
    std::size_t vertex = 0;
    std::size_t triangle = 0;
  };

  /// Its first vertices are not its own.
  void place(const Part& part, std::size_t foreign) {
    places_.push_back(next_);
    next_ = {next_.vertex + part.vertices.size() - foreign, next_.triangle + part.triangles.size()};
    whole_.trouble = whole_.trouble ? whole_.trouble : part.trouble;
  }

  /// The numbers in the whole of a junction's fixed vertices. Those of poles mean nothing.
  [[nodiscard]] std::vector<Index> fixed_of(std::size_t junction) const {
    std::vector<Index> fixed(parts_.ports[junction].size());
    for (const auto& [run, side] : parts_.ports[junction]) {
      const Tube& tube = *parts_.tubes[run];
      const Port& port = tube.ports.at(side);
      for (std::size_t k = 0; k < port.ring.size(); ++k) {
        fixed.push_back(static_cast<Index>(places_[run].vertex + port.first - tube.poles + k));
      }
    }
    return fixed;
  }

  void copy(const Part& part, std::span<const Index> fixed, const Place& place) {
    const auto offset = static_cast<Index>(place.vertex - fixed.size());
    for (auto k = static_cast<Index>(fixed.size()); k < part.vertices.size(); ++k) {
      const auto [x, y, z] = part.normals[k];
      whole_.vertices[k + offset] = part.vertices[k];
      whole_.normals[k + offset] = Vector3(x, y, z).normalized();
    }
    for (std::size_t k = 0; k < part.triangles.size(); ++k) {
      Face face = part.triangles[k];
      for (Index& corner : face) {
        corner = corner < fixed.size() ? fixed[corner] : corner + offset;
      }
      whole_.triangles[place.triangle + k] = face;
      whole_.errors[place.triangle + k] = part.unit * part.errors[k];
    }
  }

  Parts parts_;
  std::vector<Place> places_;
  Place next_;
  Surface whole_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "sinew/mesh/detail/single_cover.hpp"
#include "sinew/network/detail/junction_mesh.hpp"
#include "sinew/network/detail/partition.hpp"

// Why the assembled mesh is the whole true surface.
//
// Each of its triangles is sound for the true field, since that equals a junction's or a tube's
// where the triangle was proven. So, with one point of each shell covered once, the mesh is
// isotopic to some of the true surface's shells (triangle_test.hpp). Around a run there is no
// surface but its tube (branches.hpp). So any other shell would lie wholly within a junction, and
// be one more than that junction's own field is proven to have (shell_bound.hpp).

namespace sinew::detail {

/// Joins the meshes of a partition's runs and junctions into one.
class Assembly {
 public:
  using Tubes = std::vector<std::shared_ptr<const Tube>>;
  using Junctions = std::vector<std::shared_ptr<const JunctionMesh>>;

  /// It lets go of each part as soon as it has copied it.
  Assembly(const Partition& partition, Tubes tubes, Junctions junctions) {
    reserve(tubes, junctions);
    std::vector<std::array<Slice, 2>> rings(tubes.size());
    for (std::size_t k = 0; k < tubes.size(); ++k) {
      const std::shared_ptr<const Tube> tube = std::move(tubes[k]);
      for (std::size_t side = 0; side < 2; ++side) {
        const Port& port = tube->ports.at(side);
        const std::size_t first = whole_.vertices.size() + port.first - tube->poles;
        rings[k].at(side) = {first, first + port.ring.size()};
      }
      append(tube->surface, std::vector<Index>(tube->poles, no_index));
    }
    for (std::size_t k = 0; k < junctions.size(); ++k) {
      const std::vector<Pair>& ports = partition.junctions()[k].ports;
      std::vector<Index> fixed(ports.size(), no_index);
      for (const auto& [run, side] : ports) {
        const Slice& ring = rings[run].at(side);
        for (std::size_t vertex = ring.begin; vertex < ring.end; ++vertex) {
          fixed.push_back(static_cast<Index>(vertex));
        }
      }
      append(std::exchange(junctions[k], nullptr)->surface, fixed);
    }
  }

  Surface take() {
    finish_proof(whole_);
    return std::move(whole_);
  }

 private:
  void reserve(const Tubes& tubes, const Junctions& junctions) {
    std::size_t triangles = 0;
    std::size_t vertices = 0;
    const auto count = [&](const auto& part) {
      triangles += part->surface.triangles.size();
      vertices += part->surface.vertices.size();
    };
    std::ranges::for_each(tubes, count);
    std::ranges::for_each(junctions, count);
    whole_.triangles.reserve(triangles);
    whole_.errors.reserve(triangles);
    whole_.vertices.reserve(vertices);
    whole_.normals.reserve(vertices);
  }

  /// `fixed` has the numbers in the whole of the part's first vertices. Poles have none.
  void append(const Surface& part, std::span<const Index> fixed) {
    const auto offset = static_cast<Index>(whole_.vertices.size() - fixed.size());
    const auto own = static_cast<std::ptrdiff_t>(fixed.size());
    whole_.vertices.insert(whole_.vertices.end(), part.vertices.begin() + own, part.vertices.end());
    whole_.normals.insert(whole_.normals.end(), part.normals.begin() + own, part.normals.end());
    for (std::size_t k = 0; k < part.triangles.size(); ++k) {
      Face face = part.triangles[k];
      for (Index& corner : face) {
        corner = corner < fixed.size() ? fixed[corner] : corner + offset;
      }
      if (std::max({face[0], face[1], face[2]}) != no_index) {
        whole_.triangles.push_back(face);
        whole_.errors.push_back(part.errors[k]);
        whole_.error = std::max(whole_.error, part.errors[k]);
      }
    }
    whole_.trouble = whole_.trouble ? whole_.trouble : part.trouble;
  }

  Surface whole_;
};

}  // namespace sinew::detail

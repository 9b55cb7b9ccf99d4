#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sinew/field/any_field.hpp"
#include "sinew/mesh/detail/single_cover.hpp"
#include "sinew/network/detail/junction_mesh.hpp"
#include "sinew/network/detail/splice.hpp"

// Why the assembled mesh is the whole true surface.
//
// Each of its triangles is sound for the true field, since that equals a junction's or a tube's
// where the triangle was proven. So, with one point of each shell covered once, the mesh is
// isotopic to some of the true surface's shells (triangle_test.hpp). Any other shell would meet no
// junction, whose grid finds all that is there, so it would lie wholly around a run, where
// branches.hpp rules it out.

namespace sinew::detail {

/// A tube, with the field in which it was proven.
struct RunMesh {
  AnyField field;
  Tube tube;
};

/// Joins the meshes of a partition's runs and junctions into one. All must outlive it.
class Assembly {
 public:
  Assembly(const Partition& partition, std::span<const std::shared_ptr<const RunMesh>> runs,
           std::span<const std::shared_ptr<const JunctionMesh>> junctions,
           const Precision& precision)
      : partition_(&partition),
        runs_(runs),
        junctions_(junctions),
        precision_(precision),
        offsets_(1, 0),
        splicings_(junctions.size()) {
    for (const std::shared_ptr<const RunMesh>& run : runs) {
      offsets_.push_back(offsets_.back() + static_cast<Index>(run->tube.surface.vertices.size()));
    }
  }

  /// Returns the ends of runs that could not be joined to their junctions.
  std::vector<Pair> splice(const ExecutorView& executor) {
    executor.for_each(junctions_.size(), [&](std::size_t k) { splice_junction(k); });
    std::vector<Pair> failed;
    for (const Splicing& splicing : splicings_) {
      failed.insert(failed.end(), splicing.failed.begin(), splicing.failed.end());
    }
    return failed;
  }

  /// After `splice` has joined them all.
  [[nodiscard]] Surface surface() const {
    Surface whole;
    reserve(whole);
    for (std::size_t k = 0; k < runs_.size(); ++k) {
      const Surface& tube = runs_[k]->tube.surface;
      whole.vertices.insert(whole.vertices.end(), tube.vertices.begin(), tube.vertices.end());
      whole.normals.insert(whole.normals.end(), tube.normals.begin(), tube.normals.end());
      whole.errors.insert(whole.errors.end(), tube.errors.begin(), tube.errors.end());
      for (const auto& [a, b, c] : tube.triangles) {
        whole.triangles.push_back({a + offsets_[k], b + offsets_[k], c + offsets_[k]});
      }
    }
    for (std::size_t k = 0; k < junctions_.size(); ++k) {
      append(junctions_[k]->surface, splicings_[k], whole);
    }
    whole.error =
        whole.errors.empty() ? 0 : *std::max_element(whole.errors.begin(), whole.errors.end());
    if (!whole.trouble) {
      whole.trouble = unproven_shell(whole, whole.errors);
    }
    whole.status = whole.trouble ? MeshStatus::rough : MeshStatus::certified;
    return whole;
  }

 private:
  /// How a junction's mesh is changed.
  struct Splicing {
    std::vector<bool> removed;
    std::vector<Surface> zips;  ///< On the junction's vertices, then all the runs'.
    std::vector<Pair> failed;
  };

  void splice_junction(std::size_t number) {
    const std::vector<Pair>& ports = partition_->junctions()[number].ports;
    const Surface& junction = junctions_[number]->surface;
    Splicing& splicing = splicings_[number];
    splicing.removed.resize(junction.triangles.size());
    if (ports.empty()) {
      return;
    }
    std::vector<CrossSection> cuts;
    cuts.reserve(ports.size());
    for (const auto& [run, side] : ports) {
      cuts.push_back(runs_[run]->tube.ports[side].cut);
    }
    Splice splice(junction, cuts);
    for (std::size_t k = 0; k < ports.size(); ++k) {
      const auto [run, side] = ports[k];
      const Tube& tube = runs_[run]->tube;
      LongTriangleTest test(runs_[run]->field, precision_.threshold);
      const Index offset = static_cast<Index>(junction.vertices.size()) + offsets_[run];
      if (std::optional<Surface> zip =
              splice.join(k, tube.ports[side], tube.surface, offset, precision_, test)) {
        splicing.zips.push_back(std::move(*zip));
      } else {
        splicing.failed.push_back(ports[k]);
      }
    }
    splicing.removed = splice.removed();
  }

  void reserve(Surface& whole) const {
    std::size_t triangles = 2 * std::size_t{offsets_.back()};
    for (const std::shared_ptr<const JunctionMesh>& junction : junctions_) {
      triangles += junction->surface.triangles.size();
    }
    whole.triangles.reserve(triangles);
    whole.errors.reserve(triangles);
    whole.vertices.reserve(triangles / 2 + 2 * junctions_.size());
    whole.normals.reserve(triangles / 2 + 2 * junctions_.size());
  }

  static void append(const Surface& junction, const Splicing& splicing, Surface& whole) {
    const auto count = static_cast<Index>(junction.vertices.size());
    std::vector<Index> numbers(count, no_index);
    const auto number = [&](Index corner) {
      if (corner < count && numbers[corner] == no_index) {
        numbers[corner] = static_cast<Index>(whole.vertices.size());
        whole.vertices.push_back(junction.vertices[corner]);
        whole.normals.push_back(junction.normals[corner]);
      }
      return corner < count ? numbers[corner] : corner - count;
    };
    const auto add = [&](const Surface& part, std::size_t face) {
      const auto [a, b, c] = part.triangles[face];
      whole.triangles.push_back({number(a), number(b), number(c)});
      whole.errors.push_back(part.errors[face]);
    };
    for (std::size_t face = 0; face < junction.triangles.size(); ++face) {
      if (!splicing.removed[face]) {
        add(junction, face);
      }
    }
    for (const Surface& zip : splicing.zips) {
      for (std::size_t face = 0; face < zip.triangles.size(); ++face) {
        add(zip, face);
      }
    }
    whole.trouble = whole.trouble ? whole.trouble : junction.trouble;
  }

  const Partition* partition_;
  std::span<const std::shared_ptr<const RunMesh>> runs_;
  std::span<const std::shared_ptr<const JunctionMesh>> junctions_;
  Precision precision_;
  std::vector<Index> offsets_;  ///< Of each run's vertices in the whole.
  std::vector<Splicing> splicings_;
};

}  // namespace sinew::detail

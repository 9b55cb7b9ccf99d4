#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/network/detail/partition.hpp"
#include "sinew/network/detail/tube.hpp"

namespace sinew::detail {

/// Cuts the stubs off a junction's mesh, and joins what is left to the tubes' rings.
class Splice {
 public:
  /// The junction must outlive this.
  Splice(const Surface& junction, std::span<const CrossSection> cuts)
      : junction_(&junction),
        links_(junction.vertices.size(), junction.triangles),
        starts_(cuts.size(), no_index),
        removed_(junction.triangles.size()) {
    find_starts(cuts);
  }

  /// Cuts off the stub at one of the cuts. Returns the triangles that close the gap to the port's
  /// ring, if it could prove them. Vertex k of the tube has the number k + `offset` in them.
  std::optional<Surface> join(std::size_t number, const Port& port, const Surface& tube,
                              Index offset, const Precision& precision, LongTriangleTest& test) {
    for (const double shift : {0.0, -0.15, 0.15}) {
      const std::vector<Index> loop = loop_from(starts_[number], port.cut, shift);
      if (loop.empty()) {
        continue;
      }
      Surface zip = zip_of(loop, port, tube, precision, test);
      if (zip.triangles.size() == loop.size() + port.ring.size() && remove_beyond(loop)) {
        for (Face& face : zip.triangles) {
          for (Index& corner : face) {
            corner = corner < loop.size() ? loop[corner] : port.ring[corner - loop.size()] + offset;
          }
        }
        return zip;
      }
    }
    return std::nullopt;
  }

  /// For each of the junction's faces, whether it has been cut off.
  [[nodiscard]] const std::vector<bool>& removed() const { return removed_; }

 private:
  static constexpr double turn = 2 * std::numbers::pi;

  /// In the cut's axes and radii.
  [[nodiscard]] Vector3 local(Index vertex, const CrossSection& cut) const {
    return cut.axes.transpose() * (junction_->vertices[vertex] - cut.centre) / cut.radius;
  }

  static double angle_between(const Vector3& a, const Vector3& b) {
    return std::atan2(a.x() * b.y() - a.y() * b.x(), a.x() * b.x() + a.y() * b.y());
  }

  void find_starts(std::span<const CrossSection> cuts) {
    const BoxTree tree(cuts, [](const CrossSection& cut) {
      return Ball{cut.centre + cut.radius * cut.axes.col(0), 0.7 * cut.radius}.bounds();
    });
    for (Index vertex = 0; vertex < junction_->vertices.size(); ++vertex) {
      tree.for_each_overlap(Box(junction_->vertices[vertex]), [&](std::size_t k) {
        const auto miss = [&](Index at) { return (local(at, cuts[k]) - Vector3::UnitX()).norm(); };
        if (starts_[k] == no_index || miss(vertex) < miss(starts_[k])) {
          starts_[k] = vertex;
        }
      });
    }
  }

  /// The neighbour that is farther anticlockwise, and keeps best to the plane `shift` ahead.
  [[nodiscard]] Index step_from(Index vertex, const CrossSection& cut, double shift) const {
    const Vector3 here = local(vertex, cut);
    Index best = no_index;
    double least = infinity;
    links_.for_each_around(vertex, [&](Index h) {
      const Vector3 there = local(links_.head(h), cut);
      const double angle = angle_between(here, there);
      const double cost =
          std::abs(there.z() - shift) + 0.15 * std::abs(there.z() - here.z()) / angle;
      if (angle > 0 && cost < least && there.norm() < 0.95 * cut_room) {
        best = links_.head(h);
        least = cost;
      }
    });
    return best;
  }

  /// Edges that go once around the stub, or none.
  [[nodiscard]] std::vector<Index> loop_from(Index vertex, const CrossSection& cut,
                                             double shift) const {
    std::vector<Index> walk;
    for (; vertex != no_index; vertex = step_from(vertex, cut, shift)) {
      if (const auto again = std::find(walk.begin(), walk.end(), vertex); again != walk.end()) {
        return {again, walk.end()};
      }
      walk.push_back(vertex);
    }
    return {};
  }

  /// On the loop's vertices, then the ring's. It stops at the first triangle that is not proven.
  /// Each edge of the loop goes to the ring's vertex that is nearest to its middle.
  Surface zip_of(std::span<const Index> loop, const Port& port, const Surface& tube,
                 const Precision& precision, LongTriangleTest& test) const {
    Surface zip;
    for (const Index vertex : loop) {
      zip.vertices.push_back(junction_->vertices[vertex]);
    }
    for (const Index vertex : port.ring) {
      zip.vertices.push_back(tube.vertices[vertex]);
    }
    const auto add = [&](const Face& face) {
      return test.add(zip, face, precision.tolerance(port.cut.radius), port.cut.radius);
    };
    const auto count = static_cast<Index>(loop.size());
    const auto sides = static_cast<Index>(port.ring.size());
    const auto angle_of = [&](Index k) {
      return angle_between(local(loop[k % count], port.cut),
                           local(loop[(k + 1) % count], port.cut));
    };
    double angle =
        turn + angle_between(Vector3::UnitX(), local(loop[0], port.cut)) + angle_of(0) / 2;
    const auto nearest = [&] { return static_cast<Index>(std::lround(angle / turn * sides)); };
    const Index last = nearest() + sides;
    for (Index k = 0, side = nearest(); k < count; ++k) {
      const Index next = (k + 1) % count;
      angle += (angle_of(k) + angle_of(k + 1)) / 2;
      if (!add({k, next, count + side % sides})) {
        return zip;
      }
      for (; side < (next == 0 ? last : std::min(nearest(), last)); ++side) {
        if (!add({next, count + (side + 1) % sides, count + side % sides})) {
          return zip;
        }
      }
    }
    return zip;
  }

  /// Removes the faces to the left of the loop, unless they reach round to its right.
  bool remove_beyond(std::span<const Index> loop) {
    std::vector<Index> border;
    std::vector<Index> faces;
    const auto take = [&](Index h) {
      if (!removed_[h / 3]) {
        removed_[h / 3] = true;
        faces.push_back(h / 3);
      }
    };
    for (std::size_t k = 0; k < loop.size(); ++k) {
      border.push_back(links_.find(loop[k], loop[(k + 1) % loop.size()]));
      take(border.back());
    }
    std::sort(border.begin(), border.end());
    for (std::size_t next = 0; next < faces.size();) {
      const Index face = faces[next++];
      for (Index h = 3 * face; h < 3 * face + 3; ++h) {
        if (!std::binary_search(border.begin(), border.end(), h)) {
          take(links_.twin(h));
        }
      }
    }
    const bool parted = std::none_of(border.begin(), border.end(),
                                     [&](Index h) { return removed_[links_.twin(h) / 3]; });
    for (const Index face : faces) {
      removed_[face] = parted;
    }
    return parted;
  }

  const Surface* junction_;
  HalfEdges links_;
  std::vector<Index> starts_;  ///< For each cut, a vertex near it.
  std::vector<bool> removed_;
};

}  // namespace sinew::detail

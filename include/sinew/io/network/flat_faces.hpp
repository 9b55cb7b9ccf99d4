#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/io/network/corners.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail {

/// Removes the faces whose corners are in line. Such a face closes the slit between one long side
/// and two short ones, so the faces across the long side are split to keep it closed.
class FlatFaceRemover {
 public:
  explicit FlatFaceRemover(Network& network) : network_(network) {}

  /// Returns how many faces were flat.
  std::size_t run() {
    std::vector<Network::Face> faces = std::exchange(network_.faces, {});
    const std::size_t removed =
        std::erase_if(faces, [&](const Network::Face& face) { return note_if_flat(face); });
    std::ranges::reverse(faces);
    while (!faces.empty()) {
      const Network::Face face = faces.back();
      faces.pop_back();
      if (!split(face, faces)) {
        network_.faces.push_back(face);
      }
    }
    return removed;
  }

 private:
  using Side = std::pair<std::size_t, std::size_t>;

  /// The height of a flat face, as a share of its longest side.
  static constexpr double flatness = 1e-7;

  static Side side(const Network::Face& face, std::size_t k) {
    return std::minmax(face.nodes[k], face.nodes[(k + 1) % 3]);
  }

  [[nodiscard]] Vector3 side_vector(const Network::Face& face, std::size_t k) const {
    return network_.nodes[face.nodes[(k + 1) % 3]].position -
           network_.nodes[face.nodes[k]].position;
  }

  bool note_if_flat(const Network::Face& face) {
    const Vector3 lengths(side_vector(face, 0).norm(), side_vector(face, 1).norm(),
                          side_vector(face, 2).norm());
    const double longest = lengths.maxCoeff();
    if (side_vector(face, 0).cross(side_vector(face, 1)).norm() > flatness * square(longest)) {
      return false;
    }
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 along = side_vector(face, k);
      const bool is_between = along.dot(side_vector(face, (k + 1) % 3)) < 0 &&
                              along.dot(side_vector(face, (k + 2) % 3)) < 0;
      if (is_between && along.norm() == longest && lengths.minCoeff() > flatness * longest) {
        middles_.try_emplace(side(face, k), face.nodes[(k + 2) % 3]);
      }
    }
    return true;
  }

  /// Adds the two halves of the face to `halves`, if a node lies on one of its sides.
  bool split(const Network::Face& face, std::vector<Network::Face>& halves) const {
    for (std::size_t k = 0; k < 3; ++k) {
      const auto middle = middles_.find(side(face, k));
      const std::size_t next = (k + 1) % 3;
      if (middle == middles_.end() || middle->second == face.nodes[(k + 2) % 3]) {
        continue;
      }
      const double share =
          node_distance(network_, face.nodes[k], middle->second) / side_vector(face, k).norm();
      const bool is_known = face.radii[k] > 0 && face.radii[next] > 0;
      for (const std::size_t moved : {k, next}) {
        Network::Face& half = halves.emplace_back(face);
        half.nodes[moved] = middle->second;
        half.radii[moved] = is_known ? std::lerp(face.radii[k], face.radii[next], share) : 0;
      }
      return true;
    }
    return false;
  }

  Network& network_;
  std::map<Side, std::size_t> middles_;
};

}  // namespace sinew::detail

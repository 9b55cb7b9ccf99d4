#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/network/corners.hpp"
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
    for (const Network::Face& face : faces) {
      if (is_flat(face)) {
        note_middle(face);
      }
    }
    const std::size_t removed =
        std::erase_if(faces, [&](const Network::Face& face) { return is_flat(face); });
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

  [[nodiscard]] double twice_area(const Network::Face& face) const {
    return side_vector(face, 0).cross(side_vector(face, 1)).norm();
  }

  [[nodiscard]] Vector3 side_lengths(const Network::Face& face) const {
    return {side_vector(face, 0).norm(), side_vector(face, 1).norm(), side_vector(face, 2).norm()};
  }

  [[nodiscard]] bool is_flat(const Network::Face& face) const {
    return twice_area(face) <= flatness * square(side_lengths(face).maxCoeff());
  }

  void note_middle(const Network::Face& flat) {
    const Vector3 lengths = side_lengths(flat);
    Eigen::Index longest = 0;
    if (lengths.minCoeff() > flatness * lengths.maxCoeff(&longest)) {
      const auto k = static_cast<std::size_t>(longest);
      middles_.try_emplace(side(flat, k), flat.nodes[(k + 2) % 3]);
    }
  }

  [[nodiscard]] std::array<Network::Face, 2> halves(const Network::Face& face, std::size_t k,
                                                    std::size_t middle) const {
    const std::size_t next = (k + 1) % 3;
    const double share =
        node_distance(network_, face.nodes[k], middle) / side_vector(face, k).norm();
    const bool is_known = face.radii[k] > 0 && face.radii[next] > 0;
    const double radius = is_known ? std::lerp(face.radii[k], face.radii[next], share) : 0;
    std::array result{face, face};
    result[0].nodes[k] = result[1].nodes[next] = middle;
    result[0].radii[k] = result[1].radii[next] = radius;
    return result;
  }

  /// Adds the two halves of the face to `pending`, if a node lies on one of its sides.
  bool split(const Network::Face& face, std::vector<Network::Face>& pending) const {
    // Among slivers, rounding could otherwise make the splitting go round for ever.
    const auto is_progress = [&](const Network::Face& half) {
      return !is_flat(half) && twice_area(half) < twice_area(face);
    };
    for (std::size_t k = 0; k < 3; ++k) {
      const auto middle = middles_.find(side(face, k));
      if (middle == middles_.end()) {
        continue;
      }
      const auto [first, second] = halves(face, k, middle->second);
      if (is_progress(first) && is_progress(second)) {
        pending.push_back(first);
        pending.push_back(second);
        return true;
      }
    }
    return false;
  }

  Network& network_;
  std::map<Side, std::size_t> middles_;
};

}  // namespace sinew::detail

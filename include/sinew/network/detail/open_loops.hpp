#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/core/detail/box_tree.hpp"
#include "sinew/mesh/detail/handles.hpp"
#include "sinew/network/detail/graph.hpp"

namespace sinew::detail {

/// Tells which cycles of a network are loops of the solid that it lies in.
///
/// By Alexander duality, a cycle in a solid bounds there exactly if it links no loop of the solid's
/// surface. Linking numbers are counted modulo 2, from the crossings in one projection.
class OpenLoops {
 public:
  OpenLoops(const Network& network, const RoughMesh& mesh, const Handles& handles)
      : words_(handles.size() / 64 + 1), pivots_(handles.size()), under_(network.links.size()) {
    const Matrix3 view = Eigen::Quaterniond(0.83, 0.3137, -0.2719, 0.1414).normalized().matrix();
    std::vector<Edge> links;
    std::vector<Box> boxes;
    for (const Network::Link& link : network.links) {
      links.push_back({view * network.end(link, 0), view * network.end(link, 1)});
      boxes.push_back(links.back().bounds());
    }
    const BoxTree tree(std::move(boxes));
    for (Index number = 0; number < handles.size(); ++number) {
      const Path path = path_of(mesh, handles.cycle(number));
      for (std::size_t k = 0; k + 1 < path.size(); ++k) {
        const Edge edge{view * path[k], view * path[k + 1]};
        Box above = edge.bounds();
        above.max().z() = infinity;
        tree.for_each_overlap(above, [&](std::size_t link) {
          if (edge.passes_under(links[link])) {
            under_[link].push_back(number);
          }
        });
      }
    }
  }

  /// Whether, in the solid, a cycle is no sum of those that were added before.
  bool add(const LinkList& cycle) {
    Bits bits(words_);
    for (const std::size_t link : cycle) {
      for (const Index number : under_[link]) {
        bits[number / 64] ^= std::uint64_t{1} << (number % 64);
      }
    }
    for (std::size_t word = 0; word < words_; ++word) {
      while (bits[word] != 0) {
        Bits& pivot = pivots_[64 * word + static_cast<std::size_t>(std::countr_zero(bits[word]))];
        if (pivot.empty()) {
          pivot = std::move(bits);
          return true;
        }
        for (std::size_t k = word; k < words_; ++k) {
          bits[k] ^= pivot[k];
        }
      }
    }
    return false;
  }

 private:
  using Bits = std::vector<std::uint64_t>;

  struct Edge {
    Vector3 a;
    Vector3 b;

    [[nodiscard]] Box bounds() const { return {a.cwiseMin(b), a.cwiseMax(b)}; }

    [[nodiscard]] double leftness(const Vector3& point) const {
      return (b.x() - a.x()) * (point.y() - a.y()) - (b.y() - a.y()) * (point.x() - a.x());
    }

    /// Where it crosses the other's line, which its ends must lie on either side of.
    [[nodiscard]] double height_at(const Edge& other) const {
      const double first = other.leftness(a);
      return a.z() + first / (first - other.leftness(b)) * (b.z() - a.z());
    }

    [[nodiscard]] bool straddles(const Edge& other) const {
      return (other.leftness(a) > 0) != (other.leftness(b) > 0);
    }

    [[nodiscard]] bool passes_under(const Edge& other) const {
      return straddles(other) && other.straddles(*this) &&
             height_at(other) < other.height_at(*this);
    }
  };

  std::size_t words_;
  std::vector<Bits> pivots_;
  std::vector<std::vector<Index>> under_;  ///< For each link, the handles' cycles that pass there.
};

}  // namespace sinew::detail

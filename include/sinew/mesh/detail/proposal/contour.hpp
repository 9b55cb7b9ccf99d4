#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/mesh/detail/march.hpp"
#include "sinew/mesh/detail/proposal/corners.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A closed, manifold mesh between an octree's solid leaves and its others. It nearly always has
/// the true surface's topology, but nothing here proves that.
///
/// This is marching cubes on the leaves' centres, after Schaefer and Warren. Each face of the dual
/// grid is cut along its rising diagonal, which settles ambiguous faces in the same way whatever
/// the leaves' sizes (Edelsbrunner and Kerber).
class Contour {
 public:
  explicit Contour(const Octree& tree) : tree_(&tree), blocks_(tree.octets().size(), no_index) {
    slots_.reserve(tree.octets().size());
    mesh_.vertices.reserve(2 * tree.octets().size());
    mesh_.faces.reserve(4 * tree.octets().size());
    for_each_corner<CornerSet::at_surface>(tree, [&](const Corner& corner) { add(corner); });
  }

  RoughMesh take() { return std::move(mesh_); }

 private:
  void add(const Corner& corner) {
    const std::array<Index, 8>& leaves = corner.leaves;
    static const std::array<std::vector<Step>, 256> table = make_table();
    std::size_t count = 0;
    for (const Step& step : table[corner.solid]) {
      if (step.diagonal == 0 || needs_vertex(leaves, step)) {
        const Index vertex = vertex_at(leaves, step);
        if (count > 0 && loop_[count - 1].vertex == vertex) {
          loop_[count - 1].faces |= step.faces;
        } else {
          loop_[count++] = {vertex, step.faces};
        }
      }
      if (step.is_last) {
        fill(std::exchange(count, 0));
      }
    }
  }

  /// An edge or a diagonal of the dual cube that a loop crosses.
  struct Step {
    std::uint8_t inner = 0;
    std::uint8_t outer = 0;
    std::uint8_t faces = 0;     ///< A bit for each of the cube's faces that it lies on.
    std::uint8_t diagonal = 0;  ///< If it is one, the bit of one of the two axes.
    bool is_last = false;
  };

  struct Crossing {
    Index vertex = 0;
    unsigned faces = 0;
  };

  static Step step_of(unsigned key) {
    const unsigned inner = key / 8;
    const unsigned differs = inner ^ key % 8;
    const auto byte = [](unsigned bits) { return static_cast<std::uint8_t>(bits); };
    return {byte(inner), byte(key % 8), byte((inner & ~differs) | (7U & ~inner & ~differs) << 3U),
            byte(differs & (differs - 1))};
  }

  /// For each crossed edge of the cube's twelve triangles, as 8 inner + outer, the next in its
  /// loop.
  static std::array<unsigned, 64> successors(unsigned solid) {
    std::array<unsigned, 64> next{};
    const auto link = [&](const std::array<unsigned, 3>& corners) {
      std::array<unsigned, 2> keys{};
      for (std::size_t k = 0; k < 3; ++k) {
        const unsigned from = corners.at(k);
        const unsigned to = corners.at((k + 1) % 3);
        const unsigned leaves = solid >> from & 1U;
        if (leaves != (solid >> to & 1U)) {
          keys.at(leaves) = leaves != 0 ? 8 * from + to : 8 * to + from;
        }
      }
      next.at(keys[0]) = keys[1];
    };
    for (unsigned axis = 0; axis < 3; ++axis) {
      const unsigned w = 1U << axis;
      const unsigned u = 1U << (axis + 1) % 3;
      const unsigned v = 1U << (axis + 2) % 3;
      link({w, w + u, 7});
      link({w, 7, w + v});
      link({0, u + v, u});
      link({0, v, u + v});
    }
    return next;
  }

  static std::array<std::vector<Step>, 256> make_table() {
    std::array<std::vector<Step>, 256> table;
    for (unsigned solid = 0; solid < table.size(); ++solid) {
      std::array<unsigned, 64> next = successors(solid);
      for (unsigned first = 1; first < next.size(); ++first) {
        for (unsigned key = first; next.at(key) != 0; key = std::exchange(next.at(key), 0)) {
          table.at(solid).push_back(step_of(key));
          table.at(solid).back().is_last = next.at(key) == first;
        }
      }
    }
    return table;
  }

  /// Beside three much larger leaves, several diagonals could otherwise join the same two vertices.
  [[nodiscard]] bool needs_vertex(const std::array<Index, 8>& leaves, const Step& step) const {
    const auto depth = [&](int k) {
      return int{tree_->octet_of(leaves.at(static_cast<std::size_t>(k))).depth};
    };
    const int inner = depth(step.inner);
    const int outer = depth(step.outer);
    const Index larger = leaves[inner < outer ? step.inner : step.outer];
    return std::abs(inner - outer) > 1 && larger != leaves[step.inner ^ step.diagonal] &&
           larger != leaves[step.outer ^ step.diagonal] &&
           std::max(inner, outer) >
               std::max(depth(step.inner ^ step.diagonal), depth(step.outer ^ step.diagonal)) + 1;
  }

  /// A face between two leaves is kept with the smaller, or else with the lower.
  Index& slot_of(Index inner, Index outer, const Step& step) {
    const bool is_rising = step.inner < step.outer;
    const bool is_inner =
        2 * tree_->octet_of(inner).depth + (is_rising ? 1 : 0) > 2 * tree_->octet_of(outer).depth;
    const Index leaf = is_inner ? inner : outer;
    Index& block = blocks_[leaf / 8];
    if (block == no_index) {
      block = static_cast<Index>(slots_.size());
      slots_.emplace_back().fill(no_index);
    }
    const unsigned axis = static_cast<unsigned>(step.inner ^ step.outer) / 2;
    return slots_[block][leaf % 8 * 6 + 2 * axis + (is_rising == is_inner ? 1 : 0)];
  }

  Index vertex_at(const std::array<Index, 8>& leaves, const Step& step) {
    const Index inner = leaves[step.inner];
    const Index outer = leaves[step.outer];
    const auto fresh = static_cast<Index>(mesh_.vertices.size());
    Index vertex = fresh;
    if (step.diagonal != 0) {
      vertex = diagonals_.insert(inner, outer, fresh).first;
    } else {
      Index& slot = slot_of(inner, outer, step);
      vertex = slot = std::min(slot, fresh);
    }
    if (vertex == fresh) {
      const Octet& a = tree_->octet_of(inner);
      const Octet& b = tree_->octet_of(outer);
      const double from = a.side * (a.distances[inner % 8] + 0.01);
      const double to = b.side * (b.distances[outer % 8] + 0.01);
      const Vector3 start = a.centre_of(inner % 8);
      mesh_.vertices.push_back(
          {start + from / (from + to) * (b.centre_of(outer % 8) - start), (a.side + b.side) / 2});
    }
    return vertex;
  }

  /// A chord between two vertices on one face of the cube might be drawn by the next cube too.
  void fill(std::size_t count) {
    if (count > 1 && loop_[0].vertex == loop_[count - 1].vertex) {
      loop_[0].faces |= loop_[--count].faces;
    }
    const auto at = [&](std::size_t k) -> const Crossing& {
      return loop_[k < count ? k : k - count];
    };
    for (std::size_t apex = 0; apex < count; ++apex) {
      unsigned opposite = 0;
      for (std::size_t k = 2; k + 1 < count; ++k) {
        opposite |= at(apex + k).faces;
      }
      if ((opposite & at(apex).faces) == 0) {
        for (std::size_t k = 1; k + 1 < count; ++k) {
          mesh_.faces.push_back({at(apex).vertex, at(apex + k).vertex, at(apex + k + 1).vertex});
        }
        return;
      }
    }
    Ball middle{Vector3::Zero(), mesh_.vertices[at(0).vertex].radius};
    for (std::size_t k = 0; k < count; ++k) {
      middle.centre += mesh_.vertices[at(k).vertex].centre / static_cast<double>(count);
      mesh_.faces.push_back(
          {static_cast<Index>(mesh_.vertices.size()), at(k).vertex, at(k + 1).vertex});
    }
    mesh_.vertices.push_back(middle);
  }

  const Octree* tree_;
  std::vector<Index> blocks_;                 ///< For each octet, its place in `slots_`.
  std::vector<std::array<Index, 48>> slots_;  ///< The vertex on each face of its cubes.
  EdgeMap diagonals_;
  std::array<Crossing, 18> loop_;
  RoughMesh mesh_;
};

}  // namespace sinew::detail::SINEW_LANES

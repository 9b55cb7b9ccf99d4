#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/proposal/octree.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The eight leaves around a corner of an octree, laid out as an octet's cubes are. A larger leaf
/// is there several times.
struct Corner {
  std::array<Index, 8> leaves{};
  unsigned solid = 0;
  unsigned certain = 0;
};

enum class CornerSet : std::uint8_t {
  at_surface,  ///< Those with leaves on both sides of the surface. Plain cubes count as leaves.
  on_faces     ///< Those in the middle of a face of an octet.
};

/// Walks over some of the corners that are not on an octree's border.
template <CornerSet Which, std::invocable<const Corner&> Visit>
class CornerWalk {
 public:
  CornerWalk(const Octree& tree, const Visit& visit)
      : words_(tree.octets().size()), visit_(&visit) {
    for (Index at = 0; at < words_.size(); ++at) {
      const Octet& octet = tree.octets()[at];
      const Index split =
          octet.split & (Which == CornerSet::at_surface ? ~Index{octet.plain} : 255U);
      for (Index k = 0; k < 8; ++k) {
        const Index flags = (Index{octet.solid} >> k & 1U) + 2 * (Index{octet.certain} >> k & 1U);
        words_[at][k] =
            (split >> k & 1U) == 0 ? 64 * at + 8 * k + flags : 8 * octet.children[k] + is_split;
      }
    }
  }

  void run() const {
    Words root;
    root.fill(is_split);
    descend<0>(root);
  }

 private:
  /// A word is 8 times a leaf, or 8 times the octet that a cube is split into, plus these flags.
  using Words = std::array<Index, 8>;
  static constexpr Index is_solid = 1;
  static constexpr Index is_certain = 2;
  static constexpr Index is_split = 4;

  [[nodiscard]] Words children_of(Index word) const {
    Words words;
    if ((word & is_split) != 0) {
      return words_[word / 8];
    }
    words.fill(word);
    return words;
  }

  /// The cubes lie around a cube, a face, an edge or a corner: `Across` has a bit for each axis
  /// along which they differ. Each other axis is cut into its two halves and its middle.
  template <unsigned Across>
  void descend(const Words& cubes) const {  // NOLINT(misc-no-recursion)
    std::array<Words, 8> children;
    for (unsigned k = 0; k < 8; ++k) {
      if ((k & ~Across) == 0) {
        children[k] = children_of(cubes[k]);
      }
    }
    [&]<unsigned... Part>(std::integer_sequence<unsigned, Part...> /*parts*/) {
      (look_at<Across, Part / 8, Part % 8>(children), ...);
    }(std::make_integer_sequence<unsigned, 64>());
  }

  template <unsigned Across, unsigned Middle, unsigned High>
  void look_at(const std::array<Words, 8>& children) const {  // NOLINT(misc-no-recursion)
    if constexpr ((Across & Middle) == 0 && ((Across | Middle) & High) == 0) {
      Words next;
      Index any = 0;
      Index all = is_solid;
      for (unsigned k = 0; k < 8; ++k) {
        next[k] = children[k & Across][(k & Middle) | (~k & Across) | High];
        any |= next[k];
        all &= next[k];
      }
      constexpr unsigned across = Across | Middle;
      if constexpr (Which == CornerSet::at_surface || std::popcount(across) < 2) {
        if ((any & is_split) != 0) {
          descend<across>(next);
        } else if (across == 7 && (any & is_solid) != all) {
          (*visit_)(corner_of(next));
        }
      } else if constexpr (std::has_single_bit(Across) && across == 7) {
        (*visit_)(corner_of(next));
      }
    }
  }

  /// A cube that is split is not certain.
  static Corner corner_of(const Words& words) {
    Corner corner;
    for (unsigned k = 0; k < 8; ++k) {
      corner.leaves[k] = words[k] / 8;
      corner.solid |= (words[k] & is_solid) << k;
      corner.certain |= (words[k] & is_certain) / is_certain << k;
    }
    return corner;
  }

  std::vector<Words> words_;
  const Visit* visit_;
};

template <CornerSet Which, std::invocable<const Corner&> Visit>
void for_each_corner(const Octree& tree, const Visit& visit) {
  CornerWalk<Which, Visit>(tree, visit).run();
}

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// A skeleton that lists what is joined to what, as the files of neurons, vessels and lattices do.
/// The links are the intent: two that cross without a common node are not joined.
///
/// A radius of 0 means that it is not known.
struct Network {
  static constexpr int soma_type = 1;

  struct Node {
    Vector3 position = Vector3::Zero();
    double ball = 0;      ///< If positive, the radius of a ball here: a soma, an atom, a lone node.
    std::int64_t id = 0;  ///< The user's own name for it, for reports.
    int type = 0;         ///< As in SWC: 0 if it is not known, and `soma_type` in a cell body.
    bool is_flat = false;  ///< Whether a skin is cut flat here, if this is a free end.
  };

  /// A straight tube, whose radius is linear between its ends.
  struct Link {
    std::array<std::size_t, 2> nodes{};
    std::array<double, 2> radii{};
    double boost = 1;  ///< A factor on its field.
  };

  /// A flat sheet, whose half thickness is linear between its corners.
  struct Face {
    std::array<std::size_t, 3> nodes{};
    std::array<double, 3> radii{};
  };

  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Face> faces;

  [[nodiscard]] const Vector3& end(const Link& link, std::size_t side) const {
    return nodes[link.nodes[side]].position;
  }

  [[nodiscard]] double length(const Link& link) const {
    return (end(link, 1) - end(link, 0)).norm();
  }
};

}  // namespace sinew

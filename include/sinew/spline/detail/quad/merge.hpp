#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/spline/detail/knots.hpp"
#include "sinew/spline/detail/quad/blocks.hpp"

// Within a block, patches join with two continuous derivatives, so together they are exactly one
// B-spline of their highest degree d, with each inner knot written d - 2 times.

namespace sinew::detail::quad {

inline SplineBasis block_basis(std::size_t cells, std::size_t degree) {
  SplineBasis basis{degree, {}};
  for (std::size_t knot = 0; knot <= cells; ++knot) {
    basis.knots.insert(basis.knots.end(), knot % cells == 0 ? degree + 1 : degree - 2,
                       static_cast<double>(knot));
  }
  return basis;
}

/// A control point, as a mix of the Bézier points of one cell in its support.
struct CellMix {
  std::size_t cell = 0;
  std::array<std::vector<double>, 2> shares;  ///< If that is bicubic, and if it is not.
};

inline std::vector<CellMix> cell_mixes(const SplineBasis& basis) {
  std::vector<CellMix> mixes;
  for (std::size_t k = 0; k < basis.size(); ++k) {
    std::vector<double> arguments(&basis.knots[k + 1], &basis.knots[k + 1] + basis.degree);
    const double cell = std::min(arguments[basis.degree / 2 - 1], basis.knots.back() - 1);
    const double within = std::clamp(cell, basis.knots[k], basis.knots[k + basis.degree + 1] - 1);
    std::ranges::for_each(arguments, [&](double& knot) { knot -= within; });
    const auto shares = [&](std::size_t degree) {
      return blossom(SplineBasis::bezier(degree), degree, arguments).shares;
    };
    mixes.push_back({static_cast<std::size_t>(within), {shares(3), shares(basis.degree)}});
  }
  return mixes;
}

/// The same Bézier patch, starting one corner further on.
inline NurbsSurface turned(const NurbsSurface& patch) {
  NurbsSurface result = patch;
  const std::size_t last = patch.bases[0].degree;
  for (std::size_t i = 0; i <= last; ++i) {
    for (std::size_t j = 0; j <= last; ++j) {
      result.points[result.index(i, j)] = patch.points[patch.index(last - j, i)];
    }
  }
  return result;
}

inline NurbsSurface joined(const std::vector<std::vector<NurbsSurface>>& cells,
                           std::size_t degree) {
  NurbsSurface surface{{block_basis(cells.size(), degree), block_basis(cells[0].size(), degree)},
                       {}};
  const std::vector<CellMix> across = cell_mixes(surface.bases[1]);
  for (const CellMix& u : cell_mixes(surface.bases[0])) {
    for (const CellMix& v : across) {
      const NurbsSurface& cell = cells[u.cell][v.cell];
      const std::size_t kind = cell.bases[0].degree > 3 ? 1 : 0;
      Vector3 sum = Vector3::Zero();
      for (std::size_t i = 0; i < u.shares[kind].size(); ++i) {
        for (std::size_t j = 0; j < v.shares[kind].size(); ++j) {
          sum += u.shares[kind][i] * v.shares[kind][j] *
                 (cell.points[cell.index(i, j)] - cell.points[0]);
        }
      }
      surface.points.emplace_back(cell.points[0] + sum);
    }
  }
  return surface;
}

/// How many control points the blocks need.
inline std::size_t net_size(const Facets& facets, const std::vector<Block>& blocks,
                            const std::vector<const Element*>& element_of) {
  std::size_t size = 0;
  for (const Block& block : blocks) {
    std::size_t degree = 3;
    for (const std::vector<Index>& column : block) {
      for (const Index start : column) {
        degree = std::max(degree, element_of[facets.face(start)]->shape->degree);
      }
    }
    size += block_basis(block.size(), degree).size() * block_basis(block[0].size(), degree).size();
  }
  return size;
}

inline std::vector<NurbsSurface> merged_patches(const Facets& facets,
                                                const std::vector<Element>& elements,
                                                const Path& vertices, std::size_t most_faces) {
  std::vector<const Element*> element_of(facets.size());
  for (const Element& element : elements) {
    element_of[facets.face(element.edge)] = &element;
  }
  std::vector<Block> blocks = Blocks(facets, elements, false).all();
  if (std::vector<Block> small = Blocks(facets, elements, true).all();
      small.size() <= most_faces &&
      5 * net_size(facets, small, element_of) < 2 * net_size(facets, blocks, element_of)) {
    blocks = std::move(small);
  }
  std::vector<NurbsSurface> faces;
  for (const Block& block : blocks) {
    std::vector<std::vector<NurbsSurface>> cells(block.size());
    std::size_t degree = 3;
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (const Index start : block[i]) {
        const Element& element = *element_of[facets.face(start)];
        NurbsSurface& cell = cells[i].emplace_back(element.patch(vertices));
        for (Index h = element.edge; h != start; h = facets.next(h)) {
          cell = turned(cell);
        }
        degree = std::max(degree, element.shape->degree);
      }
    }
    faces.push_back(joined(cells, degree));
  }
  return faces;
}

}  // namespace sinew::detail::quad

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "sinew/spline/detail/quad/facets.hpp"

namespace sinew::detail::fit {

/// A closed layout with each quad cut into a square grid.
class Grids {
 public:
  PolygonMesh mesh;

  /// The layout itself.
  explicit Grids(const PolygonMesh& layout) : mesh(layout) {
    for (const std::vector<Index>& quad : layout.faces) {
      numbers_.insert(numbers_.end(), {quad[0], quad[3], quad[1], quad[2]});
    }
  }

  /// With vertices interpolated from other grids of the same layout.
  Grids(const PolygonMesh& layout, std::size_t cells, const Grids& old)
      : mesh{layout.vertices, {}},
        cells_(cells),
        numbers_(layout.faces.size() * (cells + 1) * (cells + 1), no_index) {
    const quad::Facets facets(layout);
    for (Index h = 0; h < facets.size(); ++h) {
      numbers_[on_side(h, 0)] = facets.origin(h);
      for (std::size_t step = 1; step < cells && h < facets.twin(h); ++step) {
        numbers_[on_side(h, step)] = numbers_[on_side(facets.twin(h), cells - step)] = add_vertex();
      }
    }
    for (std::size_t face = 0; face < layout.faces.size(); ++face) {
      fill(face, old);
    }
  }

  [[nodiscard]] std::size_t cells() const { return cells_; }

 private:
  Index add_vertex() {
    mesh.vertices.emplace_back(0, 0, 0);
    return static_cast<Index>(mesh.vertices.size() - 1);
  }

  [[nodiscard]] std::size_t slot(std::size_t face, std::size_t i, std::size_t j) const {
    return (face * (cells_ + 1) + i) * (cells_ + 1) + j;
  }

  [[nodiscard]] std::size_t on_side(Index h, std::size_t step) const {
    const std::array<std::size_t, 4> along = {step, cells_, cells_ - step, 0};
    return slot(h / 4, along[h % 4], along[(h + 3) % 4]);
  }

  /// Bilinear within each cell; u and v run from 0 to 1 over the quad.
  [[nodiscard]] Vector3 at(std::size_t face, double u, double v) const {
    u *= static_cast<double>(cells_);
    v *= static_cast<double>(cells_);
    const std::size_t i = std::min(static_cast<std::size_t>(u), cells_ - 1);
    const std::size_t j = std::min(static_cast<std::size_t>(v), cells_ - 1);
    Vector3 sum = Vector3::Zero();
    for (const std::size_t a : {i, i + 1}) {
      for (const std::size_t b : {j, j + 1}) {
        sum += (1 - std::abs(u - static_cast<double>(a))) *
               (1 - std::abs(v - static_cast<double>(b))) *
               mesh.vertices[numbers_[slot(face, a, b)]];
      }
    }
    return sum;
  }

  void fill(std::size_t face, const Grids& old) {
    const auto share = [&](std::size_t k) {
      return static_cast<double>(k) / static_cast<double>(cells_);
    };
    for (std::size_t i = 0; i <= cells_; ++i) {
      for (std::size_t j = 0; j <= cells_; ++j) {
        Index& number = numbers_[slot(face, i, j)];
        number = number == no_index ? add_vertex() : number;
        mesh.vertices[number] = old.at(face, share(i), share(j));
        if (i > 0 && j > 0) {
          mesh.faces.push_back({numbers_[slot(face, i - 1, j - 1)], numbers_[slot(face, i, j - 1)],
                                number, numbers_[slot(face, i - 1, j)]});
        }
      }
    }
  }

  std::size_t cells_ = 1;
  std::vector<Index> numbers_;
};

}  // namespace sinew::detail::fit

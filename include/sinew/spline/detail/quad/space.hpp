#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sinew/spline/detail/quad/manifold.hpp"
#include "sinew/spline/detail/quad/special_element.hpp"

namespace sinew::detail::quad {

inline constexpr std::size_t most_valence = 32;

/// How a mesh breaks Kiciak's conditions.
struct Violation {
  enum class Kind { not_quad, near_special, near_boundary };

  Kind kind = Kind::not_quad;
  Index vertex = 0;

  [[nodiscard]] std::string text(const PolygonMesh& mesh) const {
    constexpr std::array<const char*, 3> causes = {
        "a face is not a quad", "a face has two vertices whose valence is not 4",
        "a face has a boundary vertex and one whose valence is not 4"};
    return causes.at(static_cast<std::size_t>(kind)) +
           (", by " + vertex_text(mesh.vertices, vertex));
  }
};

/// The worst violation, if any. Throws InputError for a valence that no refinement can mend.
inline std::optional<Violation> violation_of(const PolygonMesh& mesh, const Facets& facets) {
  std::optional<Violation> worst;
  const auto note = [&](bool holds, Violation::Kind kind, Index vertex) {
    worst = holds && (!worst || kind > worst->kind) ? Violation{kind, vertex} : worst;
  };
  for (const std::vector<Index>& corners : mesh.faces) {
    const auto is_special = [&](Index vertex) { return facets.is_special(vertex); };
    const auto special = std::ranges::find_if(corners, is_special);
    note(corners.size() != 4, Violation::Kind::not_quad, corners[0]);
    if (corners.size() > most_valence) {
      throw InputError("a face by " + vertex_text(mesh.vertices, corners[0]) + " has " +
                       std::to_string(corners.size()) + " corners; expected at most 32");
    }
    for (const Index vertex : corners) {
      const std::size_t valence = facets.valence(vertex);
      if (is_special(vertex) && (valence < 3 || valence > most_valence)) {
        throw InputError(vertex_text(mesh.vertices, vertex) + " has valence " +
                         std::to_string(valence) + "; expected 3 to 32");
      }
      if (special != corners.end()) {
        note(vertex != *special && is_special(vertex), Violation::Kind::near_special, vertex);
        note(!facets.is_internal(vertex), Violation::Kind::near_boundary, *special);
      }
    }
  }
  return worst;
}

/// The shapes of patches by valence, each made on first use. It must outlive the spaces that use
/// it.
class Shapes {
 public:
  const PatchShape& of(std::size_t valence) {
    const auto [entry, is_new] = shapes_.try_emplace(valence);
    if (is_new) {
      entry->second = valence == 4 ? ordinary_shape() : SpecialElement(valence).shape();
    }
    return entry->second;
  }

 private:
  std::map<std::size_t, PatchShape> shapes_;
};

/// The patch of an internal face.
struct Element {
  Index edge = 0;  ///< The half-edge that leaves u = v = 0 along u.
  const PatchShape* shape = nullptr;
  std::vector<Index> net;  ///< The vertex of each of the shape's functions.

  /// The net's points as rows, less the first, so that a far origin costs no digits.
  [[nodiscard]] Dense offsets(const std::vector<Vector3>& vertices) const {
    Dense points(net.size(), 3);
    for (std::size_t k = 0; k < net.size(); ++k) {
      points.row(static_cast<Offset>(k)) = vertices[net[k]] - vertices[net[0]];
    }
    return points;
  }

  [[nodiscard]] NurbsSurface patch(const std::vector<Vector3>& vertices) const {
    const SplineBasis basis = SplineBasis::bezier(shape->degree);
    const Vector3& origin = vertices[net[0]];
    const Dense bezier = shape->bezier * offsets(vertices);
    NurbsSurface surface{{basis, basis}, {}};
    for (Offset k = 0; k < bezier.rows(); ++k) {
      surface.points.emplace_back(origin + Vector3(bezier(k, 0), bezier(k, 1), bezier(k, 2)));
    }
    return surface;
  }
};

inline std::vector<Index> ordinary_net(const Facets& facets, Index edge) {
  // For each corner in turn: itself, then the point beyond the edge that leaves it, and on around.
  constexpr std::array<std::array<std::size_t, 4>, 4> places = {
      {{5, 4, 1, 0}, {9, 13, 8, 12}, {10, 11, 14, 15}, {6, 2, 7, 3}}};
  std::vector<Index> net(16);
  for (const auto& [corner, below, beside, diagonal] : places) {
    const Index inward = facets.twin(facets.next(facets.twin(edge)));
    net[corner] = facets.origin(edge);
    net[below] = facets.origin(inward);
    net[beside] = facets.head(facets.next(inward));
    net[diagonal] = facets.origin(facets.previous(inward));
    edge = facets.next(edge);
  }
  return net;
}

inline std::vector<Index> special_net(const Facets& facets, Index edge) {
  std::vector<Index> net = {facets.origin(edge)};
  for (const Index spoke : facets.fan(net[0], edge)) {
    const Index beyond = facets.next(facets.twin(facets.next(spoke)));
    const Index above = facets.next(facets.twin(facets.next(facets.next(spoke))));
    net.insert(net.end(), {facets.head(spoke), facets.origin(above), facets.head(above),
                           facets.head(beyond), facets.head(facets.next(beyond)),
                           facets.origin(facets.previous(facets.twin(above)))});
  }
  return net;
}

/// The elements of a mesh that meets the conditions, in the order of its faces.
inline std::vector<Element> elements_of(const PolygonMesh& mesh, const Facets& facets,
                                        Shapes& shapes) {
  std::vector<Element> elements;
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    Index edge = facets.first(face);
    bool is_internal = true;
    for (Index h = edge; h < facets.first(face + 1); ++h) {
      is_internal = is_internal && facets.is_internal(facets.origin(h));
      edge = facets.is_special(facets.origin(h)) ? h : edge;
    }
    if (is_internal) {
      const std::size_t valence = facets.valence(facets.origin(edge));
      elements.push_back({edge, &shapes.of(valence),
                          valence == 4 ? ordinary_net(facets, edge) : special_net(facets, edge)});
    }
  }
  return elements;
}

inline std::vector<NurbsSurface> patches_of(const std::vector<Element>& elements,
                                            const std::vector<Vector3>& vertices) {
  std::vector<NurbsSurface> patches;
  patches.reserve(elements.size());
  for (const Element& element : elements) {
    patches.push_back(element.patch(vertices));
  }
  return patches;
}

}  // namespace sinew::detail::quad

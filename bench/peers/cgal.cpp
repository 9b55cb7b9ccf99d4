#include <CGAL/Complex_2_in_triangulation_3.h>
#include <CGAL/Implicit_surface_3.h>
#include <CGAL/Random.h>
#include <CGAL/Surface_mesh_default_criteria_3.h>
#include <CGAL/Surface_mesh_default_triangulation_3.h>
#include <CGAL/make_surface_mesh.h>

#include <cstddef>
#include <cstdint>
#include <unordered_map>

#include "peers.hpp"

namespace bench::peers {
namespace {

using Triangulation = CGAL::Surface_mesh_default_triangulation_3;
using Complex = CGAL::Complex_2_in_triangulation_3<Triangulation>;
using Geometry = Triangulation::Geom_traits;

/// In degrees, as in CGAL's manual.
constexpr double least_angle = 30;

/// Bisection stops at this share of the distance that facets may have from the surface.
constexpr double bisection_share = 0.05;

Point to_point(const Geometry::Point_3& point) {
  return {point.x(), point.y(), point.z()};
}

Mesh to_mesh(const Complex& complex) {
  Mesh mesh;
  std::unordered_map<Triangulation::Vertex_handle, std::uint32_t> numbers;
  const auto number_of = [&](Triangulation::Vertex_handle vertex) {
    const auto [entry, is_new] = numbers.try_emplace(vertex, mesh.vertices.size());
    if (is_new) {
      mesh.vertices.push_back(to_point(vertex->point()));
    }
    return entry->second;
  };
  for (auto facet = complex.facets_begin(); facet != complex.facets_end(); ++facet) {
    const auto corner = [&](int k) {
      return number_of(facet->first->vertex(Triangulation::vertex_triple_index(facet->second, k)));
    };
    mesh.triangles.push_back({corner(0), corner(1), corner(2)});
  }
  return mesh;
}

}  // namespace

Mesh cgal_mesh(const ImplicitSolid& solid, double distance) {
  CGAL::get_default_random() = CGAL::Random(1);
  const auto& [x, y, z] = solid.inside;
  const CGAL::Implicit_surface_3<Geometry> surface(
      [&](const Geometry::Point_3& point) { return solid.function(to_point(point)); },
      {Geometry::Point_3(x, y, z), solid.reach * solid.reach},
      bisection_share * distance / solid.reach);
  const CGAL::Surface_mesh_default_criteria_3<Triangulation> criteria(least_angle, solid.reach,
                                                                      distance);
  Triangulation triangulation;
  Complex complex(triangulation);
  CGAL::make_surface_mesh(complex, surface, criteria, CGAL::Manifold_tag());
  return to_mesh(complex);
}

}  // namespace bench::peers

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

// All that passes between the benchmarks and the libraries that they compare Sinew with. Each of
// those has a unit of its own, which knows nothing of Sinew.

namespace bench::peers {

using Point = std::array<double, 3>;

struct Mesh {
  std::vector<Point> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// Values on a regular grid. The first index runs fastest.
struct Grid {
  std::vector<unsigned> sizes;
  std::vector<double> values;
};

/// The births and deaths in the persistence of a grid's sublevel sets, on one thread.
std::size_t gudhi_events(const Grid& grid);

/// The solid where `function` is negative.
struct ImplicitSolid {
  std::function<double(const Point&)> function;
  Point inside{};
  double reach = 0;  ///< From `inside`, to beyond the solid.
};

/// By Delaunay refinement on one thread, until each facet's centre is within `distance` of the
/// surface.
Mesh cgal_mesh(const ImplicitSolid& solid, double distance);

/// The spheres swept from one end to the other.
struct Capsule {
  std::array<Point, 2> ends{};
  std::array<double, 2> radii{};
};

/// Rasterises a narrow band of distances, and meshes it with volumeToMesh, on every processor.
/// Returns the number of triangles.
std::size_t openvdb_triangles(std::span<const Capsule> capsules, double voxel);

}  // namespace bench::peers

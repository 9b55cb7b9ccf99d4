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

enum class Side { inside, outside, unknown };

/// The solid where the samples are negative. Both functions are called from several threads.
struct SampledSolid {
  std::function<void(std::span<const Point> centres, double radius, std::span<Side>)> classify;
  std::function<void(std::span<const Point>, std::span<float>)> sample;
  Point corner{};   ///< The lowest of a cube that holds the solid.
  double side = 0;  ///< Of that cube.
};

struct VoxelOptions {
  double voxel = 1;
  double adaptivity = 0;  ///< How freely flat regions are merged, from 0 to 1.
  unsigned threads = 1;
};

struct VoxelMesh {
  Mesh mesh;
  std::size_t samples = 0;
  double sampling_seconds = 0;
};

/// Samples a narrow band about the surface, and meshes it with volumeToMesh.
VoxelMesh openvdb_mesh(const SampledSolid& solid, const VoxelOptions& options);

}  // namespace bench::peers

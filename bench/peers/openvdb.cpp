#include <openvdb/openvdb.h>
#include <openvdb/tools/VolumeToMesh.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <array>
#include <bit>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <utility>
#include <vector>

#include "peers.hpp"

namespace bench::peers {
namespace {

using openvdb::Coord;
using Tree = openvdb::FloatTree;
using Leaf = Tree::LeafNodeType;

constexpr float background = 1;
constexpr std::size_t octant_count = 8;

/// A cube of voxels, whose side is a power of two.
struct Block {
  Coord first;
  int side = 0;

  [[nodiscard]] Block octant(std::size_t k) const {
    const auto bit = [k](unsigned axis) { return static_cast<int>(k >> axis & 1U); };
    const int half = side / 2;
    return {first.offsetBy(half * bit(2), half * bit(1), half * bit(0)), half};
  }

  [[nodiscard]] openvdb::CoordBBox voxels() const {
    return openvdb::CoordBBox::createCube(first, side);
  }
};

/// Descends an octree to blocks of 2 × 2 × 2 voxels, and samples only those that may be within one
/// voxel of the surface. The others get their sign.
class BandSampler {
 public:
  BandSampler(const SampledSolid& solid, double voxel) : solid_(&solid), voxel_(voxel) {}

  void fill(Tree& tree) {
    const auto voxels = static_cast<unsigned>(solid_->side / voxel_) + 2 * Leaf::DIM;
    descend({Coord(0), static_cast<int>(std::bit_ceil(voxels))});
    for (Finds& finds : finds_) {
      for (const Block& block : finds.interior) {
        tree.fill(block.voxels(), -background, false);
      }
      for (std::unique_ptr<Leaf>& leaf : finds.leaves) {
        tree.addLeaf(leaf.release());
      }
    }
  }

 private:
  struct Finds {
    std::vector<std::unique_ptr<Leaf>> leaves;
    std::vector<Block> interior;
  };

  [[nodiscard]] Point centre_of(const Block& block) const {
    const auto along = [&](std::size_t axis) {
      return solid_->corner.at(axis) + voxel_ * (block.first[axis] + (block.side - 1) / 2.0);
    };
    return {along(0), along(1), along(2)};
  }

  [[nodiscard]] std::array<Point, octant_count> octant_centres(const Block& block) const {
    std::array<Point, octant_count> centres{};
    for (std::size_t k = 0; k < octant_count; ++k) {
      centres[k] = centre_of(block.octant(k));
    }
    return centres;
  }

  [[nodiscard]] std::array<Side, octant_count> octant_sides(const Block& block) const {
    const double half_diagonal = std::numbers::sqrt3 * (block.octant(0).side - 1) / 2;
    std::array<Side, octant_count> sides{};
    solid_->classify(octant_centres(block), voxel_ * (half_diagonal + 1), sides);
    return sides;
  }

  void descend(const Block& block) {
    if (block.side == Leaf::DIM) {
      add_leaf(block);
      return;
    }
    const std::array<Side, octant_count> sides = octant_sides(block);
    tbb::parallel_for(std::size_t{0}, octant_count, [&](std::size_t k) {
      if (sides[k] == Side::unknown) {
        descend(block.octant(k));
      } else if (sides[k] == Side::inside) {
        finds_.local().interior.push_back(block.octant(k));
      }
    });
  }

  void add_leaf(const Block& block) {
    auto leaf = std::make_unique<Leaf>(block.first, background);
    descend_within(*leaf, block);
    if (!leaf->isEmpty()) {
      finds_.local().leaves.push_back(std::move(leaf));
    } else if (leaf->getFirstValue() < 0) {
      finds_.local().interior.push_back(block);
    }
  }

  void descend_within(Leaf& leaf, const Block& block) const {
    if (block.side == 2) {
      sample(leaf, block);
      return;
    }
    const std::array<Side, octant_count> sides = octant_sides(block);
    for (std::size_t k = 0; k < octant_count; ++k) {
      if (sides[k] == Side::unknown) {
        descend_within(leaf, block.octant(k));
      } else if (sides[k] == Side::inside) {
        leaf.fill(block.octant(k).voxels(), -background, false);
      }
    }
  }

  void sample(Leaf& leaf, const Block& block) const {
    std::array<float, octant_count> values{};
    solid_->sample(octant_centres(block), values);
    for (std::size_t k = 0; k < octant_count; ++k) {
      leaf.setValueOn(block.octant(k).first, values[k]);
    }
  }

  const SampledSolid* solid_;
  double voxel_;
  tbb::enumerable_thread_specific<Finds> finds_;
};

Mesh mesh_of(const openvdb::FloatGrid& grid, const Point& corner, double adaptivity) {
  std::vector<openvdb::Vec3s> points;
  std::vector<openvdb::Vec3I> triangles;
  std::vector<openvdb::Vec4I> quads;
  openvdb::tools::volumeToMesh(grid, points, triangles, quads, 0, adaptivity);

  Mesh mesh;
  mesh.vertices.reserve(points.size());
  mesh.triangles.reserve(triangles.size() + 2 * quads.size());
  for (const openvdb::Vec3s& point : points) {
    mesh.vertices.push_back({corner[0] + point[0], corner[1] + point[1], corner[2] + point[2]});
  }
  for (const openvdb::Vec3I& triangle : triangles) {
    mesh.triangles.push_back({triangle[0], triangle[1], triangle[2]});
  }
  for (const openvdb::Vec4I& quad : quads) {
    mesh.triangles.push_back({quad[0], quad[1], quad[2]});
    mesh.triangles.push_back({quad[0], quad[2], quad[3]});
  }
  return mesh;
}

}  // namespace

VoxelMesh openvdb_mesh(const SampledSolid& solid, const VoxelOptions& options) {
  openvdb::initialize();
  return tbb::task_arena(static_cast<int>(options.threads)).execute([&] {
    const auto start = std::chrono::steady_clock::now();
    openvdb::FloatGrid grid(background);
    grid.setTransform(openvdb::math::Transform::createLinearTransform(options.voxel));
    BandSampler(solid, options.voxel).fill(grid.tree());
    const std::chrono::duration<double> sampling = std::chrono::steady_clock::now() - start;
    return VoxelMesh{mesh_of(grid, solid.corner, options.adaptivity), grid.activeVoxelCount(),
                     sampling.count()};
  });
}

}  // namespace bench::peers

#include <openvdb/openvdb.h>
#include <openvdb/tools/VolumeToMesh.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "peers.hpp"

namespace bench::peers {
namespace {

using openvdb::Coord;
using openvdb::Vec3f;
using Tree = openvdb::FloatTree;
using Leaf = Tree::LeafNodeType;

constexpr float band = 2;  // In voxels, like every length below.
constexpr int leaf_side = Leaf::DIM;

struct Cone {
  Vec3f start;
  Vec3f axis;
  float length = 0;
  float radius = 0;
  float slope = 0;

  Cone(const Capsule& capsule, double voxel)
      : start(openvdb::Vec3d(capsule.ends[0].data()) / voxel),
        axis(Vec3f(openvdb::Vec3d(capsule.ends[1].data()) / voxel) - start),
        length(axis.length() + 1e-20F),
        radius(static_cast<float>(capsule.radii[0] / voxel)),
        slope((static_cast<float>(capsule.radii[1] / voxel) - radius) / length) {
    axis /= length;
  }

  [[nodiscard]] float distance(const Vec3f& point) const {
    const Vec3f offset = point - start;
    const float along = std::clamp(offset.dot(axis), 0.F, length);
    return (offset - along * axis).length() - radius - slope * along;
  }
};

void rasterise(const Cone& cone, openvdb::tree::ValueAccessor<Tree>& tree) {
  constexpr float half_diagonal = 6.1F;
  const Vec3f end = cone.start + cone.length * cone.axis;
  const Vec3f reach(cone.radius + std::max(0.F, cone.slope * cone.length) + band);
  const Coord low = Coord::floor(minComponent(cone.start, end) - reach) & -leaf_side;
  const Coord high = Coord::ceil(maxComponent(cone.start, end) + reach);
  for (int x = low.x(); x <= high.x(); x += leaf_side) {
    for (int y = low.y(); y <= high.y(); y += leaf_side) {
      for (int z = low.z(); z <= high.z(); z += leaf_side) {
        const Vec3f corner = Coord(x, y, z).asVec3s();
        if (cone.distance(corner + Vec3f(3.5F)) > band + half_diagonal) {
          continue;
        }
        float* values = tree.touchLeaf(Coord(x, y, z))->buffer().data();
        for (unsigned k = 0; k < Leaf::SIZE; ++k) {
          const Vec3f point = corner + Leaf::offsetToLocalCoord(k).asVec3s();
          values[k] = std::min(values[k], cone.distance(point));
        }
      }
    }
  }
}

void merge(const Tree& part, openvdb::FloatGrid::Accessor& whole) {
  for (auto leaf = part.cbeginLeaf(); leaf; ++leaf) {
    Leaf* target = whole.touchLeaf(leaf->origin());
    for (unsigned k = 0; k < Leaf::SIZE; ++k) {
      const float value = std::min(target->getValue(k), leaf->getValue(k));
      target->setValueOnly(k, value);
      target->setActiveState(k, std::abs(value) < band);
    }
  }
}

}  // namespace

std::size_t openvdb_triangles(std::span<const Capsule> capsules, double voxel) {
  openvdb::initialize();
  using Range = tbb::blocked_range<std::size_t>;
  tbb::enumerable_thread_specific<Tree> parts(band);
  tbb::parallel_for(Range(0, capsules.size(), 64), [&](const Range& range) {
    openvdb::tree::ValueAccessor<Tree> tree(parts.local());
    for (std::size_t k = range.begin(); k < range.end(); ++k) {
      rasterise(Cone(capsules[k], voxel), tree);
    }
  });
  openvdb::FloatGrid grid(band);
  openvdb::FloatGrid::Accessor whole = grid.getAccessor();
  for (const Tree& part : parts) {
    merge(part, whole);
  }
  std::vector<openvdb::Vec3s> points;
  std::vector<openvdb::Vec4I> quads;
  openvdb::tools::volumeToMesh(grid, points, quads);
  return 2 * quads.size();
}

}  // namespace bench::peers

#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

#include "sinew/skeleton/skeleton.hpp"

namespace support {

/// A random tree of 5 to 10 struts of mixed s and weight, with up to two more that close loops, and
/// at times a loose point or a triangle. About half have no faithful interval.
inline sinew::Skeleton tangle(std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(engine() >> 11U) * 0x1p-53;
  };
  const auto within = [&](double reach) {
    return sinew::Vector3{between(-reach, reach), between(-reach, reach), between(-reach, reach)};
  };
  sinew::Skeleton skeleton;
  sinew::Path nodes = {within(2)};
  for (std::uint64_t k = 0; k < 5 + seed % 6; ++k) {
    const sinew::Vector3 from = nodes[engine() % nodes.size()];
    const double length = between(2, 6);
    nodes.emplace_back(from + length * within(1).normalized());
    skeleton.add(sinew::Segment{from, nodes.back()}, {between(0.6, 1.2), between(0.8, 1.25)});
  }
  for (std::uint64_t k = 0; k < seed % 3; ++k) {
    const std::size_t a = engine() % nodes.size();
    const std::size_t b = engine() % nodes.size();
    if (a != b) {
      skeleton.add(sinew::Segment{nodes[a], nodes[b]}, {between(0.6, 1.2)});
    }
  }
  if (seed % 4 == 0) {
    skeleton.add(sinew::Point{within(4)}, {1, 1.5});
  }
  if (seed % 5 == 0) {
    skeleton.add(sinew::Triangle{nodes.back(), nodes.back() + within(3), nodes.back() + within(3)},
                 {1, 0.6});
  }
  return skeleton;
}

}  // namespace support

#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/network/detail/assembly.hpp"
#include "sinew/network/detail/partition.hpp"

namespace sinew::detail {

/// The elements of branches that are left to the junctions, because a tube has failed there.
class Exclusions {
 public:
  Exclusions(std::size_t elements, bool all) : excluded_(elements, all) {}

  [[nodiscard]] const std::vector<bool>& flags() const { return excluded_; }

  /// Adds those at which a tube was not proven. Returns whether there were any.
  bool add_unproven(const Partition& partition, const Parts::Tubes& tubes) {
    bool any = false;
    for (std::size_t k = 0; k < tubes.size(); ++k) {
      const Run& run = partition.runs()[k];
      for (const std::size_t element : tubes[k]->unproven) {
        excluded_[std::clamp(run.context.begin + element, run.elements.begin,
                             run.elements.end - 1)] = any = true;
      }
    }
    return any;
  }

  /// The same for the ends of runs that could not be joined. Each failure takes more than the last,
  /// so that few attempts are needed.
  bool add_unjoined(const Partition& partition, const Parts::Junctions& junctions) {
    bool any = false;
    for (std::size_t number = 0; number < junctions.size(); ++number) {
      for (const std::size_t port : junctions[number]->unjoined) {
        const auto [run, side] = partition.junctions()[number].ports[port];
        const Slice& elements = partition.runs()[run].elements;
        for (std::size_t k = 0; k < std::min(retreat_, elements.size()); ++k) {
          excluded_[side == 0 ? elements.begin + k : elements.end - 1 - k] = any = true;
        }
      }
    }
    retreat_ = std::min(2 * retreat_, excluded_.size());
    return any;
  }

 private:
  std::vector<bool> excluded_;
  std::size_t retreat_ = 1;
};

}  // namespace sinew::detail

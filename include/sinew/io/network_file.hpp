#pragma once

#include <string>
#include <vector>

#include "sinew/skeleton/network.hpp"

namespace sinew {

/// What was read from a file of links or atoms.
struct NetworkFile {
  Network network;
  bool molecule = false;              ///< The nodes are atoms, so there is no topology to match.
  std::vector<std::string> warnings;  ///< One for each kind of thing that was changed or not used.
  std::string unit{};                 ///< As in StepOptions, if the file states one.
  std::string radius_from{};  ///< The arrays that gave the radii, as ReadOptions names them.
};

}  // namespace sinew

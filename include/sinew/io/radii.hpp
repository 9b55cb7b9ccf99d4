#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sinew/skeleton/network.hpp"

namespace sinew {

struct RadiusOptions {
  std::optional<double> radius = std::nullopt;      ///< Replaces every radius.
  std::optional<double> min_radius = std::nullopt;  ///< Replaces every smaller or unknown one.
};

/// Gives a positive radius to every link, face and lone node, and returns a warning for each kind
/// of change. With neither option, an unknown radius is interpolated between the two known ones
/// that are nearest along the links; a part with none takes the median. A soma's radius is not
/// lent to a branch.
///
/// Throws InputError if an option is not positive, or if there is no radius to start from.
std::vector<std::string> complete_radii(Network& network, const RadiusOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/radii.ipp"
#endif

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sinew/skeleton/network.hpp"

namespace sinew {

/// Makes a network's links say what its lines draw, and returns a warning for each kind of change.
/// Every link must have its radii.
///
/// Lines that run along each other, within a tenth of their radius, become one line of the larger
/// radius. That closes no new loop. With `weld`, ends, crossings, and ends on the middle of a link
/// are also joined if they are that near, unless a short way along the links joins them already.
///
/// Throws InputError if the network or `weld` cannot be used.
std::vector<std::string> join_links(Network& network, std::optional<double> weld = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/join.ipp"
#endif

#pragma once

#include <filesystem>

#include "sinew/skeleton/network.hpp"

namespace sinew {

/// Writes trees as SWC, whole or not at all, each parent before its children.
///
/// A node keeps its type, and its id unless an earlier node has that or it is negative. Where a
/// link starts with another radius than its node has, it gets a node of its own at that place.
/// Boosts, and balls no thicker than their links, are left out: `skin` finds them again.
///
/// Throws InputError for what SWC cannot hold: a loop, a face, or a ball that is no soma and has
/// links. Throws WriteError too.
void write_swc(const std::filesystem::path& path, const Network& network);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_swc.ipp"
#endif

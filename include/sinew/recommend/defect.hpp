#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

enum class DefectKind {
  bridge,       ///< The solid joins primitives that the skeleton keeps apart.
  filled_loop,  ///< A loop of the skeleton is closed over.
  filled_void,  ///< A void of the skeleton is solid.
  breakage,     ///< The solid parts where the skeleton goes on. Its name is "break".
  hole,         ///< A sheet is pierced.
  lost_part,    ///< A part of the skeleton has no solid at all.
  extra_part,   ///< A piece of solid has no skeleton in it.
  extra_void,   ///< The solid has a void that the skeleton lacks.
  crossing,     ///< Unlinked centre lines meet, so no width can part them.
};

std::string_view to_string(DefectKind kind);

/// One way in which the solid at a threshold differs from the skeleton.
struct Defect {
  DefectKind kind = DefectKind::bridge;
  Vector3 position;
  std::vector<std::size_t> primitives;  ///< Sorted.
  std::optional<double> value{};        ///< The critical value at which it comes or goes, if known.
  std::vector<std::int64_t> nodes{};    ///< In a network, the ids of the nodes that are nearest.

  /// If repair has left it: which limit stopped that, and the flag that lifts the limit.
  std::string reason{};

  /// If it looks like a joint that a file of links has missed: a distance that would weld it.
  std::optional<double> weld{};
};

/// The defect in a sentence, without its primitives.
std::string describe(const Defect& defect);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/defect.ipp"
#endif

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/detail/text.hpp"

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

inline std::string_view to_string(DefectKind kind) {
  constexpr std::array<std::string_view, 9> names = {"bridge",     "filled_loop", "filled_void",
                                                     "break",      "hole",        "lost_part",
                                                     "extra_part", "extra_void",  "crossing"};
  return names.at(static_cast<std::size_t>(kind));
}

/// One way in which the solid at a threshold differs from the skeleton.
struct Defect {
  DefectKind kind = DefectKind::bridge;
  Vector3 position;
  std::vector<std::size_t> primitives;  ///< Sorted.
  std::optional<double> value{};        ///< The critical value at which it comes or goes, if known.
  std::vector<std::int64_t> nodes{};    ///< In a network, the ids of the nodes that are nearest.
};

/// The defect in a sentence, without its primitives.
inline std::string describe(const Defect& defect) {
  constexpr std::array<std::string_view, 9> phrases = {"an unwanted bridge forms at ",
                                                       "a loop is filled around ",
                                                       "a void is filled around ",
                                                       "the solid breaks at ",
                                                       "a hole opens at ",
                                                       "a part vanishes at ",
                                                       "a stray piece floats at ",
                                                       "an unwanted void opens at ",
                                                       "unlinked centre lines cross at "};
  std::string text(phrases.at(static_cast<std::size_t>(defect.kind)));
  text += detail::to_text(defect.position);
  if (defect.value) {
    text += ", where the field is " + detail::to_text(*defect.value);
  }
  return text;
}

}  // namespace sinew

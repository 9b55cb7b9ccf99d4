#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/text.hpp"
#include "sinew/recommend/defect.hpp"

namespace sinew {

SINEW_INLINE std::string_view to_string(DefectKind kind) {
  constexpr std::array<std::string_view, 9> names = {"bridge",     "filled_loop", "filled_void",
                                                     "break",      "hole",        "lost_part",
                                                     "extra_part", "extra_void",  "crossing"};
  return names.at(static_cast<std::size_t>(kind));
}

SINEW_INLINE std::string describe(const Defect& defect) {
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
  if (defect.weld) {
    text += "; if that is a joint, --weld " + detail::to_text(*defect.weld, 2) + " makes it one";
  }
  return text;
}

}  // namespace sinew

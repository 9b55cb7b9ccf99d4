#pragma once

#include <string>

#include "json.hpp"
#include "sinew/mould/parting.hpp"
#include "words.hpp"

namespace cli {

inline Json parting_json(const sinew::Parting& parting) {
  return {{"patches", parting.patches.size()},
          {"certified", !parting.fold},
          {"fold", json_or_null(parting.fold)},
          {"worst_seam", parting.worst_angle},
          {"creases", json_list(parting.creases)}};
}

inline std::string parting_text(const sinew::Parting& parting) {
  return std::to_string(parting.patches.size()) + " patches, " +
         (parting.fold ? "which may fold at " + place(*parting.fold, 0) : "proven not to fold") +
         "; across seams, normals differ by at most " + number(parting.worst_angle, 2) +
         " degrees" +
         (parting.creases.empty()
              ? ""
              : ", but for creases from " + counted(parting.creases.size(), "corner"));
}

}  // namespace cli

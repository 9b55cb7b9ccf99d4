#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/tidy_network.hpp"
#include "sinew/network/detail/overlaps.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/welding.hpp"
#include "sinew/network/join.hpp"

namespace sinew {

namespace detail {

inline double merge_overlaps(Network& network, double weld) {
  EditableNetwork editable(network);
  const double length = OverlapMerger(editable, weld).run();
  LinkList origins;
  network = editable.result(origins);
  return length;
}

}  // namespace detail

SINEW_INLINE std::vector<std::string> join_links(Network& network, std::optional<double> weld) {
  const double distance = weld.value_or(0);
  if (distance != 0) {
    detail::require_positive("the weld distance", distance);
  }
  detail::validate(network);
  double overlap = detail::merge_overlaps(network, distance);
  std::size_t joints = 0;
  if (weld) {
    detail::EditableNetwork editable(network);
    joints = detail::Welding(editable, distance).run();
    detail::LinkList origins;
    network = editable.result(origins);
    overlap += detail::merge_overlaps(network, distance);
  }
  detail::Warnings warnings;
  if (joints > 0 || overlap > 0) {
    warnings = tidy(network, {.weld = false});
  }
  detail::warn_count(warnings, "joined", joints, "place", "within " + detail::to_text(distance));
  if (overlap > 0) {
    warnings.push_back("merged lines that run along each other, over a length of " +
                       detail::to_text(overlap, 3));
  }
  return warnings;
}

}  // namespace sinew

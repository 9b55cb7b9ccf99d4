#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/network/elements.hpp"
#include "sinew/io/detail/network/tidy_file.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew::detail {

/// Atoms as lone nodes, each with a ball of its van der Waals radius.
class AtomList {
 public:
  void add(std::string_view symbol, const Vector3& position, std::int64_t id) {
    const ChemicalElement* const element = find_chemical_element(symbol);
    const bool is_known = element != nullptr && element->radius > 0;
    unknown_.add_if(!is_known, symbol);
    add(is_known ? element->radius : default_radius, position, id);
  }

  void add(double radius, const Vector3& position, std::int64_t id) {
    network_.nodes.push_back({position, radius, id});
  }

  [[nodiscard]] std::size_t size() const { return network_.nodes.size(); }

  /// The molecule, with its warnings after the given ones.
  NetworkFile finish(Warnings warnings) && {
    unknown_.warn(warnings, "took the radius " + to_text(default_radius) +
                                " for elements with no listed van der Waals radius");
    return tidy_file({std::move(network_), true, std::move(warnings)});
  }

 private:
  static constexpr double default_radius = 2;

  Network network_;
  NameList unknown_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "page.hpp"
#include "study_report.hpp"
#include "words.hpp"

// A study's events and defects as tables of a page.

namespace cli {

/// "loop_opens" as "Loop opens".
inline std::string as_caption(std::string_view name) {
  std::string text(name);
  std::ranges::replace(text, '_', ' ');
  text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  return text;
}

/// To about a hundredth of `scale`.
inline std::string rough_place(const sinew::Vector3& point, double scale) {
  const double step = std::pow(10.0, std::floor(std::log10(scale / 100)));
  const auto coordinate = [&](double x) { return number(step * std::round(x / step), 12); };
  return coordinate(point.x()) + ", " + coordinate(point.y()) + ", " + coordinate(point.z());
}

/// That of the critical point at which it happens.
inline Role role_of_change(sinew::Change change) {
  constexpr std::array<Role, 6> roles = {Role::peak,     Role::bridge,   Role::bridge,
                                         Role::membrane, Role::membrane, Role::pit};
  return roles.at(static_cast<std::size_t>(change));
}

inline PlaceTable event_table(const sinew::Report& report, double scale) {
  PlaceTable table{"Events, as the threshold rises", {"Change", "Threshold", "Place"}};
  for (const sinew::Event& event : report.sweep.events) {
    table.rows.push_back({.cells = {as_caption(to_string(event.change)), number(event.value),
                                    rough_place(event.position, scale)},
                          .position = event.position,
                          .role = role_of_change(event.change),
                          .level = event.value});
  }
  return table;
}

/// How much to show around a defect of a large model, whose radii may differ a thousandfold: some
/// times the distance to the hundredth nearest vertex, since its triangles follow the local radius.
inline double reach_around(const sinew::Vector3& position, const sinew::Mesh& mesh) {
  constexpr std::size_t sampling = 10;
  std::vector<double> squares;
  for (std::size_t k = 0; k < mesh.vertices.size(); k += sampling) {
    squares.push_back((mesh.vertices[k] - position).squaredNorm());
  }
  constexpr std::size_t rank = 100 / sampling;
  if (squares.size() <= rank) {
    return 0;
  }
  std::ranges::partial_sort(squares, squares.begin() + rank + 1);
  return 8 * std::sqrt(squares[rank]);
}

inline PlaceTable defect_table(const sinew::Input& input, const sinew::Study& study) {
  PlaceTable table{"Defects at the threshold " + number(study.threshold.value()),
                   {"Defect", "Near", "Place"}};
  for (const sinew::Defect& defect : study.defects) {
    table.rows.push_back(
        {.cells = {as_caption(to_string(defect.kind)), near_text(input, study, defect),
                   rough_place(defect.position, study.field.value().feature_size())},
         .position = defect.position,
         .reach = reach_around(defect.position, study.surface)});
    if (study.harm) {
      table.rows.back().cells.push_back(defect.reason);
    }
  }
  if (study.harm) {
    table.columns.emplace_back("Why it is left");
  }
  return table;
}

inline PlaceTable extreme_table(const sinew::Study& study) {
  PlaceTable table{"Where the shape differs most", {"From", "Place"}};
  const auto add = [&](const std::string& name, const sinew::Vector3& position) {
    table.rows.push_back(
        {.cells = {name, rough_place(position, study.field.value().feature_size())},
         .position = position,
         .reach = reach_around(position, study.surface)});
  };
  if (study.harm && study.harm->position) {
    add("Before repair", *study.harm->position);
    if (study.departure) {
      add("The swept spheres", study.departure->position);
    }
  }
  return table;
}

inline PlaceTable end_table(const sinew::Study& study) {
  PlaceTable table{"Ends", {"End", "Node", "Area"}};
  for (const sinew::CutEnd& end : study.ends) {
    table.rows.push_back({{"End " + std::to_string(table.rows.size()), std::to_string(end.node),
                           number(end.area, 4)},
                          end.position,
                          Role::skeleton,
                          5 * std::sqrt(end.area)});
  }
  for (const sinew::RoundEnd& end : study.round_ends) {
    table.rows.push_back({{"Left round", std::to_string(end.node), end.reason}, end.position});
  }
  return table;
}

}  // namespace cli

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"
#include "legend.hpp"
#include "packing.hpp"
#include "page.hpp"
#include "sinew/core/error.hpp"
#include "threshold_axis.hpp"

namespace cli {

/// A page as the JSON that its scripts read.
///
/// Positions are moved and scaled into the unit ball before they are rounded to single precision,
/// so a model far from the origin loses nothing. A level becomes a `life`: the number of stops
/// below it, which single precision cannot blur.
class PageData {
 public:
  /// The page must outlive this.
  explicit PageData(const Page& page)
      : page_(&page), ball_(ball_around(page)), legends_(legends_of(page)) {}

  [[nodiscard]] Json json() const {
    return {{"title", page_->title},
            {"headline", {{"text", page_->headline.text}, {"good", page_->headline.good}}},
            {"unit", ball_.radius},
            {"facts", list(page_->facts, [](const Fact& fact) { return encode(fact); })},
            {"maps", list(legends_, [](const Legend& legend) { return encode(legend); })},
            {"layers", list(page_->layers, [&](const Layer& layer) { return encode(layer); })},
            {"tables", list(page_->tables, [&](const PlaceTable& table) { return encode(table); })},
            {"slider", page_->slider ? encode(*page_->slider) : Json()}};
  }

 private:
  /// Items that are encoded as null are left out.
  template <std::movable Item, std::invocable<const Item&> Encode>
  static Json list(const std::vector<Item>& items, const Encode& encode_one) {
    Json result = Json::array();
    for (const Item& item : items) {
      if (Json entry = encode_one(item); !entry.is_null()) {
        result.push_back(std::move(entry));
      }
    }
    return result;
  }

  static sinew::Ball ball_around(const Page& page) {
    sinew::Box box;
    const auto include = [&](const std::vector<sinew::Vector3>& points) {
      std::ranges::for_each(points, [&](const sinew::Vector3& point) { box.extend(point); });
    };
    for (const Layer& layer : page.layers) {
      std::ranges::for_each(layer.meshes, [&](const PageMesh& one) { include(one.mesh.vertices); });
      std::ranges::for_each(layer.lines, include, &PageLine::path);
      std::ranges::for_each(layer.points, [&](const PagePoint& one) { box.extend(one.position); });
    }
    if (box.isEmpty()) {
      return {sinew::Vector3::Zero(), 1};
    }
    const double radius = box.diagonal().norm() / 2;
    return {box.center(), radius > 0 ? radius : 1};
  }

  static std::string_view name_of(Role role) {
    constexpr std::array<std::string_view, 8> names = {
        "surface", "counterpart", "skeleton", "peak", "bridge", "membrane", "pit", "defect"};
    return names.at(static_cast<std::size_t>(role));
  }

  [[nodiscard]] sinew::Vector3 in_scene(const sinew::Vector3& point) const {
    return (point - ball_.centre) / ball_.radius;
  }

  void append(std::vector<float>& coordinates, const sinew::Vector3& point) const {
    for (const double coordinate : in_scene(point)) {
      coordinates.push_back(static_cast<float>(coordinate));
    }
  }

  /// What has no level outlives every stop.
  [[nodiscard]] float life_of(double level) const {
    if (!page_->slider || level == sinew::infinity) {
      return std::numeric_limits<float>::max();
    }
    const std::vector<SliderStop>& stops = page_->slider->stops;
    return static_cast<float>(std::ranges::lower_bound(stops, level, {}, &SliderStop::threshold) -
                              stops.begin());
  }

  static Json encode(const Fact& fact) { return {{"name", fact.name}, {"text", fact.text}}; }

  static Json encode(const Legend& legend) {
    constexpr std::array<std::string_view, 3> scales = {"sequential", "diverging", "categorical"};
    const bool has_key = std::ssize(legend.categories) <= Legend::colours;
    return {{"name", legend.name},
            {"unit", legend.unit},
            {"scale", scales.at(static_cast<std::size_t>(legend.scale))},
            {"categories", has_key ? Json(legend.categories) : Json()},
            {"lower", legend.range.lower},
            {"upper", legend.range.upper},
            {"least", legend.extremes ? Json(legend.extremes->lower) : Json()},
            {"most", legend.extremes ? Json(legend.extremes->upper) : Json()},
            {"hasGaps", legend.has_gaps}};
  }

  [[nodiscard]] Json encode(const ScalarMap& map, std::size_t vertices) const {
    if (map.values.size() != vertices) {
      throw sinew::InputError("the map " + map.name + " has " +
                              counted(map.values.size(), "value") + "; expected " +
                              std::to_string(vertices) + ", one for each vertex");
    }
    const Legend& legend = *std::ranges::find(legends_, map.name, &Legend::name);
    std::vector<float> places(vertices);
    std::ranges::transform(map.values, places.begin(),
                           [&](double value) { return legend.place_of(value); });
    return {{"name", map.name}, {"values", packing::pack(places)}};
  }

  template <packing::Element Index>
  static Json corners_as(const sinew::Mesh& mesh) {
    std::vector<Index> corners;
    for (const auto& triangle : mesh.triangles) {
      for (const std::uint32_t corner : triangle) {
        corners.push_back(static_cast<Index>(corner));
      }
    }
    return packing::pack(corners);
  }

  static Json normals_of(const sinew::Mesh& mesh) {
    std::vector<std::int16_t> components;
    for (const sinew::Vector3& normal : mesh.normals) {
      for (const double component : normal) {
        components.push_back(static_cast<std::int16_t>(std::lround(32767 * component)));
      }
    }
    return components.empty() ? Json() : packing::pack(components);
  }

  [[nodiscard]] Json encode(const PageMesh& part) const {
    const sinew::Mesh& mesh = part.mesh;
    const std::size_t count = mesh.vertices.size();
    std::vector<float> positions;
    for (const sinew::Vector3& vertex : mesh.vertices) {
      append(positions, vertex);
    }
    // WebGL reserves the largest index of each type.
    const bool is_small = count <= std::numeric_limits<std::uint16_t>::max();
    return {
        {"positions", packing::pack(positions)},
        {"normals", normals_of(mesh)},
        {"corners", is_small ? corners_as<std::uint16_t>(mesh) : corners_as<std::uint32_t>(mesh)},
        {"maps", list(part.maps, [&](const ScalarMap& map) { return encode(map, count); })},
        {"life", life_of(part.level)}};
  }

  /// Each straight step, with the lengths along its line to its two ends, for the dashes.
  [[nodiscard]] Json encode(const std::vector<PageLine>& lines) const {
    std::vector<float> starts;
    std::vector<float> ends;
    std::vector<float> lengths;
    std::vector<float> lives;
    for (const auto& [path, level] : lines) {
      double length = 0;
      for (std::size_t k = 1; k < path.size(); ++k) {
        append(starts, path[k - 1]);
        append(ends, path[k]);
        lengths.push_back(static_cast<float>(length));
        length += (path[k] - path[k - 1]).norm() / ball_.radius;
        lengths.push_back(static_cast<float>(length));
        lives.push_back(life_of(level));
      }
    }
    if (lives.empty()) {
      return {};
    }
    return {{"starts", packing::pack(starts)},
            {"ends", packing::pack(ends)},
            {"lengths", packing::pack(lengths)},
            {"lives", packing::pack(lives)}};
  }

  [[nodiscard]] Json encode(const std::vector<PagePoint>& points) const {
    std::vector<float> positions;
    std::vector<float> lives;
    for (const auto& [position, level] : points) {
      append(positions, position);
      lives.push_back(life_of(level));
    }
    if (lives.empty()) {
      return {};
    }
    return {{"positions", packing::pack(positions)}, {"lives", packing::pack(lives)}};
  }

  [[nodiscard]] Json encode(const Layer& layer) const {
    if (layer.meshes.empty() && layer.lines.empty() && layer.points.empty()) {
      return {};
    }
    return {{"name", layer.name},
            {"role", name_of(layer.role)},
            {"visible", layer.visible},
            {"opacity", layer.opacity},
            {"reflectionLines", layer.reflection_lines},
            {"followsSlider", layer.follows_slider},
            {"shift", json_of(sinew::Vector3(layer.shift / ball_.radius))},
            {"meshes", list(layer.meshes, [&](const PageMesh& part) { return encode(part); })},
            {"lines", encode(layer.lines)},
            {"points", encode(layer.points)}};
  }

  [[nodiscard]] Json encode(const PlaceRow& row) const {
    return {{"cells", row.cells},
            {"position", json_of(in_scene(row.position))},
            {"role", name_of(row.role)},
            {"reach", row.reach / ball_.radius},
            {"life", life_of(row.level)}};
  }

  [[nodiscard]] Json encode(const PlaceTable& table) const {
    if (table.rows.empty()) {
      return {};
    }
    return {{"title", table.title},
            {"columns", table.columns},
            {"rows", list(table.rows, [&](const PlaceRow& row) { return encode(row); })}};
  }

  static Json encode(const Slider& slider) {
    const std::vector<sinew::Interval>& intervals = slider.report.sweep.intervals;
    const ThresholdAxis axis(intervals);
    Json stages = Json::array();
    for (std::size_t k = 0; k < intervals.size(); ++k) {
      Json& stage = stages.emplace_back(json_of(intervals[k]));
      stage["from"] = axis.edge(k);
      stage["span"] = span(intervals[k].lower, intervals[k].upper);
      stage["recommended"] = is_recommended(slider.report, intervals[k]);
    }
    const auto encode_stop = [&](const SliderStop& stop) -> Json {
      return {{"threshold", stop.threshold},
              {"text", axis.text(stop.interval, stop.threshold)},
              {"at", axis.at(stop.interval, stop.threshold)},
              {"interval", stop.interval},
              {"mesh", stop.mesh ? Json(*stop.mesh) : Json()},
              {"note", stop.note}};
    };
    return {
        {"intervals", stages}, {"stops", list(slider.stops, encode_stop)}, {"start", slider.start}};
  }

  const Page* page_;
  sinew::Ball ball_;
  std::vector<Legend> legends_;
};

}  // namespace cli

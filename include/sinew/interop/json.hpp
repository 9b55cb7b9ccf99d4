#pragma once

// Curves as JSON. It needs nlohmann/json.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {
namespace detail::json {

using Json = nlohmann::ordered_json;

inline std::vector<double> numbers_in(const Json& list, const std::string& name) {
  if (!list.is_array() || !std::ranges::all_of(list, &Json::is_number)) {
    throw InputError(name + " is missing or malformed; expected a list of numbers");
  }
  return list.get<std::vector<double>>();
}

inline NurbsCurve curve_in(Json json) {
  if (!json.is_object() || !json["degree"].is_number() || !json["points"].is_array() ||
      json.contains("weights")) {
    throw InputError(
        R"(this is no curve; expected {"degree": 3, "knots": [...], "points": [[x, y, z], ...]})");
  }
  const auto degree = json["degree"].get<double>();
  if (!Range{1, max_degree}.contains(degree) || degree != std::floor(degree)) {
    throw InputError("the degree is " + json["degree"].dump() + "; expected 1 to " +
                     std::to_string(max_degree));
  }
  NurbsCurve curve{{static_cast<std::size_t>(degree), numbers_in(json["knots"], "knots")}, {}};
  for (const Json& entry : json["points"]) {
    const std::string name = "point " + std::to_string(curve.points.size());
    const std::vector<double> point = numbers_in(entry, name);
    if (point.size() != 3) {
      throw InputError(name + " has " + std::to_string(point.size()) + " coordinates; expected 3");
    }
    curve.points.emplace_back(point.data());
  }
  curve.validate();
  return curve;
}

}  // namespace detail::json

/// Reads a curve from `{"degree": 3, "knots": [...], "points": [[x, y, z], ...]}`. Throws
/// InputError.
inline NurbsCurve read_curve(const std::filesystem::path& path) {
  using detail::json::Json;
  const std::string name = detail::path_text(path);
  const std::string text = detail::decode_text(detail::read_file(path), name);
  const auto refuse_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    return depth < 16 ? true : throw InputError("lists are nested too deeply; expected a curve");
  };
  try {
    return detail::json::curve_in(Json::parse(text, refuse_depth));
  } catch (const Json::exception& error) {
    const std::string what = error.what();
    throw InputError(name + ": " + what.substr(what.find("] ") + 2));
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace sinew

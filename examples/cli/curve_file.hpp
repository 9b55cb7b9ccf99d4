#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "json.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/spline/nurbs.hpp"

namespace cli {

inline std::vector<double> numbers_in(const Json& list, const std::string& name) {
  if (!list.is_array() || !std::ranges::all_of(list, &Json::is_number)) {
    throw sinew::InputError(name + " is missing or malformed; expected a list of numbers");
  }
  return list.get<std::vector<double>>();
}

inline sinew::NurbsCurve curve_in(Json json) {
  if (!json.is_object() || !json["degree"].is_number() || !json["points"].is_array() ||
      json.contains("weights")) {
    throw sinew::InputError(
        R"(this is no curve; expected {"degree": 3, "knots": [...], "points": [[x, y, z], ...]})");
  }
  const auto degree = json["degree"].get<double>();
  const bool is_in_range = degree >= 1 && degree <= 25;
  if (!is_in_range || degree != std::floor(degree)) {
    throw sinew::InputError("the degree is " + json["degree"].dump() + "; expected 1 to 25");
  }
  sinew::NurbsCurve curve{{static_cast<std::size_t>(degree), numbers_in(json["knots"], "knots")},
                          {}};
  for (const Json& entry : json["points"]) {
    const std::string name = "point " + std::to_string(curve.points.size());
    const std::vector<double> point = numbers_in(entry, name);
    if (point.size() != 3) {
      throw sinew::InputError(name + " has " + std::to_string(point.size()) +
                              " coordinates; expected 3");
    }
    curve.points.emplace_back(point.data());
  }
  curve.validate();
  return curve;
}

inline sinew::NurbsCurve read_curve(const std::string& path) {
  const std::string text = sinew::detail::decode_text(sinew::detail::read_file(path), path);
  const auto refuse_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    return depth < 16 ? true
                      : throw sinew::InputError("lists are nested too deeply; expected a curve");
  };
  try {
    return curve_in(Json::parse(text, refuse_depth));
  } catch (const Json::exception& error) {
    const std::string what = error.what();
    throw sinew::InputError(path + ": " + what.substr(what.find("] ") + 2));
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(path + ": " + error.what());
  }
}

inline Json curve_json(const sinew::NurbsCurve& curve) {
  return {{"degree", curve.basis.degree},
          {"knots", curve.basis.knots},
          {"points", json_list(curve.points)}};
}

}  // namespace cli

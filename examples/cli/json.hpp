#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <optional>
#include <vector>

#include "sinew/workflow/study.hpp"

namespace cli {

using Json = nlohmann::ordered_json;

inline Json json_of(const sinew::Vector3& v) {
  return Json::array({v.x(), v.y(), v.z()});
}

inline Json json_of(const sinew::Box& box) {
  return Json::array({json_of(box.min()), json_of(box.max())});
}

inline Json json_of(double value) {
  return value;
}

/// An end that is infinite is written as null.
inline Json json_of(const sinew::Range& range) {
  return Json::array({range.lower, range.upper});
}

inline Json json_of(const sinew::CriticalPoint& point) {
  return {{"value", point.value},
          {"index", point.index},
          {"position", json_of(point.position)},
          {"radius", point.radius}};
}

inline Json json_of(const sinew::DegenerateRegion& region) {
  return {{"values", json_of(region.values)}, {"box", json_of(region.box)}};
}

inline Json json_of(const sinew::Event& event) {
  return {{"value", event.value},
          {"position", json_of(event.position)},
          {"change", to_string(event.change)}};
}

inline Json json_of(const sinew::Interval& interval) {
  return {{"lower", interval.lower},
          {"upper", interval.upper},
          {"betti", interval.betti},
          {"match", to_string(interval.match)},
          {"certified", interval.certified}};
}

inline Json json_of(const sinew::Recommendation& choice) {
  return {{"lower", choice.lower},
          {"upper", choice.upper},
          {"threshold", choice.threshold},
          {"match", to_string(choice.match)},
          {"certified", choice.certified}};
}

inline Json json_of(const sinew::Defect& defect) {
  return {{"kind", to_string(defect.kind)},
          {"position", json_of(defect.position)},
          {"primitives", defect.primitives},
          {"nodes", defect.nodes},
          {"message", describe(defect)},
          {"reason", defect.reason.empty() ? Json() : Json(defect.reason)}};
}

inline Json json_of(const sinew::Departure& departure) {
  return {{"share", departure.share},
          {"position", json_of(departure.position)},
          {"outward", departure.is_outward}};
}

inline Json json_of(const sinew::Harm& harm) {
  return {{"volume_change", harm.volume_change},
          {"area_change", harm.area_change},
          {"least_share", harm.least_share},
          {"largest_move", harm.largest_move},
          {"largest_move_share", harm.largest_move_share},
          {"position", harm.position ? json_of(*harm.position) : Json()}};
}

inline Json json_of(const sinew::CutEnd& end) {
  return {{"node", end.node},
          {"position", json_of(end.position)},
          {"normal", json_of(end.normal)},
          {"area", end.area}};
}

inline Json json_of(const sinew::RoundEnd& end) {
  return {{"node", end.node}, {"position", json_of(end.position)}, {"reason", end.reason}};
}

inline Json json_of(const sinew::TypeMeasures& part) {
  return {{"type", part.type}, {"area", part.area}, {"volume", part.volume}};
}

inline Json json_of(const sinew::SkeletonPart& part) {
  return part.primitives;
}
inline Json json_of(const sinew::SkeletonLoop& loop) {
  return loop.primitives;
}
inline Json json_of(const sinew::SkeletonVoid& chamber) {
  return chamber.primitives;
}

inline Json json_of(const sinew::MeshWork& work) {
  return {{"cells", work.cells}, {"evaluations", work.evaluations}};
}

inline Json json_of(const sinew::Style& style) {
  Json result = style.radius.empty()
                    ? Json{{"s", style.s}, {"weight", style.weight}}
                    : Json{{"radius", static_cast<const std::vector<double>&>(style.radius)},
                           {"boost", style.boost}};
  for (const sinew::Vector3& vector : style.stretch) {
    result["stretch"].push_back(json_of(vector));
  }
  return result;
}

inline Json json_of(const sinew::Alteration& change) {
  return {{"primitive", change.primitive},
          {"origin", change.origin},
          {"before", json_of(change.before)},
          {"after", json_of(change.after)}};
}

template <class T>
concept Reportable = requires(const T& item) { json_of(item); };

template <Reportable T>
Json json_or_null(const std::optional<T>& item) {
  return item ? json_of(*item) : Json();
}

template <Reportable T>
Json json_list(const std::vector<T>& items) {
  Json list = Json::array();
  for (const T& item : items) {
    list.push_back(json_of(item));
  }
  return list;
}

inline Json json_of(const sinew::Model& model, const sinew::SkeletonTopology& topology) {
  return {{"primitives", model.skeleton.size()},
          {"betti", topology.betti()},
          {"parts", json_list(topology.parts)},
          {"loops", json_list(topology.loops)},
          {"voids", json_list(topology.voids)}};
}

}  // namespace cli

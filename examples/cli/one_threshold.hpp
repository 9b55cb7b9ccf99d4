#pragma once

#include <algorithm>
#include <cstddef>
#include <iostream>
#include <string>
#include <vector>

#include "json.hpp"
#include "subject.hpp"

namespace cli {

inline bool is_certified(const sinew::Skin& skin) {
  return skin.surface.status == sinew::MeshStatus::certified;
}

/// At one threshold, a faithful match cannot be told from a webbed one.
inline Json match_json(const Subject& subject, const sinew::Skin& skin) {
  if (subject.input.is_molecule()) {
    return {};
  }
  const sinew::Match other =
      skin.betti == skin.network_betti ? sinew::Match::betti : sinew::Match::none;
  return to_string(skin.matches() ? sinew::Match::webbed : other);
}

/// What every command reports.
inline Json topology_json(const Subject& subject, const sinew::Skin& skin) {
  const sinew::Network& network = subject.network;
  const Input& input = subject.input;
  const auto has_ball = [](const sinew::Network::Node& node) { return node.ball > 0; };
  const std::size_t primitives =
      input.file ? network.links.size() + network.faces.size() +
                       static_cast<std::size_t>(std::ranges::count_if(network.nodes, has_ball))
                 : input.model.skeleton.size();
  return {{"skeleton",
           {{"primitives", primitives},
            {"nodes", network.nodes.size()},
            {"links", network.links.size()},
            {"faces", network.faces.size()},
            {"betti", input.is_molecule() ? Json() : Json(skin.network_betti)}}},
          {"proof", "one"},
          {"kernel", input.model.kernel},
          {"blend", subject.has_own_field ? Json(subject.options.blend) : Json()},
          {"threshold", subject.options.threshold},
          {"certified", is_certified(skin)},
          {"betti", skin.betti},
          {"match", match_json(subject, skin)},
          {"defects", json_list(skin.defects)},
          {"changed_share", skin.changed_share},
          {"warnings", input.file ? input.file->warnings : std::vector<std::string>()},
          {"work",
           {{"cells", skin.surface.work.cells}, {"evaluations", skin.surface.work.evaluations}}}};
}

inline void print_topology(const Subject& subject, const sinew::Skin& skin) {
  const sinew::Network& network = subject.network;
  if (subject.input.is_molecule()) {
    std::cout << "Molecule: " << counted(network.nodes.size(), "atom") << ".\n";
  } else {
    std::cout << "Skeleton: " << counted(network.nodes.size(), "node") << ", "
              << counted(network.links.size(), "link")
              << (network.faces.empty() ? "" : ", " + counted(network.faces.size(), "face")) << "; "
              << shape(skin.network_betti) << ".\n";
  }
  if (subject.options.repair && !subject.input.is_molecule()) {
    std::cout << "Repair thinned " << number(100 * skin.changed_share, 2) << "% of the length.\n";
  }
  std::cout << "At the threshold " << number(subject.options.threshold) << " the solid has "
            << shape(skin.betti)
            << (is_certified(skin) ? ": proven.\n" : ", but the mesh is not proven.\n");
  if (!skin.defects.empty()) {
    std::cout << "It does not match the skeleton"
              << (subject.options.repair || !subject.has_own_field ? "" : " (try --repair)")
              << ":\n";
    print_defects(subject.input.model, skin.defects);
  } else if (!subject.input.is_molecule()) {
    std::cout << "It matches the skeleton.\n";
  }
}

inline Exit exit_of(const sinew::Skin& skin, bool may_differ) {
  return is_certified(skin) && (skin.matches() || may_differ) ? Exit::done : Exit::mismatch;
}

inline Exit analyze(const Arguments& arguments, const Subject& subject) {
  const sinew::Skin skin = skin_of(arguments, subject);
  const std::string scope =
      "One threshold is analysed, and critical points are not listed; --proof all lists them.";
  if (arguments.json) {
    Json json = topology_json(subject, skin);
    json["critical_points"] = json["degenerate"] = json["intervals"] = json["recommended"] = Json();
    print(json);
    std::cerr << "sinew: " << scope << '\n';
  } else {
    std::cout << scope << '\n';
    print_topology(subject, skin);
  }
  return exit_of(skin, arguments.threshold.has_value());
}

inline Exit mesh(const Arguments& arguments, const Subject& subject) {
  const sinew::Skin skin = skin_of(arguments, subject);
  const sinew::Surface& surface = skin.surface;
  const sinew::Measures measures = sinew::measure(surface);
  sinew::write_mesh(arguments.output, surface);
  if (surface.trouble) {
    std::cerr << "sinew: the mesh could not be proven near " << place(*surface.trouble, 0) << '\n';
  }
  if (arguments.json) {
    Json json = topology_json(subject, skin);
    json.update({{"output", arguments.output},
                 {"tolerance", json_or_null(arguments.tolerance)},
                 {"tolerance_share", skin.tolerance_share},
                 {"status", to_string(surface.status)},
                 {"error", surface.error},
                 {"vertices", surface.vertices.size()},
                 {"triangles", surface.triangles.size()},
                 {"area", measures.area},
                 {"volume", measures.volume}});
    print(json);
  } else {
    print_topology(subject, skin);
    std::cout << "Wrote " << arguments.output << ": "
              << counted(surface.triangles.size(), "triangle");
    if (is_certified(skin)) {
      std::cout << ", proven within "
                << (arguments.tolerance
                        ? number(*arguments.tolerance, 3)
                        : number(100 * skin.tolerance_share) + "% of the local radius")
                << " of the true surface";
    }
    std::cout << ".\nArea " << number(measures.area) << ", volume " << number(measures.volume)
              << ".\n";
  }
  return exit_of(skin, arguments.threshold && !arguments.repair);
}

inline Exit repair(const Arguments& arguments, const Subject& subject) {
  const sinew::Skin skin = skin_of(arguments, subject);
  const std::string& kernel = subject.input.model.kernel;
  const sinew::Model model{
      sinew::to_skeleton(skin.network, sinew::named_kernel(kernel), subject.options.blend),
      kernel,
      subject.options.threshold,
      {}};
  sinew::write_model(arguments.output, model);
  const Exit exit = exit_of(skin, false);
  if (arguments.json) {
    Json json = topology_json(subject, skin);
    json.update({{"output", arguments.output},
                 {"done", exit == Exit::done},
                 {"primitives", model.skeleton.size()}});
    print(json);
  } else {
    print_topology(subject, skin);
    std::cout << "Wrote " << arguments.output << ".\n";
  }
  return exit;
}

}  // namespace cli

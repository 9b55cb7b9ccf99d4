#pragma once

#include <CLI/CLI.hpp>
#include <concepts>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "arguments.hpp"

namespace cli {

/// Adds a command with the flags that all have. Its arguments live as long as `app`.
template <std::derived_from<Arguments> Own, std::invocable<const Own&> Run>
std::pair<CLI::App&, Own&> add_command(CLI::App& app, const std::string& name,
                                       const std::string& purpose, Run run, Exit& exit) {
  const auto owner = std::make_shared<Own>();
  Own& arguments = *owner;
  CLI::App& command = *app.add_subcommand(name, purpose);
  command
      .add_option("--threads", arguments.threads, "The most threads to use; 0, the default, is all")
      ->check(CLI::Range(0, 1024));
  command.add_flag("--json", arguments.json, "Print one JSON object instead of text");
  command.callback([owner, run, &exit] { exit = run(*owner); });
  return {command, arguments};
}

inline void add_scale_flag(CLI::App& command, Arguments& arguments) {
  const auto set_scale = [&arguments](const std::vector<double>& factors) {
    if (factors.size() != 1 && factors.size() != 3) {
      throw CLI::ValidationError("--scale", "expected one factor, or one for each axis");
    }
    arguments.input.scale =
        sinew::Vector3(factors.front(), factors[factors.size() / 2], factors.back());
  };
  command
      .add_option_function<std::vector<double>>(
          "--scale", set_scale,
          "Multiply the file's coordinates: by one factor, or one for each axis")
      ->type_name("S | X Y Z")
      ->delimiter(',')
      ->allow_extra_args(false);
}

inline void add_unit_flag(CLI::App& command, Arguments& arguments) {
  command
      .add_option(
          "--unit", arguments.input.unit,
          "For STEP, 3MF and GLB: the unit of the coordinates; default: the input's, else mm")
      ->check(CLI::IsMember({"mm", "cm", "m", "um", "nm", "inch", "foot"}));
}

inline void add_override_flags(CLI::App& command, Arguments& arguments) {
  add_scale_flag(command, arguments);
  command.add_option("--radius-from", arguments.input.radius_from,
                     "In PLY or VTK: the array that holds the radii");
  command.add_option("--kernel", arguments.input.kernel,
                     "cauchy, gaussian, compact, soft or metaball");
  command.add_option("--s", arguments.input.s,
                     "Give every primitive this s, the inverse of its width");
  command.add_option("--radius", arguments.input.radius, "Give every primitive this radius")
      ->excludes("--s");
  command.add_option("--min-radius", arguments.input.min_radius,
                     "Raise smaller and zero radii to this, and thin no further");
  command
      .add_option(
          "--blend", arguments.input.blend,
          "With radii: how much joints swell, from 0.01 to 0.5; default 0.2, for molecules 0.1")
      ->excludes("--s");
  const auto set_box = [&arguments](const std::vector<double>& corners) {
    arguments.input.box =
        sinew::Box(sinew::Vector3(corners.data()), sinew::Vector3(&corners.at(3)));
  };
  command
      .add_option_function<std::vector<double>>(
          "--box", set_box, "Cut every plane to this box: its lower and upper corner")
      ->expected(6)
      ->allow_extra_args(false);
}

inline void add_analysis_flags(CLI::App& command, Arguments& arguments) {
  command
      .add_option(
          "--budget", arguments.study.budget,
          "The most work for the search, or for repair at one junction, in about microseconds")
      ->check(CLI::Range(1.0, 1e15));
  command.add_option("--weld", arguments.input.weld,
                     "Join primitives or links this near; for a model, default 1e-5 of its size");
  const auto set_proof = [&arguments](const std::string& word) {
    const sinew::Proof other = word == "one" ? sinew::Proof::one : sinew::Proof::automatic;
    arguments.study.proof = word == "all" ? sinew::Proof::all : other;
  };
  command
      .add_option_function<std::string>(
          "--proof", set_proof,
          "all: at every threshold; one: only at that in use; auto, the default: one for "
          "files of links and large models")
      ->check(CLI::IsMember({"auto", "all", "one"}));
  command
      .add_option("--max-triangles", arguments.study.max_triangles,
                  "Refuse a larger mesh; default 20 million")
      ->check(CLI::Range(1.0, 1e9));
}

inline void add_threshold_flag(
    CLI::App& command, Arguments& arguments,
    const std::string& help = "Default: the model's own, else the recommended one") {
  command.add_option("--threshold", arguments.study.threshold, help);
}

inline void add_move_flags(CLI::App& command, Arguments& arguments) {
  command.add_flag("--move", arguments.study.move,
                   "Repair links by bending branches apart, which keeps their radii");
  command.add_option("--least-share", arguments.study.least_share,
                     "Repair of links leaves this share of each radius; default 0.002, or with "
                     "--move 0.5");
  command.add_option("--max-harm", arguments.study.max_harm,
                     "With --move: leave what is predicted to change the volume by a larger share; "
                     "default 0.1");
}

inline void add_repair_flag(CLI::App& command, Arguments& arguments) {
  command.add_flag("--repair", arguments.study.repair,
                   "First change widths until the topology matches");
  add_move_flags(command, arguments);
}

inline void add_model_flags(CLI::App& command, Arguments& arguments) {
  command
      .add_option("MODEL", arguments.model,
                  "A .sinew model; links as .swc, .asc, .obj, .ply, .vtk, .vtp, .vtu or .3mf; or "
                  "atoms as .pdb, .cif, .pqr or .xyz; also under gzip")
      ->required();
  add_override_flags(command, arguments);
}

}  // namespace cli

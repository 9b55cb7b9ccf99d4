#pragma once

#include <string>

#include "common_flags.hpp"

// The flags of the commands that work on a skeleton.

namespace cli {

inline void declare_analyze(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<Arguments>(
      app, "analyze", "Find the critical points and recommend a threshold", run_analyze, exit);
  add_model_flags(command, arguments);
  const auto set_finder = [&guided = arguments.study.guided](const std::string& word) {
    guided = word == "guided";
  };
  command
      .add_option_function<std::string>("--finder", set_finder,
                                        "certified, the default; or guided, which proves nothing")
      ->check(CLI::IsMember({"certified", "guided"}));
  add_threshold_flag(command, arguments, "Prove this threshold alone");
  command
      .add_option("--plot", arguments.output,
                  "Draw the Betti numbers against the threshold, as .svg")
      ->excludes("--threshold");
  add_analysis_flags(command, arguments);
}

inline void declare_probe(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<ProbeArguments>(
      app, "probe", "Print the field's value, gradient and Hessian", run_probe, exit);
  add_model_flags(command, arguments);
  command.add_option("--at", arguments.at, "The point")->type_name("X Y Z")->required();
}

inline void add_solver_flags(CLI::App& command, sinew::StudyOptions& options) {
  command.add_flag("--labels", options.labels,
                   "Give each triangle its node, type, radius and end, and measure each type");
  const auto set_ends = [&options](const std::string& word) {
    const sinew::EndStyle cut = word == "flat" ? sinew::EndStyle::flat : sinew::EndStyle::open;
    options.ends = word == "round" ? sinew::EndStyle::round : cut;
  };
  command
      .add_option_function<std::string>(
          "--ends", set_ends,
          "round, the default; or cut free ends square: flat, with a cap, or open")
      ->check(CLI::IsMember({"round", "flat", "open"}));
  command
      .add_option("--end-nodes", options.end_nodes, "Cut only these ends: node ids, with commas")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs("--ends");
  command.add_option("--min-angle", options.shape.min_angle, "Of any triangle, in degrees")
      ->check(CLI::Range(0.0, sinew::TriangleShape::largest_min_angle));
  command.add_option("--max-edge", options.shape.max_edge, "The longest edge of any triangle");
}

inline void declare_mesh(CLI::App& app, Exit& exit) {
  auto [command, arguments] =
      add_command<Arguments>(app, "mesh", "Write the surface as a mesh", run_mesh, exit);
  add_model_flags(command, arguments);
  command
      .add_option("-o,--output", arguments.output,
                  "An .obj, .ply, .stl, .3mf, .glb or .vtp file, or TetGen's .smesh")
      ->required();
  add_threshold_flag(command, arguments);
  command.add_option("--tolerance", arguments.study.tolerance,
                     "The largest distance from the true surface; default 0.01 / s, or a "
                     "share of the local radius");
  command
      .add_option("--tolerance-share", arguments.study.tolerance_share,
                  "That share, at most 0.1; at one threshold, default 0.05")
      ->excludes("--tolerance");
  command
      .add_option("--least-radius", arguments.study.least_radius,
                  "Choose the threshold so that the solid is nowhere thinner")
      ->excludes("--threshold");
  command
      .add_option("--volume", arguments.study.volume, "Choose the threshold that gives this volume")
      ->excludes("--threshold", "--least-radius");
  add_unit_flag(command, arguments);
  add_solver_flags(command, arguments.study);
  add_repair_flag(command, arguments);
  add_analysis_flags(command, arguments);
}

inline void declare_repair(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<RepairArguments>(
      app, "repair", "Change widths until the topology matches", run_repair, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "A .sinew file, or for trees of links .swc")
      ->required();
  add_threshold_flag(command, arguments,
                     "Match at this threshold; default: the model's own, else at any");
  command.add_flag("--common", arguments.choice.common,
                   "Give all primitives one s, instead of changing few");
  command
      .add_option("--flip", arguments.choice.flip,
                  "Instead, move this critical point's value across the threshold; they count from "
                  "0, by rising value")
      ->check(CLI::NonNegativeNumber)
      ->excludes("--common");
  command.add_flag("--fill", arguments.choice.fill, "Instead, fill each void with points")
      ->excludes("--common", "--flip");
  add_move_flags(command, arguments);
  add_analysis_flags(command, arguments);
}

inline void declare_complex(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<ComplexArguments>(
      app, "complex", "Build the CW-complex of the solid or its surface", run_complex, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "An .obj or .vtk file");
  add_threshold_flag(command, arguments);
  command.add_flag("--surface", arguments.surface, "Of the surface, under a height");
  command.add_option("--direction", arguments.direction, "Which way is up; default 0 0 1")
      ->type_name("X Y Z")
      ->needs("--surface");
  command.add_option("--spacing", arguments.spacing, "About the longest edge of a curve or sheet");
  add_analysis_flags(command, arguments);
}

inline void declare_view(CLI::App& app, Exit& exit) {
  auto [command, arguments] =
      add_command<Arguments>(app, "view", "Write an interactive report", run_view, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "An .html file")->required();
  add_threshold_flag(command, arguments,
                     "The one shown first; default: the model's own, else the recommended one");
  command.add_option("--tolerance", arguments.study.tolerance,
                     "The largest distance from the true surface");
  add_solver_flags(command, arguments.study);
  add_repair_flag(command, arguments);
  add_analysis_flags(command, arguments);
}

}  // namespace cli

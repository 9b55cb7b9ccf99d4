#pragma once

#include "commands.hpp"
#include "common_flags.hpp"

// The flags of the commands that work on a skeleton.

namespace cli {

inline void declare_analyze(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<Arguments>(
      app, "analyze", "Find the critical points and recommend a threshold", run_analyze, exit);
  add_model_flags(command, arguments);
  command
      .add_option("--finder", arguments.finder,
                  "certified, the default; or guided, which proves nothing")
      ->check(CLI::IsMember({"certified", "guided"}));
  command.add_option("--threshold", arguments.threshold, "Prove this threshold alone");
  command
      .add_option("--plot", arguments.plot, "Draw the Betti numbers against the threshold, as .svg")
      ->excludes("--threshold");
  add_analysis_flags(command, arguments);
}

inline void declare_probe(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<Arguments>(
      app, "probe", "Print the field's value, gradient and Hessian", run_probe, exit);
  add_model_flags(command, arguments);
  command.add_option("--at", arguments.at, "The point")->type_name("X Y Z")->required();
}

inline void declare_mesh(CLI::App& app, Exit& exit) {
  auto [command, arguments] =
      add_command<Arguments>(app, "mesh", "Write the surface as a mesh", run_mesh, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "An .obj, .ply or .stl file")->required();
  command.add_option("--threshold", arguments.threshold,
                     "Default: the model's own, else the recommended one");
  command.add_option("--tolerance", arguments.tolerance,
                     "The largest distance from the true surface; default 0.01 / s, or a "
                     "share of the local radius");
  command
      .add_option("--tolerance-share", arguments.tolerance_share,
                  "That share, at one threshold: at most 0.1; default 0.05")
      ->excludes("--tolerance");
  command
      .add_option("--least-radius", arguments.least_radius,
                  "Choose the threshold so that the solid is nowhere thinner")
      ->excludes("--threshold");
  command.add_option("--volume", arguments.volume, "Choose the threshold that gives this volume")
      ->excludes("--threshold", "--least-radius");
  command.add_flag("--repair", arguments.repair, "First change widths until the topology matches");
  add_analysis_flags(command, arguments);
}

inline void declare_repair(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<Arguments>(
      app, "repair", "Change widths until the topology matches", run_repair, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "A .sinew file")->required();
  command.add_option("--threshold", arguments.threshold,
                     "Match at this threshold; default: the model's own, else at any");
  command.add_flag("--common", arguments.common,
                   "Give all primitives one s, instead of changing few");
  command
      .add_option("--flip", arguments.flip,
                  "Instead, move this critical point's value across the threshold; they count from "
                  "0, by rising value")
      ->check(CLI::NonNegativeNumber)
      ->excludes("--common");
  command.add_flag("--fill", arguments.fill, "Instead, fill each void with points")
      ->excludes("--common", "--flip");
  add_analysis_flags(command, arguments);
}

inline void declare_complex(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<ComplexArguments>(
      app, "complex", "Build the CW-complex of the solid or its surface", run_complex, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "An .obj or .vtk file");
  command.add_option("--threshold", arguments.threshold,
                     "Default: the model's own, else the recommended one");
  command.add_flag("--surface", arguments.surface, "Of the surface, under a height");
  command.add_option("--direction", arguments.direction, "Which way is up; default 0 0 1")
      ->type_name("X Y Z")
      ->needs("--surface");
  command.add_option("--spacing", arguments.spacing, "About the longest edge of a curve or sheet");
  add_analysis_flags(command, arguments);
}

inline void declare_view(CLI::App& app, Exit& exit) {
  auto [command, arguments] =
      add_command<Arguments>(app, "view", "Write an interactive report", view, exit);
  add_model_flags(command, arguments);
  command.add_option("-o,--output", arguments.output, "An .html file")->required();
  command.add_option("--threshold", arguments.threshold,
                     "The one shown first; default: the model's own, else the recommended one");
  command.add_option("--tolerance", arguments.tolerance,
                     "The largest distance from the true surface");
  command.add_flag("--repair", arguments.repair, "First change widths until the topology matches");
  add_analysis_flags(command, arguments);
}

}  // namespace cli

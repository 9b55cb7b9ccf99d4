#pragma once

#include <string>

#include "common_flags.hpp"

// The flags of the commands that work on a solid or a surface.

namespace cli {

inline void add_step_flags(CLI::App& command, PatchArguments& arguments) {
  add_unit_flag(command, arguments);
  command.add_option("--name", arguments.name, "For STEP: the part's name; default: the input's");
}

inline void add_patch_flags(CLI::App& command, PatchArguments& arguments) {
  command
      .add_option(
          "-o,--output", arguments.outputs,
          "Patches as .json or .step, a tessellation in any format of `mesh`, or a report as "
          ".html; may be repeated")
      ->allow_extra_args(false)
      ->required();
  add_step_flags(command, arguments);
  command
      .add_option("--divisions", arguments.divisions,
                  "For a tessellation: parts of each knot span; default 4")
      ->check(CLI::Range(1, 64));
}

/// The input, and the flags that choose a model's solid.
inline void add_solid_flags(CLI::App& command, Arguments& arguments) {
  command
      .add_option("INPUT", arguments.model,
                  "A model; an .obj, .off, .ply, .stl, .3mf or VTK mesh; or a STEP or IGES file")
      ->required();
  command
      .add_option("--solid", arguments.input.solid, "Only this solid of a CAD file, counted from 0")
      ->check(CLI::NonNegativeNumber);
  arguments.input.accept_solids = true;
  add_override_flags(command, arguments);
  add_threshold_flag(command, arguments);
  add_repair_flag(command, arguments);
  add_analysis_flags(command, arguments);
}

inline void declare_thickness(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<ThicknessArguments>(
      app, "thickness", "Measure walls by their largest spheres", run_thickness, exit);
  command.add_option("--at", arguments.point, "Measure at the nearest point of the surface")
      ->type_name("X Y Z");
  command
      .add_option("-o,--output", arguments.outputs,
                  "A colour map, as .ply or .html; may be repeated")
      ->allow_extra_args(false);
  command.add_option("--medial", arguments.medial,
                     "Also write the medial surface, as .obj or .ply");
  command.add_option("--min", arguments.least,
                     "Find every place that is thinner; a thickness is twice a radius");
  command.add_option("--max", arguments.most, "List the places where a wider sphere fits");
  command.add_flag(
      "--strict", arguments.strict,
      "Exit with 3 if a wall or neck is thinner than --min, or a place thicker than --max");
  command.add_option("--spacing", arguments.spacing,
                     "Between the map's points; default 1% of the diagonal");
  command
      .add_option("--wall-angle", arguments.wall_angle,
                  "The least angle between contacts that makes a wall")
      ->capture_default_str();
  command.add_option(
      "--crease", arguments.crease,
      "For a mesh: facets within this many degrees are one smooth surface; default 30, "
      "and with --at 0, which is exact");
  command.add_option("--tolerance", arguments.study.tolerance,
                     "For a model: of the mesh that gives first guesses");
  add_solid_flags(command, arguments);
}

inline void declare_fair(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<FairArguments>(
      app, "fair", "Make a curvature-continuous surface of a mesh, and optimise it", run_fair,
      exit);
  command
      .add_option("MESH", arguments.model,
                  "An .obj, .off, .ply, .stl, .3mf or VTK file, best of quads")
      ->required();
  add_patch_flags(command, arguments);
  add_scale_flag(command, arguments);
  command.add_option("--control", arguments.control, "Also write the control mesh, as .obj");
  command.add_option("--refine", arguments.refine, "Catmull-Clark steps; more are taken if needed")
      ->check(CLI::Range(0, 10));
  command
      .add_option("--iterations", arguments.iterations,
                  "The most Newton steps at each level; 0 moves nothing")
      ->check(CLI::Range(0, 100000));
  command.add_option("--fix", arguments.fix, "Vertices that stay, counted from 0, with commas")
      ->delimiter(',')
      ->allow_extra_args(false);
  command
      .add_option("--interpolate", arguments.interpolate,
                  "Vertices that the surface passes through")
      ->delimiter(',')
      ->allow_extra_args(false);
  command
      .add_option("--through", arguments.through,
                  "The surface at vertex V lies at X Y Z; may be repeated")
      ->type_name("V X Y Z")
      ->allow_extra_args(false);
  command.add_option("--regularization", arguments.regularization, "The weight of Q; default 0.01");
  command.add_option(
      "--hold", arguments.hold,
      "For a closed mesh: ripples much longer than this stay; default half its typical "
      "radius of curvature");
}

inline void declare_spline(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<SplineArguments>(
      app, "spline",
      "Fit a solid with faces for CAD: planes, cylinders and their like, or B-splines", run_spline,
      exit);
  add_patch_flags(command, arguments);
  command.add_option("--tolerance", arguments.study.tolerance,
                     "The largest distance from the input; default 0.1% of the diagonal");
  command
      .add_option(
          "--method", arguments.method,
          "quad, the default, for any solid; or icosahedral, ten patches for a star-shaped one")
      ->check(CLI::IsMember({"quad", "icosahedral"}));
  command.add_flag("--smooth", arguments.smooth,
                   "Round the sharp edges of a machined part, in place of keeping them");
  command.add_flag("--fair", arguments.fair, "Smooth within the tolerance");
  command
      .add_option("--level", arguments.level,
                  "For icosahedral: resample with this many subdivisions")
      ->check(CLI::Range(1, 8));
  add_solid_flags(command, arguments);
}

inline void declare_parting(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<PartingArguments>(
      app, "parting", "Span two closed curves with a surface that never folds over", run_parting,
      exit);
  command.add_option("INNER", arguments.model, "A curve, as .json")->required();
  command.add_option("OUTER", arguments.outer, "One that surrounds it, seen along the pull")
      ->required();
  add_patch_flags(command, arguments);
  command
      .add_option("--pull", arguments.pull, "The direction in which the mould opens; default 0 0 1")
      ->type_name("X Y Z");
}

inline void declare_mould(CLI::App& app, Exit& exit) {
  auto [command, arguments] = add_command<MouldArguments>(
      app, "mould", "Make both halves of a mould, and report undercuts and draft", run_mould, exit);
  command.add_option("-o,--output", arguments.output, "A folder")->required();
  command
      .add_option("--pull", arguments.pull,
                  "The direction in which the mould opens; default: search for one")
      ->type_name("X Y Z");
  command.add_option("--tolerance", arguments.study.tolerance,
                     "Pare away undercuts up to this deep; default 0.1% of the diagonal");
  command.add_option("--margin", arguments.margin,
                     "Of the block around the part; default 10% of the diagonal");
  command
      .add_option("--draft", arguments.draft, "Report where the draft is below this many degrees")
      ->capture_default_str();
  command.add_option("--gate", arguments.gate,
                     "The diameter of a pouring hole to the top of the cavity; adds vents too");
  command.add_flag("--keys", arguments.keys, "Add pegs and sockets that align the halves");
  command.add_option("--shrinkage", arguments.shrinkage,
                     "In percent; the cavity is made larger to allow for it");
  command.add_option("--format", arguments.format, "Of the halves")
      ->check(CLI::IsMember({"obj", "ply", "stl", "3mf", "glb", "vtp"}))
      ->capture_default_str();
  add_step_flags(command, arguments);
  add_solid_flags(command, arguments);
}

}  // namespace cli

#include <CLI/CLI.hpp>
#include <exception>
#include <filesystem>
#include <iostream>
#include <new>
#include <optional>
#include <string>
#include <utility>

#include "analyze.hpp"
#include "mesh.hpp"
#include "one_threshold.hpp"
#include "probe.hpp"
#include "repair.hpp"

namespace cli {
namespace {

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& purpose,
                      Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, purpose);
  command
      .add_option("MODEL", arguments.model,
                  "A .sinew, .swc, .obj, .ply, .vtk, .3mf, .pdb or .xyz file")
      ->required();
  command.add_option("--kernel", arguments.kernel, "cauchy, gaussian, compact, soft or metaball");
  command.add_option("--s", arguments.s, "Give every primitive this s; larger is thinner");
  command.add_option("--radius", arguments.radius, "Give every primitive this radius")
      ->excludes("--s");
  command.add_option(
      "--min-radius", arguments.min_radius,
      "For a file of links: raise smaller and zero radii to this, and thin no further");
  command
      .add_option(
          "--blend", arguments.blend,
          "With radii: how much joints swell, from 0.01 to 0.5; default 0.2, for molecules 0.1")
      ->excludes("--s");
  command
      .add_option("--box", arguments.box, "Cut every plane to this box: its lower and upper corner")
      ->expected(6)
      ->allow_extra_args(false);
  command.add_option("--threads", arguments.threads, "Threads to use; 0, the default, is all")
      ->check(CLI::Range(0, 1024));
  command.add_flag("--json", arguments.json, "Print one JSON object instead of text");
  return command;
}

void add_analysis_flags(CLI::App& command, Arguments& arguments) {
  command
      .add_option("--budget", arguments.budget,
                  "The most work for the search, in about microseconds")
      ->check(CLI::Range(1.0, 1e15));
  command.add_option("--weld", arguments.weld,
                     "Join primitives this near; default 1e-5 of the skeleton's size");
  command
      .add_option("--proof", arguments.proof,
                  "all: at every threshold; one: only at that in use; auto, the default: one for "
                  "files of links and large models")
      ->check(CLI::IsMember({"auto", "all", "one"}));
  command
      .add_option("--max-triangles", arguments.max_triangles,
                  "Refuse a mesh that is estimated to be larger")
      ->capture_default_str()
      ->check(CLI::Range(1.0, 1e9));
}

void add_repair_flags(CLI::App& command, Arguments& arguments) {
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
}

/// Runs a command in its form for one threshold, or for all.
Exit dispatch(const Arguments& arguments, Exit (&at_one)(const Arguments&, const Subject&),
              Exit (&at_all)(const Arguments&, const sinew::Model&)) {
  Input input = load(arguments);
  if (const std::optional<Subject> subject = subject_of(arguments, input)) {
    return at_one(arguments, *subject);
  }
  return at_all(arguments, bounded_model(arguments, std::move(input)));
}

Exit run_analyze(Arguments arguments) {
  if (arguments.threshold && arguments.proof == "auto") {
    arguments.proof = "one";
  }
  return dispatch(arguments, analyze, analyze);
}

Exit run_mesh(const Arguments& arguments) {
  sinew::mesh_format(arguments.output);  // Refuses a wrong extension before the work, not after.
  return dispatch(arguments, mesh, mesh);
}

Exit run_repair(Arguments arguments) {
  if (std::filesystem::path(arguments.output).extension() != ".sinew") {
    throw sinew::InputError(arguments.output +
                            ": a repaired model is a model file; expected the extension .sinew");
  }
  arguments.repair = true;
  return dispatch(arguments, repair, repair);
}

Exit run(int count, char** words) {
  CLI::App app("Skins a skeleton with a smooth surface that provably has its topology.", "sinew");
  app.set_version_flag("--version", "sinew " + std::string(sinew::version));
  app.footer(
      "Exit status: 0 done; 1 bad input or a failed write; 2 wrong usage;\n"
      "3 written, but the topology does not match or could not be proven.");
  app.require_subcommand(0, 1);
  Arguments arguments;
  Exit exit = Exit::usage;

  CLI::App& analyze_command =
      add_command(app, "analyze", "Find the critical points and recommend a threshold", arguments);
  analyze_command
      .add_option("--finder", arguments.finder,
                  "certified, the default; or guided, which proves nothing")
      ->check(CLI::IsMember({"certified", "guided"}));
  analyze_command.add_option("--threshold", arguments.threshold, "Prove this threshold alone");
  add_analysis_flags(analyze_command, arguments);
  analyze_command.callback([&] { exit = run_analyze(arguments); });

  CLI::App& probe_command =
      add_command(app, "probe", "Print the field's value, gradient and Hessian", arguments);
  probe_command.add_option("--at", arguments.at, "The point")->type_name("X Y Z")->required();
  probe_command.callback([&] { exit = probe(arguments); });

  CLI::App& mesh_command = add_command(app, "mesh", "Write the surface as a mesh", arguments);
  mesh_command.add_option("-o,--output", arguments.output, "An .obj, .ply or .stl file")
      ->required();
  mesh_command.add_option("--threshold", arguments.threshold,
                          "Default: the model's own, else the recommended one");
  mesh_command.add_option("--tolerance", arguments.tolerance,
                          "The largest distance from the true surface; default 0.01 / s, or a "
                          "share of the local radius");
  mesh_command
      .add_option("--tolerance-share", arguments.tolerance_share,
                  "That share, at one threshold: at most 0.1; default 0.05")
      ->excludes("--tolerance");
  mesh_command
      .add_option("--least-radius", arguments.least_radius,
                  "Choose the threshold so that the solid is nowhere thinner")
      ->excludes("--threshold");
  mesh_command
      .add_option("--volume", arguments.volume, "Choose the threshold that gives this volume")
      ->excludes("--threshold", "--least-radius");
  mesh_command.add_flag("--repair", arguments.repair,
                        "First change widths until the topology matches");
  add_analysis_flags(mesh_command, arguments);
  mesh_command.callback([&] { exit = run_mesh(arguments); });

  CLI::App& repair_command =
      add_command(app, "repair", "Change widths until the topology matches", arguments);
  add_repair_flags(repair_command, arguments);
  add_analysis_flags(repair_command, arguments);
  repair_command.callback([&] { exit = run_repair(arguments); });

  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? Exit::done : Exit::usage;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
  }
  return exit;
}

}  // namespace
}  // namespace cli

int main(int count, char** words) {
  try {
    const cli::Exit exit = cli::run(count, words);
    if (std::cout.flush()) {
      return static_cast<int>(exit);
    }
    std::cerr << "sinew: the report could not be written to standard output\n";
  } catch (const std::bad_alloc&) {
    std::cerr << "sinew: out of memory; try a larger --tolerance or a smaller --budget\n";
  } catch (const std::exception& error) {
    std::cerr << "sinew: " << error.what() << '\n';
  }
  return static_cast<int>(cli::Exit::bad_input);
}

#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sinew/workflow/study.hpp"

// What the user asked for. Each command reads the members that it has flags for.

namespace cli {

enum class Exit { done = 0, bad_input = 1, usage = 2, mismatch = 3 };

inline Exit exit_for(bool done) {
  return done ? Exit::done : Exit::mismatch;
}

using Triple = std::array<double, 3>;

struct Arguments {
  std::string model;
  std::string output;
  unsigned threads = 0;
  bool json = false;
  sinew::InputOptions input;
  sinew::StudyOptions study;
};

struct ProbeArguments : Arguments {
  Triple at{};
};

struct RepairArguments : Arguments {
  sinew::RepairChoice choice;
};

struct ComplexArguments : Arguments {
  std::optional<double> spacing;
  bool surface = false;
  Triple direction{0, 0, 1};
};

/// For the commands that write patches.
struct PatchArguments : Arguments {
  std::vector<std::string> outputs;
  std::optional<std::string> name;
  std::optional<std::size_t> divisions;
};

struct FairArguments : PatchArguments {
  std::string control;
  std::size_t refine = 0;
  std::optional<std::size_t> iterations;
  std::vector<std::size_t> fix;
  std::vector<std::size_t> interpolate;
  std::vector<std::array<double, 4>> through;
  std::optional<double> regularization;
  std::optional<double> hold;
};

struct ThicknessArguments : Arguments {
  std::optional<Triple> point;
  std::vector<std::string> outputs;
  std::string medial;
  std::optional<double> least;
  std::optional<double> most;
  bool strict = false;
  std::optional<double> spacing;
  std::optional<double> crease;
  double wall_angle = 140;
};

struct SplineArguments : PatchArguments {
  std::string method = "quad";
  std::optional<std::size_t> level;
  bool fair = false;
  bool smooth = false;
};

struct PartingArguments : PatchArguments {
  std::string outer;
  Triple pull{0, 0, 1};
};

struct MouldArguments : PatchArguments {
  std::optional<Triple> pull;
  std::optional<double> margin;
  double draft = 1;
  std::optional<double> gate;
  bool keys = false;
  double shrinkage = 0;
  std::string format = "obj";
};

Exit run_analyze(const Arguments& arguments);
Exit run_probe(const ProbeArguments& arguments);
Exit run_mesh(const Arguments& arguments);
Exit run_repair(const RepairArguments& arguments);
Exit run_complex(const ComplexArguments& arguments);
Exit run_view(const Arguments& arguments);
Exit run_thickness(const ThicknessArguments& arguments);
Exit run_fair(const FairArguments& arguments);
Exit run_spline(const SplineArguments& arguments);
Exit run_parting(const PartingArguments& arguments);
Exit run_mould(const MouldArguments& arguments);

}  // namespace cli

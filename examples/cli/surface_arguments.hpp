#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"

namespace cli {

/// For the commands that write patches.
struct PatchArguments : Arguments {
  std::vector<std::string> outputs;
  std::string unit = "mm";
  std::optional<std::string> name;
  std::size_t divisions = 4;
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
  std::optional<std::array<double, 3>> point;
  std::vector<std::string> outputs;
  std::string medial;
  std::optional<double> least;
  std::optional<double> spacing;
  std::optional<double> crease;
  double wall_angle = 140;
};

struct SplineArguments : PatchArguments {
  std::string method = "quad";
  std::optional<std::size_t> level;
  bool fair = false;
};

struct PartingArguments : PatchArguments {
  std::string outer;
  std::array<double, 3> pull{0, 0, 1};
};

struct MouldArguments : PatchArguments {
  std::optional<std::array<double, 3>> pull;
  std::optional<double> margin;
  double draft = 1;
  std::string format = "obj";
};

Exit run_thickness(const ThicknessArguments& arguments);
Exit run_fair(const FairArguments& arguments);
Exit run_spline(const SplineArguments& arguments);
Exit run_parting(const PartingArguments& arguments);
Exit run_mould(const MouldArguments& arguments);

}  // namespace cli

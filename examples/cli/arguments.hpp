#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sinew/mesh/surface.hpp"

namespace cli {

enum class Exit { done = 0, bad_input = 1, usage = 2, mismatch = 3 };

/// What the user asked for. Each command reads the members that it has flags for.
struct Arguments {
  std::string model;
  std::optional<std::string> kernel;
  std::optional<double> s;
  std::optional<double> radius;
  std::optional<double> min_radius;
  std::optional<double> blend;
  std::vector<double> box;
  unsigned threads = 0;
  bool json = false;
  bool has_warned = false;  ///< The file is being read for the second time.

  std::string proof = "auto";
  std::string finder = "certified";
  std::optional<std::size_t> budget;
  std::optional<double> weld;
  std::array<double, 3> at{};
  std::string output;
  std::optional<double> threshold;
  std::optional<double> tolerance;
  std::optional<double> tolerance_share;
  std::size_t max_triangles = sinew::MeshOptions().triangle_budget;
  std::optional<double> least_radius;
  std::optional<double> volume;
  bool repair = false;
  bool common = false;
  bool fill = false;
  std::optional<std::size_t> flip;
  std::string plot;
};

struct ComplexArguments : Arguments {
  std::optional<double> spacing;
  bool surface = false;
  std::array<double, 3> direction{0, 0, 1};
};

}  // namespace cli

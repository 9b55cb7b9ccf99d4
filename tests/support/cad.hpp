#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "sinew/spline/trimmed.hpp"

// Open CASCADE as a judge. It is compiled apart, in cad.cpp, and its lengths are millimetres.

namespace support {

struct CadFacts {
  bool is_valid = false;
  int solids = 0;
  int shells = 0;
  int faces = 0;
  int open_edges = 0;
  int euler = 0;  ///< Vertices less edges plus faces.
  double volume = 0;
};

CadFacts inspect_step(const std::filesystem::path& path);

/// From each point to the faces of a STEP file.
std::vector<double> distances_in_step(const std::filesystem::path& path, const sinew::Path& points);

/// Writes two plates of 20 by 10 by 4 mm, each with a hole of radius 2 through its middle. The
/// second is moved by 50 along x. The extension chooses STEP or IGES, and `unit` is MM or INCH.
void write_plates(const std::filesystem::path& path, const std::string& unit);

/// How far a converted piece of a periodic spline surface lies from it, at the same parameters,
/// which are so many periods from its own.
double periodic_surface_error(int periods);

struct MeshedSolid {
  sinew::Mesh mesh;  ///< Each face has vertices of its own.
  std::size_t faces = 0;
  double volume = 0;
};

/// A block with rounded edges, a pocket, and through, blind and countersunk holes; each by chance.
MeshedSolid random_block(std::uint64_t seed);

/// As sinew::check_step.
std::vector<std::size_t> check_step(const std::filesystem::path& path);

/// As sinew::read_cad.
sinew::CadModel read_cad(const std::filesystem::path& path);

}  // namespace support

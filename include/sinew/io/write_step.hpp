#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "sinew/spline/brep.hpp"

namespace sinew {

struct StepOptions {
  std::string name = "part";  ///< Any text, as UTF-8. The first 200 characters are kept.
  std::string unit = "mm";    ///< Of the coordinates: mm, cm, m, um, nm, inch or foot.
};

/// Writes patches as a STEP file (AP214), whole or not at all.
///
/// Patches that share a whole border, with the same parameter up to direction and scale, share its
/// edge and vertices. Each closed surface that faces outward becomes a solid, with those inside it
/// that face inward as its voids. The rest become open shells. No border may be a single point.
///
/// Throws InputError for a malformed patch, an unknown unit, or a void outside every solid; and
/// WriteError.
void write_step(const std::filesystem::path& path, const std::vector<NurbsSurface>& patches,
                const StepOptions& options = {});

/// The same for faces with edges of their own. The file states the gap between them as its
/// uncertainty.
void write_brep(const std::filesystem::path& path, const Brep& brep,
                const StepOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_step.ipp"
#endif

#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/require_patches.hpp"
#include "sinew/io/detail/step/faces.hpp"
#include "sinew/io/detail/step/product.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/spline/detail/patch_shells.hpp"

namespace sinew {

namespace detail::step {

/// A void's shell is written as if it were a solid's, and then used the other way round.
inline Value add_shell(ExchangeFile& file, FaceWriter& writer, const PatchShell& shell) {
  std::vector<Value> faces;
  faces.reserve(shell.patches.size());
  for (const std::size_t patch : shell.patches) {
    faces.push_back(writer.face(patch, shell.is_void));
  }
  const Value own = file.add(shell.is_closed ? "CLOSED_SHELL" : "OPEN_SHELL", {"''", list(faces)});
  return shell.is_void ? file.add("ORIENTED_CLOSED_SHELL", {"''", "*", own, ".F."}) : own;
}

inline Value add_body(ExchangeFile& file, FaceWriter& writer, const std::vector<PatchShell>& shells,
                      const PatchShell& outer, const Value& name) {
  const Value shell = add_shell(file, writer, outer);
  if (!outer.is_closed) {
    return file.add("SHELL_BASED_SURFACE_MODEL", {name, list({shell})});
  }
  std::vector<Value> voids;
  voids.reserve(outer.voids.size());
  for (const std::size_t inner : outer.voids) {
    voids.push_back(add_shell(file, writer, shells[inner]));
  }
  return voids.empty() ? file.add("MANIFOLD_SOLID_BREP", {name, shell})
                       : file.add("BREP_WITH_VOIDS", {name, shell, list(voids)});
}

}  // namespace detail::step

SINEW_INLINE void write_step(const std::filesystem::path& path,
                             const std::vector<NurbsSurface>& patches, const StepOptions& options) {
  namespace step = detail::step;
  detail::require_patches(patches);
  const step::LengthUnit unit = step::length_unit(options.unit);
  const detail::Sewing sewing(patches);
  const std::vector<detail::PatchShell> shells = detail::patch_shells(patches, sewing);

  step::ExchangeFile file(path, step::header_of(options.name));
  const step::Value context = step::add_context(file, unit, 10 * detail::seam_tolerance(patches));
  const step::Value name = step::text(options.name);
  step::FaceWriter writer(file, patches, sewing);
  std::vector<step::Value> shapes;
  for (const bool closed : {true, false}) {
    std::vector<step::Value> items;
    for (const detail::PatchShell& shell : shells) {
      if (shell.is_closed == closed && !shell.is_void) {
        items.push_back(step::add_body(file, writer, shells, shell, name));
      }
    }
    if (!items.empty()) {  // It has no name, because the schema gives some names a meaning.
      items.push_back(step::add_origin(file));
      shapes.push_back(file.add(
          closed ? "ADVANCED_BREP_SHAPE_REPRESENTATION" : "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
          {"''", step::list(items), context}));
    }
  }
  step::add_product(file, options.name, shapes);
  file.commit();
}

}  // namespace sinew

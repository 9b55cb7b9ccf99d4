#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/io/detail/require_patches.hpp"
#include "sinew/io/detail/step/brep.hpp"
#include "sinew/io/detail/step/faces.hpp"
#include "sinew/io/detail/step/product.hpp"
#include "sinew/io/write_step.hpp"
#include "sinew/spline/detail/patch_shells.hpp"

namespace sinew {

namespace detail::step {

/// `face` writes one, and is told whether to turn it over.
using FaceSource = std::function<Value(std::size_t, bool)>;

inline Value add_faces(const FaceSource& face, const Indices& numbers, bool is_turned) {
  std::vector<Value> faces;
  faces.reserve(numbers.size());
  for (const std::size_t number : numbers) {
    faces.push_back(face(number, is_turned));
  }
  return list(faces);
}

/// A void's shell is written as if it were a solid's, and then used the other way round.
inline Value add_body(ExchangeFile& file, const FaceSource& face, const Brep::Body& body,
                      const Value& name) {
  const Value shell = file.add("CLOSED_SHELL", {"''", add_faces(face, body[0], false)});
  std::vector<Value> voids;
  for (std::size_t k = 1; k < body.size(); ++k) {
    const Value own = file.add("CLOSED_SHELL", {"''", add_faces(face, body[k], true)});
    voids.push_back(file.add("ORIENTED_CLOSED_SHELL", {"''", "*", own, ".F."}));
  }
  return voids.empty() ? file.add("MANIFOLD_SOLID_BREP", {name, shell})
                       : file.add("BREP_WITH_VOIDS", {name, shell, list(voids)});
}

/// The whole product, of solid bodies and open shells.
inline void add_part(ExchangeFile& file, const FaceSource& face,
                     const std::vector<Brep::Body>& bodies, const std::vector<Indices>& sheets,
                     const Value& context, const std::string& name) {
  std::array<std::vector<Value>, 2> items;
  for (const Brep::Body& body : bodies) {
    items[0].push_back(add_body(file, face, body, text(name)));
  }
  for (const Indices& sheet : sheets) {
    const Value shell = file.add("OPEN_SHELL", {"''", add_faces(face, sheet, false)});
    items[1].push_back(file.add("SHELL_BASED_SURFACE_MODEL", {text(name), list({shell})}));
  }
  std::vector<Value> shapes;
  for (std::size_t k = 0; k < 2; ++k) {
    if (!items.at(k).empty()) {  // It has no name, because the schema gives some names a meaning.
      items.at(k).push_back(add_origin(file));
      shapes.push_back(file.add(
          k == 0 ? "ADVANCED_BREP_SHAPE_REPRESENTATION" : "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
          {"''", list(items.at(k)), context}));
    }
  }
  add_product(file, name, shapes);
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
  std::vector<Brep::Body> bodies;
  std::vector<detail::Indices> sheets;
  for (const detail::PatchShell& shell : shells) {
    if (!shell.is_closed) {
      sheets.push_back(shell.patches);
    } else if (!shell.is_void) {
      Brep::Body& body = bodies.emplace_back(1, shell.patches);
      std::ranges::for_each(shell.voids, [&](std::size_t k) { body.push_back(shells[k].patches); });
    }
  }
  step::FaceWriter writer(file, patches, sewing);
  step::add_part(file, std::bind_front(&step::FaceWriter::face, &writer), bodies, sheets, context,
                 options.name);
  file.commit();
}

SINEW_INLINE void write_brep(const std::filesystem::path& path, const Brep& brep,
                             const StepOptions& options) {
  namespace step = detail::step;
  step::require_brep(brep);
  const step::LengthUnit unit = step::length_unit(options.unit);
  step::ExchangeFile file(path, step::header_of(options.name));
  const double rounding =
      1e-9 * std::max(detail::diameter(brep.vertices), brep.faces[0].surface.radius);
  const step::Value context = step::add_context(file, unit, std::max(brep.gap, rounding));
  step::BrepWriter writer(file, brep);
  step::add_part(file, std::bind_front(&step::BrepWriter::face, &writer), brep.bodies, {}, context,
                 options.name);
  file.commit();
}

}  // namespace sinew

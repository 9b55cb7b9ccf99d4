#pragma once

// STEP, IGES and Open CASCADE's shapes as Sinew's trimmed NURBS. It needs the headers of Open
// CASCADE 7.6 or later, and the libraries that cmake/occt.cmake lists.

#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <TopoDS_Shape.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <filesystem>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "sinew/interop/detail/occt/faults.hpp"
#include "sinew/interop/detail/occt/file.hpp"
#include "sinew/interop/detail/occt/gather.hpp"
#include "sinew/interop/detail/occt/tessellation.hpp"
#include "sinew/spline/trimmed.hpp"

namespace sinew {
namespace detail::occt {

struct Unit {
  const char* name;
  double millimetres;
};

/// One without a common name gives way to millimetres.
inline Unit named_unit(double millimetres) {
  constexpr std::array<Unit, 10> units = {{{"nm", 1e-6},
                                           {"um", 1e-3},
                                           {"mil", 0.0254},
                                           {"cm", 10},
                                           {"inch", 25.4},
                                           {"dm", 100},
                                           {"ft", 304.8},
                                           {"m", 1e3},
                                           {"km", 1e6},
                                           {"mile", 1609344}}};
  for (const Unit& unit : units) {
    if (std::abs(millimetres / unit.millimetres - 1) < 1e-6) {
      return unit;
    }
  }
  return {"mm", 1};
}

inline std::string failure_text(const Standard_Failure& failure) {
#if OCC_VERSION_MAJOR >= 8
  return failure.ExceptionType() + std::string(" ") + failure.what();
#else
  return failure.DynamicType()->Name() + std::string(" ") + failure.GetMessageString();
#endif
}

/// Turns Open CASCADE's exceptions into InputError, and starts every message with `prefix`.
template <std::invocable Work>
std::invoke_result_t<Work> guarded(const std::string& prefix, const Work& work) {
  const Quiet quiet;
  try {
    OCC_CATCH_SIGNALS
    return work();
  } catch (const Standard_Failure& failure) {
    throw InputError(prefix + "the geometry is damaged: Open CASCADE fails with " +
                     failure_text(failure));
  } catch (const InputError& error) {
    throw InputError(prefix + error.what());
  }
}

inline NurbsSolid to_solid(const TopoDS_Shape& shape, double tolerance, double unit) {
  NurbsSolid solid = SolidConverter::convert(shape, tolerance);
  solid.tessellate = [shape, unit](double deflection) {
    require_positive("the deflection", deflection);
    Mesh mesh = guarded("", [&] { return tessellate(shape, deflection * unit); });
    std::ranges::for_each(mesh.vertices, [&](Vector3& vertex) { vertex /= unit; });
    return mesh;
  };
  solid.tolerance /= unit;
  for (TrimmedFace& face : solid.faces) {
    for (Vector3& point : face.surface.points) {
      point /= unit;
    }
  }
  return solid;
}

inline CadModel to_model(const File& file, const Unit& unit) {
  if (file.shape.IsNull() || !TopExp_Explorer(file.shape, TopAbs_FACE).More()) {
    const std::string cause = file.warnings.empty() ? "" : " (" + file.warnings.front() + ")";
    throw InputError("there are no faces" + cause + "; expected a solid");
  }
  CadModel model{{}, unit.name, file.warnings};
  const double divisor = unit.millimetres * file.scale;
  const Gathering gathering(file.shape, file.tolerance);
  const std::string place =
      gathering.opening ? " at " + to_text(Vector3(*gathering.opening / divisor)) : "";
  if (gathering.solids.empty()) {
    throw InputError("the faces are open" + place + "; expected a closed solid");
  }
  if (gathering.opening) {
    model.warnings.push_back("faces that bound no solid are left out; they are open" + place);
  }
  double widest = 0;
  for (const TopoDS_Shape& solid : gathering.solids) {
    model.solids.push_back(to_solid(solid, file.tolerance, divisor));
    widest = std::max(widest, model.solids.back().tolerance);
  }
  if (const double declared = file.tolerance / divisor; widest > 2 * declared) {
    model.warnings.push_back("faces meet only to within " + to_text(widest, 2) + ", not " +
                             to_text(declared, 2) + " as declared; the wider tolerance is used");
  }
  return model;
}

}  // namespace detail::occt

/// The solids of a shape, and those that its loose faces can be sewn into, in the shape's own
/// lengths and with no unit named. Each has `tolerance`, or the widest gap between its faces if
/// that is more. Throws InputError if nothing closes.
inline CadModel to_nurbs(const TopoDS_Shape& shape, double tolerance = 1e-7) {
  detail::require_positive("the tolerance", tolerance);
  return detail::occt::guarded("", [&] {
    return detail::occt::to_model({.shape = shape, .tolerance = tolerance}, {"", 1});
  });
}

/// The same for a STEP or IGES file, in its own unit and with the tolerance that it declares.
/// Threads take turns. Open CASCADE's messages are off meanwhile, for the whole program.
inline CadModel read_cad(const std::filesystem::path& path) {
  const std::string text = detail::read_file(path);
  return detail::occt::guarded(detail::path_text(path) + ": ", [&] {
    const detail::occt::File file = detail::occt::read_shape(path, text);
    return detail::occt::to_model(file, detail::occt::named_unit(file.unit));
  });
}

/// Reads a file of `write_brep`, and lists the faces that Open CASCADE does not find valid; or the
/// largest number, if the fault is in no one face.
inline std::vector<std::size_t> check_step(const std::filesystem::path& path) {
  return detail::occt::guarded(detail::path_text(path) + ": ",
                               [&] { return detail::occt::faulty_faces(path); });
}

}  // namespace sinew

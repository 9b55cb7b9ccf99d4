#pragma once

#include <BRepCheck_Analyzer.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <vector>

#include "sinew/interop/detail/occt/file.hpp"

namespace sinew::detail::occt {

inline std::vector<std::size_t> faulty_faces(const std::filesystem::path& path) {
  STEPControl_Reader reader;
  reader.ReadFile(path.c_str());
  reader.TransferRoots();
  const TopoDS_Shape whole = reader.OneShape();
  if (!whole.IsNull() && TopExp_Explorer(whole, TopAbs_SOLID).More() &&
      BRepCheck_Analyzer(whole).IsValid()) {
    return {};
  }
  std::vector<std::size_t> faces;
  const opencascade::handle<StepData_StepModel> model = reader.StepModel();
  for (int k = 1; !model.IsNull() && k <= model->NbEntities(); ++k) {
    if (const auto face = opencascade::handle<StepShape_FaceSurface>::DownCast(model->Value(k))) {
      const TopoDS_Shape own =
          TransferBRep::ShapeResult(reader.WS()->TransferReader()->TransientProcess(), face);
      if (own.IsNull() || !BRepCheck_Analyzer(own).IsValid()) {
        faces.push_back(std::strtoull(face->Name()->ToCString(), nullptr, 10));
      }
    }
  }
  faces.insert(faces.end(), faces.empty() ? 1 : 0, std::numeric_limits<std::size_t>::max());
  return faces;
}

}  // namespace sinew::detail::occt

#include "support/cad.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <GeomConvert.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <NCollection_IndexedDataMap.hxx>
#include <NCollection_List.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp.hxx>
#include <TopTools_ShapeMapHasher.hxx>

#include "sinew/interop/occt.hpp"

namespace support {
namespace {

TopoDS_Shape step_shape(const std::filesystem::path& path) {
  const sinew::detail::occt::Quiet quiet;
  STEPControl_Reader reader;
  reader.ReadFile(path.c_str());
  reader.TransferRoots();
  return reader.OneShape();
}

int count_parts(const TopoDS_Shape& shape, TopAbs_ShapeEnum kind) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> parts;
  TopExp::MapShapes(shape, kind, parts);
  return parts.Extent();
}

}  // namespace

CadFacts inspect_step(const std::filesystem::path& path) {
  const TopoDS_Shape shape = step_shape(path);
  if (shape.IsNull()) {
    return {};
  }
  CadFacts facts{BRepCheck_Analyzer(shape).IsValid(), count_parts(shape, TopAbs_SOLID),
                 count_parts(shape, TopAbs_SHELL), count_parts(shape, TopAbs_FACE)};
  facts.euler = count_parts(shape, TopAbs_VERTEX) - count_parts(shape, TopAbs_EDGE) + facts.faces;
  NCollection_IndexedDataMap<TopoDS_Shape, NCollection_List<TopoDS_Shape>, TopTools_ShapeMapHasher>
      users;
  TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, users);
  for (int k = 1; k <= users.Extent(); ++k) {
    facts.open_edges += users(k).Extent() == 2 ? 0 : 1;
  }
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-6);
  facts.volume = properties.Mass();
  return facts;
}

std::vector<double> distances_in_step(const std::filesystem::path& path,
                                      const sinew::Path& points) {
  const TopoDS_Shape shape = step_shape(path);
  TopoDS_Compound faces;
  BRep_Builder().MakeCompound(faces);
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
    BRep_Builder().Add(faces, face.Current());
  }
  BRepExtrema_DistShapeShape query;
  query.LoadS1(faces);
  std::vector<double> distances;
  for (const sinew::Vector3& point : points) {
    query.LoadS2(BRepBuilderAPI_MakeVertex(gp_Pnt(point.x(), point.y(), point.z())).Shape());
    distances.push_back(query.Perform() ? query.Value() : sinew::infinity);
  }
  return distances;
}

double periodic_surface_error(int periods) {
  const auto torus = GeomConvert::SurfaceToBSplineSurface(new Geom_ToroidalSurface(gp_Ax3(), 5, 2));
  const double start = periods * torus->VPeriod();
  const sinew::NurbsSurface piece =
      sinew::detail::occt::to_sheet(torus, {{{1, 2}, {start, start + 3}}}, 1e-7).surface;
  return (piece.at(1.5, start + 1) - sinew::detail::occt::to_vector(torus->Value(1.5, 1))).norm();
}

void write_plates(const std::filesystem::path& path, const std::string& unit) {
  const sinew::detail::occt::Quiet quiet;
  const gp_Ax2 axis(gp_Pnt(10, 5, -1), gp_Dir(0, 0, 1));
  const TopoDS_Shape plate = BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(20, 10, 4).Shape(),
                                             BRepPrimAPI_MakeCylinder(axis, 2, 6).Shape())
                                 .Shape();
  gp_Trsf move;
  move.SetTranslation(gp_Vec(50, 0, 0));
  TopoDS_Compound both;
  BRep_Builder().MakeCompound(both);
  BRep_Builder().Add(both, plate);
  BRep_Builder().Add(both, plate.Moved(move));
  if (path.extension() == ".igs") {
    IGESControl_Controller::Init();
    IGESControl_Writer writer(unit.c_str());
    writer.AddShape(both);
    writer.Write(path.c_str());
    return;
  }
  STEPControl_Writer writer;
  Interface_Static::SetCVal("write.step.unit", unit.c_str());
  Interface_Static::SetIVal("write.step.assembly", 1);
  // Given only the name, Open CASCADE 7.8 labels the lengths without scaling them.
  writer.Model(true)->SetWriteLengthUnit(unit == "INCH" ? 25.4 : 1);
  writer.Transfer(both, STEPControl_AsIs);
  writer.Write(path.c_str());
}

sinew::CadModel read_cad(const std::filesystem::path& path) {
  return sinew::read_cad(path);
}

}  // namespace support

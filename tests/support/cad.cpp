#include "support/cad.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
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
#include "support/random.hpp"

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

/// 1 rounds every edge of a box, 2 the upright ones, and 3 those and then the top.
TopoDS_Shape rounded(TopoDS_Shape shape, std::size_t rounding, double radius, double height) {
  BRepFilletAPI_MakeFillet fillet(shape);
  for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next()) {
    const TopoDS_Edge& own = TopoDS::Edge(edge.Current());
    const bool is_upright = BRepAdaptor_Curve(own).Line().Direction().Z() != 0;
    if (is_upright || rounding == 1) {
      fillet.Add(rounding == 3 ? radius + 1.5 : radius, own);
    }
  }
  shape = fillet.Shape();
  if (rounding == 3) {  // A smaller fillet round the top gives tori.
    BRepFilletAPI_MakeFillet rim(shape);
    for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next()) {
      const BRepAdaptor_Curve curve(TopoDS::Edge(edge.Current()));
      if (curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).Z() > height - 1e-6) {
        rim.Add(radius / 2, TopoDS::Edge(edge.Current()));
      }
    }
    shape = rim.Shape();
  }
  return shape;
}

}  // namespace

MeshedSolid random_block(std::uint64_t seed) {
  Random random(seed);
  const double height = random.uniform(8, 15);
  const double length = random.uniform(45, 60);
  TopoDS_Shape shape = BRepPrimAPI_MakeBox(length, 30, height).Shape();
  if (const std::size_t rounding = random.below(4); rounding > 0) {
    shape = rounded(shape, rounding, random.uniform(1, 3.5), height);
  }
  for (const double x : {11, 22, 33}) {
    const double radius = random.uniform(0.8, 3);
    const double y = random.uniform(11, 19);
    const std::size_t kind = random.below(5);
    const auto cut = [&](const TopoDS_Shape& tool) {
      shape = BRepAlgoAPI_Cut(shape, tool).Shape();
    };
    const auto at = [&](double z) { return gp_Ax2(gp_Pnt(x, y, z), gp::DZ()); };
    if (kind < 3) {
      cut(BRepPrimAPI_MakeCylinder(at(kind == 0 ? 3 : -1), radius, 20).Shape());
    }
    if (kind == 2) {
      cut(BRepPrimAPI_MakeCone(at(height - 2), radius - 0.5, radius + 2.5, 3).Shape());
    } else if (kind == 3) {
      cut(BRepPrimAPI_MakeBox(gp_Pnt(x - radius, y - 3, 2), 2 * radius, 6, 20).Shape());
    }
  }
  GProp_GProps volume;
  BRepGProp::VolumeProperties(shape, volume);
  return {sinew::to_nurbs(shape).solids.at(0).tessellate(random.log_uniform(0.004, 0.02)),
          static_cast<std::size_t>(count_parts(shape, TopAbs_FACE)), volume.Mass()};
}

std::vector<std::size_t> check_step(const std::filesystem::path& path) {
  return sinew::check_step(path);
}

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

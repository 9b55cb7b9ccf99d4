#pragma once

#include <BRepGProp.hxx>
#include <BRepTools.hxx>
#include <GProp_GProps.hxx>
#include <NCollection_DataMap.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "sinew/interop/detail/occt/edge.hpp"
#include "sinew/spline/trimmed.hpp"

namespace sinew::detail::occt {

/// Whether an edge or face has material on one side only.
inline bool is_bounding(const TopoDS_Shape& shape) {
  return shape.Orientation() == TopAbs_FORWARD || shape.Orientation() == TopAbs_REVERSED;
}

/// That of the faces whose surfaces have their normals into the material.
inline TopAbs_Orientation inward_orientation(const TopoDS_Shape& solid) {
  GProp_GProps volume;
  BRepGProp::VolumeProperties(solid, volume);
  return volume.Mass() < 0 ? TopAbs_FORWARD : TopAbs_REVERSED;
}

/// Joins the chains of a wire into loops, each to the one that starts nearest its end.
inline void add_loops(std::vector<TrimLoop> chains, TrimmedFace& face) {
  const Vector3 size(face.surface.bases[0].domain().width(), face.surface.bases[1].domain().width(),
                     1);
  while (!chains.empty()) {
    TrimLoop loop = std::move(chains.front());
    chains.erase(chains.begin());
    const auto gap = [&](const TrimLoop& next) {
      return (next.front().points.front() - loop.back().points.back()).cwiseQuotient(size).norm();
    };
    while (!chains.empty()) {
      const auto next = std::ranges::min_element(chains, {}, gap);
      if (gap(loop) < gap(*next)) {
        break;
      }
      loop.insert(loop.end(), next->begin(), next->end());
      chains.erase(next);
    }
    face.loops.push_back(std::move(loop));
  }
}

/// Whether the only loop is the border of the surface.
inline bool is_untrimmed(const TrimmedFace& face) {
  const auto follows_border = [&](const NurbsCurve& curve) {
    for (const int k : {0, 1}) {
      const Range range = face.surface.bases[static_cast<std::size_t>(k)].domain();
      for (const double side : {range.lower, range.upper}) {
        const auto is_on_side = [&](const Vector3& point) {
          return std::abs(point[k] - side) <= 1e-11 * range.width();
        };
        if (std::ranges::all_of(curve.points, is_on_side)) {
          return true;
        }
      }
    }
    return false;
  };
  return face.loops.size() == 1 && std::ranges::all_of(face.loops.front(), follows_border);
}

/// Exchanges u and v, which reverses the normal.
inline void turn_over(TrimmedFace& face) {
  const NurbsSurface old = face.surface;
  std::swap(face.surface.bases[0], face.surface.bases[1]);
  for (std::size_t i = 0; i < old.bases[0].size(); ++i) {
    for (std::size_t j = 0; j < old.bases[1].size(); ++j) {
      face.surface.points[face.surface.index(j, i)] = old.points[old.index(i, j)];
      if (!old.weights.empty()) {
        face.surface.weights[face.surface.index(j, i)] = old.weights[old.index(i, j)];
      }
    }
  }
  for (TrimLoop& loop : face.loops) {
    for (NurbsCurve& curve : loop) {
      for (Vector3& point : curve.points) {
        std::swap(point.x(), point.y());
      }
    }
  }
}

/// Converts one closed solid. Its tolerance is the given one, or the widest gap between two faces
/// if that is more.
class SolidConverter {
 public:
  static NurbsSolid convert(const TopoDS_Shape& solid, double tolerance) {
    SolidConverter converter(tolerance);
    const TopAbs_Orientation inward = inward_orientation(solid);
    std::vector<TrimmedFace> faces;
    for (TopExp_Explorer face(solid, TopAbs_FACE); face.More(); face.Next()) {
      if (!is_bounding(face.Current())) {
        continue;
      }
      try {
        faces.push_back(converter.to_face(TopoDS::Face(face.Current().Oriented(TopAbs_FORWARD))));
      } catch (const InputError& error) {
        throw InputError("face " + std::to_string(faces.size()) + ": " + error.what());
      }
      if (face.Current().Orientation() == inward) {
        turn_over(faces.back());
      }
    }
    return {std::move(faces), converter.tolerance_};
  }

 private:
  explicit SolidConverter(double tolerance)
      : precision_(std::min(tolerance / 100, 1e-7)), tolerance_(tolerance) {}

  [[nodiscard]] Sheet placed_sheet(const TopoDS_Face& face) const {
    TopLoc_Location placement;
    const handle<Geom_Surface> surface = BRep_Tool::Surface(face, placement);
    Domain domain;
    BRepTools::UVBounds(face, domain[0].lower, domain[0].upper, domain[1].lower, domain[1].upper);
    const bool has_area = domain[0].width() > 0 && domain[1].width() > 0;
    if (surface.IsNull() || !has_area || domain[0].width() + domain[1].width() > 1e50) {
      throw InputError("it has no surface, no area or no border");
    }
    Sheet sheet = to_sheet(surface, domain, 100 * precision_);
    for (Vector3& point : sheet.surface.points) {
      const gp_Pnt local(point.x(), point.y(), point.z());
      point = to_vector(local.Transformed(placement.Transformation()));
    }
    if (std::ranges::all_of(sheet.surface.weights, [](double weight) { return weight == 1; })) {
      sheet.surface.weights.clear();
    }
    sheet.surface.validate();
    return sheet;
  }

  TrimmedFace to_face(const TopoDS_Face& face) {
    const Sheet sheet = placed_sheet(face);
    tolerance_ = std::max(tolerance_, sheet.error);
    TrimmedFace result{sheet.surface};
    for (TopExp_Explorer wire(face, TopAbs_WIRE); wire.More(); wire.Next()) {
      std::vector<TrimLoop> chains;
      for (TopExp_Explorer edge(wire.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
        if (is_bounding(edge.Current())) {
          Trace trace = EdgeTracer::trace(TopoDS::Edge(edge.Current()), face, sheet, precision_);
          add_gap(edge.Current(), trace.gap);
          chains.push_back(std::move(trace.curves));
        }
      }
      add_loops(std::move(chains), result);
    }
    if (is_untrimmed(result)) {
      result.loops.clear();
    }
    result.validate();
    return result;
  }

  /// The two faces at an edge may miss it on opposite sides.
  void add_gap(const TopoDS_Shape& edge, double gap) {
    const double* const other = gaps_.Seek(edge);
    tolerance_ = std::max(tolerance_, gap + (other != nullptr ? *other : 0));
    gaps_.Bind(edge, gap);
  }

  double precision_;
  double tolerance_;
  NCollection_DataMap<TopoDS_Shape, double, TopTools_ShapeMapHasher> gaps_;
};

}  // namespace sinew::detail::occt

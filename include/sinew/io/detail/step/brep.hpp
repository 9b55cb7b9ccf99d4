#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/io/detail/step/splines.hpp"
#include "sinew/spline/brep.hpp"

namespace sinew::detail::step {

/// Throws InputError if a number names nothing, or a spline is malformed.
inline void require_brep(const Brep& brep) {
  const auto require = [](std::size_t number, std::size_t count, const std::string& noun) {
    if (number >= count) {
      throw InputError("there is no " + noun + " " + std::to_string(number) +
                       "; expected a number below " + std::to_string(count));
    }
  };
  for (const BrepEdge& edge : brep.edges) {
    require(std::max(edge.ends[0], edge.ends[1]), brep.vertices.size(), "vertex");
    if (edge.spline) {
      edge.spline->validate();
    }
  }
  for (const BrepFace& face : brep.faces) {
    for (const std::vector<BrepFace::Side>& loop : face.loops) {
      require(0, loop.size(), "side");
      require(std::ranges::max(loop, {}, &BrepFace::Side::edge).edge, brep.edges.size(), "edge");
    }
    if (face.surface.kind == SurfaceKind::spline) {
      face.surface.spline.validate();
    }
  }
  require(0, brep.bodies.size(), "body");
  for (const Brep::Body& body : brep.bodies) {
    require(0, body.size(), "shell");
    for (const std::vector<std::size_t>& shell : body) {
      require(0, shell.size(), "face");
      require(std::ranges::max(shell), brep.faces.size(), "face");
    }
  }
}

/// Edges are written in space only, which is all that the standard asks. The arguments must outlive
/// it.
class BrepWriter {
 public:
  BrepWriter(ExchangeFile& file, const Brep& brep) : file_(&file), brep_(&brep) {
    for (const Vector3& point : brep.vertices) {
      vertices_.push_back(file.add("VERTEX_POINT", {"''", add_point(file, point)}));
    }
    for (const BrepEdge& edge : brep.edges) {
      edges_.push_back(file.add("EDGE_CURVE", {"''", vertices_[edge.ends[0]],
                                               vertices_[edge.ends[1]], curve(edge), ".T."}));
    }
  }

  /// It is named by its number. `is_turned` makes its normal point the other way.
  Value face(std::size_t number, bool is_turned) {
    const BrepFace& face = brep_->faces[number];
    std::vector<Value> bounds;
    for (const std::vector<BrepFace::Side>& loop : face.loops) {
      std::vector<Value> sides;
      sides.reserve(loop.size());
      for (const auto& [edge, is_forward] : loop) {
        sides.push_back(
            file_->add("ORIENTED_EDGE", {"''", "*", "*", edges_[edge], logical(is_forward)}));
      }
      bounds.push_back(file_->add(
          "FACE_BOUND", {"''", file_->add("EDGE_LOOP", {"''", list(sides)}), logical(!is_turned)}));
    }
    if (const BrepSurface& own = face.surface; bounds.empty()) {
      const Vector3 way = own.kind == SurfaceKind::sphere ? own.axis : own.across;
      const Value point = add_point(*file_, own.origin + (own.radius + own.tube) * way);
      const Value loop =
          file_->add("VERTEX_LOOP", {"''", file_->add("VERTEX_POINT", {"''", point})});
      bounds.push_back(file_->add("FACE_BOUND", {"''", loop, ".T."}));
    }
    return file_->add("ADVANCED_FACE",
                      {text(std::to_string(number)), list(bounds), surface(face.surface),
                       logical(face.is_reversed == is_turned)});
  }

 private:
  Value direction(const Vector3& way) {
    return file_->add("DIRECTION", {"''", triple(way.normalized())});
  }

  Value frame(const Vector3& origin, const Vector3& axis, const Vector3& across) {
    return file_->add("AXIS2_PLACEMENT_3D",
                      {"''", add_point(*file_, origin), direction(axis), direction(across)});
  }

  Value curve(const BrepEdge& edge) {
    const Vector3& start = brep_->vertices[edge.ends[0]];
    if (edge.spline) {
      const Path& points = edge.spline->points;
      return add_curve(*file_, edge.spline->basis, false,
                       add_rows(*file_, points, edge.spline->weights, points.size())[0]);
    }
    if (edge.circle) {
      const auto& [centre, axis, radius] = *edge.circle;
      return file_->add(
          "CIRCLE",
          {"''", frame(centre, axis, axis.cross(start - centre).cross(axis)), real(radius)});
    }
    const Value way =
        file_->add("VECTOR", {"''", direction(brep_->vertices[edge.ends[1]] - start), "1."});
    return file_->add("LINE", {"''", add_point(*file_, start), way});
  }

  Value surface(const BrepSurface& own) {
    if (own.kind == SurfaceKind::spline) {
      const NurbsSurface& spline = own.spline;
      return add_surface(*file_, spline,
                         add_rows(*file_, spline.points, spline.weights, spline.bases[1].size()));
    }
    constexpr std::array<const char*, 5> types = {"PLANE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE",
                                                  "SPHERICAL_SURFACE", "TOROIDAL_SURFACE"};
    std::vector<Value> attributes = {"''", frame(own.origin, own.axis, own.across)};
    attributes.insert(attributes.end(), own.kind != SurfaceKind::plane ? 1 : 0, real(own.radius));
    attributes.insert(attributes.end(), own.kind == SurfaceKind::cone ? 1 : 0, real(own.angle));
    attributes.insert(attributes.end(), own.kind == SurfaceKind::torus ? 1 : 0, real(own.tube));
    return file_->add(types.at(static_cast<std::size_t>(own.kind)), attributes);
  }

  ExchangeFile* file_;
  const Brep* brep_;
  std::vector<Value> vertices_;
  std::vector<Value> edges_;
};

}  // namespace sinew::detail::step

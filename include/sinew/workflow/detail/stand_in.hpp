#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/io/model.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/skeleton/detail/hull_box.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/workflow/detail/common.hpp"

// Far below a primitive's peak, its surface lies just within the rim of a compact kernel. The field
// changes there over the distance to the rim, so a mesh would need cells and triangles that small.
// A stand-in has nearly the same surface, but deeper within wider and weaker kernels.

namespace sinew::detail::workflow {

/// A piece of a skeleton, and the distance from which its kernel is 0.
struct Support {
  Simplex simplex;
  double reach = 0;
  bool is_widened = false;
};

struct StandIn {
  Model model;
  Model kept;  ///< The primitives that are as they were.
  std::vector<Support> supports;
  double widest = 0;  ///< Of the widened kernels.
};

/// Leads away from the middle of a piece's side, at right angles.
inline Vector3 way_off(const Simplex& side, const Vector3& behind) {
  if (side.size() < 3) {
    return side.size() == 1 ? Vector3(Vector3::UnitX()) : (side[1] - side[0]).unitOrthogonal();
  }
  const Vector3 normal = area_normal(side).normalized();
  return normal.dot(side[0] - behind) < 0 ? Vector3(-normal) : normal;
}

/// A point on the surface of a model that has one primitive, and its distance from that.
inline Ball typical_surface_point(const Model& lone, double threshold) {
  const double width = 1 / lone.skeleton[0].style.s;
  const std::vector<Piece> parts = pieces(lone.skeleton, 1e-3 * width);
  const Simplex& piece = parts[parts.size() / 2].simplex;
  const Simplex side = piece.size() == 4 ? face_opposite(piece, 0) : piece;
  const Vector3 way = way_off(side, piece[0]);
  Vector3 middle = Vector3::Zero();
  for (const Vector3& corner : side.corners()) {
    middle += corner / static_cast<double>(side.size());
  }
  const ModelField field = field_of(lone);
  Range distance{0, width};
  for (int step = 0; step < 20; ++step) {
    const bool inside = field.value(middle + distance.middle() * way) > threshold;
    (inside ? distance.lower : distance.upper) = distance.middle();
  }
  return {middle + distance.lower * way, distance.lower};
}

/// None if the model can be meshed as it is, or has radii or a stretch.
inline std::optional<StandIn> stand_in_for(const Model& model, double threshold) {
  // Depths of the surface within the rim, in widths.
  constexpr double too_shallow = 0.02;
  constexpr double wanted = 0.07;
  const auto is_plain = [](const Skeleton::Element& element) {
    return element.style.radius.empty() && element.style.stretch.empty();
  };
  if (named_kernel(model.kernel).profile(1).value > 0 ||
      !std::all_of(model.skeleton.begin(), model.skeleton.end(), is_plain)) {
    return std::nullopt;
  }
  const Model empty{{}, model.kernel, {}, {}};
  StandIn stand_in{empty, empty, {}};
  double cells = 0;  // About what the plain mesher would take, in proportion to area / depth².
  for (const Skeleton::Element& element : model.skeleton) {
    Model lone = empty;
    lone.skeleton.add(element);
    Style style = element.style;
    const Ball surface = typical_surface_point(lone, threshold);
    const double depth = 1 - style.s * surface.radius;
    const double size = style.s * bounds(pieces(lone.skeleton, infinity)).sizes().norm();
    cells += depth < too_shallow ? 300 * (12 + 6 * size) / square(depth) : 0;
    if (depth < wanted) {
      style.s = (1 - wanted) / surface.radius;
      lone.skeleton.set_style(0, style);
      style.weight *= threshold / field_of(lone).value(surface.centre);
      stand_in.widest = std::max(stand_in.widest, 1 / style.s);
    } else {
      stand_in.kept.skeleton.add(element);
    }
    stand_in.model.skeleton.add(Skeleton::Element{element.shape, style});
    for (const Piece& piece : pieces(lone.skeleton, 1e-3 / style.s)) {
      stand_in.supports.push_back({piece.simplex, 1 / style.s, depth < wanted});
    }
  }
  return cells > static_cast<double>(MeshOptions().cell_budget) ? std::optional(stand_in)
                                                                : std::nullopt;
}

}  // namespace sinew::detail::workflow

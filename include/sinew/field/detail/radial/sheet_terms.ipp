#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/sheet_terms.hpp"

namespace sinew::detail {

SINEW_INLINE SheetTerm::SheetTerm(PolygonFrame frame, double s, double weight)
    : frame_(std::move(frame)), s_(s), scale_(weight / (s * s)) {
  if (const auto& edges = frame_.edges; edges.size() == 3 && frame_.convex) {
    triangle_ = Simplex{edges[0].start, edges[1].start, edges[2].start};
  }
}

SINEW_INLINE SolidTerm::SolidTerm(const Simplex& solid, double s, double weight)
    : solid_(solid), s_(s), scale_(weight / (s * s * s)) {
  for (std::size_t k = 0; k < 4; ++k) {
    std::array<Vector3, 3> corners = {solid[(k + 1) % 4], solid[(k + 2) % 4], solid[(k + 3) % 4]};
    if ((corners[1] - corners[0]).cross(corners[2] - corners[0]).dot(solid[k] - corners[0]) > 0) {
      std::swap(corners[1], corners[2]);
    }
    faces_.emplace_back(corners, s);
  }
}

SINEW_INLINE SolidTerm::View SolidTerm::look(const Vector3& x) const {
  View view{{{{faces_[0], s_, x}, {faces_[1], s_, x}, {faces_[2], s_, x}, {faces_[3], s_, x}}}};
  for (const SheetView& face : view.faces) {
    view.inside = view.inside && face.height() < 0;
    view.to_surface = std::min(view.to_surface, face.distance());
  }
  return view;
}

SINEW_INLINE void SolidTerm::bound(Enclosure& share, const KernelTable& kernel, const View& view,
                                   double radius, const std::optional<Cubic>& cubic) const {
  const double d = view.distance();
  const double volume = solid_.measure() * s_ * s_ * s_;
  Ceiling most = integrate_ceiling(kernel, d, volume, radius, [&](double r) {
    return std::numbers::pi * (view.inside ? 4 * r * r * r / 3 : square(r - d) * (2 * r + d) / 3);
  });
  std::array<Remainder, 4> with_cubic;
  std::array<Remainder, 4> without;
  for (std::size_t k = 0; k < 4; ++k) {
    const SheetView& face = view.faces[k];
    const Ceiling part = face.ceiling(kernel, radius);
    const auto between = [&](double a, double b) { return face.between(a, b); };
    with_cubic[k].third =
        8 * (2 + d) * share.remainder.hessian + kink_jumps(kernel, radius, between);
    with_cubic[k].fourth = part.third;
    without[k].third = part.second;
  }
  set_bounds(share, most, 0);
  const auto total = [&](const std::array<Remainder, 4>& parts) {
    return std::accumulate(parts.begin(), parts.end(), 0.0, [&](double sum, const Remainder& part) {
      return sum + part.third_within(radius / 3);
    });
  };
  if (cubic && cubic->norm() + total(with_cubic) < total(without)) {
    share.cubic = *cubic;
    set_from_faces(share, with_cubic, radius);
  } else {
    set_from_faces(share, without, radius);
    if (kernel.kinks().empty()) {
      share.remainder.third = std::min(share.remainder.third, most.third * (1 + 1e-9));
    }
  }
}

SINEW_INLINE void SolidTerm::set_from_faces(Enclosure& share, const std::array<Remainder, 4>& parts,
                                            double radius) const {
  std::size_t top = 0;
  for (std::size_t k = 1; k < 4; ++k) {
    top = parts[k].third_within(radius) > parts[top].third_within(radius) ? k : top;
  }
  Flatness& flat = share.flatness;
  flat.kind = Flatness::Kind::sheet;
  flat.axis = faces_[top].normal;
  for (std::size_t k = 0; k < 4; ++k) {
    flat.third += (k == top ? 4 * epsilon : 1 + 1e-9) * parts[k].third;
    flat.fourth += (k == top ? 4 * epsilon : 1 + 1e-9) * parts[k].fourth;
  }
  share.remainder.third = flat.third + (1 + 1e-9) * parts[top].third;
  share.remainder.fourth = flat.fourth + (1 + 1e-9) * parts[top].fourth;
}

}  // namespace sinew::detail

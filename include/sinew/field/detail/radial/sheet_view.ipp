#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/line_terms.hpp"
#include "sinew/field/detail/radial/sheet_view.hpp"

namespace sinew::detail {

SINEW_INLINE SheetView::SheetView(const PolygonFrame& frame, double s, const Vector3& x)
    : frame_(&frame), s_(s), x_(x), z_(s * (x - frame.origin).dot(frame.normal)) {
  double angle = 0;
  for (const PolygonFrame::Edge& edge : frame.edges) {
    const Side side = side_of(edge);
    turns_ = side.d > 0 ? turns_ : 0;
    angle += frame.convex ? 0 : side.angle(side.stretch.from, side.stretch.to);
    to_border_ = std::min(to_border_, std::sqrt(square(side.d) + square(side.stretch.nearest())));
  }
  turns_ = frame.convex ? turns_ : std::round(angle / (2 * std::numbers::pi));
}

SINEW_INLINE Ceiling SheetView::ceiling(const KernelTable& kernel, double radius) const {
  const double aside = this->aside();
  Ceiling most = integrate_ceiling(kernel, distance(), frame_->area, radius, [&](double r) {
    const double rho2 = r * r - z_ * z_;
    const double beyond =
        2 * std::sqrt(std::max(rho2 - aside * aside, 0.0)) * (std::sqrt(rho2) - aside);
    const double ring = frame_->layers * std::numbers::pi * (rho2 - aside * aside);
    return frame_->convex && turns_ == 0 ? std::min(beyond, ring / 2) : ring;
  });
  most.third = turns_ > 0 ? std::min(most.third, third_as_plane(kernel, radius)) : most.third;
  return most;
}

SINEW_INLINE Flatness SheetView::flatness(const KernelTable& kernel, double radius) const {
  Flatness along{Flatness::Kind::line};
  double most = 0;
  for (const PolygonFrame::Edge& edge : frame_->edges) {
    const double bend = SegmentTerm::ceiling_along(kernel, side_of(edge).stretch, radius).second;
    along.third += std::min(most, bend);
    along.axis = bend > most ? edge.axis : along.axis;
    most = std::max(most, bend);
  }
  if (along.third < 1e-3 * most) {
    along.third += 4 * epsilon * most;
    return along;
  }
  return {.kind = Flatness::Kind::sheet, .axis = frame_->normal, .third = along.third + most};
}

SINEW_INLINE double SheetView::third_as_plane(const KernelTable& kernel, double radius) const {
  const double bend = kernel.ceiling(std::abs(z_) - radius).second;
  const double plane = 10 * std::numbers::pi * (std::abs(z_) + radius) * bend;
  const double d2 = z_ * z_ + square(to_border_);
  const auto ring = [&](double r) { return std::numbers::pi * (r * r - d2); };
  const double beyond =
      frame_->edges.empty()
          ? 0
          : integrate_ceiling(kernel, std::sqrt(d2), infinity, radius, ring).third;
  return frame_->layers * (plane + beyond);
}

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/general_sum.hpp"
#include "sinew/field/detail/radial/general_terms.hpp"
#include "sinew/field/detail/radial/patches.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Turns primitives into terms, whose lengths are in kernel widths from an origin of their own.
struct TermPlacer {
  std::vector<PlacedTerm> terms;

  void add_simplex(Simplex simplex, const Sizing& sizing) {
    const Vector3 origin = simplex[0];
    const TermCluster cluster{simplex.bounds(), sizing.widths(), sizing.weight * simplex.measure()};
    for (std::size_t k = 0; k < 4; ++k) {
      simplex[k] = sizing.s * (simplex[k] - origin);
    }
    PlacedTerm term{PointTerm{}, origin, sizing.s, sizing.gain, cluster};
    if (simplex.size() == 2) {
      term.shape = SegmentTerm(simplex[1].stableNormalized(), simplex.measure());
    } else if (simplex.size() == 4) {
      term.shape = SolidTerm(simplex);
    }
    terms.push_back(std::move(term));
  }

  void add_sheet(PolygonFrame frame, const Box& bounds, const Sizing& sizing) {
    const Vector3 origin = std::exchange(frame.origin, Vector3::Zero());
    for (PolygonFrame::Edge& edge : frame.edges) {
      edge.start = sizing.s * (edge.start - origin);
    }
    const TermCluster cluster{bounds, sizing.widths(), sizing.gain * frame.area};
    terms.push_back({SheetTerm(std::move(frame)), origin, sizing.s, sizing.gain, cluster});
  }

  void add_arc(const ArcFrame& arc, const Sizing& sizing) {
    const std::vector<Simplex> cover = chords(arc, arc.curvature, infinity);
    const double sag = arc.curvature * square(arc.extent / static_cast<double>(cover.size())) / 8;
    Box box;
    for (const Simplex& chord : cover) {
      box.extend(chord.bounds());
    }
    const TermCluster cluster{padded(box, sag + 8 * epsilon * arc.middle.norm()), sizing.widths(),
                              sizing.weight * arc.extent};
    const ArcTerm term({Vector3::Zero(), arc.tangent, arc.inward, arc.curvature / sizing.s,
                        sizing.s * arc.extent});
    terms.push_back({term, arc.middle, sizing.s, sizing.gain, cluster});
  }

  void add_curve(const GeneralTerms::SizedCurve& curve) {
    for (const CurvePiece& piece : CurveCutter(curve.frame, curve.place, curve.sizing).pieces) {
      const CurveTerm term(piece, curve.weights);
      const double gain = curve.sizing.gain;
      terms.push_back({term, piece.origin, piece.s, gain, term.cluster(gain)});
    }
  }
};

}  // namespace sinew::detail::SINEW_LANES

namespace sinew::detail {

SINEW_INLINE void GeneralTerms::add_curve(SizedCurve curve) {
  curves_.push_back(std::move(curve));
}

SINEW_INLINE ArcFrame GeneralTerms::straight(const Vector3& a, const Vector3& b) {
  return {(a + b) / 2, (b - a).stableNormalized(), Vector3::Zero(), 0, (b - a).stableNorm()};
}

SINEW_INLINE AnyIntegral GeneralTerms::finish(KernelTable& kernel, const SumPlan& plan) const {
  TermPlacer placer;
  std::vector<SizedSimplex> triangles;
  for (const auto& [simplex, sizing] : simplices_) {
    // On a short segment, the closed form's ends would cancel.
    if (simplex.size() == 2 && (sizing.tapered() || sizing.s * simplex.measure() < 1e-2)) {
      placer.add_curve({straight(simplex[0], simplex[1]), sizing});
    } else if (simplex.size() == 3) {
      triangles.push_back({simplex, sizing});
    } else {
      placer.add_simplex(simplex, sizing);
    }
  }
  for (const auto& [frame, sizing, bounds] : patches_of(triangles)) {
    placer.add_sheet(frame, bounds, sizing);
  }
  for (const auto& [plane, sizing] : planes_) {
    placer.add_sheet(plane.box ? PolygonFrame(plane.outline(), sizing.s)
                               : PolygonFrame(plane.point, plane.normal),
                     plane.box.value_or(all_of_space()), sizing);
  }
  for (const SizedCurve& arc : arcs_) {
    placer.add_arc(arc.frame, arc.sizing);
  }
  for (const SizedCurve& curve : curves_) {
    placer.add_curve(curve);
  }
  return AnyIntegral(GeneralSum(kernel.shells(), std::move(placer.terms), plan));
}

}  // namespace sinew::detail

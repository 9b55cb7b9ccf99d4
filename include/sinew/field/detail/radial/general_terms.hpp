#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <vector>

#include "sinew/field/detail/any_integral.hpp"
#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/radial/kernel_table.hpp"

namespace sinew::detail {

/// Gathers primitives for the rules that serve every kernel.
class GeneralTerms {
 public:
  /// A curve by its frame if it is straight, circular or elliptic, else by its places.
  struct SizedCurve {
    ArcFrame frame;
    Sizing sizing;
    std::vector<double> weights = {1};
    std::function<Vector3(double)> place{};
  };

  [[nodiscard]] bool empty() const {
    return simplices_.empty() && arcs_.empty() && curves_.empty() && planes_.empty();
  }

  /// The shape must outlive the call of `finish`. It may not be a tapered sheet.
  template <Primitive Shape>
  void add(const Shape& shape, const Sizing& sizing) {
    if constexpr (std::same_as<Shape, Plane>) {
      planes_.push_back({shape, sizing});
    } else if constexpr (std::same_as<Shape, Arc> || std::same_as<Shape, Circle>) {
      (sizing.tapered() ? curves_ : arcs_).push_back({shape.frame(), sizing});
    } else if constexpr (std::same_as<Shape, WeightedSegment>) {
      add_curve({straight(shape.a, shape.b), sizing, shape.weights});
    } else if constexpr (Curve<Shape> && !std::same_as<Shape, Segment>) {
      ArcFrame frame = straight(Vector3::Zero(), Vector3::UnitX());
      frame.extent = shape.length();
      add_curve({frame, sizing, {1}, [&shape](double t) -> Vector3 { return shape.at(t); }});
    } else {
      for (const Simplex& simplex : shape.simplices(cutting_tolerance(sizing))) {
        simplices_.push_back({simplex, sizing});
      }
    }
  }

  void add_curve(SizedCurve curve);

  [[nodiscard]] AnyIntegral finish(KernelTable& kernel, const SumPlan& plan) const;

 private:
  struct SizedPlane {
    Plane plane;
    Sizing sizing;
  };

  static ArcFrame straight(const Vector3& a, const Vector3& b);

  std::vector<SizedSimplex> simplices_;
  std::vector<SizedCurve> arcs_;  ///< Circular, and of one width.
  std::vector<SizedCurve> curves_;
  std::vector<SizedPlane> planes_;
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/general_terms.ipp"
#endif

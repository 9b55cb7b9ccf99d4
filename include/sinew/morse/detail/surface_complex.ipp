#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/morse/detail/cells/assemble.hpp"
#include "sinew/morse/detail/cells/height_search.hpp"
#include "sinew/morse/homology.hpp"
#include "sinew/morse/surface_complex.hpp"

namespace sinew::detail::cells {

/// The depth, -up·x, at the point of a level set that lies along the gradient from `point`. Its
/// Hessian is the surface's own, and strongly negative along the normal.
inline FlowSample depth_at(const FieldView& field, double threshold, const Vector3& up,
                           Vector3 point) {
  Enclosure enclosure = field.enclose(Ball{point, 0});
  const Jet& jet = enclosure.jet;
  const auto blur = [&] {
    return 2 * enclosure.remainder.value / jet.gradient.norm() + 8 * epsilon * point.norm();
  };
  const auto size = [&] { return 0.6 * jet.gradient.norm() / jet.hessian.norm(); };
  for (int count = 0; count < 12; ++count) {
    const double distance = (threshold - jet.value) / jet.gradient.norm();
    if (!(std::abs(distance) > blur())) {
      break;
    }
    point += std::clamp(distance, -size(), size()) * jet.gradient.normalized();
    enclosure = field.enclose(Ball{point, 0});
  }
  const Vector3 normal = jet.gradient.normalized();
  const Matrix3 along = normal * normal.transpose();
  const Matrix3 across = Matrix3::Identity() - along;
  const Matrix3 bending = across * (jet.hessian * across) / jet.gradient.norm();
  const double stiffness = 2 * bending.norm() + 1 / size();
  return {point,
          {-up.dot(point), -(across * up), up.dot(normal) * bending - stiffness * along},
          2 * blur(),
          size()};
}

inline std::vector<CriticalPoint> classified(const FlowFunction& function,
                                             const std::vector<Ball>& roots) {
  std::vector<CriticalPoint> points;
  for (const Ball& root : roots) {
    const Jet jet = function(root.centre).jet;
    const auto index = static_cast<int>((spectrum(jet.hessian).values.array() > 0).count());
    points.push_back({root.centre, jet.value, index, {}, root.radius});
  }
  std::ranges::sort(points, {}, &CriticalPoint::value);
  return points;
}

/// The outward 2-cells of closed surfaces add up to a cycle, one on each part.
inline bool is_closed_surface(const CellComplex& complex) {
  std::vector<int> sum(complex.cells.size());
  for (const CellComplex::Cell& cell : complex.cells) {
    for (std::size_t k = 0; k < cell.boundary.size() && cell.dimension == 2; ++k) {
      sum[cell.boundary[k]] += cell.signs[k];
    }
  }
  const Betti betti = betti_numbers(complex);
  return is_chain_complex(complex) && betti[0] == betti[2] &&
         std::ranges::all_of(sum, [](int times) { return times == 0; });
}

/// Turns each sheet so that it faces out of the solid.
inline void face_outward(const FieldView& field, CellComplex::Cell& cell) {
  Mesh& sheet = cell.sheet;
  const Vector3 normal =
      (sheet.vertices[1] - sheet.vertices[0]).cross(sheet.vertices[2] - sheet.vertices[0]);
  if (normal.dot(field.enclose(Ball{cell.position, 0}).jet.gradient) > 0) {
    std::ranges::for_each(sheet.triangles, std::ranges::reverse);
    std::ranges::reverse(cell.boundary);
    std::ranges::reverse(cell.signs);
    std::ranges::for_each(cell.signs, [](int& sign) { sign = -sign; });
  }
}

inline SurfaceComplex complex_under(const FieldView& field, double threshold, const Vector3& up,
                                    const ComplexOptions& options, const ExecutorView& executor) {
  constexpr double most_work = 6e7;
  SurfaceComplex result{{}, up};
  const std::optional<std::vector<Ball>> roots =
      HeightSearch(field, threshold, up)
          .run(static_cast<std::size_t>(most_work / field.cost()), executor);
  if (!roots) {
    return result;
  }
  const FlowFunction function = [&](const Vector3& point) {
    return depth_at(field, threshold, up, point);
  };
  const std::vector<CriticalPoint> points = classified(function, *roots);
  const double spacing = options.spacing.value_or(field.coarsest_size());
  for (const double fineness : {1.0, 0.5}) {
    PartialComplex partial = assemble(GradientFlow(function, points, spacing, infinity, fineness),
                                      -infinity, options.triangle_budget, executor);
    result = {std::move(partial.complex), up, true};
    for (CellComplex::Cell& cell : result.cells) {
      cell.value = -cell.value;
      if (!cell.sheet.triangles.empty()) {
        face_outward(field, cell);
      }
    }
    result.consistent = partial.attached && is_closed_surface(result);
    if (result.consistent) {
      break;
    }
  }
  return result;
}

SINEW_INLINE SurfaceComplex surface_complex(const FieldView& field, double threshold,
                                            const Vector3& direction, const ComplexOptions& options,
                                            const ExecutorView& executor) {
  require_positive("the threshold", threshold);
  require_positive("the spacing", options.spacing.value_or(1));
  require_positive("the length of the direction", direction.stableNorm());
  const Vector3 up = direction.stableNormalized();
  const Vector3 u = up.unitOrthogonal();
  SurfaceComplex result;
  for (const double tilt : {0.0, 0.02, 0.1}) {
    const Vector3 tilted = (up + tilt * (0.8367 * u + 0.5477 * up.cross(u))).normalized();
    result = complex_under(field, threshold, tilted, options, executor);
    if (result.consistent) {
      break;
    }
  }
  return result;
}

}  // namespace sinew::detail::cells

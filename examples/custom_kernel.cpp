// A kernel of one's own gets a certified analysis and mesh.

#include <algorithm>
#include <cmath>
#include <iostream>
#include <sinew/sinew.hpp>

/// K = (1 + q)⁻³, with q = s²r². It blends less than Cauchy's kernel.
struct InverseCube {
  static constexpr bool convex = true;

  static sinew::Profile profile(double q) {
    const double u = 1 / (1 + q);
    const double cube = u * u * u;
    return {.value = cube, .slope = -3 * cube * u, .curvature = 12 * cube * u * u};
  }

  /// The third derivative is 144 a u⁵ - 480 a³ u⁶, with |a| ≤ r. Neither term exceeds 29, nor
  /// 480 u^4.5, and their signs differ.
  static double third_bound(double r) { return std::min(29.0, 480 * std::pow(1 + r * r, -4.5)); }

  /// Optional. No complex number within `radius` of q is nearer to the pole than q - radius.
  static sinew::Profile disc_bound(double q, double radius) {
    const sinew::Profile nearest = profile(std::max(q - radius, -1.0));
    return {nearest.value, -nearest.slope, nearest.curvature};
  }
};

int main() {
  const sinew::Conformance conformance = sinew::check_kernel(InverseCube{});
  std::cout << to_string(conformance);

  sinew::Skeleton skeleton;
  skeleton.add(sinew::Polyline{{{0, 0, 0}, {6, 1, 0}, {2, 5, 1}, {0, 0, 0}}});
  const auto field = sinew::make_field(skeleton, InverseCube{});
  const sinew::Report report = sinew::analyze(field);
  if (!conformance.passed() || !report.recommended || !report.recommended->certified) {
    return 1;
  }

  const sinew::Surface mesh =
      sinew::polygonize(field, report.recommended->threshold, {.tolerance = 0.02});
  const sinew::Betti betti = sinew::measure(mesh).betti;
  std::cout << "genus " << betti[1] << ", " << to_string(mesh.status) << '\n';
  return mesh.status == sinew::MeshStatus::certified && betti == sinew::Betti{1, 1, 0} ? 0 : 1;
}

// A primitive of one's own: a helix, which a segment closes into a loop.

#include <cmath>
#include <iostream>
#include <sinew/sinew.hpp>
#include <vector>

/// Winds about the z axis.
struct Helix {
  double radius = 1;
  double rise = 1;   ///< For each radian.
  double angle = 1;  ///< In all.

  [[nodiscard]] double length() const { return angle * std::hypot(radius, rise); }

  [[nodiscard]] sinew::Vector3 at(double t) const {
    const double turned = angle * t / length();
    return {radius * std::cos(turned), radius * std::sin(turned), rise * turned};
  }

  [[nodiscard]] std::vector<sinew::Simplex> simplices(double tolerance) const {
    const double curvature = radius / (radius * radius + rise * rise);
    return sinew::chords(*this, curvature, tolerance);
  }
};

static_assert(sinew::Primitive<Helix> && sinew::Curve<Helix>);

int main() {
  const Helix helix{.radius = 2.5, .rise = 0.6, .angle = 6};
  sinew::Skeleton::With<Helix> skeleton;
  skeleton.add(helix, {.s = 1.2});
  skeleton.add(sinew::Segment{helix.at(0), helix.at(helix.length())}, {.s = 1.2});

  const auto field = sinew::make_field(skeleton);
  const sinew::Report report = sinew::analyze(field);
  if (!report.recommended || !report.recommended->certified) {
    return 1;
  }

  const sinew::Surface coil =
      sinew::polygonize(field, report.recommended->threshold, {.tolerance = 0.05});
  const int genus = sinew::measure(coil).betti[1];
  std::cout << "genus " << genus << ", " << to_string(coil.status) << '\n';
  return coil.status == sinew::MeshStatus::certified && genus == 1 ? 0 : 1;
}

#include <iostream>
#include <sinew/sinew.hpp>

int main() try {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Polyline{{{0, 0, 0}, {8, 5, 0}, {0, 9, 2}, {0, 0, 0}}}, {.s = 0.75});
  skeleton.add(sinew::Segment{{8, 5, 0}, {14, 5, 3}}, {.s = 0.75});
  const auto field = sinew::make_field(skeleton, sinew::Cauchy{});
  const auto report = sinew::analyze(field);
  if (!report.recommended) {
    return 3;
  }
  const auto mesh = sinew::polygonize(field, report.recommended->threshold, {.tolerance = 0.01});
  sinew::write_mesh("racket.stl", mesh);
  std::cout << "genus " << sinew::measure(mesh).betti[1] << ", " << to_string(mesh.status) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// Two fingers that blend with their palm but not with each other, and the complex that shows where
// they would.

#include <iostream>
#include <sinew/io/write_complex.hpp>
#include <sinew/mesh/polygonize_combined.hpp>
#include <sinew/morse/homology.hpp>
#include <sinew/morse/solid_complex.hpp>
#include <sinew/sinew.hpp>
#include <vector>

int main() {
  const std::vector<sinew::Segment> bones = {{{-2, 0, 0}, {-0.8, 7, 0}},
                                             {{-2, 0, 0}, {-2, -3, 0}},
                                             {{-2, -3, 0}, {2, -3, 0}},
                                             {{2, -3, 0}, {2, 0, 0}},
                                             {{2, 0, 0}, {0.8, 7, 0}}};
  sinew::Skeleton hand;
  std::vector<sinew::AnyField> parts;
  for (const sinew::Segment& bone : bones) {
    hand.add(bone);
    sinew::Skeleton alone;
    alone.add(bone);
    parts.emplace_back(sinew::make_field(alone));
  }

  const auto field = sinew::make_field(hand);
  const sinew::CellComplex complex = sinew::solid_complex(field, sinew::analyze(field).sweep);
  const int loops_before = sinew::betti_numbers(complex, 0.8)[1];
  sinew::write_complex("hand.vtk", complex, 0.8);

  const auto graph = sinew::blending_graph(parts, {{0, 1}, {1, 2}, {2, 3}, {3, 4}});
  const sinew::Surface mesh = sinew::polygonize(graph, 0.8, {.tolerance = 0.03});
  const int loops_after = sinew::measure(mesh).betti[1];

  std::cout << "Loops: " << loops_before << " blended, " << loops_after << " with the graph\n";
  return loops_before == 1 && loops_after == 0 ? 0 : 1;
}

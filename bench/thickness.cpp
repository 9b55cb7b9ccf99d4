// Maximal spheres a second, on meshes of two sizes and on a trimmed NURBS solid; and the search for
// thin places.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "../tests/support/solids.hpp"
#include "sinew/core/executor.hpp"
#include "sinew/thickness/mesh_boundary.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "sinew/workflow/solid.hpp"
#include "support/counters.hpp"

namespace bench::thickness {

template <sinew::Boundary B>
void inscribe_all(benchmark::State& state, const B& boundary, double spacing) {
  const std::vector<sinew::BoundaryPoint> points = boundary.triangulate(spacing).points;
  const sinew::ThreadExecutor executor(2);
  for ([[maybe_unused]] const auto iteration : state) {
    sinew::detail::ExecutorView(executor).for_chunks(
        points.size(), 64, [&](std::size_t begin, std::size_t end) {
          for (std::size_t k = begin; k < end; ++k) {
            benchmark::DoNotOptimize(boundary.sphere_at(points[k]).radius);
          }
        });
  }
  count(state, "points", points.size());
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(points.size()));
}

void on_mesh(benchmark::State& state, std::uint32_t around, double crease) {
  inscribe_all(
      state, sinew::MeshBoundary(support::ring_mesh(3 * around, around, support::bumpy), {crease}),
      1);
}

void on_nurbs(benchmark::State& state) {
  inscribe_all(state, sinew::NurbsBoundary(support::drilled_slab()), 0.15);
}

/// All that the command does with `--min` once the mesh is read. The ring is 1.2 to 2.8 thick.
void check_walls(benchmark::State& state, std::uint32_t around) {
  const sinew::Input input{.kind = sinew::InputKind::mesh,
                           .name = "ring",
                           .options = {},
                           .mesh = support::ring_mesh(3 * around, around, support::bumpy)};
  for ([[maybe_unused]] const auto iteration : state) {
    count(state, "regions",
          sinew::thickness_of(input, {.least = 1.55}, {}, sinew::ThreadExecutor(2)).regions.size());
  }
}

[[maybe_unused]] const bool registered = [] {
  add("thickness/mesh/100k", on_mesh, 130U, 0.0);
  add("thickness/mesh/1000k", on_mesh, 411U, 0.0);
  add("thickness/crease/100k", on_mesh, 130U, 30.0);
  add("thickness/crease/1000k", on_mesh, 411U, 30.0);
  add("thickness/nurbs", on_nurbs);
  add("thickness/search/10k", check_walls, 41U);
  add("thickness/search/100k", check_walls, 130U);
  add("thickness/search/1000k", check_walls, 411U);
  return true;
}();

}  // namespace bench::thickness

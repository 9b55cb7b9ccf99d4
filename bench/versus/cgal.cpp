// The mesher against CGAL's implicit surface mesher, each on one thread and within one tolerance.

#include <string>

#include "../support/analysis.hpp"
#include "../support/models.hpp"
#include "../support/peer_mesh.hpp"
#include "../support/scalar_cauchy.hpp"

namespace bench::versus_cgal {

void with_sinew(benchmark::State& state, const std::string& model) {
  const CauchyField field = sinew::make_field(load(model));
  const sinew::Surface surface = time_mesh(state, field.skeleton(), 1);
  count_quality(state, surface, {sinew::detail::FieldView(field), threshold_of(field)});
}

/// CGAL asks for one point at a time, so it gets the scalar closed form. Its search starts from the
/// highest peak.
peers::ImplicitSolid solid_of(const CauchyField& field, double threshold) {
  const sinew::Vector3 peak = sinew::CertifiedFinder{}.find(field).points.back().position;
  const sinew::Box box = field.extent(threshold);
  const double reach = (box.max() - peak).cwiseMax(peak - box.min()).norm();
  const scalar::Field<scalar::Segment> sum(field.skeleton());
  return {[sum, threshold](const peers::Point& point) {
            return threshold - sum.value(to_vector(point));
          },
          to_point(peak), reach};
}

/// CGAL's criterion bounds the error only at one point of each facet, so it is set by trial.
void with_cgal(benchmark::State& state, const std::string& model) {
  const CauchyField field = sinew::make_field(load(model));
  const double threshold = threshold_of(field);
  const ErrorGauge gauge(sinew::detail::FieldView(field), threshold);
  const peers::ImplicitSolid solid = solid_of(field, threshold);
  const double distance = coarsest_setting(0.6 * mesh_tolerance, [&](double trial) {
    return gauge.largest_error(to_mesh(peers::cgal_mesh(solid, trial))) <= mesh_tolerance;
  });
  peers::Mesh mesh;
  for ([[maybe_unused]] const auto iteration : state) {
    mesh = peers::cgal_mesh(solid, distance);
  }
  count_quality(state, to_mesh(mesh), gauge);
  state.counters["distance"] = distance;
}

/// The same with the tolerance itself as the criterion, whatever error results.
void with_nominal_cgal(benchmark::State& state, const std::string& model) {
  const CauchyField field = sinew::make_field(load(model));
  const double threshold = threshold_of(field);
  const peers::ImplicitSolid solid = solid_of(field, threshold);
  peers::Mesh mesh;
  for ([[maybe_unused]] const auto iteration : state) {
    mesh = peers::cgal_mesh(solid, mesh_tolerance);
  }
  count_quality(state, to_mesh(mesh), {sinew::detail::FieldView(field), threshold});
  state.counters["distance"] = mesh_tolerance;
}

[[maybe_unused]] const bool registered = [] {
  for (const std::string model : {"octagon", "wire_cube"}) {
    add("cgal/" + model + "/sinew", with_sinew, model);
    add("cgal/" + model + "/matched", with_cgal, model)->Iterations(2);
    add("cgal/" + model + "/nominal", with_nominal_cgal, model)->Iterations(2);
  }
  return true;
}();

}  // namespace bench::versus_cgal

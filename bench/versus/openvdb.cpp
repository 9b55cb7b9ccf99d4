// The skin of a tree against a narrow band of voxels and OpenVDB's volumeToMesh, each on every
// processor and within one tolerance.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "../support/neuron.hpp"
#include "../support/strut_solid.hpp"
#include "sinew/network/skin.hpp"

namespace bench::versus_openvdb {

constexpr std::size_t segments = 1'000;

/// The thinnest radius is 1, so both measures ask the same of the twigs.
constexpr double tolerance = 0.05;

enum class Measure { share_of_radius, length };

ErrorGauge gauge_of(const StrutSolid& solid, Measure measure) {
  ErrorGauge::Unit unit;
  if (measure == Measure::share_of_radius) {
    unit = [&solid](const sinew::Vector3& point) { return solid.radius_near(point); };
  }
  return {sinew::detail::FieldView(solid.field()), 1, unit};
}

void with_sinew(benchmark::State& state, Measure measure) {
  const sinew::Network network = neuron(segments);
  const sinew::SkinOptions options = measure == Measure::length
                                         ? sinew::SkinOptions{.tolerance = tolerance}
                                         : sinew::SkinOptions{.tolerance_share = tolerance};
  sinew::Skin skin;
  for ([[maybe_unused]] const auto iteration : state) {
    skin = sinew::skin(network, sinew::Compact{}, options);
  }
  const StrutSolid solid(skin.network);
  count_work(state, skin.surface);
  count_quality(state, skin.surface, gauge_of(solid, measure));
}

/// The largest voxel that keeps within the tolerance, and then as much adaptivity as still does.
peers::VoxelOptions calibrate(const StrutSolid& solid, const ErrorGauge& gauge) {
  const unsigned threads = sinew::ThreadExecutor().threads();
  const auto suffices = [&](double voxel, double adaptivity) {
    const peers::VoxelMesh result =
        peers::openvdb_mesh(solid.sampled(), {voxel, adaptivity, threads});
    return gauge.largest_error(to_mesh(result.mesh)) <= tolerance;
  };
  const double voxel = coarsest_setting(0.25, [&](double trial) { return suffices(trial, 0); });
  for (const double adaptivity : {0.03, 0.01, 0.003}) {
    if (suffices(voxel, adaptivity)) {
      return {voxel, adaptivity, threads};
    }
  }
  return {voxel, 0, threads};
}

/// Both benchmarks of a measure share one calibration.
using Calibration = std::shared_ptr<std::optional<peers::VoxelOptions>>;

void with_openvdb(benchmark::State& state, Measure measure, bool is_adaptive,
                  const Calibration& calibration) {
  const sinew::Network network = sinew::skin(neuron(segments)).network;
  const StrutSolid reference(network);
  const ErrorGauge gauge = gauge_of(reference, measure);
  if (!calibration->has_value()) {
    *calibration = calibrate(reference, gauge);
  }
  peers::VoxelOptions options = calibration->value();
  options.adaptivity = is_adaptive ? options.adaptivity : 0;
  peers::VoxelMesh result;
  for ([[maybe_unused]] const auto iteration : state) {
    result = peers::openvdb_mesh(StrutSolid(network).sampled(), options);
  }
  count_quality(state, to_mesh(result.mesh), gauge);
  count(state, "samples", result.samples);
  state.counters["sampling_seconds"] = result.sampling_seconds;
  state.counters["voxel"] = options.voxel;
  state.counters["adaptivity"] = options.adaptivity;
}

void add_measure(const std::string& prefix, Measure measure) {
  const Calibration calibration = std::make_shared<Calibration::element_type>();
  add(prefix + "sinew", with_sinew, measure)->Iterations(2);
  add(prefix + "uniform", with_openvdb, measure, false, calibration)->Iterations(1);
  add(prefix + "adaptive", with_openvdb, measure, true, calibration)->Iterations(1);
}

[[maybe_unused]] const bool registered = [] {
  add_measure("openvdb/share/", Measure::share_of_radius);
  add_measure("openvdb/length/", Measure::length);
  return true;
}();

}  // namespace bench::versus_openvdb

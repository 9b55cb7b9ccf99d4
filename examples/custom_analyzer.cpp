// A second analyzer, which counts pieces, loops and voids on meshes, in analysis and in editing.

#include <iostream>

#include <sinew/sinew.hpp>

/// Meshes the middle of every interval. It is slower than MorseSweep, and shares none of its
/// method.
struct MeshingAnalyzer {
  template <sinew::Field F, sinew::Executor E>
  [[nodiscard]] sinew::Sweep sweep(const F& field, const sinew::CriticalSet& critical,
                                   const E& executor) const {
    sinew::Sweep result;
    result.intervals = sinew::intervals_between(critical);
    for (sinew::Interval& interval : result.intervals) {
      const sinew::Surface mesh =
          sinew::polygonize(field, interval.middle(), {.tolerance = tolerance}, executor);
      interval.betti = sinew::measure(mesh).betti;
      interval.certified = critical.certified && mesh.status == sinew::MeshStatus::certified;
    }
    return result;
  }

  double tolerance = 0.2;
};

struct ByMeshes : sinew::DefaultPolicies {
  MeshingAnalyzer analyzer;
};

int main() {
  sinew::Skeleton skeleton;
  skeleton.add(sinew::Polyline{{{0, 0, 0}, {6, 0, 0}, {6, 6, 0}, {0, 6, 0}, {0, 0, 0}}});
  const auto field = sinew::make_field(skeleton);

  ByMeshes policies;
  policies.monitor.progress = [](const sinew::Progress& progress) {
    if (progress.share == 1) {
      std::cout << progress.stage << ": done\n";
    }
  };
  const sinew::Report report = sinew::analyze(field, policies);
  sinew::EditableAnalysis editable(field, policies);

  const double threshold = report.recommended.value().threshold;
  const bool opened = editable.remove(0).betti_change(threshold) == sinew::Betti{0, -1, 0};
  const bool agreed = threshold == sinew::analyze(field).recommended.value().threshold;
  return opened && agreed && report.recommended->certified ? 0 : 1;
}

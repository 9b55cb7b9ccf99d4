// The whole analysis against a grid and GUDHI's cubical persistence, each on one thread.

#include <cstddef>
#include <span>
#include <string>
#include <variant>

#include "../peers/peers.hpp"
#include "../support/analysis.hpp"
#include "../support/models.hpp"

namespace bench::versus_gudhi {

constexpr double step = 0.2;

/// The field's negative, whose sublevel sets are the solids. Each row is one batch for the lanes.
peers::Grid sample(const CauchyField& field, const sinew::Box& box) {
  const Eigen::Array3<unsigned> sizes = (box.sizes().array() / step).ceil().cast<unsigned>() + 1;
  peers::Grid grid{{sizes.x(), sizes.y(), sizes.z()}, {}};
  grid.values.resize(sizes.prod());
  sinew::Path row(sizes.x());
  for (unsigned k = 0; k < sizes.y() * sizes.z(); ++k) {
    for (unsigned x = 0; x < sizes.x(); ++x) {
      const Eigen::Vector3<unsigned> index(x, k % sizes.y(), k / sizes.y());
      row[x] = box.min() + step * index.cast<double>();
    }
    field.values(row, std::span(grid.values).subspan(k * row.size(), row.size()));
  }
  for (double& value : grid.values) {
    value = -value;
  }
  return grid;
}

sinew::Box bounds_of(const sinew::Skeleton& segments, double margin) {
  sinew::Box box;
  for (const auto& [shape, style] : segments) {
    const auto& [a, b] = std::get<sinew::Segment>(shape);
    box.extend(sinew::Ball{a, margin}.bounds()).extend(sinew::Ball{b, margin}.bounds());
  }
  return box;
}

void with_sinew(benchmark::State& state, const std::string& model) {
  time_analysis(state, load(model), 1);
}

/// A roomy grid reaches three kernel widths past the skeleton, to hold the solids. A tight one
/// reaches one step past it, which is enough to hold the critical points.
void with_gudhi(benchmark::State& state, const std::string& model, bool is_roomy) {
  const sinew::Skeleton skeleton = load(model);
  peers::Grid grid;
  std::size_t events = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const CauchyField field = sinew::make_field(skeleton);
    grid = sample(field, bounds_of(skeleton, is_roomy ? 3 * field.feature_size() : step));
    events = peers::gudhi_events(grid);
  }
  count(state, "samples", grid.values.size());
  count(state, "events", events);
}

[[maybe_unused]] const bool registered = [] {
  for (const std::string model : {"octagon", "wire_cube"}) {
    add("gudhi/" + model + "/sinew", with_sinew, model);
    add("gudhi/" + model + "/roomy", with_gudhi, model, true);
    add("gudhi/" + model + "/tight", with_gudhi, model, false);
  }
  return true;
}();

}  // namespace bench::versus_gudhi

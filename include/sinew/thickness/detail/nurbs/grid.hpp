#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/thickness/detail/nurbs/face.hpp"

namespace sinew::detail::nurbs {

/// Lines of constant u and of constant v, so close that from one to the next a surface runs at most
/// about `step`, and turns at most about 15 degrees.
class Grid {
 public:
  /// Throws InputError if there would be too many.
  Grid(const NurbsSurface& surface, double step) {
    std::array<std::vector<double>, 2> probes;
    std::array<std::vector<double>, 2> costs;
    for (std::size_t direction = 0; direction < 2; ++direction) {
      probes[direction] = probes_of(surface.bases[direction]);
    }
    for (std::size_t direction = 0; direction < 2; ++direction) {
      costs[direction] = running_cost(surface, probes, direction, step);
    }
    if (!((costs[0].back() + 2) * (costs[1].back() + 2) < max_points)) {
      throw InputError("a face would need over 20 million points; expected a wider spacing");
    }
    for (std::size_t direction = 0; direction < 2; ++direction) {
      lines_[direction] = spread(probes[direction], costs[direction]);
    }
  }

  [[nodiscard]] std::size_t size(std::size_t direction) const { return lines_[direction].size(); }
  [[nodiscard]] Parameters at(std::size_t i, std::size_t j) const {
    return {lines_[0][i], lines_[1][j]};
  }

  /// The inverse of `at`, in which the cells are unit squares.
  [[nodiscard]] Parameters place(const Parameters& at) const {
    return {position_in(lines_[0], at[0]), position_in(lines_[1], at[1])};
  }

 private:
  static constexpr double max_turn = 0.26;
  static constexpr double max_points = 2e7;

  /// A fractional index into rising numbers.
  static double position_in(const std::vector<double>& list, double value) {
    const auto after = std::upper_bound(list.begin() + 1, list.end() - 1, value);
    const double width = *after - after[-1];
    const double share = width > 0 ? std::clamp((value - after[-1]) / width, 0.0, 1.0) : 0;
    return static_cast<double>(after - list.begin() - 1) + share;
  }

  static std::vector<double> probes_of(const SplineBasis& basis) {
    const std::vector<double> breaks = basis.breaks();
    const std::size_t each = std::max<std::size_t>(basis.degree, 12 / (breaks.size() - 1));
    std::vector<double> probes = {breaks.front()};
    for (std::size_t span = 1; span < breaks.size(); ++span) {
      for (std::size_t k = 1; k <= each; ++k) {
        const double share = static_cast<double>(k) / static_cast<double>(each);
        probes.push_back(std::lerp(breaks[span - 1], breaks[span], share));
      }
    }
    return probes;
  }

  /// How many cells are needed up to each probe, by the worst of some tracks across the surface.
  static std::vector<double> running_cost(const NurbsSurface& surface,
                                          const std::array<std::vector<double>, 2>& probes,
                                          std::size_t direction, double step) {
    constexpr std::size_t tracks = 7;
    const std::vector<double>& along = probes[direction];
    const std::vector<double>& across = probes[1 - direction];
    std::vector<double> costs(along.size(), 0);
    for (std::size_t track = 0; track < tracks; ++track) {
      Parameters at{};
      at[1 - direction] = across[track * (across.size() - 1) / (tracks - 1)];
      Vector3 point = Vector3::Zero();
      Vector3 tangent = Vector3::Zero();
      for (std::size_t k = 0; k < along.size(); ++k) {
        at[direction] = along[k];
        const NurbsSurface::Derivatives d = surface.derivatives(at[0], at[1], 1);
        const Vector3 heading = (direction == 0 ? d.u : d.v).normalized();
        const double run = (d.point - point).norm() / step;
        const double turn = run > 1e-6 ? (heading - tangent).norm() / max_turn : 0;
        costs[k] = k == 0 ? 0 : std::max({costs[k], run, turn, 1e-9});
        point = d.point;
        tangent = heading;
      }
    }
    for (std::size_t k = 1; k < costs.size(); ++k) {
      costs[k] += costs[k - 1];
    }
    return costs;
  }

  /// Lines at equal cost. There are three at least, so that one runs inside the face.
  static std::vector<double> spread(const std::vector<double>& probes,
                                    const std::vector<double>& costs) {
    const double cells = std::max(2.0, std::ceil(costs.back() - 1e-6));
    std::vector<double> lines(static_cast<std::size_t>(cells) + 1, probes.back());
    for (std::size_t k = 0; k + 1 < lines.size(); ++k) {
      const double position = position_in(costs, costs.back() * static_cast<double>(k) / cells);
      const std::size_t before = std::min(static_cast<std::size_t>(position), probes.size() - 2);
      lines[k] =
          std::lerp(probes[before], probes[before + 1], position - static_cast<double>(before));
    }
    return lines;
  }

  std::array<std::vector<double>, 2> lines_;
};

}  // namespace sinew::detail::nurbs

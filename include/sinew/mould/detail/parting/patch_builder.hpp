#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/mould/detail/parting/heights.hpp"
#include "sinew/mould/detail/parting/profile.hpp"
#include "sinew/mould/detail/parting/ribbons.hpp"
#include "sinew/spline/detail/interpolate.hpp"
#include "sinew/spline/detail/knots.hpp"

namespace sinew::detail::mould {

/// A patch that is ruled in the plane, from a base at v = 0 to a straight top. Its height is the
/// Coons blend of the profiles around it, which has all their heights and gradients.
struct CoonsPatch {
  NurbsCurve base;  ///< Only its part over [0, 1] is used.
  Profile left;
  Profile right;
  Profile top;
  std::optional<Profile> bottom{};  ///< If the base is straight, and has another patch beyond it.

  /// The blend is a spline, so interpolating it in that basis changes it only by rounding.
  [[nodiscard]] NurbsSurface surface() const {
    NurbsSurface net{{with_degree(within(base.basis, {0, 1}), base.basis.degree + (bottom ? 0 : 4)),
                      SplineBasis::bezier(bottom ? 5 : 4)},
                     {}};
    // A knot so near an end would only add noise to the normals there.
    std::erase_if(net.bases[0].knots,
                  [](double knot) { return knot * (1 - knot) > 0 && knot * (1 - knot) < 1e-6; });
    const std::vector<double> across = greville_sites(net.bases[1]);
    std::vector<SideData> sides;
    sides.reserve(across.size());
    for (const double v : across) {
      sides.push_back(side_data_at(v));
    }
    for (const double u : greville_sites(net.bases[0])) {
      add_column(u, across, sides, net.points);
    }
    interpolate_along(net, 0);
    interpolate_along(net, 1);
    return net;
  }

 private:
  /// The height and its derivative by u, on the left and on the right; and their derivatives by v.
  struct SideData {
    Eigen::Vector4d values;
    Eigen::Vector4d rises;
  };

  [[nodiscard]] SideData side_data_at(double v) const {
    SideData data;
    for (const Eigen::Index end : {0, 1}) {
      const Profile::Value side = (end == 0 ? left : right).at(v);
      const Vector3 velocity = flat(base.derivatives(static_cast<double>(end), 1).first);
      const Vector3 along_u = velocity + v * (top.along() - velocity);
      data.values[2 * end] = side.point.z();
      data.values[2 * end + 1] = side.gradient.dot(along_u);
      data.rises[2 * end] = side.rise;
      data.rises[2 * end + 1] =
          side.gradient_rise.dot(along_u) + side.gradient.dot(top.along() - velocity);
    }
    return data;
  }

  static Eigen::Vector4d hermite(double t) {
    return {square(1 - t) * (1 + 2 * t), square(1 - t) * t, square(t) * (3 - 2 * t),
            square(t) * (t - 1)};
  }

  void add_column(double u, const std::vector<double>& across, const std::vector<SideData>& sides,
                  Path& points) const {
    const Eigen::Vector4d blend = hermite(u);
    const Vector3 foot = base.at(u);
    const Profile::Value head = top.at(u);
    const Vector3 ruling = flat(head.point - foot);
    Eigen::Vector4d lacks(foot.z() - blend.dot(sides.front().values), 0,
                          head.point.z() - blend.dot(sides.back().values),
                          head.gradient.dot(ruling) - blend.dot(sides.back().rises));
    lacks[1] = bottom ? bottom->at(u).gradient.dot(ruling) - blend.dot(sides.front().rises)
                      : 2 * (lacks[2] - lacks[0]) - lacks[3];
    for (std::size_t k = 0; k < across.size(); ++k) {
      const double height = blend.dot(sides[k].values) + hermite(across[k]).dot(lacks);
      points.emplace_back(flat(foot) + across[k] * ruling + Vector3(0, 0, height));
    }
  }
};

/// The thesis's last stage: a patch for each cell, and for each part of a core.
class PatchBuilder {
 public:
  std::vector<NurbsSurface> patches;
  std::vector<bool> is_creased;  ///< Along each patch's side u = 0.

  PatchBuilder(Ribbons ribbons, double size)
      : ribbons_(std::move(ribbons)),
        heights_(*ribbons_.outlines, size),
        jets_(ribbons_.nodes.size()) {
    for (Index cell = 0; cell < ribbons_.size(); ++cell) {
      if (ribbons_.has(cell)) {
        add_cell(cell);
      }
    }
    for (const std::array<Index, 4>& core : ribbons_.cores) {
      add_core(core);
    }
  }

 private:
  /// `cell` is one near the node.
  const Jet& jet(Index node, Index cell) {
    if (!jets_[node]) {
      jets_[node] = heights_.jet(ribbons_.nodes[node], ribbons_.spoke(cell).norm());
    }
    return *jets_[node];
  }

  Profile between(Index from, Index to, Index cell) {
    return {ribbons_.nodes[from], jet(from, cell), ribbons_.nodes[to], jet(to, cell)};
  }

  /// The path at the start of a cell, for that cell or for the one before it.
  Profile path(Index cell, bool is_own) {
    const Outline::Sample foot = ribbons_.outline(cell).sample(ribbons_.cells[cell].range.lower);
    return {foot, is_own ? foot.after : foot.before, ribbons_.start(cell),
            jet(ribbons_.cells[cell].node, cell)};
  }

  void add_cell(Index cell) {
    const Cell& own = ribbons_.cells[cell];
    const auto [arc, shift] = ribbons_.outline(cell).arc_at(own.range.middle());
    const Range domain = arc.basis.domain();
    const Range range{std::max(own.range.lower - shift, domain.lower),
                      std::min(own.range.upper - shift, domain.upper)};
    NurbsCurve base = arc;
    for (double& knot : base.basis.knots) {
      knot = (knot - range.lower) / range.width();
    }
    const CoonsPatch patch{std::move(base), path(cell, true), path(own.next, false),
                           between(own.node, ribbons_.cells[own.next].node, cell)};
    add(patch);
  }

  /// The nodes along a side of a core.
  [[nodiscard]] std::vector<Index> side_of(const std::array<Index, 4>& core,
                                           std::size_t side) const {
    std::vector<Index> nodes = {ribbons_.cells[core[side]].node};
    for (Index cell = core[side]; nodes.back() != ribbons_.cells[core[(side + 1) % 4]].node;) {
      cell = ribbons_.cells[cell].next;
      nodes.push_back(ribbons_.cells[cell].node);
    }
    return nodes;
  }

  /// Splits that went through a core make a grid of it.
  std::vector<std::vector<Index>> grid_of(const std::array<Index, 4>& core) {
    const std::vector<Index> bottom = side_of(core, 0);
    const std::vector<Index> top = side_of(core, 2);
    std::vector<std::vector<Index>> grid(bottom.size(), side_of(core, 1));
    grid.front() = side_of(core, 3);
    std::ranges::reverse(grid.front());
    const Path& nodes = ribbons_.nodes;
    for (std::size_t i = 1; i + 1 < grid.size(); ++i) {
      grid[i].front() = bottom[i];
      grid[i].back() = top[top.size() - 1 - i];
      const double share =
          flat_share(nodes[bottom.front()], nodes[bottom.back()], nodes[bottom[i]]);
      for (std::size_t j = 1; j + 1 < grid[i].size(); ++j) {
        grid[i][j] =
            ribbons_.add_node((1 - share) * nodes[grid.front()[j]] + share * nodes[grid.back()[j]]);
      }
    }
    jets_.resize(nodes.size());
    return grid;
  }

  void add_core(const std::array<Index, 4>& core) {
    const std::vector<std::vector<Index>> grid = grid_of(core);
    for (std::size_t i = 1; i < grid.size(); ++i) {
      for (std::size_t j = 1; j < grid[i].size(); ++j) {
        const Profile bottom = between(grid[i - 1][j - 1], grid[i][j - 1], core[0]);
        NurbsSurface base{{SplineBasis::bezier(5), SplineBasis::bezier(0)}, {}};
        for (const double u : greville_sites(base.bases[0])) {
          base.points.push_back(bottom.at(u).point);
        }
        interpolate_along(base, 0);
        add({{base.bases[0], base.points},
             between(grid[i - 1][j - 1], grid[i - 1][j], core[0]),
             between(grid[i][j - 1], grid[i][j], core[0]),
             between(grid[i - 1][j], grid[i][j], core[0]),
             bottom});
      }
    }
  }

  void add(const CoonsPatch& patch) {
    patches.push_back(patch.surface());
    is_creased.push_back(patch.left.is_creased());
  }

  Ribbons ribbons_;
  Heights heights_;
  std::vector<std::optional<Jet>> jets_;
};

}  // namespace sinew::detail::mould

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/network/detail/division.hpp"
#include "sinew/network/detail/network_field.hpp"
#include "sinew/network/detail/sphere_probe.hpp"
#include "sinew/network/detail/strut_tree.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Sets a division's boosts and fills, so that the surface at 1 follows the swept spheres.
///
/// The field is sampled on the sphere of each given node. Where it is too high all round, the line
/// is dense or doubles back, and the pieces there are weakened. Where it is too low anywhere, as at
/// an end, a bend or a bead, the node gets a fill. Joints keep the swelling that the blend gives
/// them, and a link that was given a boost is left as it is. Each result is rounded to a coarse
/// step, so that it stays the same when a distant part changes.
class Calibration {
 public:
  /// All must outlive this.
  Calibration(Division& division, const NetworkField& field, const ExecutorView& executor)
      : division_(&division),
        field_(&field),
        executor_(&executor),
        graph_(division.network),
        struts_(struts_of(division.network)),
        tree_(struts_, near),
        radii_(thickest_at_nodes(division.network)),
        least_(radii_.size(), 1),
        lowest_(radii_.size()) {}

  void run() {
    for (std::size_t node = 0; node < radii_.size(); ++node) {
      division_->fills[node] = is_open(node) ? 0 : division_->fills[node];
    }
    for (std::size_t k = 0; k < division_->origins.size(); ++k) {
      division_->network.links[k].boost = division_->given.links[k].boost;
    }
    Indices stale;
    for (std::size_t node = 0; node < division_->first_nodes; ++node) {
      stale.push_back(node);
    }
    for (int pass = 0;; ++pass) {
      const ProbeMaker probes = field_->probes_of(division_->joined());
      std::erase_if(stale, [&](std::size_t node) { return !is_open(node); });
      sample_all(probes, stale, [&](std::size_t k, const SphereSamples& samples) {
        least_[stale[k]] = samples.least();
        lowest_[stale[k]] = samples.lowest();
      });
      stale = pass < 3 ? weaken_around(stale) : Indices();
      if (stale.empty()) {
        fill_deficits(probes);
        return;
      }
    }
  }

 private:
  static constexpr double near = 1.55;  ///< In radii: how far a piece acts much.

  /// Beside a long link, the field has these values at about 0.92 and 1.06 of the radius.
  static constexpr Range tolerated{0.72, 1.35};

  /// Whether the field at a node is for this class to set.
  [[nodiscard]] bool is_open(std::size_t node) const {
    const auto is_plain = [&](std::size_t piece) {
      return division_->given.links[piece].boost == 1 && !division_->is_side(piece);
    };
    return division_->network.nodes[node].ball == 0 && !graph_.links_at(node).empty() &&
           std::ranges::all_of(graph_.links_at(node), is_plain);
  }

  [[nodiscard]] Ball sphere_at(std::size_t node) const {
    return {division_->network.nodes[node].position, radii_[node]};
  }

  /// Gives `take` the position in `nodes` too. It is called from several threads.
  void sample_all(const ProbeMaker& probes, const Indices& nodes,
                  const std::function<void(std::size_t, const SphereSamples&)>& take) const {
    executor_->for_chunks(nodes.size(), 64, [&](std::size_t begin, std::size_t end) {
      SphereSampler sampler(probes);
      for (std::size_t k = begin; k < end; ++k) {
        take(k, sampler.sample(sphere_at(nodes[k]), axes_at(nodes[k])));
      }
    });
  }

  [[nodiscard]] Matrix3 axes_at(std::size_t node) const {
    const Vector3 along = struts_[graph_.links_at(node).front()].direction();
    const Vector3 normal = along.cross(struts_[graph_.links_at(node).back()].direction());
    Matrix3 axes;
    axes.col(2) = along;
    axes.col(1) = normal.norm() > 1e-6 ? normal.normalized() : along.unitOrthogonal();
    axes.col(0) = axes.col(1).cross(along);
    return axes;
  }

  /// Whether the solid is too thick at a node, and not merely since it is in or beside a larger
  /// one.
  [[nodiscard]] bool is_swollen(std::size_t node) const {
    if (least_[node] <= tolerated.upper || graph_.links_at(node).size() > 2) {
      return false;
    }
    bool is_bare = true;
    tree_.for_each_overlap(Box(lowest_[node]), [&](std::size_t k) {
      const double distance = struts_[k].radii_to(lowest_[node]);
      is_bare = is_bare && distance > (struts_[k].thinnest() > 2 * radii_[node] ? near : 0.93);
    });
    return is_bare;
  }

  /// Returns the nodes at which that changes the field.
  Indices weaken_around(const Indices& nodes) {
    std::vector<double> factors(division_->origins.size(), 1);
    for (const std::size_t node : nodes) {
      if (!is_swollen(node)) {
        continue;
      }
      tree_.for_each_overlap(Box(lowest_[node]), [&](std::size_t k) {
        if (k < factors.size() && division_->given.links[k].boost == 1 &&
            2 * struts_[k].thickest() > radii_[node]) {
          const double part = std::clamp((near - struts_[k].radii_to(lowest_[node])) / 0.4, 0., 1.);
          factors[k] = std::min(factors[k], std::pow(1.1 / least_[node], part));
        }
      });
    }
    std::vector<bool> is_affected(struts_.size());
    for (std::size_t k = 0; k < factors.size(); ++k) {
      if (const double steps = std::round(8 * std::log2(factors[k])); steps < 0) {
        division_->network.links[k].boost *= std::exp2(steps / 8);
        tree_.for_each_overlap(struts_[k].bounds(near),
                               [&](std::size_t other) { is_affected[other] = true; });
      }
    }
    Indices affected;
    for (std::size_t k = 0; k < factors.size(); ++k) {
      for (const std::size_t node : division_->network.links[k].nodes) {
        if (is_affected[k] && (node < division_->first_nodes || factors[k] < 1)) {
          affected.push_back(node);
        }
      }
    }
    sort_unique(affected);
    return affected;
  }

  /// The largest spheres come first, since their fills serve the smaller ones beside them.
  void fill_deficits(const ProbeMaker& probes) {
    Indices nodes;
    for (std::size_t node = 0; node < least_.size(); ++node) {
      if (least_[node] < tolerated.lower) {
        nodes.push_back(node);
      }
    }
    std::stable_sort(nodes.begin(), nodes.end(),
                     [&](std::size_t a, std::size_t b) { return radii_[a] > radii_[b]; });
    const BoxTree others(nodes, [&](std::size_t node) {
      return Ball{sphere_at(node).centre, near * radii_[node]}.bounds();
    });
    constexpr std::size_t batch = 4096;  // It limits the memory.
    std::vector<SphereSamples> samples(std::min(batch, nodes.size()));
    for (std::size_t first = 0; first < nodes.size(); first += batch) {
      const Indices some(&nodes[first], nodes.data() + std::min(first + batch, nodes.size()));
      sample_all(probes, some, [&](std::size_t k, const SphereSamples& own) { samples[k] = own; });
      for (std::size_t k = 0; k < some.size(); ++k) {
        others.for_each_overlap(sphere_at(some[k]).bounds(),
                                [&](std::size_t other) { add_fill_of(nodes[other], samples[k]); });
        division_->fills[some[k]] = radii_[some[k]] * fill_share(samples[k]);
      }
    }
  }

  void add_fill_of(std::size_t node, SphereSamples& samples) const {
    const double fill = division_->fills[node];
    for (std::size_t k = 0; k < SphereSamples::count && fill > 0; ++k) {
      samples.values.at(k) +=
          field_->of_ball((samples.points.at(k) - sphere_at(node).centre).norm() / fill);
    }
  }

  /// A fill adds the same all over the sphere: here, midway from the mean deficit to the largest.
  [[nodiscard]] double fill_share(const SphereSamples& samples) const {
    double most = 0;
    double sum = 0;
    int count = 0;
    for (const double value : samples.values) {
      most = std::max(most, 1 - value);
      sum += std::max(1 - value, 0.0);
      count += value < 1 ? 1 : 0;
    }
    if (1 - most >= tolerated.lower) {
      return 0;
    }
    Range shares{0, 1};
    for (int step = 0; step < 8; ++step) {
      const double middle = shares.middle();
      (field_->of_ball(1 / middle) < (most + sum / count) / 2 ? shares.lower : shares.upper) =
          middle;
    }
    return shares.upper;
  }

  Division* division_;
  const NetworkField* field_;
  const ExecutorView* executor_;
  Graph graph_;
  std::vector<Strut> struts_;
  StrutTree tree_;
  std::vector<double> radii_;  ///< Of each node's sphere.
  std::vector<double> least_;  ///< The field's least value on it.
  Path lowest_;                ///< Where that is.
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/network/swc_table.hpp"
#include "sinew/io/detail/network/tidy_file.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/io/network_file.hpp"
#include "sinew/skeleton/detail/swept_volume.hpp"

namespace sinew::detail::swc {

/// Simulators take the links of a soma as truncated cones, which for a stack of discs is much less.
inline void warn_of_soma_volume(const std::vector<Strut>& links, Warnings& warnings) {
  double cones = 0;
  for (const Strut& link : links) {
    cones += link.is_ball() ? 0 : link.volume();
  }
  const double swept = cones > 0 ? swept_volume(links) : 0;
  if (std::abs(swept - cones) > 0.1 * cones) {
    warnings.push_back(
        "the soma is a stack of discs: as the spheres swept along it, which are "
        "skinned, its volume is about " +
        to_text(swept, 3) + "; as cones, by the usual convention, it is " + to_text(cones, 3));
  }
}

/// Turns samples into nodes and links, by the conventions for drawing a soma.
class TreeBuilder {
 public:
  explicit TreeBuilder(std::vector<Sample> samples)
      : samples_(std::move(samples)), roles_(samples_.size()) {
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      roles_[k].stand_in = k;
      roles_[k].has_ball = samples_[k].parent == no_parent;
    }
    // Only a root without children has a ball for being alone.
    for (const Sample& sample : samples_) {
      if (sample.parent != no_parent) {
        roles_[sample.parent].has_ball = false;
      }
    }
    for (const auto& [first, soma] : somas()) {
      interpret(soma);
    }
  }

  NetworkFile finish(Warnings warnings) && {
    warn_count(warnings, "read", three_point_somas_, "three-point soma", "as a ball");
    warn_count(warnings, "read", contours_, "soma contour", "as thin links, not as a solid");
    Network network;
    warn_of_soma_volume(soma_links_, warnings);
    TidyOptions options{.weld = false, .weld_points = true};
    add_nodes(network);
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      if (samples_[k].parent == no_parent) {
        options.points.push_back(roles_[k].node);
      } else if (roles_[k].stand_in == k) {
        network.links.push_back(link(roles_[samples_[k].parent].stand_in, k));
      }
    }
    return tidy_file({std::move(network), false, std::move(warnings)}, options);
  }

 private:
  /// Samples of the soma's type that are linked to each other.
  using Soma = std::vector<std::size_t>;

  struct Role {
    std::size_t stand_in = 0;  ///< Itself, or the centre for a side of a three-point soma.
    std::size_t node = 0;
    bool has_ball = false;
  };

  [[nodiscard]] bool has_soma_parent(std::size_t k) const {
    return samples_[k].parent != no_parent && samples_[samples_[k].parent].is_soma();
  }

  [[nodiscard]] double distance(std::size_t a, std::size_t b) const {
    return (samples_[a].position - samples_[b].position).norm();
  }

  [[nodiscard]] std::map<std::size_t, Soma> somas() const {
    DisjointSets groups(samples_.size());
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      if (samples_[k].is_soma() && has_soma_parent(k)) {
        groups.unite(k, samples_[k].parent);
      }
    }
    std::map<std::size_t, Soma> result;
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      if (samples_[k].is_soma()) {
        result[groups.find(k)].push_back(k);
      }
    }
    return result;
  }

  /// A centre with two children, nominally one radius to either side and of the same radius.
  [[nodiscard]] bool is_three_point(const Soma& soma, std::size_t centre) const {
    const double reach = 1.5 * samples_[centre].radius;
    const auto is_side = [&](std::size_t k) {
      return samples_[k].parent == centre && distance(k, centre) <= reach &&
             samples_[k].radius <= reach;
    };
    return soma.size() == 3 && std::ranges::count_if(soma, is_side) == 2;
  }

  /// A thin line that is much longer than the way straight across it.
  [[nodiscard]] bool is_contour(const Soma& soma, double thickest) const {
    Vector3 centroid = Vector3::Zero();
    double length = 0;
    for (const std::size_t k : soma) {
      centroid += samples_[k].position / static_cast<double>(soma.size());
      length += has_soma_parent(k) ? distance(k, samples_[k].parent) : 0;
    }
    double reach = 0;
    for (const std::size_t k : soma) {
      reach = std::max(reach, (samples_[k].position - centroid).norm());
    }
    return length > 3 * reach && thickest < reach / 4;
  }

  void interpret(const Soma& soma) {
    const std::size_t top =
        *std::ranges::find_if(soma, [&](std::size_t k) { return !has_soma_parent(k); });
    if (soma.size() == 1 || is_three_point(soma, top)) {
      three_point_somas_ += soma.size() == 3 ? 1U : 0U;
      for (const std::size_t k : soma) {
        roles_[k].stand_in = top;
      }
      roles_[top].has_ball = true;
      return;
    }
    // The id breaks a tie, so that the order of the lines does not matter.
    const std::size_t thickest = std::ranges::max(
        soma, {}, [&](std::size_t k) { return std::pair(samples_[k].radius, -samples_[k].id); });
    if (is_contour(soma, samples_[thickest].radius)) {
      ++contours_;
    } else {
      roles_[thickest].has_ball = true;
      for (const std::size_t k : soma) {
        if (has_soma_parent(k)) {
          const Sample& from = samples_[samples_[k].parent];
          soma_links_.push_back(
              {from.position, samples_[k].position, {from.radius, samples_[k].radius}});
        }
      }
    }
  }

  void add_nodes(Network& network) {
    for (std::size_t k = 0; k < samples_.size(); ++k) {
      if (roles_[k].stand_in == k) {
        const Sample& sample = samples_[k];
        roles_[k].node = network.nodes.size();
        network.nodes.push_back(
            {sample.position, roles_[k].has_ball ? sample.radius : 0, sample.id, sample.type});
      }
    }
  }

  /// A branch leaves a soma at its own radius, not as a cone as wide as the soma.
  [[nodiscard]] Network::Link link(std::size_t a, std::size_t b) const {
    const auto radius = [&](std::size_t own, std::size_t other) {
      return samples_[samples_[own].is_soma() && !samples_[other].is_soma() ? other : own].radius;
    };
    return {{roles_[a].node, roles_[b].node}, {radius(a, b), radius(b, a)}};
  }

  std::vector<Sample> samples_;
  std::vector<Role> roles_;
  std::vector<Strut> soma_links_;  ///< Of the somas that are chains.
  std::size_t three_point_somas_ = 0;
  std::size_t contours_ = 0;
};

inline NetworkFile parse(std::string_view bytes, const std::string& name) {
  TableReader table;
  for_each_line(decode_text(bytes, name), name,
                [&](std::string_view line, int number) { table.read_line(line, number); });
  Warnings warnings;
  TreeBuilder builder(std::move(table).finish(name, warnings));
  return std::move(builder).finish(std::move(warnings));
}

}  // namespace sinew::detail::swc

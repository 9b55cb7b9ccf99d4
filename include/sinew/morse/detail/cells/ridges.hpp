#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/geometry/detail/shortest_paths.hpp"
#include "sinew/morse/detail/cells/gradient_flow.hpp"

namespace sinew::detail::cells {

/// The 0-cells and 1-cells as one graph. Curves that run together share their nodes, so each peak
/// is the root of a tree, and each bridge is one edge between two trees.
///
/// A curve that runs into another saddle, as in a symmetric model, goes on to one side of it. That
/// is the limit of a generic flow, and whatever is attached to this graph agrees on the side.
class Ridges {
 public:
  struct Node {
    Vector3 position;
    double value = 0;
    std::size_t root = no_position;  ///< Its peak, among the critical points.
    std::size_t up = no_position;    ///< The next node towards that.
    std::vector<std::size_t> neighbours{};
    std::size_t bridge = no_position;  ///< If it is a bridge, that critical point,
    std::size_t over = no_position;    ///< and its neighbour in the other tree.
  };

  /// The flow must outlive it.
  Ridges(const GradientFlow& flow, const ExecutorView& executor)
      : flow_(&flow), node_of_(flow.points().size(), no_position), trees_(flow.points().size()) {
    const std::span<const CriticalPoint> points = flow.points();
    std::vector<Climb> climbs(2 * points.size());
    executor.for_each(climbs.size(), [&](std::size_t k) {
      if (points[k / 2].index == bridge) {
        climbs[k] = climb(points[k / 2], k % 2 == 0 ? -1 : 1);
      }
    });
    for (std::size_t k = points.size(); k-- > 0;) {
      if (points[k].index == peak) {
        node_of_[k] = add({points[k].position, points[k].value, k});
      }
    }
    for (std::size_t k = points.size(); k-- > 0;) {
      if (points[k].index == bridge) {
        add_bridge(k, climbs[2 * k], climbs[2 * k + 1]);
      }
    }
    tree_ = BoxTree(nodes_, [&](const Node& node) {
      return Box(node.position).extend((node.up == no_position ? node : nodes_[node.up]).position);
    });
  }

  [[nodiscard]] const Node& operator[](std::size_t node) const { return nodes_[node]; }

  /// Of a peak or a bridge; `no_position` if a curve of the bridge reached no peak.
  [[nodiscard]] std::size_t node_of(std::size_t point) const { return node_of_[point]; }

  /// The places from a node up to its peak.
  [[nodiscard]] Path way_up(std::size_t node) const {
    Path path;
    for (; node != no_position; node = nodes_[node].up) {
      path.push_back(nodes_[node].position);
    }
    return path;
  }

  /// The nearer end of the nearest edge within `reach`, among nodes above `floor`; or
  /// `no_position`.
  [[nodiscard]] std::size_t landing(const Vector3& point, double reach, double floor) const {
    std::size_t found = no_position;
    tree_.for_each_overlap(Ball{point, reach}.bounds(), [&](std::size_t k) {
      const double distance = distance_to_edge(k, point);
      if (distance < reach && nodes_[above(k)].value > floor) {
        const bool is_nearer = (nodes_[k].position - point).squaredNorm() <
                               (nodes_[above(k)].position - point).squaredNorm();
        found = is_nearer && nodes_[k].value > floor ? k : above(k);
        reach = distance;
      }
    });
    return found;
  }

  /// The shortest way between two nodes that stays above `floor`, if it is within `limit`.
  [[nodiscard]] std::vector<std::size_t> way(std::size_t from, std::size_t to, double limit,
                                             double floor) const {
    // An edge is named by its end that is nearer to `to`.
    const ShortestPaths paths(to, from, limit, [&](std::size_t node, ShortestPaths& search) {
      for (const std::size_t next : nodes_[node].neighbours) {
        if (nodes_[next].value > floor) {
          search.step(next, node, (nodes_[next].position - nodes_[node].position).norm());
        }
      }
    });
    std::vector<std::size_t> nodes = paths.edges_from(from);
    if (paths.distance(from) < infinity) {
      nodes.insert(nodes.begin(), from);
    }
    return nodes;
  }

 private:
  /// Half of a 1-cell, without its ends.
  struct Climb {
    std::vector<Node> nodes;
    std::vector<double> reaches;
    std::size_t end = no_position;
  };

  [[nodiscard]] std::size_t above(std::size_t node) const {
    return nodes_[node].up == no_position ? node : nodes_[node].up;
  }

  [[nodiscard]] double distance_to_edge(std::size_t node, const Vector3& point) const {
    return distance_to_segment(nodes_[node].position, nodes_[above(node)].position, point);
  }

  [[nodiscard]] Climb climb(const CriticalPoint& saddle, double side) const {
    constexpr std::size_t most_strides = 200'000;
    FlowSample here = flow_->at(saddle.position);
    const Vector3 away = side * spectrum(here.jet.hessian).vectors.col(2);
    here = flow_->at(saddle.position + 0.1 * flow_->spacing(here) * away);
    Climb climb;
    for (double value = saddle.value;
         climb.end == no_position && climb.nodes.size() < most_strides;) {
      const double spacing = flow_->spacing(here);
      value = std::max(value, here.jet.value);
      climb.nodes.push_back({here.position, value});
      climb.reaches.push_back(flow_->reach(spacing));
      climb.end = flow_->peak_near(here.position, 0.3 * spacing).value_or(no_position);
      here = flow_->stride(here, spacing / 2);
      if (here.position == climb.nodes.back().position) {
        break;
      }
    }
    return climb;
  }

  std::size_t add(Node node) {
    const std::size_t number = nodes_.size();
    trees_[node.root].push_back(number);
    nodes_.push_back(std::move(node));
    if (nodes_.back().up != no_position) {
      link(number, nodes_.back().up);
    }
    return number;
  }

  void link(std::size_t a, std::size_t b) {
    nodes_[a].neighbours.push_back(b);
    nodes_[b].neighbours.push_back(a);
  }

  /// Adds the part of a climb below where it joins its peak's tree, and returns its lowest node.
  std::size_t graft(const Climb& climb) {
    std::size_t up = node_of_[climb.end];
    std::size_t own = climb.nodes.size();
    for (; own > 1; --own) {
      const Vector3& position = climb.nodes[own - 1].position;
      const std::size_t nearest = std::ranges::min(
          trees_[climb.end], {}, [&](std::size_t k) { return distance_to_edge(k, position); });
      if (distance_to_edge(nearest, position) > climb.reaches[own - 1]) {
        break;
      }
      up = above(nearest);
    }
    while (own-- > 0) {
      up = add({climb.nodes[own].position, climb.nodes[own].value, climb.end, up});
    }
    return up;
  }

  void add_bridge(std::size_t point, const Climb& back, const Climb& forth) {
    if (back.end == no_position || forth.end == no_position) {
      return;
    }
    const CriticalPoint& saddle = flow_->points()[point];
    const std::size_t up = graft(back);
    const std::size_t over = graft(forth);
    node_of_[point] = add({saddle.position, saddle.value, back.end, up, {}, point, over});
    link(node_of_[point], over);
  }

  const GradientFlow* flow_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> node_of_;
  std::vector<std::vector<std::size_t>> trees_;  ///< The nodes of each peak.
  BoxTree tree_;                                 ///< Of the edge above each node.
};

}  // namespace sinew::detail::cells

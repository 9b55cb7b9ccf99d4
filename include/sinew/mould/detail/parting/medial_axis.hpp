#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "sinew/mould/detail/parting/ribbons.hpp"
#include "sinew/mould/detail/parting/voronoi.hpp"

namespace sinew::detail::mould {

/// Prunes the medial axis, and cuts the region along the rays from its nodes to their nearest
/// points (Choi, Choi and Moon, "Mathematical theory of medial axis transform").
///
/// A branch is pruned as long as what it served can be seen well from where it began. That part of
/// the outline becomes a cap: a cell whose step of the axis has no length. So only deep pockets
/// keep a branch, and every path is straight.
class MedialAxis {
 public:
  static Ribbons ribbons(const std::vector<Outline>& outlines, double size) {
    MedialAxis axis(outlines, size);
    axis.prune();
    for (const Edge& edge : axis.voronoi_.diagram().edges()) {
      if (axis.is_kept(edge) && axis.voronoi_.number(edge) % 2 == 0) {
        axis.add_nodes(edge);
      }
    }
    for (const Edge& edge : axis.voronoi_.diagram().edges()) {
      if (axis.is_kept(edge) && axis.first_cells_[axis.voronoi_.number(edge)] == no_index) {
        axis.add_ring(edge);
      }
    }
    return std::move(axis.ribbons_);
  }

 private:
  using Edge = Voronoi::Edge;

  /// The least sine between a cap's outline and a ray from its node.
  static constexpr double least_sight = 0.45;

  MedialAxis(const std::vector<Outline>& outlines, double size)
      : voronoi_(outlines, size),
        ribbons_{&outlines},
        degrees_(voronoi_.diagram().num_vertices()),
        node_of_(degrees_.size(), no_index),
        chains_(voronoi_.diagram().num_edges()),
        first_cells_(chains_.size(), no_index) {
    for (const Edge& edge : voronoi_.diagram().edges()) {
      is_kept_.push_back(voronoi_.is_medial(edge));
      if (is_kept_.back()) {
        ++degrees_[voronoi_.number(*edge.vertex0())];
      }
    }
  }

  [[nodiscard]] bool is_kept(const Edge& edge) const { return is_kept_[voronoi_.number(edge)]; }
  [[nodiscard]] const Outline& outline_of(const Edge& edge) const {
    return (*ribbons_.outlines)[voronoi_.site(edge).outline];
  }

  [[nodiscard]] double foot(const Edge& edge, const Vector3& point) const {
    const Voronoi::Site site = voronoi_.site(edge);
    return outline_of(edge).on_side(site.side, voronoi_.share(site, point));
  }

  /// Whether the edge that leaves a leaf may go. One that starts on the outline always does.
  [[nodiscard]] bool is_needless(const Edge& edge) const {
    const Outline& outline = outline_of(edge);
    const Vector3 viewpoint = voronoi_.place(*edge.vertex1());
    Range cap{foot(edge, viewpoint), foot(*edge.twin(), viewpoint)};
    cap.upper += voronoi_.site(*edge.twin()).side < voronoi_.site(edge).side ? outline.period() : 0;
    double sight = 1;
    outline.for_each_within(cap, [&](const Outline::Sample& sample, double /*t*/) {
      sight = std::min({sight, sine(sample.before, viewpoint - sample.point),
                        sine(sample.after, viewpoint - sample.point)});
    });
    const double radius = voronoi_.radius(edge, viewpoint);
    const double own_radius = voronoi_.radius(edge, voronoi_.place(*edge.vertex0()));
    return own_radius < 1e-6 * radius || (radius > 1e-6 * own_radius && sight >= least_sight);
  }

  /// From the thinnest places inward.
  void prune() {
    using Leaf = std::pair<double, const Edge*>;
    std::priority_queue<Leaf, std::vector<Leaf>, std::greater<>> leaves;
    const auto offer = [&](const Edge& edge) {
      if (is_kept(edge) && degrees_[voronoi_.number(*edge.vertex0())] == 1) {
        leaves.emplace(voronoi_.radius(edge, voronoi_.place(*edge.vertex0())), &edge);
      }
    };
    std::ranges::for_each(voronoi_.diagram().edges(), offer);
    while (!leaves.empty()) {
      const Edge& edge = *leaves.top().second;
      leaves.pop();
      if (!is_kept(edge) || !is_needless(edge)) {
        continue;
      }
      is_kept_[voronoi_.number(edge)] = is_kept_[voronoi_.number(*edge.twin())] = false;
      if (--degrees_[voronoi_.number(*edge.vertex1())] == 0) {
        const Index cell = ribbons_.size();
        ribbons_.cells.push_back({voronoi_.site(edge).outline,
                                  {0, outline_of(edge).period()},
                                  node_at(*edge.vertex1()),
                                  cell,
                                  cell});
      }
      for (const Edge* other = edge.twin()->rot_next(); other != edge.twin();
           other = other->rot_next()) {
        offer(*other);
      }
    }
  }

  Index node_at(const Voronoi::Vertex& vertex) {
    Index& node = node_of_[voronoi_.number(vertex)];
    return node = node == no_index ? ribbons_.add_node(voronoi_.place(vertex)) : node;
  }

  /// An edge runs against the outline on its left, so its chain goes from its end to its start.
  void add_nodes(const Edge& edge) {
    Path between;
    voronoi_.add_points(edge, voronoi_.place(*edge.vertex1()), voronoi_.place(*edge.vertex0()), 10,
                        between);
    std::vector<Index>& chain = chains_[voronoi_.number(edge)] = {node_at(*edge.vertex1())};
    for (const Vector3& point : between) {
      chain.push_back(ribbons_.add_node(point));
    }
    chain.push_back(node_at(*edge.vertex0()));
    chains_[voronoi_.number(*edge.twin())].assign(chain.rbegin(), chain.rend());
  }

  void add_ring(const Edge& first) {
    const Outline& outline = outline_of(first);
    const Index begin = ribbons_.size();
    const double start = foot(first, voronoi_.place(*first.vertex1()));
    double reached = start;
    double shift = 0;
    const auto add_cell = [&](Index node, double to) {
      const Range range{reached, std::clamp(to, reached, start + outline.period())};
      ribbons_.cells.push_back(
          {voronoi_.site(first).outline, range, node, ribbons_.size() + 1, ribbons_.size() - 1});
      reached = range.upper;
    };
    for (const Edge* edge = &first; first_cells_[voronoi_.number(*edge)] == no_index;) {
      const std::vector<Index>& chain = chains_[voronoi_.number(*edge)];
      first_cells_[voronoi_.number(*edge)] = ribbons_.size();
      for (std::size_t k = 1; k < chain.size(); ++k) {
        add_cell(chain[k - 1], shift + foot(*edge, ribbons_.nodes[chain[k]]));
      }
      pair_cells(*edge);
      const Edge* next = edge->prev();
      while (!is_kept(*next)) {
        next = next->twin()->prev();
      }
      shift += voronoi_.site(*next).side < voronoi_.site(*edge).side ? outline.period() : 0;
      add_cell(chain.back(), shift + foot(*next, ribbons_.nodes[chain.back()]));
      edge = next;
    }
    ribbons_.cells.back().next = begin;
    ribbons_.cells[begin].previous = ribbons_.size() - 1;
  }

  void pair_cells(const Edge& edge) {
    const auto count = static_cast<Index>(chains_[voronoi_.number(edge)].size() - 1);
    const Index other = first_cells_[voronoi_.number(*edge.twin())];
    for (Index k = 0; k < count && other != no_index; ++k) {
      ribbons_.pair(first_cells_[voronoi_.number(edge)] + k, other + count - 1 - k);
    }
  }

  Voronoi voronoi_;
  Ribbons ribbons_;
  std::vector<bool> is_kept_;  ///< By edge.
  std::vector<int> degrees_;
  std::vector<Index> node_of_;
  std::vector<std::vector<Index>> chains_;
  std::vector<Index> first_cells_;
};

}  // namespace sinew::detail::mould

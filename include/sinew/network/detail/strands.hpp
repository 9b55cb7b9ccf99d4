#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/network/detail/graph.hpp"
#include "sinew/network/detail/near_pairs.hpp"

// Why a tame stretch of a strand has no surface but its own tube.
//
// Call a stretch tame if all pieces that can act on one point belong to its strand, and point
// within an angle β of one direction, with W tan β less than their widths, of which W is the
// largest. The gradient is a positive sum of the directions to the skeleton in reach, so a critical
// point at which the field is positive lies in the hull of those pieces. That hull is within
// W tan β of the strand. As this is less than the widths, and stays so when they all shrink, the
// place where the field is positive shrinks to the strand, and encloses no void. So a stray piece
// or a void would need a peak or a pit in that hull, which tube_core.hpp rules out.

namespace sinew::detail {

/// The positions from `begin` up to `end`.
struct Slice {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// A piece, as one of a strand's.
struct Bead {
  Strut strut;  ///< Turned to run as the strand does.
  std::size_t piece = 0;
  std::size_t strand = 0;
  Slice window;     ///< The beads that can act on a point on which this one does.
  double hull = 0;  ///< Critical points that are nearest to it are no farther than this.
  bool tame = true;
};

/// A path of pieces that neither forks nor passes a ball.
struct Strand {
  Slice beads;
  std::array<bool, 2> free{};  ///< Whether nothing is joined to its start, and to its end.
};

/// The pieces of a network, threaded into strands.
class Strands {
 public:
  /// `pairs` are those of `struts_of` the network whose kernels, `reach` radii wide, overlap.
  Strands(const Graph& graph, std::span<const Pair> pairs, double reach)
      : graph_(&graph), bead_of_(graph.network().links.size(), nothing) {
    const Network& network = graph.network();
    beads_.reserve(network.links.size());
    for (const bool rings : {false, true}) {
      for (std::size_t node = 0; node < network.nodes.size(); ++node) {
        for (const std::size_t piece : graph.links_at(node)) {
          if (bead_of_[piece] == nothing && (rings || !is_passage(node))) {
            thread(node, piece);
          }
        }
      }
    }
    std::for_each(pairs.begin(), pairs.end(), [&](const Pair& pair) { overlap(pair); });
    for (std::size_t k = 0; k < beads_.size(); ++k) {
      judge_from(k, reach);
    }
  }

  [[nodiscard]] const std::vector<Bead>& beads() const { return beads_; }
  [[nodiscard]] const Strand& strand_of(std::size_t bead) const {
    return strands_[beads_[bead].strand];
  }

 private:
  [[nodiscard]] bool is_bare(std::size_t node, std::size_t degree) const {
    return graph_->links_at(node).size() == degree && graph_->network().nodes[node].ball == 0;
  }
  [[nodiscard]] bool is_passage(std::size_t node) const { return is_bare(node, 2); }

  void thread(std::size_t node, std::size_t piece) {
    Strand strand{{beads_.size(), 0}, {is_bare(node, 1), false}};
    while (bead_of_[piece] == nothing) {
      const Strut strut = strut_of(graph_->network(), graph_->network().links[piece]);
      bead_of_[piece] = beads_.size();
      beads_.push_back({graph_->side(piece, node) == 0 ? strut : strut.part(1, 0),
                        piece,
                        strands_.size(),
                        {beads_.size(), beads_.size() + 1}});
      node = graph_->across(piece, node);
      if (is_passage(node)) {
        piece = graph_->links_at(node)[graph_->links_at(node)[0] == piece ? 1 : 0];
      }
    }
    strand.beads.end = beads_.size();
    strand.free[1] = is_bare(node, 1);
    strands_.push_back(strand);
  }

  /// A strand that comes back to itself counts as another.
  void overlap(const Pair& pair) {
    constexpr std::size_t longest_window = 200;
    const auto bead = [&](std::size_t k) { return k < bead_of_.size() ? bead_of_[k] : nothing; };
    const std::size_t first = std::min(bead(pair[0]), bead(pair[1]));
    const std::size_t last = std::max(bead(pair[0]), bead(pair[1]));
    if (last != nothing && beads_[first].strand == beads_[last].strand &&
        last - first < longest_window) {
      beads_[first].window.end = std::max(beads_[first].window.end, last + 1);
      beads_[last].window.begin = std::min(beads_[last].window.begin, first);
      return;
    }
    for (const std::size_t k : {first, last}) {
      if (k != nothing) {
        beads_[k].tame = false;
      }
    }
  }

  /// Judges the sets of beads that start with this one.
  void judge_from(std::size_t first, double reach) {
    const std::span<Bead> set = std::span(beads_).subspan(first, beads_[first].window.end - first);
    Range radii{infinity, 0};
    for (const Bead& bead : set) {
      radii = {std::min(radii.lower, bead.strut.thinnest()),
               std::max(radii.upper, bead.strut.thickest())};
    }
    const double spread = radii.upper * tangent_of_spread(set);
    for (Bead& bead : set) {
      bead.hull = std::max(bead.hull, reach * spread);
      bead.tame = bead.tame && spread < 0.8 * radii.lower;
    }
  }

  /// tan β, about the axis midway between two directions that are far apart.
  static double tangent_of_spread(std::span<const Bead> set) {
    const auto farthest_from = [&](const Vector3& axis) {
      Vector3 farthest = set.front().strut.direction();
      for (const Bead& bead : set.subspan(1)) {
        const Vector3 direction = bead.strut.direction();
        farthest = direction.dot(axis) < farthest.dot(axis) ? direction : farthest;
      }
      return farthest;
    };
    const Vector3 one = farthest_from(set.front().strut.direction());
    const Vector3 axis = (one + farthest_from(one)).normalized();
    const Vector3 widest = farthest_from(axis);
    if (!(widest.dot(axis) > 0)) {
      return infinity;
    }
    return widest.cross(axis).norm() / widest.dot(axis) + 1e-7;
  }

  const Graph* graph_;
  std::vector<std::size_t> bead_of_;
  std::vector<Bead> beads_;
  std::vector<Strand> strands_;
};

}  // namespace sinew::detail

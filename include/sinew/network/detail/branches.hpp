#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/network/detail/near_pairs.hpp"
#include "sinew/skeleton/detail/graph.hpp"

// Why a tubular stretch of a branch has no surface but its own tube.
//
// Call a stretch tubular if all pieces that can act on one point belong to its branch, and point
// within an angle β of one direction, with W tan β less than their widths, of which W is the
// largest. The gradient is a positive sum of the directions to the skeleton in reach, so a critical
// point at which the field is positive lies in the hull of those pieces. That hull is within
// W tan β of the branch. As this is less than the widths, and stays so when they all shrink, the
// place where the field is positive shrinks to the branch, and encloses no void. So a stray piece
// or a void would need a peak or a pit in that hull, which tube_core.hpp rules out.

namespace sinew::detail {

/// The positions from `begin` up to `end`.
struct Slice {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// A piece, as one of a branch's.
struct BranchElement {
  Strut strut;  ///< Turned to run as the branch does.
  std::size_t piece = 0;
  std::size_t branch = 0;
  Slice window;     ///< The elements that can act on a point on which this one does.
  double hull = 0;  ///< Critical points that are nearest to it are no farther than this.
  bool tubular = true;
};

/// A path of pieces that neither forks nor passes a ball.
struct Branch {
  Slice elements;
  std::array<bool, 2> free{};  ///< Whether nothing is joined to its start, and to its end.
};

/// The pieces of a network, sorted into branches.
class Branches {
 public:
  /// `pairs` are those of `struts_of` the network whose kernels, `reach` radii wide, overlap.
  Branches(const Graph& graph, std::span<const Pair> pairs, double reach)
      : graph_(&graph), element_of_(graph.network().links.size(), no_position) {
    const Network& network = graph.network();
    elements_.reserve(network.links.size());
    for (const bool rings : {false, true}) {
      for (std::size_t node = 0; node < network.nodes.size(); ++node) {
        for (const std::size_t piece : graph.links_at(node)) {
          if (element_of_[piece] == no_position && (rings || !is_passage(node))) {
            follow(node, piece);
          }
        }
      }
    }
    std::for_each(pairs.begin(), pairs.end(), [&](const Pair& pair) { overlap(pair); });
    for (std::size_t k = 0; k < elements_.size(); ++k) {
      judge_from(k, reach);
    }
  }

  [[nodiscard]] const std::vector<BranchElement>& elements() const { return elements_; }
  [[nodiscard]] const Branch& branch_of(std::size_t element) const {
    return branches_[elements_[element].branch];
  }

 private:
  [[nodiscard]] bool is_bare(std::size_t node, std::size_t degree) const {
    return graph_->links_at(node).size() == degree && graph_->network().nodes[node].ball == 0;
  }
  [[nodiscard]] bool is_passage(std::size_t node) const { return is_bare(node, 2); }

  void follow(std::size_t node, std::size_t piece) {
    Branch branch{{elements_.size(), 0}, {is_bare(node, 1), false}};
    while (element_of_[piece] == no_position) {
      const Strut strut = strut_of(graph_->network(), graph_->network().links[piece]);
      element_of_[piece] = elements_.size();
      elements_.push_back({graph_->side(piece, node) == 0 ? strut : strut.part(1, 0),
                           piece,
                           branches_.size(),
                           {elements_.size(), elements_.size() + 1}});
      node = graph_->across(piece, node);
      if (is_passage(node)) {
        piece = graph_->links_at(node)[graph_->links_at(node)[0] == piece ? 1 : 0];
      }
    }
    branch.elements.end = elements_.size();
    branch.free[1] = is_bare(node, 1);
    branches_.push_back(branch);
  }

  /// A branch that comes back to itself counts as another.
  void overlap(const Pair& pair) {
    constexpr std::size_t longest_window = 200;
    const auto element = [&](std::size_t k) {
      return k < element_of_.size() ? element_of_[k] : no_position;
    };
    const std::size_t first = std::min(element(pair[0]), element(pair[1]));
    const std::size_t last = std::max(element(pair[0]), element(pair[1]));
    if (last != no_position && elements_[first].branch == elements_[last].branch &&
        last - first < longest_window) {
      elements_[first].window.end = std::max(elements_[first].window.end, last + 1);
      elements_[last].window.begin = std::min(elements_[last].window.begin, first);
      return;
    }
    for (const std::size_t k : {first, last}) {
      if (k != no_position) {
        elements_[k].tubular = false;
      }
    }
  }

  /// Judges the sets of elements that start with this one.
  void judge_from(std::size_t first, double reach) {
    const std::span<BranchElement> set =
        std::span(elements_).subspan(first, elements_[first].window.end - first);
    Range radii{infinity, 0};
    for (const BranchElement& element : set) {
      radii = {std::min(radii.lower, element.strut.thinnest()),
               std::max(radii.upper, element.strut.thickest())};
    }
    const double spread = radii.upper * tangent_of_spread(set);
    for (BranchElement& element : set) {
      element.hull = std::max(element.hull, reach * spread);
      element.tubular = element.tubular && spread < 0.8 * radii.lower;
    }
  }

  /// tan β, about the axis midway between two directions that are far apart.
  static double tangent_of_spread(std::span<const BranchElement> set) {
    const auto farthest_from = [&](const Vector3& axis) {
      Vector3 farthest = set.front().strut.direction();
      for (const BranchElement& element : set.subspan(1)) {
        const Vector3 direction = element.strut.direction();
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
  std::vector<std::size_t> element_of_;
  std::vector<BranchElement> elements_;
  std::vector<Branch> branches_;
};

}  // namespace sinew::detail

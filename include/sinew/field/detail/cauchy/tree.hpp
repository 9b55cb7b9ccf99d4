#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/field/detail/cauchy/far_field.hpp"
#include "sinew/field/detail/cauchy/terms.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The pieces of a Cauchy field, summed to within a tolerance: near ones in closed form, and far
/// clusters by their series. Each lane chooses for itself, and adds in the tree's own order.
class CauchyTree {
 public:
  CauchyTree() : leaves_(1) {}

  /// With no tolerance, or few pieces, there is no tree: one leaf holds them all.
  CauchyTree(std::span<const CauchyPiece> pieces, double tolerance) : tolerance_(tolerance) {
    if (tolerance > 0 && pieces.size() > ClusterTree::leaf_size) {
      build(pieces);
      return;
    }
    CauchyTerms& all = leaves_.emplace_back();
    for (const CauchyPiece& piece : pieces) {
      all.add(piece);
    }
  }

  /// About the microseconds that one query takes.
  [[nodiscard]] double cost() const {
    double sum = 0;
    for (const CauchyTerms& leaf : leaves_) {
      sum += leaf.cost();
    }
    return sum * std::min(usual_leaves / static_cast<double>(leaves_.size()), 1.0);
  }

  template <Order order>
  [[nodiscard]] Sums sum(const Probe& probe) const {
    if (tree_.empty()) {
      return leaves_.front().sum<order>(probe);
    }
    Walk walk{.sums = {}, .rest = broadcast(tolerance_)};
    visit<order>(0, Lanes{} == Lanes{}, probe, walk);
    return walk.sums;
  }

 private:
  /// No cluster takes more of what is left of the tolerance, so their sum never reaches it.
  static constexpr double share_of_rest = 1.0 / 64;

  /// A query of a large model costs about as much as this many leaves.
  static constexpr double usual_leaves = 128;

  struct Walk {
    Sums sums;
    Lanes rest{};  ///< Of the tolerance.
  };

  void build(std::span<const CauchyPiece> pieces) {
    std::vector<TermCluster> clusters(pieces.size());
    std::ranges::transform(pieces, clusters.begin(),
                           [](const CauchyPiece& piece) { return PointSources().add(piece); });
    tree_ = ClusterTree(clusters);

    PointSources sources;
    std::vector<std::size_t> starts = {0};
    leaves_.resize((pieces.size() - 1) / ClusterTree::leaf_size + 1);
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      const CauchyPiece& piece = pieces[tree_.order()[k]];
      leaves_[k / ClusterTree::leaf_size].add(piece);
      sources.add(piece);
      starts.push_back(sources.all().size());
    }
    far_fields_.reserve(tree_.nodes().size());
    for (const ClusterTree::Node& node : tree_.nodes()) {
      const std::size_t count = starts[node.end] - starts[node.begin];
      far_fields_.emplace_back(node.cluster,
                               std::span(sources.all()).subspan(starts[node.begin], count));
    }
  }

  /// Adds node k in the `pending` lanes.
  template <Order order>
  void visit(std::size_t k, Mask pending, const Probe& probe, Walk& walk) const {
    const FarField::View view = far_fields_[k].view_from(probe.centre);
    const Lanes error = view.error();
    const Mask by_series = pending & (error < share_of_rest * walk.rest);
    if (any(by_series)) {
      const auto [jet, bounds] = far_fields_[k].share(view, probe);
      walk.sums.add_approximation<order>(jet, bounds, by_series);
      walk.rest -= by_series ? error : Lanes{};
    }
    const Mask opened = pending & ~by_series;
    if (!any(opened)) {
      return;
    }
    const ClusterTree::Node& node = tree_.nodes()[k];
    if (node.is_leaf()) {
      walk.sums.add<order>(leaves_[node.leaf()].sum<order>(probe), opened);
    } else {
      visit<order>(node.children, opened, probe, walk);
      visit<order>(node.children + 1, opened, probe, walk);
    }
  }

  double tolerance_ = 0;
  ClusterTree tree_;
  std::vector<FarField> far_fields_;  ///< For each node.
  std::vector<CauchyTerms> leaves_;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/network/detail/network_field.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// The ends of a network that are to be cut. Each is skinned with a short link beyond it, its stub,
/// so that the solid has its full section at the node.
class FreeEnds {
 public:
  struct End {
    std::size_t node = 0;
    std::size_t link = 0;
  };

  /// The network must outlive this. Throws InputError if the options name what is no free end.
  FreeEnds(const Network& network, const SkinOptions& options, const NetworkField& field)
      : given_(&network) {
    if (options.ends != EndStyle::round ||
        (options.calibrate && std::ranges::any_of(network.nodes, &Network::Node::is_flat))) {
      choose(options.ends, options.end_nodes);
      size_stubs(field);
      const auto is_other = [](const Network::Node& node) {
        return node.type != Network::soma_type;
      };
      leave_hidden(options.end_nodes.empty() && std::ranges::any_of(network.nodes, is_other));
    }
  }

  [[nodiscard]] const Network& given() const { return *given_; }

  /// The k-th has the k-th of the nodes and of the links that `skinned` adds.
  [[nodiscard]] std::span<const End> chosen() const { return chosen_; }

  [[nodiscard]] const std::vector<RoundEnd>& left_round() const { return round_; }

  [[nodiscard]] const Network& skinned() const { return chosen_.empty() ? *given_ : with_stubs_; }

  /// Gives up each chosen end that has a reason.
  void leave_round(std::span<const std::string> reasons) {
    const std::vector<End> all = std::exchange(chosen_, {});
    with_stubs_ = *given_;
    for (std::size_t k = 0; k < all.size(); ++k) {
      const Network::Node& node = given_->nodes[all[k].node];
      if (!reasons[k].empty()) {
        round_.push_back({node.id, node.position, reasons[k]});
        continue;
      }
      const Strut last = outward(all[k]);
      const double radius = last.radii[1];
      chosen_.push_back(all[k]);
      Network::Link& link = with_stubs_.links[all[k].link];
      link.radii.at(link.nodes[0] == all[k].node ? 0 : 1) = radius;
      with_stubs_.nodes[all[k].node].ball = 0;
      with_stubs_.links.push_back(
          {{all[k].node, with_stubs_.nodes.size()}, {radius, radius}, stub_boost_ * last.boost});
      with_stubs_.nodes.push_back(
          {last.b + stub_length_ * radius * last.direction(), 0, node.id, node.type});
    }
    std::ranges::stable_sort(round_, {}, &RoundEnd::node);
  }

 private:
  /// A ball that is hardly wider than the link, as at the root of a vessel, gives it its radius.
  [[nodiscard]] Strut outward(const End& end) const {
    const Network::Link& link = given_->links[end.link];
    const Strut strut = strut_of(*given_, link);
    Strut last = link.nodes[1] == end.node ? strut : strut.part(1, 0);
    if (const double ball = given_->nodes[end.node].ball; ball < 1.25 * last.radii[1]) {
      last.radii[1] = std::max(last.radii[1], ball);
    }
    return last;
  }

  /// The root of a vessel may have a soma's type too, but its branch stays about as thick.
  [[nodiscard]] bool is_in_soma(const End& end, const Graph& graph) const {
    const auto is_soma = [&](std::size_t node) {
      return given_->nodes[node].type == Network::soma_type;
    };
    if (!is_soma(end.node) || is_soma(graph.across(end.link, end.node))) {
      return is_soma(end.node);
    }
    const double radius = outward(end).radii[1];
    End at = end;
    for (double way = 0; way < 4 * radius;) {
      way += given_->length(given_->links[at.link]);
      at.node = graph.across(at.link, at.node);
      if (given_->links[at.link].radii.at(graph.side(at.link, at.node)) < radius / 2) {
        return true;
      }
      const std::span<const std::size_t> links = graph.links_at(at.node);
      if (links.size() != 2) {
        break;
      }
      at.link = links[0] == at.link ? links[1] : links[0];
    }
    return false;
  }

  void choose(EndStyle style, std::vector<std::int64_t> ids) {
    std::ranges::sort(ids);
    const Graph graph(*given_);
    std::vector<bool> is_in_face(given_->nodes.size());
    for (const Network::Face& face : given_->faces) {
      is_in_face[face.nodes[0]] = is_in_face[face.nodes[1]] = is_in_face[face.nodes[2]] = true;
    }
    std::vector<std::int64_t> found;
    for (std::size_t node = 0; node < given_->nodes.size(); ++node) {
      const std::int64_t id = given_->nodes[node].id;
      const bool is_asked =
          style != EndStyle::round && (ids.empty() || std::ranges::binary_search(ids, id));
      if (graph.links_at(node).size() == 1 && !is_in_face[node] &&
          (is_asked || given_->nodes[node].is_flat)) {
        chosen_.push_back({node, graph.links_at(node).front()});
        found.push_back(id);
      }
    }
    std::ranges::sort(found);
    for (const std::int64_t id : ids) {
      if (!std::ranges::binary_search(found, id)) {
        throw InputError("no free end has the id " + std::to_string(id) +
                         "; expected that of a node with one link");
      }
    }
  }

  /// A stub gives its node's section most of the field that an endless link would, and its boost
  /// makes up the rest. The boost also keeps calibration from rounding its tip out.
  void size_stubs(const NetworkField& field) {
    constexpr double step = 0.02;
    std::vector<double> sums{0};
    for (int k = 0; k < 1000; ++k) {
      sums.push_back(sums.back() + field.of_ball(std::hypot(1, (k + 0.5) * step)));
    }
    const auto enough = std::ranges::lower_bound(sums, 0.95 * sums.back());
    stub_length_ = step * static_cast<double>(enough - sums.begin());
    stub_boost_ = std::max(sums.back() / *enough, 1.001);
  }

  /// Spares most of the attempts that the mesh would refuse.
  void leave_hidden(bool spares_somas) {
    const std::vector<Strut> struts = struts_of(*given_);
    const Owners owners(struts);
    const Graph graph(*given_);
    std::vector<std::string> reasons;
    for (const End& end : chosen_) {
      const Strut last = outward(end);
      const Vector3 ahead = last.radii[1] * last.direction();
      const Vector3 aside = last.radii[1] * ahead.unitOrthogonal();
      const auto is_covered = [&](const Vector3& offset) {
        return owners.of(last.b + offset).distance < 1;
      };
      bool is_flanked = false;
      for (int k = 0; k < 12; ++k) {
        const double angle = k * std::numbers::pi / 6;
        is_flanked =
            is_flanked || is_covered(1.4 * (std::cos(angle) * aside +
                                            std::sin(angle) * last.direction().cross(aside)));
      }
      std::string& reason = reasons.emplace_back();
      if (given_->nodes[end.node].ball > last.radii[1]) {
        reason = "it is a ball";
      } else if (spares_somas && is_in_soma(end, graph)) {
        reason = "it is part of a soma";
      } else if (is_covered(1.25 * ahead)) {
        reason = "it is buried";
      } else if (is_flanked) {
        reason = "it lies in a junction or a bend";
      }
    }
    leave_round(reasons);
  }

  const Network* given_;
  Network with_stubs_;
  std::vector<End> chosen_;
  std::vector<RoundEnd> round_;
  double stub_length_ = 0;  ///< In radii.
  double stub_boost_ = 1;
};

}  // namespace sinew::detail

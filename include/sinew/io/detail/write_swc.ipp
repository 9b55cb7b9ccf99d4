#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/write_swc.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew {
namespace detail {

/// The rows of a network's trees. The network must outlive this.
class SwcRows {
 public:
  explicit SwcRows(const Network& network)
      : network_(&network),
        graph_(network),
        thickest_(thickest_at_nodes(network)),
        is_done_(network.nodes.size()) {
    if (!network.faces.empty()) {
      throw InputError("SWC cannot hold faces; expected only links");
    }
    number_nodes();
    std::vector<bool> is_child(network.nodes.size());
    for (const Network::Link& link : network.links) {
      is_child[link.nodes[1]] = true;
    }
    for (const bool takes_children : {false, true}) {
      for (std::size_t node = 0; node < is_done_.size(); ++node) {
        if (!is_done_[node] && is_child[node] == takes_children) {
          add_tree(node);
        }
      }
    }
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  /// A link that is yet to be followed, from a node that was written with some radius.
  struct Way {
    std::size_t link;
    std::size_t from;
    double radius;
  };

  void number_nodes() {
    for (const Network::Node& node : network_->nodes) {
      last_id_ = std::max(last_id_, node.id);
    }
    std::unordered_set<std::int64_t> taken;
    for (const Network::Node& node : network_->nodes) {
      ids_.push_back(node.id >= 0 && taken.insert(node.id).second ? node.id : ++last_id_);
    }
  }

  [[nodiscard]] bool is_soma(std::size_t node) const {
    return network_->nodes[node].type == Network::soma_type;
  }

  [[nodiscard]] double radius_at(std::size_t link, std::size_t node) const {
    return network_->links[link].radii.at(graph_.side(link, node));
  }

  /// That of a soma is its ball's, or its own links'. Any other node has that of the link by which
  /// it is reached.
  [[nodiscard]] double radius_of(std::size_t node, std::size_t link) const {
    const Network::Node& own = network_->nodes[node];
    if (link != no_position && !is_soma(node) && own.ball > thickest_[node]) {
      throw InputError("SWC cannot hold the ball at node " + std::to_string(own.id) +
                       "; expected a soma, or no ball thicker than its links");
    }
    for (const std::size_t other :
         is_soma(node) ? graph_.links_at(node) : std::span<const std::size_t>()) {
      if (is_soma(graph_.across(other, node))) {
        return radius_at(is_soma(graph_.across(link, node)) ? link : other, node);
      }
    }
    return link == no_position || (is_soma(node) && own.ball > 0) ? own.ball
                                                                  : radius_at(link, node);
  }

  void add_tree(std::size_t root) {
    const std::span<const std::size_t> links = graph_.links_at(root);
    add_node(root, radius_of(root, links.empty() ? no_position : links.front()), no_position, -1);
    while (!ways_.empty()) {
      const auto [link, from, radius] = ways_.back();
      ways_.pop_back();
      const std::size_t to = graph_.across(link, from);
      if (is_done_[to]) {
        throw InputError("SWC cannot hold the loop through node " +
                         std::to_string(network_->nodes[to].id) + "; expected trees");
      }
      // A reader starts a branch at a soma with the radius of the branch's first node.
      const double implied = is_soma(from) && !is_soma(to) ? radius_at(link, to) : radius;
      std::int64_t parent = ids_[from];
      if (radius_at(link, from) != implied && (is_soma(from) || !is_soma(to))) {
        add_row(++last_id_, network_->nodes[to].type, from, radius_at(link, from), parent);
        parent = last_id_;
      }
      add_node(to, radius_of(to, link), link, parent);
    }
  }

  void add_node(std::size_t node, double radius, std::size_t way_in, std::int64_t parent) {
    is_done_[node] = true;
    add_row(ids_[node], network_->nodes[node].type, node, radius, parent);
    const std::span<const std::size_t> links = graph_.links_at(node);
    for (std::size_t k = links.size(); k-- > 0;) {
      if (links[k] != way_in) {
        ways_.push_back({links[k], node, radius});
      }
    }
  }

  void add_row(std::int64_t id, int type, std::size_t place, double radius, std::int64_t parent) {
    text_ += std::to_string(id) + " " + std::to_string(type);
    append_coordinates(text_, network_->nodes[place].position);
    append_number(text_ += ' ', radius);
    text_ += " " + std::to_string(parent) + "\n";
  }

  const Network* network_;
  Graph graph_;
  std::vector<double> thickest_;
  std::vector<bool> is_done_;
  std::vector<std::int64_t> ids_;
  std::vector<Way> ways_;
  std::int64_t last_id_ = 0;
  std::string text_ = "# Written by Sinew\n# id type x y z radius parent\n";
};

}  // namespace detail

SINEW_INLINE void write_swc(const std::filesystem::path& path, const Network& network) {
  detail::for_each_corner(network, [&](std::size_t node, double /*radius*/) {
    detail::checked_vertex(static_cast<double>(node), network.nodes.size());
  });
  const detail::SwcRows rows(network);
  detail::OutputFile file(path);
  file.write(rows.text());
  file.commit();
}

}  // namespace sinew

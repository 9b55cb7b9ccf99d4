#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/interop/detail/three_mf/model.hpp"
#include "sinew/interop/detail/three_mf/package.hpp"
#include "sinew/interop/detail/three_mf/reader.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/tidier.hpp"
#include "sinew/io/detail/network/tidy_file.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew::detail::three_mf {

/// The specification ignores a beam shorter than `minlength`, whose neighbours still overlap as
/// solids. As links they would part, so its ends become one node. Returns how many there were.
inline std::size_t contract_short_beams(Object& object) {
  Network& lattice = object.lattice;
  DisjointSets joints(lattice.nodes.size());
  const std::size_t count = std::erase_if(lattice.links, [&](const Network::Link& link) {
    const bool is_short = lattice.length(link) < object.min_length;
    if (is_short) {
      joints.unite(link.nodes[0], link.nodes[1]);
    }
    return is_short;
  });
  for (std::size_t k = 0; k < lattice.nodes.size(); ++k) {
    const double ball = std::exchange(lattice.nodes[k].ball, 0);
    double& kept = lattice.nodes[joints.find(k)].ball;
    kept = std::max(kept, ball);
  }
  for_each_corner(lattice, [&](std::size_t& node, double /*radius*/) { node = joints.find(node); });
  return count;
}

inline void add_default_balls(Object& object) {
  for_each_corner(object.lattice, [&](std::size_t node, double /*radius*/) {
    double& ball = object.lattice.nodes[node].ball;
    ball = ball > 0 ? ball : object.ball_radius;
  });
}

/// Places a copy of a lattice for each way that the build reaches it.
class Build {
 public:
  explicit Build(Package& package) : package_(package) {
    const Model& root = model(package.root_part());
    for (const Reference& item : root.items) {
      place(item, {}, root.unit);
    }
  }

  NetworkFile finish() && {
    if (network_.links.empty()) {
      package_.fail("the build has no beams; expected a beam lattice, not only solid meshes");
    }
    try {
      NetworkFile file = tidy_file({std::move(network_), false, warnings()});
      drop_hidden_balls(file.network);
      return file;
    } catch (const InputError& error) {
      package_.fail(std::string("after the transforms, ") + error.what());
    }
  }

 private:
  // A few components that repeat each other can describe more than any memory holds.
  static constexpr std::size_t deepest_nesting = 100;
  static constexpr std::size_t most_pieces = 10'000'000;

  Model& model(const std::string& part) {
    const auto [found, is_new] = models_.try_emplace(part_key(part));
    if (is_new) {
      ModelReader reader(part, found->second, ignored_);
      package_.read_xml(part, [&](const Tag& tag) { reader.read(tag); });
    }
    return found->second;
  }

  /// `outer` and `unit` are those of the model that holds the reference.
  void place(const Reference& reference, const Transform& outer, double unit) {
    Model& home = model(reference.part);
    const std::string name = "object " + std::to_string(reference.object);
    const auto found = home.objects.find(reference.object);
    if (found == home.objects.end()) {
      package_.fail(name + " is missing from " + reference.part + "; expected its <object>");
    }
    Object& object = found->second;
    if (std::ranges::find(ancestors_, &object) != ancestors_.end()) {
      package_.fail(name + " contains itself; expected components with no cycle");
    }
    if (placed_.insert(&object).second) {
      prepare(object, name);
    }
    count_pieces(object);
    Transform transform = outer.after(reference.transform);
    transform.linear *= home.unit / unit;
    add_copy(object.lattice, transform, name);
    ancestors_.push_back(&object);
    for (const Reference& component : object.components) {
      place(component, transform, home.unit);
    }
    ancestors_.pop_back();
  }

  void count_pieces(const Object& object) {
    pieces_ += 1 + object.lattice.nodes.size() + object.lattice.links.size();
    if (pieces_ > most_pieces || ancestors_.size() > deepest_nesting) {
      package_.fail(
          "the build is too large; expected at most 10 million vertices, beams and components, "
          "nested at most 100 deep");
    }
  }

  /// Reduces an object to the lattice that is copied, and notes what is lost.
  void prepare(Object& object, const std::string& name) {
    if (object.triangles > 0) {
      solids_.add(name);
    }
    if (object.is_clipped) {
      clipped_.add(name);
    }
    if (object.has_other_caps) {
      capped_.add(name);
    }
    short_beams_ += contract_short_beams(object);
    if (object.has_balls_everywhere) {
      add_default_balls(object);
    }
    if (object.lattice.links.empty()) {
      object.lattice = {};
    }
    NodeTidier(object.lattice, {}).drop_unused();
  }

  void add_copy(const Network& lattice, const Transform& transform, const std::string& name) {
    if (lattice.links.empty()) {
      return;
    }
    // Beams stay round, at the scale that keeps their volume.
    const double scale = std::cbrt(std::abs(transform.linear.determinant()));
    if (!(scale > 0)) {
      package_.fail("the transform of " + name + " flattens it; expected one that has an inverse");
    }
    if (!(transform.linear / scale).isUnitary(1e-3)) {
      stretched_.add(name);
    }
    const std::size_t base = network_.nodes.size();
    for (const Network::Node& node : lattice.nodes) {
      network_.nodes.push_back({transform(node.position), scale * node.ball, node.id});
    }
    for (const auto& [nodes, radii, boost] : lattice.links) {
      network_.links.push_back(
          {{base + nodes[0], base + nodes[1]}, {scale * radii[0], scale * radii[1]}, boost});
    }
  }

  [[nodiscard]] std::size_t count_unplaced() const {
    std::size_t count = 0;
    for (const auto& [part, home] : models_) {
      count += home.objects.size();
    }
    return count - placed_.size();
  }

  [[nodiscard]] Warnings warnings() const {
    Warnings lines;
    solids_.warn(lines, "ignored the solid mesh of");
    clipped_.warn(lines, "ignored the clipping mesh, and kept every beam whole, in");
    capped_.warn(lines, "gave round caps to the butt or hemisphere ends in");
    stretched_.warn(lines, "kept the beams round under the uneven scaling of");
    ignored_.warn(lines, "ignored these elements");
    warn_count(lines, "ignored", count_unplaced(), "object", "outside the build");
    warn_count(lines, "contracted", short_beams_, "beam", "shorter than minlength");
    return lines;
  }

  Package& package_;
  std::map<std::string, Model> models_;
  std::set<const Object*> placed_;
  std::vector<const Object*> ancestors_;
  Network network_;
  NameList solids_;
  NameList clipped_;
  NameList capped_;
  NameList stretched_;
  NameList ignored_;
  std::size_t short_beams_ = 0;
  std::size_t pieces_ = 0;
};

}  // namespace sinew::detail::three_mf

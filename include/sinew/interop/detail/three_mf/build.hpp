#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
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
#include "sinew/io/polygon_file.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail::three_mf {

/// The specification ignores a beam shorter than `minlength`, whose neighbours still overlap as
/// solids. As links they would part, so its ends become one node, unless that would move a node by
/// `minlength`, as in a chain of them. Returns how many went.
inline std::size_t contract_short_beams(Object& object) {
  Network& lattice = object.lattice;
  DisjointSets joints(lattice.nodes.size());
  std::vector<double> spreads(lattice.nodes.size());
  const std::size_t count = std::erase_if(lattice.links, [&](const Network::Link& link) {
    const auto [kept, gone] = std::minmax({joints.find(link.nodes[0]), joints.find(link.nodes[1])});
    const double move = node_distance(lattice, kept, gone) + spreads[gone];
    const bool is_short = lattice.length(link) < object.min_length && move < object.min_length;
    if (is_short && joints.unite(kept, gone)) {
      spreads[kept] = std::max(spreads[kept], move);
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

/// Places a copy of an object for each way that the build reaches it.
class Build {
 public:
  /// The bytes must outlive this.
  Build(std::string_view bytes, const std::string& name) : package_(bytes, name) {
    const Model& root = model(package_.root_part());
    unit_ = root.unit.symbol;
    for (const Reference& item : root.items) {
      place(item, {}, root.unit.millimetres);
    }
  }

  NetworkFile lattice() && {
    if (network_.links.empty()) {
      package_.fail("the build has no beams; expected a beam lattice, not only solid meshes");
    }
    try {
      NetworkFile file = tidy_file({std::move(network_), false, lattice_warnings(), unit_});
      drop_hidden_balls(file.network);
      round_butt_joints(file);
      return file;
    } catch (const InputError& error) {
      package_.fail(std::string("after the transforms, ") + error.what());
    }
  }

  /// It has no faces if there are beams, so that they are not lost.
  PolygonFile solid() && {
    Warnings warnings;
    supports_.warn(warnings, "ignored the supports in");
    add_common_warnings(warnings);
    return {network_.links.empty() ? std::move(mesh_) : PolygonMesh(), std::move(warnings), unit_};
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
    transform.linear *= home.unit.millimetres / unit;
    add_copy(object.lattice, transform, name);
    add_triangles(object, transform);
    ancestors_.push_back(&object);
    for (const Reference& component : object.components) {
      place(component, transform, home.unit.millimetres);
    }
    ancestors_.pop_back();
  }

  void count_pieces(const Object& object) {
    pieces_ +=
        1 + object.lattice.nodes.size() + object.lattice.links.size() + object.triangles.size();
    if (pieces_ > most_pieces || ancestors_.size() > deepest_nesting) {
      package_.fail(
          "the build is too large; expected at most 10 million vertices, beams, triangles and "
          "components, "
          "nested at most 100 deep");
    }
  }

  /// Reduces an object to the lattice that is copied, and notes what is lost.
  void prepare(Object& object, const std::string& name) {
    solids_.add_if(!object.triangles.empty(), name);
    supports_.add_if(object.is_support, name);
    clipped_.add_if(object.is_clipped, name);
    capped_.add_if(object.has_half_spheres, name);
    if (object.lattice.links.empty()) {
      return;
    }
    object.triangles.clear();
    short_beams_ += contract_short_beams(object);
    if (object.has_balls_everywhere) {
      add_default_balls(object);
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
      network_.nodes.push_back(
          {transform(node.position), scale * node.ball, node.id, 0, node.is_flat});
    }
    for (const auto& [nodes, radii, boost] : lattice.links) {
      network_.links.push_back(
          {{base + nodes[0], base + nodes[1]}, {scale * radii[0], scale * radii[1]}, boost});
    }
  }

  /// A mirror image is turned, so that it still faces outward.
  void add_triangles(const Object& object, const Transform& transform) {
    if (object.triangles.empty() || object.is_support) {
      return;
    }
    const std::size_t base = mesh_.vertices.size();
    for (const Network::Node& node : object.lattice.nodes) {
      mesh_.vertices.push_back(transform(node.position));
      if (!(mesh_.vertices.back().cwiseAbs().sum() <= largest_file_length)) {
        package_.fail("after the transforms, a coordinate is too large; expected at most 1e50");
      }
    }
    const bool is_mirrored = transform.linear.determinant() < 0;
    const auto number = [&](std::size_t corner) {
      return static_cast<std::uint32_t>(base + corner);
    };
    for (const auto& [a, b, c] : object.triangles) {
      mesh_.faces.push_back({number(a), number(is_mirrored ? c : b), number(is_mirrored ? b : c)});
    }
  }

  /// Only a free end can be cut.
  static void round_butt_joints(NetworkFile& file) {
    const Graph graph(file.network);
    std::size_t count = 0;
    for (std::size_t k = 0; k < file.network.nodes.size(); ++k) {
      Network::Node& node = file.network.nodes[k];
      if (node.is_flat && (graph.links_at(k).size() != 1 || node.ball > 0)) {
        node.is_flat = false;
        count += node.ball > 0 ? 0 : 1;
      }
    }
    warn_count(file.warnings, "rounded", count, "joint", "at which beams have butt caps");
  }

  [[nodiscard]] std::size_t count_unplaced() const {
    std::size_t count = 0;
    for (const auto& [part, home] : models_) {
      count += home.objects.size();
    }
    return count - placed_.size();
  }

  void add_common_warnings(Warnings& lines) const {
    ignored_.warn(lines, "ignored these elements");
    warn_count(lines, "ignored", count_unplaced(), "object", "outside the build");
  }

  [[nodiscard]] Warnings lattice_warnings() const {
    Warnings lines;
    solids_.warn(lines, "ignored the solid mesh of");
    clipped_.warn(lines, "ignored the clipping mesh, and kept every beam whole, in");
    capped_.warn(lines, "gave whole spheres to the cones that end in hemispheres in");
    stretched_.warn(lines, "kept the beams round under the uneven scaling of");
    add_common_warnings(lines);
    warn_count(lines, "contracted", short_beams_, "beam", "shorter than minlength");
    return lines;
  }

  Package package_;
  std::string unit_;
  std::map<std::string, Model> models_;
  std::set<const Object*> placed_;
  std::vector<const Object*> ancestors_;
  Network network_;
  PolygonMesh mesh_;
  NameList solids_;
  NameList supports_;
  NameList clipped_;
  NameList capped_;
  NameList stretched_;
  NameList ignored_;
  std::size_t short_beams_ = 0;
  std::size_t pieces_ = 0;
};

}  // namespace sinew::detail::three_mf

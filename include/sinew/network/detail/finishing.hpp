#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/angles/shaping.hpp"
#include "sinew/mesh/detail/single_cover.hpp"
#include "sinew/network/detail/cap.hpp"
#include "sinew/network/detail/comparison.hpp"
#include "sinew/network/detail/end_cutter.hpp"
#include "sinew/network/label_faces.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Takes a skin from its assembled mesh to the end: it shapes the triangles, completes the proof,
/// cuts the ends, measures and labels. The arguments must outlive it.
class Finishing {
 public:
  Finishing(Skin& skin, FreeEnds& ends, const SkinOptions& options, const ExecutorView& executor)
      : skin_(&skin), ends_(&ends), options_(&options), executor_(&executor) {}

  /// Returns false if it has had to leave more ends round, so that the skin must be made again.
  /// Throws TooManyTriangles.
  bool run(const NetworkField& field, bool is_estimated) {
    Surface& surface = skin_->surface;
    const std::size_t count = ends_->chosen().size();
    require_budget();
    if (count > 0 && surface.trouble) {
      ends_->leave_round(std::vector<std::string>(count, "the mesh is not proven"));
      return false;
    }
    if (count == 0 && (options_->shape.is_any() || surface.trouble)) {
      executor_->for_each(2, [&](std::size_t task) {
        task == 0 ? finish_proof(surface, is_estimated) : measure_solid();
      });
    } else if (edit(field, is_estimated)) {
      add_caps();
      measure_solid();
    } else {
      return false;
    }
    describe();
    if (options_->ends == EndStyle::open && count > 0) {
      remove_caps();
    }
    require_budget();
    return true;
  }

 private:
  void require_budget() const {
    if (skin_->surface.triangles.size() > options_->triangle_budget) {
      throw TooManyTriangles();
    }
  }

  void measure_solid() {
    skin_->measures = measure(skin_->surface);
    skin_->betti = skin_->measures.betti;
  }

  bool edit(const NetworkField& field, bool is_estimated) {
    const Network& network = skin_->network;
    const LevelSet level = field.level_set(struts_of(network), precision_of(*options_), &network);
    ProvenEditor mesh(take_draft(skin_->surface), ground_of(level));
    EndCutter cutter(mesh, *ends_, network, options_->threshold);
    if (!cutter.imprint()) {
      return false;
    }
    const MeshOptions options = mesh_options_of(*options_);
    AngleImprover improver(mesh, options);
    if (!ends_->chosen().empty() && improver.run()) {
      cutter.settle_rims();
    }
    if (!improver.run()) {
      throw TooManyTriangles();
    }
    if (!cutter.confirm()) {
      return false;
    }
    put_back(mesh.take(), skin_->surface);
    finish_proof(skin_->surface, is_estimated);
    openings_ = cutter.cut(skin_->surface);
    return true;
  }

  /// Open ends get them too, for as long as the solid is measured.
  void add_caps() {
    Surface& surface = skin_->surface;
    MeshOptions shape = mesh_options_of(*options_);
    shape.shape.min_angle = std::max(shape.shape.min_angle, AngleImprover::angle_at_rims);
    const std::size_t walls = surface.vertices.size();
    for (std::size_t k = 0; k < openings_.size(); ++k) {
      const auto& [plane, rim] = openings_[k];
      cap_starts_.push_back(surface.triangles.size());
      skin_->ends.push_back(
          {ends_->given().nodes[ends_->chosen()[k].node].id, plane.origin, plane.normal,
           add_cap(surface, rim, plane, options_->ends == EndStyle::open ? nullptr : &shape)});
    }
    cap_starts_.push_back(surface.triangles.size());
    cap_vertices_ = surface.vertices.size() - walls;
  }

  void remove_caps() {
    Surface& surface = skin_->surface;
    surface.vertices.resize(surface.vertices.size() - cap_vertices_);
    surface.normals.resize(surface.vertices.size());
    surface.triangles.resize(cap_starts_.front());
    surface.errors.resize(cap_starts_.front());
    skin_->labels.resize(options_->labels ? cap_starts_.front() : 0);
    for (const CutEnd& end : skin_->ends) {
      skin_->measures.area -= end.area;
    }
  }

  void describe() {
    const Path& vertices = skin_->surface.vertices;
    skin_->round_ends = ends_->left_round();
    for (std::vector<Defect>* defects : {&skin_->defects, &skin_->parted_joints}) {
      std::ranges::for_each(*defects, [&](Defect& defect) { rename_stubs(defect.primitives); });
    }
    if (options_->calibrate && skin_->network.faces.empty() && !vertices.empty()) {
      skin_->departure = departure_of({vertices.data(), vertices.size() - cap_vertices_},
                                      struts_of(skin_->network), *executor_);
    }
    if (options_->labels) {
      label();
    }
  }

  /// A stub counts as the link that it continues.
  void rename_stubs(Indices& links) const {
    const std::size_t given = ends_->given().links.size();
    for (std::size_t& link : links) {
      link = link < given ? link : ends_->chosen()[link - given].link;
    }
    sort_unique(links);
  }

  void label() {
    const Network& given = ends_->given();
    skin_->labels = label_faces(skin_->surface, given, skin_->network, *executor_);
    const Graph graph(skin_->network);
    for (std::size_t k = 0; k < openings_.size(); ++k) {
      const auto [node, link] = ends_->chosen()[k];
      const Network::Node& child = given.nodes[given.links[link].nodes[1]];
      const std::size_t piece = graph.links_at(node).front();
      const double radius = skin_->network.links[piece].radii.at(graph.side(piece, node));
      for (std::size_t face = cap_starts_[k]; face < cap_starts_[k + 1]; ++face) {
        skin_->labels[face] = {child.id, static_cast<std::int32_t>(link), child.type,
                               static_cast<std::int32_t>(k), static_cast<float>(radius)};
      }
    }
    skin_->types = measure_types(skin_->surface, skin_->labels);
  }

  Skin* skin_;
  FreeEnds* ends_;
  const SkinOptions* options_;
  const ExecutorView* executor_;
  std::vector<EndCutter::Opening> openings_;
  Indices cap_starts_;  ///< The first triangle of each cap, and the end of the last.
  std::size_t cap_vertices_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES

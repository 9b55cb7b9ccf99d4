#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/network/detail/cycles.hpp"
#include "sinew/network/detail/detours.hpp"
#include "sinew/network/detail/open_loops.hpp"
#include "sinew/network/detail/tube_core.hpp"
#include "sinew/recommend/defect.hpp"

namespace sinew::detail {

/// A defect, in terms of `struts_of` some network.
struct Flaw {
  DefectKind kind = DefectKind::bridge;
  Vector3 position;
  std::vector<std::size_t> named;   ///< The struts that tell a user where it is.
  std::vector<std::size_t> causes;  ///< All that take part in it.
};

/// Compares a network with the solid that a mesh bounds. If it finds no flaw, the network lies in
/// the solid, and their parts, loops and voids correspond.
class Inspection {
 public:
  /// The mesh must have the topology of the solid. All must outlive this.
  Inspection(const Network& network, std::span<const LinkList> fillings, const RoughMesh& mesh)
      : struts_(struts_of(network)), graph_(network), cycles_(graph_, fillings), mesh_(&mesh) {}

  std::vector<Flaw> flaws(const FieldView& field, double threshold) {
    Mesh plain{{}, {}, mesh_->faces};
    for (const Ball& vertex : mesh_->vertices) {
      plain.vertices.push_back(vertex.centre);
    }
    const Shells shells = shells_of(plain);
    const Betti betti = measure(plain).betti;
    find_breaks(field, threshold);
    if (!flaws_.empty() || mesh_->faces.empty()) {
      return std::move(flaws_);  // The network is not in the solid, so the rest has no meaning.
    }
    if (betti[0] != 1 || cycles_.betti()[0] != 1) {
      compare_parts(shells);
    }
    if (betti[1] != 0 || cycles_.betti()[1] != 0) {
      compare_loops(betti[1]);
    }
    compare_voids(shells, betti[2]);
    return std::move(flaws_);
  }

 private:
  Detours& detours() { return detours_ ? *detours_ : detours_.emplace(graph_, struts_, *mesh_); }

  [[nodiscard]] const Vector3& position(Index vertex) const {
    return mesh_->vertices[vertex].centre;
  }

  std::vector<std::size_t> owners_of(std::span<const Index> vertices) {
    std::vector<std::size_t> owners;
    for (const Index vertex : vertices) {
      owners.push_back(detours().owner(vertex));
    }
    sort_unique(owners);
    return owners;
  }

  /// One flaw for each row of pieces whose centre line is not proven to be in the solid.
  void find_breaks(const FieldView& field, double threshold) {
    CoreTest test(field, threshold);
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      if (test.holds_axis(struts_[k])) {
        continue;
      }
      if (flaws_.empty() || flaws_.back().causes.back() + 1 != k || struts_[k].is_ball()) {
        const DefectKind kind = struts_[k].is_ball() ? DefectKind::lost_part : DefectKind::breakage;
        flaws_.push_back({kind, struts_[k].at(0.5), {k}, {}});
      }
      flaws_.back().causes.push_back(k);
    }
  }

  void add_bridge(std::vector<std::size_t> causes, int least_detour) {
    const Pair pair = detours().closest(causes, least_detour);
    flaws_.push_back({DefectKind::bridge,
                      approach(struts_[pair[0]], struts_[pair[1]]).middle,
                      {pair[0], pair[1]},
                      std::move(causes)});
  }

  std::size_t part_of(std::size_t strut) { return cycles_.part_of(detours().node_of(strut)); }

  void compare_parts(const Shells& shells) {
    std::map<Pair, std::vector<Index>> borders;
    for (const Face& face : mesh_->faces) {
      for (std::size_t k = 0; k < 3; ++k) {
        const Pair parts{part_of(detours().owner(face[k])),
                         part_of(detours().owner(face[(k + 1) % 3]))};
        if (parts[0] < parts[1]) {
          borders[parts].insert(borders[parts].end(), face.begin(), face.end());
        }
      }
    }
    DisjointSets joined(static_cast<std::size_t>(cycles_.betti()[0]));
    for (const auto& [parts, vertices] : borders) {
      if (joined.unite(parts[0], parts[1])) {
        add_bridge(owners_of(vertices), 255);
      }
    }
    find_strays(shells, joined);
  }

  /// Pieces of solid beyond one for each group of joined parts, and groups that are buried.
  void find_strays(const Shells& shells, DisjointSets& joined) {
    std::vector<bool> has_shell(static_cast<std::size_t>(cycles_.betti()[0]));
    for (const Shell& shell : shells) {
      const std::size_t owner = detours().owner(shell.vertex);
      const std::size_t group = joined.find(part_of(owner));
      if (shell.volume > 0 && has_shell[group]) {
        flaws_.push_back({DefectKind::extra_part, position(shell.vertex), {owner}, {owner}});
      }
      has_shell[group] = has_shell[group] || shell.volume > 0;
    }
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      if (const std::size_t group = joined.find(part_of(k)); !has_shell[group]) {
        has_shell[group] = true;
        add_bridge({k, cover_of(k)}, 0);
      }
    }
  }

  std::size_t cover_of(std::size_t buried) {
    std::pair<double, std::size_t> best{infinity, buried};
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      if (part_of(k) != part_of(buried)) {
        best = std::min(best, {struts_[k].distance(struts_[buried].a) / struts_[k].thickest(), k});
      }
    }
    return best.second;
  }

  void compare_loops(int loops) {
    const int open = cycles_.betti()[1] > 0 ? find_filled_loops() : 0;
    if (open >= loops) {
      return;
    }
    const std::vector<std::uint8_t> ranks = detours().ranks();
    const Handles handles(*mesh_, ranks);
    for (std::size_t k = 0; std::cmp_less(k, loops - open); ++k) {
      const Handles::Cycle neck = handles.cycle(k);
      const auto lower = [&](Index a, Index b) { return ranks[a] < ranks[b]; };
      add_bridge(owners_of(neck),
                 ranks[*std::min_element(neck.begin(), neck.end(), lower)] * 2 / 3);
    }
  }

  /// Returns the number of the network's loops that stay open. Short cycles are tried first, since
  /// they say best where a loop is filled.
  int find_filled_loops() {
    const Handles handles(*mesh_, std::vector<std::uint8_t>(mesh_->vertices.size()));
    OpenLoops solid(graph_.network(), *mesh_, handles);
    int open = 0;
    for (const std::vector<LinkList>& cycles : {short_cycles(graph_, 60), cycles_.fundamental()}) {
      for (const LinkList& cycle : cycles) {
        if (!cycles_.add(cycle)) {
          continue;
        }
        if (solid.add(cycle)) {
          ++open;
        } else {
          flaws_.push_back({DefectKind::filled_loop, centre_of(struts_, cycle), cycle, cycle});
        }
      }
    }
    return open;
  }

  /// By their number. The smallest are taken to be the unwanted ones.
  void compare_voids(Shells shells, int voids) {
    std::erase_if(shells, [](const Shell& shell) { return shell.volume > 0; });
    std::sort(shells.begin(), shells.end(),
              [](const Shell& a, const Shell& b) { return a.volume > b.volume; });
    for (int k = 0; k < voids - cycles_.betti()[2]; ++k) {
      const Index vertex = shells[static_cast<std::size_t>(k)].vertex;
      flaws_.push_back({DefectKind::extra_void,
                        position(vertex),
                        {detours().owner(vertex)},
                        struts_near(struts_, position(vertex))});
    }
    if (voids < cycles_.betti()[2]) {
      const Network& network = graph_.network();
      const Vector3& corner = network.nodes[network.faces.front().nodes[0]].position;
      flaws_.push_back({DefectKind::filled_void, corner, struts_near(struts_, corner),
                        struts_near(struts_, corner)});
    }
  }

  std::vector<Strut> struts_;
  Graph graph_;
  Cycles cycles_;
  const RoughMesh* mesh_;
  std::optional<Detours> detours_;
  std::vector<Flaw> flaws_;
};

}  // namespace sinew::detail

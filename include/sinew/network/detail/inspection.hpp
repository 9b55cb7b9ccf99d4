#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/sides.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"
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
  Inspection(const Network& network, std::span<const LinkList> fillings, const Mesh& mesh,
             const ExecutorView& executor)
      : struts_(struts_of(network)),
        graph_(network),
        cycles_(graph_, fillings),
        mesh_(&mesh),
        executor_(&executor) {}

  std::vector<Flaw> flaws(const LevelSet& level) {
    const Shells shells = shells_of(*mesh_);
    const Betti betti = measures_of(*mesh_, shells).betti;
    find_breaks(level);
    if (!flaws_.empty() || mesh_->triangles.empty()) {
      return std::move(flaws_);  // The network is not in the solid, so the rest has no meaning.
    }
    if (betti[0] != 1 || cycles_.betti()[0] != 1) {
      compare_parts(*mesh_, shells);
    }
    if (betti[1] != 0 || cycles_.betti()[1] != 0) {
      compare_loops(betti[1]);
    }
    compare_voids(shells, betti[2]);
    return std::move(flaws_);
  }

 private:
  Detours& detours() {
    return detours_ ? *detours_ : detours_.emplace(graph_, struts_, *mesh_, *executor_);
  }

  [[nodiscard]] const Vector3& position(Index vertex) const { return mesh_->vertices[vertex]; }

  std::vector<std::size_t> owners_of(std::span<const Index> vertices) {
    std::vector<std::size_t> owners;
    for (const Index vertex : vertices) {
      owners.push_back(detours().owner(vertex));
    }
    sort_unique(owners);
    return owners;
  }

  /// One flaw for each row of pieces whose centre line leaves the solid.
  void find_breaks(const LevelSet& level) {
    const std::unique_ptr<LevelProbe> probe = level.probes();
    CoreTest test(level, *probe);
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      const std::optional<Vector3> outside = test.break_in(struts_[k]);
      if (!outside) {
        continue;
      }
      if (flaws_.empty() || flaws_.back().causes.back() + 1 != k || struts_[k].is_ball()) {
        const DefectKind kind = struts_[k].is_ball() ? DefectKind::lost_part : DefectKind::breakage;
        flaws_.push_back({kind, *outside, {k}, {}});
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

  /// For each part, the outer shell that holds it, named by its first vertex. From a point within
  /// the solid, that is the nearest.
  Indices shells_of_parts(Mesh mesh, const Shells& shells) {
    DisjointSets components = vertex_components(mesh);
    std::vector<bool> is_outer(mesh.vertices.size());
    for (const Shell& shell : shells) {
      is_outer[shell.vertex] = shell.volume > 0;
    }
    std::erase_if(mesh.triangles,
                  [&](const Face& face) { return !is_outer[components.find(face[0])]; });
    const TriangleTree tree(mesh);
    Indices homes(static_cast<std::size_t>(cycles_.betti()[0]), no_position);
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      if (std::size_t& home = homes[part_of(k)]; home == no_position) {
        home = components.find(mesh.triangles[tree.nearest(struts_[k].at(0.5)).triangle][0]);
      }
    }
    return homes;
  }

  /// Parts are bridged only if one shell holds both. The border between their surfaces says where.
  void compare_parts(const Mesh& mesh, const Shells& shells) {
    const Indices homes = shells_of_parts(mesh, shells);
    std::map<Pair, std::vector<Index>> borders;
    for (const Face& face : mesh_->triangles) {
      for (std::size_t k = 0; k < 3; ++k) {
        const Pair parts{part_of(detours().owner(face[k])),
                         part_of(detours().owner(face[(k + 1) % 3]))};
        if (parts[0] < parts[1] && homes[parts[0]] == homes[parts[1]]) {
          borders[parts].insert(borders[parts].end(), face.begin(), face.end());
        }
      }
    }
    DisjointSets joined(homes.size());
    for (const auto& [parts, vertices] : borders) {
      if (joined.unite(parts[0], parts[1])) {
        add_bridge(owners_of(vertices), 255);
      }
    }
    find_buried(homes, joined);
    for (const Shell& shell : shells) {
      if (shell.volume > 0 && std::ranges::find(homes, shell.vertex) == homes.end()) {
        const std::size_t owner = detours().owner(shell.vertex);
        flaws_.push_back({DefectKind::extra_part, position(shell.vertex), {owner}, {owner}});
      }
    }
  }

  /// Parts that share a shell with no border between them: one lies within another.
  void find_buried(const Indices& homes, DisjointSets& joined) {
    std::map<std::size_t, std::size_t> first_in_shell;
    for (std::size_t part = 0; part < homes.size(); ++part) {
      const std::size_t first = first_in_shell.emplace(homes[part], part).first->second;
      while (joined.find(part) != joined.find(first)) {
        const Pair pair = nearest_outside(part, homes, joined);
        joined.unite(part_of(pair[0]), part_of(pair[1]));
        add_bridge({std::min(pair[0], pair[1]), std::max(pair[0], pair[1])}, 0);
      }
    }
  }

  /// The nearest two struts of a shell, of which just one is in the group of a part.
  Pair nearest_outside(std::size_t part, const Indices& homes, DisjointSets& joined) {
    std::array<Indices, 2> sides;
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      if (homes[part_of(k)] == homes[part]) {
        sides.at(joined.find(part_of(k)) == joined.find(part) ? 0 : 1).push_back(k);
      }
    }
    std::pair<double, Pair> best{infinity, {}};
    for (const std::size_t i : sides[0]) {
      for (const std::size_t j : sides[1]) {
        best = std::min(best, {approach(struts_[i], struts_[j]).gap(), {i, j}});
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
  const Mesh* mesh_;
  const ExecutorView* executor_;
  std::optional<Detours> detours_;
  std::vector<Flaw> flaws_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/overlay.hpp"
#include "sinew/mould/detail/panels.hpp"
#include "sinew/mould/detail/relief.hpp"

namespace sinew::detail::mould {

/// The plan of a part in the pull's frame, and its lowest and highest surface over each point.
/// Shells that touch or overlap need no union for that, and an undercut is filled.
class Shadow {
 public:
  /// What is within `snap` in the plan is joined.
  Shadow(const Mesh& part, const Box& block, double snap, const ExecutorView& executor)
      : panels_(part, snap),
        block_(block),
        snap_(snap),
        executor_(&executor),
        overlay_(panels_.borders, block, snap, executor) {
    if (add_intersections()) {
      overlay_ = Overlay(panels_.borders, block_, snap_, executor);
    }
  }

  [[nodiscard]] const Panel& panel(Index number) const { return panels_.list[number]; }

  /// The cells within these loops are pierced. It numbers the vertices anew, and must come first.
  void add_holes(const std::vector<Path>& loops) {
    for (Index k = 0; k < loops.size(); ++k) {
      panels_.borders.add_loop(loops[k], block_label() + 1 + k);
    }
    overlay_ = Overlay(panels_.borders, block_, snap_, *executor_);
  }

  // These must keep clear of the part.
  Index add_point(const Vector3& point) { return overlay_.add_point(point); }
  void add_loop(const Path& loop) { overlay_.add_loop(loop, no_index); }

  /// No point may be added afterwards. Before, the cells of the parting surface have no end.
  void add_block() {
    overlay_.add_loop(rim_of(block_), block_label());
    has_block_ = true;
  }

  /// The heights of the parting surface are left 0.
  [[nodiscard]] Relief relief() const {
    const HalfEdges& edges = overlay_.edges();
    Relief relief{edges, Path(edges.vertex_count()), std::vector<PlanCell>(edges.face_count()),
                  std::vector<bool>(edges.vertex_count())};
    for (Index vertex = 0; vertex < edges.vertex_count(); ++vertex) {
      relief.points[vertex] = overlay_.point(vertex);
    }
    const Overlay::Covers covers = overlay_.covers();
    executor_->for_chunks(edges.face_count(), 4096, [&](std::size_t begin, std::size_t end) {
      for (auto face = static_cast<Index>(begin); face < end; ++face) {
        relief.cells[face] = cell_of(covers[face], corners(face));
      }
    });
    executor_->for_chunks(edges.vertex_count(), 4096, [&](std::size_t begin, std::size_t end) {
      for (auto vertex = static_cast<Index>(begin); vertex < end; ++vertex) {
        set_heights(vertex, relief);
      }
    });
    for (PlanCell& cell : relief.cells) {
      const auto is_shut = [](const auto& corner) { return corner[0] == corner[1]; };
      if (cell.kind == PlanCell::cavity && std::ranges::all_of(cell.heights, is_shut)) {
        cell = {PlanCell::parting, cell.is_pierced};
      }
    }
    return relief;
  }

 private:
  using Corners = std::array<Vector3, 3>;

  [[nodiscard]] Index block_label() const { return static_cast<Index>(panels_.list.size()); }

  [[nodiscard]] Corners corners(Index face) const {
    const auto [a, b, c] = overlay_.edges().corners(face);
    return {overlay_.point(a), overlay_.point(b), overlay_.point(c)};
  }

  [[nodiscard]] PlanCell cell_of(const Indices& cover, const Corners& at) const {
    PlanCell cell{
        has_block_ && !contains(cover, block_label()) ? PlanCell::beyond : PlanCell::parting,
        !cover.empty() && cover.back() > block_label()};
    Range heights{infinity, -infinity};
    for (std::size_t k = 0; k < cover.size() && cover[k] < block_label(); ++k) {
      const double height = panels_.list[cover[k]].height((at[0] + at[1] + at[2]) / 3);
      cell.kind = PlanCell::cavity;
      if (height < heights.lower) {
        heights.lower = height;
        cell.panels[floor_level] = static_cast<Index>(cover[k]);
      }
      if (height >= heights.upper) {
        heights.upper = height;
        cell.panels[ceiling_level] = static_cast<Index>(cover[k]);
      }
    }
    return cell;
  }

  /// The flatter a panel is, the surer is its height. A steeper one takes that height too if it
  /// can, so that the surface does not jump where the part does not.
  void set_heights(Index vertex, Relief& relief) const {
    struct Corner {
      double slack;
      Index h;
      Level level;
    };
    std::vector<Corner> all;
    relief.edges.for_each_around(vertex, [&](Index h) {
      for (const Level level : both_levels) {
        if (relief.cell(h).kind == PlanCell::cavity) {
          all.push_back({panel(relief.cell(h).panels[level]).slack(snap_), h, level});
        }
      }
    });
    std::ranges::stable_sort(all, {}, &Corner::slack);
    std::vector<double> heights;
    for (const auto& [slack, h, level] : all) {
      const double own = panel(relief.cell(h).panels[level]).height(relief.points[vertex]);
      const auto distance = [&](double height) { return std::abs(height - own); };
      const auto nearest = std::ranges::min_element(heights, {}, distance);
      const bool is_old = nearest != heights.end() && distance(*nearest) <= slack;
      relief.height(h, level) = is_old ? *nearest : heights.emplace_back(own);
    }
    for (const auto& [slack, h, level] : all) {
      if (relief.span(h).width() < 0) {
        relief.cells[h / 3].heights[h % 3].fill(relief.height(h, level));
      }
    }
  }

  /// Of two panels, over the cells that both cover.
  struct Meeting {
    Range gaps{0, 0};
    Path points;  ///< Where they have one height.
  };

  void add_meeting(const Panel& a, const Panel& b, const Corners& at, Meeting& meeting) const {
    std::array<double, 3> gaps{};
    std::ranges::transform(at, gaps.begin(), [&](const Vector3& point) {
      const double gap = a.height(point) - b.height(point);
      return std::abs(gap) > a.slack(snap_) + b.slack(snap_) ? gap : 0;
    });
    for (std::size_t k = 0; k < 3; ++k) {
      const std::size_t next = (k + 1) % 3;
      meeting.gaps = hull(meeting.gaps, {gaps[k], gaps[k]});
      if (gaps[k] == 0 || gaps[k] * gaps[next] < 0) {
        const double share = gaps[k] == 0 ? 0 : gaps[k] / (gaps[k] - gaps[next]);
        meeting.points.emplace_back(at[k] + share * (at[next] - at[k]));
      }
    }
  }

  /// Draws the lines in which panels that face the same way cross, and returns whether there are
  /// any.
  bool add_intersections() {
    const Overlay::Covers covers = overlay_.covers();
    std::map<std::pair<std::size_t, std::size_t>, Meeting> meetings;
    for (Index face = 0; face < covers.of_face.size(); ++face) {
      const Indices& cover = covers[face];
      for (std::size_t k = 0; cover.size() > 2 && k < cover.size() * cover.size(); ++k) {
        const auto [a, b] = std::pair(cover[k / cover.size()], cover[k % cover.size()]);
        if (a < b && panels_.list[a].facet.normal.z() * panels_.list[b].facet.normal.z() > 0) {
          add_meeting(panels_.list[a], panels_.list[b], corners(face), meetings[{a, b}]);
        }
      }
    }
    const std::size_t before = panels_.borders.lines.size();
    for (const auto& entry : meetings) {
      const Meeting& meeting = entry.second;
      const auto furthest_from = [&](const Vector3& start) {
        return std::ranges::max(meeting.points, {},
                                [&](const Vector3& p) { return (p - start).norm(); });
      };
      if (meeting.gaps.lower < 0 && meeting.gaps.upper > 0 && !meeting.points.empty()) {
        const Vector3 end = furthest_from(meeting.points[0]);
        panels_.borders.add_loop({end, furthest_from(end)}, no_index);
      }
    }
    return panels_.borders.lines.size() > before;
  }

  Panels panels_;
  Box block_;
  double snap_;
  const ExecutorView* executor_;
  Overlay overlay_;
  bool has_block_ = false;
};

}  // namespace sinew::detail::mould

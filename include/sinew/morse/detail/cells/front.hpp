#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <list>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/mesh/mesh.hpp"
#include "sinew/morse/detail/cells/ridges.hpp"

namespace sinew::detail::cells {

/// One passage over a bridge, along its curve or against it.
struct Passage {
  std::size_t bridge = 0;
  int sign = 1;
};

/// A 2-cell.
struct Sheet {
  Mesh mesh;
  std::vector<Passage> rim;
  bool attached = false;
};

/// Grows a 2-cell from its membrane: a ring of walkers climbs, gaining and losing members to keep
/// its edges even, until all of it lies on the ridges. The ring is then the attaching map.
class Front {
 public:
  /// The flow and the ridges must outlive it.
  Front(const GradientFlow& flow, const Ridges& ridges, const CriticalPoint& saddle)
      : flow_(&flow), ridges_(&ridges), floor_(saddle.value) {
    constexpr std::uint32_t count = 8;
    const FlowSample centre = flow.at(saddle.position);
    const Matrix3 axes = spectrum(centre.jet.hessian).vectors * flow.spacing(centre) / 2;
    sheet_.mesh.vertices.push_back(saddle.position);
    for (std::uint32_t k = 0; k < count; ++k) {
      const double angle = 2 * std::numbers::pi * k / count;
      const Vector3 offset = axes * Vector3(0, std::cos(angle), std::sin(angle));
      ring_.push_back(walker_at(flow.at(saddle.position + offset), false));
      add_triangle(0, k + 1, (k + 1) % count + 1);
    }
  }

  Sheet grow(std::size_t most_triangles) {
    bool is_open = true;
    while (is_open && !is_lost_ && sheet_.mesh.triangles.size() < most_triangles) {
      is_open = false;
      thin_out();
      for (auto at = ring_.begin(); at != ring_.end();) {
        is_open = is_open || !at->is_closed;
        at = std::next(update_edge(slide(at)));
      }
      for (auto at = ring_.begin(); at != ring_.end(); ++at) {
        if (at->node == no_position && !std::exchange(at->is_new, false)) {
          move(at);
        }
      }
    }
    sheet_.attached = !is_open;
    read_rim();
    return std::move(sheet_);
  }

 private:
  /// A vertex of the ring, with the edge that follows it.
  struct Walker {
    FlowSample sample;
    double spacing = 0;
    std::uint32_t vertex = 0;
    std::size_t node = no_position;  ///< Where it has landed.
    bool is_new = false;
    int doubts = 0;  ///< How often the edge was split although both ends had landed.
    int waits = 0;   ///< How often a free neighbour has left it behind, since it landed.
    bool is_closed = false;
    std::vector<Passage> passages{};
  };
  using Place = std::list<Walker>::iterator;

  Place after(Place at) { return ++at == ring_.end() ? ring_.begin() : at; }
  Place before(Place at) { return std::prev(at == ring_.begin() ? ring_.end() : at); }

  void add_triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    if (a != b && b != c && c != a) {
      sheet_.mesh.triangles.push_back({a, b, c});
    }
  }

  std::uint32_t add_vertex(const Vector3& position) {
    sheet_.mesh.vertices.push_back(position);
    return static_cast<std::uint32_t>(sheet_.mesh.vertices.size() - 1);
  }

  std::uint32_t vertex_of(std::size_t node) {
    const auto [entry, is_new] = vertices_.try_emplace(node);
    if (is_new) {
      entry->second = add_vertex((*ridges_)[node].position);
    }
    return entry->second;
  }

  Walker walker_at(const FlowSample& sample, bool may_land) {
    Walker walker{sample, flow_->spacing(sample)};
    if (may_land) {
      walker.node = ridges_->landing(sample.position, flow_->reach(walker.spacing), floor_);
    }
    walker.vertex =
        walker.node == no_position ? add_vertex(sample.position) : vertex_of(walker.node);
    walker.sample.position = sheet_.mesh.vertices[walker.vertex];
    return walker;
  }

  Walker advanced(const FlowSample& sample, double spacing, const Walker& left,
                  const Walker& right) {
    if (ridges_->landing(sample.position, flow_->reach(spacing), floor_) != no_position) {
      return walker_at(sample, true);
    }
    const std::optional<FlowSample> next = flow_->stride_in_valley(
        sample, {left.sample.position, right.sample.position}, 0.6 * spacing);
    return walker_at(next ? *next : flow_->stride(sample, 0.7 * spacing), true);
  }

  void move(Place at) {
    const Walker& left = *before(at);
    const Walker& right = *after(at);
    Walker moved = advanced(at->sample, at->spacing, left, right);
    is_lost_ =
        is_lost_ || (moved.node == no_position && moved.sample.position == at->sample.position);
    add_triangle(at->vertex, left.vertex, moved.vertex);
    add_triangle(right.vertex, at->vertex, moved.vertex);
    moved.doubts = at->doubts;
    *at = std::move(moved);
  }

  /// Drops the walkers whose neighbours are close enough without them.
  void thin_out() {
    for (auto at = ring_.begin(); at != ring_.end() && ring_.size() > 3;) {
      const Walker& left = *before(at);
      const Walker& right = *after(at);
      const double to_left = (left.sample.position - at->sample.position).norm();
      const double to_right = (right.sample.position - at->sample.position).norm();
      const Vector3 chord = right.sample.position - left.sample.position;
      const Vector3 rise = left.sample.position - at->sample.position;
      const bool lags = chord.cross(rise).dot(chord.cross(at->sample.jet.gradient)) > 0;
      if (at->node == no_position && to_left + to_right < (lags ? 1.0 : 0.4) * at->spacing) {
        add_triangle(at->vertex, left.vertex, right.vertex);
        at = ring_.erase(at);
      } else {
        ++at;
      }
    }
  }

  /// Where a free walker has left its landed neighbour behind, follows it one node along the ridge.
  /// Beside a curve that repels the flow, nothing else would. Returns the start of the long edge.
  Place slide(Place at) {
    const auto next = after(at);
    const bool leads = at->node == no_position;
    Walker& landed = leads ? *next : *at;
    const Walker& free = leads ? *at : *next;
    const double gap = (free.sample.position - landed.sample.position).norm();
    if (landed.node == no_position || free.node != no_position ||
        gap < 1.2 * std::min(free.spacing, landed.spacing)) {
      return at;
    }
    const std::size_t up = (*ridges_)[landed.node].up;
    if (up == no_position) {
      return at;
    }
    const bool helps = (*ridges_)[up].value < free.sample.jet.value &&
                       ((*ridges_)[up].position - free.sample.position).norm() < gap;
    if (!helps && ++landed.waits < 4) {
      return at;
    }
    const FlowSample sample = flow_->at((*ridges_)[up].position);
    const Walker added{sample, flow_->spacing(sample), vertex_of(up), up};
    add_triangle(next->vertex, at->vertex, added.vertex);
    const auto place = ring_.insert(std::next(at), added);
    return leads ? at : place;
  }

  /// Closes or splits the edge after a walker, if it is time. Returns the last walker before the
  /// edge's end.
  Place update_edge(Place at) {
    const Walker& next = *after(at);
    const Vector3 across = next.sample.position - at->sample.position;
    const double spacing = std::min(at->spacing, next.spacing);
    const bool has_landed = at->node != no_position && next.node != no_position;
    if (at->is_closed || (has_landed ? close(*at, next, spacing) : across.norm() < 1.2 * spacing)) {
      return at;
    }
    // The slight offset takes the front out of a plane of symmetry, where another membrane could
    // hold it for ever.
    const Vector3 offset = 1e-4 * spacing * Vector3(0.5377, 0.6319, 0.7481);
    const FlowSample middle = flow_->at(at->sample.position + across / 2 + offset);
    Walker added = advanced(middle, flow_->spacing(middle), *at, next);
    at->doubts += has_landed ? 1 : 0;
    added.doubts = at->doubts;
    added.is_new = true;
    add_triangle(next.vertex, at->vertex, added.vertex);
    return ring_.insert(std::next(at), std::move(added));
  }

  /// Lays an edge between two landed walkers onto the ridges, unless the way there is so long that
  /// more of the sheet must lie between.
  bool close(Walker& from, const Walker& to, double spacing) {
    constexpr int most_doubts = 10;
    const double gap = (to.sample.position - from.sample.position).norm();
    const bool is_final = gap < 3 * flow_->reach(spacing) || from.doubts >= most_doubts;
    const double limit = is_final ? double{infinity} : 2 * std::min(gap, 2 * spacing) + spacing;
    const std::vector<std::size_t> way = ridges_->way(from.node, to.node, limit, floor_);
    if (way.empty()) {
      is_lost_ = is_lost_ || is_final;
      return is_final;
    }
    for (std::size_t k = 1; k < way.size(); ++k) {
      if ((*ridges_)[way[k - 1]].over == way[k]) {
        from.passages.push_back({(*ridges_)[way[k - 1]].bridge, 1});
      } else if ((*ridges_)[way[k]].over == way[k - 1]) {
        from.passages.push_back({(*ridges_)[way[k]].bridge, -1});
      }
    }
    zip(way);
    from.is_closed = true;
    return true;
  }

  /// Fills the polygon of a way and its chord, from both ends.
  void zip(const std::vector<std::size_t>& way) {
    const auto length = [&](std::size_t a, std::size_t b) {
      return ((*ridges_)[way[a]].position - (*ridges_)[way[b]].position).squaredNorm();
    };
    for (std::size_t first = 0, last = way.size() - 1; first + 1 < last;) {
      const bool from_first = length(first + 1, last) < length(first, last - 1);
      const std::array<std::uint32_t, 2> chord = {vertex_of(way[first]), vertex_of(way[last])};
      add_triangle(chord[1], chord[0], vertex_of(way[from_first ? ++first : --last]));
    }
  }

  /// The passages in order, less those that are undone at once.
  void read_rim() {
    std::vector<Passage>& rim = sheet_.rim;
    const auto cancel = [](const Passage& a, const Passage& b) {
      return a.bridge == b.bridge && a.sign != b.sign;
    };
    for (const Walker& walker : ring_) {
      for (const Passage& passage : walker.passages) {
        if (!rim.empty() && cancel(rim.back(), passage)) {
          rim.pop_back();
        } else {
          rim.push_back(passage);
        }
      }
    }
    while (rim.size() > 1 && cancel(rim.front(), rim.back())) {
      rim.pop_back();
      rim.erase(rim.begin());
    }
    sheet_.attached = sheet_.attached && !is_lost_;
  }

  const GradientFlow* flow_;
  const Ridges* ridges_;
  double floor_;
  std::list<Walker> ring_;
  std::map<std::size_t, std::uint32_t> vertices_;  ///< Of the nodes that it has reached.
  Sheet sheet_;
  bool is_lost_ = false;
};

}  // namespace sinew::detail::cells

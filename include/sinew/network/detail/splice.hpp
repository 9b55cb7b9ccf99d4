#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/mesh/detail/march.hpp"
#include "sinew/mesh/detail/proposal/draft.hpp"
#include "sinew/network/detail/tube.hpp"

namespace sinew::detail {

/// Cuts the stubs off a junction's rough mesh, and joins what is left to the tubes' rings.
class Splice {
 public:
  /// The ports must outlive this.
  Splice(RoughMesh junction, std::span<const Port* const> ports)
      : mesh_(std::move(junction)),
        ports_(ports),
        beyond_(mesh_.vertices.size(), no_index),
        next_(mesh_.vertices.size(), no_index) {}

  /// Without one, `failed` lists the ports that are to blame.
  std::optional<Draft> draft(Indices& failed) {
    failed = find_stubs();
    if (!failed.empty()) {
      return std::nullopt;
    }
    const std::vector<std::vector<Index>> rims = find_rims();
    add_fixed_points();
    add_what_is_left();
    auto first = static_cast<Index>(ports_.size());
    for (Index port = 0; port < ports_.size(); ++port) {
      if (!zip(port, rims[port], first)) {
        failed.push_back(port);
      }
      first += static_cast<Index>(ports_[port]->ring.size());
    }
    return failed.empty() ? std::optional(std::move(draft_)) : std::nullopt;
  }

 private:
  static constexpr double turn = 2 * std::numbers::pi;

  /// In the cut's axes and radii.
  [[nodiscard]] Vector3 local(Index vertex, Index port) const {
    const CrossSection& cut = ports_[port]->cut;
    return cut.axes.transpose() * (mesh_.vertices[vertex].centre - cut.centre) / cut.radius;
  }

  static double angle_between(const Vector3& a, const Vector3& b) {
    return std::atan2(a.x() * b.y() - a.y() * b.x(), a.x() * b.x() + a.y() * b.y());
  }

  /// For each vertex, the nearest cut, if any is near.
  [[nodiscard]] std::vector<Index> nearest_ports() const {
    constexpr double near = 1.5;
    const BoxTree tree(ports_, [](const Port* port) {
      return Ball{port->cut.centre, near * port->cut.radius}.bounds();
    });
    std::vector<Index> nearest(mesh_.vertices.size(), no_index);
    for (Index vertex = 0; vertex < nearest.size(); ++vertex) {
      const Vector3& at = mesh_.vertices[vertex].centre;
      double least = square(near);
      tree.for_each_overlap(Box(at), [&](std::size_t k) {
        const CrossSection& cut = ports_[k]->cut;
        if (const double own = (at - cut.centre).squaredNorm() / square(cut.radius); own < least) {
          least = own;
          nearest[vertex] = static_cast<Index>(k);
        }
      });
    }
    return nearest;
  }

  /// Marks all that can be reached from beyond a cut without crossing one. Returns the ports for
  /// which that leads back to a junction's side, or to another stub.
  Indices find_stubs() {
    const std::vector<Index> nearest = nearest_ports();
    DisjointSets parts(mesh_.vertices.size());
    std::vector<Face> crossings;  // A port, a vertex before its cut and one beyond.
    for (const Face& face : mesh_.faces) {
      for (std::size_t k = 0; k < 3; ++k) {
        const Index a = face[k];
        const Index b = face[k == 2 ? 0 : k + 1];
        if (a > b) {
          continue;
        }
        const Index port = std::min(nearest[a], nearest[b]);
        if (port == no_index || (local(a, port).z() > 0) == (local(b, port).z() > 0)) {
          parts.unite(a, b);
        } else {
          crossings.push_back(local(b, port).z() > 0 ? Face{port, a, b} : Face{port, b, a});
        }
      }
    }
    for (const auto& [port, before, beyond] : crossings) {
      beyond_[parts.find(beyond)] = port;
    }
    Indices failed;
    for (const auto& [port, before, beyond] : crossings) {
      const std::size_t stub = parts.find(beyond);
      if (beyond_[stub] != port || stub == parts.find(before)) {
        failed.push_back(port);
      }
    }
    for (Index vertex = 0; vertex < beyond_.size(); ++vertex) {
      beyond_[vertex] = beyond_[parts.find(vertex)];
    }
    sort_unique(failed);
    return failed;
  }

  /// For each port, the vertices on the border of what is left. One at which that border would
  /// touch itself goes with the stub.
  std::vector<std::vector<Index>> find_rims() {
    std::vector<std::vector<Index>> rims;
    for (bool is_pinched = true; std::exchange(is_pinched, false);) {
      rims.assign(ports_.size(), {});
      std::fill(next_.begin(), next_.end(), no_index);
      for (const Face& face : mesh_.faces) {
        const Index port = std::min({beyond_[face[0]], beyond_[face[1]], beyond_[face[2]]});
        for (std::size_t k = 0; k < 3 && port != no_index; ++k) {
          const Index a = face[k];
          const Index b = face[(k + 1) % 3];
          if (beyond_[a] != no_index || beyond_[b] != no_index) {
            continue;
          }
          rims[port].push_back(a);
          if (std::exchange(next_[a], b) != no_index) {
            beyond_[a] = port;
            is_pinched = true;
          }
        }
      }
    }
    return rims;
  }

  void add_fixed_points() {
    for (const Port* port : ports_) {
      const CrossSection& cut = port->cut;
      draft_.points.push_back({cut.centre + cut.radius * cut.axes.col(2), cut.axes.col(2)});
    }
    for (const Port* port : ports_) {
      draft_.points.insert(draft_.points.end(), port->ring.begin(), port->ring.end());
    }
    draft_.poles = static_cast<Index>(ports_.size());
    draft_.fixed = static_cast<Index>(draft_.points.size());
  }

  void add_what_is_left() {
    numbers_.assign(mesh_.vertices.size(), no_index);
    draft_.points.reserve(draft_.fixed +
                          static_cast<std::size_t>(std::ranges::count(beyond_, no_index)));
    draft_.faces.reserve(2 * draft_.points.capacity());
    for (const auto& [a, b, c] : mesh_.faces) {
      if (std::min({beyond_[a], beyond_[b], beyond_[c]}) == no_index) {
        draft_.faces.push_back({number(a), number(b), number(c)});
      }
    }
  }

  Index number(Index vertex) {
    if (numbers_[vertex] == no_index) {
      numbers_[vertex] = static_cast<Index>(draft_.points.size());
      draft_.points.push_back(
          {.position = mesh_.vertices[vertex].centre, .step = mesh_.vertices[vertex].radius});
    }
    return numbers_[vertex];
  }

  /// The rim must be one loop, which goes once around the cut. Each of its edges is joined to the
  /// ring's vertex that is nearest to its middle. The ring starts at `first`.
  bool zip(Index port, std::span<const Index> rim, Index first) {
    if (rim.size() < 3) {
      return false;
    }
    const auto sides = static_cast<Index>(ports_[port]->ring.size());
    const auto ring = [&](Index side) { return first + side % sides; };
    const auto angle_from = [&](Index at) {
      return angle_between(local(at, port), local(next_[at], port));
    };
    double step = angle_from(rim[0]);
    const double start = 2 * turn + angle_between(Vector3::UnitX(), local(rim[0], port)) + step / 2;
    const auto nearest = [&](double angle) {
      return static_cast<Index>(std::lround(std::max(angle, 0.0) / turn * sides));
    };
    const Index last = nearest(start) + sides;
    double angle = start;
    Index side = nearest(start);
    std::size_t count = 0;
    for (Index at = rim[0]; count == 0 || at != rim[0]; at = next_[at], ++count) {
      const Index next = next_[at];
      angle += std::exchange(step, angle_from(next)) / 2;
      angle += step / 2;
      draft_.faces.push_back({number(at), number(next), ring(side)});
      for (; side < (next == rim[0] ? last : std::min(nearest(angle), last)); ++side) {
        draft_.faces.push_back({number(next), ring(side + 1), ring(side)});
        draft_.faces.push_back({ring(side), ring(side + 1), port});
      }
    }
    return count == rim.size() && std::abs(angle - start - turn) < 1;
  }

  RoughMesh mesh_;
  std::span<const Port* const> ports_;
  std::vector<Index> beyond_;   ///< For each vertex, the port whose stub it is on.
  std::vector<Index> next_;     ///< Along a rim, anticlockwise about its cut.
  std::vector<Index> numbers_;  ///< In the draft.
  Draft draft_;
};

}  // namespace sinew::detail

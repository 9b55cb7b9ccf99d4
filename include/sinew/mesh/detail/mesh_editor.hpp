#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/mesh/detail/triangle_test.hpp"

namespace sinew::detail {

/// A mesh on a level set, with edits that keep its topology and never spoil a triangle that was
/// within the tolerance. Each edit stays within the ring of one vertex. Errors are shares of the
/// tolerance.
///
/// It starts rough: edits mind only the triangles' shapes until `finish_roughing`.
class MeshEditor {
 public:
  /// Edits do not take a triangle below this shape, which is about 15° for the smallest angle.
  static constexpr double fair_quality = 0.4;

  MeshEditor(std::vector<Site> sites, std::span<const std::array<Index, 3>> faces)
      : links_(sites.size(), faces),
        sites_(std::move(sites)),
        errors_(faces.size(), 0),
        touched_(sites_.size(), 1) {}

  [[nodiscard]] const HalfEdges& links() const { return links_; }
  [[nodiscard]] const Site& site(Index vertex) const { return sites_[vertex]; }
  [[nodiscard]] const Vector3& position(Index vertex) const { return sites_[vertex].position; }
  [[nodiscard]] double error(Index face) const { return errors_[face]; }

  [[nodiscard]] double squared_length(Index h) const {
    return (position(links_.head(h)) - position(links_.origin(h))).squaredNorm();
  }

  [[nodiscard]] double face_quality(Index h) const {
    return quality_with(site(links_.origin(h)), h);
  }

  /// Only for a mesh that is still rough.
  void place(Index vertex, const Site& site) { sites_[vertex] = site; }

  /// Every face must then be measured.
  void finish_roughing() {
    std::fill(touched_.begin(), touched_.end(), 0);
    roughing_ = false;
  }

  void measure(Index face) {
    errors_[face] = links_.has_face(face) ? error_with(site(links_.origin(3 * face)), 3 * face) : 0;
  }

  /// Whether the vertex has been marked, or its ring changed, since this was last asked.
  bool take_touched(Index vertex) { return std::exchange(touched_[vertex], 0) != 0; }

  void touch_face(Index face) {
    for (Index h = 3 * face; h < 3 * face + 3; ++h) {
      touch(links_.origin(h));
    }
  }

  /// Removes a vertex along its shortest edge, if that is short for the surface or for the ring.
  void try_collapse(Index vertex) {
    Index shortest = no_index;
    double least = infinity;
    double most = 0;
    links_.for_each_around(vertex, [&](Index h) {
      const double length = squared_length(h);
      shortest = length < least ? h : shortest;
      least = std::min(least, length);
      most = std::max(most, length);
    });
    const double size = std::min(site(vertex).size, site(links_.head(shortest)).size);
    const bool sliver = least < square(0.3) * most;
    if (sliver || least < square(0.65 * size)) {
      collapse(shortest,
               std::max(sliver ? 1.5 * most : 0, square((roughing_ ? 1.1 : 1.35) * size)));
    }
  }

  /// Flips one edge at a vertex, if any gains by it in shape or in error. Returns whether it did.
  bool try_flip(Index vertex) {
    return !links_.all_around(vertex, [&](Index h) { return links_.head(h) < vertex || !flip(h); });
  }

  void try_move(Index vertex, const Site& target) {
    if (apply_if_no_worse(vertex, target, no_index, worst_around(vertex))) {
      sites_[vertex] = target;
    }
  }

  /// Makes room for `count` splits. Split k may use the vertex and the two faces at the returned
  /// numbers plus k and 2k.
  std::pair<Index, Index> reserve_splits(std::size_t count) {
    const std::pair<Index, Index> first = {links_.vertex_count(), links_.face_count()};
    links_.reserve_splits(count);
    sites_.resize(links_.vertex_count());
    touched_.resize(links_.vertex_count());
    errors_.resize(links_.face_count());
    return first;
  }

  void split(Index h, const Site& middle, Index vertex, Index face) {
    sites_[vertex] = middle;
    links_.split(h, vertex, face);
    links_.for_each_around(vertex, [&](Index spoke) { measure(spoke / 3); });
    touch_ring(vertex);
  }

 private:
  static constexpr std::size_t most_valence = 32;

  struct Worst {
    double error = 0;
    double quality = 1;
  };

  /// What an edit must keep to, given the worst of the triangles that it replaces. To be rid of a
  /// sliver, any error will do: splits can mend that.
  [[nodiscard]] static Worst limit_after(const Worst& before) {
    if (before.quality < fair_quality / 4) {
      return {infinity, before.quality};
    }
    return {std::max(1.0, before.error), std::min(fair_quality, before.quality)};
  }

  /// The error of a half-edge's face with `origin` in place of its origin.
  [[nodiscard]] double error_with(const Site& origin, Index h) const {
    return roughing_ ? 0 : relative_error(origin, site(links_.head(h)), site(links_.apex(h)));
  }

  [[nodiscard]] double quality_with(const Site& origin, Index h) const {
    return quality(origin, site(links_.head(h)), site(links_.apex(h)));
  }

  [[nodiscard]] Worst worst_around(Index vertex) const {
    Worst worst;
    links_.for_each_around(vertex, [&](Index h) {
      worst = {std::max(worst.error, errors_[h / 3]), std::min(worst.quality, face_quality(h))};
    });
    return worst;
  }

  void touch(Index vertex) { touched_[vertex] = 1; }

  void touch_ring(Index vertex) {
    touch(vertex);
    links_.for_each_around(vertex, [&](Index h) { touch(links_.head(h)); });
  }

  /// Tests the faces at a vertex with `target` in its place, but for those that also hold `merged`.
  /// If all keep to the limit, records their errors; the caller must then make the edit.
  bool apply_if_no_worse(Index vertex, const Site& target, Index merged, const Worst& before) {
    const Worst limit = limit_after(before);
    std::array<Index, most_valence> changed;
    std::array<double, most_valence> errors;
    std::size_t count = 0;
    const bool shapely = links_.all_around(vertex, [&](Index h) {
      if (links_.head(h) == merged || links_.apex(h) == merged) {
        return true;
      }
      changed[count++] = h;
      return count < most_valence && quality_with(target, h) >= limit.quality;
    });
    if (!shapely) {
      return false;
    }
    for (std::size_t k = 0; k < count; ++k) {
      errors[k] = error_with(target, changed[k]);
      if (errors[k] > limit.error) {
        return false;
      }
    }
    for (std::size_t k = 0; k < count; ++k) {
      errors_[changed[k] / 3] = errors[k];
    }
    return true;
  }

  void collapse(Index h, double longest_squared) {
    const Index gone = links_.origin(h);
    const Index kept = links_.head(h);
    const bool stays_short = links_.all_around(gone, [&](Index spoke) {
      return (position(links_.head(spoke)) - position(kept)).squaredNorm() <= longest_squared;
    });
    if (!stays_short || !links_.can_collapse(h)) {
      return;
    }
    // A collapse must not undo a split that the tolerance called for.
    const Worst before = {0, worst_around(gone).quality};
    if (apply_if_no_worse(gone, site(kept), kept, before)) {
      touch_ring(gone);
      links_.collapse(h);
    }
  }

  bool flip(Index h) {
    const Index t = links_.twin(h);
    const std::array<Index, 4> corners = {links_.origin(h), links_.head(h), links_.apex(h),
                                          links_.apex(t)};
    const Site& a = site(corners[0]);
    const Site& b = site(corners[1]);
    const Site& c = site(corners[2]);
    const Site& d = site(corners[3]);
    const double error = std::max(errors_[h / 3], errors_[t / 3]);
    const bool fine = error <= 1;
    if (fine && (c.position - d.position).squaredNorm() > 1.2 * squared_length(h)) {
      return false;
    }
    const Worst before = {error, std::min(quality(a, b, c), quality(b, a, d))};
    const double shape = std::min(quality(d, c, a), quality(c, d, b));
    const bool shapelier = shape > before.quality + 0.03;
    if (!shapelier && (fine || shape < fair_quality)) {
      return false;
    }
    // A flip for the error's sake must settle the matter, or flips could undo each other for ever.
    const double limit = shapelier ? limit_after(before).error : 1;
    const double first = roughing_ ? 0 : relative_error(d, c, a);
    const double second = roughing_ ? 0 : relative_error(c, d, b);
    if (std::max(first, second) > limit || !links_.can_flip(h)) {
      return false;
    }
    errors_[h / 3] = first;
    errors_[t / 3] = second;
    links_.flip(h);
    for (const Index corner : corners) {
      touch(corner);
    }
    return true;
  }

  HalfEdges links_;
  std::vector<Site> sites_;
  std::vector<double> errors_;
  std::vector<std::uint8_t> touched_;
  bool roughing_ = true;
};

}  // namespace sinew::detail

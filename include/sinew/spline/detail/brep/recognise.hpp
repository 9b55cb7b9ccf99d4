#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "sinew/core/monitor.hpp"
#include "sinew/spline/detail/brep/analytic.hpp"

namespace sinew::detail::brep {

/// Finds the cylinders, cones, spheres and tori on which a CAD system computed the vertices. Each
/// is grown from a few flats. A row of a torus lies on a cone too, and on a sphere, so the largest
/// are taken first, and the simplest kind among equals. The part must outlive it.
class Recogniser {
 public:
  static std::vector<Region> run(const Part& part, const Monitor& monitor) {
    Recogniser self(part);
    for (std::size_t seed = 0; seed < part.flats.size(); ++seed) {
      if (seed % 256 == 0) {
        report(monitor, "recognising",
               static_cast<double>(seed) / static_cast<double>(part.flats.size()));
      }
      self.try_seed(seed);
    }
    return self.chosen();
  }

 private:
  struct Candidate {
    BrepSurface surface;
    Indices flats;
  };

  explicit Recogniser(const Part& part)
      : part_(&part),
        neighbours_(part.flats.size()),
        is_taken_(part.flats.size()),
        tries_(part.flats.size()) {
    for (Index h = 0; h < part.edges.size(); ++h) {
      const auto [own, other] = std::pair(part.flat_of[h / 3], part.flat_of[part.beside(h)]);
      if (own != other && !part.is_sharp(h)) {
        neighbours_[own].push_back(other);
      }
    }
    std::ranges::for_each(neighbours_, [](Indices& list) { sort_unique(list); });
    for (const Indices& flat : part.flats) {
      areas_.push_back(part.area(flat));
      std::erase_if(cores_.emplace_back(flat), [&](std::size_t k) {
        return part.facets[k].area() < 0.05 * part.facets[flat[0]].area();
      });
    }
  }

  [[nodiscard]] Indices triangles_of(const Indices& flats, bool is_whole = false) const {
    Indices all;
    for (const std::size_t flat : flats) {
      all.insert(all.end(), (is_whole ? part_->flats : cores_)[flat].begin(),
                 (is_whole ? part_->flats : cores_)[flat].end());
    }
    return all;
  }

  /// The nearest flats that are about as large as the first, and so likely of the same face.
  [[nodiscard]] Indices around(std::size_t seed, std::size_t count, double ratio) const {
    Indices flats = {seed};
    for (std::size_t k = 0; k < flats.size(); ++k) {
      for (const std::size_t other : neighbours_[flats[k]]) {
        if (flats.size() < count &&
            Range{1 / ratio, ratio}.contains(areas_[other] / areas_[seed]) &&
            std::ranges::find(flats, other) == flats.end()) {
          flats.push_back(other);
        }
      }
    }
    return flats;
  }

  /// It must have clearly more vertices than it has freedoms.
  [[nodiscard]] bool is_evident(SurfaceKind kind, const Indices& flats) const {
    constexpr std::array<std::size_t, 5> least_points = {0, 8, 9, 7, 12};
    return flats.size() >= 3 && part_->points(triangles_of(flats)).size() >=
                                    least_points.at(static_cast<std::size_t>(kind));
  }

  /// A flat is a seed until a few seeds have held it, or a face that needs no more search.
  void try_seed(std::size_t seed) {
    if (tries_[seed] >= 4) {
      return;
    }
    Indices last;
    for (const auto& [count, ratio] :
         {std::pair(3U, 1.3), {6U, 1.5}, {10U, 4.0}, {24U, 6.0}, {60U, 10.0}}) {
      const Indices flats = around(seed, count, ratio);
      if (flats != last && std::ranges::any_of(curved_kinds, [&](SurfaceKind kind) {
            return try_kind(kind, flats);
          })) {
        return;
      }
      last = flats;
    }
    for (const std::size_t flat : around(seed, 24, 4)) {
      ++tries_[flat];
    }
  }

  /// Returns whether it found a face that a larger seed would not better.
  bool try_kind(SurfaceKind kind, const Indices& flats) {
    if (!is_evident(kind, flats)) {
      return false;
    }
    const std::optional<BrepSurface> surface =
        fit_analytic(kind, *part_, triangles_of(flats), part_->exact);
    if (!surface) {
      return false;
    }
    Candidate candidate{*surface, flats};
    if (!grow(candidate)) {
      std::ranges::for_each(candidate.flats, [&](std::size_t flat) { ++tries_[flat]; });
      return false;
    }
    simplify(candidate);
    kind = candidate.surface.kind;
    keep(candidate, kind == SurfaceKind::torus || candidate.flats.size() > 12 ? 4 : 1);
    if (kind == SurfaceKind::cone || kind == SurfaceKind::cylinder) {
      try_torus(candidate);
    }
    return candidate.flats.size() > 12;
  }

  void keep(const Candidate& candidate, int tries) {
    std::ranges::for_each(candidate.flats, [&](std::size_t flat) { tries_[flat] += tries; });
    candidates_.push_back(candidate);
  }

  /// A cone or cylinder that is one row of a torus tells its axis. So does one that it blends into.
  void try_torus(const Candidate& row) {
    const std::set<std::size_t> own(row.flats.begin(), row.flats.end());
    int attempts = 0;
    for (const std::size_t flat : row.flats) {
      for (const std::size_t other : neighbours_[flat]) {
        if (own.contains(other) || tries_[other] >= 4 || ++attempts > 8) {
          continue;
        }
        Candidate torus{{SurfaceKind::torus, row.surface.origin, row.surface.axis},
                        around(other, 16, 4)};
        const Indices triangles = triangles_of(torus.flats);
        set_profile(torus.surface, part_->points(triangles));
        if (is_evident(SurfaceKind::torus, torus.flats) &&
            refine(torus.surface, part_->points(triangles), 1e-6 * part_->exact) < part_->exact &&
            part_->all_lie_on(torus.surface, triangles, part_->exact) && grow(torus)) {
          keep(torus, 4);
        }
      }
    }
  }

  /// It takes the flats that are about as near as its own. Returns false if it only happens to fit:
  /// then its vertices come to use up the distance that is allowed.
  bool grow(Candidate& candidate) const {
    Indices& flats = candidate.flats;
    std::set<std::size_t> own(flats.begin(), flats.end());
    const double sign = part_->sign_of(candidate.surface, triangles_of(flats));
    double miss = mean_miss(candidate.surface, part_->points(triangles_of(flats)));
    const auto fits = [&](std::size_t k) {
      return part_->lies_on(candidate.surface, sign, k,
                            std::clamp(10 * miss, part_->exact / 5, part_->exact));
    };
    for (std::size_t before = 0; before < flats.size();) {
      before = flats.size();
      for (std::size_t k = 0; k < flats.size() && flats.size() < 3 * before; ++k) {
        for (const std::size_t other : neighbours_[flats[k]]) {
          if (!own.contains(other) && std::ranges::all_of(cores_[other], fits)) {
            own.insert(other);
            flats.push_back(other);
          }
        }
      }
      miss = refine(candidate.surface, part_->points(triangles_of(flats)), 1e-6 * part_->exact);
      if (miss > part_->exact / 6) {
        return false;
      }
    }
    return is_proper(candidate.surface, diameter(part_->points(triangles_of(flats))));
  }

  /// Two circles on a cone or cylinder lie on a sphere too.
  void simplify(Candidate& candidate) const {
    for (std::size_t k = 0; curved_kinds.at(k) != candidate.surface.kind; ++k) {
      if (const auto simpler = fit_analytic(curved_kinds.at(k), *part_,
                                            triangles_of(candidate.flats), part_->exact / 2)) {
        candidate.surface = *simpler;
        grow(candidate);
        return;
      }
    }
  }

  /// One that has lost flats to a larger one waits for its new turn.
  std::vector<Region> chosen() {
    const auto rank = [](const Candidate& one) {
      return std::pair(one.flats.size(), -static_cast<int>(one.surface.kind));
    };
    std::vector<Region> regions;
    std::ranges::make_heap(candidates_, {}, rank);
    while (!candidates_.empty()) {
      std::ranges::pop_heap(candidates_, {}, rank);
      Candidate& best = candidates_.back();
      if (std::erase_if(best.flats, [&](std::size_t flat) { return is_taken_[flat]; }) > 0) {
        std::ranges::push_heap(candidates_, {}, rank);
        continue;
      }
      for (Indices& piece : part_->pieces(triangles_of(best.flats, true),
                                          [&](Index h) { return !part_->is_sharp(h); })) {
        Indices flats = renamed(piece, part_->flat_of);
        sort_unique(flats);
        if (is_evident(best.surface.kind, flats)) {
          std::ranges::for_each(flats, [&](std::size_t flat) { is_taken_[flat] = true; });
          regions.push_back({std::move(piece), best.surface});
        }
      }
      candidates_.pop_back();
    }
    return regions;
  }

  const Part* part_;
  std::vector<Indices> neighbours_;  ///< Of each flat, across edges that are not sharp.
  std::vector<double> areas_;

  /// Each flat without its scraps, which may be of a face that is tangent to it.
  std::vector<Indices> cores_;

  std::vector<bool> is_taken_;
  std::vector<int> tries_;
  std::vector<Candidate> candidates_;
};

}  // namespace sinew::detail::brep

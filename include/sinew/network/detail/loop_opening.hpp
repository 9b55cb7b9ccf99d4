#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/strut_field.hpp"
#include "sinew/network/detail/bending.hpp"
#include "sinew/network/detail/repair_limits.hpp"
#include "sinew/network/detail/thinning.hpp"

namespace sinew::detail {

/// A guess at where the hole through a cycle is widest: its centre, or part of the way from there
/// to one of its struts.
inline Vector3 hole_centre(std::span<const Strut> struts, const LinkList& cycle) {
  constexpr std::size_t most_tried = 16;
  const auto clearance = [&](const Vector3& point) {
    double least = infinity;
    for (const std::size_t k : cycle) {
      least = std::min(least, struts[k].distance(point));
    }
    return least;
  };
  Vector3 centre = centre_of(struts, cycle);
  double widest = clearance(centre);
  for (const double share : {0.3, 0.15, 0.07}) {
    const Vector3 from = centre;
    for (std::size_t k = 0; k < cycle.size(); k += 1 + cycle.size() / most_tried) {
      const Vector3 tried = from + share * (struts[cycle[k]].a - from);
      if (const double room = clearance(tried); room > widest) {
        widest = room;
        centre = tried;
      }
    }
  }
  return centre;
}

/// The field of a cycle's own struts at a point.
inline double field_of_cycle(std::span<const Strut> struts, const LinkList& cycle, double blend,
                             const Vector3& point) {
  std::vector<Strut> own;
  own.reserve(cycle.size());
  for (const std::size_t k : cycle) {
    own.push_back(struts[k]);
  }
  return StrutField(own, blend).enclose(Ball{point, 0}).jet.value;
}

/// Opens the short loops of a working network that distances predict to be filled, or nearly so.
/// It waits until one is plainly filled, or a mesh has shown one to be.
class LoopOpening {
 public:
  /// All must outlive this. `parted` is as in Clearances.
  LoopOpening(const WorkingNetwork& working, const SkinOptions& options, const RepairLimits& limits,
              double parted)
      : working_(&working), options_(&options), limits_(&limits), clearance_(1.15 * parted) {
    if (options.repair && working.wire().faces.empty() && working.betti()[1] > 0) {
      loops_ = short_cycles(Graph(working.wire()), 60);
      is_too_dense_ = options.move && would_do_harm();
      has_begun_ = !holes_above(plainly_filled).empty();
    }
  }

  /// If so, every loop is left as it is.
  [[nodiscard]] bool is_too_dense() const { return is_too_dense_; }

  /// Returns whether it was still waiting.
  bool begin() { return !std::exchange(has_begun_, true); }

  /// Whether thinning can, within its limits.
  [[nodiscard]] bool can_open(const LinkList& loop) const {
    const Vector3 centre = hole_centre(working_->struts(), loop);
    return !is_too_dense_ && std::all_of(loop.begin(), loop.end(), [&](std::size_t piece) {
      const double least = limits_->least_radius(piece, DefectKind::filled_loop);
      return clear_of(piece, centre) >= std::min(least, strut(piece).thinnest());
    });
  }

  /// Returns whether anything has moved.
  bool widen(Bending& bending) const {
    bool any = false;
    for (const Hole& hole : tight_holes()) {
      any = bending.widen(hole.loop, hole.centre, clearance_) || any;
    }
    return any;
  }

  void thin(Thinning& thinning) const {
    for (const Hole& hole : tight_holes()) {
      for (const std::size_t piece : can_open(hole.loop) ? hole.loop : LinkList()) {
        thinning.narrow(piece, std::max(clear_of(piece, hole.centre), strut(piece).thickest() / 2));
      }
    }
  }

 private:
  static constexpr double nearly_filled = 0.7;
  static constexpr double plainly_filled = 1.25;

  struct Hole {
    LinkList loop;  ///< In pieces.
    Vector3 centre;
  };

  [[nodiscard]] const Strut& strut(std::size_t piece) const { return working_->struts()[piece]; }

  /// The radius at which a piece keeps clear of a hole.
  [[nodiscard]] double clear_of(std::size_t piece, const Vector3& centre) const {
    return strut(piece).distance(centre) / clearance_;
  }

  [[nodiscard]] std::vector<Hole> tight_holes() const {
    return has_begun_ ? holes_above(nearly_filled) : std::vector<Hole>();
  }

  /// Those in which a loop's own field passes a share of the threshold.
  [[nodiscard]] std::vector<Hole> holes_above(double share) const {
    std::vector<Hole> holes;
    for (std::size_t k = 0; k < loops_.size() && !is_too_dense_; ++k) {
      const LinkList loop = working_->pieces_of(loops_[k]);
      const Vector3 centre = hole_centre(working_->struts(), loop);
      if (field_of_cycle(working_->struts(), loop, options_->blend, centre) >
          share * options_->threshold) {
        holes.push_back({loop, centre});
      }
    }
    return holes;
  }

  /// By the volume that the pieces would lose if all holes were cleared by thinning.
  [[nodiscard]] bool would_do_harm() const {
    const std::vector<Hole> holes = holes_above(nearly_filled);
    std::vector<double> shares(working_->struts().size(), 1);
    for (const Hole& hole : holes) {
      for (const std::size_t piece : hole.loop) {
        shares[piece] =
            std::min(shares[piece], clear_of(piece, hole.centre) / strut(piece).thickest());
      }
    }
    double loss = 0;
    for (std::size_t k = 0; k < shares.size(); ++k) {
      loss += (1 - square(shares[k])) * strut(k).volume();
    }
    return !limits_->allows(holes.size(), loss);
  }

  const WorkingNetwork* working_;
  const SkinOptions* options_;
  const RepairLimits* limits_;
  double clearance_;             ///< In radii. A hole has struts all round, so it needs more.
  std::vector<LinkList> loops_;  ///< Of the wire.
  bool is_too_dense_ = false;
  bool has_begun_ = false;
};

}  // namespace sinew::detail

#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <variant>
#include <vector>

#include "sinew/field/detail/cauchy/arc.hpp"
#include "sinew/field/detail/cauchy/piece.hpp"
#include "sinew/field/detail/cauchy/point.hpp"
#include "sinew/field/detail/cauchy/segment.hpp"
#include "sinew/field/detail/cauchy/taper.hpp"
#include "sinew/field/detail/cauchy/triangle.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The primitives of a Cauchy field that are evaluated on lanes.
class CauchyTerms {
 public:
  void add(const CauchyPiece& piece) {
    if (!piece.sizing.tapered()) {
      std::visit([&](const Primitive auto& shape) { add(shape, piece.sizing); }, piece.shape);
    } else if (const Arc* arc = std::get_if<Arc>(&piece.shape)) {
      tapers_.emplace_back(arc->frame(), arc->simplices(infinity).size(), piece.sizing);
    } else {
      tapers_.emplace_back(std::get<Segment>(piece.shape), 1, piece.sizing);
    }
  }

  /// Where the term of a point or a segment is kept.
  struct Ticket {
    enum class Kind { point, segment, taper };

    Kind kind = Kind::point;
    std::size_t position = 0;
  };

  Ticket add_strut(const CauchyPiece& piece) {
    add(piece);
    if (std::holds_alternative<Point>(piece.shape)) {
      return {Ticket::Kind::point, points_.size() - 1};
    }
    return piece.sizing.tapered() ? Ticket{Ticket::Kind::taper, tapers_.size() - 1}
                                  : Ticket{Ticket::Kind::segment, segments_.size() - 1};
  }

  /// Holds only the chosen struts of `all`.
  void choose(const CauchyTerms& all, std::span<const Ticket> tickets,
              std::span<const std::uint32_t> chosen) {
    points_.clear();
    segments_.clear();
    tapers_.clear();
    for (const std::uint32_t k : chosen) {
      const auto [kind, position] = tickets[k];
      if (kind == Ticket::Kind::segment) {
        segments_.push_back(all.segments_[position]);
      } else if (kind == Ticket::Kind::point) {
        points_.push_back(all.points_[position]);
      } else {
        tapers_.push_back(all.tapers_[position]);
      }
    }
  }

  /// About the microseconds that one query takes.
  [[nodiscard]] double cost() const {
    return 0.04 * static_cast<double>(points_.size() + segments_.size() + 10 * tapers_.size() +
                                      3 * (triangles_.size() + arcs_.size()));
  }

  template <Order order>
  [[nodiscard, gnu::flatten, gnu::noinline]] Sums sum(const Probe& probe) const {
    Sums sums;
    for (const CauchyPoint& term : points_) {
      term.add_to<order>(sums, probe);
    }
    CauchySegment::add_all<order>(segments_, sums, probe);
    for (const CauchyTriangle& term : triangles_) {
      term.add_to<order>(sums, probe);
    }
    for (const CauchyArc& term : arcs_) {
      term.add_to<order>(sums, probe);
    }
    for (const CauchyTaper& term : tapers_) {
      term.add_to<order>(sums, probe);
    }
    return sums;
  }

 private:
  void add(const Point& point, const Sizing& sizing) { points_.emplace_back(point, sizing); }
  void add(const Segment& segment, const Sizing& sizing) {
    segments_.emplace_back(segment, sizing);
  }
  void add(const Triangle& triangle, const Sizing& sizing) {
    triangles_.emplace_back(triangle, sizing);
  }
  void add(const Arc& arc, const Sizing& sizing) { add_in_halves(arc.frame(), sizing); }
  void add(const Circle& circle, const Sizing& sizing) { add_in_halves(circle.frame(), sizing); }

  void add_in_halves(const ArcFrame& arc, const Sizing& sizing) {
    if (arc.curvature * arc.extent <= std::numbers::pi) {
      arcs_.emplace_back(arc, sizing);
    } else {
      arcs_.emplace_back(arc.part(0, arc.extent / 2), sizing);
      arcs_.emplace_back(arc.part(arc.extent / 2, arc.extent), sizing);
    }
  }

  std::vector<CauchyPoint> points_;
  std::vector<CauchySegment> segments_;
  std::vector<CauchyTriangle> triangles_;
  std::vector<CauchyArc> arcs_;
  std::vector<CauchyTaper> tapers_;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <variant>
#include <vector>

#include "sinew/field/detail/cauchy/far_struts.hpp"
#include "sinew/field/detail/cauchy/terms.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Encloses the Cauchy field of many struts at a cost that does not grow with their number.
///
/// Space is halved again and again into cells. Each takes over its parent's series, adds to it the
/// struts that are far for its own size, and lists the others, which are summed in closed form. A
/// cell is made when a ball first needs it, but what it holds depends only on where it is.
class CauchyCells {
 public:
  /// Whether there are enough struts to gain from cells.
  static bool pay_for(std::span<const CauchyPiece> pieces) {
    std::size_t count = 0;
    for (const CauchyPiece& piece : pieces) {
      count += is_strut(piece) ? 1U : 0U;
    }
    return count > 2 * most_near;
  }

  explicit CauchyCells(std::span<const CauchyPiece> pieces) {
    TermCluster all;
    for (const CauchyPiece& piece : pieces) {
      if (!is_strut(piece)) {
        others_.add(piece);
        continue;
      }
      root_.near.push_back(static_cast<std::uint32_t>(struts_.size()));
      const CauchyStrut& strut = struts_.emplace_back(strut_of(piece));
      tickets_.push_back(terms_.add_strut(piece));
      all.extend({Box(strut.a).extend(strut.b), piece.sizing.widths()});
    }
    narrowest_ = all.widths.lower;
    root_.centre = all.bounds.center();
    root_.half = padded(all.bounds, 2 * all.widths.upper).sizes() / 2;
    root_.radius = root_.half.norm();
  }

  /// About the microseconds that one query takes. A few are left to the whole sum.
  [[nodiscard]] double cost() const {
    return others_.cost() +
           terms_.cost() * (0.02 + most_near / static_cast<double>(struts_.size()));
  }

  /// Returns the positions of the balls that it has left out: those beyond the cells, and those so
  /// small that the error of a series would be felt.
  [[nodiscard]] std::vector<std::size_t> enclose(std::span<const Ball> balls,
                                                 std::span<Enclosure> results) const {
    std::vector<std::size_t> left;
    std::vector<const Cell*> cells(balls.size());
    for (std::size_t k = 0; k < balls.size(); ++k) {
      cells[k] = cell_of(balls[k]);
      if (cells[k] == nullptr) {
        left.push_back(k);
      }
    }
    CauchyTerms near;
    std::vector<std::size_t> members;
    for (std::size_t first = 0; first < balls.size(); ++first) {
      const Cell* cell = cells[first];
      members.clear();
      for (std::size_t k = first; cell != nullptr && k < std::min(first + window, balls.size());
           ++k) {
        if (cells[k] == cell) {
          members.push_back(k);
          cells[k] = nullptr;
        }
      }
      if (cell != nullptr) {
        near.choose(terms_, tickets_, cell->near);
      }
      for (std::size_t k = 0; k < members.size(); k += lane_count) {
        const std::span pack(&members[k], std::min(lane_count, members.size() - k));
        enclose_pack(*cell, near, pack, balls, results, left);
      }
    }
    return left;
  }

 private:
  /// A cell that lists no more struts is not halved.
  static constexpr std::size_t most_near = 96;

  /// So far ahead in a batch, balls of one cell are sought to share the lanes.
  static constexpr std::size_t window = 128;

  struct Cell {
    Vector3 centre;
    Vector3 half;
    double radius = 0;
    const Cell* above = nullptr;  ///< The nearest ancestor that has far struts.
    FarStruts far;
    LocalSeries series;  ///< Of its far struts and all its ancestors', in its radius.
    std::vector<std::uint32_t> near;
    mutable std::array<std::once_flag, 2> made;
    mutable std::array<std::unique_ptr<const Cell>, 2> halves;
  };

  static bool is_strut(const CauchyPiece& piece) {
    return std::holds_alternative<Segment>(piece.shape) ||
           std::holds_alternative<Point>(piece.shape);
  }

  static CauchyStrut strut_of(const CauchyPiece& piece) {
    const Sizing& sizing = piece.sizing;
    if (const Segment* segment = std::get_if<Segment>(&piece.shape)) {
      return {
          segment->a, segment->b, sizing.width[0], sizing.width[1], sizing.gain * segment->length(),
          3};
    }
    const Vector3& position = std::get<Point>(piece.shape).position;
    return {position, position, sizing.width[0], sizing.width[0], sizing.gain, 4};
  }

  /// The smallest that holds the ball's centre and is no smaller than the ball.
  [[nodiscard]] const Cell* cell_of(const Ball& ball) const {
    const Cell* cell = &root_;
    const bool is_inside = ((ball.centre - root_.centre).cwiseAbs() - root_.half).maxCoeff() <= 0;
    if (!is_inside || !(ball.radius > 1e-5 * narrowest_)) {
      return nullptr;
    }
    while (cell->near.size() > most_near && cell->radius > narrowest_) {
      Eigen::Index axis = 0;
      const double longest = cell->half.maxCoeff(&axis);
      if (square(ball.radius) > square(cell->radius) - 0.75 * square(longest) ||
          longest < 1e-9 * std::abs(cell->centre[axis])) {
        break;
      }
      const std::size_t side = ball.centre[axis] > cell->centre[axis] ? 1 : 0;
      std::call_once(cell->made[side], [&] { cell->halves[side] = half_of(*cell, axis, side); });
      cell = cell->halves[side].get();
    }
    return cell->near.size() < struts_.size() ? cell : nullptr;
  }

  [[nodiscard]] std::unique_ptr<const Cell> half_of(const Cell& whole, Eigen::Index axis,
                                                    std::size_t side) const {
    auto cell = std::make_unique<Cell>();
    cell->half = whole.half;
    cell->half[axis] /= 2;
    cell->centre = whole.centre;
    cell->centre[axis] += side == 1 ? cell->half[axis] : -cell->half[axis];
    cell->radius = cell->half.norm();
    cell->above = whole.far.empty() ? whole.above : &whole;
    std::vector<PointSource> sources;
    for (const std::uint32_t k : whole.near) {
      if (struts_[k].nearest_squared(cell->centre) < square(FarStruts::separation * cell->radius)) {
        cell->near.push_back(k);
      } else {
        cell->far.add(struts_[k].seen_from(cell->centre, cell->radius), sources);
      }
    }
    const double step = (cell->centre[axis] - whole.centre[axis]) / whole.radius;
    cell->series = LocalSeries(whole.series, static_cast<std::size_t>(axis), step,
                               cell->radius / whole.radius, sources);
    return cell;
  }

  /// Adds the cell's series, and returns the error of its gradient.
  [[gnu::flatten]] static Lanes add_far(const Cell& cell, const Probe& probe, Sums& sums) {
    LaneBounds bounds;
    Lanes nearest = broadcast(infinity);
    for (const Cell* level = cell.far.empty() ? cell.above : &cell; level != nullptr;
         level = level->above) {
      const double s = 1 / level->radius;
      const LaneVector offset = s * (probe.centre - broadcast(level->centre));
      const Lanes r = lane_sqrt(dot(offset, offset));
      const LaneBounds own = level->far.bounds(r, s * probe.radius);
      bounds =
          bounds + LaneBounds{own.value_error, s * own.gradient_error, s * s * own.hessian_error,
                              s * s * s * own.third, square(s * s) * own.fourth};
      nearest = lane_min(nearest, level->radius * (level->far.nearest() - r));
    }
    const double s = 1 / cell.radius;
    const LaneJet jet = cell.series.jet(s * (probe.centre - broadcast(cell.centre)));
    const Lanes shrink = 1.0 - probe.radius / nearest;
    const Lanes shrink4 = (shrink * shrink) * (shrink * shrink);
    bounds.lowest = lane_max(jet.value - bounds.value_error, Lanes{}) * shrink4;
    bounds.highest = (jet.value + bounds.value_error) / shrink4;
    sums.add_approximation<Order::enclosure>(
        {jet.value, s * jet.gradient, s * s * jet.hessian, s * s * s * jet.cubic}, bounds,
        Lanes{} == Lanes{});
    sums.add({.fourth = bounds.fourth}, {});
    return bounds.gradient_error;
  }

  /// Whether an error of the gradient is small beside what the ball leaves open anyway: the
  /// remainder, or the change across it along the weakest curvature.
  static bool is_harmless(double error, const Enclosure& enclosure, double radius) {
    const Matrix3& hessian = enclosure.jet.hessian;
    const double weakest = 2 * std::abs(hessian.determinant()) / hessian.squaredNorm();
    return error < enclosure.flatness.fourth * radius * square(radius) / 6 ||
           error < 0.1 * weakest * radius;
  }

  void enclose_pack(const Cell& cell, const CauchyTerms& near, std::span<const std::size_t> pack,
                    std::span<const Ball> balls, std::span<Enclosure> results,
                    std::vector<std::size_t>& left) const {
    std::array<Ball, lane_count> own;
    for (std::size_t lane = 0; lane < pack.size(); ++lane) {
      own[lane] = balls[pack[lane]];
    }
    const Probe probe = make_probe(std::span<const Ball>(own.data(), pack.size()));
    Sums sums = near.sum<Order::enclosure>(probe);
    if (others_.cost() > 0) {
      sums.add<Order::enclosure>(others_.sum<Order::enclosure>(probe), Lanes{} == Lanes{});
    }
    const Lanes error = add_far(cell, probe, sums);
    for (std::size_t lane = 0; lane < pack.size(); ++lane) {
      results[pack[lane]] = sums.enclosure(lane);
      if (!is_harmless(error[lane], results[pack[lane]], own[lane].radius)) {
        left.push_back(pack[lane]);
      }
    }
  }

  std::vector<CauchyStrut> struts_;
  CauchyTerms terms_;                         ///< Of the struts.
  std::vector<CauchyTerms::Ticket> tickets_;  ///< For each strut.
  CauchyTerms others_;                        ///< They are always summed in closed form.
  double narrowest_ = 0;
  Cell root_;
};

}  // namespace sinew::detail::SINEW_LANES

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/sources.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

namespace sinew::detail {

/// Proves that the field is steep in a ball from where the skeleton lies, not from a Taylor
/// polynomial. That is of little use at the rim of a compact kernel or in a Gaussian's tail, where
/// the field changes by its own size over a tiny step.
///
/// Each point y of the skeleton adds -2 s² K' (y - x) to the gradient. Along a direction u, less
/// the rate times its share of the field, that is at least -2 s² K' times its *side*, u·(y - x) -
/// rate / (2 s² fall). It is enough that the positive sides outweigh the others throughout the
/// ball. The kernel must be convex in q, so that -K' falls with distance. A stretched source is
/// kept where its kernel is round, and the ball and the direction are taken there.
class SteepnessTest {
 public:
  SteepnessTest(std::vector<Source> sources, const KernelTable& kernel,
                std::vector<StretchMap> stretches)
      : kernel_(&kernel), stretches_(std::move(stretches)) {
    std::vector<Box> boxes;
    while (!sources.empty()) {
      const Source source = sources.back();
      sources.pop_back();
      if (const auto [a, b] = source.longest_edge();
          source.widths().upper > 1.3 * source.widths().lower &&
          source.size() > source.widths().lower) {
        sources.insert(sources.end(), {source.half(a, b), source.half(b, a)});
        continue;
      }
      const StretchMap& map = stretches_[source.stretch];
      const double reach = std::min(kernel.support() * map.stretched(source.widths()).upper, 1e100);
      boxes.push_back(padded(source.simplex.bounds(), reach + source.slack));
      Source& round = sources_.emplace_back(source);
      for (std::size_t k = 0; k < 4; ++k) {
        round.simplex[k] = map.round(source.simplex[k]);
      }
      round.slack /= map.factors.lower;
      const Box bounds = round.simplex.bounds();
      extents_.push_back({{bounds.center(), 0.500001 * bounds.sizes().norm() + round.slack},
                          1 / round.widths().upper,
                          round.mass().upper,
                          1 / map.stretched(round.widths()).lower});
    }
    tree_ = BoxTree(std::move(boxes));
  }

  /// Whether |∇f| > rate f wherever f > 0 in the ball.
  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    const Ball round = seen_by(sources_.front(), {ball}).ball;
    std::vector<Candidate> in_reach;
    const Source* nearest = nullptr;
    double least = kernel_->support();
    tree_.for_each_overlap(ball.bounds(), [&](std::size_t k) {
      const Extent& own = extents_[k];
      const Ball seen = stretches_.size() == 1 ? round : seen_by(sources_[k], {ball}).ball;
      const double apart = (seen.centre - own.ball.centre).norm() * (1 - 1e-12);
      const double at_least = (apart - seen.radius - own.ball.radius) * own.bluntest;
      if (at_least < kernel_->support()) {
        const Ceiling most = kernel_->ceiling(at_least);
        in_reach.push_back(
            {&sources_[k], own.mass * (most.first * own.sharpest + rate * most.value)});
      }
      if (at_least < least && least > 0) {
        const double distance = gap(sources_[k], seen);
        nearest = distance < least ? &sources_[k] : nearest;
        least = std::min(least, distance);
      }
    });
    if (nearest == nullptr || least <= 0) {
      return nearest == nullptr;
    }
    const Vector3 centre = seen_by(*nearest, {ball}).ball.centre;
    const Vector3 foot = closest_point(nearest->simplex, centre);
    const Source anchor = nearest->shrunk_to(foot, 0.2 * nearest->widths().lower);
    Vector3 mean = uphill(anchor, foot - centre);
    for (int attempt = 0; attempt < 4; ++attempt) {
      const Query query{ball, mean.normalized(), rate};
      const std::optional<Vector3> opposed = opposition(in_reach, anchor, query);
      if (!opposed) {
        return true;
      }
      // Gilbert's step, towards the point of the directions' hull that is nearest to 0.
      mean += nearest_share(mean, *opposed, Vector3::Zero()) * (*opposed - mean);
    }
    return false;
  }

 private:
  /// What bounds a source cheaply, where its kernel is round.
  struct Extent {
    Ball ball;
    double bluntest = 0;  ///< Its least s.
    double mass = 0;
    double sharpest = 0;  ///< Its greatest s, in the model's own space.
  };

  struct Candidate {
    const Source* source = nullptr;
    double most = 0;  ///< At least all that it can add, along any direction.
  };

  struct Query {
    Ball ball;
    Vector3 direction = Vector3::Zero();
    double rate = 0;
    double length = 1;  ///< Of the direction.
  };

  [[nodiscard]] Query seen_by(const Source& source, const Query& query) const {
    const StretchMap& map = stretches_[source.stretch];
    if (map.is_none()) {
      return query;
    }
    const Vector3 direction = map.round(query.direction);
    return {map.round(query.ball), direction, query.rate, direction.norm()};
  }

  /// The direction of the gradient that a source adds from this offset.
  [[nodiscard]] Vector3 uphill(const Source& source, const Vector3& offset) const {
    return Vector3(stretches_[source.stretch].to_round.transpose() * offset).normalized();
  }

  /// From the ball, in kernel widths.
  static double gap(const Source& source, const Ball& ball) {
    const double distance = distance_to(source.simplex, ball.centre) * (1 - 1e-12);
    return std::max(distance - ball.radius - source.slack, 0.0) / source.widths().upper;
  }

  [[nodiscard]] double strength(double distance) const {
    return -2 * kernel_->profile(distance * distance).slope;
  }

  [[nodiscard]] double side(const Source& source, const Query& query) const {
    double least = infinity;
    for (const Vector3& corner : source.simplex.corners()) {
      const Vector3 offset = corner - query.ball.centre;
      least =
          std::min(least, query.direction.dot(offset) - 1e-12 * query.length * offset.lpNorm<1>());
    }
    const double for_rate =
        query.rate > 0 ? query.rate * square(source.widths().upper) / (2 * kernel_->fall()) : 0;
    return least - query.length * (query.ball.radius + source.slack) - for_rate;
  }

  /// At most what a source on the positive side adds.
  [[nodiscard]] double support_from(const Source& source, const Query& query) const {
    double farthest = 0;
    for (const Vector3& corner : source.simplex.corners()) {
      farthest = std::max(farthest, (corner - query.ball.centre).norm());
    }
    const Range widths = source.widths();
    return source.mass().lower *
           strength((farthest + query.ball.radius + source.slack) / widths.lower) *
           std::max(side(source, query), 0.0) / square(widths.upper);
  }

  /// The direction to a source that the anchor may not outweigh, if there is one.
  [[nodiscard]] std::optional<Vector3> opposition(const std::vector<Candidate>& in_reach,
                                                  const Source& anchor, const Query& asked) const {
    constexpr int most_splits = 100;
    double spare = 0.99 * support_from(anchor, seen_by(anchor, asked));
    int splits = 0;
    std::vector<Source> open;
    for (auto next = in_reach.rbegin(); next != in_reach.rend() || !open.empty();) {
      if (open.empty()) {
        // Most sources of a long skeleton are too far away to be worth a closer look.
        const auto& [whole, most] = *next++;
        if (most < 1e-4 * spare) {
          spare -= most;
          continue;
        }
        open.push_back(*whole);
      }
      const Source source = open.back();
      open.pop_back();
      const Query query = seen_by(source, asked);
      const double sideways = side(source, query);
      const double distance = sideways > 0 ? infinity : gap(source, query.ball);
      if (distance >= kernel_->support()) {
        continue;
      }
      const double against =
          -sideways * source.mass().upper * strength(distance) / square(source.widths().lower);
      if (against < spare / 8) {
        spare -= against;
        continue;
      }
      const Vector3 towards = closest_point(source.simplex, query.ball.centre) - query.ball.centre;
      // A taper's nearest point may be one that is too narrow to reach the ball.
      const bool opposes =
          towards.dot(query.direction) <= query.length * query.ball.radius &&
          distance * source.widths().upper < kernel_->support() * source.widths().lower;
      if (opposes || source.slack > 0 || ++splits > most_splits) {
        return uphill(source, towards);
      }
      const auto [a, b] = source.longest_edge();
      open.insert(open.end(), {source.half(a, b), source.half(b, a)});
    }
    return std::nullopt;
  }

  const KernelTable* kernel_;
  std::vector<StretchMap> stretches_;
  std::vector<Source> sources_;
  std::vector<Extent> extents_;
  BoxTree tree_;
};

}  // namespace sinew::detail

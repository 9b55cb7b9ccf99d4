#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/field/sources.hpp"

namespace sinew::detail {

/// Proves that a ball has no critical point from where the skeleton lies, not from a Taylor
/// polynomial. That is of little use at the rim of a compact kernel or in a Gaussian's tail, where
/// the field changes by its own size over a tiny step.
///
/// Each point of the skeleton pulls the gradient towards itself, with the strength -2 s² K'. If the
/// pulls to one side outweigh all others throughout the ball, the gradient cannot vanish where the
/// field is positive. The kernel must be convex in q, so that the strength falls with distance.
class Pull {
 public:
  Pull() = default;

  Pull(std::vector<Source> sources, const RadialKernel& kernel) : sources_(std::move(sources)) {
    std::vector<Box> boxes;
    for (const Source& source : sources_) {
      const double reach = std::min(kernel.support() * source.widths().upper, 1e100);
      boxes.push_back(nerve::padded(source.simplex.bounds(), reach + source.slack));
    }
    tree_ = BoxTree(std::move(boxes));
  }

  [[nodiscard]] bool is_one_sided(const RadialKernel& kernel, const Ball& ball) const {
    std::vector<Seen> open;
    double nearest = infinity;
    tree_.for_each_overlap(ball.bounds(), [&](std::size_t k) {
      open.push_back(see(sources_[k], ball));
      nearest = std::min(nearest, open.back().gap);
    });
    if (open.empty() || nearest < 0.4) {
      return open.empty();
    }
    // Sources that are weaker than this beside the nearest are only bounded.
    const double weak =
        kernel.support() < infinity
            ? 0
            : 1e-3 *
                  strength(kernel, nearest + 2 * ball.radius / open.front().source.widths().lower);
    std::vector<Seen> strong;
    double against = 0;
    for (std::size_t splits = 0; !open.empty();) {
      const Seen seen = open.back();
      open.pop_back();
      const Source& source = seen.source;
      const auto [a, b] = source.longest_edge();
      const double size = (source.simplex[a] - source.simplex[b]).norm();
      if (strength(kernel, seen.gap) * std::max(1.0, size / source.widths().lower) <= weak) {
        against += source.mass().upper * kernel.ceiling(seen.gap).first / source.widths().lower;
      } else if (size <= 0.6 * source.widths().lower || source.slack > 0) {
        strong.push_back(seen);
      } else if (++splits < most_splits) {
        open.insert(open.end(), {see(source.half(a, b), ball), see(source.half(b, a), ball)});
      } else {
        return false;
      }
    }
    const Balance balance = weigh(kernel, strong, ball);
    against += balance.against;
    return against == 0 ? kernel.support() < infinity : balance.along > 1.001 * against;
  }

 private:
  static constexpr std::size_t most_splits = 2000;

  struct Seen {
    Source source;
    double gap = 0;  ///< From the ball, in kernel widths.
  };

  struct Balance {
    double along = 0;
    double against = 0;
  };

  static Seen see(const Source& source, const Ball& ball) {
    const double distance = nerve::distance_to(source.simplex, ball.centre) * (1 - 1e-12);
    return {source, std::max(distance - ball.radius - source.slack, 0.0) / source.widths().upper};
  }

  static double strength(const RadialKernel& kernel, double distance) {
    return -2 * kernel.profile(distance * distance).slope;
  }

  /// The direction that sees the strong sources best: towards the point of the hull of their
  /// directions that is nearest to 0, by Gilbert's steps.
  static Vector3 best_direction(const std::vector<Seen>& strong, const Ball& ball) {
    Path directions;
    for (const Seen& seen : strong) {
      for (const Vector3& corner : seen.source.simplex.corners()) {
        directions.emplace_back((corner - ball.centre).normalized());
      }
    }
    Vector3 best = directions.empty() ? Vector3::UnitX() : directions.front();
    for (int step = 0; step < 8 && !directions.empty(); ++step) {
      const Vector3 worst = *std::min_element(
          directions.begin(), directions.end(),
          [&](const Vector3& a, const Vector3& b) { return a.dot(best) < b.dot(best); });
      const Vector3 change = worst - best;
      best -= std::clamp(best.dot(change) / (change.squaredNorm() + epsilon), -1.0, 0.0) * change;
    }
    return best.normalized();
  }

  static Balance weigh(const RadialKernel& kernel, const std::vector<Seen>& strong,
                       const Ball& ball) {
    const Vector3 direction = best_direction(strong, ball);
    Balance balance;
    for (const auto& [source, gap] : strong) {
      const double margin = ball.radius + source.slack;
      double side = infinity;
      double farthest = 0;
      for (const Vector3& corner : source.simplex.corners()) {
        side = std::min(side, direction.dot(corner - ball.centre) - margin);
        farthest = std::max(farthest, (corner - ball.centre).norm() + margin);
      }
      const Range widths = source.widths();
      if (side > 1e-9 * farthest) {
        balance.along += source.mass().lower * strength(kernel, farthest / widths.lower) * side /
                         square(widths.upper);
      } else {
        balance.against += source.mass().upper * strength(kernel, gap) *
                           (1e-9 * farthest - side + epsilon * farthest) / square(widths.lower);
      }
    }
    return balance;
  }

  std::vector<Source> sources_;
  BoxTree tree_;
};

}  // namespace sinew::detail

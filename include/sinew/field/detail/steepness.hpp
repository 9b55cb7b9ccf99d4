#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/sources.hpp"
#include "sinew/field/detail/tree/cluster_tree.hpp"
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
      : kernel_(&kernel), stretches_(std::move(stretches)), sources_(std::move(sources)) {
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      Source& source = sources_[k];
      const StretchMap& map = stretches_[source.stretch];
      if (!source.is_half) {
        wholes_.push_back(k);
        clusters_.push_back({padded(source.simplex.bounds(), source.slack),
                             map.stretched(source.widths()), source.mass().upper});
      }
      for (std::size_t corner = 0; corner < 4; ++corner) {
        source.simplex[corner] = map.round(source.simplex[corner]);
      }
      source.slack /= map.factors.lower;
    }
    tree_ = ClusterTree(clusters_);
  }

  /// Whether |∇f| > rate f wherever f > 0 in the ball.
  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    const Sighting anchor = nearest(ball);
    if (anchor.source == nullptr || anchor.gap <= 0) {
      return anchor.source == nullptr;
    }
    const Vector3 centre = seen_by(*anchor.source, {ball}).ball.centre;
    const Vector3 foot = anchor.source->is_tapered()
                             ? closest_point(anchor.source->simplex, centre)
                             : centre + anchor.source->width[0] * anchor.way;
    Vector3 mean = uphill(anchor);
    Vector3 last = mean;
    // Once the mean is shorter than this, no direction has the anchor and its rivals on one side.
    const double least = 1 - anchor.gap / anchor.way.norm();
    for (int attempt = 0; attempt < 6 && mean.norm() > least; ++attempt) {
      const Query query{ball, mean.normalized(), rate};
      const double support = support_from(*anchor.source, foot, seen_by(*anchor.source, query));
      const std::optional<Vector3> opposed = opposition(query, 0.99 * support);
      if (!opposed) {
        return true;
      }
      // Towards the point of the directions' hull that is nearest to 0, as in Wolfe's method.
      mean = closest_point({mean, std::exchange(last, *opposed), *opposed}, Vector3::Zero());
    }
    return false;
  }

 private:
  struct Query {
    Ball ball;
    Vector3 direction = Vector3::Zero();
    double rate = 0;
    double length = 1;  ///< Of the direction.
  };

  /// A source as a ball sees it, in kernel widths.
  struct Sighting {
    const Source* source = nullptr;
    Vector3 way = Vector3::Zero();  ///< From the centre to the simplex.
    double gap = 0;                 ///< At most the distance between the ball and the source.
  };

  /// What is left to outweigh the sources with, and to split them.
  struct Reserve {
    double spare = 0;
    int splits = 24;
  };

  [[nodiscard]] Query seen_by(const Source& source, const Query& query) const {
    const StretchMap& map = stretches_[source.stretch];
    if (map.is_none()) {
      return query;
    }
    const Vector3 direction = map.round(query.direction);
    return {map.round(query.ball), direction, query.rate, direction.norm()};
  }

  /// The direction of the gradient that a source adds.
  [[nodiscard]] Vector3 uphill(const Sighting& seen) const {
    return Vector3(stretches_[seen.source->stretch].to_round.transpose() * seen.way).normalized();
  }

  /// The offsets (y - x) / w of a simplex form a simplex again, since the width w is linear.
  static Sighting sighting(const Source& source, const Ball& ball) {
    Simplex offsets = source.simplex;
    for (std::size_t k = 0; k < offsets.size(); ++k) {
      offsets[k] = (offsets[k] - ball.centre) / source.width[k];
    }
    const bool inside = offsets.size() == 4 && is_in_solid(offsets, Vector3::Zero());
    const Vector3 way = inside ? Vector3::Zero() : closest_point(offsets, Vector3::Zero());
    const double blur = (ball.radius + source.slack) / source.widths().lower;
    return {&source, way, std::max(way.norm() * (1 - 1e-12) - blur, 0.0)};
  }

  static double gap(const TermCluster& cluster, const Ball& ball) {
    return (cluster.distance(ball.centre) - ball.radius) / cluster.widths.upper;
  }

  static bool is_coarse(const Source& source, const Ball& ball) {
    return source.halves != 0 && source.slack > 0.1 * ball.radius;
  }

  /// Calls `visit` on each source whose clusters `counts` accepts, the nearer ones first.
  template <std::predicate<const TermCluster&> Counts, std::invocable<const Source&> Visit>
  void for_each_source(const Ball& ball, const Counts& counts, const Visit& visit) const {
    const auto all_space = [&] { return Ball{ball.centre, infinity}; };
    const auto apart = [](const TermCluster& cluster, const Vector3& point) {
      return cluster.bounds.squaredExteriorDistance(point);
    };
    tree_.for_each_leaf_in(all_space, apart, counts, [&](const ClusterTree::Node& leaf) {
      for (const std::size_t k : tree_.members(leaf)) {
        if (counts(clusters_[k])) {
          visit(sources_[wholes_[k]]);
        }
      }
    });
  }

  /// None if nothing is in reach.
  [[nodiscard]] Sighting nearest(const Ball& ball) const {
    Sighting best{.gap = kernel_->support()};
    const auto counts = [&](const TermCluster& cluster) {
      return best.gap > 0 && gap(cluster, ball) < best.gap;
    };
    for_each_source(ball, counts, [&](const Source& source) {
      const Ball round = seen_by(source, {ball}).ball;
      approach(sighting(source, round), round, best);
    });
    return best;
  }

  void approach(const Sighting& seen, const Ball& ball, Sighting& best) const {
    if (seen.gap >= best.gap) {
      return;
    }
    if (!is_coarse(*seen.source, ball)) {
      best = seen;
      return;
    }
    const Sighting first = sighting(sources_[seen.source->halves], ball);
    const Sighting second = sighting(sources_[seen.source->halves + 1], ball);
    approach(first.gap < second.gap ? first : second, ball, best);
    approach(first.gap < second.gap ? second : first, ball, best);
  }

  [[nodiscard]] double strength(double distance) const {
    return -2 * kernel_->profile(distance * distance).slope;
  }

  /// At most the side of each corner.
  [[nodiscard]] std::array<double, 4> sides(const Source& source, const Query& query) const {
    const double for_rate =
        query.rate > 0 ? query.rate * square(source.widths().upper) / (2 * kernel_->fall()) : 0;
    const double margin = query.length * (query.ball.radius + source.slack) + for_rate;
    std::array<double, 4> result{};
    for (std::size_t k = 0; k < result.size(); ++k) {
      const Vector3 offset = source.simplex[k < source.simplex.size() ? k : 0] - query.ball.centre;
      result[k] = query.direction.dot(offset) - 1e-12 * query.length * offset.lpNorm<1>() - margin;
    }
    return result;
  }

  /// At most what a source adds, by layers about one of its points that lie on the positive side.
  [[nodiscard]] double support_from(const Source& source, const Vector3& foot,
                                    const Query& query) const {
    if (!(source.gain.lower > 0)) {
      return 0;
    }
    const double size = source.size();
    double sum = 0;
    double counted = 0;
    for (const double layer : {0.15, 0.45, 1.2}) {
      const double scale = std::min(layer * source.width[0] / size, 1.0);
      const Source part = source.shrunk_to(foot, scale);
      const double side = std::ranges::min(sides(part, query));
      double farthest = 0;
      for (const Vector3& corner : part.simplex.corners()) {
        farthest = std::max(farthest, (corner - query.ball.centre).squaredNorm());
      }
      const double reach = std::sqrt(farthest) + query.ball.radius + part.slack;
      const Range widths = part.widths();
      const double density = part.mass().lower / part.gain.lower / square(widths.upper);
      sum += (part.gain.lower - counted) * density * strength(reach / widths.lower) *
             std::max(side, 0.0);
      counted = part.gain.lower;
      if (scale == 1 || !(side > 0)) {
        break;
      }
    }
    return sum;
  }

  /// The direction to a source that the spare support may not outweigh, if there is one.
  [[nodiscard]] std::optional<Vector3> opposition(const Query& query, double spare) const {
    Reserve reserve{spare};
    std::optional<Vector3> opposed;
    const auto counts = [&](const TermCluster& cluster) {
      const double distance = opposed ? infinity : gap(cluster, query.ball);
      if (distance >= kernel_->support()) {
        return false;
      }
      const Ceiling top = kernel_->ceiling(distance);
      const double most =
          cluster.mass * (top.first / cluster.widths.lower + query.rate * top.value);
      const bool is_faint = most < 0.01 * reserve.spare;
      reserve.spare -= is_faint ? most : 0;
      return !is_faint;
    };
    for_each_source(query.ball, counts, [&](const Source& source) {
      opposed = opposition(source, seen_by(source, query), reserve);
    });
    return opposed;
  }

  /// The same within one source, which is split until each part is on the positive side, out of
  /// reach or outweighed.
  [[nodiscard]] std::optional<Vector3> opposition(const Source& source, const Query& query,
                                                  Reserve& reserve) const {
    const std::array<double, 4> side = sides(source, query);
    const auto low = static_cast<std::size_t>(std::ranges::min_element(side) - side.begin());
    const auto high = static_cast<std::size_t>(std::ranges::max_element(side) - side.begin());
    const Sighting seen = side[low] > 0 ? Sighting{.gap = infinity} : sighting(source, query.ball);
    if (seen.gap >= kernel_->support()) {
      return std::nullopt;
    }
    const double width = source.widths().lower;
    const double against = -side[low] * source.mass().upper * strength(seen.gap) / square(width);
    if (against < 0.6 * reserve.spare) {
      reserve.spare -= against;
      return std::nullopt;
    }
    const auto either = [&](const Source& first, const Source& second) {
      const std::optional<Vector3> opposed = opposition(first, query, reserve);
      return opposed ? opposed : opposition(second, query, reserve);
    };
    const auto cut = [&](std::size_t a, std::size_t b, double share) {
      return either(source.part(b, a, 1 - share), source.part(a, b, share));
    };
    const double trace = 1e-6 * width * query.length;
    const bool may_yield = against < 50 * reserve.spare;
    if (is_coarse(source, query.ball)) {
      return either(sources_[source.halves], sources_[source.halves + 1]);
    }
    if (side[high] > 2 * trace && reserve.splits-- > 0) {
      return cut(low, high, (trace - side[low]) / (side[high] - side[low]));
    }
    if (may_yield && source.size() > 0.5 * width && reserve.splits-- > 0) {
      const auto [a, b] = source.longest_edge();
      return cut(a, b, 0.5);
    }
    return uphill(seen);
  }

  const KernelTable* kernel_;
  std::vector<StretchMap> stretches_;
  std::vector<Source> sources_;
  std::vector<std::size_t> wholes_;    ///< The sources that are no other's half.
  std::vector<TermCluster> clusters_;  ///< Of those, in the model's own space.
  ClusterTree tree_;
};

}  // namespace sinew::detail

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sinew/core/detail/spectrum.hpp"
#include "sinew/critical/critical_set.hpp"

namespace sinew::detail {

/// The simplified Newton map x - H⁻¹∇f(x) about an approximate root. Where it contracts, the ball
/// holds at most one root; where it also maps a ball into itself, it holds one (Krawczyk's test).
class NewtonMap {
 public:
  NewtonMap(const Enclosure& enclosure, const Spectrum& spectrum, double radius)
      : spectrum_(spectrum),
        remainder_(enclosure.beyond_jet()),
        rounding_(64 * epsilon * spectrum.values.cwiseAbs().maxCoeff()) {
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 direction = spectrum.vectors.col(static_cast<Eigen::Index>(k));
      rows_[k] = enclosure.beyond_jet_along(direction, radius);
    }
  }

  /// At least ‖I - H⁻¹ H(x)‖ within `radius`. Each row is weighed against its own eigenvalue, so a
  /// ridge's gentle curvature need only beat the change along the ridge.
  [[nodiscard]] double contraction(double radius) const {
    double by_rows = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const double eigenvalue = spectrum_.values[static_cast<Eigen::Index>(k)];
      by_rows += square((rows_[k].in_hessian(radius) + rounding_) / eigenvalue);
    }
    return std::min(std::sqrt(by_rows), (remainder_.in_hessian(radius) + rounding_) / weakest());
  }

  /// At least the length of the map's first step.
  [[nodiscard]] double first_step(const Vector3& gradient) const {
    const Vector3 step = (spectrum_.vectors.transpose() * gradient).cwiseQuotient(spectrum_.values);
    return step.norm() + (remainder_.gradient + 16 * epsilon * gradient.norm()) / weakest();
  }

  /// A radius up to `limit` within which the map contracts. The contraction is convex in the radius
  /// or the lesser of two that are, so a few secant steps from the centre come close to the most.
  [[nodiscard]] double unique_radius(double limit) const {
    constexpr double aim = 0.9;
    const double at_centre = contraction(0);
    double best = 0;
    double radius = limit;
    for (int step = 0; step < 4 && at_centre < aim; ++step) {
      const double here = contraction(radius);
      if (here < 0.99) {
        best = std::max(best, radius);
      }
      const double ratio = (aim - at_centre) / (here - at_centre);
      radius = std::min(limit, radius * (ratio > 1 ? std::sqrt(ratio) : ratio));
    }
    return best;
  }

 private:
  [[nodiscard]] double weakest() const { return spectrum_.values.cwiseAbs().minCoeff(); }

  Spectrum spectrum_;
  Remainder remainder_;
  std::array<Remainder, 3> rows_;
  double rounding_;
};

/// A field may answer for a ball less precisely than for a point. Then the value and the gradient
/// are better taken from a `point` at `distance`, which must lie in the ball.
inline void sharpen(Enclosure& ball, const Enclosure& point, double distance) {
  const double drift =
      distance * (ball.jet.hessian.norm() + ball.beyond_jet().in_hessian(distance));
  const double error = point.remainder.gradient + drift;
  if (16 * error < ball.remainder.gradient) {
    ball.jet.value = point.jet.value;
    ball.jet.gradient = point.jet.gradient;
    ball.remainder.value = point.remainder.value + distance * (point.jet.gradient.norm() + error);
    ball.remainder.gradient = error;
  }
}

/// Proves that exactly one critical point lies near `position`, and gives it the largest ball that
/// it can. `scale` is the size of the neighbourhood in which it was found, and `last` encloses
/// the point at `distance` from which the last step was taken.
inline std::optional<CriticalPoint> isolate(const FieldView& field, const Vector3& position,
                                            double scale, const Enclosure& last, double distance) {
  const double width = field.feature_size();
  const std::array<Ball, 4> balls = {Ball{position, 4 * scale}, Ball{position, scale},
                                     Ball{position, width / 5}, Ball{position, width / 40}};
  std::array<Enclosure, 4> enclosures;
  field.enclose(balls, enclosures);
  const Spectrum curvatures = spectrum(enclosures[0].jet.hessian);
  const auto index = static_cast<int>((curvatures.values.array() > 0).count());

  std::optional<CriticalPoint> best;
  for (std::size_t k = 0; k < balls.size(); ++k) {
    if (distance < balls[k].radius) {
      sharpen(enclosures[k], last, distance);
    }
    const Jet& jet = enclosures[k].jet;
    const Remainder remainder = enclosures[k].beyond_jet();
    const NewtonMap map(enclosures[k], curvatures, balls[k].radius);
    const double error = 2 * map.first_step(jet.gradient);
    const double radius = map.unique_radius(balls[k].radius);
    const bool proven = radius > 4 * error && map.contraction(error) < 0.5;
    if (proven && (!best || radius > best->radius)) {
      // Towards a root the gradient falls to 0 along the chord, which bounds the change in value.
      const double spread =
          remainder.in_value(error) + error * (jet.gradient.norm() + remainder.in_gradient(error));
      best = CriticalPoint{position, jet.value, index, {jet.value - spread, jet.value + spread},
                           radius,   error};
    }
  }
  return best;
}

/// Runs of Newton's method that go side by side, each from one of the seeds.
struct NewtonRuns {
  std::vector<std::size_t> seeds;
  std::vector<Ball> places;

  void add(std::size_t seed, const Ball& place) {
    seeds.push_back(seed);
    places.push_back(place);
  }

  /// Takes one step of each. A run goes on if `goes_on(seed, enclosure, next, length)`, which is
  /// not asked once it is three radii from its start.
  template <std::predicate<std::size_t, const Enclosure&, const Vector3&, double> GoesOn>
  void step(const FieldView& field, std::span<const Ball> starts, FinderWork& work,
            const GoesOn& goes_on) {
    const std::vector<Enclosure> enclosures = field.enclose(places);
    work.newton_steps += seeds.size();
    std::size_t kept = 0;
    for (std::size_t k = 0; k < seeds.size(); ++k) {
      const Ball& start = starts[seeds[k]];
      const Jet& jet = enclosures[k].jet;
      const Vector3 next = places[k].centre - jet.hessian.partialPivLu().solve(jet.gradient);
      if ((next - start.centre).norm() < 3 * start.radius &&
          goes_on(seeds[k], enclosures[k], next, (next - places[k].centre).norm())) {
        seeds[kept] = seeds[k];
        places[kept++] = {next, places[k].radius};
      }
    }
    seeds.resize(kept);
    places.resize(kept);
  }
};

/// A costly field may answer sooner for a ball than for a point. This takes Newton's long steps by
/// balls, and returns where each run has got to, unless it has strayed.
inline std::vector<std::optional<Vector3>> approach(const FieldView& field,
                                                    std::span<const Ball> seeds, FinderWork& work) {
  constexpr int most_steps = 12;
  std::vector<std::optional<Vector3>> reached(seeds.size());
  NewtonRuns runs;
  for (std::size_t k = 0; k < seeds.size(); ++k) {
    if (field.cost() > 2) {
      runs.add(k, seeds[k]);
    } else {
      reached[k] = seeds[k].centre;
    }
  }
  for (int step = 1; !runs.seeds.empty(); ++step) {
    const auto goes_on = [&](std::size_t k, const Enclosure& /*last*/, const Vector3& next,
                             double length) {
      if (length <= 1e-3 * field.feature_size() || step == most_steps) {
        reached[k] = next;
      }
      return !reached[k];
    };
    runs.step(field, seeds, work, goes_on);
  }
  return reached;
}

/// The first of the places within `distance` of place k, which may be k itself.
inline std::size_t first_near(std::span<const std::optional<Vector3>> places, std::size_t k,
                              double distance) {
  const std::optional<Vector3>& own = places[k];
  for (std::size_t j = 0; own && j < k; ++j) {
    if (const std::optional<Vector3>& other = places[j];
        other && (*other - *own).norm() < distance) {
      return j;
    }
  }
  return k;
}

/// Runs Newton's method from the centre of each ball at once, and returns the roots that it reaches
/// and can isolate. A run that strays three radii from its start is given up, and runs that meet go
/// on as one.
inline std::vector<std::optional<CriticalPoint>> find_roots(const FieldView& field,
                                                            std::span<const Ball> seeds,
                                                            FinderWork& work) {
  constexpr int most_steps = 16;
  std::vector<std::optional<CriticalPoint>> roots(seeds.size());
  NewtonRuns runs;
  std::vector<std::size_t> leaders(seeds.size());
  const std::vector<std::optional<Vector3>> starts = approach(field, seeds, work);
  for (std::size_t k = 0; k < seeds.size(); ++k) {
    leaders[k] = first_near(starts, k, 1e-3 * seeds[k].radius);
    if (starts[k] && leaders[k] == k) {
      runs.add(k, {*starts[k], 0});
    }
  }
  for (int step = 1; !runs.seeds.empty(); ++step) {
    const auto goes_on = [&](std::size_t k, const Enclosure& last, const Vector3& next,
                             double length) {
      const double noise =
          last.remainder.gradient + 4 * epsilon * next.norm() * last.jet.hessian.norm();
      // What a step leaves of the gradient is about the third derivatives times its square.
      const bool lands = field.cost() <= 2 && length < 1e-7 * field.feature_size() &&
                         length * length * last.beyond_jet().third < noise / 16;
      const bool ends = last.jet.gradient.norm() <= noise || lands || step == most_steps;
      const auto known = std::ranges::find_if(roots, [&](const std::optional<CriticalPoint>& root) {
        return root && root->ball().contains(next);
      });
      if (known != roots.end()) {
        roots[k] = *known;
      } else if (ends) {
        roots[k] = isolate(field, next, seeds[k].radius, last, length);
      }
      return known == roots.end() && !ends;
    };
    runs.step(field, seeds, work, goes_on);
  }
  for (std::size_t k = 0; k < seeds.size(); ++k) {
    roots[k] = roots[leaders[k]];
  }
  return roots;
}

}  // namespace sinew::detail

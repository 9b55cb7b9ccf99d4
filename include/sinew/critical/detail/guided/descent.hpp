#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/core/detail/spectrum.hpp"
#include "sinew/critical/critical_set.hpp"
#include "sinew/critical/detail/guided/region.hpp"

namespace sinew::detail::guided {

/// A constrained search by damped Newton steps, each projected onto the region. The dissertation
/// minimises only |∇f|² (its problem 4-1, by SQP), which often ends outside a peak's or a
/// membrane's basin; seeking the highest or the lowest value finds those.
class Descent {
 public:
  Descent(const Region& region, const Vector3& start, double width)
      : region_(&region),
        position_(start),
        trial_(start),
        reach_(width),
        precision_(1e-9 * width) {}

  [[nodiscard]] const Vector3& position() const { return position_; }
  [[nodiscard]] const Jet& jet() const { return jet_; }

  /// Where the field is wanted next.
  [[nodiscard]] const Vector3& trial() const { return trial_; }

  /// Takes the jet at the trial point, and returns whether to go on.
  bool advance(const Jet& there) {
    const double moved = (trial_ - position_).norm();
    const double cost = cost_of(there);
    const bool stalled = region_->goal == Goal::level && cost < cost_ && cost > 0.999 * cost_;
    if (cost < cost_ && there.value > 0) {
      position_ = trial_;
      jet_ = there;
      cost_ = cost;
      reach_ = std::max(reach_, 4 * moved);
    } else {
      reach_ = moved / 4;
    }
    if (stalled || reach_ == 0 || jet_.gradient.norm() == 0) {
      return false;
    }
    trial_ = region_->nearest(position_ + step());
    return (trial_ - position_).norm() > precision_;
  }

 private:
  [[nodiscard]] double cost_of(const Jet& jet) const {
    if (region_->goal == Goal::level) {
      return jet.gradient.norm();
    }
    return region_->goal == Goal::lowest ? jet.value : -jet.value;
  }

  /// With μ = |∇f| / reach, Levenberg and Marquardt's -(H² + μ²/4)⁻¹ H ∇f towards level ground, or
  /// ±(|H| + μ)⁻¹ ∇f up or down. Neither is longer than the reach.
  [[nodiscard]] Vector3 step() const {
    const Spectrum curvatures = quick_spectrum(jet_.hessian);
    const Eigen::Array3d lambda = curvatures.values;
    const double mu = jet_.gradient.norm() / reach_;
    Eigen::Array3d parts = curvatures.vectors.transpose() * jet_.gradient;
    if (region_->goal == Goal::level) {
      parts *= -lambda / (lambda.square() + mu * mu / 4);
    } else {
      parts *= (region_->goal == Goal::lowest ? -1 : 1) / (lambda.abs() + mu);
    }
    return curvatures.vectors * parts.matrix();
  }

  const Region* region_;
  Vector3 position_;
  Vector3 trial_;
  Jet jet_;
  double cost_ = infinity;
  double reach_;
  double precision_;
};

/// Runs descents to their ends in step, so that the field is asked for whole batches.
inline void run_together(const FieldView& field, std::span<Descent> descents, FinderWork& work) {
  constexpr int most_steps = 60;
  std::vector<Descent*> running;
  for (Descent& descent : descents) {
    running.push_back(&descent);
  }
  for (int step = 0; step < most_steps && !running.empty(); ++step) {
    std::vector<Ball> trials(running.size());
    std::ranges::transform(running, trials.begin(), [](const Descent* descent) {
      return Ball{descent->trial(), 0};
    });
    const std::vector<Enclosure> enclosures = field.enclose(trials);
    work.newton_steps += running.size();
    for (std::size_t k = 0; k < running.size(); ++k) {
      running[k] = running[k]->advance(enclosures[k].jet) ? running[k] : nullptr;
    }
    std::erase(running, nullptr);
  }
}

}  // namespace sinew::detail::guided

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/fairing/detail/constraints.hpp"
#include "sinew/fairing/detail/multifrontal.hpp"
#include "sinew/fairing/options.hpp"

namespace sinew::detail::fairing {

/// Newton's method, with Levenberg and Marquardt's damping where the Hessian is not positive. A
/// factorization costs as much as very many gradients, so, as in the paper, it serves for further
/// steps; here they are improved by the BFGS update. The arguments must outlive it.
class Minimizer {
 public:
  /// `x` must meet the constraints. Changes of the value below `noise` do not count.
  Minimizer(Problem& problem, const Constraints& constraints, Column x, double noise,
            FairWork& work)
      : problem_(&problem),
        constraints_(&constraints),
        noise_(noise),
        work_(&work),
        at_(state_at(std::move(x))),
        cholesky_(problem.pattern()) {}

  [[nodiscard]] const Column& x() const { return at_.x; }

  /// Returns whether it reached a minimum, to the given share of the value.
  bool run(std::size_t iterations, double tolerance) {
    constexpr std::size_t most_steps = 40;
    for (std::size_t count = 0; count < iterations && factorize(); ++count) {
      history_.clear();
      double share = 1;
      for (std::size_t steps = 0; steps < most_steps && share > 0.01; ++steps) {
        const Column step = direction();
        const double promise = -step.dot(at_.gradient);
        if (promise < tolerance * at_.value + noise_) {
          if (nu_ <= least_nu || steps == 0) {
            return true;
          }
          break;
        }
        share = search(step, promise);
      }
      nu_ = history_.empty() && share <= 0.01 ? std::max(8 * nu_, least_nu) : nu_ / 16;
      nu_ = nu_ < least_nu ? 0 : nu_;
    }
    return false;
  }

 private:
  static constexpr double least_nu = 1e-3;

  struct State {
    Column x;
    Column gradient;
    double value = 0;
  };

  struct Secant {
    Column step;
    Column change;  ///< Of the gradient.
    double curvature = 0;
  };

  [[nodiscard]] State state_at(Column x) const {
    ++work_->evaluations;
    State state{std::move(x), {}};
    state.value = problem_->value(state.x, state.gradient);
    state.gradient = constraints_->along(state.gradient);
    return state;
  }

  bool factorize() {
    ++work_->hessians;
    problem_->set_hessian(at_.x);
    while (nu_ < 1e12) {
      quad::Sparse matrix = problem_->damped_hessian(nu_);
      constraints_->stiffen(matrix);
      ++work_->factorizations;
      if (cholesky_.factorize(matrix)) {
        return true;
      }
      nu_ = std::max(8 * nu_, 16 * least_nu);
    }
    return false;
  }

  /// Nocedal's two loops, around the factorization.
  [[nodiscard]] Column direction() const {
    Column step = -at_.gradient;
    std::vector<double> shares(history_.size());
    for (std::size_t k = history_.size(); k-- > 0;) {
      shares[k] = history_[k].step.dot(step) / history_[k].curvature;
      step -= shares[k] * history_[k].change;
    }
    step = constraints_->along(cholesky_.solve(step));
    for (std::size_t k = 0; k < history_.size(); ++k) {
      step += (shares[k] - history_[k].change.dot(step) / history_[k].curvature) * history_[k].step;
    }
    return step;
  }

  /// Takes as much of a step as lowers the value enough, and returns that share, or 0.
  double search(const Column& step, double promise) {
    double share = 1;
    for (int attempt = 0; attempt < 10; ++attempt, share /= 3) {
      State next = state_at(at_.x + share * step);
      if (next.value < at_.value - 1e-2 * share * promise) {
        Secant secant{next.x - at_.x, next.gradient - at_.gradient};
        secant.curvature = secant.step.dot(secant.change);
        if (secant.curvature > 1e-3 * share * promise) {
          history_.push_back(std::move(secant));
        }
        at_ = std::move(next);
        return share;
      }
    }
    return 0;
  }

  Problem* problem_;
  const Constraints* constraints_;
  double noise_;
  FairWork* work_;
  State at_;
  double nu_ = 0;
  Multifrontal cholesky_;
  std::vector<Secant> history_;
};

}  // namespace sinew::detail::fairing

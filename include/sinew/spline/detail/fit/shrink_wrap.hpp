#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/spline/detail/fit/least_squares.hpp"

namespace sinew::detail::fit {

/// Draws the surface of a control mesh onto a target, by the tangent distances of pairings in both
/// directions. The arguments must outlive it.
class ShrinkWrap {
 public:
  ShrinkWrap(PolygonMesh& control, const Net& net, const Target& target,
             const ExecutorView& executor)
      : control_(&control),
        net_(&net),
        target_(&target),
        executor_(&executor),
        weights_(net.elements.size(), 1) {}

  [[nodiscard]] Pairings pair_up(std::size_t density) const {
    return {*net_, control_->vertices, *target_, density, *executor_};
  }

  /// Elements that miss by more than `aim` weigh more from now on, which lowers the worst error and
  /// not only the mean (Lawson's rule).
  void reweigh(const Pairings& pairings, double aim) {
    std::vector<double> errors(weights_.size());
    for (const std::vector<Pairing>* list : {&pairings.outward, &pairings.inward}) {
      for (const Pairing& pairing : *list) {
        errors[pairing.element] = std::max(errors[pairing.element], pairing.distance());
      }
    }
    for (std::size_t k = 0; k < errors.size(); ++k) {
      weights_[k] = std::min(weights_[k] * std::clamp(errors[k] / aim, 1.0, 2.0), 10.0);
    }
    aim_ = aim;
  }

  void step(const Pairings& pairings) {
    LeastSquares problem(control_->vertices.size());
    const double each =
        static_cast<double>(weights_.size()) / static_cast<double>(pairings.outward.size());
    double mean = 0;
    for (const Pairing& pairing : pairings.outward) {
      add_pairing(problem, pairing, each);
      mean += pairing.distance() / static_cast<double>(pairings.outward.size());
    }
    // Of the target's vertices, each element heeds the one that it misses most, if by much.
    std::vector<const Pairing*> missed(weights_.size());
    for (const Pairing& pairing : pairings.inward) {
      const Pairing*& worst = missed[pairing.element];
      worst = pairing.distance() > (worst != nullptr ? worst->distance() : std::min(2 * mean, aim_))
                  ? &pairing
                  : worst;
    }
    for (const Pairing* pairing : missed) {
      if (pairing != nullptr) {
        add_pairing(problem, *pairing, 0.3);
      }
    }
    add_evenness(problem, pairings);
    const Path moves = problem.solve(20, *executor_);
    for (std::size_t k = 0; k < moves.size(); ++k) {
      control_->vertices[k] += moves[k];
    }
  }

 private:
  static constexpr double sliding = 0.03;  ///< The weight of a pairing across the normal.
  static constexpr double evenness = 0.1;  ///< That of a vertex's offset from its neighbours' mean.
  static constexpr double stiffness = 0.002;  ///< The same along the normal, which only steadies.

  void add_pairing(LeastSquares& problem, const Pairing& pairing, double weight) {
    const quad::Element& element = net_->elements[pairing.element];
    const quad::PatchShape& shape = *element.shape;
    const SplineBasis& basis = bases_[shape.degree > 3 ? 1 : 0];
    const SplineBasis::Sample along = basis.at(pairing.u);
    const SplineBasis::Sample across = basis.at(pairing.v);
    products_.resize(shape.bezier.rows());
    quad::Offset entry = 0;
    for (std::size_t i = 0; i <= shape.degree; ++i) {
      for (std::size_t j = 0; j <= shape.degree; ++j) {
        products_[entry++] = along.values[0][i] * across.values[0][j];
      }
    }
    shares_.resize(element.net.size());
    for (std::size_t k = 0; k < shares_.size(); ++k) {
      shares_[k] = shape.bezier.col(static_cast<quad::Offset>(k)).dot(products_);
    }
    weight *= weights_[pairing.element];
    const Vector3 gap = pairing.goal - pairing.position;
    problem.add(
        element.net, shares_,
        {gap.isZero(0) ? pairing.normal : Vector3(gap.normalized()), weight, sliding * weight},
        gap);
  }

  void add_evenness(LeastSquares& problem, const Pairings& pairings) {
    const std::size_t each = pairings.outward.size() / weights_.size();
    for (Index vertex = 0; vertex < control_->vertices.size(); ++vertex) {
      const std::vector<Index> fan = net_->facets.fan(vertex);
      std::vector<Index> star = {vertex};
      shares_.assign(fan.size() + 1, -1 / static_cast<double>(fan.size()));
      shares_[0] = 1;
      Vector3 offset = Vector3::Zero();
      Vector3 normal = Vector3::Zero();
      for (const Index spoke : fan) {
        star.push_back(net_->facets.head(spoke));
        offset += shares_[1] * (control_->vertices[vertex] - control_->vertices[star.back()]);
        for (std::size_t k = 0; k < each; ++k) {
          normal += pairings.outward[each * net_->facets.face(spoke) + k].normal;
        }
      }
      problem.add(star, shares_, {normal.normalized(), stiffness, evenness}, offset);
    }
  }

  PolygonMesh* control_;
  const Net* net_;
  const Target* target_;
  const ExecutorView* executor_;
  std::vector<double> weights_;  ///< By element.
  double aim_ = infinity;
  std::array<SplineBasis, 2> bases_ = {SplineBasis::bezier(3), SplineBasis::bezier(9)};
  Eigen::VectorXd products_;
  std::vector<double> shares_;
};

}  // namespace sinew::detail::fit

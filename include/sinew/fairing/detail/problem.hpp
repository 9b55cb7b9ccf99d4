#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/fairing/detail/functional.hpp"
#include "sinew/spline/detail/quad/block_matrix.hpp"

namespace sinew::detail::fairing {

using Column = Eigen::VectorXd;

/// What holds the vertices of one mesh.
struct Restraints {
  Path start;                   ///< Where the fixed vertices stay, and the springs pull to.
  std::vector<Index> slots;     ///< Numbers the free vertices, and has `no_index` for the others.
  std::vector<double> springs;  ///< The factor of each vertex's squared distance from its start.
};

/// F and the springs' energy, as a function of the free coordinates. The functional and the
/// executor must outlive it.
class Problem {
 public:
  /// `scale` is the paper's factor of Q, and `weight` its Cᵢ.
  Problem(const Functional& functional, Restraints restraints, double scale, double weight,
          const ExecutorView& executor)
      : functional_(&functional),
        restraints_(std::move(restraints)),
        scale_(scale),
        c_(scale * weight),
        executor_(&executor),
        matrix_(functional.elements(), restraints_.slots, 3) {}

  [[nodiscard]] const quad::Sparse& pattern() const { return matrix_.matrix(); }

  [[nodiscard]] Column free_part(const Path& vectors) const {
    Column x(matrix_.matrix().rows());
    for_each_free([&](std::size_t vertex, Offset first) { x.segment<3>(first) = vectors[vertex]; });
    return x;
  }

  [[nodiscard]] Path vertices(const Column& x) const {
    Path all = restraints_.start;
    for_each_free([&](std::size_t vertex, Offset first) { all[vertex] = x.segment<3>(first); });
    return all;
  }

  double value(const Column& x, Column& gradient) const {
    const Path all = vertices(x);
    Path partials;
    const Integrals integrals = functional_->integrals(all, *executor_, c_, &partials);
    double sum = integrals.variation + c_ * integrals.ripple;
    for (std::size_t vertex = 0; vertex < all.size(); ++vertex) {
      const Vector3 offset = all[vertex] - restraints_.start[vertex];
      sum += restraints_.springs[vertex] * offset.squaredNorm();
      partials[vertex] += 2 * restraints_.springs[vertex] * offset;
    }
    gradient = free_part(partials);
    return sum;
  }

  void set_hessian(const Column& x) {
    constexpr std::size_t batch = 512;
    const Path all = vertices(x);
    const std::vector<Element>& elements = functional_->elements();
    hessian_ = damping_ = Column::Zero(matrix_.matrix().nonZeros());
    for (std::size_t first = 0; first < elements.size(); first += batch) {
      std::vector<Dense> parts(std::min(batch, elements.size() - first));
      executor_->for_each(parts.size(), [&](std::size_t k) {
        parts[k] = functional_->hessian(elements[first + k], all, c_);
      });
      for (std::size_t k = 0; k < parts.size(); ++k) {
        add_element(elements[first + k], parts[k]);
      }
    }
    for_each_free([&](std::size_t vertex, Offset /*first*/) {
      const Index slot = restraints_.slots[vertex];
      for (Offset a = 0; a < 3; ++a) {
        hessian_[matrix_.start(slot, slot) + a * (matrix_.stride(slot) + 1)] +=
            2 * restraints_.springs[vertex];
      }
    });
  }

  /// The lower half of the Hessian plus ν times that of ∫ ‖D³p‖², which is of S's size. Unlike the
  /// identity, that damps long and short waves alike.
  const quad::Sparse& damped_hessian(double nu) {
    matrix_.values() = hessian_ + nu * damping_;
    return matrix_.matrix();
  }

 private:
  template <std::invocable<std::size_t, Offset> Visit>
  void for_each_free(const Visit& visit) const {
    for (std::size_t vertex = 0; vertex < restraints_.slots.size(); ++vertex) {
      if (restraints_.slots[vertex] != no_index) {
        visit(vertex, 3 * Offset{restraints_.slots[vertex]});
      }
    }
  }

  void add_element(const Element& element, const Dense& part) {
    const Dense& stiffness = functional_->stiffness(element);
    const Offset n = part.rows();
    for (Offset j = 0; j < n; ++j) {
      for (Offset i = 0; i < n; ++i) {
        const Index row = restraints_.slots[element.net[static_cast<std::size_t>(i)]];
        const Index column = restraints_.slots[element.net[static_cast<std::size_t>(j)]];
        if (row == no_index || row < column) {
          continue;
        }
        const Offset start = matrix_.start(row, column);
        const Offset stride = matrix_.stride(column);
        for (Offset a = 0, block = 0; a < 3; ++a, block += n) {
          for (Offset b = 0; b < a; ++b, block += n) {
            hessian_[start + b * stride + a] += part(i, block + j);
            hessian_[start + a * stride + b] += part(j, block + i);
          }
          hessian_[start + a * stride + a] += part(i, block + j);
          damping_[start + a * stride + a] += scale_ * stiffness(i, j);
        }
      }
    }
  }

  const Functional* functional_;
  Restraints restraints_;
  double scale_;
  double c_;
  const ExecutorView* executor_;
  quad::BlockMatrix matrix_;
  Column hessian_;
  Column damping_;
};

}  // namespace sinew::detail::fairing

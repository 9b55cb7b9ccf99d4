#pragma once

#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/fairing/detail/problem.hpp"

namespace sinew::detail::fairing {

/// The patch corner at a vertex must lie at a point.
struct Pin {
  Index vertex = 0;
  Vector3 point;
};

/// The share of each vertex in the patch corner at one; empty if no patch has that corner.
inline std::map<Index, double> corner_shares(const std::vector<Element>& elements,
                                             const quad::Facets& facets, Index vertex) {
  std::map<Index, double> shares;
  for (const Element& element : elements) {
    const auto last = static_cast<Offset>(element.shape->degree);
    Index edge = element.edge;
    for (const Offset corner : {Offset{0}, last * (last + 1), last * (last + 2), last}) {
      if (facets.origin(edge) == vertex) {
        for (std::size_t k = 0; k < element.net.size(); ++k) {
          shares[element.net[k]] += element.shape->bezier(corner, static_cast<Offset>(k));
        }
        return shares;
      }
      edge = facets.next(edge);
    }
  }
  return shares;
}

/// The linear equations C x = t that pins make of the free coordinates.
class Constraints {
 public:
  Constraints(const std::vector<Element>& elements, const quad::Facets& facets,
              const Restraints& restraints, const std::vector<Pin>& pins) {
    for (const Pin& pin : pins) {
      Row row{{}, pin.point};
      for (const auto& [vertex, share] : corner_shares(elements, facets, pin.vertex)) {
        if (restraints.slots[vertex] == no_index) {
          row.target -= share * restraints.start[vertex];
        } else if (std::abs(share) > 1e-15) {
          row.shares[restraints.slots[vertex]] = share;
        }
      }
      rows_.push_back(std::move(row));
    }
    const auto count = static_cast<Offset>(rows_.size());
    quad::Sparse gram(count, count);
    for (Offset j = 0; j < count; ++j) {
      gram.startVec(j);
      for (Offset i = j; i < count; ++i) {
        if (const double entry = product(row(i), row(j)); entry != 0) {
          gram.insertBack(i, j) = entry;
        }
      }
    }
    gram.finalize();
    if (count > 0) {
      gram_.compute(gram);
    }
  }

  /// Moves x as little as will meet them. Returns the pin that is then missed by most, if that is
  /// more than the tolerance.
  [[nodiscard]] std::optional<std::size_t> meet(Column& x, double tolerance) const {
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      if (rows_[k].shares.empty()) {
        return k;
      }
    }
    if (!rows_.empty() && gram_.info() != Eigen::Success) {
      return rows_.size() - 1;
    }
    x -= correction(x, 1);
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      if (!(miss(rows_[k], x, 1).norm() <= tolerance)) {
        return k;
      }
    }
    return std::nullopt;
  }

  /// The part of a step or gradient that keeps to them.
  [[nodiscard]] Column along(const Column& x) const { return x - correction(x, 0); }

  /// The lower half of a matrix plus a large multiple of CᵀC, whose pattern it must have already.
  void stiffen(quad::Sparse& matrix) const {
    double factor = 0;
    for (Offset k = 0; k < matrix.rows() && !rows_.empty(); ++k) {
      factor += 1e4 * std::abs(matrix.coeff(k, k)) / static_cast<double>(matrix.rows());
    }
    for (const Row& row : rows_) {
      for (const auto& [i, a] : row.shares) {
        for (const auto& [j, b] : row.shares) {
          for (Offset k = 0; k < 3 && i >= j; ++k) {
            matrix.coeffRef(3 * Offset{i} + k, 3 * Offset{j} + k) += factor * a * b;
          }
        }
      }
    }
  }

 private:
  struct Row {
    std::map<Index, double> shares;  ///< By slot.
    Vector3 target;
  };

  [[nodiscard]] const Row& row(Offset k) const { return rows_[static_cast<std::size_t>(k)]; }

  static double product(const Row& a, const Row& b) {
    double sum = 0;
    for (const auto& [slot, share] : a.shares) {
      const auto found = b.shares.find(slot);
      sum += found == b.shares.end() ? 0 : share * found->second;
    }
    return sum;
  }

  static Vector3 miss(const Row& row, const Column& x, double target) {
    Vector3 sum = -target * row.target;
    for (const auto& [slot, share] : row.shares) {
      sum += share * x.segment<3>(3 * Offset{slot});
    }
    return sum;
  }

  /// Cᵀ (C Cᵀ)⁻¹ (C x - `target` t)
  [[nodiscard]] Column correction(const Column& x, double target) const {
    Column result = Column::Zero(x.size());
    Column misses(rows_.size());
    for (Offset axis = 0; axis < 3 && !rows_.empty(); ++axis) {
      for (Offset k = 0; k < misses.size(); ++k) {
        misses[k] = miss(row(k), x, target)[axis];
      }
      const Column forces = gram_.solve(misses);
      for (Offset k = 0; k < misses.size(); ++k) {
        for (const auto& [slot, share] : row(k).shares) {
          result[3 * Offset{slot} + axis] += share * forces[k];
        }
      }
    }
    return result;
  }

  std::vector<Row> rows_;
  quad::Cholesky gram_;
};

}  // namespace sinew::detail::fairing

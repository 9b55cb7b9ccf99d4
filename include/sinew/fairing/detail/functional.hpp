#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <map>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/fairing/detail/density.hpp"
#include "sinew/spline/detail/quad/space.hpp"

namespace sinew::detail::fairing::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

using quad::Dense;
using quad::Element;
using quad::Offset;

/// Integrals over a surface, or over one element.
struct Integrals {
  double variation = 0;  ///< S
  double ripple = 0;     ///< Q
  double area = 0;
  double bending = 0;

  void add(double weight, const Integrals& other) {
    variation += weight * other.variation;
    ripple += weight * other.ripple;
    area += weight * other.area;
    bending += weight * other.bending;
  }
};

/// S and Q as functions of the control vertices, by Gauss's rule: 4 × 4 points on an ordinary
/// patch, and 10 × 10 on a special one. The elements must outlive it.
class Functional {
 public:
  explicit Functional(const std::vector<Element>& elements) : elements_(&elements) {
    for (const Element& element : elements) {
      if (!tables_.contains(element.shape)) {
        tables_.emplace(element.shape, table_of(*element.shape));
      }
    }
  }

  [[nodiscard]] const std::vector<Element>& elements() const { return *elements_; }

  /// Also sets the gradient of S + cQ, if one is given.
  Integrals integrals(const Path& vertices, const ExecutorView& executor, double c = 0,
                      Path* gradient = nullptr) const {
    std::vector<Integrals> parts(elements().size());
    std::vector<Dense> partials(gradient != nullptr ? parts.size() : 0);
    executor.for_chunks(parts.size(), 32, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        parts[k] = integrals(elements()[k], vertices, c, partials.empty() ? nullptr : &partials[k]);
      }
    });
    Integrals total;
    for (const Integrals& part : parts) {
      total.add(1, part);
    }
    if (gradient != nullptr) {
      gradient->assign(vertices.size(), Vector3::Zero());
    }
    for (std::size_t k = 0; k < partials.size(); ++k) {
      Offset row = 0;
      for (const Index vertex : elements()[k].net) {
        (*gradient)[vertex] +=
            Vector3(partials[k](row, 0), partials[k](row, 1), partials[k](row, 2));
        ++row;
      }
    }
    return total;
  }

  /// The Hessian of S + cQ on one element of n vertices, as six n × n blocks side by side: those of
  /// the coordinates xx, yx, yy, zx, zy and zz.
  [[nodiscard]] Dense hessian(const Element& element, const Path& vertices, double c) const {
    using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const Table& table = tables_.at(element.shape);
    const Dense jets = jets_of(element, vertices);
    const Offset n = table.columns.rows();
    Rows half(jets.rows(), 6 * n);
    for (std::size_t point = 0; point < table.weights.size(); ++point) {
      const auto first = static_cast<Offset>(9 * point);
      const DensityHessian local = density_hessian(at(jets, point), c);
      for (Offset column = 0; column < n; column += width) {
        const Offset start = std::min(column, n - width);
        std::array<Lanes, 9> runs;
        for (std::size_t j = 0; j < 9; ++j) {
          std::memcpy(&runs[j], &table.columns(start, first + static_cast<Offset>(j)),
                      sizeof(Lanes));
          runs[j] *= table.weights[point];
        }
        spread(local, runs, &half(first, start), n);
      }
    }
    return table.columns * half;
  }

  /// The matrix of ∫ ‖D³f‖² on an element, for one coordinate.
  [[nodiscard]] const Dense& stiffness(const Element& element) const {
    return tables_.at(element.shape).stiffness;
  }

  static constexpr std::array<std::array<std::size_t, 2>, 6> blocks = {
      {{0, 0}, {1, 0}, {1, 1}, {2, 0}, {2, 1}, {2, 2}}};

 private:
  static constexpr auto width = static_cast<Offset>(lane_count);

  struct Table : quad::DerivativeTable {
    Dense columns;  ///< The rows, transposed.
    Dense stiffness;
  };

  static Table table_of(const quad::PatchShape& shape) {
    const std::span<const GaussNode> rule =
        shape.degree == 3 ? std::span<const GaussNode>(gauss_rule<4>()) : gauss_rule<10>();
    quad::DerivativeTable table =
        quad::mapped(quad::bernstein_table(shape.degree, rule), shape.domain);
    table.rows = Dense(table.rows * shape.bezier);
    return {table, table.rows.transpose(), quad::bending_matrix(table, 0)};
  }

  /// One point's Hessian times the derivatives of a few functions, into nine rows of six blocks.
  static void spread(const DensityHessian& local, const std::array<Lanes, 9>& runs, double* out,
                     Offset n) {
    for (std::size_t i = 0; i < 9; ++i) {
      for (const auto& [a, b] : blocks) {
        const double* const f = &local[9 * a + i][9 * b];
        const Lanes sum = (f[0] * runs[0] + f[1] * runs[1] + f[2] * runs[2]) +
                          (f[3] * runs[3] + f[4] * runs[4] + f[5] * runs[5]) +
                          (f[6] * runs[6] + f[7] * runs[7] + f[8] * runs[8]);
        std::memcpy(out, &sum, sizeof(Lanes));
        out += n;
      }
    }
  }

  /// For so few columns, Eigen's general product spends most of its time in packing.
  static Dense times_three(const Dense& matrix, const Dense& columns) {
    Dense product(matrix.rows(), 3);
    for (Offset k = 0; k < 3; ++k) {
      product.col(k).noalias() = matrix * columns.col(k);
    }
    return product;
  }

  [[nodiscard]] Dense jets_of(const Element& element, const Path& vertices) const {
    return times_three(tables_.at(element.shape).rows, element.offsets(vertices));
  }

  static Derivatives<double> at(const Dense& jets, std::size_t point) {
    Derivatives<double> p;
    auto row = static_cast<Offset>(9 * point);
    for (Triple<double>& derivative : p) {
      derivative = {jets(row, 0), jets(row, 1), jets(row, 2)};
      ++row;
    }
    return p;
  }

  Integrals integrals(const Element& element, const Path& vertices, double c, Dense* pull) const {
    const Table& table = tables_.at(element.shape);
    Dense jets = jets_of(element, vertices);
    Integrals sum;
    Offset row = 0;
    for (std::size_t point = 0; point < table.weights.size(); ++point) {
      const Derivatives<double> p = at(jets, point);
      const Density<double> density(p);
      const double weight = table.weights[point];
      sum.add(weight, {density.variation(), density.ripple(), density.area(), density.bending()});
      if (pull != nullptr) {
        for (const Triple<double>& slope : density.gradient(c)) {
          jets.row(row++) = weight * Vector3(slope.x, slope.y, slope.z);
        }
      }
    }
    if (pull != nullptr) {
      *pull = times_three(table.columns, jets);
    }
    return sum;
  }

  const std::vector<Element>* elements_;
  std::map<const quad::PatchShape*, Table> tables_;
};

}  // namespace sinew::detail::fairing::SINEW_LANES

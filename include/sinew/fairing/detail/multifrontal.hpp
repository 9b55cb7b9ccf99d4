#pragma once

#include <Eigen/Cholesky>
#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "sinew/spline/detail/quad/block_matrix.hpp"

namespace sinew::detail::fairing {

/// Cholesky's factors of a sparse matrix of 3 × 3 blocks, by the multifrontal method of Duff and
/// Reid, on Eigen's ordering and dense kernels. A vertex has 48 neighbours, so the factor is nearly
/// dense in bands, where Eigen's own SimplicialLLT takes ten times as long.
class Multifrontal {
 public:
  /// Plans for the pattern of this lower half.
  explicit Multifrontal(const quad::Sparse& matrix) {
    const quad::Sparse graph = graph_of(matrix);
    Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
    Eigen::AMDOrdering<int>()(graph.selfadjointView<Eigen::Lower>(), order);
    ranks_.resize(static_cast<std::size_t>(order.size()));
    for (Index rank = 0; rank < ranks_.size(); ++rank) {
      ranks_[static_cast<std::size_t>(order.indices()[rank])] = rank;
    }
    std::vector<std::vector<Index>> later(ranks_.size());
    for_each_block(matrix, [&](Index row, Index column, const Block& block) {
      const auto [first, second] = std::minmax(ranks_[row], ranks_[column]);
      later[first].insert(later[first].end(), first < second ? 1 : 0, second);
      blocks_.push_back({second, first, block, ranks_[row] < ranks_[column]});
    });
    std::ranges::sort(blocks_, {}, &Entry::column);
    plan_fronts(std::move(later));
  }

  /// Returns whether the matrix is positive definite.
  bool factorize(const quad::Sparse& matrix) {
    std::vector<quad::Dense> updates(fronts_.size());
    std::vector<quad::Offset> places(ranks_.size());
    auto entry = blocks_.begin();
    for (std::size_t k = 0; k < fronts_.size(); ++k) {
      Front& front = fronts_[k];
      quad::Offset size = 0;
      for (const Index rank : front.ranks) {
        places[rank] = std::exchange(size, size + 3);
      }
      quad::Dense dense = quad::Dense::Zero(size, size);
      for (; entry != blocks_.end() && entry->column <= front.ranks[front.own - 1]; ++entry) {
        add_block(matrix, *entry, &dense(places[entry->row], places[entry->column]), size);
      }
      for (const std::size_t child : front.children) {
        add_update(fronts_[child], std::exchange(updates[child], {}), places, dense);
      }
      if (!eliminate(dense, front, updates[k])) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& right) const {
    Eigen::VectorXd x(right.size());
    for (std::size_t vertex = 0; vertex < ranks_.size(); ++vertex) {
      x.segment<3>(first_of(ranks_[vertex])) = right.segment<3>(first_of(vertex));
    }
    for (const Front& front : fronts_) {
      Eigen::VectorXd part = gather(front, x);
      for (quad::Offset j = 0; j < front.panel.cols(); ++j) {
        const quad::Offset below = part.size() - j - 1;
        part[j] /= front.panel(j, j);
        part.tail(below) -= part[j] * front.panel.col(j).tail(below);
      }
      scatter(front, part, x);
    }
    for (std::size_t left = fronts_.size(); left > 0; --left) {
      const Front* const front = &fronts_[left - 1];
      Eigen::VectorXd part = gather(*front, x);
      for (quad::Offset j = front->panel.cols(); j-- > 0;) {
        const quad::Offset below = part.size() - j - 1;
        part[j] =
            (part[j] - part.tail(below).dot(front->panel.col(j).tail(below))) / front->panel(j, j);
      }
      scatter(*front, part, x);
    }
    Eigen::VectorXd result(right.size());
    for (std::size_t vertex = 0; vertex < ranks_.size(); ++vertex) {
      result.segment<3>(first_of(vertex)) = x.segment<3>(first_of(ranks_[vertex]));
    }
    return result;
  }

 private:
  /// Where a block's first value is, and how far apart its columns are.
  using Block = std::pair<quad::Offset, quad::Offset>;

  struct Entry {
    Index row = 0;  ///< As ranks.
    Index column = 0;
    Block block;
    bool is_transposed = false;
  };

  /// Vertices that are eliminated together.
  struct Front {
    std::vector<Index> ranks;  ///< Its own, then those that it updates.
    std::size_t own = 0;
    std::vector<std::size_t> children{};
    quad::Dense panel{};
  };

  static quad::Offset first_of(std::size_t vertex) { return 3 * static_cast<quad::Offset>(vertex); }

  template <std::invocable<Index, Index, const Block&> Visit>
  static void for_each_block(const quad::Sparse& matrix, const Visit& visit) {
    const int* const starts = matrix.outerIndexPtr();
    for (quad::Offset column = 0; column < matrix.cols(); column += 3) {
      for (int k = starts[column]; k < starts[column + 1]; k += 3) {
        visit(static_cast<Index>(matrix.innerIndexPtr()[k] / 3), static_cast<Index>(column / 3),
              Block(k, starts[column + 1] - starts[column]));
      }
    }
  }

  static quad::Sparse graph_of(const quad::Sparse& matrix) {
    quad::Sparse graph(matrix.rows() / 3, matrix.cols() / 3);
    for_each_block(matrix, [&](Index row, Index column, const Block& /*block*/) {
      if (row == column) {
        graph.startVec(column);
      }
      graph.insertBack(row, column) = 1;
    });
    graph.finalize();
    return graph;
  }

  /// Eliminates on paper. A vertex joins the front before it if that adds few zeros.
  void plan_fronts(std::vector<std::vector<Index>> later) {
    std::vector<std::size_t> front_of(later.size());
    for (Index rank = 0; rank < later.size(); ++rank) {
      std::vector<Index>& rows = later[rank];
      std::ranges::sort(rows);
      rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
      if (!rows.empty()) {
        later[rows[0]].insert(later[rows[0]].end(), rows.begin() + 1, rows.end());
      }
      const bool follows = rank > 0 && !later[rank - 1].empty() && later[rank - 1][0] == rank &&
                           rows.size() < later[rank - 1].size() + 2 + rows.size() / 16;
      if (!follows) {
        fronts_.emplace_back();
      }
      fronts_.back().ranks.push_back(rank);
      front_of[rank] = fronts_.size() - 1;
    }
    for (std::size_t k = 0; k < fronts_.size(); ++k) {
      std::vector<Index>& ranks = fronts_[k].ranks;
      const std::vector<Index>& rows = later[ranks.back()];
      fronts_[k].own = ranks.size();
      ranks.insert(ranks.end(), rows.begin(), rows.end());
      if (!rows.empty()) {
        fronts_[front_of[rows[0]]].children.push_back(k);
      }
    }
  }

  static void add_block(const quad::Sparse& matrix, const Entry& entry, double* out,
                        quad::Offset stride) {
    const auto [start, step] = entry.block;
    for (quad::Offset j = 0; j < 3; ++j) {
      for (quad::Offset i = 0; i < 3; ++i) {
        out[j * stride + i] +=
            matrix.valuePtr()[start + (entry.is_transposed ? i * step + j : j * step + i)];
      }
    }
  }

  static void add_update(const Front& child, const quad::Dense& update,
                         const std::vector<quad::Offset>& places, quad::Dense& dense) {
    const std::size_t count = child.ranks.size() - child.own;
    const Index* const ranks = &child.ranks[child.own];
    for (std::size_t j = 0; j < count; ++j) {
      for (std::size_t i = j; i < count; ++i) {
        dense.block<3, 3>(places[ranks[i]], places[ranks[j]]) +=
            update.block<3, 3>(first_of(i), first_of(j));
      }
    }
  }

  static bool eliminate(quad::Dense& dense, Front& front, quad::Dense& update) {
    const quad::Offset own = first_of(front.own);
    const quad::Offset rest = dense.rows() - own;
    const Eigen::LLT<quad::Dense> pivot(dense.topLeftCorner(own, own));
    if (pivot.info() != Eigen::Success) {
      return false;
    }
    auto below = dense.bottomLeftCorner(rest, own);
    pivot.matrixU().solveInPlace<Eigen::OnTheRight>(below);
    update = dense.bottomRightCorner(rest, rest);
    update.selfadjointView<Eigen::Lower>().rankUpdate(below, -1);
    front.panel = dense.leftCols(own);
    front.panel.topRows(own) = pivot.matrixLLT();
    return true;
  }

  static Eigen::VectorXd gather(const Front& front, const Eigen::VectorXd& x) {
    Eigen::VectorXd part(front.panel.rows());
    for (std::size_t k = 0; k < front.ranks.size(); ++k) {
      part.segment<3>(first_of(k)) = x.segment<3>(first_of(front.ranks[k]));
    }
    return part;
  }

  static void scatter(const Front& front, const Eigen::VectorXd& part, Eigen::VectorXd& x) {
    for (std::size_t k = 0; k < front.ranks.size(); ++k) {
      x.segment<3>(first_of(front.ranks[k])) = part.segment<3>(first_of(k));
    }
  }

  std::vector<Index> ranks_;   ///< Of each vertex, in the order of elimination.
  std::vector<Entry> blocks_;  ///< By column.
  std::vector<Front> fronts_;
};

}  // namespace sinew::detail::fairing

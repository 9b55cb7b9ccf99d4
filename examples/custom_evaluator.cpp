// An evaluator of one's own: slabs of space, each of which sums only the primitives in its reach.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <vector>

#include <sinew/sinew.hpp>

/// A ball that lies within one of the cells needs only that cell's sum.
template <sinew::Integral Sum>
struct CellSums {
  Sum whole;
  std::vector<sinew::Box> cells{};
  std::vector<Sum> sums{};

  [[nodiscard]] sinew::Enclosure enclose(const sinew::Ball& ball) const {
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (cells[k].contains(ball.bounds())) {
        return sums[k].enclose(ball);
      }
    }
    return whole.enclose(ball);
  }
};

/// Overlapping slabs along the x axis. It pays for a long skeleton under a compact kernel.
struct SlabSum {
  int slabs = 8;

  template <sinew::Terms T>
  [[nodiscard]] auto arrange(const T& terms) const {
    const auto sum_within = [&](const sinew::Box& box) {
      std::vector<std::size_t> chosen;
      for (std::size_t k = 0; k < terms.size(); ++k) {
        if (terms.support(k).intersects(box)) {
          chosen.push_back(k);
        }
      }
      return terms.sum(chosen);
    };
    sinew::Box all;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      all.extend(terms.support(k));
    }

    CellSums<decltype(sum_within(all))> result{sum_within(all)};
    const double width = all.sizes().x() / slabs;
    for (int k = 0; k < slabs; ++k) {
      sinew::Box& slab = result.cells.emplace_back(all);
      slab.min().x() = all.min().x() + (k - 0.25) * width;
      slab.max().x() = all.min().x() + (k + 1.25) * width;
      result.sums.push_back(sum_within(slab));
    }
    return result;
  }
};

int main() {
  sinew::Skeleton necklace;
  for (int k = 0; k < 20; ++k) {
    necklace.add(sinew::Point{{0.9 * k, 0.3 * std::sin(k), 0}});
  }
  const auto field = sinew::make_field(necklace, sinew::Compact{}, SlabSum{});
  const sinew::Report report = sinew::analyze(field);
  const sinew::Report usual = sinew::analyze(sinew::make_field(necklace, sinew::Compact{}));

  std::cout << report.critical.points.size() << " critical points\n";
  const bool agreed =
      std::ranges::equal(report.critical.points, usual.critical.points,
                         [](const sinew::CriticalPoint& a, const sinew::CriticalPoint& b) {
                           return std::abs(a.value - b.value) < 1e-12;
                         });
  return agreed && report.critical.certified && sinew::check_field(field).passed() ? 0 : 1;
}

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail {

/// Straight lines in the plane z = 0. Those with one label make up the border of a shape, and count
/// modulo 2. One without a label only divides.
struct Drawing {
  struct Line {
    Index from = 0;
    Index to = 0;
    Index label = no_index;

    auto operator<=>(const Line& other) const = default;
  };

  Path points;
  std::vector<Line> lines;

  void add_loop(const Path& loop, Index label) {
    const auto first = static_cast<Index>(points.size());
    const auto size = static_cast<Index>(loop.size());
    points.insert(points.end(), loop.begin(), loop.end());
    for (Index k = 0; k < size; ++k) {
      lines.push_back({first + k, first + (k + 1) % size, label});
    }
  }
};

/// Moves a drawing onto whole coordinates, from 0 to 2^22, so that its lines no longer cross.
///
/// First, what is within a radius is joined: points to points, and lines to points. Then comes
/// Hobby's snap rounding: each line is led through the centre of each unit square that it passes
/// and that holds an end or a crossing. Every border stays closed.
class SnapRounding {
 public:
  static Drawing of(Drawing drawing, double radius, const ExecutorView& executor) {
    SnapRounding self(std::move(drawing), executor);
    self.tidy();
    self.rename(weld_points(self.drawing_.points, radius));
    for (Vector3& point : self.drawing_.points) {
      point = point.array().round();
    }
    self.lead_through_points(radius, [&](const Vector3& way, const Vector3& offset) {
      const double along = way.dot(offset);
      return along > 0 && along < way.squaredNorm() &&
             std::abs(cross(way, offset)) <= radius * way.norm();
    });
    self.add_crossings();
    self.lead_through_points(1, passes_square);
    return std::move(self.drawing_);
  }

 private:
  using Line = Drawing::Line;

  SnapRounding(Drawing drawing, const ExecutorView& executor)
      : drawing_(std::move(drawing)), executor_(&executor) {}

  /// Exact for whole coordinates.
  static double cross(const Vector3& a, const Vector3& b) { return a.x() * b.y() - a.y() * b.x(); }

  /// For a line from the origin. The squares are shifted by (-d, -d²) for a vanishing d, so that no
  /// line meets a corner.
  static bool passes_square(const Vector3& way, const Vector3& centre) {
    const double shift = (way.y() != 0 ? way.y() : -way.x()) > 0 ? 0.5 : -0.5;
    return Box(Vector3::Zero()).extend(way).contains(centre) &&
           std::abs(2 * cross(way, centre) + shift) < way.lpNorm<1>();
  }

  /// Sorts the lines, and drops those that cancel, and the points that they leave unused.
  void tidy() {
    std::vector<Line> all = std::exchange(drawing_.lines, {});
    for (Line& line : all) {
      line = {std::min(line.from, line.to), std::max(line.from, line.to), line.label};
    }
    std::ranges::sort(all);
    std::vector<Line>& kept = drawing_.lines;
    for (const Line& line : all) {
      if (!kept.empty() && kept.back() == line) {
        kept.resize(kept.size() - (line.label == no_index ? 0 : 1));
      } else if (line.from != line.to) {
        kept.push_back(line);
      }
    }
    const Path points = std::exchange(drawing_.points, {});
    std::vector<Index> numbers(points.size(), no_index);
    for (const Line& line : kept) {
      numbers[line.from] = numbers[line.to] = 0;
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (numbers[k] == 0) {
        numbers[k] = static_cast<Index>(drawing_.points.size());
        drawing_.points.push_back(points[k]);
      }
    }
    for (Line& line : kept) {
      line = {numbers[line.from], numbers[line.to], line.label};
    }
  }

  void rename(const Indices& names) {
    for (Line& line : drawing_.lines) {
      line = {static_cast<Index>(names[line.from]), static_cast<Index>(names[line.to]), line.label};
    }
    tidy();
  }

  /// Whether a line has the same ends as the one before it.
  [[nodiscard]] bool repeats(std::size_t k) const {
    const std::vector<Line>& lines = drawing_.lines;
    return k > 0 && lines[k].from == lines[k - 1].from && lines[k].to == lines[k - 1].to;
  }

  /// Visits at least the boxes that are within `reach` of a line.
  template <std::invocable<std::size_t> Visit>
  void for_each_near(const BoxTree& tree, const Line& line, double reach,
                     const Visit& visit) const {
    const Vector3& from = drawing_.points[line.from];
    const Vector3 way = drawing_.points[line.to] - from;
    const Box bounds = padded(Box(from).extend(drawing_.points[line.to]), reach);
    const Vector3 across(std::abs(way.y()), std::abs(way.x()), 0);
    tree.for_each_where(
        [&](const Box& box) {
          return box.intersects(bounds) && std::abs(cross(way, box.center() - from)) <=
                                               across.dot(box.sizes()) / 2 + reach * across.sum();
        },
        visit);
  }

  template <std::predicate<const Vector3&, const Vector3&> Test>
  void lead_through_points(double reach, const Test& passes) {
    const Path& points = drawing_.points;
    const std::vector<Line>& lines = drawing_.lines;
    const BoxTree tree(points);
    std::vector<std::vector<std::pair<double, Index>>> stops(lines.size());
    executor_->for_chunks(lines.size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        if (repeats(k)) {
          continue;
        }
        const Vector3 way = points[lines[k].to] - points[lines[k].from];
        for_each_near(tree, lines[k], reach, [&](std::size_t point) {
          const Vector3 offset = points[point] - points[lines[k].from];
          if (point != lines[k].from && point != lines[k].to && passes(way, offset)) {
            stops[k].emplace_back(way.dot(offset), static_cast<Index>(point));
          }
        });
        std::ranges::sort(stops[k]);
      }
    });
    std::vector<Line> parts;
    for (std::size_t k = 0, first = 0; k < lines.size(); ++k) {
      first = repeats(k) ? first : k;
      Index from = lines[k].from;
      for (const auto& [along, point] : stops[first]) {
        parts.push_back({std::exchange(from, point), point, lines[k].label});
      }
      parts.push_back({from, lines[k].to, lines[k].label});
    }
    drawing_.lines = std::move(parts);
    tidy();
  }

  /// Where rounding leaves the square in doubt, it adds each that it may be.
  void add_crossing(const Line& first, const Line& second, Path& found) const {
    const Vector3& a = drawing_.points[first.from];
    const Vector3& c = drawing_.points[second.from];
    const Vector3 u = drawing_.points[first.to] - a;
    const Vector3 v = drawing_.points[second.to] - c;
    const double start = cross(v, a - c);
    const double end = cross(v, a + u - c);
    if (start * end < 0 && cross(u, c - a) * cross(u, c + v - a) < 0) {
      const Vector3 at = a + start / (start - end) * u;
      const Vector3 low = (at.array() - 1e-6).round();
      const Vector3 high = (at.array() + 1e-6).round();
      found.emplace_back(low.x(), low.y(), 0);
      if (low != high) {
        found.insert(found.end(), {{low.x(), high.y(), 0}, {high.x(), low.y(), 0}, high});
      }
    }
  }

  /// Afterwards no two points are the same.
  void add_crossings() {
    Path& points = drawing_.points;
    std::vector<Line> lines;
    for (std::size_t k = 0; k < drawing_.lines.size(); ++k) {
      lines.insert(lines.end(), repeats(k) ? 0 : 1, drawing_.lines[k]);
    }
    const BoxTree tree(lines, [&](const Line& line) {
      return Box(Box(points[line.from]).extend(points[line.to]));
    });
    std::vector<Path> found(lines.size());
    executor_->for_chunks(lines.size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        for_each_near(tree, lines[k], 1, [&](std::size_t other) {
          if (other > k) {
            add_crossing(lines[k], lines[other], found[k]);
          }
        });
      }
    });
    const auto key = [](const Vector3& point) { return std::pair(point.x(), point.y()); };
    Path ends = points;
    Path crossings;
    for (const Path& some : found) {
      crossings.insert(crossings.end(), some.begin(), some.end());
    }
    std::ranges::sort(ends, {}, key);
    std::ranges::sort(crossings, {}, key);
    crossings.erase(std::unique(crossings.begin(), crossings.end()), crossings.end());
    std::ranges::set_difference(crossings, ends, std::back_inserter(points), {}, key, key);
  }

  Drawing drawing_;
  const ExecutorView* executor_;
};

}  // namespace sinew::detail

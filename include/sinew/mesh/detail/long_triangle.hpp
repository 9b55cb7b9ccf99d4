#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sinew/mesh/detail/triangle_test.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

/// Proves triangles sound, as `triangle_error` does, however long they are. Each is cut into tiles,
/// which are judged one by one from the field's bounds about their centres.
class LongTriangleTest {
 public:
  LongTriangleTest(const FieldView& field, double threshold)
      : field_(&field), threshold_(threshold) {}

  /// Adds a triangle to a surface, with its error, if it is proven sound and within the tolerance.
  /// `size` is about the surface's radius of curvature there.
  bool add(Surface& surface, const std::array<std::uint32_t, 3>& corners, double tolerance,
           double size) {
    const std::vector<Vector3>& at = surface.vertices;
    const double step = std::sqrt(tolerance * size);
    const double way = error({{at[corners[0]], at[corners[1]], at[corners[2]]}, tolerance, step});
    if (way <= tolerance) {
      surface.triangles.push_back(corners);
      surface.errors.push_back(way);
    }
    return way <= tolerance;
  }

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

 private:
  struct LongTriangle {
    std::array<Vector3, 3> corners;
    double tolerance = 0;
    double step = 0;  ///< About the size of a tile on which the field's bounds are tight enough.
  };

  /// A convex quadrilateral, whose corners run around it.
  using Tile = std::array<Vector3, 4>;

  double error(const LongTriangle& triangle) {
    const auto& [a, b, c] = triangle.corners;
    const Vector3 outward = (b - a).cross(c - a).normalized();
    double worst = 0;
    for (lay_tiles(triangle); !tiles_.empty(); tiles_.swap(smaller_)) {
      enclose_tiles(triangle.tolerance);
      smaller_.clear();
      for (std::size_t k = 0; k < tiles_.size(); ++k) {
        const double radius = balls_[k].radius - triangle.tolerance;
        const double way = way_from(tiles_[k], balls_[k], radius, enclosures_[k], outward);
        const Jet& jet = enclosures_[k].jet;
        if (way <= triangle.tolerance) {
          worst = std::max(worst, way);
        } else if (radius > triangle.step / 8 &&
                   std::abs(jet.value - threshold_) <
                       -jet.gradient.dot(outward) * triangle.tolerance) {
          halve(tiles_[k]);
        } else {
          return infinity;
        }
      }
    }
    return worst;
  }

  /// In rows parallel to the shortest side.
  void lay_tiles(const LongTriangle& triangle) {
    std::array<Vector3, 3> corners = triangle.corners;
    const auto side = [&](std::size_t k) { return (corners[(k + 1) % 3] - corners[k]).norm(); };
    for (int turns = 0; turns < 2 && side(0) > std::min(side(1), side(2)); ++turns) {
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    }
    const int rows = 1 + static_cast<int>(std::max(side(1), side(2)) / triangle.step);
    const double base = side(0) / triangle.step;
    tiles_.clear();
    for (int row = 0; row < rows; ++row) {
      const int columns = 1 + static_cast<int>(base * (rows - row) / rows);
      const auto at = [&](double up, double across) -> Vector3 {
        const Vector3 foot = corners[0] + across / columns * (corners[1] - corners[0]);
        return foot + up / rows * (corners[2] - foot);
      };
      for (int column = 0; column < columns; ++column) {
        tiles_.push_back(
            {at(row, column), at(row, column + 1), at(row + 1, column + 1), at(row + 1, column)});
      }
    }
  }

  void halve(Tile tile) {
    if ((tile[0] - tile[1] + tile[3] - tile[2]).squaredNorm() <
        (tile[0] - tile[3] + tile[1] - tile[2]).squaredNorm()) {
      std::rotate(tile.begin(), tile.begin() + 1, tile.end());
    }
    const Vector3 near = (tile[0] + tile[1]) / 2;
    const Vector3 far = (tile[2] + tile[3]) / 2;
    smaller_.push_back({tile[0], near, far, tile[3]});
    smaller_.push_back({near, tile[1], tile[2], far});
  }

  /// Each ball also holds all that is within the tolerance of its tile.
  void enclose_tiles(double tolerance) {
    balls_.clear();
    for (const Tile& tile : tiles_) {
      const Vector3 centre = (tile[0] + tile[1] + tile[2] + tile[3]) / 4;
      double squared = 0;
      for (const Vector3& corner : tile) {
        squared = std::max(squared, (corner - centre).squaredNorm());
      }
      balls_.push_back({centre, std::sqrt(squared) + tolerance});
    }
    enclosures_.resize(std::max(enclosures_.size(), balls_.size()));
    field_->enclose(balls_, std::span(enclosures_).first(balls_.size()));
    evaluations_ += balls_.size();
  }

  /// Over the hull of the corners, the Taylor polynomial lies between its Bernstein coefficients.
  [[nodiscard]] double way_from(const Tile& tile, const Ball& ball, double radius,
                                const Enclosure& enclosure, const Vector3& outward) const {
    const Jet& jet = enclosure.jet;
    const Remainder remainder = enclosure.beyond_jet();
    double excess = 0;
    double across = infinity;
    for (std::size_t i = 0; i < 4; ++i) {
      const Vector3 offset = tile[i] - ball.centre;
      const Vector3 gradient = jet.gradient + jet.hessian * offset;
      const double shared = jet.value - threshold_ + jet.gradient.dot(offset) / 2;
      across = std::min(across, -gradient.dot(outward));
      for (std::size_t j = i; j < 4; ++j) {
        excess = std::max(excess, std::abs(shared + gradient.dot(tile[j] - ball.centre) / 2));
      }
    }
    const double rounding = 16 * epsilon * ball.centre.lpNorm<1>() * jet.gradient.lpNorm<1>();
    return way_to_surface(excess + remainder.in_value(radius) + rounding,
                          0.999 * across - remainder.in_gradient(radius),
                          jet.hessian.norm() + remainder.in_hessian(ball.radius));
  }

  const FieldView* field_;
  double threshold_;
  std::size_t evaluations_ = 0;
  std::vector<Tile> tiles_;
  std::vector<Tile> smaller_;
  std::vector<Ball> balls_;
  std::vector<Enclosure> enclosures_;
};

}  // namespace sinew::detail

#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "sinew/critical/detail/box_grid.hpp"
#include "sinew/critical/detail/box_model.hpp"
#include "sinew/critical/detail/mirroring.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail {

/// What a finished search has proven on the way: in its domain, but for some boxes, |∇f| > rate f
/// wherever f > 0. A slight tilt puts no critical point there, so it need only be searched in those
/// boxes, which are mostly along the ridges.
class GentlePlaces {
 public:
  GentlePlaces(OrientedBox domain, double rate, std::vector<Box> boxes)
      : domain_(std::move(domain)), rate_(rate), tree_(std::move(boxes)) {}

  /// Whether the field may be multiplied by a factor with this slope, which stays above 0.8.
  [[nodiscard]] bool allow(const Vector3& slope) const { return slope.norm() < 0.8 * rate_; }

  /// Whether they meet a box of a grid. All that lies outside the domain counts as gentle.
  [[nodiscard]] bool meet(const BoxGrid& grid, const Vector3& centre) const {
    const Matrix3 edges = domain_.axes.transpose() * grid.edges();
    const Vector3 farthest = domain_.to_local(centre).cwiseAbs() + edges.cwiseAbs().rowwise().sum();
    return (farthest - domain_.half).maxCoeff() > grid.slack() ||
           tree_.overlaps(grid.bounds(centre));
  }

 private:
  OrientedBox domain_;
  double rate_;
  BoxTree tree_;
};

/// Collects the GentlePlaces of a search, or of one task of it.
class GentleNotes {
 public:
  /// With this, none are kept.
  GentleNotes() = default;

  /// The rate is enough for a tilt of 2%. If the search `asks_field` whether balls are steep, but
  /// that cannot show the rate even outside the domain, it is asked without one.
  GentleNotes(const FieldView& field, bool asks_field) {
    const OrientedBox& domain = field.domain();
    rate_ = 0.026 / (domain.half.norm() + field.coarsest_size());
    const Ball outside{domain.to_world({domain.half.x() + field.coarsest_size() / 2, 0, 0}), 0};
    field_rate_ = asks_field && field.is_steep(outside, rate_) ? rate_ : 0;
  }

  /// With the same rates, and no boxes.
  [[nodiscard]] GentleNotes blank() const {
    GentleNotes notes;
    notes.rate_ = rate_;
    notes.field_rate_ = field_rate_;
    return notes;
  }

  /// The slope above which no part of an enclosure's ball is gentle.
  [[nodiscard]] double steep_slope(const Enclosure& enclosure, double radius) const {
    return rate_ > 0 ? rate_ * values_in(enclosure, radius).upper : 0;
  }

  /// For a box that leaves the search without a proof that it is steep.
  void add(const BoxGrid& grid, const Vector3& centre) {
    if (rate_ > 0) {
      boxes_.push_back(grid.bounds(centre));
    }
  }

  /// For one in which the gradient is at least `slope`.
  void add_unless(double slope, const BoxGrid& grid, const Ball& ball, const Enclosure& enclosure) {
    const bool is_steep =
        slope > rate_ * enclosure.values.upper || slope > steep_slope(enclosure, ball.radius);
    if (!is_steep) {
      add(grid, ball.centre);
    }
  }

  /// Whether the field's own test finds no critical point in a box. The rate weakens that test as
  /// a larger ball would, so a tiny box is asked without it.
  bool is_cleared(const FieldView& field, const BoxGrid& grid, const Ball& ball) {
    const double rate = ball.radius < field_rate_ * square(field.feature_size()) ? 0 : field_rate_;
    const bool steep = field.is_steep(ball, rate);
    if (steep && rate < rate_) {
      add(grid, ball.centre);
    }
    return steep;
  }

  void add(const GentleNotes& other) {
    boxes_.insert(boxes_.end(), other.boxes_.begin(), other.boxes_.end());
  }

  /// None if none were kept. The search must be complete on one side of each mirror.
  std::shared_ptr<const GentlePlaces> finish(const OrientedBox& domain,
                                             std::span<const Mirror> mirrors) {
    for (const Mirror& mirror : mirrors) {
      for (std::size_t k = boxes_.size(); k-- > 0;) {
        boxes_.push_back(image_of(boxes_[k], mirror));
      }
    }
    return rate_ > 0 ? std::make_shared<const GentlePlaces>(domain, rate_, std::move(boxes_))
                     : nullptr;
  }

 private:
  double rate_ = 0;
  double field_rate_ = 0;
  std::vector<Box> boxes_;
};

}  // namespace sinew::detail

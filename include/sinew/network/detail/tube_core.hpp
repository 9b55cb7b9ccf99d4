#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sinew/field/field.hpp"
#include "sinew/network/detail/branches.hpp"

namespace sinew::detail {

/// Proves facts about the field near a piece, by cutting a box around it.
class CoreTest {
 public:
  CoreTest(const FieldView& field, double threshold) : field_(&field), threshold_(threshold) {}

  /// A point of the centre line at which the field is not above the threshold, but for rounding.
  /// If there is none, the centre line is proven to be within the solid.
  [[nodiscard]] std::optional<Vector3> break_in(const Strut& strut) const {
    const double rounding = 16 * epsilon * strut.a.lpNorm<1>();
    std::vector<Range> spans{{0, 1}};
    while (!spans.empty()) {
      const Range span = spans.back();
      spans.pop_back();
      const Ball ball{strut.at(span.middle()), strut.length() * span.width() / 2 + rounding};
      const Enclosure enclosure = field_->enclose(ball);
      if (meets({.inside = true}, enclosure, ball.radius)) {
        continue;
      }
      if (enclosure.jet.value <= threshold_ + 2 * enclosure.remainder.value ||
          strut.length() * span.width() <= rounding || span.width() < 1e-12) {
        return ball.centre;
      }
      spans.insert(spans.end(), {{span.middle(), span.upper}, {span.lower, span.middle()}});
    }
    return std::nullopt;
  }

  /// Whether an element's core is within the solid, and every critical point that is nearest to it
  /// lies in the core of an element of its window. Those are then joined to the centre line.
  bool holds_core(const BranchElement& element, std::span<const BranchElement> window) {
    const Strut& strut = element.strut;
    const Vector3 along = strut.is_ball() ? Vector3(Vector3::UnitX()) : strut.direction();
    OrientedBox box{strut.at(0.5), Vector3::Constant(element.hull)};
    box.half.x() += strut.length() / 2;
    box.axes.col(0) = along;
    box.axes.col(1) = along.unitOrthogonal();
    box.axes.col(2) = along.cross(box.axes.col(1));
    for (centres_.assign(1, box.centre); !centres_.empty(); halve(box)) {
      const double radius = box.half.norm();
      keep_unproven(element, window, radius);
      if (!centres_.empty() && (radius < 0.02 * strut.thinnest() || centres_.size() > 20'000)) {
        return false;
      }
    }
    return true;
  }

 private:
  struct Needs {
    bool inside = false;
    bool regular = false;
  };

  static double core_of(const BranchElement& element) {
    return std::min(element.hull, 0.45 * element.strut.thinnest());
  }

  static Needs needs_of(const Ball& ball, const BranchElement& element,
                        std::span<const BranchElement> window) {
    const Vector3 away = ball.centre - element.strut.at(element.strut.nearest(ball.centre));
    const double distance = away.norm();
    const Needs needs{distance - ball.radius <= core_of(element), false};
    if (element.hull <= core_of(element) || distance - ball.radius > element.hull) {
      return needs;
    }
    bool beyond_hull = true;
    for (const BranchElement& other : window) {
      const double farthest = other.strut.distance(ball.centre) + ball.radius;
      if (farthest <= core_of(other) || farthest < distance - ball.radius) {
        return needs;
      }
      beyond_hull = beyond_hull && std::min(away.dot(ball.centre - other.strut.a),
                                            away.dot(ball.centre - other.strut.b)) >
                                       1.001 * ball.radius * distance;
    }
    return {needs.inside, !beyond_hull};
  }

  [[nodiscard]] bool meets(const Needs& needs, const Enclosure& enclosure, double radius) const {
    const Jet& jet = enclosure.jet;
    const Remainder remainder = enclosure.beyond_jet();
    const double slope = jet.gradient.norm();
    const double fall = radius * (slope + radius * jet.hessian.norm() / 2);
    const double turn = (jet.hessian * jet.gradient).norm() / slope * radius;
    return (!needs.inside || jet.value - fall - remainder.in_value(radius) > threshold_) &&
           (!needs.regular || slope > turn + remainder.in_gradient(radius));
  }

  void keep_unproven(const BranchElement& element, std::span<const BranchElement> window,
                     double radius) {
    balls_.clear();
    needs_.clear();
    for (const Vector3& centre : centres_) {
      const Ball ball{centre, radius + 16 * epsilon * centre.lpNorm<1>()};
      if (const Needs needs = needs_of(ball, element, window); needs.inside || needs.regular) {
        balls_.push_back(ball);
        needs_.push_back(needs);
      }
    }
    const std::vector<Enclosure> enclosures = field_->enclose(balls_);
    centres_.clear();
    for (std::size_t k = 0; k < balls_.size(); ++k) {
      if (!meets(needs_[k], enclosures[k], balls_[k].radius)) {
        centres_.push_back(balls_[k].centre);
      }
    }
  }

  /// All the boxes of a round have one shape.
  void halve(OrientedBox& box) {
    Eigen::Index axis = 0;
    box.half.maxCoeff(&axis);
    box.half[axis] /= 2;
    const Vector3 step = box.half[axis] * box.axes.col(axis);
    centres_.resize(2 * centres_.size());
    for (std::size_t k = centres_.size(); k-- > 0;) {
      centres_[k] = centres_[k / 2] + (k % 2 == 0 ? step : Vector3(-step));
    }
  }

  const FieldView* field_;
  double threshold_;
  std::vector<Vector3> centres_;
  std::vector<Ball> balls_;
  std::vector<Needs> needs_;
};

}  // namespace sinew::detail

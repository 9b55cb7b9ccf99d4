#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/radius_rule.hpp"
#include "support/brute_force.hpp"

// The field of any skeleton, by brute force. Only the widths and gains that stand for radii come
// from the library.

namespace support::brute_force {

/// One primitive's integral at one place, before its gain.
class Integral {
 public:
  Integral(const Definition& kernel, const sinew::Vector3& place,
           const std::array<double, 3>& widths,
           sinew::Matrix3 to_round = sinew::Matrix3::Identity())
      : kernel_(&kernel),
        place_(place.cast<Real>()),
        widths_(widths),
        to_round_(std::move(to_round)) {}

  Jet operator()(const sinew::Point& point) const { return simplex<1>({point.position}, 1); }

  Jet operator()(const sinew::Segment& segment) const {
    return simplex<2>({segment.a, segment.b}, (segment.b - segment.a).norm());
  }

  Jet operator()(const sinew::Triangle& triangle) const {
    const auto& [a, b, c] = triangle;
    return simplex<3>({a, b, c}, (b - a).cross(c - a).norm() / 2);
  }

  Jet operator()(const sinew::Tetrahedron& solid) const {
    const auto& [a, b, c, d] = solid;
    return simplex<4>({a, b, c, d}, std::abs((b - a).cross(c - a).dot(d - a)) / 6);
  }

  /// It must have no box and no stretch.
  Jet operator()(const sinew::Plane& plane) const {
    const sinew::Vector3 normal = plane.normal.normalized();
    return whole_plane(*kernel_, normal, normal.dot(place_.cast<double>() - plane.point),
                       widths_[0]);
  }

  Jet operator()(const sinew::WeightedSegment& segment) const {
    const Vector step = quadrature::difference(segment.b, segment.a);
    const auto path = [&](double t) { return spot(segment.a.cast<Real>() + t * step, width(t)); };
    const auto weight = [&](double t) { return bernstein(segment.weights, t); };
    return scaled(static_cast<double>(step.norm()), path_mean(*kernel_, path, weight));
  }

  Jet operator()(const sinew::Circle& circle) const {
    const Vector axis = circle.normal.cast<Real>().normalized();
    const Vector spoke = Real{circle.radius} * axis.cross(Vector(3, -5, 7)).normalized();
    return turn(circle.centre.cast<Real>() + spoke, spoke, axis, 2 * std::numbers::pi_v<Real>);
  }

  Jet operator()(const sinew::Arc& arc) const {
    const Vector u = quadrature::difference(arc.through, arc.a);
    const Vector v = quadrature::difference(arc.b, arc.a);
    const Vector normal = u.cross(v);
    const Vector spoke =
        normal.cross(u.squaredNorm() * v - v.squaredNorm() * u) / (2 * normal.squaredNorm());
    const Vector axis = normal.normalized();
    const Real angle = std::atan2(axis.dot(spoke.cross(v)), spoke.dot(spoke + v));
    return turn(arc.a.cast<Real>(), spoke, axis,
                angle > 0 ? angle : angle + 2 * std::numbers::pi_v<Real>);
  }

 private:
  using Vector = quadrature::Vector;

  static Jet scaled(double factor, const Jet& jet) {
    return {factor * jet.value, factor * jet.gradient, factor * jet.hessian};
  }

  static double bernstein(const std::vector<double>& weights, double t) {
    const auto degree = static_cast<double>(weights.size() - 1);
    double sum = 0;
    double binomial = 1;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const auto power = static_cast<double>(k);
      sum += weights[k] * binomial * std::pow(t, power) * std::pow(1 - t, degree - power);
      binomial *= (degree - power) / (power + 1);
    }
    return sum;
  }

  [[nodiscard]] double width(double t) const { return std::lerp(widths_[0], widths_[1], t); }

  [[nodiscard]] Spot spot(const Vector& point, double its_width) const {
    const sinew::Vector3 offset = to_round_ * (place_ - point).cast<double>();
    return {offset.x(), offset.y(), offset.z(), its_width};
  }

  template <std::size_t count>
    requires(count > 0)
  [[nodiscard]] Jet simplex(const std::array<sinew::Vector3, count>& corners,
                            double measure) const {
    std::array<Spot, count> spots;
    for (std::size_t k = 0; k < count; ++k) {
      spots[k] = spot(corners[k].template cast<Real>(), widths_[k % widths_.size()]);
    }
    return scaled(measure, simplex_mean(*kernel_, spots, static_cast<int>(count) - 1));
  }

  /// Along the path of `start`, which lies at `spoke` from a centre, as it turns about an axis.
  [[nodiscard]] Jet turn(const Vector& start, const Vector& spoke, const Vector& axis,
                         Real angle) const {
    const auto path = [&](double t) {
      const Real half = std::sin(angle * t / 2);
      return spot(start + std::sin(angle * t) * axis.cross(spoke) - 2 * half * half * spoke,
                  width(t));
    };
    return scaled(static_cast<double>(angle * spoke.norm()),
                  path_mean(*kernel_, path, [](double /*t*/) { return 1.0; }));
  }

  const Definition* kernel_;
  Vector place_;
  std::array<double, 3> widths_;
  sinew::Matrix3 to_round_;
};

/// The matrix that shortens each vector of a stretch to length 1, and keeps what is square to them.
inline sinew::Matrix3 undoing(const std::vector<sinew::Vector3>& stretch) {
  if (stretch.empty()) {
    return sinew::Matrix3::Identity();
  }
  const sinew::Vector3 second = stretch.size() > 1 ? stretch[1] : stretch[0].unitOrthogonal();
  sinew::Matrix3 vectors;
  vectors << stretch[0], second, stretch[0].cross(second).normalized();
  return vectors.colwise().normalized() * vectors.inverse();
}

inline Jet true_jet(const Definition& kernel, const sinew::detail::RadiusRule& rule,
                    const sinew::Skeleton& skeleton, const sinew::Vector3& place) {
  Jet sum;
  for (const sinew::Skeleton::Element& element : skeleton) {
    const sinew::Style& style = element.style;
    const auto add = [&](const sinew::Primitive auto& shape) {
      const int dimension = sinew::detail::dimension_of(shape);
      const double width = 1 / style.s;
      const sinew::Sizing sizing =
          style.radius.empty()
              ? sinew::Sizing{{width, width, width}, style.weight * std::pow(width, dimension)}
              : rule.sizing(style.radius, dimension,
                            sinew::detail::taper_slope(shape, style.radius));
      const sinew::Matrix3 map = undoing(style.stretch);
      const Jet jet = Integral(kernel, place, sizing.width, map)(shape);
      accumulate(sum, sizing.gain,
                 {jet.value, map.transpose() * jet.gradient, map.transpose() * jet.hessian * map});
    };
    std::visit(add, element.shape);
  }
  return sum;
}

}  // namespace support::brute_force

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <variant>
#include <vector>

#include "sinew/field/detail/polygon_frame.hpp"
#include "sinew/field/enclosure.hpp"
#include "sinew/skeleton/skeleton.hpp"

// The Cauchy field as a careful programmer writes it for one point at a time: the textbook closed
// forms, with one std::atan2, one square root and one division for each segment or edge. Unlike the
// library's, they lose digits far from the primitive. Lengths are in kernel widths.

namespace bench::scalar {

using sinew::Jet;
using sinew::Matrix3;
using sinew::Vector3;

/// The integrals I_n of D⁻ⁿ over t from `start` to `end`, where D = c² + t².
struct Line {
  double i1 = 0;
  double i2 = 0;
  double i3 = 0;
  double i4 = 0;
  double at_start = 0;  ///< 1 / D
  double at_end = 0;
};

/// By 2n c² I_(n+1) = (2n - 1) I_n + [t D⁻ⁿ]. The compiler drops what its caller does not read.
[[gnu::always_inline]] inline Line integrate(double c2, double start, double end) {
  const double c = std::sqrt(c2);
  const double d_start = c2 + start * start;
  const double d_end = c2 + end * end;
  const double inverse = 1 / (c2 * d_start * d_end);
  const double per_c2 = inverse * d_start * d_end;
  const double a = inverse * c2 * d_end;
  const double b = inverse * c2 * d_start;
  const double i1 = std::atan2(c * (end - start), c2 + start * end) * c * per_c2;
  const double i2 = (i1 + end * b - start * a) * (0.5 * per_c2);
  const double i3 = (3 * i2 + end * b * b - start * a * a) * (0.25 * per_c2);
  const double i4 = (5 * i3 + end * b * b * b - start * a * a * a) * (1.0 / 6 * per_c2);
  return {i1, i2, i3, i4, a, b};
}

/// Adds u vᵀ + v uᵀ to the upper triangle.
inline void add_symmetric(Matrix3& matrix, const Vector3& u, const Vector3& v) {
  matrix(0, 0) += 2 * u.x() * v.x();
  matrix(1, 1) += 2 * u.y() * v.y();
  matrix(2, 2) += 2 * u.z() * v.z();
  matrix(0, 1) += u.x() * v.y() + v.x() * u.y();
  matrix(0, 2) += u.x() * v.z() + v.x() * u.z();
  matrix(1, 2) += u.y() * v.z() + v.y() * u.z();
}

/// Copies the Hessian's upper triangle to its lower one.
inline Jet completed(Jet jet) {
  jet.hessian.triangularView<Eigen::StrictlyLower>() = jet.hessian.transpose();
  return jet;
}

class Segment {
 public:
  using Shape = sinew::Segment;

  /// What a point sees of the segment.
  struct View {
    Vector3 across;
    double start = 0;
    double end = 0;
    Line line;
  };

  Segment(const Shape& shape, const sinew::Style& style)
      : start_(shape.a),
        axis_((shape.b - shape.a).normalized()),
        length_(style.s * shape.length()),
        s_(style.s),
        scale_(style.weight / style.s) {}

  [[nodiscard, gnu::always_inline]] View view_from(const Vector3& point) const {
    const Vector3 offset = s_ * (point - start_);
    const double start = -offset.dot(axis_);
    const Vector3 across = offset + start * axis_;
    const double end = start + length_;
    return {across, start, end, integrate(1 + across.squaredNorm(), start, end)};
  }

  [[nodiscard]] double value(const Vector3& point) const {
    return scale_ * view_from(point).line.i2;
  }

  void add_to(Jet& sum, const Vector3& point) const { add_to(sum, view_from(point)); }

  void add_to(Jet& sum, const View& view) const {
    const double a = view.line.at_start;
    const double b = view.line.at_end;
    const double slope = -4 * view.line.i3;
    const double axial = 4 * (view.start * a * a * a - view.end * b * b * b);
    const Vector3 mixed = 0.5 * (axial - slope) * axis_ - 4 * (a * a * a - b * b * b) * view.across;
    const double second = scale_ * s_ * s_;
    sum.value += scale_ * view.line.i2;
    sum.gradient += scale_ * s_ * (slope * view.across + (a * a - b * b) * axis_);
    sum.hessian.diagonal().array() += second * slope;
    add_symmetric(sum.hessian, second * 12 * view.line.i4 * view.across, view.across);
    add_symmetric(sum.hessian, second * axis_, mixed);
  }

  [[nodiscard]] const Vector3& axis() const { return axis_; }
  [[nodiscard]] double s() const { return s_; }
  [[nodiscard]] double scale() const { return scale_; }

 private:
  Vector3 start_;
  Vector3 axis_;
  double length_;
  double s_;
  double scale_;
};

/// A sum over the edges, as in the library's CauchyTriangle.
class Triangle {
 public:
  using Shape = sinew::Triangle;

  Triangle(const Shape& shape, const sinew::Style& style)
      : frame_(std::array{shape.a, shape.b, shape.c}, style.s),
        s_(style.s),
        scale_(style.weight / (style.s * style.s)) {}

  [[nodiscard]] double value(const Vector3& point) const {
    const double z = height_of(point);
    double moment = 0;
    for (const Edge& edge : frame_.edges) {
      const auto [d, line] = view_of(edge, point, z);
      moment += d * line.i1;
    }
    return scale_ * moment / (2 + 2 * z * z);
  }

  void add_to(Jet& sum, const Vector3& point) const {
    const double z = height_of(point);
    const double first = scale_ * s_;
    const double second = first * s_;
    Vector3 moments = Vector3::Zero();
    Vector3 tilt = Vector3::Zero();
    for (const Edge& edge : frame_.edges) {
      const auto [d, line] = view_of(edge, point, z);
      const double ends = line.at_start * line.at_start - line.at_end * line.at_end;
      moments += d * Vector3(line.i1, line.i2, line.i3);
      tilt += 4 * line.i3 * edge.outward;
      sum.gradient -= first * line.i2 * edge.outward;
      add_symmetric(sum.hessian, -second * edge.outward,
                    2 * d * line.i3 * edge.outward + 0.5 * ends * edge.axis);
    }
    const double per_c2 = 1 / (1 + z * z);
    const double f2 = 0.5 * per_c2 * moments[0];
    const double f3 = 0.5 * per_c2 * (f2 + 0.5 * moments[1]);
    const double f4 = 1.0 / 3 * per_c2 * (2 * f3 + 0.5 * moments[2]);
    sum.value += scale_ * f2;
    sum.gradient -= first * 4 * z * f3 * frame_.normal;
    add_symmetric(sum.hessian, second * frame_.normal,
                  (12 * z * z * f4 - 2 * f3) * frame_.normal + z * tilt);
  }

 private:
  using Edge = sinew::detail::PolygonFrame::Edge;

  struct EdgeView {
    double inside = 0;
    Line line;
  };

  [[nodiscard]] double height_of(const Vector3& point) const {
    return s_ * (point - frame_.origin).dot(frame_.normal);
  }

  [[nodiscard, gnu::always_inline]] EdgeView view_of(const Edge& edge, const Vector3& point,
                                                     double z) const {
    const Vector3 offset = s_ * (edge.start - point);
    const double start = offset.dot(edge.axis);
    const double d = offset.dot(edge.outward);
    return {d, integrate(1 + z * z + d * d, start, start + edge.length)};
  }

  sinew::detail::PolygonFrame frame_;
  double s_;
  double scale_;
};

template <class T>
concept Term = requires(const T& term, Jet& sum, const Vector3& point) {
  typename T::Shape;
  { term.value(point) } -> std::same_as<double>;
  term.add_to(sum, point);
};

/// The direct sum over a skeleton. Throws unless each of its primitives is a `T::Shape`.
template <Term T>
class Field {
 public:
  explicit Field(const sinew::Skeleton& skeleton) {
    for (const auto& [shape, style] : skeleton) {
      terms_.emplace_back(std::get<typename T::Shape>(shape), style);
    }
  }

  [[nodiscard, gnu::flatten]] double value(const Vector3& point) const {
    double sum = 0;
    for (const T& term : terms_) {
      sum += term.value(point);
    }
    return sum;
  }

  [[nodiscard, gnu::flatten]] Jet jet(const Vector3& point) const {
    Jet sum;
    for (const T& term : terms_) {
      term.add_to(sum, point);
    }
    return completed(sum);
  }

  [[nodiscard]] const std::vector<T>& terms() const { return terms_; }

 private:
  std::vector<T> terms_;
};

}  // namespace bench::scalar

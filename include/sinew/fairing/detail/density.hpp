#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstring>

#include "sinew/core/detail/lanes.hpp"

// The integrand of F = S + cQ at one point, from the 27 components of the derivatives of p of
// orders one to three. The gradient is written out, by the chain rule run backwards. The Hessian is
// the same code on dual numbers, so both are exact.

namespace sinew::detail::fairing::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A number and its derivatives in several directions.
struct Dual {
  double value = 0;
  Lanes slopes{};

  Dual& operator+=(const Dual& other) { return *this = *this + other; }
  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slopes + b.slopes};
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, a.slopes - b.slopes};
  }
  friend Dual operator*(double a, const Dual& b) { return {a * b.value, a * b.slopes}; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.value * b.slopes + b.value * a.slopes};
  }
};

inline double inverse_root(double x) {
  return 1 / std::sqrt(x);
}

inline Dual inverse_root(const Dual& x) {
  const double value = inverse_root(x.value);
  return {value, -value / (2 * x.value) * x.slopes};
}

template <class T>
concept Number = std::same_as<T, double> || std::same_as<T, Dual>;

template <Number T>
struct Triple {
  T x{};
  T y{};
  T z{};

  [[nodiscard]] T dot(const Triple& b) const { return x * b.x + y * b.y + z * b.z; }
  [[nodiscard]] Triple cross(const Triple& b) const {
    return {y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x};
  }
  void add(const T& factor, const Triple& b) {
    x += factor * b.x;
    y += factor * b.y;
    z += factor * b.z;
  }
};

/// In the order of `derivative_orders`: the derivative with k of its n steps along v is number
/// `start + k`, with the start 0, 2 and 5 for n = 1, 2 and 3.
template <Number T>
using Derivatives = std::array<Triple<T>, 9>;

template <Number T>
class Density {
 public:
  explicit Density(const Derivatives<T>& p) : p_(&p) {
    set_frame();
    set_curvature_slope();
    for (std::size_t k = 0; k < 2; ++k) {
      laplacian_[k] = p[5 + k];
      laplacian_[k].add(T{1}, p[7 + k]);
      normal_part_[k] = normal_.dot(laplacian_[k]);
      laplacian_[k].add(-1 * normal_part_[k], normal_);
    }
  }

  [[nodiscard]] const T& area() const { return area_; }

  /// ‖∇H‖² times the area.
  [[nodiscard]] T variation() const {
    return 0.25 * area_ * (slope_[0] * raised_[0] + slope_[1] * raised_[1]);
  }

  /// ‖P ∇Δp‖²
  [[nodiscard]] T ripple() const {
    return laplacian_[0].dot(laplacian_[0]) + laplacian_[1].dot(laplacian_[1]);
  }

  /// κ₁² + κ₂², times the area.
  [[nodiscard]] T bending() const {
    const T trace = metric_[0] * form_[0] + 2 * metric_[1] * form_[1] + metric_[2] * form_[2];
    const T gaussian = (metric_[0] * metric_[2] - metric_[1] * metric_[1]) *
                       (form_[0] * form_[2] - form_[1] * form_[1]);
    return area_ * (trace * trace - 2 * gaussian);
  }

  /// Of `variation() + c * ripple()`.
  [[nodiscard]] Derivatives<T> gradient(double c) const {
    Derivatives<T> out{};
    const Adjoints adjoints = curvature_adjoints();
    Triple<T> on_normal;
    std::array<Triple<T>, 2> on_duals;
    for (std::size_t a = 0; a < 4; ++a) {
      out[5 + a].add(adjoints.cubic[a], normal_);
      on_normal.add(adjoints.cubic[a], (*p_)[5 + a]);
    }
    for (std::size_t a = 0; a < 3; ++a) {
      out[2 + a].add(adjoints.form[a], normal_);
      on_normal.add(adjoints.form[a], (*p_)[2 + a]);
      for (std::size_t m = 0; m < 2; ++m) {
        out[2 + a].add(adjoints.christoffel[m][a], duals_[m]);
        on_duals[m].add(adjoints.christoffel[m][a], (*p_)[2 + a]);
      }
    }
    for (std::size_t k = 0; k < 2; ++k) {
      out[5 + k].add(T{2 * c}, laplacian_[k]);
      out[7 + k].add(T{2 * c}, laplacian_[k]);
      on_normal.add(-2 * c * normal_part_[k], laplacian_[k]);
    }
    for (std::size_t k = 0; k < 2; ++k) {
      out[k] = through_frame(k, on_normal, on_duals, adjoints.metric);
    }
    return out;
  }

 private:
  using Symmetric = std::array<T, 3>;  ///< Entry (i, j) is at i + j.

  /// The derivatives of the variation by the parts that it is made of.
  struct Adjoints {
    std::array<T, 4> cubic{};
    Symmetric form{};
    std::array<Symmetric, 2> christoffel{};
    Symmetric metric{};  ///< By each of the four entries alone.
  };

  /// How often a pair of indices with the given sum occurs.
  static constexpr std::array<double, 3> pairs = {1, 2, 1};

  /// Of the three ways to take one index m out of a triple with `a` ones, how many take a 0 or a 1.
  static double ways(std::size_t a, std::size_t m) {
    return static_cast<double>(m == 0 ? 3 - a : a);
  }

  void set_frame() {
    const Triple<T>& u = (*p_)[0];
    const Triple<T>& v = (*p_)[1];
    const Triple<T> product = u.cross(v);
    const T determinant = product.dot(product);
    const T scale = inverse_root(determinant);
    const T inverse = scale * scale;
    area_ = determinant * scale;
    normal_.add(scale, product);
    metric_ = {inverse * v.dot(v), -1 * inverse * u.dot(v), inverse * u.dot(u)};
    for (std::size_t m = 0; m < 2; ++m) {
      duals_[m].add(metric_[m], u);
      duals_[m].add(metric_[m + 1], v);
    }
  }

  /// 2 ∂H/∂k = gⁱʲ ∇_k b_ij, with ∇_k b_ij = n·p_ijk - Γᵐ_ij b_mk - Γᵐ_ik b_mj - Γᵐ_jk b_mi.
  void set_curvature_slope() {
    for (std::size_t a = 0; a < 3; ++a) {
      form_[a] = normal_.dot((*p_)[2 + a]);
      christoffel_[0][a] = duals_[0].dot((*p_)[2 + a]);
      christoffel_[1][a] = duals_[1].dot((*p_)[2 + a]);
    }
    for (std::size_t a = 0; a < 4; ++a) {
      cubic_[a] = normal_.dot((*p_)[5 + a]);
    }
    for (std::size_t a = 0; a < 3; ++a) {
      for (std::size_t k = 0; k < 2; ++k) {
        cubic_[a + k] +=
            -ways(a + k, k) * (christoffel_[0][a] * form_[k] + christoffel_[1][a] * form_[k + 1]);
      }
    }
    for (std::size_t k = 0; k < 2; ++k) {
      slope_[k] =
          metric_[0] * cubic_[k] + 2 * metric_[1] * cubic_[k + 1] + metric_[2] * cubic_[k + 2];
    }
    for (std::size_t k = 0; k < 2; ++k) {
      raised_[k] = metric_[k] * slope_[0] + metric_[k + 1] * slope_[1];
    }
  }

  [[nodiscard]] Adjoints curvature_adjoints() const {
    Adjoints adjoints;
    const std::array<T, 2> on_slope = {0.5 * area_ * raised_[0], 0.5 * area_ * raised_[1]};
    for (std::size_t a = 0; a < 3; ++a) {
      adjoints.metric[a] = 0.25 * area_ * slope_[a / 2] * slope_[(a + 1) / 2];
      for (std::size_t k = 0; k < 2; ++k) {
        adjoints.cubic[a + k] += pairs[a] * on_slope[k] * metric_[a];
        adjoints.metric[a] += on_slope[k] * cubic_[a + k];
      }
    }
    for (std::size_t a = 0; a < 3; ++a) {
      for (std::size_t k = 0; k < 2; ++k) {
        const T adjoint = -ways(a + k, k) * adjoints.cubic[a + k];
        for (std::size_t m = 0; m < 2; ++m) {
          adjoints.christoffel[m][a] += adjoint * form_[k + m];
          adjoints.form[k + m] += adjoint * christoffel_[m][a];
        }
      }
    }
    return adjoints;
  }

  /// With t the dual tangents, a change d of tangent k changes n by -tᵏ (n·d), tᵐ by
  /// gᵐᵏ n (n·d) - tᵏ (tᵐ·d), gⁱʲ by -(gⁱᵏ tʲ + gʲᵏ tⁱ)·d, and the area by its own tᵏ·d.
  [[nodiscard]] Triple<T> through_frame(std::size_t k, const Triple<T>& on_normal,
                                        const std::array<Triple<T>, 2>& on_duals,
                                        const Symmetric& on_metric) const {
    Triple<T> out;
    out.add(variation(), duals_[k]);
    T across = -1 * on_normal.dot(duals_[k]);
    for (std::size_t m = 0; m < 2; ++m) {
      across += metric_[m + k] * on_duals[m].dot(normal_);
      const T stretch = on_metric[m] * metric_[k] + on_metric[m + 1] * metric_[k + 1];
      out.add(-2 * stretch - on_duals[m].dot(duals_[k]), duals_[m]);
    }
    out.add(across, normal_);
    return out;
  }

  const Derivatives<T>* p_;
  T area_{};
  Triple<T> normal_;
  std::array<Triple<T>, 2> duals_;
  Symmetric metric_{};  ///< The inverse of the first fundamental form.
  Symmetric form_{};    ///< The second.
  std::array<Symmetric, 2> christoffel_{};
  std::array<T, 4> cubic_{};  ///< ∇b
  std::array<T, 2> slope_{};  ///< Of 2H.
  std::array<T, 2> raised_{};
  std::array<Triple<T>, 2> laplacian_;  ///< P ∇Δp
  std::array<T, 2> normal_part_{};
};

/// Entry [9a + i][9b + j] is the second derivative by coordinate a of derivative i, and b of j. The
/// rows have room for whole lanes.
using DensityHessian = std::array<std::array<double, 32>, 27>;

inline DensityHessian density_hessian(const Derivatives<double>& p, double c) {
  DensityHessian hessian;
  for (std::size_t first = 0; first < 27; first += lane_count) {
    Lanes numbers;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      numbers[lane] = static_cast<double>(first + lane);
    }
    const auto seed = [&](double value, std::size_t number) {
      return Dual{value, numbers == static_cast<double>(number) ? broadcast(1) : Lanes{}};
    };
    Derivatives<Dual> seeded;
    for (std::size_t k = 0; k < 9; ++k) {
      seeded[k] = {seed(p[k].x, k), seed(p[k].y, 9 + k), seed(p[k].z, 18 + k)};
    }
    const Derivatives<Dual> gradient = Density<Dual>(seeded).gradient(c);
    for (std::size_t k = 0; k < 9; ++k) {
      std::memcpy(&hessian[k][first], &gradient[k].x.slopes, sizeof(Lanes));
      std::memcpy(&hessian[9 + k][first], &gradient[k].y.slopes, sizeof(Lanes));
      std::memcpy(&hessian[18 + k][first], &gradient[k].z.slopes, sizeof(Lanes));
    }
  }
  return hessian;
}

}  // namespace sinew::detail::fairing::SINEW_LANES

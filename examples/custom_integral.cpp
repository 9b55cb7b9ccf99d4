// A primitive with its own integral: a solid brick, whose Gaussian field is a product of three.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <iostream>
#include <vector>

#include <sinew/sinew.hpp>

/// f = g(x) g(y) g(z), where each g is the integral of exp(-t²) across the brick.
struct GaussianBrick {
  sinew::Box box;
  sinew::Sizing sizing;

  /// g and its derivatives, in kernel widths, for each axis.
  using Factors = std::array<std::array<double, 4>, 3>;

  [[nodiscard]] sinew::Enclosure enclose(const sinew::Ball& ball) const {
    Factors at;
    Factors most;
    for (int i = 0; i < 3; ++i) {
      const double from = sizing.s * (box.min()[i] - ball.centre[i]);
      const double to = sizing.s * (box.max()[i] - ball.centre[i]);
      at[static_cast<std::size_t>(i)] = factor(from, to);
      most[static_cast<std::size_t>(i)] = bounds(from, to, sizing.s * ball.radius);
    }

    sinew::Enclosure result;
    result.jet.value = derivative(at, {});
    for (int i = 0; i < 3; ++i) {
      result.jet.gradient[i] = derivative(at, {i});
      for (int j = 0; j < 3; ++j) {
        result.jet.hessian(i, j) = derivative(at, {i, j});
        result.remainder.hessian += 1e-12 * derivative(most, {i, j});
        for (int k = 0; k < 3; ++k) {
          result.remainder.third = std::hypot(result.remainder.third, derivative(most, {i, j, k}));
        }
      }
      result.remainder.gradient += 1e-12 * derivative(most, {i});
    }
    result.remainder.value = 1e-12 * derivative(most, {});
    result.values = {0, derivative(most, {}) + result.remainder.value};
    return result;
  }

  [[nodiscard]] double derivative(const Factors& factors, std::initializer_list<int> axes) const {
    double product = sizing.gain * std::pow(sizing.s, axes.size());
    for (std::size_t i = 0; i < 3; ++i) {
      product *=
          factors[i][static_cast<std::size_t>(std::ranges::count(axes, static_cast<int>(i)))];
    }
    return product;
  }

  static std::array<double, 4> factor(double from, double to) {
    const double first = std::exp(-from * from);
    const double last = std::exp(-to * to);
    return {sinew::Gaussian::along_line(0, from, to).value, first - last,
            2 * (from * first - to * last), 0};
  }

  /// Within r of the centre. g is highest towards the brick's middle; its derivatives come from the
  /// two faces, and fall beyond their last peaks.
  static std::array<double, 4> bounds(double from, double to, double r) {
    const double step = std::clamp((from + to) / 2, -r, r);
    std::array<double, 4> most = {factor(from - step, to - step)[0], 0, 0, 0};
    for (const double face : {from, to}) {
      const double d = std::max(std::abs(face) - r, 0.0);
      const double fading = std::exp(-d * d);
      most[1] += fading;
      most[2] += d < 0.71 ? 0.86 : 2 * d * fading;
      most[3] += d < 1.23 ? 2 : (4 * d * d - 2) * fading;
    }
    return most;
  }
};

struct Brick {
  sinew::Box box;

  /// Six tetrahedra about a diagonal. They give its topology, and its field under other kernels.
  [[nodiscard]] std::vector<sinew::Simplex> simplices(double /*tolerance*/) const {
    const auto corner = [&](int bits) {
      return box.corner(static_cast<sinew::Box::CornerType>(bits));
    };
    const std::array<int, 7> round = {1, 3, 2, 6, 4, 5, 1};
    std::vector<sinew::Simplex> parts;
    for (std::size_t k = 1; k < round.size(); ++k) {
      parts.push_back({corner(0), corner(round[k - 1]), corner(round[k]), corner(7)});
    }
    return parts;
  }

  [[nodiscard]] GaussianBrick integral(const sinew::Gaussian& /*kernel*/,
                                       const sinew::Sizing& sizing) const {
    return {box, sizing};
  }
};

int main() {
  const Brick brick{{sinew::Vector3(0, 0, 0), sinew::Vector3(2, 1.5, 1)}};
  sinew::Skeleton::With<Brick> skeleton;
  skeleton.add(brick, {.s = 1.2});
  const auto field = sinew::make_field(skeleton, sinew::Gaussian{});

  // Its one critical point is the peak in the middle.
  const sinew::Report report = sinew::analyze(field);
  const double peak =
      std::pow(std::sqrt(std::acos(-1.0)) / 1.2, 3) * std::erf(1.2) * std::erf(0.9) * std::erf(0.6);
  std::cout << "peak " << report.critical.points.at(0).value << ", expected " << peak << '\n';
  const bool exact = report.critical.points.size() == 1 &&
                     std::abs(report.critical.points[0].value - peak) < 1e-12;
  return exact && report.critical.certified && sinew::check_field(field).passed() ? 0 : 1;
}

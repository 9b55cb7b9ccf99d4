#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "sinew/field/integral.hpp"

namespace sinew::detail {

/// Answers a batch of queries by the most direct member that an integral has.
template <Integral I>
void evaluate(const I& integral, std::span<const Ball> balls, std::span<Enclosure> results) {
  if constexpr (requires { integral.enclose(balls, results); }) {
    integral.enclose(balls, results);
  } else {
    for (std::size_t k = 0; k < balls.size(); ++k) {
      results[k] = integral.enclose(balls[k]);
    }
  }
}

template <Integral I>
void evaluate(const I& integral, std::span<const Vector3> points, std::span<Jet> results) {
  if constexpr (requires { integral.jets(points, results); }) {
    integral.jets(points, results);
  } else {
    for (std::size_t k = 0; k < points.size(); ++k) {
      results[k] = integral.enclose(Ball{points[k], 0}).jet;
    }
  }
}

template <Integral I>
void evaluate(const I& integral, std::span<const Vector3> points, std::span<double> results) {
  if constexpr (requires { integral.values(points, results); }) {
    integral.values(points, results);
  } else {
    for (std::size_t k = 0; k < points.size(); ++k) {
      Jet jet;
      evaluate(integral, points.subspan(k, 1), std::span<Jet>(&jet, 1));
      results[k] = jet.value;
    }
  }
}

template <Integral I>
double cost_of(const I& integral) {
  if constexpr (requires { integral.cost(); }) {
    return integral.cost();
  } else {
    return 0.5;
  }
}

/// Owns an integral of any type, at one indirect call for each batch. The code that made it also
/// runs it, so it can pass between files that were compiled with different vector flags.
class AnyIntegral {
 public:
  template <class I>
    requires(!std::same_as<I, AnyIntegral> && Integral<I>)
  explicit AnyIntegral(I integral)
      : owned_(std::make_shared<const Holder<I>>(std::move(integral))) {}

  void values(std::span<const Vector3> points, std::span<double> results) const {
    owned_->run(points, results);
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    owned_->run(points, results);
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    owned_->run(balls, results);
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] double cost() const { return owned_->cost; }

 private:
  struct Batches {
    virtual ~Batches() = default;
    virtual void run(std::span<const Vector3> points, std::span<double> results) const = 0;
    virtual void run(std::span<const Vector3> points, std::span<Jet> results) const = 0;
    virtual void run(std::span<const Ball> balls, std::span<Enclosure> results) const = 0;

    double cost = 0;
  };

  template <Integral I>
  struct Holder final : Batches {
    explicit Holder(I held) : integral(std::move(held)) { cost = cost_of(integral); }

    void run(std::span<const Vector3> points, std::span<double> results) const override {
      evaluate(integral, points, results);
    }

    void run(std::span<const Vector3> points, std::span<Jet> results) const override {
      evaluate(integral, points, results);
    }

    void run(std::span<const Ball> balls, std::span<Enclosure> results) const override {
      evaluate(integral, balls, results);
    }

    I integral;
  };

  std::shared_ptr<const Batches> owned_;
};

}  // namespace sinew::detail

#pragma once

#include <Eigen/Core>
#include <concepts>
#include <type_traits>

// Within sinew::detail, arithmetic on 3-vectors and 3 x 3 matrices gives plain values. Eigen's own
// operators make a type for each distinct formula, and instantiating those is much of the compile
// time. At this size, the optimiser makes the same code of either.

namespace sinew::detail {

template <class T>
concept Column = std::same_as<typename T::PlainObject, Eigen::Vector3d>;

template <class T>
concept Square = std::same_as<T, Eigen::Matrix3d>;

template <class T>
concept SmallMatrix = Column<T> || Square<T>;

template <class T>
concept Number = std::is_arithmetic_v<T>;

/// The transpose of a `Plain`.
template <class T, class Plain>
concept TransposeOf =
    std::same_as<T, Eigen::Transpose<Plain>> || std::same_as<T, Eigen::Transpose<const Plain>>;

template <SmallMatrix A, SmallMatrix B>
A::PlainObject operator+(const A& a, const B& b) {
  return a.eval().operator+(b.eval());
}

template <SmallMatrix A, SmallMatrix B>
A::PlainObject operator-(const A& a, const B& b) {
  return a.eval().operator-(b.eval());
}

template <SmallMatrix A, Number K>
A::PlainObject operator*(const A& a, K k) {
  return a.eval().operator*(static_cast<double>(k));
}

template <Number K, SmallMatrix A>
A::PlainObject operator*(K k, const A& a) {
  return a * k;
}

template <SmallMatrix A>
A::PlainObject operator-(const A& a) {
  return a * -1.0;
}

template <SmallMatrix A, Number K>
A::PlainObject operator/(const A& a, K k) {
  return a.eval().operator/(static_cast<double>(k));
}

template <Square M, Column V>
Eigen::Vector3d operator*(const M& m, const V& column) {
  const Eigen::Vector3d& v = column.eval();
  const auto row = [&](Eigen::Index i) { return m(i, 0) * v[0] + m(i, 1) * v[1] + m(i, 2) * v[2]; };
  return {row(0), row(1), row(2)};
}

template <TransposeOf<Eigen::Matrix3d> T, Column V>
Eigen::Vector3d operator*(const T& transposed, const V& column) {
  const Eigen::Matrix3d& m = transposed.nestedExpression();
  const Eigen::Vector3d& v = column.eval();
  const auto row = [&](Eigen::Index i) { return m(0, i) * v[0] + m(1, i) * v[1] + m(2, i) * v[2]; };
  return {row(0), row(1), row(2)};
}

template <Column V, TransposeOf<Eigen::Vector3d> T>
Eigen::Matrix3d operator*(const V& column, const T& row) {
  const Eigen::Vector3d& a = column.eval();
  const Eigen::Vector3d& b = row.nestedExpression();
  Eigen::Matrix3d product;
  for (Eigen::Index j = 0; j < 3; ++j) {
    product(0, j) = a[0] * b[j];
    product(1, j) = a[1] * b[j];
    product(2, j) = a[2] * b[j];
  }
  return product;
}

}  // namespace sinew::detail

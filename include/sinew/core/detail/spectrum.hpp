#pragma once

#include <Eigen/Eigenvalues>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// The eigenvalues of a symmetric matrix in rising order, and its unit eigenvectors as columns.
struct Spectrum {
  Vector3 values;
  Matrix3 vectors;
};

/// Backward stable: exact for a matrix within a few roundings of this one.
inline Spectrum spectrum(const Matrix3& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Matrix3> solver(symmetric);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

/// Several times as fast, but loses half the digits between two close eigenvalues. For choosing a
/// step, never for a proof.
inline Spectrum quick_spectrum(const Matrix3& symmetric) {
  Eigen::SelfAdjointEigenSolver<Matrix3> solver;
  solver.computeDirect(symmetric);
  const Matrix3& vectors = solver.eigenvectors();
  const Matrix3 images = symmetric * vectors;
  return {vectors.cwiseProduct(images).colwise().sum(), vectors};
}

}  // namespace sinew::detail

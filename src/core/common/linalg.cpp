#include "core/common/linalg.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/Jacobi>
#include <Eigen/LU>
#include <cmath>

#include "core/common/error.h"

namespace srivw {
namespace {

// Below this share of unexplained variance, normal equations keep under four digits.
constexpr double kLeastIndependence = 1e-12;
// Past this ratio of eigenvalues, the QR algorithm leaves the least with under ten digits.
constexpr double kWidestSpread = 1e6;
constexpr int kJacobiSweeps = 60;

[[noreturn]] void throw_unsolved() {
  throw FitError("numerical", "A matrix of sums over SNPs could not be decomposed.");
}

// Calls rotate(i, j) for each i < j, over and over, until it returns false for all.
template <typename Rotate>
void sweep_pairs(Index size, const Rotate& rotate) {
  bool rotated = true;
  for (int sweep = 0; rotated; ++sweep) {
    if (sweep == kJacobiSweeps) throw_unsolved();
    rotated = false;
    for (Index j = 1; j < size; ++j) {
      for (Index i = 0; i < j; ++i) rotated = rotate(i, j) || rotated;
    }
  }
}

// Slower than the QR algorithm, but small eigenvalues keep their digits whatever the units.
Spectrum jacobi_spectrum(Matrix a) {
  const Index size = a.rows();
  Matrix vectors = Matrix::Identity(size, size);
  sweep_pairs(size, [&](Index i, Index j) {
    const double scale = std::sqrt(std::abs(a(i, i))) * std::sqrt(std::abs(a(j, j)));
    if (std::abs(a(i, j)) <= 1e-16 * scale) return false;
    Eigen::JacobiRotation<double> rotation;
    rotation.makeJacobi(a, i, j);
    a.applyOnTheLeft(i, j, rotation.transpose());
    a.applyOnTheRight(i, j, rotation);
    a(i, j) = a(j, i) = 0;
    vectors.applyOnTheRight(i, j, rotation);
    return true;
  });
  Vector values = a.diagonal();
  for (Index i = 0; i < size; ++i) {
    Index least = 0;
    values.tail(size - i).minCoeff(&least);
    std::swap(values(i), values(i + least));
    vectors.col(i).swap(vectors.col(i + least));
  }
  return {values, vectors};
}

// By substitution: at the usual sizes Eigen's blocked solver spends longer setting up.
Matrix inverse_lower(const Matrix& lower) {
  const Index size = lower.rows();
  Matrix result = Matrix::Identity(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index k = j; k < size; ++k) {
      const double entry = result(k, j) /= lower(k, k);
      for (Index i = k + 1; i < size; ++i) result(i, j) -= entry * lower(i, k);
    }
  }
  return result;
}

}  // namespace

Spectrum spectrum(const Matrix& a) {
  if (!a.allFinite()) throw_unsolved();
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(a);
  const Vector& values = solver.eigenvalues();
  const bool trusted = solver.info() == Eigen::Success &&
                       values.cwiseAbs().maxCoeff() <= kWidestSpread * values.cwiseAbs().minCoeff();
  return trusted ? Spectrum{values, solver.eigenvectors()} : jacobi_spectrum(a);
}

Spectrum plain_spectrum(const Matrix& a) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(a);
  if (solver.info() != Eigen::Success) throw_unsolved();
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Vector eigenvalues(const Matrix& a) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(a, Eigen::EigenvaluesOnly);
  if (solver.info() != Eigen::Success) throw_unsolved();
  return solver.eigenvalues();
}

Spectrum spectrum(const Matrix& a, const Matrix& metric) {
  const std::optional<Matrix> factor = cholesky(metric);
  if (!factor) throw_unsolved();
  const Matrix whiten = inverse_lower(*factor);
  Spectrum result = spectrum(sandwich(whiten, a));
  result.vectors = whiten.transpose().lazyProduct(result.vectors).eval();
  return result;
}

// One-sided Jacobi: rotates pairs of columns until all are orthogonal.
Singular singular(Matrix a) {
  const Index size = a.cols();
  Matrix right = Matrix::Identity(size, size);
  sweep_pairs(size, [&](Index i, Index j) {
    const double first = a.col(i).squaredNorm();
    const double second = a.col(j).squaredNorm();
    const double both = a.col(i).dot(a.col(j));
    if (std::abs(both) <= 1e-14 * std::sqrt(first) * std::sqrt(second)) return false;
    Eigen::JacobiRotation<double> rotation;
    rotation.makeJacobi(first, both, second);
    a.applyOnTheRight(i, j, rotation);
    right.applyOnTheRight(i, j, rotation);
    return true;
  });
  Vector values = a.colwise().norm();
  for (Index i = 0; i < size; ++i) {
    if (values(i) > 0) a.col(i) /= values(i);
  }
  return {std::move(a), std::move(values), std::move(right)};
}

std::optional<Matrix> cholesky(const Matrix& a) {
  const Eigen::LLT<Matrix> factor(a);
  if (factor.info() != Eigen::Success || !factor.matrixLLT().diagonal().allFinite()) return {};
  return Matrix(factor.matrixL());
}

std::optional<Matrix> inverse_positive(const Matrix& a) {
  const std::optional<Matrix> factor = cholesky(a);
  if (!factor) return {};
  const Matrix root = inverse_lower(*factor);
  return Matrix(root.transpose().lazyProduct(root));
}

std::optional<Vector> solve_positive(const Matrix& a, const Vector& b) {
  const Eigen::LLT<Matrix> factor(a);
  if (factor.info() != Eigen::Success) return {};
  return Vector(factor.solve(b));
}

Matrix inverse_gram(const Matrix& gram) {
  std::optional<Matrix> result = inverse_positive(gram);
  if (!result ||
      !(gram.diagonal().cwiseProduct(result->diagonal()).array() * kLeastIndependence < 1).all()) {
    throw FitError("collinear",
                   "The effects cannot be told apart: to working precision the regressors are "
                   "collinear, or one SNP outweighs all the others.");
  }
  return std::move(*result);
}

Matrix inverse(const Matrix& a) { return Eigen::PartialPivLU<Matrix>(a).inverse(); }

Matrix sandwich(const Matrix& bread, const Matrix& meat) {
  const Matrix half = bread.lazyProduct(meat);
  const Matrix whole = half.lazyProduct(bread.transpose());
  return from_lower(whole.data(), whole.rows());
}

Matrix from_lower(const double* lower, Index size) {
  Matrix result(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) result(i, j) = result(j, i) = lower[i + j * size];
  }
  return result;
}

}  // namespace srivw

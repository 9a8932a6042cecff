#include "core/common/linalg.h"

#include <Eigen/Eigenvalues>
#include <Eigen/Jacobi>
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

void subtract_scaled(double* from, double factor, const double* values, Index size) {
  Vector::Map(from, size) -= factor * Vector::Map(values, size);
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

Vector times(const Matrix& a, const Vector& x) { return a.lazyProduct(x); }
Vector transposed_times(const Matrix& a, const Vector& x) { return a.transpose().lazyProduct(x); }
Matrix product(const Matrix& a, const Matrix& b) { return a.lazyProduct(b); }
Matrix crossprod(const Matrix& a, const Matrix& b) { return a.transpose().lazyProduct(b); }
Matrix tcrossprod(const Matrix& a, const Matrix& b) { return a.lazyProduct(b.transpose()); }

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
  result.vectors = crossprod(whiten, result.vectors);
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

// This and inverse() are unblocked. Eigen's own bring in its blocked kernels, which only pay at
// sizes where the passes over SNPs take all the time.
std::optional<Matrix> cholesky(const Matrix& a) {
  Matrix lower = a;
  const Index size = a.rows();
  for (Index j = 0; j < size; ++j) {
    for (Index k = 0; k < j; ++k) {
      lower(k, j) = 0;
      subtract_scaled(&lower(j, j), lower(j, k), &lower(j, k), size - j);
    }
    if (!(lower(j, j) > 0 && lower(j, j) < kInfinity)) return {};
    lower(j, j) = std::sqrt(lower(j, j));
    for (Index i = j + 1; i < size; ++i) lower(i, j) /= lower(j, j);
  }
  return lower;
}

std::optional<Matrix> inverse_positive(const Matrix& a) {
  const std::optional<Matrix> factor = cholesky(a);
  if (!factor) return {};
  const Matrix root = inverse_lower(*factor);
  return crossprod(root, root);
}

std::optional<Vector> solve_positive(const Matrix& a, const Vector& b) {
  const std::optional<Matrix> factor = cholesky(a);
  if (!factor) return {};
  const Matrix& lower = *factor;
  Vector x = b;
  for (Index j = 0; j < x.size(); ++j) {
    x(j) /= lower(j, j);
    for (Index i = j + 1; i < x.size(); ++i) x(i) -= x(j) * lower(i, j);
  }
  for (Index j = x.size() - 1; j >= 0; --j) {
    for (Index i = j + 1; i < x.size(); ++i) x(j) -= x(i) * lower(i, j);
    x(j) /= lower(j, j);
  }
  return x;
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

// Gauss-Jordan elimination on columns, with partial pivoting: [a; I] becomes [I; inverse].
Matrix inverse(const Matrix& a) {
  const Index size = a.rows();
  Matrix both = Matrix::Zero(2 * size, size);
  both.topRows(size) = a;
  for (Index j = 0; j < size; ++j) both(size + j, j) = 1;
  for (Index j = 0; j < size; ++j) {
    Index pivot = j;
    for (Index k = j + 1; k < size; ++k) {
      if (std::abs(both(j, k)) > std::abs(both(j, pivot))) pivot = k;
    }
    both.col(j).swap(both.col(pivot));
    const double scale = both(j, j);
    for (Index i = j; i < 2 * size; ++i) both(i, j) /= scale;
    for (Index k = 0; k < size; ++k) {
      if (k != j) subtract_scaled(&both(j, k), both(j, k), &both(j, j), 2 * size - j);
    }
  }
  return both.bottomRows(size);
}

Matrix sandwich(const Matrix& bread, const Matrix& meat) {
  const Matrix whole = tcrossprod(product(bread, meat), bread);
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

#ifndef SRIVW_COMMON_LINALG_H_
#define SRIVW_COMMON_LINALG_H_

#include <optional>

#include "core/common/types.h"

// Eigen's products and decompositions are instantiated once, behind these functions, to keep the
// build short.
namespace srivw {

Vector times(const Matrix& a, const Vector& x);
Vector transposed_times(const Matrix& a, const Vector& x);
Matrix product(const Matrix& a, const Matrix& b);
Matrix crossprod(const Matrix& a, const Matrix& b);   // a' b
Matrix tcrossprod(const Matrix& a, const Matrix& b);  // a b'

struct Spectrum {
  Vector values;  // Increasing.
  Matrix vectors;
};

// Of a symmetric matrix, possibly indefinite, whose rows may be in very different units.
Spectrum spectrum(const Matrix& a);

// By the QR algorithm alone: for large matrices in one unit, singular ones too.
Spectrum plain_spectrum(const Matrix& a);

// Increasing, and accurate relative to the largest in size.
Vector eigenvalues(const Matrix& a);

// With columns u of `vectors` such that u' metric u = 1 and u' a u is the value.
Spectrum spectrum(const Matrix& a, const Matrix& metric);

// a = left diag(values) right', with the values in no order. A column of `left` is zero where its
// value is.
struct Singular {
  Matrix left;
  Vector values;
  Matrix right;
};

// Of a square matrix. It is quickest, and keeps small values' digits, when that is near diagonal.
Singular singular(Matrix a);

// The lower triangular factor, or nothing when `a` is not positive definite.
std::optional<Matrix> cholesky(const Matrix& a);
std::optional<Matrix> inverse_positive(const Matrix& a);
std::optional<Vector> solve_positive(const Matrix& a, const Vector& b);

// Of a cross-product of regressors. Throws when they are collinear to working precision.
Matrix inverse_gram(const Matrix& gram);

// Of any square matrix; not finite when that is singular.
Matrix inverse(const Matrix& a);

// bread * meat * bread', exactly symmetric.
Matrix sandwich(const Matrix& bread, const Matrix& meat);

// The symmetric matrix whose lower triangle is stored, by columns, at `lower`.
Matrix from_lower(const double* lower, Index size);

}  // namespace srivw

#endif  // SRIVW_COMMON_LINALG_H_

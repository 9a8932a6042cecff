#ifndef SRIVW_PASSES_SUMS_H_
#define SRIVW_PASSES_SUMS_H_

#include <vector>

#include "core/passes/blocks.h"

// The passes over the SNPs that estimators share, in the notation of the methods vignette.
namespace srivw {

struct Moments {
  Matrix effects;  // Cross-products of (x, y).
  Matrix ses;      // Of (s, 1).
  Matrix raw;      // Of the unscaled exposure effects.
  Matrix z;        // Of the exposures' z-scores.
  double weight;   // The sum of w.
};

// Throws when a value is not finite or an SE is not positive.
Moments sum_moments(const Data& data, const Execution& execution);

struct Candidates {
  Matrix theta;  // A contrast in each column.
  Vector tau2;
};

// Q for every candidate, in one pass; not finite for one that makes a denominator non-positive.
Vector sum_q(const Data& data, const Execution& execution, const Matrix& correlation,
             const Candidates& candidates);

// M for every candidate, in one pass.
std::vector<Matrix> sum_meat(const Data& data, const Execution& execution,
                             const Matrix& correlation, const Candidates& candidates);

// Each SNP's residual y - x' beta.
Vector residuals(const Data& data, const Vector& beta);

}  // namespace srivw

#endif  // SRIVW_PASSES_SUMS_H_

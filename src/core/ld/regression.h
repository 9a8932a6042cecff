#pragma once

// The error correlation by LD-score regression (Bulik-Sullivan et al. 2015).

#include "core/common/parallel.h"
#include "core/common/types.h"

namespace srivw {

// Traits by traits. An entry that the data cannot give is NaN.
struct ScoreRegression {
  Matrix correlation;
  Matrix standard_error;  // By a jackknife over runs of consecutive SNPs.
  Matrix snps;
  Vector variance;  // Of each trait's errors.
};

// Regresses each product of two traits' z-scores on the LD score, and scales the intercepts to a
// correlation. `z` is SNPs by traits, with NaN for a missing value; `score` is one finite column.
ScoreRegression regress_on_scores(const MatrixView& z, const MatrixView& score, Index runs,
                                  const Execution& execution);

}  // namespace srivw

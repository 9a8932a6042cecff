#pragma once

// Turns one block of correlated SNPs into independent rows.

#include "core/common/parallel.h"
#include "core/common/types.h"

namespace srivw {

// Matrices have a row for each SNP, and `effects` and `errors` the outcome in their last column.
struct CorrelatedBlock {
  MatrixView ld;
  MatrixView effects;
  MatrixView errors;
  // Distinct numbers that follow the SNPs through any order or coding. They settle the components
  // of equal eigenvalues, which the LD leaves open.
  MatrixView rank;
};

// A row for each component, the largest first. The outcome's standard errors are 1.
struct Components {
  Matrix effects;
  Matrix errors;
  Vector eigenvalues;
  Vector lead;  // The SNP with the largest loading, from 0.
  double least_eigenvalue;
  // For each SNP, the largest squared standardised gap, over the traits, between its z-score and
  // what the LD predicts from the other SNPs. It is at most chi-squared when they agree.
  Vector discord;
};

// Keeps the leading components that reach the share `variance` of the trace, and any that tie with
// the last of them, but none that is zero to the precision of the matrix.
Components decorrelate(const CorrelatedBlock& block, double variance, const Execution& execution);

}  // namespace srivw

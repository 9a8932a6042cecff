#ifndef SRIVW_ESTIMATORS_KEPT_H_
#define SRIVW_ESTIMATORS_KEPT_H_

#include "core/passes/problem.h"

// For the estimators that set SNPs aside. Their `kept` is a weight: 1 for a SNP in use, else 0.
namespace srivw {

// Weighted cross-products of (x, y), less their noise when a correlation is given.
Matrix weighted_moments(const Problem& problem, const Vector& weight, const Matrix* correlation);

}  // namespace srivw

#endif  // SRIVW_ESTIMATORS_KEPT_H_

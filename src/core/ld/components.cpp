#include "core/ld/components.h"

#include <algorithm>
#include <cmath>

#include "core/common/linalg.h"

namespace srivw {
namespace {

// Eigenvalues closer than this share of the largest are equal, or zero.
constexpr double kResolution = 1e-9;

// The covariance of z-scores is LD + a LD^2 + b I: errors, true effects and the panel's own error.
// Both a and b grow with the trait's largest squared z-score. These constants are from simulation.
constexpr double kEffectShare = 0.15;
constexpr double kPanelShare = 0.002;
constexpr double kPanelFloor = 0.05;

Index count_kept(const Vector& values, double variance) {
  const double tie = kResolution * values(0);
  // A negative eigenvalue shows how far rounding or missing calls have moved the zero ones.
  const double noise = std::max(tie, -2 * values(values.size() - 1));
  const double wanted = variance * static_cast<double>(values.size()) * (1 - 1e-12);
  Index kept = 1;
  for (double reached = values(0); kept < values.size() && values(kept) > noise; ++kept) {
    if (reached >= wanted && values(kept - 1) - values(kept) > tie) break;
    reached += values(kept);
  }
  return kept;
}

// Turns the vectors of each repeated eigenvalue to the axes of a diagonal matrix made of the ranks.
void settle_ties(Spectrum& ld, Index kept, const MatrixView& rank) {
  // Unlike the ranks themselves, these have no equal sums that could tie again.
  const Vector marks = (rank.col(0).array() + kPi).log();
  for (Index first = 0, size = 1; first < kept; first += size, size = 1) {
    while (first + size < kept &&
           ld.values(first + size - 1) - ld.values(first + size) <= kResolution * ld.values(0)) {
      ++size;
    }
    if (size == 1) continue;
    const Matrix tied = ld.vectors.middleCols(first, size);
    const Matrix marked = marks.asDiagonal() * tied;
    const Matrix axes = plain_spectrum(crossprod(tied, marked)).vectors;
    for (Index j = 0; j < size; ++j) ld.vectors.col(first + j) = tied * axes.col(j);
  }
}

Vector discord(const Spectrum& ld, const Matrix& z) {
  const Matrix squares = ld.vectors.cwiseAbs2();
  const Eigen::ArrayXd values = ld.values.array().max(0.0);
  Vector worst = Vector::Zero(z.rows());
  for (Index k = 0; k < z.cols(); ++k) {
    const double top = z.col(k).cwiseAbs2().maxCoeff();
    const Vector precision =
        (values + kEffectShare * top * values.square() + kPanelFloor + kPanelShare * top).inverse();
    const Vector along = transposed_times(ld.vectors, z.col(k)).cwiseProduct(precision);
    const Vector gap = ld.vectors * along;
    const Vector spread = squares * precision;
    worst = worst.cwiseMax(gap.cwiseAbs2().cwiseQuotient(spread));
  }
  return worst;
}

// Of loadings that are equal but for rounding, the one of least rank.
Index lead_snp(const Vector& loadings, const MatrixView& rank) {
  Index lead = 0;
  const double near_top = loadings.cwiseAbs().maxCoeff(&lead) * (1 - 1e-6);
  for (Index i = 0; i < loadings.size(); ++i) {
    if (std::abs(loadings(i)) >= near_top && rank(i, 0) < rank(lead, 0)) lead = i;
  }
  return lead;
}

// The square root of v' LD v, from the lower triangle.
double deviation(const MatrixView& ld, const Vector& v) {
  double total = 0;
  for (Index j = 0; j < v.size(); ++j) {
    const Index below = v.size() - j - 1;
    total += v(j) * (v(j) + 2 * ld.col(j).tail(below).dot(v.tail(below)));
  }
  return std::sqrt(std::max(total, 0.0));
}

}  // namespace

Components decorrelate(const CorrelatedBlock& block, double variance, const Execution& execution) {
  Spectrum ld = plain_spectrum(block.ld);
  ld.values.reverseInPlace();
  ld.vectors.rowwise().reverseInPlace();
  const Index kept = count_kept(ld.values, variance);
  settle_ties(ld, kept, block.rank);

  const Index traits = block.effects.cols();
  const Vector weight = block.errors.col(traits - 1).cwiseInverse();
  const Matrix effects = weight.asDiagonal() * block.effects;
  const Matrix errors = weight.asDiagonal() * block.errors;
  Components result{Matrix(kept, traits), Matrix::Ones(kept, traits),
                    ld.values.head(kept), Vector(kept),
                    ld.values.minCoeff(), discord(ld, block.effects.cwiseQuotient(block.errors))};
  for (Index i = 0; i < kept; ++i) {
    execution.poll();
    const Vector row = ld.vectors.col(i) / std::sqrt(ld.values(i));
    const Vector effect = transposed_times(effects, row);
    // An eigenvector's sign is arbitrary; this one follows the data, and not the coding.
    result.effects.row(i) = (effect(0) < 0 ? -1.0 : 1.0) * effect;
    for (Index k = 0; k + 1 < traits; ++k) {
      result.errors(i, k) = deviation(block.ld, row.cwiseProduct(errors.col(k)));
    }
    result.lead(i) = static_cast<double>(lead_snp(row, block.rank));
  }
  return result;
}

}  // namespace srivw

#include "core/passes/robust.h"

#include <algorithm>
#include <cmath>

#include "core/common/linalg.h"

namespace srivw {
namespace {

constexpr double kWidthSquared = 4.41;
// The mean of R / (R + 2) for a chi-squared R with one degree of freedom.
constexpr double kNormalMean = 0.2421278439;
constexpr int kScaleSteps = 100;

}  // namespace

RobustEquations::RobustEquations(const Problem& problem, bool overlap, const Vector& start)
    : problem_(problem),
      correlation_(problem.correlation(overlap)),
      weights_(problem, overlap, start),
      traits_(problem.exposures() + 1),
      inflation_(problem.moments().count /
                 std::max(problem.moments().count - static_cast<double>(traits_ - 1), 1.0)) {}

double RobustEquations::scale(const Contrast& contrast, double guess) const {
  // A SNP's term is top / (bottom + t).
  Eigen::ArrayXd top(problem_.snps());
  Eigen::ArrayXd bottom(problem_.snps());
  Eigen::ArrayXd inverse(problem_.snps());
  sum_blocks(problem_.data(), problem_.execution(), Contrast::columns(traits_), 0,
             [&](const Block& block, double*) {
               const Contrast::Terms at = contrast.spread(block, block.scratch);
               const double* h = weights_.of(block).selected;
               const double* se = problem_.data().se_outcome + block.first;
               for (Index j = 0; j < block.snps; ++j) {
                 const double half = inflation_ / 2 * at.residual[j] * at.residual[j];
                 top(block.first + j) = h[j] * half * se[j] * se[j];
                 bottom(block.first + j) = (half + at.variance[j]) * se[j] * se[j];
               }
             });
  const double target = kNormalMean * problem_.moments().count;
  double t = guess;
  for (int step = 0; step < kScaleSteps; ++step) {
    inverse = (bottom + t).inverse();
    const double sum = (top * inverse).sum();
    // Newton's step for 1 / sum, which is concave in t and nearly linear.
    const double move = (sum / target - 1) * sum / (top * inverse * inverse).sum();
    const double next = t + move > 0 ? t + move : 0;
    // The error after a step is about its square.
    if (next == t || std::abs(next - t) <= 1e-7 * t) return next;
    t = next;
  }
  return t;
}

void RobustEquations::add_scale_slopes(const Block& block, const Terms& terms, double* out) const {
  double* by_residual = terms.spare;
  double* by_variance = terms.spare + kBlock;
  for (Index j = 0; j < block.rows; ++j) {
    const double r = terms.contrast.residual[j];
    const double u = terms.contrast.variance[j];
    const double total = inflation_ * r * r + 2 * u;
    const double common = 4 * inflation_ * terms.weights.selected[j] * (r / total) / total;
    by_residual[j] = common * u;
    by_variance[j] = -common * r;  // Twice the derivative, as u's own is twice the covariance.
    out[traits_] += by_variance[j] * block.weight[j] / 2;
  }
  add_weighted_sum(block.effect, traits_, by_residual, block, out);
  add_weighted_sum(terms.contrast.covariance, traits_, by_variance, block, out);
}

Vector RobustEquations::pass(const Contrast& contrast, double scale, Index spare, Index size,
                             const Task& task) const {
  const Index k = traits_ - 1;
  const Index used = Contrast::columns(traits_);
  return sum_blocks(
      problem_.data(), problem_.execution(), used + 6 + k + spare, size,
      [&](const Block& block, double* out) {
        const auto column = [&](Index i) { return block.spare(used + i); };
        const Terms terms{weights_.of(block), contrast.spread(block, block.scratch),
                          column(0),          column(1),
                          column(2),          column(3),
                          column(4),          column(5),
                          column(6),          column(6 + k)};
        const double* r = terms.contrast.residual;
        double* u = terms.contrast.variance;
        double* precision = terms.precision;
        for (Index j = 0; j < block.rows; ++j) {
          u[j] = j < block.snps ? u[j] + scale * block.weight[j] : 1;
          precision[j] = j < block.snps ? 1 / u[j] : 0;
          terms.z[j] = r[j] * r[j] * precision[j] * (1 / kWidthSquared);
          terms.psi[j] = terms.z[j] / 4;
        }
        kernels().shares(terms.psi, block.rows, terms.decay);  // 1 - exp(-z / 2).
        kernels().mix(terms.weights.shift, traits_, contrast.theta().data(), block.rows, terms.psi);
        kernels().scale(block.effect, k, terms.psi, block.rows, terms.lean);
        kernels().add_scaled(terms.contrast.covariance, k, terms.weights.share, block.rows,
                             terms.lean);
        std::fill_n(terms.psi, block.rows, -1.0);
        kernels().scale(terms.lean, k, terms.psi, block.rows, terms.lean);
        for (Index j = 0; j < block.rows; ++j) {
          terms.decay[j] = 1 - terms.decay[j];
          const double weight = terms.decay[j] * precision[j];
          terms.psi[j] = r[j] * weight;
          terms.slope[j] = (1 - terms.z[j]) * weight;
          terms.bend[j] = terms.psi[j] * (terms.z[j] - 3) * precision[j] * (1 / kWidthSquared);
        }
        task(block, terms, out);
      });
}

void RobustEquations::Terms::write_scores(const Block& block, double* out) const {
  const Index k = block.traits - 1;
  double* factor = out + k * kBlock;
  kernels().scale(psi, 1, weights.share, block.rows, factor);
  kernels().scale(block.effect, k, factor, block.rows, out);
  kernels().add_scaled(lean, k, slope, block.rows, out);
}

void RobustEquations::add_derivative(const Block& block, const Terms& terms, double* out) const {
  const Index k = traits_ - 1;
  double* factor = terms.spare;
  double* left = terms.spare + kBlock;
  kernels().scale(terms.slope, 1, terms.weights.share, block.rows, factor);
  add_weighted_gram(block.se, traits_, factor, block, left, out + traits_ * traits_);
  kernels().scale(block.effect, k, factor, block.rows, left);
  kernels().add_scaled(terms.lean, k, terms.bend, block.rows, left);
  kernels().cross(left, k, block.effect, traits_, block.rows, false, out);
  for (Index j = 0; j < block.rows; ++j) factor[j] = -terms.slope[j];
  kernels().scale(block.effect, k, factor, block.rows, left);
  kernels().cross(left, k, terms.weights.shift, traits_, block.rows, false, out);
}

Matrix RobustEquations::derivative(const double* sums) const {
  const Matrix ses = from_lower(sums + traits_ * traits_, traits_);
  Matrix result = MatrixView(sums, traits_ - 1, traits_);
  for (Index b = 0; b < traits_; ++b) {
    for (Index a = 0; a + 1 < traits_; ++a) result(a, b) -= ses(a, b) * correlation_(a, b);
  }
  return result;
}

}  // namespace srivw

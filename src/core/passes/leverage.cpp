#include "core/passes/leverage.h"

#include <algorithm>
#include <cmath>

#include "core/common/linalg.h"

namespace srivw {
namespace {

constexpr int kRounds = 200;
// Of the squared change in the weighted scatter, relative to that scatter.
constexpr double kSettled = 1e-13;

// Writes K columns of precision * x, and then each SNP's x' precision x / K.
const double* write_distances(const Block& block, const Matrix& precision, double* out) {
  const Index k = precision.rows();
  double* distance = out + k * kBlock;
  write_quadratic(block, precision, out, distance);
  column_of(distance, block) *= 1 / static_cast<double>(k);
  return distance;
}

void write_omega(const double* distance, double limit, const Block& block, double* out) {
  const Eigen::Map<const Eigen::ArrayXd> q(distance, block.rows);
  column_of(out, block) = (1 + (limit * q).square()).sqrt().inverse();
}

}  // namespace

LeverageWeights::LeverageWeights(const Problem& problem, bool overlap, const Vector& start)
    : columns_(Vector::Zero((problem.snps() + kBlock - 1) / kBlock * kBlock *
                            (problem.exposures() + 3))) {
  const Matrix& correlation = problem.correlation(overlap);
  const double q = load_selection(problem, Contrast(to_theta(start), correlation));
  const double df = problem.moments().count - static_cast<double>(problem.exposures());
  // Data without heterogeneity lose nothing. Slight weights can leave no degrees of freedom.
  const double limit = q > df ? std::min(1 - df / q, 1.0) / 4 : 0;
  if (limit > 0) apply(problem, correlation, settle_precision(problem, limit), limit);
}

// Returns Q at the start.
double LeverageWeights::load_selection(const Problem& problem, const Contrast& start) {
  const Weights* weights = problem.weights();
  const Index used = Contrast::columns(problem.exposures() + 1);
  return sum_blocks(problem.data(), problem.execution(), used + Weights::columns(weights), 1,
                    [&](const Block& block, double* out) {
                      double* h = own(block);
                      std::fill_n(h, block.snps, 1.0);
                      if (const auto terms = Weights::load(weights, block, block.spare(used))) {
                        std::copy_n(terms->share, block.snps, h);
                        for (Index a = 0; a < block.traits; ++a) {
                          std::copy_n(terms->shift + a * kBlock, block.snps, h + (2 + a) * kBlock);
                        }
                      }
                      std::copy_n(h, block.snps, h + kBlock);
                      const Contrast::Terms at = start.spread(block, block.scratch);
                      for (Index j = 0; j < block.snps; ++j) {
                        *out += h[j] * at.residual[j] * at.residual[j] / at.variance[j];
                      }
                    })(0);
}

// The inverse of the scatter of x under the weights that it gives itself.
Matrix LeverageWeights::settle_precision(const Problem& problem, double limit) const {
  const Index k = problem.exposures();
  Matrix precision = problem.moments().count * problem.inverse_gram();
  for (int round = 0; round < kRounds; ++round) {
    problem.execution().poll();
    const Vector sums = sum_blocks(
        problem.data(), problem.execution(), k + 2, k * k + 1,
        [&](const Block& block, double* out) {
          double* weight = block.spare(k + 1);
          write_omega(write_distances(block, precision, block.scratch), limit, block, weight);
          add_weighted_sum(weight, 1, of(block).selected, block, out + k * k);
          kernels().scale(weight, 1, of(block).selected, block.rows, weight);
          add_weighted_gram(block.effect, k, weight, block, block.scratch, out);
        });
    const Matrix scatter = from_lower(sums.data(), k) / sums(k * k);
    Matrix change = product(precision, scatter);
    for (Index a = 0; a < k; ++a) change(a, a) -= 1;
    precision = inverse_gram(scatter);
    if (product(change, change).trace() < kSettled) break;
  }
  return precision;
}

void LeverageWeights::apply(const Problem& problem, const Matrix& correlation,
                            const Matrix& precision, double limit) {
  const Index k = problem.exposures();
  const double rate = -2 * limit * limit / static_cast<double>(k);
  sum_blocks(problem.data(), problem.execution(), k + 3, 0, [&](const Block& block, double*) {
    double* gradient = block.scratch;  // Of the weight, in the exposures' z-scores.
    const double* distance = write_distances(block, precision, gradient);
    double* omega = block.spare(k + 1);
    double* spare = block.spare(k + 2);
    write_omega(distance, limit, block, omega);
    double* share = own(block) + kBlock;
    kernels().scale(share, k + 2, omega, block.rows, share);  // The shifts follow the share.
    for (Index j = 0; j < block.rows; ++j) {
      spare[j] = rate * share[j] * omega[j] * omega[j] * distance[j];
    }
    kernels().scale(gradient, k, spare, block.rows, gradient);
    for (Index a = 0; a < k; ++a) {
      double* column = gradient + a * kBlock;
      kernels().scale(column, 1, block.se + a * kBlock, block.rows, column);
    }
    for (Index a = 0; a <= k; ++a) {
      kernels().mix(gradient, k, &correlation(0, a), block.rows, spare);
      kernels().add_scaled(spare, 1, block.se + a * kBlock, block.rows, share + (1 + a) * kBlock);
    }
  });
}

}  // namespace srivw

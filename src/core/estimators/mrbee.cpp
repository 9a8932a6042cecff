#include <algorithm>
#include <cmath>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/estimators/estimator.h"
#include "core/estimators/kept.h"
#include "core/estimators/loss.h"

// MRBEE's iterative outlier removal (Lorincz-Comi et al. 2024), with that package's defaults.
namespace srivw {
namespace {

constexpr int kHuberIterations = 20;
constexpr double kHuberTolerance = 1e-4;
constexpr int kIterations = 30;
constexpr double kOutlierLevel = 0.05;
constexpr double kNormCap = 3;
constexpr double kMostLeverage = 0.75;

double median(Vector values) {
  double* const begin = values.data();
  double* const middle = begin + values.size() / 2;
  std::nth_element(begin, middle, begin + values.size());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(begin, middle)) / 2;
}

// The normal-consistent median absolute deviation of the values whose `kept` is 1.
double kept_mad(const Vector& values, const Vector& kept) {
  Vector some(static_cast<Index>(kept.sum()));
  for (Index j = 0, i = 0; j < values.size(); ++j) {
    if (kept(j) != 0) some(i++) = values(j);
  }
  return 1.4826 * median((some.array() - median(some)).abs());
}

Vector huber_regression(const Problem& problem) {
  const Index k = problem.exposures();
  Vector beta = problem.ivw_estimate();
  Vector residual = residuals(problem.data(), beta);
  for (int iteration = 0; iteration < kHuberIterations; ++iteration) {
    const double bend = kHuberBend * median(residual.cwiseAbs()) / 0.6745;
    if (bend == 0) break;
    const Matrix moments =
        weighted_moments(problem, (bend / residual.array().abs()).min(1), nullptr);
    beta = times(inverse_gram(moments.topLeftCorner(k, k)), moments.col(k).head(k));
    const Vector previous = std::exchange(residual, residuals(problem.data(), beta));
    if ((residual - previous).norm() <= kHuberTolerance * previous.norm()) break;
  }
  return beta;
}

// 1 for the SNPs that pass, and for the half with the least residuals when fewer pass.
Vector keep(const Vector& residual, const std::function<bool(double)>& passes) {
  const Vector size = residual.cwiseAbs();
  Vector kept = size.unaryExpr([&](double value) { return passes(value) ? 1.0 : 0.0; });
  if (2 * kept.sum() < static_cast<double>(kept.size())) {
    kept = (size.array() <= median(size)).cast<double>();
  }
  return kept;
}

// The sum of the outer products of each kept SNP's score, its residual inflated for leverage.
Matrix empirical_meat(const Problem& problem, const Matrix& correlation, const Vector& beta,
                      const Matrix& bread, const Vector& kept) {
  const Index k = problem.exposures();
  const Contrast contrast(to_theta(beta), correlation);
  const Vector sums = sum_blocks(
      problem.data(), problem.execution(), Contrast::columns(k + 1), k * k,
      [&](const Block& block, double* out) {
        const Contrast::Terms terms = contrast.spread(block, block.scratch);
        const MatrixView x(block.effect, kBlock, k);
        Eigen::Map<Matrix> score(terms.covariance, kBlock, k);
        Vector row(k);
        for (Index j = 0; j < block.snps; ++j) {
          row = x.row(j);
          const double leverage = std::min(row.dot(bread.lazyProduct(row)), kMostLeverage);
          score.row(j) -= x.row(j) * (terms.residual[j] / (1 - leverage));
          score.row(j) *= kept(block.first + j);
        }
        add_gram(terms.covariance, k, block, out);
      });
  return from_lower(sums.data(), k);
}

Fit fit_mrbee(const Problem& problem, bool overlap) {
  problem.require_spare_snps(1, "MRBEE");
  const Index k = problem.exposures();
  const auto snps = static_cast<double>(problem.snps());
  const Matrix& correlation = problem.correlation(overlap);
  const double sidak_level = -std::expm1(std::log1p(-kOutlierLevel) / snps);

  Vector beta = huber_regression(problem);
  const double cap = kNormCap * beta.norm();
  Vector residual = residuals(problem.data(), beta);
  double scale = kept_mad(residual, Vector::Ones(problem.snps()));
  Vector kept = keep(residual, [&](double size) { return size <= 3 * scale; });
  Matrix bread;
  bool capped = false;
  bool converged = false;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    problem.execution().poll();
    scale = kept_mad(residual, kept);
    const Vector next = keep(residual, [&](double size) {
      return size <= 1.9 * scale || std::erfc(size / scale / std::sqrt(2.0)) > sidak_level;
    });
    converged = iteration > 0 && next == kept;
    if (converged) break;
    kept = next;
    if (kept.sum() <= static_cast<double>(k)) {
      throw FitError("too_few_snps", "MRBEE kept no more SNPs than there are exposures.");
    }
    const Matrix debiased = weighted_moments(problem, kept, &correlation);
    bread = inverse(debiased.topLeftCorner(k, k));
    beta = times(bread, debiased.col(k).head(k));
    if (!beta.allFinite()) throw FitError("numerical", "MRBEE's equations are singular.");
    capped = beta.norm() > cap;
    if (capped) beta *= cap / beta.norm();
    residual = residuals(problem.data(), beta);
  }

  const Matrix meat = empirical_meat(problem, correlation, beta, bread, kept);
  return {beta,
          sandwich(bread, meat) * (snps / (kept.sum() - static_cast<double>(k))),
          converged,
          {{"kept", kept},
           {"capped", capped},
           {"fixed_se", Vector(problem.inverse_gram().diagonal().cwiseSqrt())}}};
}

}  // namespace

Estimator make_mrbee(const Options& options) {
  return [overlap = options.flag("overlap")](Problem& problem, const Request& /*request*/) {
    return fit_mrbee(problem, overlap);
  };
}

}  // namespace srivw

#include <algorithm>
#include <cmath>

#include "core/common/linalg.h"
#include "core/estimators/estimator.h"

namespace srivw {
namespace {

Fit fit_egger(const Problem& problem, Index orient) {
  problem.require_spare_snps(2, "MV-Egger");
  const Data& data = problem.data();
  const Index k = problem.exposures();
  const MatrixView exposure(data.beta_exposure, data.snps, k);
  // Flipping a SNP's effects is the same as flipping its entry in the intercept's column.
  Vector intercept(data.snps);
  for (Index j = 0; j < data.snps; ++j) {
    intercept(j) = (exposure(j, orient) < 0 ? -1 : 1) / data.se_outcome[j];
  }
  const Vector crossed =
      sum_blocks(data, problem.execution(), 1, k + 1, [&](const Block& block, double* out) {
        std::fill_n(block.scratch, block.rows, 0.0);
        std::copy_n(intercept.data() + block.first, block.snps, block.scratch);
        add_weighted_sum(block.effect, k + 1, block.scratch, block, out);
      });

  Matrix gram = problem.moments().effects;
  Vector target = gram.col(k);
  target(k) = crossed(k);
  gram.col(k) = crossed;
  gram.row(k) = crossed.transpose();
  gram(k, k) = problem.moments().weight;
  Matrix covariance = inverse_gram(gram);
  const Vector estimate = times(covariance, target);
  const double squares =
      (residuals(data, estimate.head(k)) - estimate(k) * intercept).squaredNorm();
  covariance *= std::max(1.0, squares / static_cast<double>(data.snps - k - 1));
  return {estimate.head(k),
          covariance.topLeftCorner(k, k),
          true,
          {{"intercept", estimate(k)}, {"intercept_se", std::sqrt(covariance(k, k))}}};
}

}  // namespace

Estimator make_egger(const Options& options) {
  const Index orient = static_cast<Index>(options.number("orient")) - 1;
  return [orient](Problem& problem, const Request& /*request*/) {
    if (orient < 0 || orient >= problem.exposures()) throw std::out_of_range("orient");
    return fit_egger(problem, orient);
  };
}

}  // namespace srivw

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/common/linalg.h"
#include "core/estimators/estimator.h"
#include "core/estimators/kept.h"

// MV-Lasso (Grant and Burgess 2021). With the direct effects minimised out, it is a Huber
// regression in which each SNP has its own bend, so nothing of size SNPs by SNPs is formed.
namespace srivw {
namespace {

constexpr int kGrid = 100;
constexpr double kGridSpan = 1e-4;
constexpr double kChiSquared95 = 3.841458820694124;
constexpr int kIterations = 200;
// Keeps Newton's step defined while under K SNPs are within their bends.
constexpr double kRidge = 1e-10;
// A SNP that alone informs on some exposure has no residual, and no spread to scale its penalty.
constexpr double kLeastSpread = 1e-7;

// The SD of each column of I - X (X'X)^-1 X', with the SNPs oriented by one exposure.
Vector penalty_scales(const Problem& problem, const Matrix& x, Index orient) {
  const auto p = static_cast<double>(x.rows());
  const Vector sign = 1 - 2 * (x.col(orient).array() < 0).cast<double>();
  const Matrix solved = product(x, problem.inverse_gram());
  const Vector leverage = solved.cwiseProduct(x).rowwise().sum();
  const Vector mean = (sign - times(solved, transposed_times(x, sign))) / p;
  return ((1 - leverage.array()) / p - mean.array().square()).max(0).sqrt().max(kLeastSpread);
}

// Follows the minimum as the bends shrink.
class HuberPath {
 public:
  HuberPath(const Problem& problem, const Matrix& x)
      : problem_(problem),
        x_(x),
        residual_(residuals(problem.data(), problem.ivw_estimate())),
        kept_(Vector::Ones(problem.snps())),
        moments_(problem.moments().effects) {}

  const Vector& residual() const { return residual_; }
  const Vector& kept() const { return kept_; }
  // Of the kept SNPs.
  const Matrix& moments() const { return moments_; }

  // By Newton's method with exact line searches. Returns whether it converged.
  bool solve(const Vector& bend) {
    const Index k = x_.cols();
    const Matrix ridge = kRidge * problem_.moments().effects.topLeftCorner(k, k);
    for (int iteration = 0; iteration < kIterations; ++iteration) {
      problem_.execution().poll();
      const auto within = (residual_.array().abs() <= bend.array()).cast<double>().matrix();
      if (within != kept_) {
        kept_ = within;
        moments_ = weighted_moments(problem_, kept_, nullptr);
      }
      pull_ = residual_.cwiseMin(bend).cwiseMax(-bend);
      const Vector gradient = transposed_times(x_, pull_);
      const std::optional<Vector> step =
          solve_positive(moments_.topLeftCorner(k, k) + ridge, gradient);
      if (!step) return false;
      const double slope = gradient.dot(*step);
      if (slope <= 1e-18 * pull_.squaredNorm()) return true;
      const Vector change = times(x_, *step);
      residual_ -= search_line(bend, change, slope) * change;
    }
    return false;
  }

 private:
  // The zero of the loss's slope along `change`, which is piecewise linear and starts at `first`.
  double search_line(const Vector& bend, const Vector& change, double first) const {
    double low = 0;
    double high = kInfinity;
    double share = 1;
    for (int iteration = 0; iteration < kIterations; ++iteration) {
      double slope = 0;
      double curvature = 0;
      for (Index j = 0; j < change.size(); ++j) {
        const double moved = residual_(j) - share * change(j);
        const double pull = std::min(std::max(moved, -bend(j)), bend(j));
        slope += pull * change(j);
        curvature += pull == moved ? change(j) * change(j) : 0;
      }
      if (std::abs(slope) <= 1e-3 * first) break;
      (slope > 0 ? low : high) = share;
      const double next = share + slope / curvature;
      share = next > low && next < high ? next : std::min(2 * share, (low + high) / 2);
    }
    return share;
  }

  const Problem& problem_;
  const Matrix& x_;
  Vector residual_;
  Vector kept_;
  Matrix moments_;
  Vector pull_;  // This only spares allocations.
};

// MV-IVW on the SNPs that one lambda leaves valid.
struct Refit {
  double lambda;
  Vector kept;
  Vector estimate = {};
  Matrix inverse = {};
  double sigma = kNaN;  // Stays so without more valid SNPs than exposures.
};

Refit refit(const Problem& problem, const HuberPath& path, double lambda) {
  const Index k = problem.exposures();
  Refit result{lambda, path.kept()};
  const double df = result.kept.sum() - static_cast<double>(k);
  std::optional<Matrix> inverse = inverse_positive(path.moments().topLeftCorner(k, k));
  if (df < 1 || !inverse) return result;
  result.inverse = std::move(*inverse);
  result.estimate = times(result.inverse, path.moments().col(k).head(k));
  const Vector residual = residuals(problem.data(), result.estimate);
  result.sigma = std::sqrt(residual.cwiseProduct(result.kept).squaredNorm() / df);
  return result;
}

Fit fit_lasso(const Problem& problem, Index orient) {
  problem.require_spare_snps(1, "MV-Lasso");
  const Data& data = problem.data();
  const Matrix x = Vector::Map(data.se_outcome, data.snps).cwiseInverse().asDiagonal() *
                   MatrixView(data.beta_exposure, data.snps, data.exposures);
  const Vector unit_bend = static_cast<double>(data.snps) * penalty_scales(problem, x, orient);
  HuberPath path(problem, x);
  const double largest = path.residual().cwiseAbs().cwiseQuotient(unit_bend).maxCoeff();
  // No valid residual passes its bend, so sigma is at most lambda times this.
  const double sigma_bound = unit_bend.maxCoeff() * std::sqrt(data.exposures + 1);

  // The rule takes the first jump in sigma on the way up, which is the last on the way down.
  Refit above = refit(problem, path, largest);
  Refit chosen = above;
  bool converged = true;
  Vector bend;
  for (int i = 1; i < kGrid && above.lambda * sigma_bound > 1; ++i) {
    const double lambda = largest * std::pow(kGridSpan, i / (kGrid - 1.0));
    bend = lambda * unit_bend;
    converged &= path.solve(bend);
    if (path.kept() == above.kept) {
      above.lambda = lambda;
      continue;
    }
    Refit here = refit(problem, path, lambda);
    if (above.sigma > 1 && above.sigma - here.sigma > kChiSquared95 / above.kept.sum()) {
      chosen = here;
    }
    above = std::move(here);
  }
  const double scale = std::max(1.0, chosen.sigma);
  return {chosen.estimate,
          chosen.inverse * scale * scale,
          converged,
          {{"kept", chosen.kept}, {"lambda", chosen.lambda}, {"sigma", chosen.sigma}}};
}

}  // namespace

Estimator make_lasso(const Options& options) {
  const Index orient = static_cast<Index>(options.number("orient")) - 1;
  return [orient](Problem& problem, const Request& /*request*/) {
    if (orient < 0 || orient >= problem.exposures()) throw std::out_of_range("orient");
    return fit_lasso(problem, orient);
  };
}

}  // namespace srivw

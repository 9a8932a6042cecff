#include "core/estimators/cml_search.h"

#include <algorithm>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/common/random.h"
#include "core/estimators/lad.h"

namespace srivw {
namespace {

// How far a minimum's mean variance may pass the anchor's before it counts against it.
constexpr double kVarianceSlack = 1.1;
// Exact fits to K SNPs drawn at random, of which the most promising start a descent.
constexpr int kExactFits = 150;
constexpr std::size_t kExactStarts = 4;

// The effects, outcome last, in units of each SNP's outcome SE.
Matrix scaled_effects(const Data& data) {
  Matrix effects(data.snps, data.exposures + 1);
  effects << MatrixView(data.beta_exposure, data.snps, data.exposures),
      Vector::Map(data.beta_outcome, data.snps);
  effects.array().colwise() /= Eigen::ArrayXd::Map(data.se_outcome, data.snps);
  return effects;
}

Vector least_deviations(const Problem& problem) {
  const Index k = problem.exposures();
  const Matrix effects = scaled_effects(problem.data());
  return LadSolver(problem.snps(), k)
      .solve_with_ties(effects.leftCols(k), effects.col(k), problem.ivw_estimate(),
                       problem.execution());
}

}  // namespace

CmlSearch::CmlSearch(const Problem& problem, const Trimming& trimming)
    : problem_(problem),
      objective_(problem, trimming),
      noise_(problem.noise(trimming.overlap) / static_cast<double>(problem.snps())),
      best_(find_anchor()),
      lowest_(best_),
      variance_ceiling_(kVarianceSlack * mean_variance(best_.beta)) {
  if (best_.converged) best_score_ = best_.bic;
}

CmlSolution CmlSearch::find_anchor() const {
  Vector beta = least_deviations(problem_);
  Vector kept = objective_.keep(objective_.q(to_theta(beta)));
  for (;;) {
    const Point point = objective_.holding(kept).descend(to_theta(beta));
    beta = to_beta(objective_.to_contrast(point.direction));
    const Vector q = objective_.q(to_theta(beta));
    Vector next = objective_.keep((kept.array() == 0).select(kInfinity, q));
    if (next.sum() >= kept.sum()) return {beta, kept, point.value, point.converged};
    kept = std::move(next);
  }
}

double CmlSearch::mean_variance(const Vector& beta) const {
  const Vector theta = to_theta(beta);
  return theta.dot(times(noise_, theta));
}

// The BIC with the variances scaled down to their ceiling.
double CmlSearch::guarded_bic(const Vector& beta) const {
  const Vector q =
      objective_.q(to_theta(beta)) * std::max(1.0, mean_variance(beta) / variance_ceiling_);
  const double bic = objective_.bic(q, objective_.keep(q));
  if (!std::isfinite(bic)) return kInfinity;
  return bic;
}

// The minimum that lies downhill of the contrast `start`.
void CmlSearch::try_start(const Vector& start) {
  const Point point = objective_.exchange(objective_.descend(start));
  if (!point.converged) return;
  const Vector theta = objective_.to_contrast(point.direction);
  const CmlSolution found{to_beta(theta), objective_.keep(objective_.q(theta)), point.value, true};
  if (found.bic < lowest_.bic) lowest_ = found;
  if (const double score = guarded_bic(found.beta); score < best_score_) {
    best_ = found;
    best_score_ = score;
  }
}

void CmlSearch::revisit(const Vector& estimate) {
  variance_ceiling_ = std::max(variance_ceiling_, kVarianceSlack * mean_variance(estimate));
  try_start(to_theta(best_.beta));
  try_start(to_theta(estimate));
}

void CmlSearch::explore() {
  try_start(to_theta(best_.beta));

  const Index k = problem_.exposures();
  const Matrix effects = scaled_effects(problem_.data());
  std::vector<std::pair<double, Vector>> fits;
  Random random(0, 0);
  Matrix rows(k, k + 1);
  for (int i = 0; i < kExactFits; ++i) {
    problem_.execution().poll();
    for (Index a = 0; a < k; ++a) {
      rows.row(a) = effects.row(static_cast<Index>(random.bits() % problem_.snps()));
    }
    Vector beta = times(inverse(rows.leftCols(k)), rows.col(k));
    if (beta.allFinite()) fits.emplace_back(guarded_bic(beta), std::move(beta));
  }
  std::sort(fits.begin(), fits.end(), [](auto& a, auto& b) { return a.first < b.first; });
  fits.resize(std::min(fits.size(), kExactStarts));
  for (const auto& fit : fits) try_start(to_theta(fit.second));

  try_start(Vector::Unit(k + 1, k));
  // Close to where Q is least with no SNP set aside.
  try_start(spectrum(problem_.moments().effects, noise_).vectors.col(0));
}

Matrix CmlSearch::covariance() const {
  std::optional<Matrix> result =
      inverse_positive(objective_.holding(best_.kept).information(best_.beta));
  if (!result) {
    throw FitError("numerical",
                   "MVMR-cML found no minimum: the SNPs that it kept carry no information on some "
                   "exposure.");
  }
  return std::move(*result);
}

}  // namespace srivw

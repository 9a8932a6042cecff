#include "core/estimators/robust.h"

#include <algorithm>
#include <cmath>

#include "core/common/error.h"
#include "core/common/linalg.h"
#include "core/inference/robust_score.h"

namespace srivw {
namespace {

using Terms = RobustEquations::Terms;

constexpr int kMostSteps = 200;
// Of a step's squared length, in about standard errors.
constexpr double kSettled = 1e-13;
constexpr double kRounding = 1e-26;
constexpr double kLeastFreedom = 1e-6;

// The regularised equation at one estimate, and Newton's step for it.
struct Linearised {
  Linearised(const RobustEquations& equations, Vector estimate, double scale_guess);

  // R(phi), which times `target` gives the next estimate.
  Matrix bread(double at_phi) const {
    Matrix normal = crossprod(slopes, slopes);
    for (Index a = 0; a < normal.rows(); ++a) normal(a, a) += at_phi;
    const std::optional<Matrix> solved = inverse_positive(normal);
    if (!solved) throw FitError("numerical", "The robust fit's equations could not be solved.");
    return product(whiten, tcrossprod(*solved, product(whiten, slopes)));
  }

  double length(const Vector& step) const { return step.dot(times(gram, step)); }

  Vector beta;
  double scale;
  Matrix gram;    // G
  Matrix whiten;  // T
  Matrix slopes;  // F
  Vector target;  // g + J beta
  double strength;
  double phi;
};

Linearised::Linearised(const RobustEquations& equations, Vector estimate, double scale_guess)
    : beta(std::move(estimate)) {
  const Index k = beta.size();
  const Contrast contrast(to_theta(beta), equations.correlation());
  scale = equations.scale(contrast, scale_guess);
  const Index gram_at = equations.derivative_size();
  const Index noise_at = gram_at + k * k;
  const Index score_at = noise_at + k * k;
  const Vector sums = equations.pass(
      contrast, scale, k + 2, score_at + k + 2,
      [&](const Block& block, const Terms& terms, double* out) {
        equations.add_derivative(block, terms, out);
        const double* ones = block.se + k * kBlock;
        double* factor = terms.spare + (k + 1) * kBlock;
        terms.write_scores(block, terms.spare);
        add_weighted_sum(terms.spare, k, ones, block, out + score_at);
        kernels().scale(terms.weights.share, 1, terms.precision, block.rows, factor);
        add_weighted_gram(block.effect, k, factor, block, terms.spare, out + gram_at);
        for (Index j = 0; j < block.rows; ++j) {
          factor[j] = terms.weights.share[j] * std::max(terms.slope[j], 0.0);
        }
        add_weighted_gram(block.se, k, factor, block, terms.spare, out + noise_at);
        add_weighted_sum(factor, 1, ones, block, out + score_at + k);
        add_gram(factor, 1, block, out + score_at + k + 1);
      });
  const double count = sums(score_at + k) * (sums(score_at + k) / sums(score_at + k + 1));
  const Matrix jacobian = equations.derivative(sums.data()).leftCols(k);
  Matrix noise = from_lower(sums.data() + noise_at, k);
  Matrix symmetric(k, k);
  for (Index b = 0; b < k; ++b) {
    for (Index a = 0; a < k; ++a) {
      noise(a, b) *= equations.correlation()(a, b) / count;
      symmetric(a, b) = (jacobian(a, b) + jacobian(b, a)) / 2;
    }
  }
  Spectrum parts = spectrum(symmetric, noise);
  gram = from_lower(sums.data() + gram_at, k);
  whiten = std::move(parts.vectors);
  slopes = crossprod(whiten, product(jacobian, whiten));
  target = sums.segment(score_at, k) + times(jacobian, beta);
  strength = parts.values(0) / std::sqrt(count);
  phi = 2 * (count + std::max(parts.values(0), 0.0));
}

// Steps until the equation holds, and says whether it `converged`.
Linearised settle(const RobustEquations& equations, const Vector& start, bool& converged) {
  // No step may move the typical residual by over half its SD, or a few SNPs' fit by 3 SEs.
  const double longest = std::max(9.0, equations.problem().moments().count / 4);
  Linearised at(equations, start, 0);
  Vector last = Vector::Zero(start.size());
  double share = 1;
  converged = false;
  for (int i = 0; i < kMostSteps; ++i) {
    equations.problem().execution().poll();
    const Vector step = times(at.bread(at.phi), at.target) - at.beta;
    const double length = at.length(step);
    converged = length <= kSettled + kRounding * at.length(at.beta);
    if (converged) break;
    // The scale moves with the estimate, which J leaves out. How much of the last step remains
    // shows by how much it overshot or fell short.
    if (i > 0) {
      const double remains = step.dot(times(at.gram, last)) / at.length(last);
      share = remains < 1 ? std::clamp(share / (1 - remains), 0.02, 1.5) : 1;
    }
    share = std::min(share, std::sqrt(longest / length));
    at = Linearised(equations, at.beta + share * step, at.scale);
    last = step;
  }
  return at;
}

struct Spread {
  Matrix covariance;
  Vector df;
  Vector weights;
  Matrix influence;
};

// The variance from each SNP's own influence, freed of its pull on the fit.
Spread measure_spread(const RobustEquations& equations, const Linearised& at, const Matrix& bread,
                      const RobustOutput& output) {
  const Index k = at.beta.size();
  const Index p = equations.problem().snps();
  const Matrix rows = bread.transpose();
  const Matrix precision = inverse_gram(at.gram);
  Spread result{Matrix(), Vector(k), Vector(output.details ? p : 0),
                Matrix(output.influence ? p : 0, k)};
  const auto add = [&](const Block& block, const Terms& terms, double* out) {
    double* scores = terms.spare;
    double* factor = terms.spare + k * kBlock;
    double* influence = terms.spare + (k + 1) * kBlock;
    terms.write_scores(block, scores);
    write_quadratic(block, precision, influence, factor);
    for (Index j = 0; j < block.rows; ++j) {
      const double leverage = factor[j] * terms.weights.share[j] * terms.precision[j];
      factor[j] = 1 / std::max(1 - leverage, kLeastFreedom);
    }
    kernels().scale(scores, k, factor, block.rows, scores);
    for (Index a = 0; a < k; ++a) {
      double* own = influence + a * kBlock;
      kernels().mix(scores, k, &rows(0, a), block.rows, own);
      if (output.influence) std::copy_n(own, block.snps, &result.influence(block.first, a));
      kernels().mix(block.effect, k, &rows(0, a), block.rows, factor);
      kernels().scale(factor, 1, terms.weights.share, block.rows, factor);
      kernels().scale(factor, 1, factor, block.rows, factor);
      add_weighted_sum(factor, 1, terms.precision, block, out + k * k + a);
      kernels().scale(factor, 1, terms.precision, block.rows, factor);
      add_gram(factor, 1, block, out + k * k + k + a);
    }
    add_gram(influence, k, block, out);
    for (Index j = 0; output.details && j < block.snps; ++j) {
      result.weights(block.first + j) = terms.weights.share[j] * terms.decay[j];
    }
  };
  const Contrast contrast(to_theta(at.beta), equations.correlation());
  const Vector sums = equations.pass(contrast, at.scale, 2 * k + 1, k * k + 2 * k, add);
  result.covariance = from_lower(sums.data(), k);
  const auto spare = static_cast<double>(equations.problem().weighted_snps() - k);
  for (Index a = 0; a < k; ++a) {
    const double sum = sums(k * k + a);
    result.df(a) = std::min(2 * sum * (sum / sums(k * k + k + a)), spare);
  }
  return result;
}

// Raises each standard error to at least that of `least`, and keeps the correlations.
Matrix at_least(Matrix covariance, const Matrix& least) {
  const Index k = covariance.rows();
  for (Index a = 0; a < k; ++a) {
    if (covariance(a, a) >= least(a, a)) continue;
    const double factor = covariance(a, a) > 0 ? std::sqrt(least(a, a) / covariance(a, a)) : 0;
    for (Index b = 0; b < k; ++b) covariance(a, b) = covariance(b, a) = factor * covariance(a, b);
    covariance(a, a) = least(a, a);
  }
  return covariance;
}

// Rows of phi, Q and the estimates, to first order, from half to twice the phi that was used.
Matrix trace_path(Problem& problem, const Linearised& at, bool overlap) {
  constexpr Index kCount = 9;
  const Index k = at.beta.size();
  Matrix table(kCount, k + 2);
  Candidates candidates{Matrix::Ones(k + 1, kCount), Vector::Constant(kCount, at.scale)};
  for (Index i = 0; i < kCount; ++i) {
    table(i, 0) = at.phi * std::exp2(static_cast<double>(i - 4) / 4);
    const Vector beta = i == 4 ? at.beta : times(at.bread(table(i, 0)), at.target);
    for (Index a = 0; a < k; ++a) candidates.theta(a, i) = -(table(i, 2 + a) = beta(a));
  }
  table.col(1) = problem.q(candidates, overlap);
  return table;
}

// The estimate that fits K SNPs exactly, with the delta method's variance.
Fit fit_ratio(Problem& problem, bool overlap, const RobustOutput& output) {
  const Index k = problem.exposures();
  const Data& data = problem.data();
  Matrix effects(k, k + 1);
  Matrix ses(k, k + 1);
  for (Index j = 0, row = 0; j < data.snps; ++j) {
    if (problem.weights() != nullptr && problem.weights()->shares()(j) == 0) continue;
    for (Index a = 0; a < k; ++a) {
      effects(row, a) = data.beta_exposure[j + a * data.snps] / data.se_outcome[j];
      ses(row, a) = data.se_exposure[j + a * data.snps] / data.se_outcome[j];
    }
    effects(row, k) = data.beta_outcome[j] / data.se_outcome[j];
    ses(row++, k) = 1;
  }
  const Matrix bread = inverse(effects.leftCols(k));
  const Vector beta = times(bread, effects.col(k));
  Matrix variances = Matrix::Zero(k, k);
  for (Index j = 0; j < k; ++j) {
    Vector parts = to_theta(beta);
    for (Index a = 0; a < k; ++a) parts(a) *= ses(j, a);
    variances(j, j) = parts.dot(times(problem.correlation(overlap), parts));
  }
  Fit fit{beta, sandwich(bread, variances)};
  fit.df = Vector::Constant(k, kInfinity);
  if (!output.details) return fit;
  Matrix path = Matrix::Zero(1, k + 2);
  for (Index a = 0; a < k; ++a) path(0, 2 + a) = beta(a);
  fit.details = {
      {"phi", 0.0}, {"tau2", 0.0}, {"path", path}, {"robust_strength", problem.strength().value}};
  return fit;
}

bool is_just_identified(const Problem& problem) {
  return problem.weighted_snps() == problem.exposures();
}

}  // namespace

Fit fit_robust(Problem& problem, bool overlap, const RobustOutput& output) {
  if (is_just_identified(problem)) return fit_ratio(problem, overlap, output);
  const Vector start = fit_stable(problem, true, overlap).estimate;
  const Fit fixed = fit_stable(problem, false, overlap);
  const RobustEquations equations(problem, overlap, start);
  bool converged = false;
  const Linearised at = settle(equations, start, converged);
  Spread spread = measure_spread(equations, at, at.bread(at.phi), output);
  Fit fit{at.beta, at_least(std::move(spread.covariance), fixed.covariance), converged};
  fit.df = std::move(spread.df);
  if (!output.details) return fit;
  fit.details = {{"phi", at.phi},
                 {"tau2", at.scale},
                 {"path", trace_path(problem, at, overlap)},
                 {"robust_strength", at.strength},
                 {"robust_weights", std::move(spread.weights)},
                 {"fixed_estimate", fixed.estimate},
                 {"fixed_se", Vector(fixed.covariance.diagonal().cwiseSqrt())}};
  if (output.influence) fit.details.emplace_back("influence", std::move(spread.influence));
  return fit;
}

std::unique_ptr<Score> make_score(Problem& plain, const ScoreModel& model) {
  Problem& problem = model.winners_curse ? plain.corrected(model.overlap) : plain;
  if (!model.robust || is_just_identified(problem)) {
    return std::make_unique<ScoreStatistic>(problem, model.pleiotropy && !model.robust,
                                            model.overlap);
  }
  const Vector start = fit_stable(problem, true, model.overlap).estimate;
  RobustEquations equations(problem, model.overlap, start);
  bool converged = false;
  const Vector estimate = settle(equations, start, converged).beta;
  return std::make_unique<RobustScore>(std::move(equations), model.overlap, estimate);
}

}  // namespace srivw

#include "core/inference/score.h"

#include <algorithm>

#include "core/common/error.h"
#include "core/common/linalg.h"

namespace srivw {
namespace {

// A later start is not worth following when it is this many times higher than what would matter.
constexpr double kFarAbove = 25;

}  // namespace

Score::Score(const Problem& problem, bool overlap)
    : Objective(problem),
      debiased_(problem.debiased(overlap)),
      numerator_(to_direction_form(
          sandwich(debiased_.topRows(problem.exposures()).transpose(), problem.inverse_gram()))),
      denominator_(to_direction_form(problem.noise(overlap))) {}

ScoreStatistic::ScoreStatistic(const Problem& problem, bool pleiotropy, bool overlap)
    : Score(problem, overlap),
      pleiotropy_(pleiotropy),
      inflation_(problem.moments().count /
                 (problem.moments().count - static_cast<double>(problem.exposures() - 1))),
      correlation_(problem.correlation(overlap)) {
  const Index k = problem.exposures();
  if (pleiotropy && !(inflation_ >= 1 && inflation_ < kInfinity)) {
    throw FitError("too_few_snps", "The SNPs' weights add up to too little for a score set.");
  }
  const Weights* weights = problem.weights();
  const Vector sums = sum_blocks(
      problem.data(), problem.execution(), k, k * k, [&](const Block& block, double* out) {
        if (weights != nullptr) {
          column_of(block.weight, block).head(block.snps) *=
              weights->shares().segment(block.first, block.snps).array().square();
        }
        add_weighted_gram(block.effect, k, block.weight, block, block.scratch, out);
      });
  weighted_gram_ = from_lower(sums.data(), k);
}

ScoreStatistic::Variance ScoreStatistic::variance(const Contrast& contrast) const {
  const Index k = problem().exposures();
  const Index used = Contrast::columns(k + 1);
  const Weights* weights = problem().weights();
  const Vector sums = sum_blocks(
      problem().data(), problem().execution(), used + k + Weights::columns(weights), k * k + 1,
      [&](const Block& block, double* out) {
        const Contrast::Terms terms = contrast.spread(block, block.scratch);
        const auto residual = column_of(terms.residual, block);
        const auto variance = column_of(terms.variance, block);
        if (const auto weighted = Weights::load(weights, block, block.spare(used + k))) {
          weighted->aim(contrast, block);
          if (pleiotropy_) {
            out[k * k] +=
                (column_of(weighted->share, block) * (inflation_ * residual.square() - variance) -
                 residual * column_of(weighted->tilt, block))
                    .sum();
          }
          weighted->apply(terms, block);
        } else if (pleiotropy_) {
          out[k * k] += inflation_ * residual.head(block.snps).square().sum() -
                        variance.head(block.snps).sum();
        }
        add_weighted_gram(block.effect, k, terms.variance, block, block.spare(used), out);
        add_gram(terms.covariance, k, block, out);
      });
  const double tau2 = std::max(sums(k * k), 0.0) / problem().moments().weight;
  return {from_lower(sums.data(), k) + tau2 * weighted_gram_, tau2};
}

Vector ScoreStatistic::meat_slope(const Contrast& contrast, const Vector& a) const {
  const Index k = problem().exposures();
  const Contrast dual(a, correlation_);
  const Index used = Contrast::columns(k + 1);
  const Weights* weights = problem().weights();
  return sum_blocks(
      problem().data(), problem().execution(), 2 * used + Weights::columns(weights), k + 1,
      [&](const Block& block, double* out) {
        const Contrast::Terms own = contrast.spread(block, block.scratch);
        const Contrast::Terms other = dual.spread(block, block.spare(used));
        double* mixed = other.variance;  // -a' c, then -h a' u.
        kernels().mix(own.covariance, k, a.data(), block.rows, mixed);
        if (const auto weighted = Weights::load(weights, block, block.spare(2 * used))) {
          weighted->aim(contrast, block);
          kernels().scale(mixed, 1, weighted->share, block.rows, mixed);
          kernels().add_scaled(other.residual, 1, weighted->tilt, block.rows, mixed);
          kernels().scale(other.residual, 1, mixed, block.rows, weighted->tilt);
          add_weighted_sum(weighted->shift, k + 1, weighted->tilt, block, out);
          // The residual and `mixed` are adjacent.
          kernels().scale(other.residual, 2, weighted->share, block.rows, other.residual);
        }
        kernels().scale(other.residual, 1, other.residual, block.rows, other.residual);
        add_weighted_sum(own.covariance, k + 1, other.residual, block, out);
        add_weighted_sum(other.covariance, k + 1, mixed, block, out);
      });
}

// With a = M^-1 g held fixed, the gradient is that of 2 a' g - a' M a.
double ScoreStatistic::evaluate(const Vector& theta, Vector& gradient) const {
  const Index k = problem().exposures();
  const Contrast contrast(theta, correlation_);
  const Variance parts = variance(contrast);
  const Vector score = debiased_.topRows(k).lazyProduct(theta);
  const std::optional<Vector> solved = solve_positive(parts.meat, score);
  if (!solved) return kInfinity;

  Vector padded = Vector::Zero(k + 1);
  padded.head(k) = *solved;
  gradient = 2 * (debiased_.transpose().lazyProduct(padded) - meat_slope(contrast, padded));
  if (parts.tau2 > 0) {
    const double size = solved->dot(weighted_gram_.lazyProduct(*solved));
    const Vector excess =
        (debiased_.lazyProduct(theta) + debiased_.transpose().lazyProduct(theta)) / 2 +
        (inflation_ - 1) * problem().moments().effects.lazyProduct(theta);
    gradient -= (2 * size / problem().moments().weight) * excess;
  }
  return score.dot(*solved);
}

Matrix ScoreStatistic::approximate_hessian(const Vector& theta) const {
  const std::optional<Matrix> precision =
      inverse_positive(variance(Contrast(theta, correlation_)).meat);
  if (!precision) return Matrix::Identity(theta.size(), theta.size());
  return 2 * sandwich(debiased_.topRows(problem().exposures()).transpose(), *precision);
}

Point Score::search(const Matrix& basis, const std::vector<Vector>& warm_starts, Index breadth,
                    const Precision& precision) const {
  std::vector<Vector> starts = ratio_starts(numerator_, denominator_, basis, breadth);
  starts.insert(starts.begin() + 1, warm_starts.begin(), warm_starts.end());
  Point best{starts.front(), kInfinity, Vector()};
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const double matters = std::min(best.value, precision.ceiling);
    if (i > warm_starts.size() && at(starts[i]).value > kFarAbove * (matters + 1)) continue;
    Point point = minimise(*this, basis, starts[i], {precision.tolerance, matters});
    if (point.value < best.value) best = std::move(point);
  }
  return best;
}

std::vector<Point> Score::local_minima(const Precision& precision) const {
  const Matrix everywhere = Matrix::Identity(debiased_.rows(), debiased_.rows());
  std::vector<Point> minima;
  if (estimate_.size() > 0) minima.push_back(minimise(*this, everywhere, estimate_, precision));
  for (const Vector& start : ratio_starts(numerator_, denominator_, everywhere, 3)) {
    minima.push_back(minimise(*this, everywhere, start, precision));
  }
  return minima;
}

}  // namespace srivw

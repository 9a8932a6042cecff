#include "core/inference/score.h"

#include <algorithm>

#include "core/common/linalg.h"

namespace srivw {
namespace {

// A later start is not worth following when it is this many times higher than what would matter.
constexpr double kFarAbove = 25;

}  // namespace

ScoreStatistic::ScoreStatistic(const Problem& problem, bool pleiotropy, bool overlap)
    : Objective(problem),
      pleiotropy_(pleiotropy),
      inflation_(static_cast<double>(problem.snps()) /
                 static_cast<double>(problem.snps() - problem.exposures() + 1)),
      correlation_(problem.correlation(overlap)),
      debiased_(problem.debiased(overlap)) {
  const Index k = problem.exposures();
  const Vector sums = sum_blocks(
      problem.data(), problem.execution(), k, k * k, [&](const Block& block, double* out) {
        add_weighted_gram(block.effect, k, block.weight, block, block.scratch, out);
      });
  weighted_gram_ = from_lower(sums.data(), k);
  numerator_ = to_direction_form(sandwich(debiased_.leftCols(k), problem.inverse_gram()));
  denominator_ = to_direction_form(problem.noise(overlap));
}

ScoreStatistic::Variance ScoreStatistic::variance(const Contrast& contrast) const {
  const Index k = problem().exposures();
  const Index used = Contrast::columns(k + 1);
  const Vector sums = sum_blocks(
      problem().data(), problem().execution(), used + k, k * k + 1,
      [&](const Block& block, double* out) {
        const Contrast::Terms terms = contrast.spread(block, block.scratch);
        add_weighted_gram(block.effect, k, terms.variance, block, block.spare(used), out);
        add_gram(terms.covariance, k, block, out);
        if (!pleiotropy_) return;
        out[k * k] += inflation_ * Vector::Map(terms.residual, block.snps).squaredNorm() -
                      Vector::Map(terms.variance, block.snps).sum();
      });
  const double tau2 = std::max(sums(k * k), 0.0) / problem().moments().weight;
  return {from_lower(sums.data(), k) + tau2 * weighted_gram_, tau2};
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
  const Contrast dual(padded, correlation_);
  const Index used = Contrast::columns(k + 1);
  const Vector meat_slope =
      sum_blocks(problem().data(), problem().execution(), 2 * used, k + 1,
                 [&](const Block& block, double* out) {
                   const Contrast::Terms own = contrast.spread(block, block.scratch);
                   const Contrast::Terms other = dual.spread(block, block.spare(used));
                   kernels().scale(other.residual, 1, other.residual, block.rows, other.residual);
                   add_weighted_sum(own.covariance, k + 1, other.residual, block, out);
                   auto mixed = Vector::Map(other.variance, block.rows);
                   mixed.setZero();
                   for (Index a = 0; a < k; ++a) {
                     mixed += padded(a) * Vector::Map(own.covariance + a * kBlock, block.rows);
                   }
                   add_weighted_sum(other.covariance, k + 1, other.variance, block, out);
                 });
  gradient = 2 * (debiased_.lazyProduct(padded) - meat_slope);
  if (parts.tau2 > 0) {
    const double size = solved->dot(weighted_gram_.lazyProduct(*solved));
    const Vector excess = debiased_.lazyProduct(theta) +
                          (inflation_ - 1) * problem().moments().effects.lazyProduct(theta);
    gradient -= (2 * size / problem().moments().weight) * excess;
  }
  return score.dot(*solved);
}

Matrix ScoreStatistic::approximate_hessian(const Vector& theta) const {
  const std::optional<Matrix> precision =
      inverse_positive(variance(Contrast(theta, correlation_)).meat);
  if (!precision) return Matrix::Identity(theta.size(), theta.size());
  return 2 * sandwich(debiased_.leftCols(problem().exposures()), *precision);
}

Point ScoreStatistic::search(const Matrix& basis, const std::vector<Vector>& warm_starts,
                             Index breadth, const Precision& precision) const {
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

std::vector<Point> ScoreStatistic::local_minima(const Precision& precision) const {
  const Matrix everywhere = Matrix::Identity(debiased_.rows(), debiased_.rows());
  std::vector<Point> minima;
  for (const Vector& start : ratio_starts(numerator_, denominator_, everywhere, 3)) {
    minima.push_back(minimise(*this, everywhere, start, precision));
  }
  return minima;
}

}  // namespace srivw

#include "core/inference/robust_score.h"

#include <utility>

#include "core/common/linalg.h"

namespace srivw {
namespace {

using Terms = RobustEquations::Terms;

// Adds to the K by K sum of g_j g_j', and then to g, through K + 1 spare columns.
void add_scores(const Block& block, const Terms& terms, double* out) {
  const Index k = block.traits - 1;
  terms.write_scores(block, terms.spare);
  add_gram(terms.spare, k, block, out);
  add_weighted_sum(terms.spare, k, block.se + k * kBlock, block, out + k * k);
}

}  // namespace

RobustScore::RobustScore(RobustEquations equations, bool overlap, const Vector& estimate)
    : Score(equations.problem(), overlap), equations_(std::move(equations)) {
  estimate_ = to_direction(to_theta(estimate));
}

double RobustScore::evaluate(const Vector& theta, Vector& gradient) const {
  const Index k = problem().exposures();
  const Contrast contrast(theta, equations_.correlation());
  const double scale = equations_.scale(contrast);
  const Vector sums = equations_.pass(contrast, scale, k + 1, k * k + k, add_scores);
  const Vector score = sums.tail(k);
  const std::optional<Vector> solved = solve_positive(from_lower(sums.data(), k), score);
  if (!solved) return kInfinity;
  Vector padded = Vector::Zero(k + 1);
  padded.head(k) = *solved;
  gradient = 2 * slope(contrast, scale, padded);
  return score.dot(*solved);
}

// It is the sum of (1 - f_j) times the gradient of f_j = a' g_j.
Vector RobustScore::slope(const Contrast& contrast, double scale, const Vector& a) const {
  const Index traits = a.size();
  const Contrast dual(a, equations_.correlation());
  const auto add = [&](const Block& block, const Terms& terms, double* out) {
    equations_.add_scale_slopes(block, terms, out + traits + 1);
    double* by_residual = terms.spare;
    double* by_variance = terms.spare + kBlock;
    double* lean = terms.spare + 2 * kBlock;  // a' D_j, and then the factor of the shift.
    const Contrast::Terms other = dual.spread(block, terms.spare + 3 * kBlock);
    double* by_dual = other.variance;
    kernels().mix(terms.lean, traits - 1, a.data(), block.rows, lean);
    for (Index j = 0; j < block.rows; ++j) {
      const double z = terms.z[j];
      const double precision = terms.precision[j];
      const double along = terms.weights.share[j] * other.residual[j];
      const double weight = 1 - along * terms.psi[j] - terms.slope[j] * lean[j];
      by_residual[j] = weight * (along * terms.slope[j] + terms.bend[j] * lean[j]);
      by_variance[j] = weight * precision *
                       (along * terms.psi[j] * (z - 2) -
                        lean[j] * terms.decay[j] * precision * (2 - 5 * z + z * z));
      out[traits] += by_variance[j] * block.weight[j] / 2;
      by_dual[j] = -weight * terms.slope[j] * terms.weights.share[j];
      lean[j] = -weight * terms.slope[j] * other.residual[j];
    }
    add_weighted_sum(block.effect, traits, by_residual, block, out);
    add_weighted_sum(terms.contrast.covariance, traits, by_variance, block, out);
    add_weighted_sum(other.covariance, traits, by_dual, block, out);
    add_weighted_sum(terms.weights.shift, traits, lean, block, out);
  };
  const Vector sums =
      equations_.pass(contrast, scale, 3 + Contrast::columns(traits), 2 * traits + 2, add);
  const double through_scale = scale > 0 ? sums(traits) / sums(2 * traits + 1) : 0;
  return sums.head(traits) - through_scale * sums.segment(traits + 1, traits);
}

Matrix RobustScore::approximate_hessian(const Vector& theta) const {
  const Index k = problem().exposures();
  const Contrast contrast(theta, equations_.correlation());
  const Vector sums = equations_.pass(contrast, equations_.scale(contrast), k + 2,
                                      k * k + k + equations_.derivative_size(),
                                      [&](const Block& block, const Terms& terms, double* out) {
                                        add_scores(block, terms, out);
                                        equations_.add_derivative(block, terms, out + k * k + k);
                                      });
  const std::optional<Matrix> precision = inverse_positive(from_lower(sums.data(), k));
  if (!precision) return Matrix::Identity(k + 1, k + 1);
  return 2 * sandwich(equations_.derivative(sums.data() + k * k + k).transpose(), *precision);
}

}  // namespace srivw

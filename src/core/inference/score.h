#ifndef SRIVW_INFERENCE_SCORE_H_
#define SRIVW_INFERENCE_SCORE_H_

#include "core/inference/minimise.h"

namespace srivw {

// A statistic that is near chi-squared at the true effects, and the search for its least value.
class Score : public Objective {
 public:
  // The lowest point found within `basis`, from the given starts and 1 + 3 * breadth others.
  Point search(const Matrix& basis, const std::vector<Vector>& warm_starts, Index breadth,
               const Precision& precision) const;
  // Every local minimum that the starts lead to, among all directions.
  std::vector<Point> local_minima(const Precision& precision) const;

 protected:
  Score(const Problem& problem, bool overlap);

  Matrix debiased_;
  Vector estimate_;  // A further start, if it is not empty.

 private:
  // S would be close to the ratio of these two forms if all SNPs had the same standard errors.
  Matrix numerator_;
  Matrix denominator_;
};

// S(beta) = g' M(beta, t)^-1 g, where g = b - A beta. Under pleiotropy t = max(tau2(beta), 0), with
// the squared residuals scaled up for the K - 1 other effects that a test fits to them. It has the
// problem's weights, if any.
class ScoreStatistic : public Score {
 public:
  ScoreStatistic(const Problem& problem, bool pleiotropy, bool overlap);

 protected:
  double evaluate(const Vector& theta, Vector& gradient) const override;
  Matrix approximate_hessian(const Vector& theta) const override;

 private:
  struct Variance {
    Matrix meat;
    double tau2;
  };

  Variance variance(const Contrast& contrast) const;
  // Half the gradient of a' M a in the contrast, at a fixed tau2; `a` ends in a zero.
  Vector meat_slope(const Contrast& contrast, const Vector& a) const;

  bool pleiotropy_;
  double inflation_;  // p / (p - K + 1).
  const Matrix& correlation_;
  Matrix weighted_gram_;  // The sum of h^2 w x x'.
};

}  // namespace srivw

#endif  // SRIVW_INFERENCE_SCORE_H_

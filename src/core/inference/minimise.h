#ifndef SRIVW_INFERENCE_MINIMISE_H_
#define SRIVW_INFERENCE_MINIMISE_H_

#include <vector>

#include "core/passes/problem.h"

// Q, the robust losses and the score statistic depend on a contrast theta only through its
// direction. Searching over directions makes infinite effects, where the outcome's entry is zero,
// an ordinary place. Directions are in units of each trait's noise, so no search depends on units.
namespace srivw {

struct Point {
  Vector direction;
  double value;  // Infinite where the objective is undefined.
  Vector gradient;
  bool converged = false;
};

class Objective {
 public:
  explicit Objective(const Problem& problem);
  virtual ~Objective() = default;

  Point at(const Vector& direction) const;
  // A positive semi-definite guess at the Hessian.
  Matrix curvature(const Vector& direction) const;

  Vector to_direction(const Vector& theta) const { return theta.cwiseProduct(unit_); }
  Vector to_contrast(const Vector& direction) const { return direction.cwiseQuotient(unit_); }
  // The matrix of a quadratic form in theta, as one in the direction.
  Matrix to_direction_form(const Matrix& form) const;

 protected:
  virtual double evaluate(const Vector& theta, Vector& gradient) const = 0;
  virtual Matrix approximate_hessian(const Vector& theta) const = 0;

  const Problem& problem() const { return problem_; }

 private:
  const Problem& problem_;
  Vector unit_;
};

struct Precision {
  // Stop when the value is within about this of the minimum.
  double tolerance;
  // Also stop when the minimum is clearly above this.
  double ceiling = kInfinity;
};

// A local minimum, by BFGS, among the directions that the orthonormal columns of `basis` span.
Point minimise(const Objective& objective, const Matrix& basis, const Vector& start,
               const Precision& precision);

// Starts for an objective close to the ratio of two quadratic forms in the direction: the ratio's
// minimum within `basis`, its next `extra` stationary points, and points between them.
std::vector<Vector> ratio_starts(const Matrix& numerator, const Matrix& denominator,
                                 const Matrix& basis, Index extra);

}  // namespace srivw

#endif  // SRIVW_INFERENCE_MINIMISE_H_

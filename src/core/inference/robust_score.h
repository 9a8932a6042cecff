#pragma once

#include "core/inference/score.h"
#include "core/passes/robust.h"

namespace srivw {

// S = g' (sum g_j g_j')^-1 g for the bounded score, with its scale found afresh at each contrast.
class RobustScore : public Score {
 public:
  RobustScore(RobustEquations equations, bool overlap, const Vector& estimate);

 protected:
  double evaluate(const Vector& theta, Vector& gradient) const override;
  Matrix approximate_hessian(const Vector& theta) const override;

 private:
  // Half the gradient of 2 a' g - a' (sum g_j g_j') a in the contrast; `a` ends in a zero.
  Vector slope(const Contrast& contrast, double scale, const Vector& a) const;

  RobustEquations equations_;
};

}  // namespace srivw

#ifndef SRIVW_ESTIMATORS_LAD_H_
#define SRIVW_ESTIMATORS_LAD_H_

#include <vector>

#include "core/common/parallel.h"
#include "core/common/types.h"

namespace srivw {

// Minimises the sum of |y - a beta| by the simplex method. A vertex fits K rows exactly; each step
// frees one of them and moves to the weighted median along that edge, as Barrodale and Roberts do.
// One solver serves many problems of the same size without allocating.
class LadSolver {
 public:
  LadSolver(Index rows, Index columns);

  // For data without ties, such as random draws; `a` must have full column rank.
  const Vector& solve(const Matrix& a, const Vector& y, const Vector& start,
                      const Execution& execution);

  // For any data. Ties, which can make the simplex cycle, are broken by a tiny nudge to y; the
  // vertex that is found is then solved with y as given.
  Vector solve_with_ties(const Matrix& a, const Vector& y, const Vector& start,
                         const Execution& execution);

  // Whether every edge from the last solution leads strictly uphill.
  bool unique() const { return slopes_.cwiseAbs().maxCoeff() < 1 - 1e-9; }

 private:
  struct Kink {
    double step;
    double weight;
    Index row;
  };

  Index steepest_edge(const Matrix& a);
  Kink search_edge(const Matrix& a, Index edge);
  Kink weighted_quantile(Index count, double needed);
  void pivot(const Matrix& a, Index edge, const Kink& kink);
  void refactor(const Matrix& a, const Vector& y);

  std::vector<Index> basis_;  // The rows fitted exactly; -1 until an edge has been used.
  Matrix edges_;              // Column i moves the fit of basis row i by one, and no other's.
  Vector beta_;
  Vector residual_;
  Vector sign_;
  Vector pull_;
  Vector slopes_;
  Vector change_;
  Vector steps_;
  std::vector<Kink> kinks_;
  std::vector<Kink> spare_;
};

}  // namespace srivw

#endif  // SRIVW_ESTIMATORS_LAD_H_

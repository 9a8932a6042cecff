#ifndef SRIVW_ESTIMATORS_CML_SEARCH_H_
#define SRIVW_ESTIMATORS_CML_SEARCH_H_

#include "core/estimators/trimmed_q.h"

// The least BIC is not always the best answer. With a weak exposure, a large beta inflates every
// v_j until the outliers fit, and there may be no minimum on the way there. So the search starts
// with an anchor, a fit that never takes an outlier back, and accepts a minimum only if it does not
// owe its lower BIC to variances much larger than the anchor's.
namespace srivw {

struct CmlSolution {
  Vector beta;
  Vector kept;
  double bic;
  bool converged;
};

class CmlSearch {
 public:
  // Finds the anchor.
  CmlSearch(const Problem& problem, const Trimming& trimming);

  // Tries starts far and wide, some of which depend on the order of the SNPs.
  void explore();
  // For perturbed data: tries the anchor and the original estimate, whose variances are allowed.
  // Their doubled noise shrinks the anchor, which alone would bias the perturbations towards zero.
  void revisit(const Vector& estimate);

  const CmlSolution& best() const { return best_; }
  // The least BIC that was found, accepted or not.
  const CmlSolution& lowest() const { return lowest_; }
  // The inverse Hessian of half the kept SNPs' Q. Throws where that is not a minimum.
  Matrix covariance() const;

 private:
  CmlSolution find_anchor() const;
  void try_start(const Vector& start);
  double mean_variance(const Vector& beta) const;
  double guarded_bic(const Vector& beta) const;

  const Problem& problem_;
  TrimmedQ objective_;
  Matrix noise_;
  CmlSolution best_;
  CmlSolution lowest_;
  double best_score_ = kInfinity;
  double variance_ceiling_;
};

}  // namespace srivw

#endif  // SRIVW_ESTIMATORS_CML_SEARCH_H_

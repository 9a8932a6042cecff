#include "core/estimators/profile.h"

namespace srivw {

Estimator make_qmin(const Options& options) {
  const bool pleiotropy = options.flag("pleiotropy");
  const bool overlap = options.flag("overlap");
  return [=](Problem& problem, const Request& /*request*/) {
    if (pleiotropy) problem.require_spare_snps(1, "The Q-minimiser with pleiotropy");
    return fit_profile(problem, {Loss::kSquared, overlap, pleiotropy, problem.exposures(), false});
  };
}

}  // namespace srivw

#ifndef SRIVW_ESTIMATORS_PROFILE_H_
#define SRIVW_ESTIMATORS_PROFILE_H_

#include "core/estimators/estimator.h"
#include "core/estimators/loss.h"

// What GRAPPLE and the Q-minimiser share. With e_j = r_j / sqrt(v_j + t w_j), beta minimises the
// sum of loss(e_j), and t >= 0 makes that sum its expectation.
namespace srivw {

struct ProfileSettings {
  Loss loss;
  bool overlap;
  bool overdispersion;      // Otherwise t = 0.
  Index lost_df;            // t solves sum loss(e_j) = (p - lost_df) E loss(Z).
  bool published_variance;  // As the GRAPPLE package computes it.
};

// Its details are tau2 and the objective: the sum of the losses, each e^2 / 2 near zero.
Fit fit_profile(const Problem& problem, const ProfileSettings& settings);

}  // namespace srivw

#endif  // SRIVW_ESTIMATORS_PROFILE_H_

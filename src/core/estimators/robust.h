#pragma once

#include <memory>

#include "core/estimators/estimator.h"
#include "core/inference/score.h"

// Robust SRIVW. It has the problem's weights, if any.
namespace srivw {

struct RobustOutput {
  bool details;
  bool influence;  // Of each SNP on each estimate, as a further detail.
};

// With no more SNPs than exposures, it is the ratio estimate.
Fit fit_robust(Problem& problem, bool overlap, const RobustOutput& output);

struct ScoreModel {
  bool pleiotropy;
  bool overlap;
  bool winners_curse;
  bool robust;
};

// The statistic behind the score sets of a fit. It refers to `plain`, which must outlive it.
std::unique_ptr<Score> make_score(Problem& plain, const ScoreModel& model);

// From srivw.cpp: the fit with stable tuning.
Fit fit_stable(Problem& problem, bool pleiotropy, bool overlap);

}  // namespace srivw

#ifndef SRIVW_INFERENCE_SCORE_SET_H_
#define SRIVW_INFERENCE_SCORE_SET_H_

#include <vector>

#include "core/inference/score.h"

namespace srivw {

struct ScoreSet {
  // S at the null value, minimised over the other effects.
  double statistic;
  // The ends of the set's pieces in increasing order, infinite where the set is.
  std::vector<double> bounds;
};

// For each exposure, all values whose S, minimised over the other effects, is at most `quantile`.
// A quantile of zero asks for the statistics alone.
std::vector<ScoreSet> score_sets(const Score& score, const std::vector<Index>& exposures,
                                 const std::vector<double>& null_values, double quantile);

}  // namespace srivw

#endif  // SRIVW_INFERENCE_SCORE_SET_H_

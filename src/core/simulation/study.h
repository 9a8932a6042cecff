#ifndef SRIVW_SIMULATION_STUDY_H_
#define SRIVW_SIMULATION_STUDY_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/estimators/robust.h"
#include "core/simulation/design.h"

namespace srivw {

// When a method gives score sets in place of Wald intervals, and the model of those sets.
struct ScoreRule {
  double strength;  // Under this strength.
  ScoreModel model;
};

struct StudyMethod {
  Estimator fit;
  bool has_df;
  std::optional<ScoreRule> score;
};

// A row for each replicate; NaN where a draw or a fit failed.
struct StudyDraws {
  Matrix estimates;   // K columns for each method in turn.
  Matrix std_errors;  // Likewise.
  Matrix df;          // Likewise, for t intervals. Empty if no method has those.
  // Likewise, the score statistics at the true effects and at zero, where a ScoreRule asked for
  // them. Empty if no method has one.
  Matrix score_at_truth;
  Matrix score_at_zero;
  Matrix converged;    // A column for each method: 1 or 0.
  Matrix instruments;  // The number of SNPs, strength, then conditional F for each exposure.
  // For each method, how often each error stopped it.
  std::vector<std::map<std::string, int>> errors;
};

// The stream of one replicate. It depends on the seed and the replicate's number alone.
inline Random replicate_stream(std::uint64_t seed, Index replicate) {
  return {seed, static_cast<std::uint64_t>(replicate)};
}

// Draws and fits replicates first, ..., first + count - 1.
StudyDraws run_study(const Design& design, const Vector& truth,
                     const std::vector<StudyMethod>& methods, std::uint64_t seed, Index first,
                     Index count, const Execution& execution);

}  // namespace srivw

#endif  // SRIVW_SIMULATION_STUDY_H_

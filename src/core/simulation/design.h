#ifndef SRIVW_SIMULATION_DESIGN_H_
#define SRIVW_SIMULATION_DESIGN_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/common/random.h"
#include "core/passes/problem.h"

namespace srivw {

// One simulated data set. A design that draws into the same Sample again reuses its memory.
struct Sample {
  Matrix effects;  // SNPs by traits, the outcome last.
  Matrix ses;
  std::shared_ptr<const ErrorModel> errors;
  std::vector<int> snps;     // The SNPs' numbers from 1, when the design selects some.
  std::vector<int> invalid;  // Likewise, of those with direct effects, whether selected or not.

  // When the design selects in these same data: the record, its memory, and the whole draw.
  std::optional<Selection> selection;
  Vector margin;
  Matrix slope;
  std::unique_ptr<Sample> candidates;

  Data data() const {
    const Index k = effects.cols() - 1;
    return {effects.data(),    ses.data(),     effects.col(k).data(),
            ses.col(k).data(), effects.rows(), k};
  }
};

// Throws FitError when a draw gives no usable data. Threads may share one.
using Design = std::function<void(Random&, const Execution&, Sample&)>;

// Normal errors around `truth`'s exposure effects, and around the outcome effects that `beta` and
// pleiotropy with standard deviation `tau` give. `correlation` is K or K + 1 square.
Design make_summary_design(const Data& truth, const Matrix& correlation, const Vector& beta,
                           double tau);

// Adds direct effects that are `tau` times a t variate.
Design make_heavy_design(const Design& design, double tau, Index df);

// Gives each SNP causal effects of its own, normal about the design's with these SDs.
Design make_locus_design(const Design& design, const Data& truth, const Vector& spread);

// Picks `count` SNPs in each draw, and adds 0.5 to 1.5 times their `direct` to their outcome.
Design make_invalid_design(const Design& design, const Vector& direct, Index count);

// Keeps the SNPs of each draw whose z-score for some exposure is past that exposure's cut.
Design make_selecting_design(const Design& design, const Vector& cuts);

// Section S4.3 of the paper: selection, exposure and outcome samples of unrelated people.
struct Population {
  Matrix gamma;  // The effects of the first SNPs on the exposures; the other SNPs have none.
  Vector beta;
  Index snps;
  Index people;  // In each sample.
  double heritability;
  double selected_t;  // A SNP is an instrument when some |t| in the selection sample is above this.
  double null_t;      // It informs the error correlation when all are at most this.
};

Design make_individual_design(const Population& population);

}  // namespace srivw

#endif  // SRIVW_SIMULATION_DESIGN_H_

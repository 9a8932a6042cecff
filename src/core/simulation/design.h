#ifndef SRIVW_SIMULATION_DESIGN_H_
#define SRIVW_SIMULATION_DESIGN_H_

#include <functional>
#include <memory>
#include <vector>

#include "core/common/random.h"
#include "core/passes/problem.h"

namespace srivw {

// One simulated data set. A design that draws into the same Sample again reuses its memory.
struct Sample {
  Matrix effects;  // SNPs by traits, the outcome last.
  Matrix ses;
  std::shared_ptr<const ErrorModel> errors;
  std::vector<int> snps;  // The SNPs' numbers from 1, when the design selects some.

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

#include "core/estimators/kept.h"

#include <algorithm>

#include "core/common/linalg.h"

namespace srivw {

Matrix weighted_moments(const Problem& problem, const Vector& weight, const Matrix* correlation) {
  const Index traits = problem.exposures() + 1;
  const Index square = traits * traits;
  const Vector sums = sum_blocks(
      problem.data(), problem.execution(), traits, 2 * square,
      [&](const Block& block, double* out) {
        std::copy_n(weight.data() + block.first, block.snps, block.weight);
        add_weighted_gram(block.effect, traits, block.weight, block, block.scratch, out);
        if (correlation == nullptr) return;
        add_weighted_gram(block.se, traits, block.weight, block, block.scratch, out + square);
      });
  Matrix moments = from_lower(sums.data(), traits);
  if (correlation != nullptr) {
    moments -= from_lower(sums.data() + square, traits).cwiseProduct(*correlation);
  }
  return moments;
}

}  // namespace srivw

#ifndef SRIVW_PASSES_BLOCKS_H_
#define SRIVW_PASSES_BLOCKS_H_

#include <functional>

#include "core/common/parallel.h"
#include "core/common/types.h"
#include "core/kernels/kernels.h"

namespace srivw {

// Adds one block's share to `sums`. It may overwrite the block, and may run on any thread.
using BlockTask = std::function<void(const Block& block, double* sums)>;

// One pass over the SNPs, giving `size` sums. Their order of addition depends on the number of SNPs
// alone, so the number of threads never changes a result.
Vector sum_blocks(const Data& data, const Execution& execution, Index scratch_columns, Index size,
                  const BlockTask& task);

// One of a block's columns, for arithmetic on it.
inline auto column_of(double* column, const Block& block) {
  return Eigen::Map<Eigen::ArrayXd>(column, block.rows);
}

// out += the lower triangle of a' a.
inline void add_gram(const double* a, Index columns, const Block& block, double* out) {
  kernels().cross(a, columns, a, columns, block.rows, true, out);
}

// out += the lower triangle of a' diag(weight) a, through `columns` columns of scratch.
inline void add_weighted_gram(const double* a, Index columns, const double* weight,
                              const Block& block, double* scratch, double* out) {
  kernels().scale(a, columns, weight, block.rows, scratch);
  kernels().cross(a, columns, scratch, columns, block.rows, true, out);
}

// out += a' weight.
inline void add_weighted_sum(const double* a, Index columns, const double* weight,
                             const Block& block, double* out) {
  kernels().cross(a, columns, weight, 1, block.rows, false, out);
}

// Writes K columns of form * x to `mapped`, and each SNP's x' form x to `out`.
void write_quadratic(const Block& block, const Matrix& form, double* mapped, double* out);

// A combination theta of the K + 1 traits, outcome last. Effects beta are theta = (-beta, 1).
class Contrast {
 public:
  // A block's columns for one contrast. With theta = (-beta, 1), the first K covariances are -c_j.
  struct Terms {
    double* residual;
    double* variance;
    double* covariance;
  };

  Contrast(const Vector& theta, const Matrix& correlation)
      : theta_(theta), loadings_(theta.asDiagonal() * correlation) {}

  const Vector& theta() const { return theta_; }
  static Index columns(Index traits) { return traits + 2; }

  // Fills columns(traits) columns from `out` on.
  Terms spread(const Block& block, double* out) const {
    kernels().spread(block, theta_.data(), loadings_.data(), out);
    return {out, out + kBlock, out + 2 * kBlock};
  }

 private:
  Vector theta_;
  Matrix loadings_;
};

inline Vector to_theta(const Vector& beta) {
  Vector theta(beta.size() + 1);
  theta << -beta, 1;
  return theta;
}

inline Vector to_beta(const Vector& theta) {
  return theta.head(theta.size() - 1) / -theta(theta.size() - 1);
}

}  // namespace srivw

#endif  // SRIVW_PASSES_BLOCKS_H_

#ifndef SRIVW_KERNELS_KERNELS_H_
#define SRIVW_KERNELS_KERNELS_H_

#include <cstddef>
#include <string>
#include <vector>

// GCC on Windows misaligns the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32)
#define SRIVW_X86_PATHS
#endif

// The loops over SNPs, on raw pointers, compiled once for each width of vector.
namespace srivw {

using Count = std::ptrdiff_t;

constexpr Count kWidestVector = 8;
// SNPs at a time: their columns stay in the first-level cache at ten exposures.
constexpr Count kBlock = 192;
// Vectors of SNPs in one tile of the sweep.
constexpr Count kTileVectors = 3;

// A read-only view of the caller's memory. The matrices are SNPs by exposures, stored by column.
struct Data {
  const double* beta_exposure;
  const double* se_exposure;
  const double* beta_outcome;
  const double* se_outcome;
  Count snps;
  Count exposures;
};

// Consecutive SNPs, each divided by its outcome SE, in aligned columns kBlock apart. The outcome
// is the last of the K + 1 traits. Rows from `snps` to `rows` are zero padding.
struct Block {
  Count traits;
  Count first;
  Count snps;
  Count rows;
  double* effect;   // K + 1 columns: x, then y.
  double* se;       // K + 1 columns: s, then ones.
  double* weight;   // 1 column: w. It follows `se`, so the sweep can address it as a trait.
  double* scratch;  // As many columns as the pass asked for.

  double* spare(Count column) const { return scratch + column * kBlock; }
};

// A candidate's residual is linear in the effects, and its variance in products of two `se`
// columns.
struct SweepPlan {
  Count products;
  const Count* factors;  // Two columns of `se` for each product.
  Count candidates;      // A multiple of Kernels::group.
  // For each group of candidates, their values of each product's coefficient, then of each trait's.
  const double* coefficients;
};

// The weights of the winner's curse, for all SNPs.
struct WeightPlan {
  const double* share;
  const double* slope;  // SNPs by selecting traits.
  Count snps;
  Count selecting;
  const double* loadings;  // The error correlations of the selecting traits with each of the K + 1.
};

struct Kernels {
  const char* name;
  Count group;

  void (*load)(const Data& data, const Block& block);
  // Writes K columns of unscaled exposure effects, then K of z-scores. Returns whether every SE is
  // positive and the outcome's is finite.
  bool (*load_raw)(const Data& data, const Block& block, double* out);
  // out += a' b, for an out of a_columns by b_columns; only its lower triangle if `lower`.
  void (*cross)(const double* a, Count a_columns, const double* b, Count b_columns, Count rows,
                bool lower, double* out);
  // Multiplies each row by its factor.
  void (*scale)(const double* a, Count columns, const double* factor, Count rows, double* out);
  // For a contrast theta of the traits, writes each SNP's residual, its variance, and K + 1 columns
  // of its covariances with the effects. `loadings` is diag(theta) times the error correlation.
  void (*spread)(const Block& block, const double* theta, const double* loadings, double* out);
  // out = 1 - exp(-2 margin), or zero where a margin is not positive.
  void (*shares)(const double* margin, Count snps, double* out);
  // Writes each SNP's weight, K + 1 columns of its covariances with the z-scores, and K + 1 of
  // those with the effects. Needs 1 + plan.selecting further columns.
  void (*weigh)(const Block& block, const WeightPlan& plan, double* out);
  // out += factor * a, row by row, in each column.
  void (*add_scaled)(const double* a, Count columns, const double* factor, Count rows, double* out);
  // out = a times a coefficient for each column.
  void (*mix)(const double* a, Count columns, const double* coefficients, Count rows, double* out);
  // sums += each candidate's squared residuals over their variances; not finite if a variance is
  // not positive. Needs kWidestVector * (products * kTileVectors + candidates) doubles of scratch.
  void (*sweep)(const Block& block, const SweepPlan& plan, double* sums);
  // Does nothing but multiply and add, for the benchmark. Returns how many times.
  double (*burn)(Count rounds);
};

extern const Kernels kPortableKernels;
extern const Kernels kAvx2Kernels;
extern const Kernels kAvx512Kernels;

// The paths that this CPU can run, widest first.
std::vector<const Kernels*> available_kernels();
// The widest, unless select_kernels() chose another.
const Kernels& kernels();
void select_kernels(const std::string& name);

}  // namespace srivw

#endif  // SRIVW_KERNELS_KERNELS_H_

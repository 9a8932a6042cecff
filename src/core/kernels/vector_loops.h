#ifndef SRIVW_KERNELS_VECTOR_LOOPS_H_
#define SRIVW_KERNELS_VECTOR_LOOPS_H_

// The body of every vector path; kernels.h has the contracts. The including file defines
// SRIVW_TARGET (the instruction set), SRIVW_LANES (doubles in a vector) and SRIVW_GROUP (candidates
// in a tile, as the registers allow). Everything here has internal linkage, so that no wide
// instruction can leak into code that other CPUs run.

#include <cstring>

#include "core/kernels/kernels.h"

#define SRIVW_INLINE SRIVW_TARGET inline __attribute__((always_inline))
// Unrolled, an array of accumulators lives in registers.
#define SRIVW_UNROLL _Pragma("GCC unroll 26")

namespace srivw {
namespace {

constexpr Count kLanes = SRIVW_LANES;
constexpr Count kGroup = SRIVW_GROUP;
constexpr Count kCrossColumns = kLanes == kWidestVector ? 4 : 2;
constexpr Count kCrossRows = 4;

using Pack = double __attribute__((vector_size(sizeof(double) * kLanes)));

SRIVW_INLINE Pack get(const double* from) {
  Pack pack;
  std::memcpy(&pack, from, sizeof(pack));
  return pack;
}

SRIVW_INLINE void put(double* to, Pack pack) { std::memcpy(to, &pack, sizeof(pack)); }

// Reads no further than `left` values, and pads the rest.
SRIVW_INLINE Pack get_padded(const double* from, Count left, double pad) {
  if (left >= kLanes) return get(from);
  double lanes[kLanes];
  for (Count i = 0; i < kLanes; ++i) lanes[i] = i < left ? from[i] : pad;
  return get(lanes);
}

SRIVW_INLINE double total(Pack pack) {
  double lanes[kLanes];
  put(lanes, pack);
  SRIVW_UNROLL
  for (Count half = kLanes / 2; half > 0; half /= 2) {
    SRIVW_UNROLL
    for (Count i = 0; i < half; ++i) lanes[i] += lanes[i + half];
  }
  return lanes[0];
}

// Copies a block's part of one of the caller's columns, times each row's factor.
SRIVW_INLINE void load_column(const double* from, const Block& block, const double* factor,
                              Count ahead, double* to) {
  const Count snps = block.snps;
  const Count rows = block.rows;
  Count i = 0;
  for (; i + kLanes <= snps; i += kLanes) {
    __builtin_prefetch(from + i + ahead, 0, 2);
    put(to + i, get(from + i) * get(factor + i));
  }
  for (Count j = i; j < rows; j += kLanes) put(to + j, Pack{});
  for (; i < snps; ++i) to[i] = from[i] * factor[i];
}

SRIVW_TARGET inline void load(const Data& data, const Block& block) {
  const Count exposures = data.exposures;
  const double* se_outcome = data.se_outcome + block.first;
  double* inverse = block.weight;
  double* ones = block.se + exposures * kBlock;
  // The hardware cannot follow this many short runs, so the next block is asked for early.
  const Count ahead = block.first + 2 * kBlock <= data.snps ? kBlock : 0;
  const Count whole = block.snps / kLanes * kLanes;
  for (Count i = 0; i < whole; i += kLanes) {
    __builtin_prefetch(se_outcome + i + ahead, 0, 2);
    put(inverse + i, 1.0 / get(se_outcome + i));
    put(ones + i, Pack{} + 1.0);
  }
  for (Count i = whole; i < block.rows; ++i) {
    inverse[i] = i < block.snps ? 1 / se_outcome[i] : 0;
    ones[i] = i < block.snps ? 1 : 0;
  }
  for (Count k = 0; k < exposures; ++k) {
    const Count offset = k * data.snps + block.first;
    load_column(data.beta_exposure + offset, block, inverse, ahead, block.effect + k * kBlock);
    load_column(data.se_exposure + offset, block, inverse, ahead, block.se + k * kBlock);
  }
  load_column(data.beta_outcome + block.first, block, inverse, ahead,
              block.effect + exposures * kBlock);
  for (Count i = 0; i < block.rows; i += kLanes) {
    put(block.weight + i, get(inverse + i) * get(inverse + i));
  }
}

SRIVW_TARGET inline bool load_raw(const Data& data, const Block& block, double* out) {
  const Count snps = block.snps;
  const Count rows = block.rows;
  Pack least = Pack{} + 1.0;
  const double* se_outcome = data.se_outcome + block.first;
  for (Count i = 0; i < snps; i += kLanes) {
    const Pack inverse = 1.0 / get_padded(se_outcome + i, snps - i, 1);
    least = inverse < least ? inverse : least;
  }
  for (Count k = 0; k < data.exposures; ++k) {
    const double* beta = data.beta_exposure + k * data.snps + block.first;
    const double* se = data.se_exposure + k * data.snps + block.first;
    double* raw = out + k * kBlock;
    double* z = out + (data.exposures + k) * kBlock;
    for (Count i = 0; i < rows; i += kLanes) {
      const Count from = i < snps ? i : snps;
      const Pack effect = get_padded(beta + from, snps - i, 0);
      const Pack error = get_padded(se + from, snps - i, 1);
      least = error < least ? error : least;
      put(raw + i, effect);
      put(z + i, effect / error);
    }
  }
  for (Count i = 0; i < kLanes; ++i) {
    if (!(least[i] > 0)) return false;
  }
  return true;
}

// A tile of dot products. One that overhangs the edge repeats the last column.
template <Count kColumns>
SRIVW_INLINE void cross_tile(const double* a, Count a_columns, const double* b, Count b_columns,
                             Count rows, Count top, Count left, bool lower, double* out) {
  const double* a_at[kCrossRows];
  const double* b_at[kColumns];
  SRIVW_UNROLL
  for (Count m = 0; m < kCrossRows; ++m) {
    a_at[m] = a + (top + m < a_columns ? top + m : a_columns - 1) * kBlock;
  }
  SRIVW_UNROLL
  for (Count n = 0; n < kColumns; ++n) {
    b_at[n] = b + (left + n < b_columns ? left + n : b_columns - 1) * kBlock;
  }
  Pack sums[kColumns * kCrossRows];
  SRIVW_UNROLL
  for (Pack& sum : sums) sum = Pack{};
  for (Count i = 0; i < rows; i += kLanes) {
    SRIVW_UNROLL
    for (Count e = 0; e < kColumns * kCrossRows; ++e) {
      sums[e] += get(a_at[e % kCrossRows] + i) * get(b_at[e / kCrossRows] + i);
    }
  }
  SRIVW_UNROLL
  for (Count e = 0; e < kColumns * kCrossRows; ++e) {
    const Count m = top + e % kCrossRows;
    const Count n = left + e / kCrossRows;
    if (m < a_columns && n < b_columns && (!lower || m >= n)) {
      out[m + n * a_columns] += total(sums[e]);
    }
  }
}

SRIVW_TARGET inline void cross(const double* a, Count a_columns, const double* b, Count b_columns,
                               Count rows, bool lower, double* out) {
  for (Count left = 0; left < b_columns; left += kCrossColumns) {
    for (Count top = lower ? left : 0; top < a_columns; top += kCrossRows) {
      if (left + 1 == b_columns) {
        cross_tile<1>(a, a_columns, b, b_columns, rows, top, left, lower, out);
      } else {
        cross_tile<kCrossColumns>(a, a_columns, b, b_columns, rows, top, left, lower, out);
      }
    }
  }
}

SRIVW_TARGET inline void scale(const double* a, Count columns, const double* factor, Count rows,
                               double* out) {
  for (Count k = 0; k < columns * kBlock; k += kBlock) {
    for (Count i = 0; i < rows; i += kLanes) put(out + k + i, get(a + k + i) * get(factor + i));
  }
}

SRIVW_TARGET inline void add_scaled(const double* a, Count columns, const double* factor,
                                    Count rows, double* out) {
  for (Count k = 0; k < columns * kBlock; k += kBlock) {
    for (Count i = 0; i < rows; i += kLanes) {
      put(out + k + i, get(out + k + i) + get(a + k + i) * get(factor + i));
    }
  }
}

// sums[c * kVectors + n] = the sum over terms t of coefficients[t * kOutputs + c] * columns[t][n].
template <Count kVectors, Count kOutputs>
SRIVW_INLINE void combine(const double* columns, Count stride, Count terms,
                          const double* coefficients, Pack* sums) {
  SRIVW_UNROLL
  for (Count e = 0; e < kOutputs * kVectors; ++e) sums[e] = Pack{};
  for (Count t = 0; t < terms; ++t, columns += stride, coefficients += kOutputs) {
    SRIVW_UNROLL
    for (Count e = 0; e < kOutputs * kVectors; ++e) {
      sums[e] += get(columns + e % kVectors * kLanes) * coefficients[e / kVectors];
    }
  }
}

SRIVW_TARGET inline void mix(const double* a, Count columns, const double* coefficients, Count rows,
                             double* out) {
  for (Count i = 0; i < rows; i += kLanes) {
    Pack sum;
    combine<1, 1>(a + i, kBlock, columns, coefficients, &sum);
    put(out + i, sum);
  }
}

template <Count kVectors>
SRIVW_INLINE void spread_tile(const Block& block, Count row, const double* theta,
                              const double* loadings, double* out) {
  const Count traits = block.traits;
  const double* se = block.se + row;
  Pack sums[kVectors];
  Pack variance[kVectors];
  combine<kVectors, 1>(block.effect + row, kBlock, traits, theta, sums);
  SRIVW_UNROLL
  for (Count n = 0; n < kVectors; ++n) {
    put(out + row + n * kLanes, sums[n]);
    variance[n] = Pack{};
  }
  for (Count k = 0; k < traits; ++k) {
    combine<kVectors, 1>(se, kBlock, traits, loadings + k * traits, sums);
    SRIVW_UNROLL
    for (Count n = 0; n < kVectors; ++n) {
      const Pack covariance = sums[n] * get(se + k * kBlock + n * kLanes);
      put(out + (2 + k) * kBlock + row + n * kLanes, covariance);
      variance[n] += covariance * theta[k];
    }
  }
  SRIVW_UNROLL
  for (Count n = 0; n < kVectors; ++n) put(out + kBlock + row + n * kLanes, variance[n]);
}

SRIVW_TARGET inline void spread(const Block& block, const double* theta, const double* loadings,
                                double* out) {
  constexpr Count kVectors = 6;
  Count row = 0;
  for (; row + kVectors * kLanes <= block.rows; row += kVectors * kLanes) {
    spread_tile<kVectors>(block, row, theta, loadings, out);
  }
  for (; row < block.rows; row += kLanes) spread_tile<1>(block, row, theta, loadings, out);
}

// exp(x) - 1 by its series at x / 64, then doubled six times: the library's is not vectorised.
SRIVW_INLINE Pack share_of(Pack margin) {
  constexpr double kSafeMargin = 19;  // Past this, a weight is one to working precision.
  const Pack x = margin * (-2.0 / 64);
  Pack value = Pack{} + 1.0;
  SRIVW_UNROLL
  for (int n = 15; n > 1; --n) value = 1.0 + value * (x * (1.0 / n));
  value *= x;
  SRIVW_UNROLL
  for (int i = 0; i < 6; ++i) value *= value + 2.0;
  return margin > kSafeMargin ? Pack{} + 1.0 : (margin > Pack{} ? -value : Pack{});
}

SRIVW_TARGET inline void shares(const double* margin, Count snps, double* out) {
  Count i = 0;
  for (; i + kLanes <= snps; i += kLanes) put(out + i, share_of(get(margin + i)));
  const Pack last = share_of(get_padded(margin + i, snps - i, 0));
  for (Count lane = 0; i + lane < snps; ++lane) out[i + lane] = last[lane];
}

template <Count kVectors>
SRIVW_INLINE void weigh_tile(const Block& block, Count row, const WeightPlan& plan,
                             const double* gradient, double* out) {
  Pack sums[kVectors];
  for (Count k = 0; k < block.traits; ++k) {
    combine<kVectors, 1>(gradient + row, kBlock, plan.selecting, plan.loadings + k * plan.selecting,
                         sums);
    SRIVW_UNROLL
    for (Count n = 0; n < kVectors; ++n) {
      const Count at = k * kBlock + row + n * kLanes;
      put(out + at, sums[n]);
      put(out + block.traits * kBlock + at, sums[n] * get(block.se + at));
    }
  }
}

SRIVW_TARGET inline void weigh(const Block& block, const WeightPlan& plan, double* out) {
  double* rate = out + (1 + 2 * block.traits) * kBlock;
  double* gradient = rate + kBlock;
  const Count ahead = block.first + 2 * kBlock <= plan.snps ? kBlock : 0;
  const double* ones = block.se + (block.traits - 1) * kBlock;
  load_column(plan.share + block.first, block, ones, ahead, out);
  for (Count i = 0; i < block.rows; i += kLanes) {
    const Pack share = get(out + i);
    put(rate + i, share > Pack{} ? 2.0 - 2.0 * share : Pack{});
  }
  for (Count s = 0; s < plan.selecting; ++s) {
    load_column(plan.slope + s * plan.snps + block.first, block, rate, ahead,
                gradient + s * kBlock);
  }
  constexpr Count kVectors = 6;
  Count row = 0;
  for (; row + kVectors * kLanes <= block.rows; row += kVectors * kLanes) {
    weigh_tile<kVectors>(block, row, plan, gradient, out + kBlock);
  }
  for (; row < block.rows; row += kLanes) weigh_tile<1>(block, row, plan, gradient, out + kBlock);
}

template <Count kVectors>
SRIVW_INLINE void sweep_tile(const Block& block, Count row, const SweepPlan& plan, double* partial,
                             double* products) {
  constexpr Count kWidth = kVectors * kLanes;
  const Count traits = block.traits;
  const Count terms = plan.products;
  const double* se = block.se + row;
  const double* effect = block.effect + row;
  const Count* factors = plan.factors;
  for (Count t = 0; t < terms; ++t) {
    const double* first = se + factors[2 * t] * kBlock;
    const double* second = se + factors[2 * t + 1] * kBlock;
    SRIVW_UNROLL
    for (Count i = 0; i < kWidth; i += kLanes) {
      put(products + t * kWidth + i, get(first + i) * get(second + i));
    }
  }
  const double* coefficients = plan.coefficients;
  const double* const end = partial + plan.candidates * kLanes;
  for (; partial < end; partial += kGroup * kLanes, coefficients += (terms + traits) * kGroup) {
    Pack sums[kGroup * kVectors];
    Pack squares[kGroup * kVectors];
    combine<kVectors, kGroup>(effect, kBlock, traits, coefficients + terms * kGroup, sums);
    SRIVW_UNROLL
    for (Count e = 0; e < kGroup * kVectors; ++e) squares[e] = sums[e] * sums[e];
    combine<kVectors, kGroup>(products, kWidth, terms, coefficients, sums);
    SRIVW_UNROLL
    for (Count c = 0; c < kGroup; ++c) {
      Pack sum = get(partial + c * kLanes);
      SRIVW_UNROLL
      for (Count e = c * kVectors; e < (c + 1) * kVectors; ++e) {
        sum += squares[e] / (sums[e] > Pack{} ? sums[e] : Pack{});
      }
      put(partial + c * kLanes, sum);
    }
  }
}

SRIVW_TARGET inline void sweep(const Block& block, const SweepPlan& plan, double* sums) {
  double* partial = block.scratch;
  double* products = partial + plan.candidates * kWidestVector;
  for (Count c = 0; c < plan.candidates; ++c) put(partial + c * kLanes, Pack{});
  Count row = 0;
  for (; row + kTileVectors * kLanes <= block.rows; row += kTileVectors * kLanes) {
    sweep_tile<kTileVectors>(block, row, plan, partial, products);
  }
  for (; row < block.snps; row += kLanes) sweep_tile<1>(block, row, plan, partial, products);
  for (Count c = 0; c < plan.candidates; ++c) sums[c] += total(get(partial + c * kLanes));
}

SRIVW_TARGET inline double burn(Count rounds) {
  constexpr Count kChains = kLanes == kWidestVector ? 26 : 14;  // Nearly all of the registers.
  volatile double opaque = 0.5;  // The compiler may neither fold the loop nor drop it.
  const Pack factor = Pack{} + opaque;
  Pack chains[kChains];
  for (Pack& chain : chains) chain = Pack{} + opaque;
  for (Count round = 0; round < rounds; ++round) {
    SRIVW_UNROLL
    for (Pack& chain : chains) chain = chain * factor + factor;
  }
  for (const Pack& chain : chains) opaque = total(chain);
  return static_cast<double>(rounds) * kChains * kLanes;
}

constexpr Kernels make_kernels(const char* name) {
  return {name,   kGroup, load,       load_raw, cross, scale, spread,
          shares, weigh,  add_scaled, mix,      sweep, burn};
}

}  // namespace
}  // namespace srivw

#endif  // SRIVW_KERNELS_VECTOR_LOOPS_H_

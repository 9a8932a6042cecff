#include "core/passes/blocks.h"

#include <algorithm>
#include <memory>

namespace srivw {
namespace {

// A segment is the unit of work for a thread. The least size repays starting one, and the greatest
// number bounds the memory of the partial sums.
constexpr Index kLeastSegmentBlocks = 32;
constexpr Index kMostSegments = 64;

Index ceil_divide(Index a, Index b) { return (a + b - 1) / b; }

void sum_segment(const Data& data, Index begin, Index end, Index scratch_columns,
                 const Execution& execution, const BlockTask& task, double* sums) {
  const Index traits = data.exposures + 1;
  const Index used = (2 * traits + 1 + scratch_columns) * kBlock;
  Vector storage(used + kWidestVector);
  void* start = storage.data();
  std::size_t space = storage.size() * sizeof(double);
  auto* effect = static_cast<double*>(
      std::align(kWidestVector * sizeof(double), used * sizeof(double), start, space));
  double* se = effect + traits * kBlock;
  double* weight = se + traits * kBlock;
  for (Index first = begin; first < end; first += kBlock) {
    if (first / kBlock % 16 == 15) execution.poll();
    const Index snps = std::min(kBlock, end - first);
    const Index rows = ceil_divide(snps, kWidestVector) * kWidestVector;
    const Block block{traits, first, snps, rows, effect, se, weight, weight + kBlock};
    kernels().load(data, block);
    task(block, sums);
  }
}

}  // namespace

void write_quadratic(const Block& block, const Matrix& form, double* mapped, double* out) {
  std::fill_n(out, block.rows, 0.0);
  for (Index a = 0; a < form.cols(); ++a) {
    kernels().mix(block.effect, form.rows(), &form(0, a), block.rows, mapped + a * kBlock);
    kernels().add_scaled(mapped + a * kBlock, 1, block.effect + a * kBlock, block.rows, out);
  }
}

Vector sum_blocks(const Data& data, const Execution& execution, Index scratch_columns, Index size,
                  const BlockTask& task) {
  const Index length =
      kBlock * std::max(kLeastSegmentBlocks, ceil_divide(data.snps, kBlock * kMostSegments));
  Vector sums = Vector::Zero(size);
  if (data.snps <= length) {
    sum_segment(data, 0, data.snps, scratch_columns, execution, task, sums.data());
    return sums;
  }
  Matrix parts(size, ceil_divide(data.snps, length));
  parallel_for(parts.cols(), execution, [&](Index segment, const Execution& serial) {
    Vector part = Vector::Zero(size);  // Apart from the other threads' cache lines.
    const Index end = std::min(data.snps, (segment + 1) * length);
    sum_segment(data, segment * length, end, scratch_columns, serial, task, part.data());
    parts.col(segment) = part;
  });
  for (Index segment = 0; segment < parts.cols(); ++segment) sums += parts.col(segment);
  return sums;
}

}  // namespace srivw

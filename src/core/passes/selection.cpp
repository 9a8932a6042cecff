#include "core/passes/selection.h"

namespace srivw {

Vector selection_shares(const Selection& selection, Index snps) {
  Vector shares(snps);
  kernels().shares(selection.margin, snps, shares.data());
  return shares;
}

Weights::Weights(const Selection& selection, const Vector& shares, const Matrix& correlation,
                 bool overlap)
    : slope_(selection.slope), shares_(shares) {
  const Index k = correlation.rows() - 1;
  const Index selecting = selection.correlation.rows() - 1;
  loadings_ = Matrix::Zero(selecting, k + 1);
  for (Index a = 0; a < k + (overlap ? 1 : 0); ++a) {
    const Index trait = a < k ? selection.traits[a] : selecting;
    loadings_.col(a) = selection.correlation.col(trait).head(selecting);
    for (Index b = 0; b < k; ++b) loadings_(selection.traits[b], a) = correlation(b, a);
  }
}

Weights::Terms Weights::load(const Block& block, double* out) const {
  kernels().weigh(
      block, {shares_.data(), slope_, shares_.size(), loadings_.rows(), loadings_.data()}, out);
  return {out, out + kBlock, out + (1 + block.traits) * kBlock,
          out + (1 + 2 * block.traits) * kBlock};
}

void Weights::scale_by_roots(const Block& block) const {
  auto roots = column_of(block.scratch, block);
  roots.head(block.snps) = shares_.segment(block.first, block.snps).array().sqrt();
  roots.tail(block.rows - block.snps) = 0;
  kernels().scale(block.effect, block.traits, block.scratch, block.rows, block.effect);
}

void Weights::Terms::aim(const Contrast& contrast, const Block& block) const {
  kernels().mix(shift, block.traits, contrast.theta().data(), block.rows, tilt);
}

void Weights::Terms::apply(const Contrast::Terms& terms, const Block& block) const {
  const Index k = block.traits - 1;
  kernels().scale(terms.variance, 1, share, block.rows, terms.variance);
  // The covariances follow the variance, which so gets its second factor of h.
  kernels().scale(terms.variance, 1 + k, share, block.rows, terms.variance);
  kernels().add_scaled(block.effect, k, tilt, block.rows, terms.covariance);
}

}  // namespace srivw

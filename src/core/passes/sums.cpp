#include "core/passes/sums.h"

#include <algorithm>

#include "core/common/error.h"
#include "core/common/linalg.h"

namespace srivw {
namespace {

// Sums of squares outside this range would overflow or underflow once squared.
constexpr double kLargestSum = 1e140;

bool in_range(const Matrix& gram) {
  return (gram.diagonal().array() < kLargestSum).all() &&
         (gram.diagonal().array() > 1 / kLargestSum || gram.diagonal().array() == 0).all();
}

// The pairs of `se` columns whose products make up a variance. Uncorrelated traits need none.
std::vector<Count> variance_factors(const Matrix& correlation, bool overdispersed) {
  const Index traits = correlation.rows();
  std::vector<Count> factors;
  factors.reserve(traits * (traits + 1) + 2);
  for (Index a = 0; a < traits; ++a) {
    for (Index b = 0; b <= a; ++b) {
      if (correlation(a, b) == 0) continue;
      factors.push_back(a);
      factors.push_back(b);
    }
  }
  if (overdispersed) factors.insert(factors.end(), {traits, traits - 1});  // w times one.
  return factors;
}

// Lays the coefficients out as SweepPlan asks. The last candidate fills up the last group.
Vector sweep_coefficients(const Matrix& correlation, const Candidates& candidates,
                          const std::vector<Count>& factors, Index padded) {
  const Index traits = correlation.rows();
  const auto products = static_cast<Index>(factors.size() / 2);
  const Index group = kernels().group;
  Vector coefficients(padded * (products + traits));
  for (Index first = 0; first < padded; first += group) {
    double* const start = coefficients.data() + first * (products + traits);
    double* const theta = start + products * group;
    const auto source = [&](Index c) { return std::min(first + c, candidates.tau2.size() - 1); };
    for (Index c = 0; c < group; ++c) {
      for (Index a = 0; a < traits; ++a) theta[a * group + c] = candidates.theta(a, source(c));
    }
    for (Index t = 0; t < products; ++t) {
      const Index a = factors[2 * t];
      const Index b = factors[2 * t + 1];
      double* out = start + t * group;
      if (a == traits) {
        for (Index c = 0; c < group; ++c) out[c] = candidates.tau2(source(c));
        continue;
      }
      const double both = (a == b ? 1 : 2) * correlation(a, b);
      for (Index c = 0; c < group; ++c) out[c] = both * theta[a * group + c] * theta[b * group + c];
    }
  }
  return coefficients;
}

}  // namespace

Moments sum_moments(const Data& data, const Execution& execution) {
  const Index k = data.exposures;
  const Index traits = k + 1;
  const Index ses_at = traits * traits;
  const Index raw_at = 2 * ses_at;
  const Index z_at = raw_at + k * k;
  const Index weight_at = z_at + k * k;
  const auto invalid = [] {
    return FitError("scale", "The effects or standard errors are too large or small to square.");
  };
  const Vector sums =
      sum_blocks(data, execution, 2 * k, weight_at + 1, [&](const Block& block, double* out) {
        if (!kernels().load_raw(data, block, block.scratch)) throw invalid();
        add_gram(block.effect, traits, block, out);
        add_gram(block.se, traits, block, out + ses_at);
        add_gram(block.spare(0), k, block, out + raw_at);
        add_gram(block.spare(k), k, block, out + z_at);
        add_weighted_sum(block.weight, 1, block.se + k * kBlock, block, out + weight_at);
      });
  Moments moments{from_lower(sums.data(), traits),
                  from_lower(sums.data() + ses_at, traits),
                  from_lower(sums.data() + raw_at, k),
                  from_lower(sums.data() + z_at, k),
                  sums(weight_at),
                  static_cast<double>(data.snps),
                  static_cast<double>(data.snps),
                  Matrix()};
  if (!(in_range(moments.effects) && in_range(moments.ses) && in_range(moments.raw) &&
        in_range(moments.z) && moments.weight < kLargestSum && moments.weight > 1 / kLargestSum)) {
    throw invalid();
  }
  return moments;
}

Moments sum_weighted_moments(const Data& data, const Execution& execution, const Weights& weights) {
  const Index k = data.exposures;
  const Index traits = k + 1;
  const Index ses_at = traits * traits;
  const Index shift_at = 2 * ses_at;
  const Index z_at = 3 * ses_at;
  const Index weight_at = z_at + k * k;
  const Index used = weights.columns();
  const Vector sums = sum_blocks(
      data, execution, used + 2 * traits, weight_at + 1, [&](const Block& block, double* out) {
        const Weights::Terms terms = weights.load(block, block.scratch);
        double* spare = block.spare(used);
        add_weighted_gram(block.effect, traits, terms.share, block, spare, out);
        add_weighted_gram(block.se, traits, terms.share, block, spare, out + ses_at);
        kernels().cross(block.effect, traits, terms.shift, traits, block.rows, false,
                        out + shift_at);
        add_weighted_sum(block.weight, 1, terms.share, block, out + weight_at);
        kernels().load_raw(data, block, spare);
        const double* z = block.spare(used + k);
        column_of(terms.share, block) *= -1;
        kernels().add_scaled(z, k, terms.share, block.rows, terms.z_shift);
        kernels().cross(z, k, terms.z_shift, k, block.rows, false, out + z_at);
      });
  const MatrixView negated_z(sums.data() + z_at, k, k);
  return {from_lower(sums.data(), traits),
          from_lower(sums.data() + ses_at, traits),
          Matrix(),
          (negated_z + negated_z.transpose()) / -2,
          sums(weight_at),
          weights.shares().sum(),
          weights.shares().squaredNorm(),
          MatrixView(sums.data() + shift_at, traits, traits)};
}

Vector sum_q(const Data& data, const Execution& execution, const Matrix& correlation,
             const Candidates& candidates, const Weights* weights) {
  const Index count = candidates.tau2.size();
  const Index group = kernels().group;
  const Index padded = (count + group - 1) / group * group;
  const std::vector<Count> factors =
      variance_factors(correlation, (candidates.tau2.array() != 0).any());
  const Vector coefficients = sweep_coefficients(correlation, candidates, factors, padded);
  const SweepPlan plan{static_cast<Count>(factors.size() / 2), factors.data(), padded,
                       coefficients.data()};
  const Index scratch = kWidestVector * (plan.products * kTileVectors + padded) / kBlock + 1;
  return sum_blocks(data, execution, scratch, padded,
                    [&](const Block& block, double* out) {
                      if (weights != nullptr) weights->scale_by_roots(block);
                      // Padding rows then add 0 over a positive variance, not 0 / 0.
                      for (Index a = 0; a < block.traits; ++a) {
                        double* column = block.se + a * kBlock;
                        std::fill(column + block.snps, column + block.rows, 1.0);
                      }
                      kernels().sweep(block, plan, out);
                    })
      .head(count);
}

std::vector<Matrix> sum_meat(const Data& data, const Execution& execution,
                             const Matrix& correlation, const Candidates& candidates,
                             const Weights* weights) {
  const Index k = data.exposures;
  const Index count = candidates.tau2.size();
  std::vector<Contrast> contrasts;
  contrasts.reserve(count);
  for (Index c = 0; c < count; ++c) contrasts.emplace_back(candidates.theta.col(c), correlation);
  const Index used = Contrast::columns(k + 1);
  const Vector sums = sum_blocks(
      data, execution, used + k + Weights::columns(weights), count * k * k,
      [&](const Block& block, double* out) {
        const auto weighted = Weights::load(weights, block, block.spare(used + k));
        for (Index c = 0; c < count; ++c, out += k * k) {
          const Contrast::Terms terms = contrasts[c].spread(block, block.scratch);
          if (const double tau2 = candidates.tau2(c); tau2 != 0) {
            for (Index j = 0; j < block.snps; ++j) terms.variance[j] += tau2 * block.weight[j];
          }
          if (weighted) {
            weighted->aim(contrasts[c], block);
            weighted->apply(terms, block);
          }
          add_weighted_gram(block.effect, k, terms.variance, block, block.spare(used), out);
          add_gram(terms.covariance, k, block, out);
        }
      });
  std::vector<Matrix> meats;
  meats.reserve(count);
  for (Index c = 0; c < count; ++c) meats.push_back(from_lower(sums.data() + c * k * k, k));
  return meats;
}

Vector residuals(const Data& data, const Vector& beta) {
  const MatrixView exposure(data.beta_exposure, data.snps, data.exposures);
  Vector result = Vector::Map(data.beta_outcome, data.snps);
  for (Index k = 0; k < data.exposures; ++k) result -= beta(k) * exposure.col(k);
  result.array() /= Vector::Map(data.se_outcome, data.snps).array();
  return result;
}

}  // namespace srivw

#include "core/ld/regression.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace srivw {
namespace {

using Array = Eigen::ArrayXd;

// A few huge z-scores, as in the MHC, must not set the weights.
constexpr double kLargestSquare = 80;
// A SNP is left out when a squared z-score is over this multiple of this power of its expectation.
// A fixed cut flattens the slope, and a proportional one steepens it.
constexpr double kOutlierRatio = 60;
constexpr double kOutlierPower = 0.75;
// Noise in the scores flattens the slope too, as if a share of the mean score had been taken off
// every score. These bound that share for a panel of 500 people, and for what the cut can undo.
constexpr double kLargestShift = 0.02;
constexpr double kLeastShift = -0.01;

// The same for every pair of traits, so that a contrast of two traits is estimated as a trait is.
Array regression_weights(const MatrixView& z, const Array& score) {
  const Array relative = score.max(1.0) / score.max(1.0).mean();
  Array kept = Array::Ones(z.rows());
  double mean_excess = 0;
  for (Index k = 0; k < z.cols(); ++k) {
    double total = 0;
    double count = 0;
    for (Index j = 0; j < z.rows(); ++j) {
      if (std::isnan(z(j, k))) continue;
      total += std::min(z(j, k) * z(j, k), kLargestSquare);
      ++count;
    }
    const double excess = total > count ? total / count - 1 : 0;
    mean_excess += excess / static_cast<double>(z.cols());
    for (Index j = 0; j < z.rows(); ++j) {
      const double square = z(j, k) * z(j, k);
      if (square > kOutlierRatio &&
          square > kOutlierRatio * std::pow(1 + excess * relative(j), kOutlierPower)) {
        kept(j) = 0;
      }
    }
  }
  return kept / (1 + mean_excess * relative).square();
}

// The fitted line without each run in turn, and last with every SNP.
struct Lines {
  Array intercept;
  Array slope;
  double snps = 0;
};

Lines fit_lines(const double* first, const double* second, const Array& score, const Array& weight,
                Index runs) {
  Array w = Array::Zero(runs + 1), wx = w, wxx = w, wy = w, wxy = w;
  Lines lines;
  for (Index run = 0; run < runs; ++run) {
    for (Index j = run * score.size() / runs; j < (run + 1) * score.size() / runs; ++j) {
      const double product = first[j] * second[j];
      if (weight(j) == 0 || std::isnan(product)) continue;
      w(run) += weight(j);
      wx(run) += weight(j) * score(j);
      wxx(run) += weight(j) * score(j) * score(j);
      wy(run) += weight(j) * product;
      wxy(run) += weight(j) * product * score(j);
      ++lines.snps;
    }
  }
  for (Array* sums : {&w, &wx, &wxx, &wy, &wxy}) {
    const double total = sums->sum();
    *sums = total - *sums;
  }
  const Array spread = w * wxx - wx.square();
  lines.slope = (spread > 1e-10 * w * wxx).select((w * wxy - wx * wy) / spread, kNaN);
  lines.intercept = (wy - lines.slope * wx) / w;
  return lines;
}

// Errors have variance 1, so an excess in the traits' own intercepts measures how far the lines
// were flattened. It is bounded, since confounding raises the intercepts as well.
Array score_shift(const std::vector<Lines>& traits, double mean_score) {
  Array excess = Array::Zero(traits[0].slope.size());
  Array squares = Array::Constant(excess.size(), std::numeric_limits<double>::min());
  for (const Lines& trait : traits) {
    excess += trait.slope.max(0.0) * (trait.intercept - 1);
    squares += trait.slope.max(0.0).square();
  }
  return (excess / squares).max(kLeastShift * mean_score).min(kLargestShift * mean_score);
}

}  // namespace

ScoreRegression regress_on_scores(const MatrixView& z, const MatrixView& score, Index runs,
                                  const Execution& execution) {
  const Index traits = z.cols();
  const Array scores = score.col(0);
  const Array weight = regression_weights(z, scores);
  const auto fit = [&](Index k, Index l) {
    execution.poll();
    return fit_lines(z.col(k).data(), z.col(l).data(), scores, weight, runs);
  };
  std::vector<Lines> own(traits);
  for (Index k = 0; k < traits; ++k) own[k] = fit(k, k);
  const Array shift = score_shift(own, std::max(scores.mean(), 0.0));
  const auto errors = [&](const Lines& lines) -> Array {
    return lines.intercept - shift * lines.slope;
  };

  ScoreRegression result{Matrix(traits, traits), Matrix(traits, traits), Matrix(traits, traits),
                         Vector(traits)};
  for (Index k = 0; k < traits; ++k) {
    result.variance(k) = errors(own[k])(runs);
    for (Index l = 0; l <= k; ++l) {
      const Lines pair = l == k ? own[k] : fit(k, l);
      // Roots are taken one by one, so that a variance below zero gives NaN.
      const Array r = errors(pair) / (errors(own[k]).sqrt() * errors(own[l]).sqrt());
      const double spread = (r.head(runs) - r.head(runs).mean()).square().mean();
      result.correlation(k, l) = result.correlation(l, k) = r(runs);
      result.standard_error(k, l) = result.standard_error(l, k) =
          std::sqrt(spread * static_cast<double>(runs - 1));
      result.snps(k, l) = result.snps(l, k) = pair.snps;
    }
  }
  return result;
}

}  // namespace srivw

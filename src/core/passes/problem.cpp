#include "core/passes/problem.h"

#include <cmath>
#include <string>

#include "core/common/error.h"
#include "core/common/linalg.h"

namespace srivw {
namespace {

// A difference or an eigenvalue under this share of its largest term has lost half its digits.
constexpr double kCancellation = 1e-7;

Strength measure_strength(const Moments& moments, const Matrix& whitener) {
  const Matrix& z = moments.z;
  Matrix matrix = sandwich(whitener, z);
  Vector values = eigenvalues(matrix);
  const Index last = values.size() - 1;
  const bool definite = moments.shift.size() == 0 || values(0) > 0;
  if (definite && values(0) < kCancellation * values(last)) {
    // The small eigenvalues are the large ones of the inverse, where they keep their digits.
    const Vector inverted = eigenvalues(sandwich(inverse(whitener), inverse_gram(z)));
    const double middle = std::sqrt(inverted(last) / values(last));
    for (Index i = 0; i <= last && inverted(last - i) > middle; ++i) {
      values(i) = 1 / inverted(last - i);
    }
  }
  matrix.diagonal().array() -= moments.count;
  values.array() -= moments.count;
  const double value = values(0) / std::sqrt(moments.squares);
  return {std::move(matrix), std::move(values), value};
}

}  // namespace

ErrorModel::ErrorModel(const Matrix& correlation, Index exposures)
    : independent_(Matrix::Identity(exposures + 1, exposures + 1)) {
  independent_.topLeftCorner(exposures, exposures) =
      correlation.topLeftCorner(exposures, exposures);
  overlapping_ = correlation.rows() > exposures ? correlation : independent_;
  const bool is_correlation = (correlation.diagonal().array() - 1).abs().maxCoeff() < 1e-2 &&
                              (correlation - correlation.transpose()).isZero(1e-8) &&
                              cholesky(correlation);
  if (!is_correlation) {
    throw FitError("error_cor", "The error correlation is not a valid correlation matrix.");
  }
  const Spectrum parts = spectrum(correlation.topLeftCorner(exposures, exposures));
  whitener_ = sandwich(parts.vectors, parts.values.cwiseSqrt().cwiseInverse().asDiagonal());
}

Problem::Problem(const Data& data, const ErrorModel& errors, const Execution& execution,
                 const Selection* selection)
    : data_(data),
      errors_(errors),
      execution_(execution),
      selection_(selection),
      moments_(sum_moments(data, execution)),
      inverse_gram_(srivw::inverse_gram(moments_.effects.topLeftCorner(exposures(), exposures()))),
      strength_(measure_strength(moments_, errors.whitener())) {}

Problem::Problem(const Problem& plain, bool overlap)
    : data_(plain.data_),
      errors_(plain.errors_),
      execution_(plain.execution_),
      weights_(std::in_place, *plain.selection_, plain.shares_, correlation(overlap), overlap),
      moments_(sum_weighted_moments(data_, execution_, *weights_)) {
  require_spare_snps(0, "Correcting the winner's curse");
  inverse_gram_ = srivw::inverse_gram(moments_.effects.topLeftCorner(exposures(), exposures()));
  strength_ = measure_strength(moments_, errors_.whitener());
}

Problem& Problem::corrected(bool overlap) {
  if (selection_ == nullptr) return *this;
  if (shares_.size() == 0) shares_ = selection_shares(*selection_, snps());
  std::unique_ptr<Problem>& result = corrected_.at(overlap ? 1 : 0);
  if (!result) result.reset(new Problem(*this, overlap));
  return *result;
}

Matrix Problem::debiased(bool overlap) const {
  Matrix result = moments_.effects - noise(overlap);
  if (weights_) result -= moments_.shift;
  return result;
}

Vector Problem::ivw_estimate() const {
  return times(inverse_gram_, moments_.effects.col(exposures()).head(exposures()));
}

Vector Problem::tau2(const Matrix& theta, bool overlap) const {
  Matrix variances = noise(overlap);
  if (weights_) variances += moments_.shift;
  const Vector sizes = moments_.effects.diagonal().cwiseSqrt();
  Vector result(theta.cols());
  for (Index c = 0; c < theta.cols(); ++c) {
    const auto contrast = theta.col(c);
    double squares = contrast.dot(moments_.effects.lazyProduct(contrast));
    const double size = contrast.cwiseAbs().dot(sizes);
    if (squares < kCancellation * size * size) {
      const Vector each = residuals(data_, to_beta(contrast));
      squares = weights_ ? each.cwiseAbs2().dot(weights_->shares()) : each.squaredNorm();
    }
    result(c) = (squares - contrast.dot(variances.lazyProduct(contrast))) / moments_.weight;
  }
  return result;
}

Vector Problem::q(const Candidates& candidates, bool overlap) {
  if (weights_ || conditional_f_.size() > 0) {
    return sum_q(data_, execution_, correlation(overlap), candidates, weights());
  }
  // Conditional F is Q / p for the contrast that regresses one exposure's effects on the others'.
  // Those contrasts are, up to scale, the columns of the inverse cross-product.
  const Index k = exposures();
  const Index count = candidates.tau2.size();
  const Matrix contrasts = srivw::inverse_gram(moments_.raw);
  Candidates all{Matrix::Zero(k + 1, count + k), Vector::Zero(count + k)};
  all.theta.leftCols(count) = candidates.theta;
  all.tau2.head(count) = candidates.tau2;
  for (Index i = 0; i < k; ++i) {
    all.theta.col(count + i).head(k) = contrasts.col(i) / contrasts(i, i);
  }
  const Vector sums = sum_q(data_, execution_, correlation(overlap), all);
  conditional_f_ = sums.tail(k) / static_cast<double>(snps());
  return sums.head(count);
}

const Vector& Problem::conditional_f() {
  if (conditional_f_.size() == 0) q({Matrix(exposures() + 1, 0), Vector()}, false);
  return conditional_f_;
}

Index Problem::weighted_snps() const {
  return weights_ ? (weights_->shares().array() > 0).count() : snps();
}

void Problem::require_spare_snps(Index extra, const char* method) const {
  const Index usable = weighted_snps();
  if (usable >= exposures() + extra) return;
  throw FitError("too_few_snps",
                 std::string(method) + " needs at least " + std::to_string(exposures() + extra) +
                     (weights_ ? " SNPs past the threshold" : " SNPs") +
                     " for these exposures, and there are " + std::to_string(usable) + ".");
}

}  // namespace srivw

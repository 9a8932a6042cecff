#ifndef SRIVW_PASSES_PROBLEM_H_
#define SRIVW_PASSES_PROBLEM_H_

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "core/passes/sums.h"

namespace srivw {

// The correlation of the estimation errors, in the forms that fits need.
class ErrorModel {
 public:
  // `correlation` is K by K, or K + 1 by K + 1 with the outcome last.
  ErrorModel(const Matrix& correlation, Index exposures);

  // Of all K + 1 traits; the outcome is uncorrelated unless `overlap`.
  const Matrix& correlation(bool overlap) const { return overlap ? overlapping_ : independent_; }
  // The symmetric inverse square root of the exposures' part.
  const Matrix& whitener() const { return whitener_; }

 private:
  Matrix overlapping_;
  Matrix independent_;
  Matrix whitener_;
};

struct Strength {
  Matrix matrix;
  Vector eigenvalues;  // Increasing.
  double value;
};

// One data set with what every estimator needs of it. It refers to its arguments, which must
// outlive it.
class Problem {
 public:
  Problem(const Data& data, const ErrorModel& errors, const Execution& execution,
          const Selection* selection = nullptr);

  bool is_selected() const { return selection_ != nullptr; }
  // The same data with the weights that correct the winner's curse in every sum, or itself if they
  // record no selection. It serves for this `overlap` only, and has no conditional F or IVW fit.
  Problem& corrected(bool overlap);
  // Null unless this came from corrected().
  const Weights* weights() const { return weights_ ? &*weights_ : nullptr; }

  const Data& data() const { return data_; }
  const Execution& execution() const { return execution_; }
  Index snps() const { return data_.snps; }
  Index exposures() const { return data_.exposures; }
  const Matrix& correlation(bool overlap) const { return errors_.correlation(overlap); }
  const Moments& moments() const { return moments_; }
  const Strength& strength() const { return strength_; }
  // The inverse of the sum of x x'.
  const Matrix& inverse_gram() const { return inverse_gram_; }

  // The sum over SNPs of the covariance of (x, y).
  Matrix noise(bool overlap) const { return moments_.ses.cwiseProduct(correlation(overlap)); }
  // [A b; b' .]: the cross-products of (x, y) less their noise. With weights, it is not symmetric.
  Matrix debiased(bool overlap) const;
  Vector ivw_estimate() const;
  // tau2 for each column (-beta, 1) of theta; it may be negative.
  Vector tau2(const Matrix& theta, bool overlap) const;

  // Q for each candidate. The first call also sums the conditional F statistics, in the same pass.
  Vector q(const Candidates& candidates, bool overlap);
  const Vector& conditional_f();

  Index weighted_snps() const;
  // Throws unless there are `extra` more SNPs than exposures.
  void require_spare_snps(Index extra, const char* method) const;

 private:
  Problem(const Problem& plain, bool overlap);

  Data data_;
  const ErrorModel& errors_;
  const Execution& execution_;
  const Selection* selection_ = nullptr;
  Vector shares_;
  std::array<std::unique_ptr<Problem>, 2> corrected_;
  std::optional<Weights> weights_;
  Moments moments_;
  Matrix inverse_gram_;
  Strength strength_;
  Vector conditional_f_;
};

}  // namespace srivw

#endif  // SRIVW_PASSES_PROBLEM_H_

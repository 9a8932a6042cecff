#ifndef SRIVW_BIND_CONVERT_H_
#define SRIVW_BIND_CONVERT_H_

// Conversions between R's objects and the core's.

#include "core/common/error.h"
#include "core/estimators/estimator.h"
// R's headers define macros that must not reach Eigen's, so they come last.
#include <Rcpp/Lightest>

namespace srivw {

// A list's element by exact name, or NULL.
SEXP field(SEXP list, const char* name);

// R's validator judges the data. These only refuse, by FitError, shapes that are unsafe to read.
Data to_data(SEXP data);
Matrix to_correlation(SEXP data);
SEXP exposure_names(SEXP data);

Options to_options(SEXP options);
std::uint64_t to_seed(double seed);
// Its poll lets R interrupt the work.
Execution to_execution(int threads);

Rcpp::NumericVector to_r(const Vector& values);
Rcpp::NumericMatrix to_r(const Matrix& values);

// Collects the fields of a named list.
class ListBuilder {
 public:
  void add(const char* name, SEXP value);
  Rcpp::List finish() const;

 private:
  static constexpr R_xlen_t kCapacity = 24;
  Rcpp::List values_ = Rcpp::List(kCapacity);
  std::vector<const char*> names_;
};

// Runs `body`. A FitError becomes a string named by its kind, which R turns into a condition.
SEXP catch_fit_error(const std::function<SEXP()>& body);

}  // namespace srivw

#endif  // SRIVW_BIND_CONVERT_H_

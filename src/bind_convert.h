#ifndef SRIVW_BIND_CONVERT_H_
#define SRIVW_BIND_CONVERT_H_

// Conversions between R's objects and the core's.

#include "core/common/error.h"
#include "core/estimators/estimator.h"
// R's headers define macros that must not reach Eigen's, so they come last.
#include "bind_basics.h"

namespace srivw {

// R's validator judges the data. These only refuse, by FitError, shapes that are unsafe to read.
Data to_data(SEXP data);
Matrix to_correlation(SEXP data);
SEXP exposure_names(SEXP data);

Options to_options(SEXP options);
std::uint64_t to_seed(double seed);

Rcpp::NumericVector to_r(const Vector& values);
Rcpp::NumericMatrix to_r(const Matrix& values);

// Runs `body`. A FitError becomes a string named by its kind, which R turns into a condition.
SEXP catch_fit_error(const std::function<SEXP()>& body);

}  // namespace srivw

#endif  // SRIVW_BIND_CONVERT_H_

#include "bind_convert.h"

#include <algorithm>

namespace srivw {
namespace {

[[noreturn]] void throw_malformed() {
  throw FitError("malformed", "The fields of this mvmr_data do not have their usual shapes.");
}

const double* doubles(SEXP values, R_xlen_t length) {
  if (TYPEOF(values) != REALSXP || Rf_xlength(values) != length) throw_malformed();
  return REAL_RO(values);
}

SEXP matrix_field(SEXP data, const char* name) {
  SEXP matrix = field(data, name);
  if (!Rf_isMatrix(matrix)) throw_malformed();
  return matrix;
}

SEXP column_names(SEXP matrix) {
  SEXP dimnames = Rf_getAttrib(matrix, R_DimNamesSymbol);
  return Rf_isNull(dimnames) ? dimnames : VECTOR_ELT(dimnames, 1);
}

}  // namespace

SEXP exposure_names(SEXP data) { return column_names(matrix_field(data, "beta_exposure")); }

Data to_data(SEXP data) {
  SEXP beta = matrix_field(data, "beta_exposure");
  SEXP se = matrix_field(data, "se_exposure");
  const Count snps = Rf_nrows(beta);
  const Count exposures = Rf_ncols(beta);
  if (exposures < 1 || snps < exposures || Rf_nrows(se) != snps) throw_malformed();
  return {doubles(beta, snps * exposures),
          doubles(se, snps * exposures),
          doubles(field(data, "beta_outcome"), snps),
          doubles(field(data, "se_outcome"), snps),
          snps,
          exposures};
}

Matrix to_correlation(SEXP data) {
  SEXP correlation = matrix_field(data, "error_cor");
  const Index exposures = Rf_ncols(matrix_field(data, "beta_exposure"));
  const Index size = Rf_nrows(correlation);
  if (size != exposures && size != exposures + 1) throw_malformed();
  return MatrixView(doubles(correlation, size * size), size, size);
}

Options to_options(SEXP options) {
  Options result;
  SEXP names = Rf_getAttrib(options, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    const char* name = CHAR(STRING_ELT(names, i));
    SEXP value = VECTOR_ELT(options, i);
    if (Rf_isString(value)) {
      result.words[name] = Rcpp::as<std::string>(value);
    } else {
      result.numbers[name] =
          Rf_isNull(value) ? std::vector<double>() : Rcpp::as<std::vector<double>>(value);
    }
  }
  return result;
}

std::uint64_t to_seed(double seed) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(seed));
}

Rcpp::NumericVector to_r(const Vector& values) {
  return {values.data(), values.data() + values.size()};
}

Rcpp::NumericMatrix to_r(const Matrix& values) {
  return {static_cast<int>(values.rows()), static_cast<int>(values.cols()), values.data()};
}

SEXP catch_fit_error(const std::function<SEXP()>& body) {
  try {
    return body();
  } catch (const FitError& error) {
    return Rcpp::CharacterVector::create(Rcpp::Named(error.kind()) = error.what());
  }
}

}  // namespace srivw

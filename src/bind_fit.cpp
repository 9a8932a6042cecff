#include "bind_selection.h"

namespace {

using srivw::Matrix;
using srivw::Vector;

struct DetailToR {
  Rcpp::RObject operator()(bool value) const { return Rf_ScalarLogical(value ? TRUE : FALSE); }
  Rcpp::RObject operator()(double value) const { return Rf_ScalarReal(value); }
  template <typename Values>
  Rcpp::RObject operator()(const Values& values) const {
    return static_cast<SEXP>(srivw::to_r(values));
  }
};

Rcpp::NumericVector by_exposure(const Vector& values, SEXP names) {
  Rcpp::NumericVector result = srivw::to_r(values);
  Rf_setAttrib(result, R_NamesSymbol, names);
  return result;
}

Rcpp::NumericMatrix by_exposure(const Matrix& values, SEXP names) {
  Rcpp::NumericMatrix result = srivw::to_r(values);
  Rf_setAttrib(result, R_DimNamesSymbol, Rcpp::List::create(names, names));
  return result;
}

bool is_true(SEXP options, const char* name) {
  return Rf_asLogical(srivw::field(options, name)) == TRUE;
}

}  // namespace

// The numbers of a fit, or with no method those of instrument strength alone.
// [[Rcpp::export(rng = false)]]
SEXP core_fit(SEXP data, const std::string& method, SEXP options, double seed, int threads) {
  return srivw::catch_fit_error([&]() -> SEXP {
    const srivw::Data view = srivw::to_data(data);
    const srivw::ErrorModel errors(srivw::to_correlation(data), view.exposures);
    const srivw::Execution execution = srivw::to_execution(threads);
    const std::optional<srivw::Selection> selection = srivw::to_selection(data, view);
    srivw::Problem problem(view, errors, execution, selection ? &*selection : nullptr);
    SEXP names = srivw::exposure_names(data);
    srivw::ListBuilder result;
    if (!method.empty()) {
      const srivw::Fit fit = srivw::make_estimator(method, srivw::to_options(options))(
          problem, {srivw::to_seed(seed), true});
      result.add("coefficients", by_exposure(fit.estimate, names));
      result.add("std_error", by_exposure(Vector(fit.covariance.diagonal().cwiseSqrt()), names));
      result.add("vcov", by_exposure(fit.covariance, names));
      result.add("converged", DetailToR()(fit.converged));
      if (fit.df.size() > 0) result.add("df", by_exposure(fit.df, names));
      for (const auto& [name, value] : fit.details) {
        result.add(name, std::visit(DetailToR(), value));
      }
    }
    const srivw::Problem& measured = is_true(options, "winners_curse")
                                         ? problem.corrected(is_true(options, "overlap"))
                                         : problem;
    const srivw::Strength& strength = measured.strength();
    result.add("n_snps", Rf_ScalarInteger(static_cast<int>(view.snps)));
    result.add("strength", Rf_ScalarReal(strength.value));
    result.add("strength_matrix", by_exposure(strength.matrix, names));
    result.add("eigenvalues", srivw::to_r(Vector(strength.eigenvalues.reverse())));
    result.add("conditional_f", by_exposure(problem.conditional_f(), names));
    if (const srivw::Weights* weights = measured.weights()) {
      result.add("uncorrected_strength", Rf_ScalarReal(problem.strength().value));
      result.add("snp_weights", srivw::to_r(weights->shares()));
    }
    return result.finish();
  });
}

#include <map>
#include <string_view>

#include "bind_selection.h"

namespace {

using srivw::Index;
using srivw::Matrix;
using srivw::Vector;

// Named results with a column for each outcome, which is NaN until it is set.
class Results {
 public:
  explicit Results(Index outcomes) : outcomes_(outcomes) {}

  void set(const char* name, Index outcome, const Vector& values) {
    Matrix& table = tables_[name];
    if (table.size() == 0) table.setConstant(values.size(), outcomes_, srivw::kNaN);
    table.col(outcome) = values;
  }

  Rcpp::List finish() const {
    srivw::ListBuilder list;
    for (const auto& [name, table] : tables_) list.add(name.data(), srivw::to_r(table));
    return list.finish();
  }

 private:
  Index outcomes_;
  std::map<std::string_view, Matrix> tables_;  // The names are string literals.
};

}  // namespace

// Fits the exposures of `data` to each column of `beta` and `se`, as core_fit() would. A fit that
// fails or does not converge is left NaN. Only details with a value for each exposure are given.
// [[Rcpp::export(rng = false)]]
SEXP core_fit_outcomes(SEXP data, const Rcpp::NumericMatrix& beta, const Rcpp::NumericMatrix& se,
                       const std::string& method, SEXP options, bool corrected) {
  srivw::Data view = srivw::to_data(data);
  if (beta.nrow() != view.snps || se.nrow() != view.snps || beta.ncol() != se.ncol()) {
    Rcpp::stop("The outcomes do not suit the exposures");
  }
  const srivw::ErrorModel errors(srivw::to_correlation(data), view.exposures);
  const srivw::Execution execution = srivw::to_execution(1);
  const std::optional<srivw::Selection> selection = srivw::to_selection(data, view);
  const srivw::Options settings = srivw::to_options(options);
  const srivw::Estimator estimator = srivw::make_estimator(method, settings);
  Results results(beta.ncol());
  for (Index j = 0; j < beta.ncol(); ++j) {
    execution.poll();
    view.beta_outcome = beta.begin() + j * view.snps;
    view.se_outcome = se.begin() + j * view.snps;
    try {
      srivw::Problem problem(view, errors, execution, selection ? &*selection : nullptr);
      const srivw::Fit fit = estimator(problem, {0, true});
      if (!fit.converged) continue;
      const double strength =
          (corrected ? problem.corrected(settings.flag("overlap")) : problem).strength().value;
      results.set("strength", j, Vector::Constant(1, strength));
      results.set("conditional_f", j, problem.conditional_f());
      results.set("coefficients", j, fit.estimate);
      results.set("std_error", j, fit.covariance.diagonal().cwiseSqrt());
      if (fit.df.size() > 0) results.set("df", j, fit.df);
      for (const auto& [name, detail] : fit.details) {
        const auto* values = std::get_if<Vector>(&detail);
        if (values != nullptr && values->size() == view.exposures) results.set(name, j, *values);
      }
    } catch (const srivw::FitError&) {
      continue;  // R fits it again alone, for the message.
    }
  }
  return results.finish();
}

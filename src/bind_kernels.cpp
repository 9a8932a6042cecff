// Access to the vector paths, for the tests and the benchmark.

#include "bind_convert.h"

// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_vector_paths() {
  std::vector<std::string> names;
  for (const srivw::Kernels* path : srivw::available_kernels()) names.emplace_back(path->name);
  return names;
}

// Returns the path that was in use.
// [[Rcpp::export(rng = false)]]
std::string core_select_vector_path(const std::string& name) {
  std::string previous = srivw::kernels().name;
  srivw::select_kernels(name);
  return previous;
}

// Q at t = 0 for each column of `beta`: the sweep alone.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_sweep(SEXP data, const Rcpp::NumericMatrix& beta) {
  const srivw::Data view = srivw::to_data(data);
  if (beta.nrow() != view.exposures) Rcpp::stop("beta needs a row for each exposure");
  const srivw::ErrorModel errors(srivw::to_correlation(data), view.exposures);
  srivw::Candidates candidates{srivw::Matrix::Ones(view.exposures + 1, beta.ncol()),
                               srivw::Vector::Zero(beta.ncol())};
  candidates.theta.topRows(view.exposures) =
      -srivw::MatrixView(REAL_RO(beta), beta.nrow(), beta.ncol());
  return srivw::to_r(srivw::sum_q(view, srivw::Execution(), errors.correlation(false), candidates));
}

// [[Rcpp::export(rng = false)]]
double core_multiply_add(int rounds) { return srivw::kernels().burn(rounds); }

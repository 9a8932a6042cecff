#include <algorithm>
#include <stdexcept>

#include "core/ld/components.h"
#include "core/ld/panel.h"
#include "core/ld/regression.h"
// This comes after the core's headers, since it brings in R's.
#include "bind_convert.h"

namespace {

void require(bool holds) {
  if (!holds) throw std::invalid_argument("The arguments do not fit together.");
}

srivw::MatrixView to_view(SEXP values, srivw::Index rows) {
  require(TYPEOF(values) == REALSXP && Rf_nrows(values) == rows && Rf_xlength(values) > 0);
  return {REAL_RO(values), rows, Rf_ncols(values)};
}

std::vector<int> integers(SEXP list, const char* name) {
  return Rcpp::as<std::vector<int>>(srivw::field(list, name));
}

srivw::Chromosome to_chromosome(SEXP list) {
  srivw::Chromosome result{Rcpp::as<std::string>(srivw::field(list, "bed")),
                           integers(list, "copies")};
  require(!result.copies.empty());
  return result;
}

// R counts records from 1.
std::vector<int> from_zero(std::vector<int> records) {
  for (int& record : records) {
    require(record > 0);
    --record;
  }
  return records;
}

srivw::Sites to_sites(SEXP list) {
  srivw::Sites result{from_zero(integers(list, "record")), integers(list, "pos")};
  require(result.record.size() == result.position.size() &&
          std::is_sorted(result.position.begin(), result.position.end()));
  return result;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP core_ld_matrix(SEXP chromosome, const std::vector<int>& records, int threads) {
  const auto size = static_cast<int>(records.size());
  Rcpp::NumericMatrix r(size, size);
  srivw::ld_matrix(to_chromosome(chromosome), from_zero(records), r.begin(),
                   srivw::to_execution(threads));
  return r;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_ld_pairs(SEXP chromosome, const std::vector<int>& first,
                                  const std::vector<int>& second) {
  require(first.size() == second.size());
  return srivw::ld_pairs(to_chromosome(chromosome), from_zero(first), from_zero(second),
                         srivw::to_execution(1));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_ld_frequencies(SEXP chromosome, const std::vector<int>& records) {
  return srivw::first_allele_frequencies(to_chromosome(chromosome), from_zero(records),
                                         srivw::to_execution(1));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_ld_scores(SEXP chromosome, SEXP targets, SEXP panel, double radius,
                                   double least_frequency, int threads) {
  return srivw::ld_scores(to_chromosome(chromosome), to_sites(targets), to_sites(panel), radius,
                          least_frequency, srivw::to_execution(threads));
}

// A row for each pair: its places in `targets` and `panel`, from 1, and its r.
// [[Rcpp::export(rng = false)]]
SEXP core_ld_partners(SEXP chromosome, SEXP targets, SEXP panel, double radius, double least_r2,
                      int threads) {
  const std::vector<srivw::Partner> partners =
      srivw::ld_partners(to_chromosome(chromosome), to_sites(targets), to_sites(panel), radius,
                         least_r2, srivw::to_execution(threads));
  Rcpp::NumericMatrix pairs(static_cast<int>(partners.size()), 3);
  for (std::size_t i = 0; i < partners.size(); ++i) {
    pairs(i, 0) = static_cast<double>(partners[i].target + 1);
    pairs(i, 1) = static_cast<double>(partners[i].site + 1);
    pairs(i, 2) = partners[i].r;
  }
  return pairs;
}

// [[Rcpp::export(rng = false)]]
SEXP core_score_regression(SEXP z, SEXP score, int runs) {
  const srivw::Index snps = Rf_xlength(score);
  require(runs > 1);
  const srivw::ScoreRegression fit = srivw::regress_on_scores(
      to_view(z, snps), to_view(score, snps), runs, srivw::to_execution(1));
  srivw::ListBuilder result;
  result.add("cor", srivw::to_r(fit.correlation));
  result.add("se", srivw::to_r(fit.standard_error));
  result.add("n", srivw::to_r(fit.snps));
  result.add("variance", srivw::to_r(fit.variance));
  return result.finish();
}

// [[Rcpp::export(rng = false)]]
SEXP core_decorrelate(SEXP ld, SEXP effects, SEXP errors, SEXP rank, double variance) {
  return srivw::catch_fit_error([&]() -> SEXP {
    const srivw::Index snps = Rf_ncols(ld);
    require(Rf_ncols(effects) == Rf_ncols(errors));
    const srivw::Components components = srivw::decorrelate(
        {to_view(ld, snps), to_view(effects, snps), to_view(errors, snps), to_view(rank, snps)},
        variance, srivw::to_execution(1));
    srivw::ListBuilder result;
    result.add("beta", srivw::to_r(components.effects));
    result.add("se", srivw::to_r(components.errors));
    result.add("eigenvalue", srivw::to_r(components.eigenvalues));
    result.add("lead", srivw::to_r(components.lead));
    result.add("least", Rf_ScalarReal(components.least_eigenvalue));
    result.add("discord", srivw::to_r(components.discord));
    return result.finish();
  });
}

#include "core/estimators/robust.h"
#include "core/inference/score_set.h"
// This comes after the core's headers, since it brings in R's.
#include "bind_selection.h"

// Score sets for the exposures at `positions`, and the statistic at each one's null value.
// [[Rcpp::export(rng = false)]]
SEXP core_score(SEXP data, bool pleiotropy, bool overlap, const std::vector<int>& positions,
                const std::vector<double>& null_values, double quantile, bool winners_curse = false,
                bool robust = false) {
  return srivw::catch_fit_error([&]() -> SEXP {
    const srivw::Data view = srivw::to_data(data);
    std::vector<srivw::Index> exposures;
    for (const int position : positions) {
      if (position < 1 || position > view.exposures) Rcpp::stop("No such exposure");
      exposures.push_back(position - 1);
    }
    const srivw::ErrorModel errors(srivw::to_correlation(data), view.exposures);
    const srivw::Execution execution = srivw::to_execution(1);
    const std::optional<srivw::Selection> selection = srivw::to_selection(data, view);
    srivw::Problem plain(view, errors, execution, selection ? &*selection : nullptr);
    const auto score = srivw::make_score(plain, {pleiotropy, overlap, winners_curse, robust});
    std::vector<double> statistics;
    std::vector<std::vector<double>> bounds;
    for (const srivw::ScoreSet& set : srivw::score_sets(*score, exposures, null_values, quantile)) {
      statistics.push_back(set.statistic);
      bounds.push_back(set.bounds);
    }
    srivw::ListBuilder result;
    result.add("statistic", Rcpp::wrap(statistics));
    result.add("bounds", Rcpp::wrap(bounds));
    return result.finish();
  });
}

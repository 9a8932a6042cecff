#ifndef SRIVW_BIND_SELECTION_H_
#define SRIVW_BIND_SELECTION_H_

#include <optional>

#include "bind_convert.h"

namespace srivw {

// The selection that an mvmr_data records, if any. Throws FitError unless its shapes suit `view`.
inline std::optional<Selection> to_selection(SEXP data, const Data& view) {
  SEXP record = field(data, "selection");
  if (Rf_isNull(record)) return {};
  SEXP margin = field(record, "margin");
  SEXP slope = field(record, "slope");
  SEXP index = Rf_getAttrib(data, Rf_install("index"));
  SEXP correlation = field(index, "error_cor");
  SEXP trait = field(index, "trait");
  const auto require = [](bool condition) {
    if (!condition) throw FitError("malformed", "The data's `selection` does not suit their SNPs.");
  };
  const auto has = [](SEXP values, R_xlen_t length) {
    return TYPEOF(values) == REALSXP && Rf_xlength(values) == length;
  };
  require(Rf_isMatrix(slope) != FALSE);
  const Index selecting = Rf_ncols(slope);
  require(has(margin, view.snps) && has(slope, view.snps * selecting) &&
          has(correlation, (selecting + 1) * (selecting + 1)) && TYPEOF(trait) == INTSXP &&
          Rf_xlength(trait) == view.exposures);
  Selection selection{REAL_RO(margin),
                      REAL_RO(slope),
                      MatrixView(REAL_RO(correlation), selecting + 1, selecting + 1),
                      {}};
  for (Index a = 0; a < view.exposures; ++a) {
    const Index position = INTEGER_ELT(trait, a);
    require(position >= 1 && position <= selecting);
    selection.traits.push_back(position - 1);
  }
  return selection;
}

}  // namespace srivw

#endif  // SRIVW_BIND_SELECTION_H_

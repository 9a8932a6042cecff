#include "bind_basics.h"

#include <chrono>
#include <cstring>
#include <stdexcept>

namespace srivw {

SEXP field(SEXP list, const char* name) {
  if (TYPEOF(list) != VECSXP) return R_NilValue;
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

Execution to_execution(int threads) {
  using Clock = std::chrono::steady_clock;
  return {threads, [last = Clock::now()]() mutable {
            const Clock::time_point now = Clock::now();
            if (now - last < std::chrono::milliseconds(20)) return;
            last = now;
            // Unlike Rcpp::checkUserInterrupt(), this keeps a time limit's error an error.
            Rcpp::unwindProtect([] {
              R_CheckUserInterrupt();
              return R_NilValue;
            });
          }};
}

void ListBuilder::add(const char* name, SEXP value) {
  const auto size = static_cast<R_xlen_t>(names_.size());
  if (size == kCapacity) throw std::length_error("Too many fields for a ListBuilder");
  SET_VECTOR_ELT(values_, size, value);
  names_.push_back(name);
}

Rcpp::List ListBuilder::finish() const {
  const auto size = static_cast<R_xlen_t>(names_.size());
  Rcpp::List result(Rf_xlengthgets(values_, size));
  const Rcpp::Shield<SEXP> names(Rf_allocVector(STRSXP, size));
  for (R_xlen_t i = 0; i < size; ++i) SET_STRING_ELT(names, i, Rf_mkChar(names_[i]));
  Rf_setAttrib(result, R_NamesSymbol, names);
  return result;
}

}  // namespace srivw

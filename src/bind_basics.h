#pragma once

// What all bindings share, and which needs no Eigen.

#include <Rcpp/Lightest>
#include <vector>

#include "core/common/parallel.h"

namespace srivw {

// A list's element by exact name, or NULL.
SEXP field(SEXP list, const char* name);

// Its poll lets R interrupt the work.
Execution to_execution(int threads);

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

}  // namespace srivw

#pragma once

// R's strings as views, for the bindings of the reader.

#include <Rcpp/Lightest>
#include <string_view>

namespace srivw {

// NA is empty.
inline std::string_view text_at(SEXP strings, R_xlen_t i) {
  SEXP string = STRING_ELT(strings, i);
  if (string == NA_STRING) return {};
  return {CHAR(string), static_cast<std::size_t>(LENGTH(string))};
}

// Empty is NA. Text that is not UTF-8 after all is for R to mend.
inline void set_text(SEXP strings, R_xlen_t i, std::string_view text) {
  SET_STRING_ELT(strings, i,
                 text.empty()
                     ? NA_STRING
                     : Rf_mkCharLenCE(text.data(), static_cast<int>(text.size()), CE_UTF8));
}

}  // namespace srivw

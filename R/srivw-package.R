#' @keywords internal
#' @useDynLib srivw, .registration = TRUE
#' @importFrom Rcpp sourceCpp
"_PACKAGE"

# ggplot2 supplies this pronoun while it evaluates aesthetics; importing it would load rlang.
utils::globalVariables(".data")

# Stored in every object that users may save, so that later releases know how to open it.
format_version <- 1L

max_exposures <- 300L
max_snps <- 5e7

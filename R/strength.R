#' Instrument strength
#'
#' Measures how much the SNPs say about the exposures, jointly.
#'
#' With `z` holding each SNP's exposure z-scores, `P` their error correlation and `p` SNPs, the
#' strength matrix is `P^(-1/2) (sum z z') P^(-1/2) - p I`. *Strength* is its least eigenvalue over
#' `sqrt(p)`. Wu, Kang and Ye ask for at least 7 before trusting SRIVW's intervals; it can be
#' negative when some combination of exposures has no instruments.
#'
#' *Conditional F* is that of `MVMR::strength_mvmr()`, which gave the paper's figures: one
#' exposure's effects are regressed on the others' without weights or intercept, and the squared
#' residuals, each over its variance, are averaged over the `p` SNPs. The paper's text describes a
#' weighted variant divided by `p - K + 1`, which is not reported here. Conditional F above 10 is
#' the usual rule for MV-IVW; SRIVW does not need it.
#'
#' @inheritParams mvmr_srivw
#' @return An `mvmr_strength`: a list of `strength`, `strength_matrix`, its `eigenvalues` from
#'   largest to least, `conditional_f` and `n_snps`. Every fit has the same fields.
#' @seealso [mvmr_weakest()] for what limits strength.
#' @export
#' @examples
#' mvmr_strength(mvmr_example())
mvmr_strength <- function(data, ...) {
  call <- environment()
  measure_strength(ready_data(data, list(...), call), call)
}

#' @param data `<mvmr_data>` The data.
#' @param call `<environment>` The user's call.
#' @noRd
measure_strength <- function(data, call) {
  numbers <- core_fit(data, "", list(), 0, 1L)
  if (is.character(numbers)) {
    numbers <- unwrap_core(core_fit(recheck_data(data, numbers, call), "", list(), 0, 1L), call)
  }
  structure(c(numbers, format_version = format_version), class = "mvmr_strength")
}

#' @export
print.mvmr_strength <- function(x, ...) {
  cat_fields(c(
    SNPs = format_count(x$n_snps),
    Strength = describe_strength(x$strength),
    Eigenvalues = list_some(sprintf("%.4g", x$eigenvalues), 12L),
    `Conditional F` = list_some(sprintf("%s %.1f", names(x$conditional_f), x$conditional_f), 40L)
  ))
  invisible(x)
}

#' Strength with a verdict in words
#'
#' @param strength `<number>` The instrument strength.
#' @noRd
describe_strength <- function(strength) {
  verdict <- if (strength < weak_strength) {
    "weak (under 7): use score intervals"
  } else {
    "adequate for SRIVW (7 or more)"
  }
  paste0(format_strength(strength), ", ", verdict)
}

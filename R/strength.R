#' Instrument strength
#'
#' Measures how much the SNPs say about the exposures, jointly.
#'
#' With `z` holding each SNP's exposure z-scores, `P` their error correlation and `p` SNPs, the
#' strength matrix is `P^(-1/2) (sum z z') P^(-1/2) - p I`. *Strength* is its least eigenvalue over
#' `sqrt(p)`. Wu, Kang and Ye ask for at least 7 before trusting SRIVW's intervals; it can be
#' negative when some combination of exposures has no instruments.
#'
#' Even with no signal, strength stays above `((sqrt(p) - sqrt(K) - 2)^2 - p) / sqrt(p)` almost
#' always. Under that, the data refute the error correlation or the standard errors, and no interval
#' can be trusted; this function and every fit then warn, with class `srivw_warning_error_cor`.
#'
#' *Conditional F* is that of `MVMR::strength_mvmr()`, which gave the paper's figures: one
#' exposure's effects are regressed on the others' without weights or intercept, and the squared
#' residuals, each over its variance, are averaged over the `p` SNPs. The paper's text describes a
#' weighted variant divided by `p - K + 1`, which is not reported here. Conditional F above 10 is
#' the usual rule for MV-IVW; SRIVW does not need it.
#'
#' Correlated SNPs overstate both measures, and give a warning: pass them through
#' [mvmr_decorrelate()] first.
#'
#' @inheritParams mvmr_srivw
#' @param winners_curse `<flag>` Correct for selecting the SNPs in these same data, as
#'   [mvmr_srivw()] does. For a fit, the default is what the fit did.
#' @return An `mvmr_strength`: a list of `strength`, `strength_matrix`, its `eigenvalues` from
#'   largest to least, `conditional_f` and `n_snps`. Once corrected, it also has
#'   `uncorrected_strength` and `snp_weights`. Every fit has the same fields.
#' @seealso [mvmr_weakest()] for what limits strength.
#' @export
#' @examples
#' mvmr_strength(mvmr_example())
mvmr_strength <- function(data, ..., winners_curse = FALSE) {
  call <- environment()
  check_flag(winners_curse, "winners_curse", call)
  if (missing(winners_curse) && !missing(data) && inherits(data, "mvmr_fit")) {
    winners_curse <- isTRUE(data[["winners_curse"]])
  }
  data <- ready_data(data, list(...), call)
  strength <- measure_strength(data, call, winners_curse)
  # To ask for strength is to be told of it, so there is no warning that it is weak.
  cautions <- c(
    if (winners_curse) selection_caution(data), ld_caution(data), error_cor_caution(strength, data)
  )
  signal_notes(cautions)
  structure(strength, remarks = data_remarks(data, !is.null(strength[["uncorrected_strength"]])))
}

measure_strength <- function(data, call, winners_curse = FALSE) {
  numbers <- unwrap_core(core_fit(data, "", list(winners_curse = winners_curse), 0, 1L), call)
  structure(c(numbers, format_version = format_version), class = "mvmr_strength")
}

#' @export
print.mvmr_strength <- function(x, ...) {
  cat_fields(c(
    SNPs = format_count(x$n_snps),
    Strength = describe_strength(x),
    Eigenvalues = list_some(sprintf("%.4g", x$eigenvalues), 12L),
    `Conditional F` = list_some(sprintf("%s %.1f", names(x$conditional_f), x$conditional_f), 40L),
    attr(x, "remarks")
  ))
  invisible(x)
}

# The strength of a fit or an `mvmr_strength`, with a verdict in words.
describe_strength <- function(x) {
  verdict <- if (fit_refutes_error_cor(x)) {
    "too low to be true: error_cor or the SEs are wrong, and no interval can be trusted"
  } else if (!has_weak_strength(x)) {
    sprintf("adequate for SRIVW (%g or more)", needed_strength(x))
  } else if (identical(x[["intervals"]], "score")) {
    sprintf("weak (under %g): rely on the intervals, not on the estimates", needed_strength(x))
  } else {
    sprintf("weak (under %g): use score intervals", needed_strength(x))
  }
  corrected <- if (!is.null(x[["uncorrected_strength"]])) {
    paste0(" (", format_strength(x$uncorrected_strength), " with the winner's curse)")
  }
  paste0(format_strength(x$strength), corrected, ", ", verdict)
}

# The weakest combination of the exposures' z-scores, with its largest entry positive.
weakest_loading <- function(strength, data) {
  k <- ncol(data$beta_exposure)
  correlation <- data$error_cor[seq_len(k), seq_len(k), drop = FALSE]
  loading <- matrix_power(correlation, -0.5) %*% eigen(strength$strength_matrix, TRUE)$vectors[, k]
  as.vector(loading) / sqrt(sum(loading^2)) * sign(loading[which.max(abs(loading))])
}

#' Take summary statistics from a table or another package's object
#'
#' Every estimator passes its `data` and `...` here, so `mvmr_srivw(x, outcome = "CAD")` works on
#' all of these. The other packages need not be installed, and `x` is never changed.
#'
#' | `x` | Recognised by |
#' | --- | --- |
#' | A wide data frame or matrix | Pairs such as `LDL_beta`, `LDL_se` or `beta.LDL`, `se.LDL` |
#' | `MVMR::format_mvmr()` | `betaX1`, `sebetaX1`, ..., `betaYG`, `sebetaYG` |
#' | `GRAPPLE::getInput()`, or its `$data` | `gamma_exp1`, `se_exp1`, ..., `gamma_out1`, `se_out1` |
#' | `TwoSampleMR::mv_harmonise_data()` | `exposure_beta`, `exposure_se`, `expname`, ... |
#' | `MendelianRandomization::mr_mvinput()` | Its slots; SNPs in LD (r2 over 0.01) are refused |
#' | A list | The argument names of [mvmr_data()]; the outcomes may be matrices |
#' | A path | See [mvmr_read()] |
#'
#' In column names, `b`, `effect`, `estimate`, `coef` and `logOR` also mean an effect, and `sebeta`,
#' `stderr` and `standard_error` its standard error, before or after the trait and in any case. IDs
#' come from a column such as `SNP`, `rsid` or `variant_id`, or from the row names.
#'
#' @inheritSection mvmr_data The error correlation
#' @param x `<data.frame | matrix | list | string | mvmr_data>` Harmonised summary statistics.
#' @param exposures `<character | numeric | NULL>` The exposures, by name or position; by default,
#'   all of them. Names relabel: `c(HDL = 1, LDL = 2)`. A wide table counts its traits together, in
#'   the order of their effect columns. The other forms count exposures and outcomes separately.
#' @param outcome `<string | number | NULL>` The outcome, likewise. It is never guessed: a wide
#'   table needs it, and so does any input with several outcomes.
#' @inheritParams mvmr_data
#' @param ... For methods. Here, any other argument is an error.
#' @param p_threshold `<number | NULL>` Keep only the SNPs whose `selection_pvals` is below this.
#'
#' @return An [mvmr_data].
#' @export
#' @examples
#' lipids <- read.csv(system.file("extdata", "lipids.csv", package = "srivw"))
#' names(lipids)
#' as_mvmr_data(lipids, outcome = "CAD")
#' as_mvmr_data(lipids, exposures = c("LDL", Triglycerides = "TG"), outcome = "CAD")
as_mvmr_data <- function(x, exposures = NULL, outcome = NULL, error_cor = NULL, ...) {
  if (missing(x)) abort_srivw("{.arg x} is missing.", "argument", environment())
  # Dispatch on an S4 object would try to load its package.
  if (isS4(x) && is_mr_mvinput(x)) {
    x <- s4_slots(x)
    return(as_mvmr_data(x, exposures, outcome, error_cor, ...))
  }
  UseMethod("as_mvmr_data")
}

#' @rdname as_mvmr_data
#' @export
as_mvmr_data.default <- function(x, exposures = NULL, outcome = NULL, error_cor = NULL, ...,
                                 p_threshold = NULL) {
  call <- environment()
  check_dots(list(...), character(), call)
  pick_data(as_traits(x, call), exposures, outcome, error_cor, p_threshold, call)
}

#' The door of every estimator
#'
#' @param data `<any>` Anything that `as_mvmr_data()` takes.
#' @param dots `<list>` Its other arguments, as `list(...)`.
#' @param call `<environment>` The user's call.
#' @return A checked `mvmr_data`.
#' @noRd
enter_data <- function(data, dots, call) {
  check_dots(dots, c("exposures", "outcome", "error_cor", "p_threshold"), call)
  force(data)
  # Through the generic, for the sake of other packages' methods.
  convert <- function(...) as_mvmr_data(data, ...)
  tryCatch(do.call(convert, dots, quote = TRUE), srivw_error = function(error) {
    error$call <- if (is.environment(call)) rlang::frame_call(call) else call
    stop(error)
  })
}

#' Pick traits and SNPs from an input, and check them
#'
#' @param traits `<list>` From `as_traits()`.
#' @inheritParams as_mvmr_data
#' @param call `<environment>` The user's call.
#' @return An `mvmr_data`.
#' @noRd
pick_data <- function(traits, exposures, outcome, error_cor, p_threshold, call) {
  if (!is.null(outcome) && length(outcome) != 1L) {
    abort_argument(outcome, "outcome", "one name or position", call)
  }
  cor <- choose_error_cor(traits, error_cor, call)
  traits <- name_from_error_cor(traits, cor, list(exposures, outcome))
  out <- pick_outcomes(traits, outcome, several = FALSE, call)
  ex <- pick_exposures(traits, exposures, out, call)
  matched <- match_error_cor(cor, traits, ex, out, call)
  k <- length(ex)

  left_out <- cut_rows(traits, p_threshold, call)
  exposure <- traits$read(ex, left_out$row)
  result <- traits$read(out, left_out$row)
  data <- new_mvmr_data(
    name_columns(exposure$beta, matched$labels[seq_len(k)]),
    name_columns(exposure$se, matched$labels[seq_len(k)]),
    as.vector(result$beta), as.vector(result$se),
    cut_error_cor(cor$matrix, matched$rows, matched$labels, call),
    traits$snp, matched$labels[[k + 1L]], cor$source
  )
  check_covariance_scale(cor, matched$rows[seq_len(k)], data$se_exposure, call)
  if (!is.null(traits$data)) {
    data <- inherit_data(data, traits$data, same_exposures = is.null(exposures))
  }
  cleaned <- clean_data(data, left_out, call)
  warn_dropped(cleaned$dropped, after = data$dropped)
  cleaned
}

#' Set a matrix's column names, without touching it if it has them
#'
#' @param x `<matrix>` The matrix.
#' @param names `<character>` The names.
#' @noRd
name_columns <- function(x, names) {
  if (!identical(dimnames(x), list(NULL, names))) dimnames(x) <- list(NULL, names)
  x
}

#' Carry an `mvmr_data`'s history, class and extra fields over to one made from it
#'
#' @param data,old `<mvmr_data>` The new one and the old one.
#' @param same_exposures `<flag>` Do the example's true effects still apply?
#' @noRd
inherit_data <- function(data, old, same_exposures) {
  if (is.data.frame(old$dropped)) data$dropped <- old$dropped
  old[names(data)] <- data
  if (!same_exposures) attr(old, "truth") <- NULL
  old
}

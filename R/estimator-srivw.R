#' Spectral-regularized IVW estimator
#'
#' Estimates the direct effect of each exposure on the outcome by the SRIVW estimator of Wu, Kang
#' and Ye. It removes the bias that weak instruments give inverse-variance weighting, and steadies
#' the result by moving small eigenvalues away from zero. `vignette("methods", "srivw")` has the
#' formulas and says which interval to report.
#'
#' @section Tuning:
#' `tuning = "paper"` is the published rule for the regularization parameter `phi`. Its result can
#' depend on the traits' units, and under pleiotropy it can shrink far too much. `"stable"` is this
#' package's rule, supported by simulation and not by the paper; it has neither fault. A fit by the
#' published rule computes the stable one too, and warns when they disagree.
#'
#' @param data `<mvmr_data | any>` Harmonised summary statistics of independent SNPs, in any form
#'   that [as_mvmr_data()] takes.
#' @param ... Passed to [as_mvmr_data()]: `exposures`, `outcome`, `error_cor` and the like.
#' @param pleiotropy `<flag>` Allow for balanced pleiotropy: direct effects of the SNPs on the
#'   outcome, with mean zero and a variance `tau2` that is estimated.
#' @param overlap `<flag>` Allow for overlap between the exposure and outcome samples. It needs an
#'   `error_cor` that covers the outcome. Left unset, it is `FALSE`, with a warning if one of the
#'   outcome's correlations is beyond 0.1 in size.
#' @param tuning `<string>` The rule that chooses `phi`: `"paper"` or `"stable"`.
#' @param phi `<double | NULL>` One value, or a grid of up to 1,000 to choose from, in place of the
#'   rule's grid. It is on that rule's scale. Zero gives the unregularized, debiased estimator.
#' @param threads `<integer>` How many threads may be used. It never changes a result.
#' @return An [mvmr_fit], which also has `phi` and `tau2`.
#' @references Wu, Y., Kang, H. and Ye, T. (2025). A more robust approach to multivariable Mendelian
#'   randomization. *Biometrika*. \doi{10.1093/biomet/asaf053}
#' @family estimators
#' @export
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' fit
#' confint(fit, method = "score")
#'
#' mvmr_srivw(mvmr_example(), pleiotropy = TRUE, tuning = "stable")
mvmr_srivw <- function(data, ..., pleiotropy = FALSE, overlap = FALSE,
                       tuning = c("paper", "stable"), phi = NULL,
                       threads = getOption("srivw.threads", 1L)) {
  call <- environment()
  options <- srivw_options(pleiotropy, overlap, tuning, phi, call)
  run_estimator("srivw", data, list(...), options, call, !missing(overlap), threads)
}

#' @inheritParams mvmr_srivw
#' @param call `<environment>` The user's call.
#' @noRd
srivw_options <- function(pleiotropy = FALSE, overlap = FALSE, tuning = "paper", phi = NULL, call) {
  check_flag(pleiotropy, "pleiotropy", call)
  check_flag(overlap, "overlap", call)
  if (!is.null(phi)) {
    if (!is.numeric(phi) || !length(phi) %in% 1:1000 || !all(is.finite(phi) & phi >= 0)) {
      abort_argument(phi, "phi", "NULL, or 1 to 1,000 finite numbers that are not negative", call)
    }
    phi <- as.double(phi)
  }
  list(
    pleiotropy = pleiotropy, overlap = overlap,
    tuning = match_choice(tuning, c("paper", "stable"), "tuning", call), phi = phi
  )
}

#' @param fit `<mvmr_fit>` A fit by this method.
#' @noRd
describe_srivw <- function(fit) {
  options <- fit$options
  rule <- if (options$tuning == "paper") "the published rule" else "the stable rule"
  how <- switch(min(length(options$phi), 2L) + 1L,
    paste("chosen by", rule),
    paste("as given, on the scale of", rule),
    paste("chosen from the given grid by", rule)
  )
  c(
    Tuning = sprintf("phi = %.4g, %s", fit$phi, how),
    describe_pleiotropy(fit, options$pleiotropy),
    describe_errors(fit),
    Note = if (options$pleiotropy && fit$n_snps < 20 * length(fit$coefficients)) {
      "with so few SNPs for each exposure, score sets cover better than Wald intervals"
    }
  )
}

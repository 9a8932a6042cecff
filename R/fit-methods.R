#' Fitted models
#'
#' Every estimator returns an `mvmr_fit`: a list of plain R values, which [saveRDS()] keeps whole.
#'
#' @section Fields:
#' * `method` and `options`: the estimator's name and settings.
#' * `coefficients`, `std_error`, `vcov`: the effects of the exposures, in their order.
#' * `n_snps`, `strength`, `strength_matrix`, `eigenvalues`, `conditional_f`: see [mvmr_strength()].
#' * `converged`: `FALSE` when an iterative method stopped short.
#' * `data`: the [mvmr_data()] that was fitted.
#' * `format_version`: lets later releases open a saved fit.
#'
#' Each estimator's page lists what it adds. Other fields are internal.
#'
#' @param object `<mvmr_fit>` A fit.
#' @param type `<string>` `"standardised"` divides each SNP's residual by its standard deviation
#'   under the fit, which includes the error in the exposures' effects and any `tau2`. `"raw"` is in
#'   the outcome's units.
#' @param ... Must be empty for `residuals()`; otherwise ignored.
#' @return `coef()` gives the effects, `vcov()` their covariance matrix, `nobs()` the number of
#'   SNPs, and `residuals()` a value for each SNP.
#' @seealso [confint.mvmr_fit()], [summary.mvmr_fit()], [tidy.mvmr_fit()] and [plot.mvmr_fit()];
#'   [srivw-conditions] for the warnings that a fit can raise.
#' @name mvmr_fit
#' @importFrom stats coef confint nobs residuals vcov
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' coef(fit)
#' vcov(fit)
#' nobs(fit)
#' head(residuals(fit))
NULL

#' @rdname mvmr_fit
#' @export
coef.mvmr_fit <- function(object, ...) {
  check_fit(object, environment())
  object$coefficients
}

#' @rdname mvmr_fit
#' @export
vcov.mvmr_fit <- function(object, ...) {
  check_fit(object, environment())
  object$vcov
}

#' @rdname mvmr_fit
#' @export
nobs.mvmr_fit <- function(object, ...) {
  check_fit(object, environment())
  object$n_snps
}

#' @rdname mvmr_fit
#' @export
residuals.mvmr_fit <- function(object, type = c("standardised", "raw"), ...) {
  call <- environment()
  check_fit(object, call)
  check_dots(list(...), character(), call)
  type <- match_choice(type, c("standardised", "raw"), "type", call)
  values <- raw_residuals(object)
  if (type == "standardised") values <- values / sqrt(residual_variance(object) + fit_tau2(object))
  stats::setNames(values, object$data$snp)
}

#' @param fit `<mvmr_fit>` A fit.
#' @noRd
raw_residuals <- function(fit) {
  data <- fit$data
  fitted <- as.vector(data$beta_exposure %*% fit$coefficients)
  if (!is.null(fit[["intercept"]])) {
    fitted <- fitted + fit$intercept * ifelse(data$beta_exposure[, fit$options$orient] < 0, -1, 1)
  }
  unname(data$beta_outcome - fitted)
}

#' The variance that estimation errors alone give each raw residual
#'
#' @param fit `<mvmr_fit>` A fit.
#' @noRd
residual_variance <- function(fit) {
  data <- fit$data
  exposures <- seq_along(fit$coefficients)
  parts <- data$se_exposure * rep(fit$coefficients, each = fit$n_snps)
  variance <- data$se_outcome^2 +
    rowSums(parts * (parts %*% data$error_cor[exposures, exposures, drop = FALSE]))
  if (isTRUE(fit$options$overlap)) {
    rho <- data$error_cor[exposures, length(exposures) + 1L]
    variance <- variance - 2 * data$se_outcome * as.vector(parts %*% rho)
  }
  unname(variance)
}

#' @param fit `<mvmr_fit>` A fit.
#' @noRd
fit_tau2 <- function(fit) {
  if (is.null(fit[["tau2"]])) 0 else fit$tau2
}

#' Does the fit's model have balanced pleiotropy?
#'
#' @param fit `<mvmr_fit>` A fit.
#' @noRd
has_pleiotropy <- function(fit) {
  isTRUE(fit$options$pleiotropy) || identical(fit$options[["se"]], "random") ||
    fit$method == "grapple"
}

# Each SNP's term of Q.
q_shares <- function(fit) {
  raw_residuals(fit)^2 / residual_variance(fit)
}

heterogeneity_test <- function(fit) {
  q <- sum(q_shares(fit))
  df <- fit$n_snps - length(fit$coefficients) - length(fit[["intercept"]])
  p <- if (df > 0L) stats::pchisq(q, df, lower.tail = FALSE) else NA_real_
  list2DF(list(statistic = q, df = df, p.value = p))
}

#' Fitted models
#'
#' Every estimator returns an `mvmr_fit`: a list of plain R values, which [saveRDS()] keeps whole.
#'
#' @section Fields:
#' * `method` and `options`: the estimator's name and settings.
#' * `coefficients`, `std_error`, `vcov`: the effects of the exposures, in their order.
#' * `n_snps`, `strength`, `strength_matrix`, `eigenvalues`, `conditional_f`: see [mvmr_strength()].
#' * `converged`: `FALSE` when an iterative method stopped short.
#' * `data`: the [mvmr_data()] that was fitted. Whatever has a value for each SNP follows its rows,
#'   which lack any that were dropped, and are components if [mvmr_auto()] allowed for LD.
#' * `format_version`: lets later releases open a saved fit. An MRBEE fit saved in version 1 keeps
#'   the `nobs()` and Q that it had, which count its outliers; [update()] gives today's.
#'
#' Each estimator's page lists what it adds. Other fields are internal.
#'
#' @param object `<mvmr_fit>` A fit.
#' @param type `<string>` `"standardised"` divides each SNP's residual by its standard deviation
#'   under the fit, which includes the error in the exposures' effects and any `tau2`. `"raw"` is in
#'   the outcome's units.
#' @param ... Must be empty for `residuals()`; otherwise ignored, unless a name such as
#'   `exponentiate` asks for other numbers.
#' @return `coef()` gives the effects, `vcov()` their covariance matrix, `nobs()` the number of
#'   SNPs that the fit used, and `residuals()` a value for every SNP of its data.
#' @seealso [confint.mvmr_fit()], [summary.mvmr_fit()], [tidy.mvmr_fit()], [update.mvmr_fit()] and
#'   [plot.mvmr_fit()]; [srivw-conditions] for the warnings that a fit can raise.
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
  object <- open_fit(object, environment())
  check_near_misses(list(...), environment())
  object$coefficients
}

#' @rdname mvmr_fit
#' @export
vcov.mvmr_fit <- function(object, ...) {
  object <- open_fit(object, environment())
  check_near_misses(list(...), environment())
  object$vcov
}

#' @rdname mvmr_fit
#' @export
nobs.mvmr_fit <- function(object, ...) {
  object <- open_fit(object, environment())
  count_used(object)
}

#' @rdname mvmr_fit
#' @export
residuals.mvmr_fit <- function(object, type = c("standardised", "raw"), ...) {
  call <- environment()
  object <- open_fit(object, call)
  check_dots(list(...), character(), call)
  type <- match_choice(type, c("standardised", "raw"), "type", call)
  values <- raw_residuals(object)
  if (type == "standardised") values <- values / sqrt(residual_variance(object) + fit_tau2(object))
  stats::setNames(values, object$data$snp)
}

# Where a fit has other rows than the user gave it, values name theirs, so that `[` can check them.
by_row <- function(values, fit) {
  if (is.null(values) || is.null(fit[["decorrelated"]])) values else `names<-`(values, fit$data$snp)
}

raw_residuals <- function(fit) {
  data <- fit$data
  fitted <- as.vector(data$beta_exposure %*% fit$coefficients)
  if (!is.null(fit[["intercept"]])) {
    fitted <- fitted + fit$intercept * ifelse(data$beta_exposure[, fit$options$orient] < 0, -1, 1)
  }
  unname(data$beta_outcome - fitted)
}

# The variance that estimation errors alone give each raw residual.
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

fit_tau2 <- function(fit) {
  if (is.null(fit[["tau2"]])) 0 else fit$tau2
}

# Does the fit's model have balanced pleiotropy?
has_pleiotropy <- function(fit) {
  isTRUE(fit$options$pleiotropy) || identical(fit$options[["se"]], "random") ||
    fit$method == "grapple"
}

# Each row's weight, if a fit set any aside. Fits saved in format version 1 counted every row.
row_weights <- function(fit) {
  if (.subset2(fit, "format_version") > 1L) c(.subset2(fit, "kept"), .subset2(fit, "snp_weights"))
}

used_rows <- function(fit) {
  weights <- row_weights(fit)
  if (is.null(weights)) rep(TRUE, fit$n_snps) else unname(weights) > 0
}

count_used <- function(fit) {
  weights <- row_weights(fit)
  if (is.null(weights)) .subset2(fit, "n_snps") else sum(weights > 0)
}

# Each row's share of Q, and the degrees of freedom.
q_parts <- function(fit) {
  if (is_corrected(fit)) {
    return(corrected_heterogeneity(fit))
  }
  list(
    shares = used_rows(fit) * raw_residuals(fit)^2 / residual_variance(fit),
    df = max(count_used(fit) - length(fit$coefficients) - length(fit[["intercept"]]), 0L)
  )
}

heterogeneity_test <- function(fit) {
  parts <- q_parts(fit)
  q <- max(sum(parts$shares), 0)
  p <- if (parts$df > 0) stats::pchisq(q, parts$df, lower.tail = FALSE) else NA_real_
  list2DF(list(statistic = q, df = parts$df, p.value = p))
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

# nolint start: object_name_linter. The names are broom's and base R's.

#' A fit as a table
#'
#' `tidy()` and `as.data.frame()` give a row for each exposure, and `glance()` one row for the fit,
#' with broom's column names.
#'
#' @param x `<mvmr_fit>` A fit.
#' @param conf.int `<flag>` Include the intervals?
#' @param conf.level `<number>` The confidence level.
#' @param exponentiate `<flag>` Give estimates and intervals as ratios, such as odds ratios for an
#'   outcome on the log-odds scale? Standard errors stay on the log scale.
#' @param method `<string>` `"wald"` or `"score"` tests and intervals; see [confint.mvmr_fit()].
#' @param row.names,optional `<any>` As in [as.data.frame()].
#' @param ... For `as.data.frame()`, the arguments of `tidy()`. Otherwise ignored, as broom's
#'   methods must, unless a name looks like a misspelt argument.
#' @return `tidy()`: a data frame of `term`, `estimate`, `std.error`, `statistic`, `p.value`,
#'   `conf.low` and `conf.high`. With `method = "score"`, `statistic` is the signed root of the
#'   score statistic, the bounds are the outer ones, and `conf.set` writes out each set with its
#'   pieces.
#'
#'   `glance()`: a data frame of `method`, `outcome`, `nobs`, `n_exposures`, `strength`,
#'   `min_conditional_f`, `phi`, `tau2`, the heterogeneity test (`q`, `q_df`, `q_p_value`),
#'   MV-Egger's `intercept`, `intercept_se` and `intercept_p_value`, and `converged`. What a method
#'   lacks is `NA`.
#' @export
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' tidy(fit, exponentiate = TRUE)
#' tidy(fit, method = "score")
#' glance(fit)
tidy.mvmr_fit <- function(x, conf.int = TRUE, conf.level = 0.95, exponentiate = FALSE,
                          method = c("wald", "score"), ...) {
  call <- environment()
  check_near_misses(list(...), call)
  check_flag(conf.int, "conf.int", call)
  check_level(conf.level, "conf.level", call)
  inference <- infer(x, conf.level, method, call, exponentiate = exponentiate)
  table <- inference$table
  if (inference$method == "score") table$conf.set <- format_sets(inference$pieces, table$term)
  if (conf.int) table else table[!startsWith(names(table), "conf.")]
}

#' @rdname tidy.mvmr_fit
#' @export
as.data.frame.mvmr_fit <- function(x, row.names = NULL, optional = FALSE, ...) {
  as.data.frame(tidy(x, ...), row.names = row.names)
}

# nolint end

#' @rdname tidy.mvmr_fit
#' @export
glance.mvmr_fit <- function(x, ...) {
  check_fit(x, environment())
  or_na <- function(name) if (is.null(x[[name]])) NA_real_ else x[[name]]
  test <- heterogeneity_test(x)
  list2DF(list(
    method = x$method, outcome = x$data$outcome, nobs = x$n_snps,
    n_exposures = length(x$coefficients), strength = x$strength,
    min_conditional_f = min(x$conditional_f), phi = or_na("phi"), tau2 = or_na("tau2"),
    q = test$statistic, q_df = test$df, q_p_value = test$p.value,
    intercept = or_na("intercept"), intercept_se = or_na("intercept_se"),
    intercept_p_value = normal_p(or_na("intercept") / or_na("intercept_se")),
    converged = x$converged
  ))
}

#' Refuse names in `...` that look like one of the call's own arguments
#'
#' Table packages pass `tidy()` arguments meant for other models, so those must be let through; but
#' `level = 0.9`, ignored, would give a wrong number.
#'
#' @param dots `<list>` The arguments, as `list(...)`.
#' @param call `<environment>` The user's call.
#' @noRd
check_near_misses <- function(dots, call) {
  if (is.null(names(dots))) {
    return(invisible())
  }
  own <- c("level", "conf.int", "conf.level", "exponentiate", "method")
  near <- apply(utils::adist(names(dots), own, ignore.case = TRUE) <= 2, 1L, any)
  check_dots(dots[near], character(), call)
}

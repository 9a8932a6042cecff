#' Confidence intervals and score sets
#'
#' Wald intervals are the estimate plus or minus a normal quantile times its standard error. Score
#' sets are this package's addition, and hold however weak the instruments are.
#'
#' The score set of an effect holds every value at which the score statistic, minimised over the
#' other effects, is at most the chi-squared(1) quantile. It depends on the data and on what the fit
#' assumed of pleiotropy and overlap, not on the estimate or on `phi`. With weak instruments it can
#' be unbounded, or have several pieces; it is never clipped. MV-Egger, MV-Median and MRBEE allow
#' for invalid instruments and the score does not, so their fits have no score sets.
#'
#' With under 10 SNPs for each exposure the sets can be a little narrow, and printing says so.
#' `vignette("methods", "srivw")` has their coverage.
#'
#' @param object `<mvmr_fit>` A fit.
#' @param parm `<character | integer>` The exposures, by name or position; all when left out.
#' @param level `<number>` The confidence level.
#' @param method `<string>` `"wald"` or `"score"`.
#' @param ... Must be empty.
#' @return A matrix with each exposure's lower and upper bound. For score sets these are the outer
#'   bounds, infinite where the set is, and the attribute `pieces` is a data frame of `term`,
#'   `conf.low` and `conf.high` with a row for each piece.
#' @export
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' confint(fit)
#' confint(fit, method = "score")
#'
#' # With weak instruments, the data may leave an effect unbounded.
#' design <- mvmr_design(mvmr_example(), c(0.4, 0, 0.2), divide = c(1, 1, 30))
#' weak <- mvmr_simulate(design, seed = 1)
#' confint(suppressWarnings(mvmr_srivw(weak)), method = "score")
confint.mvmr_fit <- function(object, parm, level = 0.95, method = c("wald", "score"), ...) {
  call <- environment()
  check_dots(list(...), character(), call)
  check_level(level, "level", call)
  terms <- names(coef(object))
  positions <- if (missing(parm)) seq_along(terms) else match_terms(parm, terms, "parm", call)
  inference <- infer(object, level, method, call, positions)
  tails <- format(100 * c(1 - level, 1 + level) / 2, trim = TRUE, scientific = FALSE, digits = 3)
  bounds <- cbind(inference$table$conf.low, inference$table$conf.high)
  dimnames(bounds) <- list(terms[positions], paste(tails, "%"))
  if (inference$method == "wald") {
    return(bounds)
  }
  structure(
    bounds,
    pieces = inference$pieces, note = score_note(object), class = c("mvmr_confint", class(bounds))
  )
}

#' @export
print.mvmr_confint <- function(x, ...) {
  print(x[, , drop = FALSE], ...)
  pieces <- attr(x, "pieces")
  split <- unique(pieces$term[duplicated(pieces$term)])
  cat(sprintf("The set for %s is split: %s\n", split, format_sets(pieces, split)), sep = "")
  if (!is.null(attr(x, "note"))) cat_fields(c(`Score sets` = attr(x, "note")))
  invisible(x)
}

#' The limit of score sets, if a fit is past it
#'
#' @param fit `<mvmr_fit>` A fit.
#' @noRd
score_note <- function(fit) {
  if (fit$n_snps < 10L * length(fit$coefficients)) {
    "can be a little narrow, with under 10 SNPs for each exposure"
  }
}

#' Tests and intervals, for every way of showing a fit
#'
#' @param fit `<mvmr_fit>` A fit.
#' @param level `<number>` The confidence level, checked.
#' @param method `<any>` The user's `method`.
#' @param call `<environment>` The user's call.
#' @param positions `<integer>` The exposures.
#' @param exponentiate `<any>` The user's `exponentiate`.
#' @return A list of `method`, `table` (a row for each exposure) and `pieces` (one for each piece).
#' @noRd
infer <- function(fit, level, method, call, positions = seq_along(fit$coefficients),
                  exponentiate = FALSE) {
  check_fit(fit, call)
  check_flag(exponentiate, "exponentiate", call)
  method <- match_choice(method, c("wald", "score"), "method", call)
  term <- names(fit$coefficients)[positions]
  estimate <- unname(fit$coefficients[positions])
  se <- unname(fit$std_error[positions])
  if (method == "wald") {
    statistic <- estimate / se
    half <- stats::qnorm((1 + level) / 2) * se
    bounds <- Map(c, estimate - half, estimate + half)
  } else {
    sets <- score_sets(fit, level, positions, call)
    statistic <- ifelse(estimate < 0, -1, 1) * sqrt(sets$statistic)
    bounds <- sets$bounds
  }
  if (exponentiate) {
    estimate <- exp(estimate)
    bounds <- lapply(bounds, exp)
  }
  ends <- matrix(unlist(bounds), nrow = 2L)
  list(
    method = method,
    table = list2DF(list(
      term = term, estimate = estimate, std.error = se, statistic = statistic,
      p.value = normal_p(statistic), conf.low = vapply(bounds, min, 0),
      conf.high = vapply(bounds, max, 0)
    )),
    pieces = list2DF(list(
      term = rep(term, lengths(bounds) / 2L), conf.low = ends[1L, ], conf.high = ends[2L, ]
    ))
  )
}

#' @inheritParams infer
#' @return A list of `statistic`, at an effect of zero, and `bounds`: the sorted ends of each set.
#' @noRd
score_sets <- function(fit, level, positions, call) {
  if (!method_table[[fit$method]]$score) {
    abort_srivw(
      c(
        "{method_table[[fit$method]]$label} fits have no score sets.",
        i = "The score assumes valid instruments or balanced pleiotropy; use {.fn mvmr_srivw}."
      ),
      "argument", call
    )
  }
  unwrap_core(
    core_score(
      fit$data, has_pleiotropy(fit), isTRUE(fit$options$overlap), positions,
      numeric(length(positions)), stats::qchisq(level, 1)
    ),
    call
  )
}

#' Two-sided p-values
#'
#' @param z `<double>` Standard normal statistics.
#' @noRd
normal_p <- function(z) {
  2 * stats::pnorm(-abs(z))
}

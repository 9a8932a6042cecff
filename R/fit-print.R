#' Print and summarise a fit
#'
#' Printing shows the estimates, the instruments' strength and what the fit assumed. `summary()`
#' adds the heterogeneity test, and can show score sets and odds ratios.
#'
#' @inheritParams confint.mvmr_fit
#' @inheritParams tidy.mvmr_fit
#' @param object,x `<mvmr_fit>` A fit.
#' @param ... Must be empty for `summary()`; ignored by `print()`.
#' @return `summary()` gives an `mvmr_summary`: a list of `coefficients` (as from
#'   [tidy.mvmr_fit()]), the sets' `pieces`, the `heterogeneity` test and the `fit`. `print()`
#'   returns its input, invisibly.
#' @export
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' summary(fit)
#' summary(fit, method = "score", exponentiate = TRUE)
summary.mvmr_fit <- function(object, level = 0.95, method = c("wald", "score"),
                             exponentiate = FALSE, ...) {
  call <- environment()
  check_dots(list(...), character(), call)
  check_level(level, "level", call)
  inference <- infer(object, level, method, call, exponentiate = exponentiate)
  structure(
    list(
      coefficients = inference$table, pieces = inference$pieces,
      heterogeneity = heterogeneity_test(object), method = inference$method, level = level,
      exponentiate = exponentiate, fit = object, format_version = format_version
    ),
    class = "mvmr_summary"
  )
}

#' @rdname summary.mvmr_fit
#' @export
print.mvmr_fit <- function(x, ...) {
  inference <- infer(x, 0.95, "wald", environment())
  cat_estimates(x, inference$table, inference$pieces, "95% CI", FALSE, most = 40L)
  cat_fields(describe_fit(x))
  invisible(x)
}

#' @export
print.mvmr_summary <- function(x, ...) {
  heading <- paste0(100 * x$level, if (x$method == "score") "% score set" else "% CI")
  cat_estimates(x$fit, x$coefficients, x$pieces, heading, x$exponentiate)
  unbounded <- is.infinite(x$coefficients$conf.high) |
    x$coefficients$conf.low == if (x$exponentiate) 0 else -Inf
  cat_fields(c(
    Inference = if (x$method == "score") "score sets and p-values, valid at any strength",
    `Score sets` = if (x$method == "score") score_note(x$fit),
    Unbounded = if (any(unbounded)) list_some(x$coefficients$term[unbounded]),
    describe_fit(x$fit),
    describe_heterogeneity(x$heterogeneity, x$fit)
  ))
  invisible(x)
}

#' Print a fit's heading and its table of estimates
#'
#' @param fit `<mvmr_fit>` The fit.
#' @param table,pieces `<data.frame>` From `infer()`.
#' @param interval `<string>` The heading of the intervals.
#' @param exponentiate `<flag>` Are the estimates ratios?
#' @param most `<number>` The most rows to show.
#' @noRd
cat_estimates <- function(fit, table, pieces, interval, exponentiate, most = Inf) {
  cat(
    method_table[[fit$method]]$label, " estimates of effects on ", fit$data$outcome, ", from ",
    format_count(fit$n_snps), if (fit$n_snps == 1L) " SNP" else " SNPs", "\n\n",
    sep = ""
  )
  se <- table$std.error
  cells <- cbind(
    format_like(table$estimate, se), format_like(se, se), format_sets(pieces, table$term, se),
    format_p(table$p.value), sprintf("%.1f", fit$conditional_f)
  )
  headings <- if (exponentiate) c("Odds ratio", "SE of log") else c("Estimate", "SE")
  dimnames(cells) <- list(table$term, c(headings, interval, "p-value", "Conditional F"))
  shown <- seq_len(min(nrow(cells), most))
  print(cells[shown, , drop = FALSE], quote = FALSE, right = TRUE, print.gap = 2L)
  if (nrow(cells) > most) cat("... and", nrow(cells) - most, "more; summary() shows them all\n")
  cat("\n")
}

#' The lines under a fit's table
#'
#' @param fit `<mvmr_fit>` The fit.
#' @noRd
describe_fit <- function(fit) {
  cautions <- fit_cautions(fit, overlap_set = TRUE)
  dropped <- NROW(fit$data$dropped)
  c(
    Strength = describe_strength(fit$strength),
    method_table[[fit$method]]$describe(fit),
    `Rows dropped` = if (dropped > 0L) paste0(format_count(dropped), "; see fit$data$dropped"),
    Caution = if (!is.null(cautions$tuning)) {
      paste(cautions$tuning[[1L]], "Use tuning = \"stable\".")
    },
    Caution = if (!fit$converged) paste(cautions$convergence, collapse = " ")
  )
}

#' @param fit `<mvmr_fit>` A fit with `tau2`.
#' @param allowed `<flag>` Was pleiotropy allowed for?
#' @noRd
describe_pleiotropy <- function(fit, allowed) {
  c(
    Pleiotropy = sprintf("%s, tau2 = %.3g", if (allowed) "balanced" else "assumed absent", fit$tau2)
  )
}

#' What a fit assumed of overlap and of the error correlation
#'
#' @param fit `<mvmr_fit>` A fit.
#' @param use `<string | NA | NULL>` How the method uses the correlation: in part, as this says; not
#'   at all (`NA`); or fully (`NULL`).
#' @noRd
describe_errors <- function(fit, use = NULL) {
  correlation <- fit$data$error_cor
  source <- fit$data$error_cor_source
  # Users may put a matrix into their data by hand.
  if (source == "identity" && any(correlation != diag(nrow(correlation)))) source <- "given"
  origin <- switch(source,
    identity = "none given, so the identity is assumed",
    estimated = "estimated from the summary statistics",
    "as given"
  )
  c(
    `Sample overlap` = if (isTRUE(fit$options$overlap)) "allowed for" else "assumed absent",
    `Error correlation` = if (anyNA(use)) {
      "ignored: this method does not use it"
    } else {
      paste(c(origin, use), collapse = "; ")
    }
  )
}

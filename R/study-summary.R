#' The table of a study
#'
#' @param draws `<list>` From `join_study_chunks()`.
#' @param beta `<double>` The named true effects.
#' @param methods `<character>` The methods' names.
#' @param level `<number>` The confidence level.
#' @noRd
summarise_study <- function(draws, beta, methods, level) {
  truth <- rep(unname(beta), length(methods))
  per_method <- function(x) rep(x, each = length(beta))
  summaries <- vapply(seq_along(truth), function(i) {
    scores <- cbind(draws$score_at_truth[, i], draws$score_at_zero[, i])
    df <- if (is.null(draws[["df"]])) Inf else draws$df[, i]
    summarise_replicates(draws$estimates[, i], draws$std_errors[, i], truth[[i]], level, scores, df)
  }, numeric(12L))
  summaries[is.nan(summaries)] <- NA_real_
  instruments <- colMeans(draws$instruments, na.rm = TRUE)
  instruments[is.nan(instruments)] <- NA_real_
  data.frame(
    method = per_method(methods), term = names(beta), truth = truth, t(summaries),
    strength = instruments[[2L]], conditional_f = instruments[-(1:2)], n_snps = instruments[[1L]],
    reps = nrow(draws$estimates),
    failures = per_method(as.integer(colSums(is.na(draws$converged)))),
    unconverged = per_method(as.integer(colSums(draws$converged == 0, na.rm = TRUE))),
    error = per_method(draws$errors)
  )
}

# One method's results for one exposure, `NA` where it failed. `scores` overrule Wald intervals.
summarise_replicates <- function(estimate, se, truth, level, scores = NULL, df = Inf) {
  half <- stats::qt((1 + level) / 2, df) * se
  if (anyNA(estimate)) {
    half <- half[!is.na(estimate)]
    scores <- scores[!is.na(estimate), , drop = FALSE]
    se <- se[!is.na(estimate)]
    estimate <- estimate[!is.na(estimate)]
  }
  n <- length(estimate)
  centre <- mean(estimate)
  sd <- stats::sd(estimate)
  inside <- cbind(abs(estimate - truth) <= half, abs(estimate) <= half)
  inside[which(!is.na(scores))] <- scores[!is.na(scores)] <= stats::qchisq(level, 1)
  coverage <- mean(inside[, 1L])
  power <- mean(!inside[, 2L])
  c(
    estimate = centre, sd = sd, std.error = mean(se), coverage = coverage, bias = centre - truth,
    rmse = sqrt(mean((estimate - truth)^2)), power = power, estimate.mcse = sd / sqrt(n),
    # By the delta method: weak instruments give tails too heavy for the normal formula.
    sd.mcse = stats::sd((estimate - centre)^2) / (2 * sd * sqrt(n)),
    std.error.mcse = stats::sd(se) / sqrt(n), coverage.mcse = sqrt(coverage * (1 - coverage) / n),
    power.mcse = sqrt(power * (1 - power) / n)
  )
}

#' @export
print.mvmr_study <- function(x, digits = 3L, ...) {
  check_near_misses(list(...), environment())
  if (nrow(x) == 0L) {
    return(NextMethod())
  }
  cat(sprintf(
    "%s simulated data sets; mean strength %s\n",
    format_count(x$reps[[1L]]), format_strength(x$strength[[1L]])
  ))
  shown <- c(
    "method", "term", "truth", "estimate", "sd", "std.error", "coverage", "power", "failures",
    if (any(x$unconverged > 0L)) "unconverged", "error"
  )
  table <- plain_table(x)[shown]
  effects <- c("estimate", "sd", "std.error")
  table[effects] <- lapply(table[effects], format_like, x$sd)
  print.mvmr_table(table, digits = digits, row.names = FALSE)
  cat("Monte Carlo errors and more are in the other columns; see tidy().\n")
  invisible(x)
}

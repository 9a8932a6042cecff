# Leaving out each SNP in turn takes time that grows as their number squared.
max_leave_one_out <- 20000L

#' Leave each SNP out in turn
#'
#' Refits without each SNP, with the fit's own method and settings, and so with any correction for
#' the winner's curse. `phi` is chosen afresh. Decorrelated data leave out components.
#' The limit is 20,000 SNPs. An MV-Median fit repeats its bootstrap for each SNP, so
#' give it few `draws`.
#'
#' @inheritParams mvmr_heterogeneity
#' @inheritParams mvmr_compare
#' @param intervals `<string | NULL>` `"wald"` or `"score"` intervals and p-values; by default, the
#'   fit's own. Score sets take far longer.
#' @return A data frame with a `plot()` method, and a row for each `snp` left out and each exposure
#'   (`term`): `estimate`, `std.error`, `conf.low`, `conf.high`, `p.value`, `strength`, `change`
#'   (from the full fit, in its standard errors), and the refit's `warning` and `error`. A robust
#'   fit adds `df`.
#' @family diagnostics
#' @export
#' @examples
#' refits <- mvmr_leave_one_out(mvmr_srivw(mvmr_example()))
#' head(refits[order(-abs(refits$change)), ])
#' plot(refits)
mvmr_leave_one_out <- function(fit, level = 0.95, threads = getOption("srivw.threads", 1L),
                               intervals = NULL) {
  call <- environment()
  fit <- open_fit(fit, call)
  check_level(level, "level", call)
  check_threads(threads, call)
  if (fit$n_snps > max_leave_one_out) {
    abort_srivw(
      "Leaving one out takes at most {max_leave_one_out} SNPs; this fit has {fit$n_snps}.",
      "limit", call
    )
  }
  if (fit$n_snps <= length(coef(fit))) {
    abort_srivw("Leaving one out needs more SNPs than exposures.", "too_few_snps", call)
  }
  data <- fitted_data(fit, call)
  settings <- list(level = level, threads = threads, intervals = check_intervals(intervals, call))
  table <- refit_table(fit, fit$options, nrow(data), settings, function(j) {
    take_data(data, seq_len(nrow(data))[-j])
  })
  new_table(
    cbind(snp = rep(snp_labels(data), each = ncol(data)), table), "mvmr_leave_one_out",
    full = coef(fit), level = level, noun = row_noun(data)
  )
}

#' Estimates across assumed error correlations
#'
#' For when the error correlation is not known: refits with each of several values in its place.
#'
#' @inheritParams mvmr_leave_one_out
#' @param correlations `<double | NULL>` Up to 1,000 values to try. The default is those from -0.9
#'   to 0.9, in steps of 0.1, that give a positive definite matrix.
#' @param between `<string | character>` Which correlations take each value; the rest stay as in the
#'   fit. `"exposures"` is every pair of exposures. `"outcome"` is the outcome with each exposure,
#'   and refits with `overlap = TRUE`. Two trait names give that pair alone.
#' @return A data frame with a `plot()` method, and a row for each `correlation` and exposure, with
#'   the columns of [mvmr_leave_one_out()]. A value that gives no valid matrix has an `error`.
#' @family diagnostics
#' @export
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' plot(mvmr_sensitivity(fit))
#' mvmr_sensitivity(fit, c(-0.5, -0.25, 0), between = c("HDL", "TG"))
mvmr_sensitivity <- function(fit, correlations = NULL, between = "exposures", level = 0.95,
                             threads = getOption("srivw.threads", 1L), intervals = NULL) {
  call <- environment()
  fit <- open_fit(fit, call)
  check_level(level, "level", call)
  check_threads(threads, call)
  cells <- correlation_cells(fit, between, call)
  options <- fit$options
  if (any(cells[, nrow(cells)])) options$overlap <- TRUE
  size <- length(coef(fit)) + isTRUE(options$overlap)
  cells <- cells[seq_len(size), seq_len(size), drop = FALSE]
  start <- structure(diag(size), dimnames = dimnames(cells))
  known <- seq_len(min(size, nrow(fit$data$error_cor)))
  start[known, known] <- fit$data$error_cor[known, known]

  assumed <- function(value) replace(start, cells, value)
  valid <- function(value) min(eigen(assumed(value), TRUE, only.values = TRUE)$values) > 1e-6
  if (is.null(correlations)) correlations <- Filter(valid, (-9:9) / 10)
  if (!is.numeric(correlations) || !length(correlations) %in% 1:1000 ||
    !isTRUE(all(abs(correlations) < 1))) {
    abort_argument(correlations, "correlations", "1 to 1,000 numbers between -1 and 1", call)
  }
  old <- fitted_data(fit, call)
  settings <- list(level = level, threads = threads, intervals = check_intervals(intervals, call))
  table <- refit_table(fit, options, length(correlations), settings, function(i) {
    data <- old
    rows <- c(seq_len(size), if (size == ncol(old)) NA)
    data$error_cor <- cut_error_cor(assumed(correlations[[i]]), rows, rownames(cells), NULL)
    index_data(data)
  })
  new_table(
    cbind(correlation = rep(correlations, each = length(coef(fit))), table), "mvmr_sensitivity",
    between = between, level = level, needed_strength = needed_strength(fit)
  )
}

# Which cells of the correlation matrix of all traits are to vary.
correlation_cells <- function(fit, between, call) {
  traits <- c(names(coef(fit)), fit$data$outcome)
  outcome <- length(traits)
  cells <- matrix(FALSE, outcome, outcome, dimnames = list(traits, traits))
  if (identical(between, "exposures")) {
    cells[-outcome, -outcome] <- TRUE
  } else if (identical(between, "outcome")) {
    cells[outcome, ] <- cells[, outcome] <- TRUE
  } else if (is.character(between) && length(between) == 2L && all(between %in% traits)) {
    cells[between, between] <- TRUE
  }
  diag(cells) <- FALSE
  if (!any(cells)) {
    rule <- "\"outcome\", \"exposures\" when there are two or more, or the names of two traits"
    abort_argument(between, "between", rule, call)
  }
  if (is.null(fit$options$overlap)) {
    abort_srivw(
      "The estimates of {method_table[[fit$method]]$label} do not use the error correlation.",
      "argument", call
    )
  }
  cells
}

# Refits a method with these `options` to the data `variant(i)`, for i up to `count`.
refit_table <- function(fit, options, count, settings, variant) {
  method <- list(name = fit$method, options = options, overlap_set = TRUE)
  method$threads <- settings$threads
  intervals <- c(settings$intervals, fit[["intervals"]])[1L]
  refit <- function(i) without_fit(fit_result(method, variant(i), settings$level, intervals))
  results <- try_each(count, refit, start_progress(count, "Refitting", environment()))
  columns <- result_columns(results, names(coef(fit)), settings$level)
  change <- (columns$estimate - unname(coef(fit))) / unname(fit$std_error)
  columns <- append(columns, list(change = change), match("strength", names(columns)))
  result_frame(columns, c("conditional_f", "n_snps", "warning_class"))
}

# A fit's data in today's format. Any doubts of them were raised when it was made.
fitted_data <- function(fit, call) {
  suppressWarnings(ready_data(fit$data, list(), call), "srivw_warning")
}

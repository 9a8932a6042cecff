# One chunk of a screen, perhaps on a worker.

#' Fit a chunk
#'
#' @param chunk `<list>` From `screen_chunk()`, with the `methods`, `level` and `seed`.
#' @return Its rows of the screen, with `p.adjusted` yet to be filled.
#' @noRd
run_screen_chunk <- function(chunk) {
  bind_result_rows(lapply(chunk$sets, function(set) {
    data_for <- set_data_maker(set, chunk)
    fits <- lapply(seq_along(set$outcomes), function(j) {
      screen_rows(data_for(j), set, set$outcome_names[[j]], chunk)
    })
    bind_result_rows(unlist(fits, recursive = FALSE))
  }))
}

#' Check a set's exposures once, for all its outcomes
#'
#' @param set `<list>` One of the chunk's `sets`.
#' @inheritParams run_screen_chunk
#' @return A function of an outcome's place in `set$outcomes`. It gives the `mvmr_data` that the
#'   door would, or a list with the `error`.
#' @noRd
set_data_maker <- function(set, chunk) {
  k <- length(set$terms)
  whole <- alone <- set$effects
  if (is.null(whole[["error"]])) {
    filler <- rep(1, nrow(whole$beta))
    whole <- or_error(new_mvmr_data(
      whole$beta, whole$se, filler, filler,
      cut_error_cor(set$error_cor, c(seq_len(k), NA), set$terms, NULL), chunk$snp,
      error_cor_source = if (is.null(set$error_cor)) "identity" else "given"
    ))
    alone <- if (is.null(whole[["error"]])) or_error(validate_data(whole, chunk$cut, NULL)) else whole
  }
  # Only a fault in one SNP can go away when an outcome lacks that SNP.
  mendable <- any(alone[["class"]] == c("srivw_error_value", "srivw_error_repeated_snp"))
  kept <- if (is.null(alone[["error"]])) input_rows(alone)

  function(j) {
    outcome <- chunk$outcomes[[set$outcomes[[j]]]]
    if (set$own[[j]]) outcome <- list(error = "The outcome is one of this set's exposures.")
    if (!is.null(outcome[["error"]])) {
      return(outcome)
    }
    if (is.null(kept) && !(mendable && anyNA(outcome, recursive = TRUE))) {
      return(alone)
    }
    or_error(add_outcome(whole, alone, kept, outcome, set, j, chunk$cut))
  }
}

#' Join an outcome to a set's exposures, with the door's checks where they could find something
#'
#' @param whole,alone `<mvmr_data>` The exposures, before and after their own checks.
#' @param kept `<integer | NULL>` The rows of `alone`; `NULL` if it failed its checks.
#' @param outcome `<list>` Its `beta` and `se`.
#' @param set `<list>` One of the chunk's `sets`.
#' @param j `<integer>` The outcome's place in it.
#' @param cut `<list>` From `cut_rows()`.
#' @return An `mvmr_data`, or a list with the `error`.
#' @noRd
add_outcome <- function(whole, alone, kept, outcome, set, j, cut) {
  beta <- outcome$beta[kept]
  se <- outcome$se[kept]
  sound <- !is.null(kept) && all(is.finite(beta), is.finite(se), se > 0)
  data <- unclass(if (sound) alone else whole)
  data$beta_outcome <- if (sound) beta else outcome$beta
  data$se_outcome <- if (sound) se else outcome$se
  data$outcome <- set$outcome_names[[j]]
  rho <- set$outcome_cor[, j]
  if (!is.null(rho) && !anyNA(rho)) {
    joint <- rbind(cbind(set$error_cor, rho), c(rho, 1))
    data$error_cor <- cut_error_cor(joint, seq_len(nrow(joint)), c(set$terms, data$outcome), NULL)
  }
  class(data) <- "mvmr_data"
  if (sound) {
    return(data)
  }
  # An error through cli takes a hundred fits' time, and a scan may have thousands of bare outcomes.
  usable <- sum(!is.na(beta + se))
  if (!is.null(kept) && usable < length(set$terms)) {
    return(list(error = sprintf("There are fewer SNPs than exposures: %d usable.", usable)))
  }
  validate_data(data, cut, NULL)
}

#' Fit one method, or say why it can't be
#'
#' @param method `<mvmr_method>` The method.
#' @param data `<mvmr_data | list>` The data, or a list with the `error`.
#' @param seed `<number | NULL>` The screen's seed.
#' @noRd
screen_attempt <- function(method, data, seed) {
  error <- .subset2(data, "error")
  if (is.null(error) && isTRUE(method$options[["overlap"]]) &&
    nrow(data$error_cor) == ncol(data$beta_exposure)) {
    error <- "`overlap = TRUE` needs this outcome's correlations in `error_cor`."
  }
  if (!is.null(error)) {
    return(list(error = error, warning = NA_character_))
  }
  try_method(method, data, seed)
}

#' Fit every method to one set and outcome
#'
#' @param data `<mvmr_data | list>` The data, or a list with the `error`.
#' @param set `<list>` One of the chunk's `sets`.
#' @param outcome `<string>` The outcome's name.
#' @inheritParams run_screen_chunk
#' @return A list of columns for each method.
#' @noRd
screen_rows <- function(data, set, outcome, chunk) {
  k <- length(set$terms)
  usable <- inherits(data, "mvmr_data")
  n_snps <- if (usable) length(.subset2(data, "se_outcome")) else NA_integer_
  reasons <- .subset2(.subset2(data, "dropped"), "reason")
  n_dropped <- if (usable) sum(reasons != threshold_reason) else NA_integer_
  lapply(names(chunk$methods), function(name) {
    result <- screen_attempt(chunk$methods[[name]], data, chunk$seed)
    if (usable) result <- note_dropped(result, n_dropped)
    fit <- unclass(result$fit)
    rows <- result_rows(result, set$terms, chunk$level)
    classes <- result$warning_classes
    list(
      set = rep(set$name, k), outcome = rep(outcome, k), method = rep(name, k), term = rows$term,
      estimate = rows$estimate, std.error = rows$std.error, conf.low = rows$conf.low,
      conf.high = rows$conf.high, p.value = rows$p.value, p.adjusted = rep(NA_real_, k),
      strength = rep(if (is.null(fit)) NA_real_ else fit$strength, k),
      conditional_f = if (is.null(fit)) rep(NA_real_, k) else fit$conditional_f,
      n_snps = rep(n_snps, k), n_dropped = rep(n_dropped, k),
      warning_class = rep(if (length(classes) > 0L) toString(classes) else NA_character_, k),
      warning = rows$warning, error = rows$error
    )
  })
}

#' Add the door's warning to an attempt's
#'
#' @param result `<list>` From `try_method()`.
#' @param n `<integer>` The SNPs dropped.
#' @noRd
note_dropped <- function(result, n) {
  if (n > 0L) {
    note <- sprintf("Dropped %d SNP%s.", n, if (n > 1L) "s" else "")
    result$warning <- if (is.na(result$warning)) note else paste(note, result$warning)
    result$warning_classes <- c("dropped", result$warning_classes)
  }
  result
}

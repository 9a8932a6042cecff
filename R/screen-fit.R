# One chunk of a screen, perhaps on a worker.

# A chunk's columns of the screen, with `p.adjusted` yet to be filled.
run_screen_chunk <- function(chunk) {
  bind_columns_by_name(lapply(chunk$sets, screen_set, chunk))
}

# Fits every method to a set's outcomes in this chunk.
screen_set <- function(set, chunk) {
  joined <- join_outcomes(set, chunk)
  parts <- lapply(chunk$methods, function(method) {
    results <- fit_outcomes(settle_method(method, chunk$seed, 1L), set, joined, chunk)
    for (j in which(lengths(joined$cautions) > 0L)) {
      results[[j]]$cautions <- c(joined$cautions[[j]], results[[j]]$cautions)
    }
    result_columns(results, set$terms, chunk$level)
  })
  k <- length(set$terms)
  outcome <- rep(rep(seq_along(set$outcomes), each = k), length(parts))
  columns <- c(
    list(
      set = rep(set$name, length(outcome)), outcome = set$outcome_names[outcome],
      method = rep(names(parts), each = k * length(set$outcomes))
    ),
    bind_columns_by_name(parts),
    list(p.adjusted = rep(NA_real_, length(outcome)), n_dropped = joined$n_dropped[outcome])
  )
  failed <- is.na(columns$n_snps)
  columns$n_snps[failed] <- joined$n_snps[outcome[failed]]
  lapply(columns[screen_columns], `[`, order(outcome))
}

screen_columns <- c(
  "set", "outcome", "method", "term", "estimate", "std.error", "conf.low", "conf.high", "p.value",
  "interval", "p.adjusted", "strength", "conditional_f", "n_snps", "n_dropped", "warning_class",
  "warning", "error", "df"
)

# One method's result for each outcome: together where that is possible, and else one by one.
fit_outcomes <- function(method, set, joined, chunk) {
  alone <- function(j) {
    if (!is.null(joined$errors[[j]])) {
      return(list(error = joined$errors[[j]]))
    }
    fit_result(method, joined$data(j), chunk$level, chunk$intervals)
  }
  results <- vector("list", length(set$outcomes))
  alike <- which(joined$plain & !has_outcome_cor(set))
  if (length(alike) > 2L) {
    results[alike] <- fit_together(or_error(alone(alike[[1L]])), joined, alike)
  }
  rest <- which(lengths(results) == 0L)
  results[rest] <- try_each(length(rest), function(i) without_fit(alone(rest[[i]])))
  results
}

# R's share of a fit is twice the core's. So outcomes that are `alike` but for their numbers go to
# the core at once, with the settings and cautions of the first one's result. `NULL` is left for any
# that fail or have cautions of their own.
fit_together <- function(first, joined, alike) {
  results <- vector("list", length(alike))
  fit <- first[["fit"]]
  in_core <- !is.null(fit) && fit$converged && is.null(first$scores) &&
    !any(c("finish", "cautions", "random") %in% names(method_table[[fit$method]])) &&
    is.null(joined$shared[["ld"]])
  if (!in_core) {
    return(results)
  }
  fits <- core_fit_outcomes(
    fit$data, take_cells(joined$beta, NULL, alike), take_cells(joined$se, NULL, alike), fit$method,
    fit$options, is_corrected(fit)
  )
  apart <- is.na(fits$coefficients)
  if (!is.null(fits$stable_se)) apart <- apart | tuning_disagrees(fits)
  if (!is.null(fits$corrected_estimate)) apart <- apart | curse_moves(fits)
  df <- array(c(fits[["df"]], Inf), dim(fits$coefficients)) # Infinite for methods that give none.
  numbers <- rbind(
    fits$coefficients, fits$std_error, fits$conditional_f, df, fits$strength, nobs(fit)
  )
  cautions <- first$cautions[!names(first$cautions) %in% c("tuning", "winners_curse")]
  ordinary <- which(colSums(apart) %in% 0)
  result <- function(j) list(numbers = numbers[, j], cautions = cautions)
  replace(results, ordinary, lapply(ordinary, result))
}

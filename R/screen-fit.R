# One chunk of a screen, perhaps on a worker.

# A chunk's columns of the screen, with `p.adjusted` yet to be filled.
run_screen_chunk <- function(chunk) {
  bind_columns_by_name(lapply(chunk$sets, screen_set, chunk))
}

# Fits every method to a set's outcomes in this chunk.
screen_set <- function(set, chunk) {
  joined <- join_outcomes(set, chunk)
  data <- joined$data
  usable <- lengths(joined$errors) == 0L
  parts <- lapply(chunk$methods, function(method) {
    method <- settle_method(method, chunk$seed, 1L)
    results <- try_each(length(data), function(j) {
      if (!usable[[j]]) {
        return(list(error = joined$errors[[j]]))
      }
      result <- fit_result(method, data[[j]], chunk$level, chunk$intervals)
      result$fit <- NULL
      result
    })
    for (j in which(lengths(joined$cautions) > 0L)) {
      results[[j]]$cautions <- c(joined$cautions[[j]], results[[j]]$cautions)
    }
    result_columns(results, set$terms, chunk$level)
  })
  k <- length(set$terms)
  outcome <- rep(rep(seq_along(data), each = k), length(parts))
  columns <- c(
    list(
      set = rep(set$name, length(outcome)), outcome = set$outcome_names[outcome],
      method = rep(names(parts), each = k * length(data))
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
  "warning", "error"
)

# For each of a set's outcomes, the `data` that the door would give or else one of `errors`, with the
# door's `cautions`, and `n_snps` and `n_dropped`.
join_outcomes <- function(set, chunk) {
  errors <- chunk$outcomes$errors[set$outcomes]
  errors[set$own] <- "The outcome is one of this set's exposures."
  whole <- set$data
  if (!inherits(whole, "mvmr_data")) {
    errors[lengths(errors) == 0L] <- whole$error
    none <- rep(NA_integer_, length(errors))
    return(list(data = errors, errors = errors, n_snps = none, n_dropped = none))
  }
  beta <- chunk$outcomes$beta[, set$outcomes, drop = FALSE]
  se <- chunk$outcomes$se[, set$outcomes, drop = FALSE]
  join <- outcome_joiner(set, chunk$cut, beta, se)
  data <- try_each(length(errors), function(j) {
    if (is.null(errors[[j]])) join(j) else list(error = errors[[j]])
  })
  errors <- lapply(data, .subset2, "error")
  usable <- lengths(errors) == 0L
  n_snps <- replace(lengths(lapply(data, .subset2, "se_outcome")), !usable, NA)
  n_dropped <- nrow(whole) - n_snps - sum(chunk$cut$reason == threshold_reason)
  cautions <- value_doubts(whole, beta, se, set$outcome_names)
  for (j in which(n_dropped > 0L)) {
    dropped <- sprintf("Dropped %d SNP%s.", n_dropped[[j]], if (n_dropped[[j]] > 1L) "s" else "")
    cautions[[j]] <- c(list(dropped = dropped), cautions[[j]])
  }
  cautions[!usable] <- list(NULL)
  list(data = data, errors = errors, cautions = cautions, n_snps = n_snps, n_dropped = n_dropped)
}

# A function from an outcome's column to its data. The exposures pass the validator once, and stand
# for every outcome that has nothing odd in it. Any other goes through the validator itself.
outcome_joiner <- function(set, cut, beta, se) {
  alone <- tryCatch(validate_data(set$data, cut, NULL), srivw_error = identity)
  passed <- inherits(alone, "mvmr_data")
  rows <- if (passed) input_rows(alone) else seq_len(nrow(beta))
  kept <- list(beta = beta[rows, , drop = FALSE], se = se[rows, , drop = FALSE])
  plain <- is.finite(colSums(kept$beta) + colSums(kept$se)) & colSums(kept$se <= 0) == 0
  correlated <- if (!is.null(set$outcome_cor)) !is.na(colSums(set$outcome_cor))
  with_outcome <- function(data, beta, se, j) {
    fields <- unclass(data)
    fields$beta_outcome <- beta[, j]
    fields$se_outcome <- se[, j]
    fields$outcome <- set$outcome_names[[j]]
    if (!is.null(correlated) && correlated[[j]]) fields <- with_outcome_cor(fields, set, j)
    class(fields) <- "mvmr_data"
    fields
  }
  function(j) {
    if (plain[[j]]) {
      return(if (passed) with_outcome(alone, kept$beta, kept$se, j) else stop(alone))
    }
    # An error through cli takes a hundred fits' time, and a scan may have thousands of bare outcomes.
    usable <- sum(!is.na(kept$beta[, j] + kept$se[, j]))
    if (usable < length(set$terms)) {
      return(list(error = sprintf("There are fewer SNPs than exposures: %d usable.", usable)))
    }
    validate_data(with_outcome(set$data, beta, se, j), cut, NULL)
  }
}

# Adds an outcome's row to the error correlation, and to that in the record of selection.
with_outcome_cor <- function(fields, set, j) {
  rho <- set$outcome_cor[, j]
  joint <- rbind(cbind(set$error_cor, rho), c(rho, 1))
  fields$error_cor <- cut_error_cor(joint, seq_len(nrow(joint)), c(set$terms, fields$outcome), NULL)
  if (!is.null(fields[["selection"]])) {
    record <- fields$selection$error_cor
    known <- !is.na(set$pool_cor[, j])
    traits <- set$pool_traits[known]
    record[traits, nrow(record)] <- record[nrow(record), traits] <- set$pool_cor[known, j]
    fields$selection$error_cor <- record
  }
  fields
}

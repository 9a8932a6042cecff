# Many fits as the rows of one table, for comparisons, screens and refits. Nothing is signalled:
# errors and warnings become columns.

# Runs `task(i)` for each i. One of our errors gives a list with the `error` in that result's place.
try_each <- function(count, task, advance = NULL) {
  results <- vector("list", count)
  i <- 0L
  # Setting up a handler costs a good part of a fit, so one serves until it is used.
  while (i < count) {
    tryCatch(
      while (i < count) {
        i <- i + 1L
        if (!is.null(advance)) advance()
        results[[i]] <- task(i)
      },
      srivw_error = function(error) results[[i]] <<- list(error = one_line(conditionMessage(error)))
    )
  }
  results
}

# Gives a method the seed and threads that it does not bring itself.
settle_method <- function(method, seed, threads) {
  if (!is.null(seed) && needs_seed(list(method))) method$options$seed <- seed
  if (is.null(method$threads)) method$threads <- threads
  unclass(method)
}

# One fit's results. `intervals` overrules the fit's own kind.
fit_result <- function(method, data, level, intervals = NULL) {
  fit <- fit_method(method$name, data, method$options, method$threads, NULL)
  result_of(fit, c(fit_cautions(fit, method$overlap_set), ratio_note(fit)), level, intervals)
}

result_of <- function(fit, cautions, level, intervals) {
  fields <- unclass(fit) # Spares each `$` a search for methods.
  if (is.null(intervals)) intervals <- fields[["intervals"]]
  list(
    numbers = c(
      fields$coefficients, fields$std_error, fields$conditional_f, fit_df(fields), fields$strength,
      count_used(fields),
      use.names = FALSE
    ),
    scores = if (identical(intervals, "score")) infer(fit, level, "score", NULL)$table,
    cautions = cautions, fit = fit
  )
}

# A list of columns, with a row for each result and exposure, even where the fit failed.
result_columns <- function(results, terms, level) {
  k <- length(terms)
  part <- function(name) lapply(results, .subset2, name)
  each <- function(x) rep(x, each = k)
  text <- function(values, write) {
    given <- which(lengths(values) > 0L)
    each(replace(rep(NA_character_, length(values)), given, vapply(values[given], write, "")))
  }
  numbers <- matrix(NA_real_, 4L * k + 2L, length(results))
  fitted <- part("numbers")
  numbers[, lengths(fitted) > 0L] <- as.double(unlist(fitted, use.names = FALSE))
  by_term <- function(block) as.vector(numbers[(block - 1L) * k + seq_len(k), ])
  cautions <- part("cautions")
  columns <- c(
    list(term = rep(terms, length(results)), estimate = by_term(1L), std.error = by_term(2L)),
    wald_columns(by_term(1L), by_term(2L), level, by_term(4L)),
    list(
      interval = rep("wald", k * length(results)), strength = each(numbers[4L * k + 1L, ]),
      conditional_f = by_term(3L), n_snps = each(as.integer(numbers[4L * k + 2L, ])),
      warning_class = text(cautions, function(x) toString(unique(names(x)))),
      warning = text(cautions, function(x) paste(note_headlines(x), collapse = " ")),
      error = text(part("error"), identity), df = by_term(4L)
    )
  )
  scores <- part("scores")
  scored <- which(each(lengths(scores) > 0L))
  columns$interval[scored] <- "score"
  columns$df[scored] <- Inf
  for (name in c("conf.low", "conf.high", "p.value")) {
    columns[[name]][scored] <- as.double(unlist(lapply(scores, .subset2, name)))
  }
  columns
}

# Columns as a data frame, less some, and less `interval` and `df` where they say nothing.
result_frame <- function(columns, without = NULL) {
  if (!any(columns$interval == "score")) columns$interval <- NULL
  if (!any(is.finite(columns[["df"]]))) columns$df <- NULL
  list2DF(columns[setdiff(names(columns), without)])
}

# Stacks lists of like columns.
bind_columns_by_name <- function(parts) {
  lapply(stats::setNames(nm = names(parts[[1L]])), function(name) {
    unlist(lapply(parts, `[[`, name), use.names = FALSE)
  })
}

check_intervals <- function(intervals, call) {
  if (!is.null(intervals)) match_choice(intervals, c("wald", "score"), "intervals", call)
}

# A fit holds its data, which many results must not.
without_fit <- function(result) {
  result$fit <- NULL
  result
}

# The value of `code`, or a list with the `error` if it raises one of ours.
or_error <- function(code) {
  try_each(1L, function(i) code)[[1L]]
}

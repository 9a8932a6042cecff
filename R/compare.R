#' Compare estimators
#'
#' Fits several methods to the same data, and gathers them in one table. A method that fails leaves
#' rows with its error, and the others still report. Each kind of warning is raised once.
#'
#' @inheritParams mvmr_srivw
#' @inheritParams mvmr_median
#' @param methods `<character | list>` Method names, or a named list of [mvmr_method()]s. The
#'   default is the seven of Wu, Kang and Ye's figures; `"srivw_pleiotropy"` is SRIVW with
#'   pleiotropy.
#' @param overlap `<flag | NULL>` Sets `overlap` for every method that has that setting and was not
#'   given it.
#' @param level `<number>` The confidence level.
#' @return An `mvmr_comparison`: a data frame with a row for each method and exposure, and columns
#'   `method`, `term`, `estimate`, `std.error`, `conf.low`, `conf.high`, `p.value`, `strength`,
#'   `conditional_f`, `n_snps`, `warning` and `error`. The last two are `NA` when there was none.
#'   Its attribute `fits` is a named list of the fits.
#' @seealso [plot.mvmr_comparison()]
#' @export
#' @examples
#' comparison <- mvmr_compare(mvmr_example(), seed = 1)
#' comparison
#' attr(comparison, "fits")$egger
mvmr_compare <- function(data, ...,
                         methods = c(
                           "ivw", "egger", "median", "grapple", "mrbee", "srivw", "srivw_pleiotropy"
                         ),
                         overlap = NULL, level = 0.95, seed = NULL,
                         threads = getOption("srivw.threads", 1L)) {
  call <- environment()
  methods <- set_overlap(as_method_list(methods, call), overlap, call)
  check_level(level, "level", call)
  check_seed(seed, call)
  check_threads(threads, call)
  data <- enter_data(data, list(...), call)
  strength <- measure_strength(data, call)
  results <- lapply(methods, try_method, data, seed, threads)
  warn_once(results)

  terms <- colnames(data$beta_exposure)
  table <- cbind(
    method = rep(names(methods), each = length(terms)),
    bind_result_rows(lapply(results, result_rows, terms, level)),
    strength = strength$strength, conditional_f = unname(strength$conditional_f),
    n_snps = strength$n_snps
  )
  new_table(
    messages_last(table), "mvmr_comparison",
    fits = lapply(results, `[[`, "fit"), labels = attr(methods, "labels"),
    outcome = data$outcome, level = level
  )
}

#' Set `overlap` for the methods that have that setting and were not given it
#'
#' @param methods `<list>` From `as_method_list()`.
#' @param overlap `<any>` The user's `overlap`; `NULL` changes nothing.
#' @param call `<environment>` The user's call.
#' @noRd
set_overlap <- function(methods, overlap, call) {
  if (is.null(overlap)) {
    return(methods)
  }
  check_flag(overlap, "overlap", call)
  methods[] <- lapply(methods, function(method) {
    if (!is.null(method$options$overlap) && !method$overlap_set) {
      method$options$overlap <- overlap
      method$overlap_set <- TRUE
    }
    method
  })
  methods
}

#' One attempt's columns, with Wald intervals, and a row for each exposure even when it failed
#'
#' @param result `<list>` From `try_method()`.
#' @param terms `<character>` The exposures' names.
#' @param level `<number>` The confidence level.
#' @noRd
result_rows <- function(result, terms, level) {
  fit <- result$fit
  estimate <- if (is.null(fit)) rep(NA_real_, length(terms)) else unname(fit$coefficients)
  se <- if (is.null(fit)) estimate else unname(fit$std_error)
  half <- stats::qnorm((1 + level) / 2) * se
  list(
    term = terms, estimate = estimate, std.error = se, conf.low = estimate - half,
    conf.high = estimate + half, p.value = normal_p(estimate / se),
    warning = rep(result$warning, length(terms)), error = rep(result$error, length(terms))
  )
}

#' Stack lists of like columns into a data frame
#'
#' @param rows `<list>` From `result_rows()`.
#' @noRd
bind_result_rows <- function(rows) {
  column <- function(name) unlist(lapply(rows, `[[`, name), use.names = FALSE)
  list2DF(sapply(names(rows[[1L]]), column, simplify = FALSE))
}

#' @param table `<data.frame>` With columns `warning` and `error`.
#' @noRd
messages_last <- function(table) {
  table[order(names(table) %in% c("warning", "error"))]
}

#' Raise each kind of warning that some attempts met, once
#'
#' @param results `<list>` From `try_method()`.
#' @noRd
warn_once <- function(results) {
  cautions <- do.call(c, unname(lapply(results, `[[`, "cautions")))
  signal_cautions(cautions[!duplicated(names(cautions))])
}

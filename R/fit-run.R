# Strength under which the paper does not trust its own intervals.
weak_strength <- 7

# The way from every estimator's arguments to its fit.
run_estimator <- function(name, data, dots, options, call, overlap_set = TRUE, threads = 1L) {
  force(options)
  check_threads(threads, call)
  fit <- fit_method(name, ready_data(data, dots, call, threads), options, threads, call)
  signal_cautions(fit_cautions(fit, overlap_set))
  fit
}

# Passes data through the door, unless they have been through it as they now are.
ready_data <- function(data, dots, call, threads = 1L) {
  if (missing(data)) abort_srivw("{.arg data} is missing.", "argument", call)
  if (length(dots) == 0L && is_checked(data, threads)) data else enter_data(data, dots, call)
}

# Fit one method, without warnings.
fit_method <- function(name, data, options, threads, call) {
  entry <- method_table[[name]]
  if (!is.null(entry$run)) {
    return(entry$run(data, options, threads, call))
  }
  if (!is.null(entry$bind)) options <- entry$bind(options, colnames(data$beta_exposure), call)
  if (!is.null(entry$complete)) options <- entry$complete(options, data, call)
  seed <- 0
  if (!is.null(entry$random)) seed <- options$seed <- resolve_seed(options$seed, call)
  numbers <- unwrap_core(core_fit(data, name, options, seed, threads), call)
  if (!is.null(options$overlap) && options$overlap) check_outcome_cor(data, call)
  if (!is.null(entry$finish)) numbers <- entry$finish(numbers, data)
  fit <- c(
    list(method = name), numbers,
    list(options = options, data = data, format_version = format_version)
  )
  class(fit) <- "mvmr_fit"
  fit
}

# Turn the core's refusal, a string named by its kind, into an error.
unwrap_core <- function(result, call) {
  if (!is.character(result)) {
    return(result)
  }
  # With no call to blame, the error is bound for a table, and cli would take a hundred fits' time.
  if (is.null(call)) {
    classes <- c(paste0("srivw_error_", names(result)), "srivw_error")
    stop(errorCondition(result[[1L]], class = classes))
  }
  abort_srivw("{result[[1L]]}", names(result), call)
}

# Check that the data can support `overlap = TRUE`.
check_outcome_cor <- function(data, call) {
  size <- ncol(data$beta_exposure) + 1L
  if (nrow(data$error_cor) < size) {
    abort_srivw(
      c(
        "{.code overlap = TRUE} needs the outcome's error correlation with each exposure.",
        x = "These data have none.",
        i = "Give {.arg error_cor} as a {size} x {size} matrix with the outcome last."
      ),
      "overlap", call
    )
  }
}

check_threads <- function(threads, call) {
  check_number(threads, "threads", call, 1, 1024, whole = TRUE)
}

# Check a seed, which may be `NULL`.
check_seed <- function(seed, call) {
  if (!is.null(seed)) check_number(seed, "seed", call, -1e15, 1e15, whole = TRUE)
}

# The user's seed, which leaves R's random state alone, or one drawn from that state.
resolve_seed <- function(seed, call) {
  check_seed(seed, call)
  as.double(if (is.null(seed)) sample.int(.Machine$integer.max, 1L) else seed)
}

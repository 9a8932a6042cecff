# The way from every estimator's arguments to its fit.
run_estimator <- function(name, data, dots, options, call, overlap_set = TRUE, threads = 1L) {
  force(options)
  check_threads(threads, call)
  data <- ready_data(data, dots, call, threads, keep_ld = name == "auto")
  fit <- fit_method(name, data, options, threads, call)
  cautions <- fit_cautions(fit, overlap_set)
  if (length(cautions) > 0L) signal_notes(cautions, raised = data_notes(data))
  fit
}

# Fit one method, without warnings.
fit_method <- function(name, data, options, threads, call) {
  entry <- method_table[[name]]
  if (!is.null(entry$run)) {
    return(entry$run(data, options, threads, call))
  }
  by_name <- is.character(options$orient)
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
  if (by_name && options$orient == 1L) fit$oriented_by_name <- TRUE # Or it would seem the default.
  class(fit) <- "mvmr_fit"
  fit
}

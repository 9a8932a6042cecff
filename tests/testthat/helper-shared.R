# Other people's data and the reference results lie beside the checkout, when they are there at all.
shared_file <- function(...) {
  root <- Sys.getenv("SRIVW_SHARED", testthat::test_path("..", "..", "..", "shared"))
  path <- file.path(root, ...)
  testthat::skip_if_not(file.exists(path), "the shared data are absent")
  path
}

shared_data <- function(name, exposures = NULL) {
  mvmr_read(
    shared_file("data", paste0(name, ".csv")),
    exposures = exposures,
    outcome = if (name == "rawdat_mvmr") "SBP",
    error_cor = shared_file("data", paste0(name, "_cor.csv"))
  )
}

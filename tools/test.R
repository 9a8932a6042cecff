# Runs the tests against the installed srivw, from the root of the checkout, and counts the results.

Sys.setenv(NOT_CRAN = "true")
filter <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(filter) > 0) filter[1], reporter = "check", package = "srivw",
  load_package = "installed", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error
skipped <- results$skipped & !failed
cat(sprintf("%d passed, %d failed", sum(!failed & !skipped), sum(failed)))
cat(if (any(skipped)) sprintf(", %d skipped", sum(skipped)), "\n", sep = "")
quit(status = as.integer(any(failed)))

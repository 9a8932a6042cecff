# Runs an R program in a new process, with `library` ahead of this process's libraries.
run_r <- function(program, arguments, library = NULL) {
  testthat::skip_if_not(dir.exists(file.path(find.package("srivw"), "Meta")), "not installed")
  paths <- c(library, dirname(find.package("srivw")), .libPaths())
  withr::local_envvar(R_LIBS = paste(paths, collapse = .Platform$path.sep), R_TESTS = "")
  output <- system2(file.path(R.home("bin"), program), arguments, stdout = TRUE, stderr = TRUE)
  testthat::expect(is.null(attr(output, "status")), paste(output, collapse = "\n"))
}

value_in_new_process <- function(code, library = NULL) {
  files <- withr::local_tempfile(fileext = c(".R", ".rds"))
  writeLines(deparse(call("saveRDS", code, files[2])), files[1])
  run_r("Rscript", c("--vanilla", shQuote(files[1])), library)
  readRDS(files[2])
}

test_that("loading srivw and printing a fit load no plotting or file-reading package", {
  loaded <- value_in_new_process(quote({
    library(srivw)
    print(mvmr_srivw(mvmr_example()))
    loadedNamespaces()
  }))
  expect_true("srivw" %in% loaded)
  expect_length(intersect(loaded, c("ggplot2", "grid", "data.table", "readxl", "future")), 0)
})

test_that("a package that imports srivw fits a model and catches a classed warning", {
  library <- withr::local_tempdir()
  source <- test_path("fixtures", "importer")
  run_r("R", c("CMD", "INSTALL", "-l", shQuote(library), shQuote(source)))
  datasets <- list(draw_data(1, strength = 30), draw_data(1, strength = 1))
  file <- file.path(library, "data.rds")
  saveRDS(datasets, file)
  fit_all <- bquote(lapply(readRDS(.(file)), getExportedValue("importer", "careful_fit")))
  results <- value_in_new_process(fit_all, library)
  expect_identical(vapply(results, `[[`, NA, "weak"), c(FALSE, TRUE))
  expect_equal(
    unname(results[[2]]$estimate), ref_srivw(datasets[[2]], tuning = "stable")$estimate
  )
})

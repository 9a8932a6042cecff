example_file <- function(name = "lipids.csv") system.file("extdata", name, package = "srivw")

example_table <- function() utils::read.csv(example_file())

# Made by MVMR 0.4.6, GRAPPLE 0.2.2, TwoSampleMR and MendelianRandomization 0.10.0 from simulated
# data, which are kept beside them as `source` and `grapple_source`.
peer_objects <- function() readRDS(testthat::test_path("fixtures", "peer-objects.rds"))

# The numbers of an mvmr_data, and those that a wide table's columns should give.
effects_of <- function(data) {
  unname(cbind(data$beta_exposure, data$beta_outcome, data$se_exposure, data$se_outcome))
}

effects_in <- function(table, traits = c("LDL", "HDL", "TG", "CAD")) {
  unname(as.matrix(table[c(paste0(traits, "_beta"), paste0(traits, "_se"))]))
}

# mvmr_data() on the example, with some arguments replaced.
example_with <- function(...) {
  x <- unclass(mvmr_example())
  x[names(list(...))] <- list(...)
  mvmr_data(x$beta_exposure, x$se_exposure, x$beta_outcome, x$se_outcome, x$error_cor, x$snp)
}

# Snapshots an error's class and words. testthat's versions head a printed error differently.
expect_refusal <- function(code, class) {
  error <- testthat::expect_error(code, class = paste0("srivw_error_", class))
  testthat::expect_snapshot_output(
    writeLines(hide_paths(gsub("\\s+", " ", plain_message(error))))
  )
}

plain_message <- function(condition) {
  withr::local_options(cli.unicode = FALSE, cli.num_colors = 1, cli.hyperlink = FALSE)
  conditionMessage(condition)
}

hide_paths <- function(lines) {
  gsub("'[^']*file[0-9a-f]+([.][a-z]+)?'", "'<file>'", lines)
}

# The example's lipids with simulated outcomes y1, y2, ...; only the first two have a cause.
phenome <- function(n_outcomes) {
  table <- example_table()[1:7]
  withr::local_seed(1)
  for (j in seq_len(n_outcomes)) {
    se <- table$LDL_se * stats::runif(1, 0.5, 2)
    table[[paste0("y", j, "_beta")]] <- (j <= 2) * table$LDL_beta + stats::rnorm(150, sd = se)
    table[[paste0("y", j, "_se")]] <- se
  }
  table
}

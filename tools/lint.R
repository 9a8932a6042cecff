# Runs lintr on all R code but what is generated, from the root of the checkout.

# lintr looks names up one file at a time, so it is shown what the files share.
library(srivw)
shared <- attach(NULL, name = "shared")
sharing <- c(
  list.files("tests/testthat", "^helper-", full.names = TRUE),
  setdiff(list.files("inst/bench", "\\.R$", full.names = TRUE), "inst/bench/run.R"),
  "tools/genome.R"
)
for (expression in do.call(c, lapply(sharing, parse))) {
  if (identical(expression[[1]], quote(`<-`))) {
    assign(as.character(expression[[2]]), function(...) NULL, shared)
  }
}

files <- list.files(
  c("R", "inst", "tests", "vignettes"), "\\.(R|Rmd)$", full.names = TRUE, recursive = TRUE
)
is_r <- function(file) endsWith(file, ".R") || grepl("^#!.*Rscript", readLines(file, 1))
files <- c(setdiff(files, "R/RcppExports.R"), Filter(is_r, list.files("tools", full.names = TRUE)))
lints <- do.call(c, lapply(files, lintr::lint))
for (lint in lints) print(lint)
cat("lintr:", length(lints), "lints in", length(files), "files\n")

# R lets a later file's definition win without a word.
together <- c(list.files("R", full.names = TRUE), sharing[startsWith(sharing, "tests")])
assigned <- Filter(
  function(x) is.call(x) && identical(x[[1]], quote(`<-`)), do.call(c, lapply(together, parse))
)
defined <- vapply(assigned, function(x) deparse1(x[[2]]), "")
twice <- unique(defined[duplicated(defined)])
if (length(twice) > 0) cat("Defined twice:", twice, "\n")
quit(status = as.integer(length(lints) + length(twice) > 0))

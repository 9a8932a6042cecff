# Usage: Rscript install-needs.R ROOT [package ...]
# Installs from CRAN, into the first library, the package's imports and the named packages, where
# they are missing or older than DESCRIPTION asks.

arguments <- commandArgs(trailingOnly = TRUE)
entries <- function(fields) {
  listed <- read.dcf(file.path(arguments[1], "DESCRIPTION"), fields)
  trimws(unlist(strsplit(listed, ",")))
}
name_of <- function(entry) sub("\\s*\\(.*", "", entry)

known <- entries(c("Imports", "LinkingTo", "Suggests"))
bounded <- grep(">=", known, value = TRUE)
least <- setNames(sub(".*>=\\s*([0-9.-]+).*", "\\1", bounded), name_of(bounded))
needed <- unique(c(name_of(entries(c("Imports", "LinkingTo"))), arguments[-1]))

is_missing <- function(name) {
  !nzchar(system.file(package = name)) ||
    (name %in% names(least) && packageVersion(name) < least[[name]])
}

missing <- Filter(is_missing, needed)
if (length(missing) > 0) {
  message("Installing from CRAN: ", toString(missing))
  repos <- getOption("repos")
  if (is.null(repos) || "@CRAN@" %in% repos) {
    chooseCRANmirror(ind = 1, local.only = TRUE)
    repos <- getOption("repos")
  }
  # With this set, the bundled libuv of the package fs serves where the system has none.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  cores <- max(1, parallel::detectCores(), na.rm = TRUE)
  install.packages(missing, .libPaths()[1], repos, Ncpus = cores, quiet = TRUE)
  failed <- Filter(is_missing, needed)
  if (length(failed) > 0) stop("Could not install: ", toString(failed), call. = FALSE)
}

# Usage: Rscript install-needs.R ROOT [group ...]
# Installs from CRAN, into the first library, the package's imports and those groups' packages,
# where they are missing or older than DESCRIPTION asks.

arguments <- commandArgs(trailingOnly = TRUE)
root <- arguments[1]
source(file.path(root, "tools", "needs.R"))

known <- description_entries(root, c("Imports", "LinkingTo", "Suggests"))
bounded <- grep(">=", known, value = TRUE)
least <- setNames(sub(".*>=\\s*([0-9.-]+).*", "\\1", bounded), package_of(bounded))
needed <- needed_packages(root, arguments[-1])

is_missing <- function(name) {
  !nzchar(system.file(package = name)) ||
    (name %in% names(least) && packageVersion(name) < least[[name]])
}

# testthat needs fs, which from source takes the system's libuv, or builds its own with cmake.
prepare_for_fs <- function() {
  if (nzchar(Sys.which("cmake"))) {
    Sys.setenv(USE_BUNDLED_LIBUV = "1")
  } else if (.Platform$pkgType == "source" && system("pkg-config --exists libuv") != 0) {
    stop("Building testthat's dependency fs needs cmake or libuv's headers.", call. = FALSE)
  }
}

missing <- Filter(is_missing, needed)
if (length(missing) > 0) {
  if ("testthat" %in% missing && is_missing("fs")) prepare_for_fs()
  message("Installing from CRAN: ", toString(missing))
  cores <- max(1, parallel::detectCores(), na.rm = TRUE)
  install.packages(missing, .libPaths()[1], cran_repositories(), Ncpus = cores, quiet = TRUE)
  failed <- Filter(is_missing, needed)
  if (length(failed) > 0) stop("Could not install: ", toString(failed), call. = FALSE)
}

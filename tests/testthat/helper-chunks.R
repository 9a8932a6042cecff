# Workers load the installed package, so these tests can't run on a development load.
local_cluster <- function(env = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("future")
  home <- getNamespaceInfo("srivw", "path")
  testthat::skip_if_not(dir.exists(file.path(home, "Meta")), "srivw is not installed")
  withr::local_envvar(R_LIBS = paste(c(dirname(home), .libPaths()), collapse = .Platform$path.sep))
  cluster <- future::makeClusterPSOCK(2)
  withr::defer(for (i in 1:2) try(stop_workers(cluster[i]), silent = TRUE), envir = env)
  old <- future::plan(future::cluster, workers = cluster)
  withr::defer(suppressWarnings(future::plan(old)), envir = env)
  invisible(cluster)
}

stop_workers <- function(cluster) {
  for (node in cluster) close(node$con)
}

in_namespace <- function(f) {
  environment(f) <- asNamespace("srivw")
  f
}

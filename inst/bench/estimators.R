#' The other estimators at 145 SNPs x 3 exposures, beside their authors' packages
bench_estimators <- function() {
  data <- bench_data(145, 3)
  correlation <- diag(4)
  correlation[1:3, 1:3] <- data$error_cor
  x <- data$beta_exposure
  x_se <- data$se_exposure
  y <- data$beta_outcome
  y_se <- data$se_outcome
  table <- stats::setNames(
    data.frame(x, x_se, y, y_se),
    c(paste0("gamma_exp", 1:3), paste0("se_exp", 1:3), "gamma_out1", "se_out1")
  )
  compare <- function(work, ours, peer, call_peer, target) {
    theirs <- if (is.null(peer)) NA else seconds(function() suppressWarnings(call_peer(peer)))
    bench_row(work, "seconds", seconds(ours), theirs, target)
  }
  rbind(
    compare(
      "GRAPPLE, 145 x 3, against GRAPPLE", function() srivw::mvmr_grapple(data),
      peer_function("GRAPPLE", "grappleRobustEst"),
      function(peer) peer(table, cor.mat = correlation, diagnosis = FALSE, plot.it = FALSE), 1000
    ),
    compare(
      "MV-Median, 145 x 3, 10,000 draws, against MendelianRandomization",
      function() srivw::mvmr_median(data, seed = 1),
      peer_function("MendelianRandomization", "mr_mvmedian"),
      function(peer) peer(peer_function("MendelianRandomization", "mr_mvinput")(x, x_se, y, y_se)),
      20
    ),
    compare(
      "MRBEE, 145 x 3, against MRBEE", function() srivw::mvmr_mrbee(data),
      peer_function("MRBEE", "MRBEE.IMRP"), function(peer) peer(y, x, y_se, x_se, correlation), 20
    ),
    bench_cml(), bench_lasso()
  )
}

#' Simulated data in which a tenth of the SNPs are invalid
#'
#' @param p `<integer>` SNPs.
bench_invalid_data <- function(p) {
  data <- bench_data(p, 3, strength = 6 * sqrt(p))
  rows <- seq(1, p, by = 10)
  direct <- stats::rnorm(length(rows), 4, 2) * data$se_outcome[rows]
  data$beta_outcome[rows] <- data$beta_outcome[rows] + direct
  srivw::as_mvmr_data(data)
}

#' A call of one of MendelianRandomization's estimators, timed; `NA` without that package
#'
#' @param estimator `<string>` Its name.
#' @param data `<mvmr_data>` The data.
#' @param time `<function>` Times a function of no arguments.
#' @param ... The estimator's settings.
peer_seconds <- function(estimator, data, time, ...) {
  peer <- peer_function("MendelianRandomization", estimator)
  if (is.null(peer)) {
    return(NA)
  }
  input <- peer_function("MendelianRandomization", "mr_mvinput")(
    data$beta_exposure, data$se_exposure, data$beta_outcome, data$se_outcome
  )
  time(function() suppressWarnings(peer(input, ...)))
}

#' The peer takes minutes, so it runs 3 perturbations and the data's own search: 4 searches of 201
bench_cml <- function() {
  data <- bench_invalid_data(273)
  correlation <- diag(4)
  correlation[1:3, 1:3] <- data$error_cor
  once <- function(f) system.time(f())[["elapsed"]]
  theirs <- peer_seconds("mr_mvcML", data, once, n = 1e5, rho_mat = correlation, num_pert = 3)
  fit <- function(threads) {
    suppressWarnings(srivw::mvmr_cml(data, n = 1e5, seed = 1, threads = threads))
  }
  work <- "MVMR-cML, 273 x 3, 200 perturbations,"
  rbind(
    bench_row(
      paste(work, "against MendelianRandomization (scaled from 3)"), "seconds",
      seconds(function() fit(1)), theirs * 201 / 4, 1000
    ),
    thread_row(work, fit)
  )
}

bench_lasso <- function() {
  data <- lapply(c(273, 1e4, 1e5), bench_invalid_data)
  ours <- vapply(data, function(x) seconds(function() srivw::mvmr_lasso(x)), 0)
  rbind(
    bench_row(
      "MV-Lasso, 273 x 3, against MendelianRandomization", "seconds", ours[[1]],
      peer_seconds("mr_mvlasso", data[[1]], seconds), 20
    ),
    bench_row(
      "MV-Lasso, 100,000 SNPs over 10,000", "seconds", ours[[3]], ours[[2]],
      at_most = 15, ratio = ours[[3]] / ours[[2]]
    )
  )
}

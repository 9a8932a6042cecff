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
    )
  )
}

# What the winner's curse and the recommended analysis cost, beside a plain fit.

bench_selection <- function() {
  sizes <- list(c(145, 3), c(2000, 10), c(1e5, 2), c(1e5, 10))
  rows <- lapply(sizes, function(size) {
    plain <- bench_data(size[1], size[2], strength = 10 * sqrt(size[1]))
    selected <- srivw::as_mvmr_data(plain, selected_at = 0.5)
    lapply(c("paper", "stable"), function(tuning) {
      times <- paired_seconds(
        function() srivw::mvmr_srivw(plain, tuning = tuning),
        function() srivw::mvmr_srivw(selected, tuning = tuning, winners_curse = TRUE)
      )
      work <- sprintf(
        "Corrected SRIVW, %s x %d, %s tuning, over uncorrected",
        format(size[1], big.mark = ",", scientific = FALSE), size[2], tuning
      )
      bench_row(work, "seconds", times[[2]], times[[1]], at_most = 2, ratio = times[[3]])
    })
  })
  do.call(rbind, c(unlist(rows, recursive = FALSE), bench_auto()))
}

# The whole recommended analysis, on heavy-tailed pleiotropy, over one stable fit.
bench_auto <- function() {
  lapply(list(c(273, 3), c(2000, 10), c(1e5, 3), c(1e6, 3)), function(size) {
    data <- bench_data(size[1], size[2], strength = 10 * sqrt(size[1]))
    data$beta_outcome <- data$beta_outcome + data$se_outcome * stats::rt(size[1], 3)
    data <- srivw::as_mvmr_data(data)
    times <- paired_seconds(
      function() srivw::mvmr_srivw(data, tuning = "stable"), function() srivw::mvmr_auto(data)
    )
    work <- sprintf(
      "mvmr_auto(), %s x %d, over a stable fit",
      format(size[1], big.mark = ",", scientific = FALSE), size[2]
    )
    most <- if (size[1] <= 2000) 10
    bench_row(work, "seconds", times[[2]], times[[1]], at_most = most, ratio = times[[3]])
  })
}

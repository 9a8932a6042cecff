# What correcting the winner's curse costs, beside the same fit of data that record no selection.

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
  do.call(rbind, unlist(rows, recursive = FALSE))
}

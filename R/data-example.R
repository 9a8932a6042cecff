#' A simulated example: three lipids and coronary artery disease
#'
#' Simulated summary statistics for 150 independent SNPs. They resemble lipid data in scale, but no
#' real study or SNP lies behind them.
#'
#' The true effects of `LDL`, `HDL` and `TG` (triglycerides), in log odds of `CAD` per standard
#' deviation, are 0.5, 0 and 0.4. There is no pleiotropy. The exposures share a sample, so their
#' errors are correlated; the outcome's sample is separate. The effects on HDL mostly mirror those
#' on TG, which makes the instruments weak enough to bias [mvmr_ivw()].
#'
#' The same data are installed as `lipids.csv` and `lipids_cor.csv`; see [mvmr_read()].
#'
#' @return An [mvmr_data], with the true effects in its attribute `truth`.
#' @export
#' @examples
#' lipids <- mvmr_example()
#' lipids
#' attr(lipids, "truth")
mvmr_example <- function() {
  read <- function(name, ...) utils::read.csv(system.file("extdata", name, package = "srivw"), ...)
  table <- read("lipids.csv")
  truth <- c(LDL = 0.5, HDL = 0, TG = 0.4)
  columns <- function(part) {
    name_columns(as.matrix(table[paste0(names(truth), "_", part)]), names(truth))
  }
  data <- new_mvmr_data(
    columns("beta"), columns("se"), table$CAD_beta, table$CAD_se,
    as.matrix(read("lipids_cor.csv", row.names = 1L)), table$SNP, "CAD"
  )
  attr(data, "truth") <- truth
  data
}

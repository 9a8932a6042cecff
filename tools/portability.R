# Usage: Rscript tools/portability.R OUT [REFERENCE]
# Saves the results of the example's files and of each estimator, and holds them to a reference.

arguments <- commandArgs(trailingOnly = TRUE)
path <- function(file) system.file("extdata", "gwas", file, package = "srivw")
data <- suppressMessages(srivw::mvmr_prepare(
  c(LDL = path("ldl.regenie.gz"), HDL = path("hdl.metal.gz"), TG = path("tg.vcf.gz")),
  c(CAD = path("cad.tsv.gz")),
  reference = path("panel.bed"), threads = 2
))
methods <- list(
  "auto", "srivw", "ivw", "egger", "grapple", "mrbee", "qmin", "lasso",
  srivw::mvmr_method("median", draws = 200), srivw::mvmr_method("cml", n = 1e5, perturbations = 20)
)
table <- suppressWarnings(srivw::mvmr_compare(data, methods = methods, seed = 1, threads = 2))
results <- list(log = data$log[c("snp", "reason")], estimate = table$estimate, se = table$std.error)
saveRDS(results, arguments[1])

if (length(arguments) > 1) {
  reference <- readRDS(arguments[2])
  gaps <- c(results$estimate - reference$estimate, results$se - reference$se)
  gap <- max(abs(gaps) / reference$se)
  cat(R.version$platform, "differs by at most", signif(gap, 2), "standard errors\n")
  stopifnot(identical(results$log, reference$log), gap < 1e-6)
}

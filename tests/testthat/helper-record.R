# Data with a selection, LD, both or neither, from `parts` that a test can edit in plain R.

# SNPs that passed 1e-4. With `ld`, two blocks of them are correlated, and the others are not.
draw_parts <- function(seed, selected, ld) {
  withr::local_seed(seed)
  data <- draw_selected(3, p = 400, seed = seed)
  p <- nrow(data)
  r <- diag(p)
  for (block in if (ld) list(c(3, 9, 20, 21), c(5, 40))) {
    r[block, block] <- 0.5^abs(outer(seq_along(block), seq_along(block), "-"))
  }
  alleles <- cbind(effect_allele = "A", other_allele = sample(c("G", "C"), p, replace = TRUE))
  list(
    beta = cbind(data$beta_exposure, Y = data$beta_outcome), alleles = alleles,
    se = cbind(data$se_exposure, Y = data$se_outcome), cor = unname(data$error_cor),
    snp = data$snp, exposures = 1:3, ld = if (ld) r, selected_at = if (selected) 1e-4
  )
}

# Every trait goes in, and the exposures that are left are picked last.
build_parts <- function(parts) {
  columns <- function(x, ending) `colnames<-`(x, paste0(colnames(x), ending))
  table <- data.frame(
    snp = parts$snp, parts$alleles, columns(parts$beta, "_beta"), columns(parts$se, "_se")
  )
  data <- as_mvmr_data(table, outcome = "Y", error_cor = parts$cor, selected_at = parts$selected_at)
  if (!is.null(parts$ld)) data$ld <- list(`dimnames<-`(parts$ld, list(parts$snp, parts$snp)))
  as_mvmr_data(data, exposures = parts$exposures)
}

take_parts <- function(parts, rows) {
  matrices <- c("beta", "se", "alleles")
  parts[matrices] <- lapply(parts[matrices], function(x) x[rows, , drop = FALSE])
  parts$snp <- parts$snp[rows]
  if (!is.null(parts$ld)) parts$ld <- parts$ld[rows, rows]
  parts
}

rows_by_hand <- function(data, rows) {
  for (field in c("beta_exposure", "se_exposure")) {
    data[[field]] <- data[[field]][rows, , drop = FALSE]
  }
  for (field in c("beta_outcome", "se_outcome", "snp")) data[[field]] <- data[[field]][rows]
  data
}

# Two exposures, of which 160 or so SNPs pass `threshold`, with a large outcome study.
draw_cursed <- function(threshold, seed = 1) {
  withr::local_seed(1)
  effects <- cbind(A = stats::rnorm(1500, sd = 0.02), B = stats::rnorm(1500, sd = 0.02))
  pool <- mvmr_data(
    effects, matrix(0.01, 1500, 2), stats::rnorm(1500), rep(0.005, 1500),
    snp = paste0("rs", 1:1500)
  )
  mvmr_simulate(mvmr_design(pool, c(0.5, -0.3), selected_at = threshold), seed = seed)
}

with_pair <- function(data, r = 0.11, rows = 1:2) {
  data$ld <- list(matrix(c(1, r, r, 1), 2, dimnames = rep(list(data$snp[rows]), 2)))
  data
}

example_region <- function(...) {
  path <- function(file) system.file("extdata", "drug-target", file, package = "srivw")
  exposures <- c(A = path("protein_a.tsv.gz"), B = path("protein_b.tsv.gz"))
  quietly(mvmr_prepare(exposures, c(Disease = path("disease.tsv.gz")), ...))
}

example_panel <- function() {
  system.file("extdata", "drug-target", "panel.bed", package = "srivw")
}

# The classes of the warnings that `code` raises, in order.
warnings_of <- function(code) {
  classes <- character()
  withCallingHandlers(code, srivw_warning = function(warning) {
    classes <<- c(classes, sub("srivw_warning_", "", class(warning)[1]))
    invokeRestart("muffleWarning")
  })
  classes
}

printed <- function(x) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
}

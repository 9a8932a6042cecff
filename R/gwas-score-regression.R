# The error correlation by LD-score regression, and the choice between it and the null SNPs'.

as_ld_score <- function(ld_score, z, call) {
  if (is.null(ld_score) || NCOL(ld_score) != 1L) {
    abort_argument(ld_score, "ld_score", "one number for each SNP", call)
  }
  as.double(as_score_matrix(ld_score, "ld_score", call, nrow(z)))
}

# As `pairwise_moments()`, or NULL where the regression gives no correlation.
regression_moments <- function(z, score) {
  rows <- which(is.finite(score))
  if (length(rows) < jackknife_runs) {
    return(NULL)
  }
  z <- z[rows, , drop = FALSE]
  z[!is.finite(z)] <- NA_real_
  moments <- core_score_regression(z, score[rows], jackknife_runs)
  if (!all(is.finite(moments$se + moments$cor))) {
    return(NULL)
  }
  diag(moments$se) <- 0
  moments$cor <- pmax(pmin(moments$cor, 1), -1)
  names <- if (!is.null(colnames(z))) list(colnames(z), colnames(z))
  dimnames(moments$cor) <- dimnames(moments$se) <- names
  c(moments, method = "ld_score")
}

scored_moments <- function(null, z, score, method, call) {
  if (method == "auto") {
    return(better_moments(null, z, score))
  }
  regression <- regression_moments(z, score)
  if (is.null(regression)) {
    abort_srivw(
      c(
        "LD-score regression gives no correlation for these SNPs.",
        i = "It needs thousands of them, from across the genome, with scores that vary."
      ),
      "too_few_snps", call
    )
  }
  regression
}

# The share of the typical z-score's variance that is surely not error, in the most polygenic
# trait. The null SNPs' correlation is off by about this much at most.
polygenic_share <- function(z) {
  inflation <- apply(z^2, 2L, stats::median, na.rm = TRUE) / stats::qchisq(0.5, 1)
  # The median's relative standard error is 2.33 over the root of the count.
  max(1 - 1 / inflation - 2 * 2.33 / sqrt(colSums(!is.na(z))), 0, na.rm = TRUE)
}

# Does the regression leave less to the errors than the small z-scores hold? With few and large
# effects it does not: their distant LD adds to SNPs of every score, and so to the intercept.
explains_small_z <- function(regression, z) {
  edge <- null_box / sqrt(regression$variance)
  inside <- regression$variance * (1 - 2 * edge * stats::dnorm(edge) / (2 * stats::pnorm(edge) - 1))
  any(colMeans(replace(z^2, abs(z) >= null_box, NA), na.rm = TRUE) > inside + 0.01, na.rm = TRUE)
}

# One method gives the whole matrix: mixing them would spoil the contrasts of similar traits.
better_moments <- function(null, z, score) {
  share <- polygenic_share(z)
  regression <- if (share > 0 && ncol(z) > 1L) regression_moments(z, score)
  if (is.null(regression) || !explains_small_z(regression, z)) {
    return(null)
  }
  pairs <- upper.tri(null$cor)
  se <- pmax(regression$se[pairs], 1e-8)
  # The regression has the smaller error where its squared gap to the other is twice its variance.
  gap <- ((regression$cor - null$cor)[pairs] / se)^2
  biased <- anyNA(gap) || mean(gap) > 2 || max(gap) > 9
  if (biased && stats::median(se) < share) regression else null
}

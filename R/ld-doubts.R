# Signs that LD is not that of these SNPs, or that their components are not independent.

# Rounding and missing calls leave eigenvalues a little below zero, more so in a large matrix.
check_ld_definite <- function(least, r, call) {
  if (least < -0.03 * sqrt(nrow(r))) {
    abort_ld(
      c(
        "{.arg ld} must be a correlation matrix.",
        x = "No SNPs can have these correlations: it has an eigenvalue of {signif(least, 2)}.",
        i = if (min(r) >= 0) "None is negative. Have the signs been lost?"
      ),
      call
    )
  }
}

# Signed r near zero is negative half of the time, so many small values and no negative one mean
# squares. Matrices from a model of decay are the exception, and in those r is at least the product
# along a path, here through each SNP's closest partner.
check_not_squared <- function(r, call) {
  if (min(r) < 0 || sum(r > 0 & r < 0.02) < 10L) {
    return(invisible())
  }
  partner <- max.col(r - diag(nrow(r)), "first")
  path <- r[cbind(seq_along(partner), partner)] * r[partner, ]
  if (any(r < path / 3 & (r > 0 | path > 3 * ld_rounding))) {
    abort_ld(
      c(
        "{.arg ld} must hold signed correlations, but seems to hold their squares.",
        x = "Many of its entries are near zero, and none is negative.",
        i = "Use {.fn gwas_ld}, or PLINK's {.code --r} in place of {.code --r2}."
      ),
      call
    )
  }
}

# Simulated data that agree with a panel of 500 people stay under this.
max_discord <- 30

discord_doubt <- function(blocks, parts, snp) {
  discord <- unlist(lapply(parts, `[[`, "discord"), use.names = FALSE)
  worst <- utils::head(order(-discord), sum(discord > max_discord))
  if (length(worst) == 0L) {
    return(NULL)
  }
  rows <- unlist(lapply(blocks, `[[`, "rows"), use.names = FALSE)
  unsigned <- all(vapply(blocks, function(block) min(block$r) >= 0, NA))
  paste0(
    "The z-scores contradict the LD, most of all at ", list_some(snp[rows[worst]]), ". ",
    "Check that the LD is for the data's effect alleles and order of SNPs, and that the panel has ",
    "the ancestry of the GWAS.",
    if (unsigned) " It has no negative entry: it must hold signed r, not r2."
  )
}

# The most that an exposure's SE over the outcome's may vary in a block, as the SD of its logarithm.
max_ratio_spread <- 0.2

proportion_doubt <- function(blocks, se, exposures) {
  ratio <- log(se[, seq_along(exposures), drop = FALSE] / se[, ncol(se)])
  squares <- lapply(blocks, function(block) {
    own <- ratio[block$rows, , drop = FALSE]
    colSums(own^2) - colSums(own)^2 / nrow(own)
  })
  df <- sum(vapply(blocks, function(block) nrow(block$r) - 1L, 0L))
  uneven <- Reduce(`+`, squares) > max_ratio_spread^2 * df
  if (any(uneven)) {
    paste0(
      "The standard errors of ", list_some(exposures[uneven]), " are far from proportional to ",
      "the outcome's across SNPs, so the components are only roughly independent. ",
      "Leave out SNPs that were measured in far fewer people than the rest."
    )
  }
}

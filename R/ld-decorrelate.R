#' Make correlated SNPs independent
#'
#' Replaces SNPs in linkage disequilibrium (LD), as in the region of a drug target, by the leading
#' principal components of their LD. The components are independent, so every estimator, score set
#' and diagnostic applies to them unchanged. `vignette("ld")` has the method, its measured coverage
#' and an example from GWAS files.
#'
#' A reference panel's small components are mostly its own noise, and intervals that use them are
#' too short. Raise `variance` only for LD from the GWAS samples themselves. At `variance = 1`,
#' [mvmr_ivw()] is generalised least squares. Components with equal eigenvalues are kept together.
#' The result depends neither on the order of the SNPs nor on which allele is coded.
#'
#' # The LD matrix
#'
#' It holds signed correlations, r and not r-squared, **for the data's effect alleles**, as from
#' [gwas_ld()]. It may be singular.
#'
#' * If it and the data name their SNPs, it may be in any order and hold other SNPs too. Names such
#'   as `rs1_A_G` give its alleles, and it is turned to the data's if they have theirs. Otherwise it
#'   must follow the data's rows.
#' * Separate regions are separate blocks, each cut at `variance`: give a list of matrices, or one
#'   with exact zeros between the regions. A block may have 3,000 SNPs.
#' * A matrix that is not a correlation, seems squared, or lacks a SNP is an error of class
#'   `srivw_error_ld`.
#'
#' A warning of class `srivw_warning_ld` says that the z-scores contradict the LD, as they do when
#' alleles are mixed up, or that the traits' standard errors are far from proportional across SNPs,
#' which makes the components only roughly independent.
#'
#' @param data `<any>` Anything that [as_mvmr_data()] takes, or an `mr_mvinput` of correlated SNPs.
#' @param ld `<matrix | data.frame | string | list | NULL>` The LD, a file that holds it, or a list
#'   of blocks. `NULL` takes the LD that [mvmr_prepare()] kept, or the `correlation` of an
#'   `mr_mvinput`.
#' @param ... Passed to [as_mvmr_data()].
#' @param variance `<number>` The share of each block's variance that its components must reach.
#' @return An [mvmr_data] with a row for each component, named `PC1`, `PC2` and so on within its
#'   block; a SNP in LD with no other keeps its ID. Effects are in units of the outcome's standard
#'   error, which leaves the causal effects in theirs. `$components` has each row's `block`, that
#'   block's `n_snps`, the `eigenvalue` and its `share` of the block, and the `lead_snp`, which has
#'   the largest loading. A record of selection is not kept, since the correction for the winner's
#'   curse is one of SNPs.
#' @examples
#' set.seed(1)
#' ld <- 0.8^abs(outer(1:60, 1:60, "-"))
#' truth <- ld[, c(10, 30, 50)] %*% cbind(A = c(0.2, 0, 0.1), B = c(0, 0.2, -0.1))
#' noise <- t(chol(ld)) %*% matrix(rnorm(180, sd = 0.01), 60)
#' outcome <- drop(truth %*% c(0.3, 0)) + noise[, 3]
#' region <- mvmr_data(truth + noise[, 1:2], matrix(0.01, 60, 2), outcome, rep(0.01, 60))
#' components <- mvmr_decorrelate(region, ld)
#' components
#' mvmr_srivw(components)
#' @export
mvmr_decorrelate <- function(data, ld = NULL, ..., variance = 0.9) {
  call <- environment()
  if (missing(data)) abort_srivw("{.arg data} is missing.", "argument", call)
  if (!is_number(variance) || any(variance <= 0, variance > 1)) {
    abort_argument(variance, "variance", "a share above 0 and at most 1", call)
  }
  data <- suppressWarnings(
    enter_data(data, list(...), call, keep_ld = TRUE),
    classes = "srivw_warning_correlated_snps"
  )
  if (!is.null(data[["components"]])) {
    abort_srivw("{.arg data} have been decorrelated already.", "argument", call)
  }
  if (is.null(ld) && is.null(data[["ld"]])) {
    return(without_ld(data, call))
  }
  result <- if (is.null(ld)) {
    decorrelate_data(data, variance, call)
  } else {
    decorrelate_data(data, variance, call, as_ld_blocks(ld, data, call), measured = FALSE)
  }
  for (doubt in result$doubts) warn_plain(doubt, "ld")
  result$data
}

# Only data that a panel showed to be independent can do without LD.
without_ld <- function(data, call) {
  if (!isTRUE(data[["settings"]]$independent)) {
    abort_ld(
      c(
        "These data hold no LD, so {.arg ld} is needed.",
        i = "{.fn gwas_ld} computes it from a reference panel."
      ),
      call
    )
  }
  inform_srivw("The SNPs are independent in the panel, so the data are left as they are.", "ld")
  data
}

# The components as `data`, and the `doubts` about them as sentences. LD that we `measured` in a
# panel is not suspected of being something else.
decorrelate_data <- function(data, variance = 0.9, call, ld = data[["ld"]],
                             measured = inherits(data, "mvmr_prepared")) {
  force(ld)
  snp <- snp_labels(data)
  beta <- unname(cbind(data$beta_exposure, data$beta_outcome))
  se <- unname(cbind(data$se_exposure, data$se_outcome))
  # An order of the SNPs that owes nothing to their rows or their coding.
  ids <- if (is.null(data$snp)) character(length(snp)) else data$snp
  rank <- as.double(order(order(data$se_outcome, ids, rowSums((beta / se)^2), method = "radix")))

  blocks <- independent_blocks(ld, snp, rank, call)
  parts <- lapply(blocks, function(block) {
    rows <- block$rows
    if (!measured) check_not_squared(block$r, call)
    effects <- beta[rows, , drop = FALSE]
    errors <- se[rows, , drop = FALSE]
    part <- unwrap_core(core_decorrelate(block$r, effects, errors, rank[rows], variance), call)
    if (!measured) check_ld_definite(part$least, block$r, call)
    part
  })
  list(
    data = component_data(data, blocks, parts, variance, call),
    doubts = c(
      discord_doubt(blocks, parts, snp), proportion_doubt(blocks, se, colnames(data)),
      if (measured) unmeasured_doubt(data)
    )
  )
}

# Blocks, split where their LD is exactly zero, and then each SNP that is in none. Each has its
# matrix `r`, the data's `rows` and a name.
independent_blocks <- function(ld, snp, rank, call) {
  rows <- split(match(unlist(lapply(ld, rownames)), snp), rep(seq_along(ld), vapply(ld, nrow, 0L)))
  pieces <- Map(function(r, rows, name) {
    groups <- Filter(function(at) length(at) > 1L, split(seq_along(rows), linked_groups(r != 0)))
    groups <- groups[order(vapply(groups, function(at) min(rank[rows[at]]), 0))]
    blocks <- lapply(groups, function(at) list(r = r[at, at], rows = rows[at]))
    stats::setNames(blocks, rep(name, length(blocks)))
  }, unname(ld), rows, rlang::names2(ld))
  blocks <- c(list(), unlist(pieces, recursive = FALSE))
  rows <- lapply(blocks, `[[`, "rows")
  check_block_size(max(lengths(rows), 0L), call)
  names <- rlang::names2(blocks)
  names[!nzchar(names)] <- paste("block", which(!nzchar(names)))
  lone <- setdiff(order(rank), unlist(rows))
  blocks <- c(blocks, lapply(lone, function(row) list(r = matrix(1), rows = row)))
  stats::setNames(blocks, make.unique(c(names, snp[lone])))
}

check_block_size <- function(size, call) {
  if (size > max_block_snps) {
    abort_srivw(
      c(
        "A block of LD has {format_count(size)} SNPs, over the limit of
         {format_count(max_block_snps)}.",
        i = "Take a shorter region, or thin it, as with {.code clump_r2 = 0.95}. Give separate
             regions as a list of matrices."
      ),
      "limit", call
    )
  }
}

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

component_data <- function(data, blocks, parts, variance, call) {
  gather <- function(name) unlist(lapply(parts, `[[`, name), use.names = FALSE)
  kept <- vapply(parts, function(part) length(part$eigenvalue), 0L, USE.NAMES = FALSE)
  if (sum(kept) < ncol(data)) {
    abort_srivw(
      c(
        "There must be at least as many components as exposures.",
        x = "The LD leaves {sum(kept)} for {ncol(data)} exposures.",
        i = "Raise {.arg variance}, or take in more SNPs."
      ),
      "too_few_snps", call
    )
  }
  rows <- lapply(unname(blocks), `[[`, "rows")
  sizes <- lengths(rows)
  lead <- unlist(rows)[rep(cumsum(sizes) - sizes, kept) + gather("lead") + 1L]
  components <- list2DF(list(
    block = rep(names(blocks), kept), n_snps = rep(sizes, kept), eigenvalue = gather("eigenvalue"),
    share = gather("eigenvalue") / rep(sizes, kept), lead_snp = snp_labels(data)[lead]
  ))
  attr(components, "variance") <- variance
  attr(components, "selected") <- !is.null(data[["selection"]])
  labels <- paste0(if (sum(sizes > 1L) > 1L) paste0(components$block, " "), "PC", sequence(kept))

  for (field in c("beta", "se")) {
    values <- do.call(rbind, lapply(parts, `[[`, field))
    exposures <- name_columns(values[, -ncol(values), drop = FALSE], colnames(data))
    data[paste0(field, c("_exposure", "_outcome"))] <- list(exposures, values[, ncol(values)])
  }
  data$snp <- ifelse(components$n_snps == 1L, components$block, labels)
  data$ld <- data$variants <- data$selection <- attr(data$dropped, "kept") <- NULL
  data$components <- components
  check_not_collinear(data$beta_exposure, call)
  data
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
  uneven <- Reduce(`+`, squares) > max_ratio_spread^2 * max(nrow(se) - length(blocks), 1L)
  if (any(uneven)) {
    paste0(
      "The standard errors of ", list_some(exposures[uneven]), " are far from proportional to ",
      "the outcome's across SNPs, so the components are only roughly independent. ",
      "Leave out SNPs that were measured in far fewer people than the rest."
    )
  }
}

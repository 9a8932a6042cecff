#' Estimate the error correlation from summary statistics
#'
#' Studies that share participants have correlated estimation errors. The z-scores of SNPs without
#' an effect are pure error, so their correlation estimates it.
#'
#' With `selection_p` from separate studies this is the paper's method (section S5.3): correlate the
#' z-scores of the SNPs whose selection p-values are all at least 0.5.
#'
#' Without it, the only guide to which SNPs are null is `z` itself, and a cut on `z` shrinks the
#' correlation: the paper's cut would turn 0.5 into 0.09. So each pair of traits is estimated from
#' the SNPs with both z-scores within 1.96 of zero, and the known shrinkage of a truncated bivariate
#' normal is undone. This correction is ours. It also takes over, with a message, when `selection_p`
#' turns out to come from the same samples as `z`.
#'
#' Correlations are taken about zero, so the choice of effect allele does not matter. The matrix is
#' made positive definite if it is not.
#'
#' @param z `<matrix | data.frame>` z-scores, SNPs by traits, for one effect allele per SNP, from
#'   across the genome. Put the outcome last. Missing values are left out pair by pair.
#' @param selection_p `<matrix | data.frame | numeric | NULL>` The same SNPs' p-values in separate
#'   selection studies, a column for each study.
#' @return A correlation matrix. Its attribute `n_snps` is the least number of SNPs behind an entry.
#'   Under 1,000 there is a warning of class `srivw_warning_few_snps`, and under 10 an error.
#' @seealso [mvmr_prepare()], which runs this step.
#' @examples
#' set.seed(1)
#' z <- matrix(rnorm(40000), ncol = 2) %*% chol(matrix(c(1, 0.5, 0.5, 1), 2))
#' gwas_error_cor(z)
#' @export
gwas_error_cor <- function(z, selection_p = NULL) {
  call <- environment()
  z <- as_score_matrix(z, "z", call)
  if (!is.null(selection_p)) {
    selection_p <- as_score_matrix(selection_p, "selection_p", call)
    if (nrow(selection_p) != nrow(z)) {
      abort_srivw(
        c(
          "{.arg selection_p} must have a row for each row of {.arg z}.",
          x = "They have {nrow(selection_p)} and {nrow(z)} rows."
        ),
        "argument", call
      )
    }
    outside <- selection_p[which(selection_p < 0 | selection_p > 1)]
    if (length(outside) > 0L) {
      abort_argument(outside[[1L]], "selection_p", "p-values, from 0 to 1", call)
    }
  }
  moments <- if (!is.null(selection_p)) selected_moments(z, selection_p)
  if (is.null(moments)) moments <- boxed_moments(z)
  n_snps <- min(moments$n)
  if (n_snps < 10L) {
    abort_srivw(
      c(
        "Too few SNPs without an effect to estimate the error correlation.",
        x = "There {?is/are} {n_snps}; thousands are needed.",
        i = "Give z-scores from across the genome, not only the instruments'."
      ),
      "too_few_snps", call
    )
  }
  inform_srivw("Estimated the error correlation from {format_count(n_snps)} SNPs.", "error_cor")
  finish_error_cor(moments$cor, n_snps)
}

# z-scores beyond this are left out when there is no other guide to which SNPs are null.
null_box <- stats::qnorm(0.975)

#' Check a table of numbers with a row for each SNP
#'
#' @param x `<any>` The argument's value.
#' @param arg `<string>` Its name.
#' @param call `<environment>` The user's call.
#' @noRd
as_score_matrix <- function(x, arg, call) {
  numeric <- if (is.data.frame(x)) all(vapply(x, is.numeric, NA)) else is.numeric(x)
  if (!numeric || NCOL(x) == 0L || length(dim(x)) > 2L) {
    abort_argument(x, arg, "a matrix or data frame of numbers, with a row for each SNP", call)
  }
  as.matrix(x)
}

#' Correlate the z-scores of SNPs that are null in separate studies
#'
#' @param z `<matrix>` SNPs by traits.
#' @param selection_p `<matrix>` SNPs by selection studies.
#' @return As `pairwise_moments()`, or `NULL` if the studies are not separate after all.
#' @noRd
selected_moments <- function(z, selection_p) {
  null <- z[which(rowSums(selection_p >= 0.5) == ncol(selection_p)), , drop = FALSE]
  moments <- pairwise_moments(null, is.finite(null))
  # Selection on other samples leaves a variance of 1; on the same samples, 0.14.
  if (!any(moments$variance < 0.9 - 3 * sqrt(2 / diag(moments$n)), na.rm = TRUE)) {
    return(moments)
  }
  inform_srivw(
    "The selection p-values depend on the z-scores, as when studies share samples, so the error
     correlation is estimated without them.",
    "same_samples"
  )
  NULL
}

#' Correlate the z-scores that are small, and undo the shrinkage
#'
#' @param z `<matrix>` SNPs by traits, not selected on their own size.
#' @return As `pairwise_moments()`.
#' @noRd
boxed_moments <- function(z) {
  moments <- pairwise_moments(z, !is.na(z) & abs(z) < null_box)
  known <- !is.na(moments$cor)
  moments$cor[known] <- undo_truncation(moments$cor[known], null_box)
  moments
}

#' Correlations about zero, each from the rows usable in both columns
#'
#' @param z `<matrix>` SNPs by traits.
#' @param usable `<matrix>` Flags of the same shape.
#' @return A list: the matrices `cor` and `n`, the count behind each entry; each `variance`.
#' @noRd
pairwise_moments <- function(z, usable) {
  z[!usable] <- 0
  squares <- crossprod(z^2, usable)
  n <- crossprod(usable)
  n[squares == 0] <- 0
  list(cor = crossprod(z) / sqrt(squares * t(squares)), n = n, variance = diag(squares) / diag(n))
}

#' The correlation of a standard bivariate normal, given its correlation inside a square
#'
#' @param observed `<numeric>` Correlations among pairs with both values within `box` of zero.
#' @param box `<number>` Half the side of the square.
#' @noRd
undo_truncation <- function(observed, box) {
  x <- box * (seq_len(500L) - 0.5) / 500
  inside <- function(rho) {
    spread <- sqrt(1 - rho^2)
    upper <- (box - rho * x) / spread
    lower <- (-box - rho * x) / spread
    mass <- stats::pnorm(upper) - stats::pnorm(lower)
    y <- rho * x * mass + spread * (stats::dnorm(lower) - stats::dnorm(upper))
    sum(stats::dnorm(x) * x * y) / sum(stats::dnorm(x) * x^2 * mass)
  }
  rho <- sin(seq(0, 1.54, length.out = 60L))
  inverse <- stats::splinefun(c(vapply(rho, inside, 0), 1), c(rho, 1), method = "monoH.FC")
  sign(observed) * pmin(inverse(abs(observed)), 1)
}

#' Make pairwise correlations positive definite, and warn if they rest on few SNPs
#'
#' @param estimate `<matrix>` Symmetric, with entries from -1 to 1.
#' @param n_snps `<number>` The least SNP count behind an entry.
#' @noRd
finish_error_cor <- function(estimate, n_snps) {
  if (n_snps < 1000) {
    warn_srivw(
      c(
        "The error correlation rests on only {n_snps} SNPs.",
        i = "Its entries may be off by {round(2 / sqrt(n_snps), 2)}. Whole GWAS files give more."
      ),
      "few_snps"
    )
  }
  least <- 1e-4
  spectrum <- eigen(estimate, symmetric = TRUE)
  if (min(spectrum$values) < least) {
    root <- sqrt(pmax(spectrum$values, least)) * t(spectrum$vectors)
    estimate[] <- stats::cov2cor(crossprod(root))
  }
  estimate <- (estimate + t(estimate)) / 2
  diag(estimate) <- 1
  structure(estimate, n_snps = as.integer(n_snps))
}

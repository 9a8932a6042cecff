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
#' In a large GWAS of a polygenic trait hardly any SNP is null, and both methods then take in the
#' genetic correlation: two separate cohorts can come out at 0.2. With `ld_score`, each product of
#' two traits' z-scores is regressed on the LD score (Bulik-Sullivan et al. 2015), and the
#' intercepts give the errors' part. The regression is noisier, so by default it is used only where
#' the traits are polygenic and the two estimates differ by more than its noise. `vignette("ld")`
#' has the rule and the measured bias.
#'
#' Correlations are taken about zero, so the choice of effect allele does not matter. The matrix is
#' made positive definite if it is not.
#'
#' @param z `<matrix | data.frame>` z-scores, SNPs by traits, for one effect allele per SNP, from
#'   across the genome. Put the outcome last. Missing values are left out pair by pair.
#' @param selection_p `<matrix | data.frame | numeric | NULL>` The same SNPs' p-values in separate
#'   selection studies, a column for each study.
#' @param ld_score `<numeric | NULL>` The same SNPs' LD scores, as from [gwas_ld_scores()]; `NA`
#'   leaves a SNP out of the regression. The standard errors are from a jackknife over runs of
#'   rows, so give the SNPs in the order of the genome.
#' @param method `<string>` `"auto"` for the better estimate, or `"ld_score"` for the regression.
#' @return A correlation matrix. Its attribute `n_snps` is the least number of SNPs behind an entry.
#'   Under 1,000 there is a warning of class `srivw_warning_few_snps`, and under 10 an error. With
#'   `ld_score` it also has the attributes `method`, `"ld_score"` or `"null"`, and `se`, a matrix.
#' @references Bulik-Sullivan B, et al. (2015). An atlas of genetic correlations across human
#'   diseases and traits. *Nature Genetics* 47, 1236-1241.
#' @seealso [mvmr_prepare()], which runs this step.
#' @examples
#' set.seed(1)
#' z <- matrix(rnorm(40000), ncol = 2) %*% chol(matrix(c(1, 0.5, 0.5, 1), 2))
#' gwas_error_cor(z)
#'
#' # Genetic effects that both traits share, and that grow with the LD score.
#' score <- 1 + rexp(20000, 1 / 50)
#' gwas_error_cor(z + rnorm(20000, sd = sqrt(score / 50)), ld_score = score)
#' @export
gwas_error_cor <- function(z, selection_p = NULL, ld_score = NULL,
                           method = c("auto", "ld_score")) {
  call <- environment()
  method <- match_choice(method, c("auto", "ld_score"), "method", call)
  z <- as_score_matrix(z, "z", call)
  if (!is.null(selection_p)) {
    selection_p <- as_score_matrix(selection_p, "selection_p", call, nrow(z))
    outside <- selection_p[which(selection_p < 0 | selection_p > 1)]
    if (length(outside) > 0L) {
      abort_argument(outside[[1L]], "selection_p", "p-values, from 0 to 1", call)
    }
  }
  scored <- !is.null(ld_score) || method == "ld_score"
  if (scored) ld_score <- as_ld_score(ld_score, z, call)
  moments <- if (!is.null(selection_p)) selected_moments(z, selection_p)
  if (is.null(moments)) moments <- boxed_moments(z)
  if (scored) moments <- scored_moments(moments, z, ld_score, method, call)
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
  inform_srivw(
    "Estimated the error correlation {error_cor_origin(moments$method, n_snps, max(moments$se))}.",
    "error_cor"
  )
  estimate <- finish_error_cor(moments$cor, n_snps)
  if (scored) structure(estimate, method = moments$method, se = moments$se) else estimate
}

# How an estimate was made, as a phrase. Prepared data of format version 1 know only `n_snps`.
error_cor_origin <- function(method, n_snps, se) {
  regressed <- identical(method, "ld_score")
  paste0(
    if (regressed) "by LD-score regression ", "from ", format_count(n_snps), " SNPs",
    if (!regressed) " without an effect",
    if (isTRUE(se > 0)) sprintf(", with standard errors up to %.2g", se)
  )
}

# z-scores beyond this are left out when there is no other guide to which SNPs are null.
null_box <- stats::qnorm(0.975)

# The runs of consecutive SNPs that a jackknife leaves out in turn.
jackknife_runs <- 200L

# A table of numbers with a row for each SNP, as a matrix.
as_score_matrix <- function(x, arg, call, rows = NROW(x)) {
  text <- if (is.data.frame(x)) names(x)[!vapply(x, is.numeric, NA)]
  if (length(text) > 0L) {
    abort_srivw(
      c(
        "{.arg {arg}} must hold only numbers, a column for each trait.",
        x = "{.field {few(text)}} {?is/are} not numeric.",
        i = "Leave out IDs, alleles and positions."
      ),
      "argument", call
    )
  }
  if (!(is.data.frame(x) || is.numeric(x)) || NCOL(x) == 0L || length(dim(x)) > 2L) {
    abort_argument(x, arg, "numbers, with a row for each SNP and at least one column", call)
  }
  if (NROW(x) != rows) {
    abort_srivw(
      c(
        "{.arg {arg}} must have a row for each row of {.arg z}.",
        x = "They have {NROW(x)} and {rows} rows."
      ),
      "argument", call
    )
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
  steps <- moments$cor[known] + outer(moments$se[known], -1:1)
  undone <- matrix(undo_truncation(steps, null_box), ncol = 3L)
  moments$cor[known] <- undone[, 2L]
  moments$se[known] <- (undone[, 3L] - undone[, 1L]) / 2
  moments
}

#' Correlations about zero, each from the rows usable in both columns
#'
#' @param z `<matrix>` SNPs by traits.
#' @param usable `<matrix>` Flags of the same shape.
#' @return A list: the matrices `cor`, `se` and `n`, the count behind each entry; each `variance`;
#'   and the `method`.
#' @noRd
pairwise_moments <- function(z, usable) {
  z[!usable] <- 0
  squares <- crossprod(z^2, usable)
  n <- crossprod(usable)
  n[squares == 0] <- 0
  scale <- sqrt(squares * t(squares))
  cor <- crossprod(z) / scale
  # Each run's influence on the correlation, which is what a jackknife measures.
  runs <- split(seq_len(nrow(z)), as.integer((seq_len(nrow(z)) - 1) * jackknife_runs / nrow(z)))
  variance <- 0 * cor
  for (rows in runs) {
    part <- z[rows, , drop = FALSE]
    share <- crossprod(part^2, usable[rows, , drop = FALSE]) / squares
    variance <- variance + (crossprod(part) / scale - cor * (share + t(share)) / 2)^2
  }
  diag(variance) <- 0
  list(cor = cor, se = sqrt(variance), n = n, variance = diag(squares) / diag(n), method = "null")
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

# A covariance matrix for each SNP, as the MVMR package makes them, given as the error correlation.

# Find the one correlation that a list of per-SNP covariances implies.
shared_correlation <- function(x, traits, call) {
  x <- lapply(x, function(each) if (is.data.frame(each)) as.matrix(each) else each)
  k <- if (length(x) > 0L) NROW(x[[1L]]) else 0L
  square <- vapply(x, function(each) is.numeric(each) && identical(dim(each), c(k, k)), NA)
  if (length(x) != traits$n || !all(square) || k == 0L) {
    abort_error_cor(
      c(
        "As a list, {.arg error_cor} must hold a square covariance matrix for each SNP.",
        x = if (all(square)) {
          "It has {length(x)}, and the data have {traits$n} SNP{?s}."
        } else {
          "Element {which(!square)[[1L]]} is not a numeric {k} x {k} matrix."
        }
      ),
      call
    )
  }
  entries <- matrix(unlist(x, use.names = FALSE), k * k)
  se <- sqrt(pmax(entries[seq(1L, k * k, by = k + 1L), , drop = FALSE], 0))
  entries <- entries / (se[rep(seq_len(k), k), , drop = FALSE] * se[rep(seq_len(k), each = k), ])
  shared <- apply(entries, 1L, function(entry) entry[is.finite(entry)][1L])
  gap <- replace(abs(entries - shared), !is.finite(entries), 0)
  worst <- arrayInd(which.max(gap), dim(gap))
  if (gap[worst] > 1e-6) {
    abort_error_cor(
      c(
        "The covariances in {.arg error_cor} must imply one correlation, shared by all SNPs.",
        x = "Between exposures {sort(arrayInd(worst[[1L]], c(k, k)))} it is
             {signif(shared[[worst[[1L]]]], 4)} for the first SNP, but {signif(entries[worst], 4)}
             for SNP {worst[[2L]]}.",
        i = "{.fn snpcov_mvmr} estimates one for each SNP, which these methods can't use. Pass their
             mean: {.code Reduce(`+`, lapply(x, cov2cor)) / length(x)}."
      ),
      call
    )
  }
  list(matrix = matrix(shared, k, dimnames = dimnames(x[[1L]])), se = t(se))
}

# Check that a list of covariances was made from these exposures' standard errors.
check_covariance_scale <- function(cor, rows, se, call) {
  if (is.null(cor[["se"]])) {
    return(invisible())
  }
  off <- colSums(abs(cor$se[, rows, drop = FALSE] / se - 1) > 0.01, na.rm = TRUE) > 0
  if (any(off)) {
    abort_error_cor(
      c(
        "The covariances in {.arg error_cor} must have squared standard errors on the diagonal.",
        x = "They don't for {.val {few(colnames(se)[off])}}.",
        i = "Are the exposures or the SNPs in another order? You can pass the correlation itself."
      ),
      call
    )
  }
}

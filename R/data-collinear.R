# The least singular value, relative to unit columns, that still counts as full rank.
collinear_tolerance <- 1e-6

# Refuse exposures whose effects are linearly dependent, and name them.
check_not_collinear <- function(beta, call) {
  # Some rows of full rank prove it for all, so a long table is rarely read to the end.
  enough <- 1000L + 4L * ncol(beta)
  first <- if (nrow(beta) > enough) beta[seq_len(enough), , drop = FALSE] else beta
  if (is_clearly_full_rank(first) || (nrow(beta) > enough && is_clearly_full_rank(beta))) {
    return(invisible())
  }
  size <- apply(beta, 2L, function(x) stats::median(abs(x[x != 0])))
  if (anyNA(size)) {
    abort_srivw(
      c(
        "Each exposure must have some effect that is not zero.",
        x = "All are zero for {.val {few(colnames(beta)[is.na(size)])}}."
      ),
      "collinear", call,
      exposures = colnames(beta)[is.na(size)]
    )
  }
  involved <- colnames(beta)[dependent_columns(beta, size)]
  if (length(involved) > 0L) {
    abort_srivw(
      c(
        "The exposures must not be collinear.",
        x = "The effects on {.val {few(involved, 20L)}} are linear combinations of each other.",
        i = "Leave one of them out."
      ),
      "collinear", call,
      exposures = involved
    )
  }
}

# A quick test that passes nearly all matrices of full rank, and no others.
is_clearly_full_rank <- function(x) {
  gram <- crossprod(x)
  norm <- sqrt(diag(gram, names = FALSE))
  if (!all(norm > 1e-100 & norm < 1e100)) {
    return(FALSE)
  }
  values <- eigen(gram / tcrossprod(norm), symmetric = TRUE, only.values = TRUE)$values
  min(values) > 100 * collinear_tolerance^2
}

# The columns in a linear dependence. Scaling keeps units or one dominant SNP from feigning one.
dependent_columns <- function(x, size) {
  x <- x / rep(size, each = nrow(x))
  x <- x / pmax(rowSums(abs(x)), 1)
  x <- x / rep(sqrt(colSums(x^2)), each = nrow(x))
  parts <- svd(x, nu = 0L)
  null_space <- parts$v[, parts$d < collinear_tolerance, drop = FALSE]
  which(sqrt(rowSums(null_space^2)) > 100 * collinear_tolerance)
}

# A design's invalid SNPs: how many each draw has, and each SNP's mean `direct` effect on the
# outcome when it is one of them.
invalid_snps <- function(truth, beta, share, kind, size, call) {
  gamma <- truth$beta_exposure
  count <- round(share * nrow(gamma))
  if (count == 0) {
    rule <- sprintf("0, or a share that comes to at least one of the %d SNPs", nrow(gamma))
    abort_argument(share, "invalid", rule, call)
  }
  traits <- seq_len(nrow(truth$error_cor))
  correlation <- diag(length(beta) + 1L)
  correlation[traits, traits] <- truth$error_cor
  parts <- cbind(truth$se_exposure * rep(-beta, each = nrow(gamma)), truth$se_outcome)
  direct <- size * mean(sqrt(rowSums(parts * (parts %*% correlation))))
  first <- unname(gamma[, 1L])
  pattern <- if (kind == "confounder") first / mean(abs(first)) else ifelse(first < 0, -1, 1)
  if (anyNA(pattern)) {
    abort_srivw("A confounder needs SNPs with effects on the first exposure.", "argument", call)
  }
  list(count = count, kind = kind, direct = direct * pattern)
}

describe_invalid_snps <- function(invalid) {
  if (!is.null(invalid)) {
    sprintf(
      "%s in each draw, %s, with direct effects of mean size %.3g", format_count(invalid$count),
      if (invalid$kind == "confounder") "through a confounder" else "directional",
      mean(abs(invalid$direct))
    )
  }
}

ar_ld <- function(n, decay = 0.8) decay^abs(outer(seq_len(n), seq_len(n), "-"))

# LD with both signs, as a panel of `people` shows it. It is singular when they are few.
sample_ld <- function(n, people = 500, decay = 0.9) {
  ld <- cor(matrix(rnorm(people * n), people) %*% chol(ar_ld(n, decay)))
  snp <- paste0("rs", seq_len(n))
  structure(ld * tcrossprod(sample(c(-1, 1), n, replace = TRUE)), dimnames = list(snp, snp))
}

ld_root <- function(ld) {
  spectrum <- eigen(ld, symmetric = TRUE)
  spectrum$vectors %*% diag(sqrt(pmax(spectrum$values, 0)), nrow(ld))
}

# Two exposures with effects 0.3 and -0.2, from a few causal SNPs of a region.
region_data <- function(ld, size = 10, spread = 0.03) {
  n <- nrow(ld)
  causal <- round(seq(1, n, length.out = min(n, 5)))
  truth <- ld[, causal] %*% matrix(rnorm(2 * length(causal), sd = size), ncol = 2)
  z <- cbind(truth, truth %*% c(0.3, -0.2)) + ld_root(ld) %*% matrix(rnorm(3 * n), n)
  se <- runif(n, 0.01, 0.03) * exp(matrix(rnorm(3 * n, sd = spread), n))
  beta <- z * se
  colnames(beta) <- c("A", "B", "Y")
  mvmr_data(beta[, 1:2], se[, 1:2], unname(beta[, 3]), se[, 3], snp = rownames(ld))
}

# The data with these rows, each coded for the allele that `sign` says.
recode_data <- function(data, rows = seq_len(nrow(data)), sign = 1) {
  mvmr_data(
    (sign * data$beta_exposure)[rows, ], data$se_exposure[rows, ], (sign * data$beta_outcome)[rows],
    data$se_outcome[rows],
    snp = data$snp[rows]
  )
}

effect_fields <- function(data) {
  data[c("beta_exposure", "se_exposure", "beta_outcome", "se_outcome", "snp")]
}

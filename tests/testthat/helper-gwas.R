quietly <- function(code) suppressMessages(code, classes = "srivw_message")

# A message's text on one line, wherever cli wrapped it.
flat_message <- function(condition) gsub("\\s+", " ", conditionMessage(condition))

expect_refused <- function(code, class, ...) {
  error <- testthat::expect_error(quietly(code), class = paste0("srivw_error_", class))
  for (text in c(...)) testthat::expect_match(flat_message(error), text, fixed = TRUE)
}

p_of <- function(x) 10^-x$neg_log10_p

with_p <- function(x) {
  x$neg_log10_p <- -(pnorm(-abs(x$beta / x$se), log.p = TRUE) + log(2)) / log(10)
  x
}

# SNPs in gwas_read()'s shape, by default 20 Mb apart and not palindromic.
gwas_frame <- function(n = 1, ...) {
  i <- seq_len(n)
  x <- data.frame(
    snp = paste0("rs", i), chr = as.character((i - 1) %/% 10 %% 22 + 1),
    pos = as.integer(((i - 1) %% 10 + 1) * 2e7 + (i - 1) %/% 220),
    effect_allele = "A", other_allele = "G", eaf = 0.2, beta = 0.1 + i / 100, se = 0.01
  )
  given <- list(...)
  x[names(given)] <- given
  if (is.null(given$neg_log10_p)) with_p(x) else x
}

# Traits on shared SNPs. The first `hits` have large effects.
simulate_traits <- function(n, hits, labels = c("Z", "A", "Y"), error_cor = diag(length(labels))) {
  k <- length(labels)
  alleles <- replicate(n, sample(c("A", "C", "G", "T"), 2))
  eaf <- round(runif(n, 0.05, 0.95), 3)
  z <- matrix(rnorm(n * k), n) %*% chol(error_cor)
  z[seq_len(hits), ] <- z[seq_len(hits), ] + rnorm(hits * k, 0, 12)
  traits <- lapply(seq_len(k), function(j) {
    se <- round(runif(n, 0.01, 0.02), 4)
    gwas_frame(
      n,
      effect_allele = alleles[1, ], other_allele = alleles[2, ], eaf = eaf,
      beta = round(z[, j] * se, 7), se = se
    )
  })
  setNames(traits, labels)
}

swap_rows <- function(x, rows) {
  x[rows, c("effect_allele", "other_allele", "beta", "eaf")] <-
    list(x$other_allele[rows], x$effect_allele[rows], -x$beta[rows], 1 - x$eaf[rows])
  x
}

flip_rows <- function(x, rows) {
  for (column in c("effect_allele", "other_allele")) {
    x[rows, column] <- chartr("ACGT", "TGCA", x[rows, column])
  }
  x
}

table_lines <- function(columns, sep = "\t") {
  c(paste(names(columns), collapse = sep), do.call(paste, c(unname(columns), sep = sep)))
}

local_gwas <- function(x, env = parent.frame(), ...) {
  local_lines(table_lines(as.list(x), ...), env = env)
}

# The last trait is the outcome.
prepare_traits <- function(traits, ...) {
  quietly(mvmr_prepare(head(traits, -1), tail(traits, 1), ...))
}

# Each SNP's effects, turned to the allele that raises the outcome.
oriented <- function(data) {
  beta <- cbind(data$beta_exposure, data$beta_outcome) * sign(data$beta_outcome)
  rownames(beta) <- data$snp
  beta[order(data$snp), , drop = FALSE]
}

example_gwas <- function(file) system.file("extdata", "gwas", file, package = "srivw")

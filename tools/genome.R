# Simulated genomes and their GWAS, for the coverage studies of tools/make-selection and
# tools/make-auto. SNPs lie in blocks of LD, 2.5 Mb apart, on 20 chromosomes.

block_size <- 20
block_kinds <- 40

# A block's haplotypes are a Gaussian chain, cut at each SNP's allele frequency.
new_block_kind <- function() {
  strength <- sample(c(0.5, 0.8, 0.9, 0.97, 0.995), 1)
  list(
    links = strength^(2 * runif(block_size - 1)),
    freq = plogis(rnorm(1, -0.7, 0.7) + rnorm(block_size, sd = 1 - strength^4) / 2)
  )
}

draw_dosages <- function(kind, people) {
  chain <- matrix(rnorm(2 * people * block_size), 2 * people)
  for (j in seq_along(kind$links)) {
    chain[, j + 1] <- kind$links[j] * chain[, j] + sqrt(1 - kind$links[j]^2) * chain[, j + 1]
  }
  alleles <- chain < rep(qnorm(kind$freq), each = 2 * people)
  alleles[seq_len(people), ] + alleles[-seq_len(people), ]
}

new_genome <- function(blocks = 1200) {
  kinds <- replicate(block_kinds, simplify = FALSE, {
    kind <- new_block_kind()
    ld <- cor(draw_dosages(kind, 20000))
    c(kind, list(ld = ld, root = t(chol(ld))))
  })
  kind <- rep_len(seq_len(block_kinds), blocks)
  block <- rep(seq_len(blocks), each = block_size) - 1
  snps <- data.frame(
    snp = paste0("rs", seq_along(block)), chr = block %/% (blocks / 20) + 1,
    pos = 1e6 + block %% (blocks / 20) * 2.5e6 + 2000 * seq_len(block_size),
    freq = unlist(lapply(kinds[kind], `[[`, "freq"))
  )
  list(kinds = kinds, kind = kind, snps = snps, rows = split(seq_along(block), kind[block + 1]))
}

# People by SNPs. Another ancestry keeps the blocks, but with other frequencies and weaker links.
draw_panel <- function(genome, people = 500, other_ancestry = FALSE) {
  do.call(cbind, lapply(genome$kinds[genome$kind], function(kind) {
    if (other_ancestry) {
      kind$links <- kind$links^runif(block_size - 1, 0.5, 4)
      kind$freq <- plogis(qlogis(kind$freq) + rnorm(block_size, sd = 0.4))
    }
    draw_dosages(kind, people)
  }))
}

through_blocks <- function(genome, part, x) {
  for (i in seq_along(genome$rows)) {
    rows <- genome$rows[[i]]
    x[rows, ] <- genome$kinds[[i]][[part]] %*% matrix(x[rows, ], block_size)
  }
  x
}

# `signal` is the SD of a causal SNP's z-score for an exposure, and `genetic` the correlation of
# those across exposures. The outcome's study is `outcome_n` times as large as theirs. `pleiotropy`
# is the SD of a causal SNP's direct z-score for the outcome, and `overlap` scales the correlation
# of the outcome's errors with the exposures'. With finite `tails`, each locus's direct effects have
# a scale that makes them t with so many degrees of freedom. Each locus has its own causal effects,
# with SD `locus_sd` about the true ones.
gwas_design <- function(k = 2, signal = 2, genetic = 0.5, outcome_n = 1, pleiotropy = 0,
                        overlap = 0, effects = 1, threshold = 5e-8, causal = 4000, tails = Inf,
                        locus_sd = 0) {
  error_cor <- diag(k + 1)
  error_cor[1:k, 1:k] <- 0.3^abs(outer(1:k, 1:k, "-"))
  error_cor[1:k, k + 1] <- error_cor[k + 1, 1:k] <- overlap * (-0.5)^(1:k - 1)
  list(
    k = k, signal = signal, genetic = genetic + diag(1 - genetic, k), outcome_n = outcome_n,
    pleiotropy = pleiotropy, error_cor = error_cor, threshold = threshold, causal = causal,
    beta = effects * rep_len(c(0.4, -0.2, 0), k), tails = tails, locus_sd = locus_sd
  )
}

# The `beta` and `se` of every SNP, a column for each trait, outcome last. Causal effects are
# heavy-tailed, and drawn afresh.
draw_gwas <- function(genome, design) {
  snps <- nrow(genome$snps)
  k <- design$k
  causal <- sample(snps, design$causal)
  size <- design$signal * sqrt(3 / rchisq(design$causal, 5))
  effects <- matrix(0, snps, k + 1)
  effects[causal, 1:k] <- size * matrix(rnorm(design$causal * k), ncol = k) %*% chol(design$genetic)
  direct <- design$pleiotropy * rnorm(design$causal)
  locus <- (causal - 1) %/% block_size + 1
  loci <- snps / block_size
  if (design$tails < Inf) direct <- direct * sqrt(design$tails / rchisq(loci, design$tails))[locus]
  beta <- matrix(design$beta, loci, k, byrow = TRUE)
  if (design$locus_sd > 0) beta <- beta + design$locus_sd * rnorm(loci * k)
  effects[causal, k + 1] <- direct +
    sqrt(design$outcome_n) * rowSums(effects[causal, 1:k, drop = FALSE] * beta[locus, ])
  errors <- matrix(rnorm(snps * (k + 1)), snps) %*% chol(design$error_cor)
  z <- through_blocks(genome, "ld", effects) + through_blocks(genome, "root", errors)
  freq <- genome$snps$freq
  se <- 1 / sqrt(outer(2 * freq * (1 - freq), 2e5 * c(rep(1, k), design$outcome_n)))
  list(beta = z * se, se = se)
}

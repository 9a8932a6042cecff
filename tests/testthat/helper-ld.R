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

panel_snps <- function(panel) {
  bim <- panel$bim
  data.frame(bim[c("snp", "chr", "pos")], effect_allele = bim$a1, other_allele = bim$a2)
}

founder_counts <- function(panel) t(panel$dosage[, panel$fam$father == 0 & panel$fam$mother == 0])

plain_ld <- function(panel) {
  r <- suppressWarnings(cor(founder_counts(panel), use = "pairwise"))
  structure(r, dimnames = list(panel$bim$snp, panel$bim$snp))
}

# A panel of loci 20 Mb apart, each of `size` SNPs 1 kb apart. A SNP differs from its locus's first
# in the share `redrawn` of its people, and its first allele is either one of that SNP's.
locus_panel <- function(loci, size, redrawn, people = 300) {
  n <- loci * size
  locus <- rep(seq_len(loci), each = size)
  dosage <- matrix(rbinom(loci * people, 2, 0.25), loci)[locus, ]
  own <- matrix(runif(n * people), n) < rep_len(redrawn, n)
  dosage[own] <- rbinom(sum(own), 2, 0.25)
  turned <- runif(n) < 0.5
  dosage[turned, ] <- 2 - dosage[turned, ]
  alleles <- matrix(c("A", "G", "G", "A", "C", "A", "T", "C"), 2)[, sample(4, n, replace = TRUE)]
  list(
    dosage = dosage,
    bim = data.frame(
      chr = as.character((locus - 1) %% 20 + 1), snp = paste0("rs", seq_len(n)), cm = 0,
      pos = as.integer(((locus - 1) %/% 20 + 1) * 2e7 + 1000 * sequence(rep(size, loci))),
      a1 = alleles[1, ], a2 = alleles[2, ]
    ),
    fam = data.frame(family = "f", id = seq_len(people), father = 0, mother = 0, sex = 2, y = -9)
  )
}

# GWAS of a panel's SNPs with these z-scores for its first alleles. Each codes them its own way.
panel_traits <- function(panel, z) {
  either <- function() runif(nrow(z)) < 0.5
  lapply(setNames(nm = colnames(z)), function(trait) {
    x <- cbind(panel_snps(panel), eaf = rowMeans(panel$dosage) / 2, se = 0.01)
    x$beta <- 0.01 * z[, trait]
    flip_rows(swap_rows(with_p(x), either()), either())
  })
}

# z-scores of A, B and Y for a `locus_panel()` whose loci each have their first SNP as cause.
locus_z <- function(panel, size, effect = 12) {
  loci <- split(seq_len(nrow(panel$bim)), (seq_len(nrow(panel$bim)) - 1) %/% size)
  z <- do.call(rbind, lapply(loci, function(rows) {
    ld <- cor(t(panel$dosage[rows, ]))
    direct <- effect * sample(c(-1, 1), 2, replace = TRUE) * runif(2, c(0.8, 0), 1.5)
    noise <- ld_root(ld) %*% matrix(rnorm(3 * size), size)
    outer(ld[, 1], c(direct, sum(direct * c(0.3, -0.2)))) + noise
  }))
  structure(z, dimnames = list(panel$bim$snp, c("A", "B", "Y")))
}

prepare_panel <- function(traits, prefix, ..., error_cor = diag(3)) {
  prepare_traits(traits, reference = prefix, ..., error_cor = error_cor)
}

# 1 for each SNP of the data whose effect allele is the panel's first, on either strand; else -1.
panel_coding <- function(data, panel) {
  first <- panel$bim$a1[match(data$snp, panel$bim$snp)]
  effect <- data$variants$effect_allele
  ifelse(effect == first | effect == chartr("ACGT", "TGCA", first), 1, -1)
}

# The data's z-scores for the panel's first alleles.
panel_z <- function(data, panel) {
  z <- cbind(data$beta_exposure, Y = data$beta_outcome) / 0.01 * panel_coding(data, panel)
  `rownames<-`(z, data$snp)
}

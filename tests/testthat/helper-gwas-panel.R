# A panel: `dosage` (variants by people, with NA), `bim` and `fam`. LD decays along the variants,
# the last tenth of the people have parents in the file, and some variants are rare or constant.
simulate_panel <- function(variants, people, chr = "1", missing = 0.05) {
  freq <- sample(c(0, 0.01, 0.03, runif(20, 0.05, 0.95)), variants, replace = TRUE)
  haplotypes <- function() {
    noise <- matrix(rnorm(variants * people), variants)
    unclass(stats::filter(noise * sqrt(1 - 0.9^2), 0.9, "recursive")) < qnorm(freq)
  }
  dosage <- matrix(haplotypes() + haplotypes(), variants)
  dosage[runif(length(dosage)) < missing] <- NA
  child <- seq_len(people) > 0.9 * people
  list(
    dosage = dosage,
    bim = data.frame(
      chr = rep(chr, each = variants / length(chr)), snp = paste0("rs", seq_len(variants)), cm = 0,
      pos = 1000L * seq_len(variants), a1 = "A", a2 = "G"
    ),
    fam = data.frame(
      family = "f", id = seq_len(people), father = ifelse(child, 1, 0),
      mother = ifelse(child & seq_len(people) %% 2 == 0, 2, 0),
      sex = c(1, 2, sample(0:2, people - 2, replace = TRUE, prob = c(1, 4, 4))), phenotype = -9
    )
  )
}

write_panel <- function(panel, prefix) {
  codes <- matrix(c(3, 2, 0)[t(panel$dosage) + 1], ncol(panel$dosage))
  codes[is.na(codes)] <- 1
  codes <- rbind(codes, matrix(0, -nrow(codes) %% 4, ncol(codes)))
  bytes <- as.raw(c(0x6c, 0x1b, 1, colSums(matrix(codes, 4) * 4^(0:3))))
  writeBin(bytes, paste0(prefix, ".bed"))
  writeLines(table_lines(as.list(panel$bim))[-1], paste0(prefix, ".bim"))
  writeLines(table_lines(as.list(panel$fam), " ")[-1], paste0(prefix, ".fam"))
  prefix
}

local_panel <- function(panel, name = "panel", env = parent.frame()) {
  write_panel(panel, file.path(withr::local_tempdir(.local_envir = env), name))
}

# Candidates in random order, with tied p-values.
panel_candidates <- function(panel, n = nrow(panel$bim)) {
  bim <- panel$bim[sample(nrow(panel$bim), n), ]
  gwas_frame(
    n,
    snp = bim$snp, chr = bim$chr, pos = bim$pos, neg_log10_p = sample(8:40, n, replace = TRUE)
  )
}

# Haplotype frequencies by expectation-maximisation from both ends; the likelier result wins.
reference_r2 <- function(a, b, copies) {
  use <- !is.na(a) & !is.na(b) & copies > 0 & (copies == 2 | (a != 1 & b != 1))
  a <- a[use] / 2
  b <- b[use] / 2
  weight <- copies[use] * !(a == 0.5 & b == 0.5)
  unphased <- sum(weight == 0)
  known <- colSums(weight * cbind(a * b, a * (1 - b), (1 - a) * b, (1 - a) * (1 - b)))
  fits <- lapply(c(0.001, 0.999), function(cis) {
    for (step in 1:2000) {
      f <- (known + unphased * c(cis, 1 - cis, 1 - cis, cis)) / (sum(known) + 2 * unphased)
      before <- cis
      if (unphased > 0) cis <- f[1] * f[4] / (f[1] * f[4] + f[2] * f[3])
      if (abs(cis - before) < 1e-12) break
    }
    f
  })
  likelihood <- vapply(fits, function(f) {
    counts <- c(known, unphased)
    sum((counts * log(c(f, f[1] * f[4] + f[2] * f[3])))[counts > 0])
  }, 0)
  f <- fits[[which.max(likelihood)]]
  r2 <- (f[1] * f[4] - f[2] * f[3])^2 / prod(f[c(1, 3, 1, 2)] + f[c(2, 4, 3, 4)])
  if (is.finite(r2)) r2 else 0
}

reference_clump <- function(x, panel, r2, kb) {
  bim <- panel$bim
  founder <- panel$fam$father == 0 & panel$fam$mother == 0
  left <- match(x$snp, bim$snp)
  left <- left[order(-x$neg_log10_p, left)]
  index <- character()
  while (length(left) > 0) {
    lead <- left[1]
    index <- c(index, bim$snp[lead])
    left <- left[-1]
    copies <- founder * (2 - (bim$chr[lead] == "X" & panel$fam$sex == 1))
    near <- left[bim$chr[left] == bim$chr[lead] & abs(bim$pos[left] - bim$pos[lead]) < 1000 * kb]
    ld <- vapply(near, function(j) reference_r2(panel$dosage[lead, ], panel$dosage[j, ], copies), 0)
    left <- setdiff(left, near[ld > r2])
  }
  index
}

run_plink <- function(...) {
  program <- Sys.which("plink1.9")
  testthat::skip_if(program == "", "PLINK 1.9 is not installed")
  out <- tempfile()
  system2(
    program, shQuote(c(..., "--threads", 1, "--memory", 256, "--out", out)),
    stdout = FALSE, stderr = FALSE
  )
  out
}

plink_clump <- function(x, prefix, r2, kb) {
  out <- run_plink(
    "--bfile", prefix, "--clump", local_gwas(list(SNP = x$snp, P = p_of(x))), "--clump-p1", 1,
    "--clump-p2", 1, "--clump-r2", r2, "--clump-kb", kb
  )
  on.exit(unlink(paste0(out, "*")))
  read.table(paste0(out, ".clumped"), header = TRUE)$SNP
}

index_snps <- function(...) {
  clumped <- gwas_clump(...)
  clumped$snp[clumped$status == "index"]
}

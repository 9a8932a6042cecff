# A panel in which every variant is common.
common_panel <- function(variants, people = 150, ...) {
  panel <- simulate_panel(variants, people, ...)
  rare <- abs(rowMeans(panel$dosage, na.rm = TRUE) - 1) > 0.8
  panel$dosage[rare, ] <- rbinom(sum(rare) * people, 2, 0.3)
  panel
}

test_that("r is that of plain R and of PLINK, with missing calls and relatives", {
  withr::local_seed(1)
  panel <- common_panel(60, 203)
  prefix <- local_panel(panel)
  r <- gwas_ld(panel_snps(panel), prefix)
  expect_equal(r, plain_ld(panel))
  rows <- sample(60)
  expect_identical(gwas_ld(panel_snps(panel)[rows, ], prefix, threads = 2), r[rows, rows])
  out <- run_plink("--bfile", prefix, "--r", "square", "--keep-allele-order")
  expect_equal(unname(as.matrix(read.table(paste0(out, ".ld")))), unname(r), tolerance = 1e-5)
})

test_that("signs follow the effect allele under every coding", {
  withr::local_seed(2)
  pairs <- subset(expand.grid(a1 = bases, a2 = bases, stringsAsFactors = FALSE), a1 != a2)
  panel <- common_panel(56, 400)
  panel$bim[c("a1", "a2")] <- rbind(pairs, c("A", "AT"), c("CTT", "C"))[rep(1:14, 4), ]
  palindrome <- with(panel$bim, a1 == chartr("ACGT", "TGCA", a2))
  panel$dosage[palindrome, ] <- rbinom(sum(palindrome) * 400, 2, c(0.2, 0.75))
  prefix <- local_panel(panel)
  x <- cbind(panel_snps(panel), beta = 1, eaf = colMeans(founder_counts(panel), na.rm = TRUE) / 2)
  x <- swap_rows(x, rep(c(TRUE, FALSE), each = 14))
  expected <- plain_ld(panel) * tcrossprod(x$beta)
  single <- nchar(x$effect_allele) + nchar(x$other_allele) == 2

  expect_equal(gwas_ld(x[names(x) != "eaf"], prefix), expected)
  expect_equal(gwas_ld(flip_rows(x, single & 1:56 > 28), prefix), expected)
  expect_equal(gwas_ld(flip_rows(x, single)[names(x) != "eaf"], prefix), expected)
  expect_equal(gwas_ld(transform(x, eaf = 0.2), prefix), expected)
  expect_equal(gwas_ld(transform(x, effect_allele = tolower(effect_allele)), prefix), expected)
  expect_equal(gwas_ld(x[c("snp", "effect_allele")], prefix), expected)
  expect_equal(unname(gwas_ld(x[names(x) != "snp"], prefix)), unname(expected))
  for (column in c("effect_allele", "other_allele")) {
    x[!single, column] <- ifelse(nchar(x[!single, column]) > 1, "I", "D")
  }
  expect_equal(gwas_ld(x, prefix), expected)
})

test_that("chromosomes are apart, in one set of files or in several", {
  withr::local_seed(3)
  panel <- common_panel(30, chr = c("1", "2", "X"), missing = 0)
  male <- panel$fam$sex == 1
  panel$dosage[21:30, male] <- 2 * (panel$dosage[21:30, male] > 0)
  x <- panel_snps(panel)
  expected <- plain_ld(panel) * outer(x$chr, x$chr, "==")
  whole <- local_panel(panel)
  expect_equal(gwas_ld(x, whole), expected)
  folder <- withr::local_tempdir()
  sets <- vapply(c("X", "1", "2"), function(chr) {
    panel[1:2] <- lapply(panel[1:2], function(table) table[x$chr == chr, ])
    write_panel(panel, file.path(folder, chr))
  }, "")
  expect_equal(gwas_ld(x, sets), expected)
  expect_equal(gwas_ld_scores(x, sets), gwas_ld_scores(x, whole))
})

test_that("SNPs without LD get NA and a warning, and bad input an error", {
  withr::local_seed(4)
  panel <- common_panel(10)
  panel$dosage[2, ] <- 0
  prefix <- local_panel(panel)
  x <- panel_snps(panel)
  x[3, c("snp", "pos")] <- list("rs999", 5L)
  x$other_allele[4] <- "C"
  expect_warning(r <- gwas_ld(x, prefix), "rs999", class = "srivw_warning_absent")
  expect_true(all(is.na(r[2:4, ])) && all(is.na(r[, 2:4])))
  expect_equal(r[-(2:4), -(2:4)], plain_ld(panel)[-(2:4), -(2:4)])
  expect_warning(scores <- gwas_ld_scores(x, prefix), class = "srivw_warning_absent")
  expect_equal(which(is.na(scores)), 2:4)
  expect_equal(dim(gwas_ld(x[0, ], prefix)), c(0, 0))
  expect_equal(gwas_ld_scores(x[0, ], prefix), numeric())
  expect_equal(unname(gwas_ld(x[c(1, 1), ], prefix)), matrix(1, 2, 2))
  expect_refused(gwas_ld(x[c("snp", "pos")], prefix), "columns", "effect_allele")
  expect_refused(gwas_ld_scores(x["pos"], prefix), "columns", "snp")
  expect_refused(gwas_ld(x$snp, prefix), "argument")
  expect_refused(gwas_ld(x), "argument", "reference")
  expect_refused(gwas_ld(x[rep(1, 10001), ], prefix), "limit")
  expect_refused(gwas_ld_scores(x, prefix, kb = -1), "argument")
})

test_that("scores follow plain R, whatever the threads or the panel's order", {
  withr::local_seed(5)
  panel <- simulate_panel(700, 130, chr = c("1", "2"))
  panel$dosage[1:350, ][is.na(panel$dosage[1:350, ])] <- 1
  counts <- founder_counts(panel)
  r2 <- plain_ld(panel)^2
  terms <- r2 - (1 - r2) / (crossprod(!is.na(counts)) - 2)
  near <- with(panel$bim, abs(outer(pos, pos, "-")) <= 40000 & outer(chr, chr, "=="))
  common <- abs(colMeans(counts, na.rm = TRUE) - 1) <= 0.98
  diag(near) <- FALSE
  expected <- unname(1 + rowSums((terms * near)[, common], na.rm = TRUE))
  expected[apply(counts, 2, sd, na.rm = TRUE) == 0] <- NA

  scores <- function(panel, rows, ...) {
    suppressWarnings(gwas_ld_scores(x[rows, "snp", drop = FALSE], local_panel(panel), 40, ...))
  }
  x <- panel_snps(panel)
  expect_equal(scores(panel, 1:700), expected)
  rows <- sample(700, 9)
  expect_identical(scores(panel, rows), scores(panel, 1:700, threads = 2)[rows])
  shuffled <- sample(700)
  panel[c("dosage", "bim")] <- list(panel$dosage[shuffled, ], panel$bim[shuffled, ])
  expect_equal(scores(panel, 1:700), expected)
})

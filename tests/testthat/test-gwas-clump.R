test_that("the index SNPs are those of a plain-R reference", {
  withr::local_seed(1)
  panel <- simulate_panel(160, 131, chr = c("1", "X"))
  prefix <- local_panel(panel)
  x <- panel_candidates(panel, 120)
  for (r2 in c(0.001, 0.11, 0.47)) {
    expect_setequal(index_snps(x, prefix, r2, 12), reference_clump(x, panel, r2, 12))
  }
})

test_that("the index SNPs are PLINK's, on every kind of chromosome", {
  withr::local_seed(2)
  for (people in c(22, 63, 257)) {
    panel <- simulate_panel(3000, people, c("1", "2", "X", "Y", "XY", "MT"), missing = 0.1)
    prefix <- local_panel(panel)
    x <- panel_candidates(panel, 2400)
    for (setting in list(c(0.001, 10000), c(0.0513, 50), c(0.2137, 5), c(0.7129, 3.001))) {
      expect_setequal(
        index_snps(x, prefix, setting[1], setting[2]),
        plink_clump(x, prefix, setting[1], setting[2])
      )
    }
  }
})

# Variants with the same genotypes.
twin_panel <- function(snp, pos, ...) {
  list(
    dosage = matrix(rep(0:2, 4), length(snp), 12, byrow = TRUE),
    bim = utils::modifyList(data.frame(chr = 1, snp, cm = 0, pos, a1 = "A", a2 = "G"), list(...)),
    fam = data.frame(1:12, 1:12, 0, 0, 1, -9)
  )
}

test_that("the window stops one base pair short of kb, as PLINK's does", {
  pos <- c(10000L, 10001L, 20000L, 29999L, 30000L)
  x <- gwas_frame(5, pos = pos, neg_log10_p = c(9, 9, 20, 9, 9))
  prefix <- local_panel(twin_panel(x$snp, pos))
  expected <- c("index", "clumped", "index", "clumped", "index")
  clumped <- gwas_clump(x, prefix, kb = 10)
  expect_equal(clumped$status, expected)
  expect_equal(clumped$index_snp, c("rs1", "rs3", "rs3", "rs3", "rs5"))
  expect_equal(clumped[names(x)], x)
  expect_equal(quietly(gwas_clump(x, NULL, kb = 10))$status, expected)
  expect_setequal(plink_clump(x, prefix, 0.001, 10), x$snp[expected == "index"])
})

test_that("ties go to the panel's first SNP, and p = 0 is ranked by beta / se", {
  prefix <- local_panel(twin_panel(paste0("rs", 1:3), 1:3))
  expect_equal(index_snps(gwas_frame(3, neg_log10_p = 9)[3:1, ], prefix), "rs1")
  x <- gwas_frame(3, beta = c(0.37, 0.5, 0.6), neg_log10_p = c(300, Inf, Inf))
  expect_equal(index_snps(x, prefix), "rs3")
})

test_that("repeated IDs are told apart by alleles, and a repeated candidate is clumped", {
  panel <- twin_panel(c("rs1", "rs1", "rs2"), c(5L, 5L, 9L), a2 = c("C", "G", "G"))
  panel$dosage[1, ] <- 0
  prefix <- local_panel(panel)
  x <- gwas_frame(2, pos = c(5L, 9L), beta = 0.2 - 0:1 / 10)
  expect_equal(gwas_clump(x, prefix)$status, c("index", "clumped"))
  x$other_allele[1] <- "C"
  expect_equal(gwas_clump(x[c(1, 2, 1), ], prefix)$status, c("index", "index", "clumped"))
})

test_that("SNPs without an ID on either side are found by position and alleles", {
  x <- gwas_frame(3, pos = 1:3, snp = c(NA, "1:2:G:A", "rs3"), chr = "chr1")
  named <- local_panel(twin_panel(paste0("rs", 1:3), 1:3))
  unnamed <- local_panel(twin_panel(c(".", ".", "1:3"), 1:3))
  for (prefix in c(named, unnamed)) {
    expect_equal(gwas_clump(x, prefix)$status, c("clumped", "clumped", "index"))
  }
  x$other_allele[1] <- "C"
  expect_equal(gwas_clump(x, named)$status[1], "absent")
})

test_that("a SNP that the panel lacks is absent, with a warning only if it led its locus", {
  prefix <- local_panel(twin_panel(paste0("rs", 1:3), 1:3))
  x <- gwas_frame(3, snp = c("rs1", "rs9", "rs3"), pos = c(1, 5, 3), neg_log10_p = c(20, 10, 9))
  expect_silent(clumped <- gwas_clump(x, prefix))
  expect_equal(clumped$status, c("index", "absent", "clumped"))
  x$neg_log10_p[2] <- 30
  expect_warning(clumped <- gwas_clump(x, prefix), "rs9", class = "srivw_warning_absent")
  expect_equal(clumped$status, c("index", "absent", "clumped"))
})

test_that("0, 1, 2 and 100,000 candidates work, on a path with a space and a tilde", {
  withr::local_seed(3)
  n <- 100000
  panel <- twin_panel(paste0("rs", seq_len(n)), seq_len(n) * 10L)
  home <- withr::local_tempdir()
  prefix <- write_panel(panel, file.path(home, "my ~panel {1}"))
  x <- gwas_frame(n, chr = "1", pos = panel$bim$pos, neg_log10_p = n:1)
  expect_equal(gwas_clump(x[0, ], prefix)$status, character())
  expect_equal(gwas_clump(x[1, ], prefix)$status, "index")
  expect_equal(gwas_clump(x[1:2, ], paste0(prefix, ".bed"))$status, c("index", "clumped"))
  expect_equal(index_snps(x, prefix, kb = 100), paste0("rs", seq(1, n, by = 10000)))

  skip_on_os("windows")
  withr::local_envvar(HOME = home)
  skip_if_not(path.expand("~") == home)
  expect_equal(index_snps(x[1:2, ], "~/my ~panel {1}"), "rs1")
})

test_that("the size of the genotype cache changes nothing", {
  withr::local_seed(4)
  panel <- simulate_panel(200, 70)
  bed <- paste0(local_panel(panel), ".bed")
  records <- sample(200) - 1L
  clump <- function(bytes) core_clump_by_linkage(records, 30, bed, rep(2L, 70), records, 0.3, bytes)
  expect_gt(length(unique(clump(1e6))), 20)
  expect_identical(clump(0), clump(1e6))
  expect_identical(clump(500), clump(1e6))
})

test_that("without a panel, pruning by distance says so and needs positions", {
  x <- gwas_frame(3, pos = c(1e6, 2e6, 3e7))
  expect_message(clumped <- gwas_clump(x, NULL), "LD was not measured")
  expect_equal(clumped$status, c("clumped", "index", "index"))
  expect_refused(gwas_clump(gwas_frame(3, pos = NA), NULL), "no_positions")
})

test_that("bad arguments are refused", {
  x <- gwas_frame(2)
  expect_refused(gwas_clump(x), "argument", "reference")
  expect_refused(gwas_clump(x, NULL, r2 = 2), "argument", "r2")
  expect_refused(gwas_clump(as.list(x), NULL), "argument", "data frame")
  expect_refused(gwas_clump(x["snp"], NULL), "columns", "no column for p")
  expect_refused(gwas_clump(data.frame(snp = "rs1", p = NA), NULL), "value", "rs1")
})

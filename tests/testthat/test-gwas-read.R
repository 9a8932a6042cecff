read_plain <- function(x, ..., columns = NULL) {
  edited <- utils::modifyList(format_writers$plain(x), list(...))
  quietly(gwas_read(local_gwas(edited), columns = columns))
}

null_frame <- function(n = 40) gwas_frame(n, beta = 0.01 * qnorm(ppoints(n)))

test_that("p written as 1e-400 is exact, and p written as 0 comes from beta / se", {
  x <- gwas_frame(4, beta = c(0.1, 0.1, 0.5, 0.02))
  expect_equal(
    read_plain(x, pval = c("1e-400", "2.5E-340", "0", "NA"))$neg_log10_p,
    c(400, 340 - log10(2.5), x$neg_log10_p[3:4])
  )
  expect_equal(read_plain(x, pval = c("1e-340", "0.1"))$neg_log10_p, c(340, 1, 340, 1))
  expect_equal(read_plain(x, pval = NULL)$neg_log10_p, x$neg_log10_p)
})

test_that("another scale in the p column is named, and can be declared", {
  x <- null_frame()
  expect_refused(read_plain(x, pval = x$neg_log10_p), "scale", "-log10 p", 'neg_log10_p = "pval"')
  expect_refused(read_plain(x, pval = log(p_of(x))), "scale", "ln p", 'ln_p = "pval"')
  weak <- x[x$neg_log10_p < 1, ]
  expect_refused(read_plain(weak, pval = weak$neg_log10_p), "scale", "-log10 p, judging by")
  expect_refused(read_plain(x, pval = NULL, LOG10P = p_of(x)), "scale", "plain p")
  expect_warning(
    read_plain(x, pval = log(p_of(x)), columns = c(log10_p = "pval")),
    class = "srivw_warning_scale"
  )
  declared <- read_plain(x, pval = log(p_of(x)), columns = c(ln_p = "pval"))
  expect_equal(declared$neg_log10_p, x$neg_log10_p)
})

test_that("odds ratios in the beta column are named, and can be declared", {
  x <- null_frame()
  expect_refused(read_plain(x, beta = exp(x$beta)), "scale", "odds ratios", 'odds_ratio = "beta"')
  expect_refused(read_plain(x, beta = exp(x$beta), pval = NULL), "scale", "odds ratios")
  expect_refused(read_plain(x[1:2, ], beta = exp(x$beta[1:2])), "scale", "odds ratios")
  expect_equal(read_plain(x, beta = exp(x$beta), columns = c(odds_ratio = "beta"))$beta, x$beta)
  expect_warning(
    read_plain(x, beta = exp(x$beta), columns = c(beta = "beta")),
    class = "srivw_warning_scale"
  )
  expect_refused(read_plain(x, beta = NULL, OR = x$beta), "scale", 'beta = "OR"')
  near_one <- gwas_frame(40, beta = 1 + x$beta, se = 0.2)
  expect_equal(read_plain(near_one)$beta, near_one$beta)
})

test_that("a missing column is named, with the file and its header", {
  columns <- format_writers$gwas_ssf(gwas_frame(3))
  columns$p_value <- NULL
  roles <- c(
    standard_error = "se", beta = "beta", effect_allele = "effect_allele",
    other_allele = "other_allele"
  )
  for (column in names(roles)) {
    path <- local_gwas(columns[names(columns) != column])
    expect_refused(
      gwas_read(path), "columns", basename(path), "chromosome base_pair_location",
      paste("no column for", roles[[column]])
    )
  }
})

test_that("a header that does not fit, and mixed decimal marks, are named as the cause", {
  read <- function(...) gwas_read(withr::local_tempfile(lines = c(...)))
  expect_refused(
    read("SNP EA OA beta se P value", paste0("rs", 1:3, " A G 0.1 0.05 0.046")),
    "columns", "one name for each of its 6 columns"
  )
  expect_refused(
    read("SNP;EA;OA;beta;se;P", paste0("rs", 1:3, ";A;G;0,1;0,05;4.6e-02")), "type", "decimal mark"
  )
})

test_that("alleles of an unknown format are never guessed, and `columns` maps them", {
  x <- gwas_frame(3)
  path <- local_gwas(list(SNP = x$snp, Allele1 = "G", Allele2 = "A", `b {x}` = x$beta, se = x$se))
  expect_refused(gwas_read(path), "columns", "effect_allele", "b {x}")
  columns <- c(effect_allele = "Allele2", other_allele = "Allele1", beta = "b {x}")
  expect_message(read <- gwas_read(path, columns = columns), "b {x}", fixed = TRUE)
  expect_equal(read[-c(2, 3, 6)], x[-c(2, 3, 6)])
  expect_refused(gwas_read(path, columns = c(betta = "se")), "argument", "betta")
  expect_refused(gwas_read(path, columns = c(beta = "B")), "columns", '"B"')
  expect_refused(gwas_read(path, columns = c(beta = "se", se = "se")), "argument")
  expect_refused(gwas_read(path, format = "metall"), "argument", "metal")
})

test_that("overriding the effect allele takes its frequency away", {
  path <- local_format(gwas_frame(3), "metal")
  x <- quietly(gwas_read(path, columns = c(effect_allele = "Allele2")))
  expect_equal(
    as.list(x[1, c(4:6, 10)]),
    list(effect_allele = "G", other_allele = "A", eaf = NA_real_, maf = 0.2)
  )
})

test_that("impossible values and ambiguous headers are refused", {
  x <- gwas_frame(3)
  expect_refused(read_plain(x, se = c(1, -1, 1)), "scale", "data row 2")
  expect_refused(read_plain(x, eaf = 20), "scale", "frequencies")
  expect_refused(read_plain(x, pos = "12.000"), "type", "thousands")
  expect_refused(read_plain(x, pos = 1.5), "scale", "base pairs")
  expect_refused(read_plain(x, beta = c("0.1", "high", "0.2")), "type", "high")
  expect_refused(read_plain(x, BETA = 1), "columns", "Several columns could be beta")
  expect_equal(read_plain(x, eaf = -9)$eaf, rep(NA_real_, 3))
})

test_that("rows with missing values stay, and are counted", {
  path <- local_format(gwas_frame(3, beta = c(0.1, NA, 0.2)), "fastgwa")
  expect_message(x <- gwas_read(path), "without a usable beta or se: 1")
  expect_equal(x$beta, c(0.1, NA, 0.2))
})

test_that("IDs are tidied only where they are plainly rsIDs", {
  ids <- c("RS1", "rs2:A:G", "rs3_1", "rs3_2", ".", "chr2:50_A_G")
  x <- read_plain(gwas_frame(6, snp = ids))
  expect_equal(x$snp, c("rs1", "rs2", "rs3_1", "rs3_2", NA, "chr2:50_A_G"))
  expect_equal(x$pos, c(rep(NA, 5), 50L))
})

test_that("a truncated file is refused, and so is one past the limit", {
  bytes <- text_bytes(format_lines(gwas_frame(3000), "fastgwa"))
  cut <- local_bytes(head(bytes, -30))
  expect_refused(gwas_read(cut), "file", "Line 3001")
  expect_refused(gwas_read(cut, snps = "rs1"), "file", "Line 3001")
  expect_refused(gwas_read(local_bytes(head(gzip_bytes(bytes), -30))), "file", "truncated")

  skip_on_cran()
  skip_on_os("windows")
  path <- local_bytes(bytes)
  sparse <- file(path, "r+b")
  seek(sparse, 1e10, rw = "write")
  writeBin(as.raw(10), sparse)
  close(sparse)
  expect_refused(gwas_read(path), "limit", "50,000,000 rows")
})

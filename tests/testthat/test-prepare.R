overlap <- rbind(c(1, 0.5, 0.3), c(0.5, 1, 0), c(0.3, 0, 1))
study <- withr::with_seed(1, simulate_traits(2000, 80))

prepare_example <- function() {
  mvmr_prepare(
    c(
      LDL = example_gwas("ldl.regenie.gz"), HDL = example_gwas("hdl.metal.gz"),
      TG = example_gwas("tg.vcf.gz")
    ),
    c(CAD = example_gwas("cad.tsv.gz")),
    reference = example_gwas("panel.bed")
  )
}

test_that("the instruments are those that plain R picks, and every candidate is logged", {
  data <- prepare_traits(study)
  least <- pmax(study$Z$neg_log10_p, study$A$neg_log10_p)
  candidate <- least >= -log10(5e-8)
  ambiguous <- with(
    study$Z, chartr("ACGT", "TGCA", effect_allele) == other_allele & abs(eaf - 0.5) <= 0.08
  )
  expect_setequal(data$log$snp, study$Z$snp[candidate])
  expect_setequal(data$snp, study$Z$snp[candidate & !ambiguous])
  expect_equal(data$log$snp[data$log$status == "kept"], data$snp)
  expect_equal(is.na(data$log$reason), data$log$status == "kept")

  rows <- match(data$snp, study$Z$snp)
  expect_equal(data$beta_exposure, cbind(Z = study$Z$beta, A = study$A$beta)[rows, ])
  expect_equal(data$se_exposure, cbind(Z = study$Z$se, A = study$A$se)[rows, ])
  expect_equal(data$beta_outcome, study$Y$beta[rows])
  expect_equal(data$se_outcome, study$Y$se[rows])
  expect_s3_class(data, c("mvmr_prepared", "mvmr_data"), exact = TRUE)
  expect_equal(
    data[c("outcome", "error_cor_source")], list(outcome = "Y", error_cor_source = "estimated")
  )
  expect_identical(unserialize(serialize(data, NULL)), data)
})

test_that("the exposures in another order give the same SNPs, permuted", {
  data <- prepare_traits(study)
  permuted <- prepare_traits(study[c(2, 1, 3)])
  expect_equal(permuted$snp, data$snp)
  expect_equal(oriented(permuted)[, c(2, 1, 3)], oriented(data))
  estimate <- function(data) coef(mvmr_srivw(data, overlap = FALSE))
  expect_equal(estimate(permuted), rev(estimate(data)))
  expect_equal(permuted$error_cor[c(2, 1, 3), c(2, 1, 3)], data$error_cor)
})

test_that("swaps, strands, row order and formats change nothing", {
  withr::local_seed(2)
  data <- prepare_traits(study)
  formats <- list(
    c("gwas_vcf", "metal", "neale"), c("pan_ukb", "giant", "saige"), c("glgc", "plink2", "finngen")
  )
  for (set in formats) {
    paths <- character()
    for (j in 1:3) {
      x <- flip_rows(swap_rows(study[[j]], runif(2000) < 0.5), runif(2000) < 0.5)
      paths[[names(study)[j]]] <- local_format(x[sample(2000), ], set[j])
    }
    changed <- prepare_traits(paths)
    expect_equal(oriented(changed), oriented(data))
    expect_equal(changed$error_cor, data$error_cor)
    expect_equal(coef(mvmr_srivw(changed, overlap = TRUE)), coef(mvmr_srivw(data, overlap = TRUE)))
  }
})

test_that("the next best shared SNP stands for a locus", {
  x <- gwas_frame(4, pos = c(1e6, 1.1e6, 1.2e6, 9e7), beta = c(0.3, 0.2, 0.1, 0.1))
  data <- prepare_traits(
    list(X = x, Y = gwas_frame(4, pos = x$pos, beta = 0.01)[-1, ]),
    error_cor = 1
  )
  expect_equal(data$snp, c("rs2", "rs4"))
  expect_equal(data$log$step, c("intersect", NA, "clump", NA))
  expect_equal(data$log$reason[1], "absent from Y")
  expect_equal(data$log$index_snp, c(NA, "rs2", "rs2", "rs4"))
})

test_that("a panel gives the reference's clumps, and links IDs to positions", {
  withr::local_seed(3)
  panel <- simulate_panel(80, 90)
  x <- panel_candidates(panel)
  x$beta <- rnorm(80)
  paths <- c(
    X = local_format(x, "giant"), Y = local_format(with_p(transform(x, beta = 0.01)), "neale")
  )
  expect_warning(
    data <- prepare_traits(
      paths,
      reference = local_panel(panel), clump_r2 = 0.11, clump_kb = 9, error_cor = 1
    ),
    "gives no LD"
  )
  expect_setequal(data$snp, reference_clump(x, panel, 0.11, 9))

  panel$bim[panel$bim$snp == data$snp[1], c("snp", "a2")] <- list("rs999", "C")
  x$neg_log10_p[x$snp == data$snp[1]] <- 99
  y <- transform(x, beta = 0.01)
  expect_warning(
    data <- prepare_traits(list(X = x, Y = y), reference = local_panel(panel), error_cor = 1),
    class = "srivw_warning_absent"
  )
  expect_equal(data$log$reason[1], "absent from the reference panel")
})

test_that("the threshold is as given, and p of 0 or 1e-400 ranks first", {
  x <- format_writers$fastgwa(
    gwas_frame(6, pos = c(1, 2, 3e7, 3e7 + 1, 6e7, 9e7), beta = c(1, 0.1, 0.1, 0.1, 0.1, 0.1))
  )
  x$P <- c("0", "1e-300", "1e-350", "1e-400", "5e-8", "5.01e-8")
  path <- local_gwas(x)
  expect_equal(prepare_traits(c(X = path, Y = path), error_cor = 1)$snp, c("rs1", "rs4", "rs5"))
})

test_that("selection files select, and need only IDs and p-values", {
  p <- withr::with_seed(4, matrix(runif(4000), ncol = 2))
  usable <- which(study$Z$effect_allele == "A" & study$Z$other_allele == "G")
  picked <- usable[usable > 80 & usable < 220][1:4]
  p[cbind(picked, 1:2)] <- 1e-9
  selection <- list(
    local_gwas(list(SNP = study$Z$snp, pval = p[, 1])), data.frame(SNP = study$Z$snp, P = p[, 2])
  )
  messages <- character()
  expect_warning(
    data <- withCallingHandlers(
      mvmr_prepare(study[1:2], study$Y, selection),
      message = function(m) {
        messages <<- c(messages, class(m))
        invokeRestart("muffleMessage")
      }
    ),
    class = "srivw_warning_few_snps"
  )
  expect_setequal(data$snp, study$Z$snp[picked])
  expect_false("srivw_message_winners_curse" %in% messages)
  quietly(expect_message(mvmr_prepare(study[1:2], study$Y), class = "srivw_message_winners_curse"))
  expect_equal(
    prepare_traits(study, selection = study[1:2])$error_cor, prepare_traits(study)$error_cor
  )
})

test_that("a true error correlation of 0.5 comes back within 0.03, in both designs", {
  withr::local_seed(5)
  traits <- simulate_traits(60000, 200, error_cor = overlap)
  selection <- with_p(transform(traits$Z, beta = se * (rnorm(60000) + 10 * (seq_along(se) <= 200))))
  same <- prepare_traits(traits)
  expect_lt(max(abs(same$error_cor - overlap)), 0.03)
  expect_equal(colnames(same$error_cor), c("Z", "A", "Y"))
  expect_lt(same$settings$error_cor_snps, 50000)
  separate <- prepare_traits(traits, selection = selection)
  expect_lt(max(abs(separate$error_cor - overlap)), 0.03)

  # Copies of the exposures are no separate studies, though they are not the same objects.
  copies <- lapply(traits[1:2], function(x) x[c("snp", "neg_log10_p")])
  copied <- prepare_traits(traits, selection = copies)
  expect_equal(copied$error_cor, same$error_cor)
  expect_equal(c(copied$settings$winners_curse, separate$settings$winners_curse), c(TRUE, FALSE))

  traits$A <- local_format(traits$A[60000:1, ], "saige")
  expect_equal(prepare_traits(traits)$error_cor, same$error_cor)
})

test_that("without null SNPs, no error correlation is made up", {
  hits <- lapply(study, head, 80)
  expect_warning(data <- prepare_traits(hits), "none is", class = "srivw_warning_few_snps")
  expect_equal(data$error_cor_source, "identity")
  expect_warning(
    data <- prepare_traits(c(study[1:2], hits[3])), "outcome",
    class = "srivw_warning_few_snps"
  )
  expect_equal(dim(data$error_cor), c(2, 2))
  expect_equal(unname(prepare_traits(hits, error_cor = overlap)$error_cor), overlap)
  expect_refused(prepare_traits(hits, error_cor = overlap / 50), "error_cor", "covariance")
})

test_that("a user's list replaces the threshold, and its losses are reported", {
  x <- gwas_frame(4, pos = as.integer(c(1, 2, 5e7, 9e7)), beta = c(0.01, 0.02, 0.01, 0.9))
  traits <- c(X = local_format(x, "fastgwa"), Y = local_format(x, "neale"))
  snps <- c("rs1", "rs2", "1:50000000", "rs77")
  expect_warning(
    data <- prepare_traits(traits, snps = snps, error_cor = 1), "rs77",
    class = "srivw_warning_dropped"
  )
  expect_equal(data$snp, c("rs2", "rs3"))
  expect_equal(data$log$reason[data$log$snp == "rs77"], "absent from every file")
  expect_setequal(
    prepare_traits(traits, snps = snps[1:2], clump = FALSE, error_cor = 1)$snp, snps[1:2]
  )
})

test_that("files of top hits, and files with no shared SNP, say why and show IDs", {
  top <- lapply(study[1:2], function(x) x[x$neg_log10_p > 7.3, ])
  expect_refused(
    prepare_traits(c(top, study[3])), "no_shared_snps", "Only top hits are in Z, A", "Y has rs1 "
  )
  other <- transform(study$Y, snp = paste0(snp, "00000"))
  expect_refused(
    prepare_traits(c(study[1:2], Y = local_format(other, "metal"))), "no_shared_snps",
    "share no SNP", "Z has rs1 (1:20000000), rs2", "Y has rs100000, rs200000"
  )
  lifted <- transform(study$Y, pos = pos + c(0L, rep(9999L, 1999)))
  expect_refused(
    prepare_traits(c(study[1:2], Y = local_format(lifted, "neale"))), "no_shared_snps",
    "genome builds", "GRCh37"
  )
})

test_that("filters and duplicates show in the log, and one ID gives one instrument", {
  x <- gwas_frame(4, eaf = c(0.001, 0.2, 0.2, 0.2))
  twin <- transform(x[4, ], other_allele = "C", neg_log10_p = 9)
  y <- rbind(gwas_frame(4), twin, gwas_frame(1, snp = "rs9", beta = 0))
  keyless <- gwas_frame(1, snp = NA, pos = NA, neg_log10_p = 8)
  path <- local_format(rbind(x, twin, keyless, with_p(transform(x[2, ], beta = 0.1))), "fastgwa")
  log <- prepare_traits(list(X = path, Y = y), clump = FALSE, error_cor = 1)$log
  expect_equal(log$snp, c("rs4", "rs3", "rs2", "rs1", "rs4", NA))
  expect_equal(log$step, c(NA, NA, NA, "filter", "clump", "intersect"))
  expect_match(log$note[3], "conflicting duplicates in X")
})

test_that("`columns` and `format` go to the inputs that they name", {
  pan <- c(format_writers$pan_ukb(study$Y), beta_AFR = 9)
  traits <- c(study[1:2], Y = local_gwas(pan))
  data <- prepare_traits(
    traits,
    columns = list(Y = c(beta = "beta_EUR")), format = c(Y = "pan_ukb")
  )
  expect_equal(oriented(data), oriented(prepare_traits(study)))
  expect_refused(prepare_traits(traits, columns = list(W = c(beta = "b"))), "argument", '"W"')
})

test_that("unnamed inputs go by their files' names, where those differ", {
  path <- local_format(study$Z, "saige")
  name <- tools::file_path_sans_ext(basename(path))
  expect_warning(
    data <- quietly(mvmr_prepare(list(path, study$A), path, error_cor = diag(2))),
    "outcome seems to be among the exposures"
  )
  expect_equal(c(colnames(data$beta_exposure), data$outcome), c(name, "exposure2", "outcome"))
})

test_that("bad arguments and too few instruments are refused", {
  expect_refused(prepare_traits(study, p_treshold = 1), "argument", "p_threshold")
  expect_refused(prepare_traits(study, p_threshold = 7.3), "argument", "p_threshold")
  expect_refused(mvmr_prepare(study), "argument", "outcome")
  expect_refused(mvmr_prepare(study[1], study[2:3]), "argument", "one trait")
  expect_refused(prepare_traits(lapply(study, tail, 50)), "no_candidates", "5e-08")
  expect_refused(prepare_traits(study, snps = "rs0"), "no_candidates", "Z has rs1")
  expect_refused(prepare_traits(study, snps = "rs1"), "too_few_snps", "1 SNP for 2 exposures")
})

test_that("the example gives its true effects, and prints its counts", {
  data <- quietly(prepare_example())
  fit <- mvmr_srivw(data)
  expect_lt(max(abs(coef(fit) - c(0.4, 0, 0.2)) / sqrt(diag(vcov(fit)))), 3)
  expect_snapshot(prepare_example())
  expect_snapshot(prepare_traits(setNames(study, c("{Z}", "A", "Y"))))
})

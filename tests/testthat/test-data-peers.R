peers <- peer_objects()
expected <- effects_in(peers$source)
lipid_cor <- mvmr_example()$error_cor[1:3, 1:3]

test_that("MVMR's table and its covariances are taken", {
  data <- expect_silent(as_mvmr_data(peers$mvmr, error_cor = peers$phenocov))
  expect_identical(effects_of(data), expected)
  expect_identical(data$snp, peers$source$SNP)
  expect_equal(unname(data$error_cor), unname(lipid_cor), tolerance = 1e-14)

  picked <- as_mvmr_data(peers$mvmr, c(TG = 3, LDL = 1), error_cor = peers$phenocov)
  expect_equal(picked$error_cor, lipid_cor[c(3, 1), c(3, 1)], tolerance = 1e-14)
})

test_that("covariances that imply no shared correlation are refused", {
  with_cor <- function(x) as_mvmr_data(peers$mvmr, error_cor = x)
  expect_refusal(with_cor(peers$snpcov), "error_cor")
  expect_refusal(with_cor(peers$phenocov[-1]), "error_cor")
  expect_refusal(with_cor(replace(peers$phenocov, 2, "a")), "error_cor")
  expect_refusal(with_cor(lapply(peers$phenocov, function(x) x[3:1, 3:1])), "error_cor")
})

test_that("GRAPPLE's list and table are taken, with columns in any order", {
  source <- lapply(peers$grapple_source, function(x) unname(x[peers$grapple$data$SNP, ]))
  data <- expect_silent(as_mvmr_data(peers$grapple, outcome = 2))
  expect_identical(effects_of(data), cbind(source$beta[, -12], source$se[, -12]))
  expect_equal(data$error_cor, peers$grapple$cor.mat[-12, -12], tolerance = 1e-15)

  sorted <- peers$grapple$data[sort(names(peers$grapple$data), decreasing = TRUE)]
  expect_identical(as_mvmr_data(sorted, outcome = 2, error_cor = peers$grapple$cor.mat), data)

  picked <- as_mvmr_data(peers$grapple, c(A = "gamma_exp10", B = "exposure2"), "gamma_out1")
  rows <- c(10, 2, 12)
  expect_identical(effects_of(picked), cbind(source$beta[, rows], source$se[, rows]))
  expect_equal(unname(picked$error_cor), unname(peers$grapple$cor.mat[rows, rows]))
  expect_refusal(as_mvmr_data(peers$grapple), "pick")
})

test_that("a cut on the selection p-values is listed, without a warning", {
  table <- peers$grapple$data
  keep <- table$selection_pvals < 1e-10
  table$se_exp1[which(!keep)[1:2]] <- c(NA, 0)
  data <- expect_silent(as_mvmr_data(table, 1:3, 1, p_threshold = 1e-10))
  expect_identical(data$snp, table$SNP[keep])
  expect_identical(data$dropped$row, which(!keep))

  table$selection_pvals[which(keep)[1]] <- NA
  expect_warning(as_mvmr_data(table, 1:3, 1, p_threshold = 1e-10), class = "srivw_warning_dropped")
  table$selection_pvals <- 5:28
  expect_refusal(as_mvmr_data(table, 1:3, 1, p_threshold = 1e-10), "value")
})

test_that("TwoSampleMR's traits are joined by id", {
  x <- peers$twosamplemr
  expect_false(identical(colnames(x$exposure_beta), x$expname$id.exposure))
  data <- as_mvmr_data(x, error_cor = lipid_cor)
  source <- peers$source[match(data$snp, peers$source$SNP), ]
  expect_identical(c(colnames(data$beta_exposure), data$outcome), c("HDL", "TG", "LDL", "CAD"))
  expect_identical(effects_of(data), effects_in(source, c("HDL", "TG", "LDL", "CAD")))
  expect_identical(data$error_cor, lipid_cor[c(2, 3, 1), c(2, 3, 1)])
  expect_identical(as_mvmr_data(x, "sim-c"), as_mvmr_data(x, "LDL"))
  expect_message(as_mvmr_data(x, error_cor = unname(lipid_cor)), class = "srivw_message_error_cor")

  x$expname$exposure[2] <- "LDL"
  expect_identical(colnames(as_mvmr_data(x)$beta_exposure), c("LDL (sim-a)", "TG", "LDL (sim-c)"))
  x$outname <- rbind(x$outname, c("sim-e", "Stroke"))
  expect_refusal(as_mvmr_data(x), "layout")
})

test_that("MendelianRandomization's input is taken without its package, unless SNPs are in LD", {
  data <- as_mvmr_data(peers$mvinput)
  expect_identical(data, as_mvmr_data(peers$source, outcome = "CAD"))
  expect_identical(effects_of(as_mvmr_data(peers$mvinput_bare)), expected)

  with_ld <- function(ld) as_mvmr_data(`attr<-`(peers$mvinput, "correlation", ld))
  expect_identical(with_ld(0.98 * diag(30) + 0.02), data)
  expect_refusal(as_mvmr_data(peers$mvinput_ld), "correlated_snps")
  expect_refusal(with_ld(lipid_cor), "correlated_snps")
})

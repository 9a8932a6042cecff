d <- mvmr_example()
located <- cbind(
  example_table(),
  CHR = paste0("chr", rep(1:15, each = 10)), BP = rep(1:10, 15) * 2e7, EA = "a", NEA = c("g", "c")
)

test_that("a subset equals the data made from those rows and columns", {
  withr::local_seed(1)
  whole <- as_mvmr_data(located, outcome = "CAD", error_cor = d$error_cor)
  for (i in 1:5) {
    rows <- sample(150, 40)
    exposures <- sample(colnames(d), 2)
    expected <- as_mvmr_data(located[rows, ], exposures, "CAD", d$error_cor)
    found <- whole[rows, exposures]
    expect_identical(found[names(found) != "dropped"], expected[names(expected) != "dropped"])
    expect_identical(whole[d$snp[rows], ][, exposures], found)
    expect_setequal(found$dropped$snp, d$snp[-rows])
  }
  expect_identical(d[-(1:3), -1], d[seq_len(150) > 3, c(FALSE, TRUE, TRUE)])
  expect_identical(d[TRUE, 1:3, drop = FALSE], d)
})

test_that("it is a table to dim(), head() and subset(), and still a list to the rest", {
  expect_identical(dim(d), c(150L, 3L))
  expect_identical(dimnames(tail(d, 2)), list(d$snp[149:150], c("LDL", "HDL", "TG")))
  expect_identical(head(d, 2), d[1:2, ])
  expect_identical(split(d, 1:150 > 2)$`FALSE`, d[1:2, ])
  expect_identical(nrow(as.data.frame(d[0, ])), 0L)
  limit <- 0.02
  expect_identical(
    quietly(subset(d, LDL_beta > limit, -HDL)), quietly(d[d$beta_exposure[, 1] > limit, c(1, 3)])
  )
  expect_identical(d[c("snp", "outcome")], list(snp = d$snp, outcome = "CAD"))
  expect_length(d, 11)
  expect_output(str(d), "List of 11")
  expect_error(mvmr_srivw(head(d, 2)), class = "srivw_error_too_few_snps")
})

test_that("an index that R would recycle or pad is refused", {
  for (i in list(c(TRUE, FALSE), c(1, NA), 151, -151, c(1, 1), c(-1, 2), "rs0", list(1), diag(2))) {
    expect_error(d[i, ], class = "srivw_error_pick")
  }
  expect_refusal(d[, "CAD"], "pick")
  expect_refusal(d[, 0], "pick")
})

test_that("rows without IDs keep their numbers in the input", {
  bare <- example_with(snp = NULL)[c(9, 4, 7, 2, 30), ][-2, ]
  expect_identical(snp_labels(bare), c("row 9", "row 7", "row 2", "row 30"))
  expect_identical(bare["row 2", ]$beta_outcome, d$beta_outcome[2])
})

test_that("positions mean the same in data with a bad value, which can so be cut out", {
  d$beta_outcome[2] <- NA
  d$se_outcome[5] <- 0
  expect_identical(mvmr_srivw(d[-c(2, 5), ])$data$snp, d$snp[-c(2, 5)])
})

test_that("a written table reads back with its alleles and positions", {
  data <- as_mvmr_data(located, c(`Lp(a)` = "LDL", `HDL-C` = "HDL"), "CAD")
  expect_identical(data$variants["snp012", ], data.frame(
    chr = "2", pos = 4e7, effect_allele = "A", other_allele = "C", row.names = "snp012"
  ))
  path <- withr::local_tempfile()
  utils::write.csv(as.data.frame(data), path)
  expect_equal(expect_silent(mvmr_read(path, outcome = "CAD")), data)
})

test_that("reading back says that a selection or LD was lost", {
  table <- as.data.frame(as_mvmr_data(d, selected_at = 0.5))
  expect_message(as_mvmr_data(table, outcome = "CAD"), class = "srivw_message_selection")
  expect_silent(as_mvmr_data(table, outcome = "CAD", selected_at = 0.5))

  d$ld <- list(matrix(0.5 + 0.5 * diag(3), 3, dimnames = rep(list(d$snp[1:3]), 2)))
  expect_identical(d[-2, ]$ld, list(d$ld[[1]][-2, -2]))
  table <- as.data.frame(d)
  expect_warning(as_mvmr_data(table, outcome = "CAD"), class = "srivw_warning_correlated_snps")
})

test_that("every edit by hand meets the validator, however often the data were fitted", {
  mvmr_srivw(d)
  edits <- list(
    repeated_snp = list(snp = d$snp[c(1, 1:149)]),
    order = list(se_exposure = d$se_exposure[, 3:1]),
    collinear = list(beta_exposure = d$beta_exposure[, 1] + 1e-8 * d$beta_exposure),
    error_cor = list(error_cor = d$error_cor + 0.005 * diag(4))
  )
  for (class in names(edits)) {
    edited <- replace(d, names(edits[[class]]), edits[[class]])
    expect_error(mvmr_srivw(edited), class = paste0("srivw_error_", class))
  }
  large <- mvmr_data(sin(1:6e5), rep(0.1, 6e5), cos(1:6e5), rep(0.1, 6e5))
  expect_true(is_checked(large, threads = 2))
  for (rows in list(1, 6e5, c(1, 9))) {
    edited <- large
    edited$beta_outcome[rows] <- -edited$beta_outcome[rows]
    expect_false(is_checked(edited, threads = 2))
  }
})

test_that("an exposure dropped by hand is not taken for the outcome, but a renamed outcome is", {
  three <- as_mvmr_data(d, error_cor = d$error_cor[1:3, 1:3])
  three[1:2] <- lapply(three[1:2], function(x) x[, 1:2])
  expect_error(mvmr_srivw(three, overlap = TRUE), class = "srivw_error_overlap")
  expect_identical(coef(expect_silent(mvmr_srivw(three))), coef(mvmr_srivw(d[, 1:2])))
  d$outcome <- "CHD"
  expect_warning(fit <- mvmr_srivw(d, overlap = TRUE), class = "srivw_warning_error_cor")
  expect_identical(rownames(fit$data$error_cor)[4], "CHD")
})

test_that("whatever takes data takes a fit", {
  fit <- mvmr_ivw(d)
  expect_identical(as_mvmr_data(fit), d)
  expect_identical(mvmr_srivw(fit, exposures = 1:2), mvmr_srivw(d, exposures = 1:2))
  expect_identical(mvmr_screen(fit), mvmr_screen(d))
  expect_identical(mvmr_design(fit, 1:3), mvmr_design(d, 1:3))
})

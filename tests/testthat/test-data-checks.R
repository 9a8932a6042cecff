x <- mvmr_example()
beta <- x$beta_exposure

test_that("bad values are named", {
  table <- example_table()
  with_ldl <- function(value) as_mvmr_data(replace(table, "LDL_beta", list(value)), outcome = "CAD")
  expect_refusal(with_ldl(factor(table$LDL_beta)), "type")
  expect_refusal(with_ldl(replace(table$LDL_beta, 3, "n.s. {x}")), "type")
  expect_refusal(with_ldl(table$LDL_beta > 0), "type")
  expect_refusal(example_with(beta_outcome = factor(x$beta_outcome)), "type")
  expect_refusal(example_with(beta_exposure = replace(beta, 153, -Inf)), "value")
  expect_refusal(example_with(se_outcome = replace(x$se_outcome, 7:8, c(0, -1))), "value")
  expect_refusal(example_with(se_exposure = replace(x$se_exposure, 2, Inf), snp = NULL), "value")
})

test_that("bad shapes are named", {
  expect_refusal(example_with(se_outcome = x$se_outcome[-1]), "length")
  expect_refusal(example_with(se_exposure = x$se_exposure[, 1:2]), "length")
  expect_refusal(example_with(beta_outcome = beta), "length")
  expect_refusal(example_with(snp = "rs1"), "length")
  expect_refusal(example_with(se_exposure = x$se_exposure[, 3:1]), "order")
  named <- function(ids) stats::setNames(x$se_outcome, ids)
  expect_refusal(example_with(beta_outcome = named(x$snp), se_outcome = named(rev(x$snp))), "order")
  expect_refusal(example_with(beta_exposure = `colnames<-`(beta, c("A", "A", "B"))), "pick")
  expect_refusal(mvmr_data(example_table()), "argument")
})

test_that("there must be as many SNPs as exposures, and each only once", {
  table <- example_table()
  expect_identical(dim(as_mvmr_data(table[1:3, ], outcome = "CAD")$beta_exposure), c(3L, 3L))
  expect_refusal(as_mvmr_data(table[1:2, ], outcome = "CAD"), "too_few_snps")
  expect_refusal(as_mvmr_data(table[0, ], outcome = "CAD"), "too_few_snps")
  expect_refusal(example_with(beta_outcome = rep(NA, 150)), "too_few_snps")
  expect_refusal(as_mvmr_data(table[c(1:20, 4, 9), ], outcome = "CAD"), "repeated_snp")
  unnamed <- example_with(snp = replace(x$snp, 1:3, c(NA, "", ".")))
  expect_identical(snp_labels(unnamed)[3:4], c("row 3", "snp004"))
})

test_that("collinear exposures are named, in any units", {
  four <- function(fourth, scale = 1, rows = 1) {
    effects <- cbind(beta, Sum = fourth) * rep(scale, each = 150) * rows
    mvmr_data(effects, abs(effects) + 1, x$beta_outcome, x$se_outcome)
  }
  expect_refusal(four(beta[, 1] + 2 * beta[, 3]), "collinear")
  expect_refusal(four(0), "collinear")
  for (scale in list(c(1e-12, 1, 1e9, 1), c(1e200, 1, 1, 1e-200))) {
    error <- expect_error(four(beta[, 1] - beta[, 2], scale), class = "srivw_error_collinear")
    expect_identical(error$exposures, c("LDL", "HDL", "Sum"))
    expect_s3_class(four(sin(1:150), scale), "mvmr_data")
  }
  expect_s3_class(four(beta[, 1] + 1e-5 * sin(1:150)), "mvmr_data")
  expect_s3_class(four(sin(1:150), rows = c(1e12, rep(1, 149))), "mvmr_data")

  late <- cbind(a = sin(1:3000), b = c(sin(1:2990), 1:10))
  expect_s3_class(mvmr_data(late, abs(late), cos(1:3000), abs(late[, 1])), "mvmr_data")
})

test_that("extreme scales are legal, and sizes past the limits are not", {
  for (scale in c(1e-10, 1e8)) {
    se <- x$se_outcome * scale
    expect_identical(example_with(se_outcome = se)$se_outcome, se)
  }
  wide <- matrix(1, 2, 501)
  expect_refusal(mvmr_data(wide, wide, 1:2, 1:2), "limit")
  long <- seq_len(6e7)
  expect_refusal(mvmr_data(long, long, long, long), "limit")
})

test_that("32 nearly collinear lipids pass, with their matrix as it was", {
  data <- expect_silent(shared_data("lipids32"))
  given <- as.matrix(utils::read.csv(shared_file("data", "lipids32_cor.csv")))
  expect_identical(c(colnames(data$beta_exposure), data$outcome), colnames(given))
  expect_lt(max(abs(data$error_cor - given)), 2e-15)
  expect_identical(data$error_cor, t(data$error_cor))
})

test_that("the recommended fit is SRIVW with the settings that the data call for", {
  data <- mvmr_example()
  fit <- expect_silent(mvmr_auto(data))
  by_hand <- mvmr_srivw(data, pleiotropy = TRUE, overlap = TRUE, tuning = "stable")
  expect_identical(vcov(fit), vcov(by_hand))
  expect_identical(confint(fit), confint(by_hand))
  expect_snapshot(fit)

  selected <- draw_selected()
  expect_identical(vcov(mvmr_auto(selected)), vcov(fit_corrected(selected)))
  expect_match(mvmr_auto(selected)$unmet, "clumping")

  bare <- muffle(mvmr_auto(mvmr_data(
    data$beta_exposure, data$se_exposure, data$beta_outcome, data$se_outcome
  )))
  expect_false(bare$options$overlap)
  for (remedy in c("`error_cor`", "4 x 4", "selected_at")) {
    expect_match(bare$unmet, remedy, fixed = TRUE, all = FALSE)
  }
})

test_that("weak instruments or few SNPs make score sets the fit's own intervals", {
  design <- mvmr_design(mvmr_example(), c(0.4, 0, 0.2), divide = c(1, 1, 30))
  expect_warning(weak <- mvmr_auto(mvmr_simulate(design, seed = 1)), class = "srivw_warning_weak")
  few <- mvmr_auto(mvmr_example()[1:19, "LDL"])
  expect_gt(few$strength, 7)
  for (fit in list(weak, few)) {
    expect_identical(confint(fit), confint(fit, method = "score"))
    expect_identical(tidy(fit)$p.value, tidy(fit, method = "score")$p.value)
    expect_output(print(fit), "95% score set")
  }
  expect_identical(mvmr_auto(mvmr_example()[1:20, "LDL"])$intervals, "wald")
})

test_that("no choice depends on the outcome's effects", {
  data <- draw_selected()
  other <- data
  other$beta_outcome <- rev(data$beta_outcome) * 5
  expect_identical(mvmr_auto(other)$choices, mvmr_auto(data)$choices)
})

test_that("correlated SNPs are fitted as components", {
  data <- mvmr_example()
  ld <- 0.7^abs(outer(1:30, 1:30, "-"))
  dimnames(ld) <- rep(list(data$snp[1:30]), 2)
  data$ld <- list(ld)
  expect_warning(mvmr_ivw(data), class = "srivw_warning_correlated_snps")
  expect_identical(coef(muffle(mvmr_auto(data))), coef(muffle(mvmr_auto(mvmr_decorrelate(data)))))
  expect_lt(nobs(muffle(mvmr_auto(data))), nrow(data))
})

test_that("a study of it counts the intervals that each fit would give", {
  design <- mvmr_design(mvmr_example(), c(0.4, 0, 0.2), divide = 1.9)
  study <- mvmr_study(design, "auto", reps = 16, seed = 3, level = 0.6)
  fits <- lapply(1:16, function(i) muffle(mvmr_auto(mvmr_simulate(design, 3, i))))
  expect_setequal(vapply(fits, `[[`, "", "intervals"), c("wald", "score"))
  rejects <- vapply(fits, function(fit) tidy(fit)$p.value < 0.4, logical(3))
  expect_equal(study$power, rowMeans(rejects))
  covers <- vapply(fits, function(fit) {
    bounds <- confint(fit, level = 0.6)
    bounds[, 1] <= design$beta & design$beta <= bounds[, 2]
  }, logical(3))
  expect_equal(study$coverage, unname(rowMeans(covers)))
})

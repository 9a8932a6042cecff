data <- draw_data(1, p = 80, strength = 40, rho = 0.05)

test_that("update() equals the call with those changes, for every estimator", {
  for (estimator in every_estimator) {
    fit <- estimator(data)
    expect_identical(update(fit), fit)
    expect_equal(update(fit, data[-(1:5), ], exposures = 3:2), estimator(data[-(1:5), 3:2]))
  }
  fit <- mvmr_srivw(data, tuning = "stable", phi = 3)
  expect_identical(
    update(fit, overlap = TRUE, phi = NULL), mvmr_srivw(data, tuning = "stable", overlap = TRUE)
  )
  expect_identical(update(mvmr_egger(data, orient = 3), exposures = 2:3)$options$orient, 2L)
  expect_warning(update(fit, draw_data(1, rho = 0.4)), class = "srivw_warning_overlap")
})

test_that("augment() gives the data with fitted values and residuals", {
  fit <- mvmr_srivw(data)
  rows <- augment(fit)
  expect_equal(rows$.fitted, drop(data$beta_exposure %*% coef(fit)))
  expect_equal(rows$.fitted + rows$.resid, rows$outcome_beta)
  expect_identical(stats::setNames(rows$.std.resid, rows$snp), residuals(fit))
})

test_that("nobs and Q count the SNPs that a fit used", {
  for (estimator in every_estimator[c("mrbee", "cml", "lasso")]) {
    fit <- estimator(plant_invalid(data, 1:4, 30))
    kept <- augment(fit)$.kept
    expect_false(any(kept[1:4]))
    expect_identical(c(nobs(fit), glance(fit)$nobs, glance(fit)$q_df + 3L), rep(sum(kept), 3))
    expect_equal(glance(fit)$q, sum(residuals(fit)[kept]^2))
    expect_identical(attr(mvmr_heterogeneity(fit), "shares")$snp, data$snp[kept])
  }
  table <- mvmr_compare(fit, methods = c("ivw", "lasso"))
  expect_identical(table$n_snps, rep(c(80L, nobs(fit)), each = 3))
})

test_that("the lasso matches coordinate descent on its definition", {
  for (seed in 1:6) {
    k <- seed %% 3 + 1
    data <- plant_invalid(draw_data(seed, 30, k, 100), 1:seed, 4 + 1:seed)
    expected <- ref_lasso(data, orient = k)
    fit <- mvmr_lasso(data, orient = k)
    expect_identical(fit$invalid, data$snp[!expected$valid])
    expect_equal(fit$lambda, expected$lambda)
    se <- sqrt(diag(summary(expected$model)$cov.unscaled)) * max(1, expected$sigma)
    expect_same_fit(fit, coef(expected$model), se)
  }
})

test_that("the lasso is MV-IVW when no SNP stands out, or none can be spared", {
  data <- draw_data(1, strength = 100)
  data$se_outcome <- 3 * data$se_outcome
  exact <- data
  exact$beta_outcome <- drop(data$beta_exposure %*% 1:3)
  for (x in list(data, exact, take_data(plant_invalid(data, 1, 50), 1:4))) {
    fit <- muffle(mvmr_lasso(x))
    ivw <- muffle(mvmr_ivw(x, se = "random"))
    expect_identical(fit$invalid, character())
    expect_same_fit(fit, coef(ivw), ivw$std_error)
  }
  expect_error(mvmr_lasso(take_data(data, 1:3)), class = "srivw_error_too_few_snps")
  expect_error(mvmr_lasso(data, orient = "X9"), class = "srivw_error_argument")
})

test_that("the lasso keeps a SNP that alone informs on an exposure", {
  data <- plant_invalid(draw_data(2, k = 2, strength = 100), 2:4)
  data$beta_exposure[, 2] <- c(0.2, numeric(59))
  fit <- muffle(mvmr_lasso(data))
  expect_true(fit$converged)
  expect_identical(fit$kept[1:4], c(TRUE, FALSE, FALSE, FALSE))
})

test_that("order, alleles and units do not change the lasso", {
  data <- plant_invalid(draw_data(3, p = 500, strength = 100), 1:80, 6)
  base <- mvmr_lasso(data)
  units <- c(1e3, 1e-4, 7, 0.01)
  other <- mvmr_lasso(rescale_traits(flip_alleles(take_data(data, 500:1)), units))
  expect_identical(other$invalid, rev(base$invalid))
  ratio <- units[4] / units[1:3]
  expect_same_fit(other, coef(base) * ratio, base$std_error * ratio)
})

test_that("standard errors of 1e-12 or 1e6 give the fit of ordinary ones", {
  data <- draw_data(1, strength = 30, tau = 0.01)
  for (name in names(every_estimator)) {
    base <- every_estimator[[name]](data)
    for (factor in c(1e-10, 1e8)) {
      scaled <- every_estimator[[name]](rescale_traits(data, rep(factor, 4)))
      expect_same_fit(scaled, coef(base), base$std_error, 1e-7)
    }
  }
})

test_that("effects measured to 1e-12 are recovered, with no pleiotropy made of rounding", {
  data <- draw_data(2, strength = 30)
  truth <- attr(data, "truth")
  data$se_exposure[] <- data$se_outcome[] <- 1e-12
  data$beta_outcome <- drop(data$beta_exposure %*% truth) + 1e-12 * sin(1:60)
  for (estimator in every_estimator) {
    fit <- estimator(data)
    expect_true(fit$converged)
    expect_lt(max(abs(coef(fit) - truth) / fit$std_error), 3)
  }
  fit <- mvmr_srivw(data, pleiotropy = TRUE)
  expect_identical(fit$tau2, 0)
  expect_equal(
    as.vector(confint(fit, method = "score") - confint(fit)) / unname(fit$std_error), numeric(6),
    tolerance = 0.01
  )
})

test_that("one exposure measured far better than the rest leaves strength right", {
  data <- draw_data(3)
  strength_with <- function(factor) {
    data$se_exposure[, 2] <- data$se_exposure[, 2] * factor
    data
  }
  expect_equal(
    mvmr_strength(strength_with(1e-10))$strength, ref_strength(strength_with(1e-4))$strength,
    tolerance = 1e-3
  )
})

test_that("a dominant SNP gives the right answer, or a classed error once digits run out", {
  dominated <- function(factor) {
    data <- draw_data(4, strength = 30)
    data$beta_exposure[1, ] <- c(1, 2, -1) * factor
    data$beta_outcome[1] <- sum(data$beta_exposure[1, ] * attr(data, "truth"))
    data
  }
  data <- dominated(100)
  weighted <- qr.solve(data$beta_exposure / data$se_outcome, data$beta_outcome / data$se_outcome)
  expect_lt(max(abs(coef(mvmr_ivw(data)) - weighted) / mvmr_ivw(data)$std_error), 1e-6)
  expected <- ref_srivw(data)
  expect_same_fit(mvmr_srivw(data), expected$estimate, sqrt(diag(expected$vcov)), 1e-6)
  for (estimator in every_estimator) expect_error(estimator(dominated(1e8)), class = "srivw_error")
})

test_that("as many SNPs as exposures give a fit, or an error that asks for more", {
  data <- take_data(draw_data(5, strength = 3000), 1:3)
  exact <- solve(data$beta_exposure, data$beta_outcome)
  for (name in c("ivw", "median", "qmin")) {
    expect_equal(coef(muffle(every_estimator[[name]](data))), exact)
  }
  fit <- muffle(mvmr_srivw(data))
  expect_same_fit(fit, ref_srivw(data)$estimate, sqrt(diag(ref_srivw(data)$vcov)))
  expect_output(print(summary(fit, method = "score")), "cannot be tested")
  for (name in c("egger", "grapple", "mrbee")) {
    expect_error(every_estimator[[name]](data), class = "srivw_error_too_few_snps")
  }
})

test_that("numbers too large or small to square are refused", {
  for (factor in c(1e-170, 1e170)) {
    for (factors in list(c(factor, 1, 1, 1), c(1, 1, 1, factor))) {
      expect_error(mvmr_srivw(rescale_traits(draw_data(6), factors)), class = "srivw_error")
    }
  }
})

test_that("data edited by hand are checked again", {
  data <- draw_data(7)
  edits <- list(
    beta_outcome = data$beta_outcome[-1], se_outcome = replace(data$se_outcome, 3, Inf),
    se_outcome = replace(data$se_outcome, 60, -1), se_exposure = replace(data$se_exposure, 70, 0),
    se_exposure = data$se_exposure[, 1:2], beta_exposure = "text", error_cor = diag(2),
    error_cor = 2 * data$error_cor, snp = data$snp[-1]
  )
  for (i in seq_along(edits)) {
    expect_error(mvmr_srivw(replace(data, names(edits)[i], edits[i])), class = "srivw_error")
  }
  data$beta_outcome[4] <- NA
  expect_warning(fit <- mvmr_srivw(data), class = "srivw_warning_dropped")
  expect_equal(coef(fit), coef(mvmr_srivw(data[-4, ])))
})

test_that("no awkward draw gives a crash, a bare NaN or an unclassed error", {
  withr::local_seed(1)
  fitted <- 0
  for (i in 1:60) {
    k <- sample(4, 1)
    data <- draw_data(i, k + sample(c(0:3, 30), 1), k, sample(c(0, 1, 1e4), 1), sample(c(0, 1), 1))
    data <- rescale_traits(data, 10^sample(-8:6, k + 1, TRUE))
    data$se_outcome <- data$se_outcome * 10^sample(-2:2, length(data$snp), TRUE)
    for (estimator in every_estimator) {
      fit <- tryCatch(muffle(estimator(data)), srivw_error = function(error) NULL)
      if (is.null(fit)) next
      fitted <- fitted + all(is.finite(unlist(tidy(fit)[-1])))
      expect_false(anyNA(tidy(fit)))
    }
  }
  expect_gt(fitted, 300)
})

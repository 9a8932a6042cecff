plain_cml <- function(data, ..., n = 1e5) muffle(mvmr_cml(data, ..., n = n, perturbations = 0))

test_that("cML reaches the least BIC over every set of SNPs, with its Hessian's SEs", {
  for (seed in 1:6) {
    k <- seed %% 2 + 1
    overlap <- seed > 3
    data <- plant_invalid(draw_data(seed, 9, k, 400, rho = 0.4), 1:2, c(9, 4))
    most <- seed %% 3 + 1
    sets <- unlist(lapply(0:most, utils::combn, x = 9, simplify = FALSE), recursive = FALSE)
    minima <- lapply(sets, function(set) {
      q <- ref_trimmed_q(data, set, overlap)
      stats::nlminb(attr(data, "truth"), function(beta) q(beta) + length(set) * log(5000))
    })
    best <- which.min(vapply(minima, `[[`, 0, "objective"))
    fit <- plain_cml(data, n = 5000, max_invalid = most, overlap = overlap)
    expect_equal(fit$bic, minima[[best]]$objective, tolerance = 1e-8)
    expect_identical(fit$invalid, data$snp[sets[[best]]])
    se <- ref_cml_se(ref_trimmed_q(data, sets[[best]], overlap), coef(fit))
    expect_same_fit(fit, minima[[best]]$par, se, 1e-4)
  }
})

test_that("cML with nothing set aside is the Q-minimiser", {
  data <- draw_data(1)
  expect_equal(coef(plain_cml(data, max_invalid = 0)), coef(mvmr_qmin(data)), tolerance = 1e-7)
  expect_identical(plain_cml(data)$invalid, character())
  expect_output(print(plain_cml(data)), "left out: +none")
})

test_that("cML finds the valid majority when invalid SNPs have the leverage", {
  data <- draw_data(2, p = 100, k = 2, strength = 3000)
  data$beta_exposure[1:30, ] <- 4 * data$beta_exposure[1:30, ]
  data$beta_outcome[1:30] <- data$beta_exposure[1:30, ] %*% c(-0.1, 0.2)
  expect_lt(coef(mvmr_median(data, draws = 2))[[1]], 0.1)
  fit <- plain_cml(data)
  expect_lt(max(abs(coef(fit) - attr(data, "truth")) / fit$std_error), 3)
})

test_that("cML passes over a minimum that hides outliers, and says so", {
  data <- plant_invalid(draw_data(3, p = 150, strength = 12), 1:30, 7)
  expect_warning(
    fit <- mvmr_cml(data, n = 1e5, perturbations = 0), "lower minimum",
    class = "srivw_warning_minimum"
  )
  expect_lt(fit$lowest_bic, fit$bic)
  expect_lt(abs(coef(fit)[[1]] - 0.6), abs(fit$lowest_estimate[[1]] - 0.6) / 3)
  expect_output(print(fit), "lower minimum")
})

test_that("perturbation draws from the errors' own distribution", {
  data <- draw_data(4, strength = 2000, rho = 0.5)
  for (overlap in c(FALSE, TRUE)) {
    exact <- plain_cml(data, max_invalid = 0, overlap = overlap)
    fit <- mvmr_cml(
      data,
      n = 1e5, perturbations = 3000, max_invalid = 0, overlap = overlap, seed = 1
    )
    expect_same_fit(fit, coef(exact), exact$std_error, 0.1, 0.04)
    expect_identical(fit$bic_estimate, coef(exact))
  }
})

test_that("only the seed changes cML: not threads, order, alleles or units", {
  data <- plant_invalid(draw_data(5, strength = 40, rho = 0.4), 1:6)
  fit <- function(x, seed = 1, ...) {
    muffle(mvmr_cml(x, n = 1e5, perturbations = 30, overlap = TRUE, seed = seed, ...))
  }
  base <- fit(data)
  expect_identical(fit(data, threads = 2), base)
  expect_false(identical(coef(fit(data, 2)), coef(base)))
  other <- fit(flip_alleles(take_data(data, 60:1)), exposures = 3:1)
  expect_same_fit(other, rev(coef(base)), rev(base$std_error))
  expect_identical(other$invalid, rev(base$invalid))
  units <- c(1e3, 1e-4, 7, 0.01)
  ratio <- units[4] / units[1:3]
  expect_same_fit(fit(rescale_traits(data, units)), coef(base) * ratio, base$std_error * ratio)
})

test_that("failed perturbations are counted and warned of", {
  fit <- mvmr_cml(draw_data(6), n = 1e5, perturbations = 20, seed = 1)
  expect_identical(fit$failed_perturbations, 0)
  fit[c("failed_perturbations", "converged")] <- list(3, FALSE)
  expect_match(fit_cautions(fit, TRUE)$convergence$message, "3 of MVMR-cML's 20 perturbations")
  expect_output(print(fit), "3 of MVMR-cML's 20")
})

test_that("cML takes n from prepared data, alone and in comparisons", {
  data <- draw_data(7)
  expect_error(mvmr_cml(data), "needs `n`", class = "srivw_error_argument")
  expect_match(mvmr_compare(data, methods = "cml")$error, "needs `n`")
  given <- mvmr_compare(data, methods = mvmr_method("cml", n = c(9e4, 4e4)), seed = 1)
  data$sources <- data.frame(
    n = c(9e4, NA, 4e4, 5e5, 100), role = c(rep("exposure", 3), "outcome", "selection")
  )
  expect_identical(mvmr_cml(data, perturbations = 0)$options$n, 4e4)
  expect_identical(mvmr_cml(data, n = 77, perturbations = 0)$options$n, 77)
  expect_identical(mvmr_compare(data, methods = "cml", seed = 1)$estimate, given$estimate)
})

test_that("cML refuses absurd settings", {
  data <- draw_data(8)
  for (n in list(0, 1, -5, NA, Inf, 1e20, "1e5", numeric(), c(1e5, NA))) {
    expect_error(mvmr_cml(data, n = n), "sample sizes", class = "srivw_error_argument")
  }
  for (count in list(1, -1, 2.5, 1e7)) {
    expect_error(mvmr_cml(data, n = 1e5, perturbations = count), class = "srivw_error_argument")
  }
  expect_error(plain_cml(data, max_invalid = 57), "61 SNPs", class = "srivw_error_too_few_snps")
  expect_error(plain_cml(take_data(data, 1:3)), class = "srivw_error_too_few_snps")
  expect_identical(plain_cml(take_data(data, 1:5))$max_invalid, 1)
})

test_that("cML names SNPs without IDs by their rows, and says when its cap is reached", {
  data <- plant_invalid(draw_data(10, k = 1, strength = 200), c(4, 9, 20))
  bare <- mvmr_data(data$beta_exposure, data$se_exposure, data$beta_outcome, data$se_outcome)
  expect_identical(plain_cml(bare)$invalid, paste("row", c(4, 9, 20)))
  expect_output(print(plain_cml(bare, max_invalid = 2)), "no more may be set aside")
})

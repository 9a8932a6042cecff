test_that("every variant matches the plain-R formulas on weak draws", {
  cases <- expand.grid(
    pleiotropy = c(FALSE, TRUE), overlap = c(FALSE, TRUE), tuning = c("paper", "stable"),
    k = c(1, 2, 5), strength = c(0, 3, 8), stringsAsFactors = FALSE
  )
  regularized <- indefinite <- 0
  for (i in seq_len(nrow(cases))) {
    case <- cases[i, ]
    data <- draw_data(i, 37 + i, case$k, case$strength, 0.01 * case$pleiotropy, 0.4)
    fit <- muffle(do.call(mvmr_srivw, c(list(data), case[1:3])))
    expected <- do.call(ref_srivw, c(list(data), case[1:3]))
    expect_same_fit(fit, expected$estimate, sqrt(diag(expected$vcov)))
    expect_equal(unname(vcov(fit)), expected$vcov, tolerance = 1e-8)
    expect_equal(c(fit$phi, fit$tau2), c(expected$phi, expected$tau2), tolerance = 1e-8)
    regularized <- regularized + (case$tuning == "paper" && fit$phi > 0)
    indefinite <- indefinite + (min(eigen(ref_parts(data)$a)$values) < 0)
  }
  expect_gt(regularized, 10)
  expect_gt(indefinite, 5)
})

test_that("the user's phi replaces the grid", {
  data <- draw_data(1, strength = 5)
  for (tuning in c("paper", "stable")) {
    for (phi in list(0, 250L, c(5000, 0, 40, 700))) {
      fit <- muffle(mvmr_srivw(data, phi = phi, tuning = tuning))
      expected <- ref_srivw(data, phi = phi, tuning = tuning)
      expect_same_fit(fit, expected$estimate, sqrt(diag(expected$vcov)))
      expect_equal(fit$phi, expected$phi)
    }
  }
})

test_that("a negative tau2 that rules out every candidate is floored at zero", {
  data <- draw_data(2, strength = 200)
  data$beta_outcome <- drop(data$beta_exposure %*% attr(data, "truth")) + data$se_outcome / 10
  expect_identical(
    ref_q(ref_parts(data), attr(data, "truth"), ref_tau2(ref_parts(data), attr(data, "truth"))), Inf
  )
  fit <- mvmr_srivw(data, pleiotropy = TRUE)
  expect_equal(fit$tau2, 0)
  expect_equal(coef(fit), coef(mvmr_srivw(data)))
})

test_that("200 exposures match the formulas", {
  data <- draw_data(3, p = 260, k = 200)
  fit <- muffle(mvmr_srivw(data, phi = c(0, 1e3)))
  expected <- ref_srivw(data, phi = c(0, 1e3))
  expect_same_fit(fit, expected$estimate, sqrt(diag(expected$vcov)))
})

test_that("stable fits change only by the factor of each trait's units", {
  data <- draw_data(4, strength = 6, tau = 0.01, rho = 0.3)
  units <- list(c(1e-4, 1, 1, 1), c(1, 1, 1, 1e4), c(1e4, 1e-4, 3, 1e-4))
  for (pleiotropy in c(FALSE, TRUE)) {
    for (overlap in c(FALSE, TRUE)) {
      fit <- function(x) {
        muffle(mvmr_srivw(x, tuning = "stable", pleiotropy = pleiotropy, overlap = overlap))
      }
      base <- fit(data)
      for (factors in units) {
        ratio <- factors[4] / factors[1:3]
        expect_same_fit(
          fit(rescale_traits(data, factors)), coef(base) * ratio, base$std_error * ratio
        )
      }
    }
  }
})

test_that("with phi = 0, units sixteen orders apart cost no digits", {
  data <- draw_data(5, k = 5)
  factors <- c(1e8, 1, 1e-8, 1e3, 1e-5, 1)
  base <- muffle(mvmr_srivw(data, phi = 0))
  scaled <- muffle(mvmr_srivw(rescale_traits(data, factors), phi = 0))
  expect_same_fit(scaled, coef(base) / factors[1:5], base$std_error / factors[1:5])
})

test_that("the tuning warning is raised exactly when the two rules disagree", {
  raised <- expected <- logical(40)
  for (seed in 1:40) {
    data <- rescale_traits(draw_data(seed, strength = 8, tau = 0.01), c(1, 1, 1, 10))
    paper <- ref_srivw(data, pleiotropy = TRUE)
    stable <- ref_srivw(data, pleiotropy = TRUE, tuning = "stable")
    se <- sqrt(diag(stable$vcov))
    expected[seed] <- any(
      abs(paper$estimate - stable$estimate) > se | sqrt(diag(paper$vcov)) < se * 2 / 3
    )
    raised[seed] <- tryCatch(
      is.null(suppressWarnings(mvmr_srivw(data, pleiotropy = TRUE), "srivw_warning_weak")),
      srivw_warning_tuning = function(warning) TRUE
    )
  }
  expect_identical(raised, expected)
  expect_setequal(raised, c(TRUE, FALSE))
})

test_that("stable intervals cover from strength 7 up", {
  for (k in c(2, 5)) {
    for (hard in c(FALSE, TRUE)) {
      data <- draw_data(k, p = 100, k = k, strength = 8, rho = 0.4)
      design <- mvmr_design(data, attr(data, "truth"), tau = 0.01 * hard, overlap = hard)
      design <- mvmr_design(data, design$beta, sqrt(design$strength / 7), design$tau, hard)
      method <- mvmr_method("srivw", tuning = "stable", pleiotropy = hard, overlap = hard)
      expect_equal(design$strength, 7)
      expect_gte(min(mvmr_study(design, method, reps = 4000, seed = 1)$coverage), 0.925)
    }
  }
})

test_that("bad settings are named", {
  data <- mvmr_example()
  expect_snapshot(error = TRUE, {
    mvmr_srivw(data, pleiotropy = NA)
    mvmr_srivw(data, tuning = "{stable}")
    mvmr_srivw(data, phi = c(1, -1))
    mvmr_srivw(data, threads = 0)
    mvmr_srivw(data, pleiotrophy = TRUE)
    mvmr_srivw()
    mvmr_srivw(take_data(data, 1:3), pleiotropy = TRUE)
  })
  expect_error(mvmr_srivw(data, phi = Inf), class = "srivw_error_argument")
  expect_error(mvmr_srivw(data, phi = numeric(1001)), class = "srivw_error_argument")
})

test_that("strength and conditional F match their definitions, in every fit", {
  data <- draw_data(1, k = 4)
  strength <- mvmr_strength(data)
  expected <- ref_strength(data)
  expect_equal(unname(strength$strength_matrix), expected$matrix)
  expect_equal(strength[c("eigenvalues", "strength")], expected[c("eigenvalues", "strength")])
  for (k in 1:4) {
    d <- append(qr.solve(data$beta_exposure[, -k], data$beta_exposure[, k]), -1, k - 1)
    scaled <- sweep(data$se_exposure, 2, d, "*")
    variance <- rowSums(scaled %*% data$error_cor[1:4, 1:4] * scaled)
    expect_equal(strength$conditional_f[[k]], mean((data$beta_exposure %*% d)^2 / variance))
  }
  for (estimator in every_estimator) {
    expect_equal(unclass(estimator(data))[names(strength)], unclass(strength))
  }
})

test_that("with one exposure, conditional F is the mean squared z-score", {
  data <- draw_data(2, k = 1)
  expect_equal(
    mvmr_strength(data)$conditional_f[[1]], mean((data$beta_exposure / data$se_exposure)^2)
  )
})

test_that("every estimator warns under a strength of 7, and not above", {
  at_strength <- function(strength) {
    z <- rep(sqrt(1 + strength / 5), 25) * (1 + c(0, rep(c(-1, 1), 12)) * 1e-3)
    mvmr_data(z, z * 0 + 1, sin(1:25), z * 0 + 1)
  }
  for (estimator in every_estimator) {
    expect_warning(estimator(at_strength(6.999)), "6.99,.*score", class = "srivw_warning_weak")
    expect_no_warning(estimator(at_strength(7.001)))
  }
})

test_that("strength prints with a verdict", {
  expect_snapshot(mvmr_strength(mvmr_example()))
})

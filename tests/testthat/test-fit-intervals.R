set_kind <- function(pieces) {
  ends <- c(pieces$conf.low, pieces$conf.high)
  if (nrow(pieces) > 1) "split" else if (all(is.finite(ends))) "bounded" else "whole line"
}

test_that("Wald intervals use the normal quantile", {
  fit <- mvmr_srivw(draw_data(1))
  expect_equal(confint(fit, level = 0.9), stats::confint.default(fit, level = 0.9))
  expect_identical(confint(fit, c("X3", "X1")), confint(fit)[c(3, 1), ])
  expect_identical(confint(fit, 2), confint(fit)[2, , drop = FALSE])
  expect_error(confint(fit, "X9"), class = "srivw_error_argument")
  expect_error(confint(fit, level = 95), class = "srivw_error_argument")
  expect_error(confint(fit, metod = "score"), "method", class = "srivw_error_argument")
})

test_that("with one exposure, the score set solves a quadratic inequality", {
  kinds <- character()
  for (seed in 1:30) {
    data <- draw_data(seed, k = 1, strength = seed %% 5, rho = 0.4)
    parts <- ref_parts(data, overlap = TRUE)
    excess <- vapply(-1:1, function(beta) {
      (parts$b - parts$a * beta)^2 - stats::qchisq(0.9, 1) * ref_meat(parts, beta)
    }, 0)
    quadratic <- solve(outer(-1:1, 0:2, "^"), excess)
    roots <- polyroot(quadratic)
    roots <- sort(Re(roots[abs(Im(roots)) < 1e-9]))
    expected <- if (quadratic[3] > 0) roots else c(-Inf, roots, Inf)
    bounds <- confint(muffle(mvmr_srivw(data, overlap = TRUE)), level = 0.9, method = "score")
    pieces <- attr(bounds, "pieces")
    expect_equal(as.vector(t(pieces[-1])), expected, tolerance = 1e-6)
    expect_equal(as.vector(bounds), range(expected), tolerance = 1e-6)
    kinds <- c(kinds, set_kind(pieces))
  }
  expect_setequal(kinds, c("bounded", "split", "whole line"))
})

test_that("with two exposures, score sets and p-values match an exhaustive search", {
  kinds <- character()
  for (seed in 1:12) {
    pleiotropy <- seed %% 2 == 0
    overlap <- seed %% 4 < 2
    data <- draw_data(seed, 40, 2, c(0.5, 2, 8)[seed %% 3 + 1], 0.01 * pleiotropy, 0.4)
    fit <- muffle(mvmr_srivw(data, pleiotropy = pleiotropy, overlap = overlap))
    parts <- ref_parts(data, overlap)
    all_pieces <- attr(confint(fit, method = "score"), "pieces")
    for (k in 1:2) {
      profile <- function(values) {
        vapply(values, function(x) ref_profile(parts, k, x, pleiotropy), 0)
      }
      pieces <- all_pieces[all_pieces$term == paste0("X", k), ]
      ends <- Filter(is.finite, c(pieces$conf.low, pieces$conf.high))
      expect_equal(profile(ends), rep(stats::qchisq(0.95, 1), length(ends)), tolerance = 1e-5)
      values <- c(-30, -2, -0.35, 0.5, 3)
      inside <- vapply(values, function(x) any(pieces$conf.low <= x & x <= pieces$conf.high), NA)
      expect_identical(inside, profile(values) <= stats::qchisq(0.95, 1))
      expect_equal(tidy(fit, method = "score")$statistic[k]^2, profile(0), tolerance = 1e-5)
      kinds <- c(kinds, set_kind(pieces))
    }
  }
  expect_setequal(kinds, c("bounded", "split", "whole line"))
})

test_that("score sets change only by the factor of each trait's units", {
  for (seed in 1:6) {
    data <- draw_data(seed, strength = seed, tau = 0.01, rho = 0.3)
    pieces <- function(x) {
      fit <- muffle(mvmr_srivw(x, pleiotropy = seed > 3, overlap = seed %% 2 == 0))
      attr(confint(fit, method = "score"), "pieces")
    }
    factors <- c(1e4, 1e-4, 7, 1e-4)
    scaled <- pieces(rescale_traits(data, factors))
    scaled[-1] <- scaled[-1] * (factors[1:3] / factors[4])[match(scaled$term, paste0("X", 1:3))]
    expect_equal(scaled, pieces(data), tolerance = 1e-6)
  }
})

test_that("score sets cover from strength 0 up, and agree with their p-values", {
  for (strength in c(0, 3)) {
    for (hard in c(FALSE, TRUE)) {
      results <- vapply(1:300, function(seed) {
        data <- draw_data(seed, 50, 2, strength, 0.01 * hard, 0.4 * hard)
        fit <- muffle(mvmr_srivw(data, pleiotropy = hard, overlap = hard))
        inference <- summary(fit, method = "score")
        pieces <- inference$pieces
        holds <- function(values) {
          value <- values[match(pieces$term, c("X1", "X2"))]
          tapply(pieces$conf.low <= value & value <= pieces$conf.high, pieces$term, any)
        }
        c(
          holds(attr(data, "truth")), all(holds(c(0, 0)) == (inference$coefficients$p.value > 0.05))
        )
      }, logical(3))
      expect_gte(mean(results[1:2, ]), 0.925)
      expect_true(all(results[3, ]))
    }
  }
})

test_that("with strong instruments and many exposures, score sets are the Wald intervals", {
  fit <- mvmr_srivw(draw_data(1, p = 400, k = 45, strength = 1e6))
  difference <- confint(fit, c(1, 45), method = "score") - confint(fit, c(1, 45))
  expect_lt(max(abs(difference / fit$std_error[c(1, 45)])), 0.01)
})

test_that("methods that allow invalid instruments have no score sets", {
  for (name in c("egger", "median", "mrbee")) {
    fit <- every_estimator[[name]](draw_data(1))
    expect_error(confint(fit, method = "score"), "mvmr_srivw", class = "srivw_error_argument")
  }
})

test_that("score sets from under 10 SNPs for each exposure say that they can be narrow", {
  for (p in c(29, 30)) {
    fit <- muffle(mvmr_srivw(draw_data(1, p = p, strength = 30)))
    for (shown in list(confint(fit, method = "score"), summary(fit, method = "score"))) {
      expect_identical(any(grepl("under 10 SNPs", capture.output(print(shown)))), p == 29)
    }
  }
})

test_that("MV-IVW matches weighted least squares and the sandwich formula", {
  data <- draw_data(1, tau = 0.02)
  model <- stats::lm(data$beta_outcome ~ 0 + data$beta_exposure, weights = data$se_outcome^-2)
  unscaled <- summary(model)$cov.unscaled
  expect_gt(summary(model)$sigma, 1)
  expect_same_fit(mvmr_ivw(data, se = "fixed"), coef(model), sqrt(diag(unscaled)))
  expect_same_fit(mvmr_ivw(data, se = "random"), coef(model), sqrt(diag(vcov(model))))
  sandwich <- unscaled %*% ref_meat(ref_parts(data), coef(model)) %*% unscaled
  expect_same_fit(mvmr_ivw(data), coef(model), sqrt(diag(sandwich)))

  data$se_outcome <- data$se_outcome * 10
  expect_equal(vcov(mvmr_ivw(data, se = "random")), vcov(mvmr_ivw(data, se = "fixed")))
})

test_that("MV-Egger matches a regression with an intercept, and keeps a SNP with a zero effect", {
  data <- draw_data(2, tau = 0.02)
  data$beta_exposure[1:3, 2] <- 0
  flip <- ifelse(data$beta_exposure[, 2] < 0, -1, 1)
  model <- stats::lm(
    I(flip * data$beta_outcome) ~ I(flip * data$beta_exposure),
    weights = data$se_outcome^-2
  )
  table <- unname(coef(summary(model)))
  fit <- mvmr_egger(data, orient = "X2")
  expect_same_fit(fit, table[-1, 1], table[-1, 2])
  expect_equal(c(fit$intercept, fit$intercept_se), table[1, 1:2])
  expect_equal(glance(fit)$intercept_p_value, 2 * stats::pnorm(-abs(table[1, 3])))
  expect_equal(residuals(fit, "raw") * flip, residuals(model), ignore_attr = TRUE)
  expect_identical(mvmr_egger(data, orient = 2), fit)
  expect_error(mvmr_egger(data, orient = 4), "X1, X2, X3", class = "srivw_error_argument")
  expect_error(mvmr_egger(take_data(data, 4:7)), class = "srivw_error_too_few_snps")
})

test_that("MV-Median reaches the best of all vertices, with ties and zero effects too", {
  withr::local_seed(1)
  for (i in 1:120) {
    k <- i %% 3 + 1
    tied <- i > 30
    draw <- function(n) if (tied) sample(-2:2, n, TRUE, c(1, 1, 3, 1, 1)) else stats::rnorm(n)
    x <- matrix(as.double(draw(11 * k)), 11)
    if (qr(x)$rank < k) next
    y <- as.double(draw(11))
    se <- if (i > 60) rep(1, 11) else stats::runif(11, 0.5, 2)
    objective <- function(beta) sum(abs(y - x %*% beta) / se^2)
    best <- min(apply(utils::combn(11, k), 2, function(rows) {
      basis <- x[rows, , drop = FALSE]
      if (abs(det(basis)) < 1e-9) Inf else objective(solve(basis, y[rows]))
    }))
    fit <- muffle(mvmr_median(mvmr_data(x, x * 0 + 0.1, y, se), draws = 2, seed = 1))
    expect_equal(objective(coef(fit)), best, tolerance = 1e-12)
  }
})

test_that("MV-Median says when its optimum is not unique", {
  median_of <- function(y) mvmr_median(mvmr_data(y * 0 + 1, y * 0 + 0.1, y, y * 0 + 1), draws = 2)
  expect_true(median_of(c(1, 2, 7))$unique)
  expect_output(print(median_of(c(1, 2, 7, 9))), "other estimates may fit just as well")
})

test_that("MV-Median's bootstrap matches one in plain R", {
  data <- draw_data(3, p = 25, k = 1, strength = 60)
  withr::local_seed(1)
  redrawn <- replicate(4000, {
    x <- stats::rnorm(25, data$beta_exposure, data$se_exposure)
    ratio <- stats::rnorm(25, data$beta_outcome, data$se_outcome) / x
    weight <- (abs(x) / data$se_outcome^2)[order(ratio)]
    sort(ratio)[which(cumsum(weight) >= sum(weight) / 2)[1]]
  })
  expect_equal(mvmr_median(data, seed = 1)$std_error[[1]] / stats::sd(redrawn), 1, tolerance = 0.05)
})

test_that("a seed leaves R's random state alone, and no seed obeys it", {
  data <- draw_data(4)
  withr::local_seed(1)
  state <- .Random.seed
  seeded <- mvmr_median(data, draws = 333, seed = 7)
  mvmr_compare(data, seed = 1)
  mvmr_study(mvmr_design(data, 1:3), reps = 10, seed = 1)
  mvmr_simulate(mvmr_design_individual(n = 500, snps = 200, p_threshold = 0.2, seed = 1), seed = 1)
  expect_identical(.Random.seed, state)
  expect_identical(mvmr_median(data, draws = 333, seed = 7, threads = 2), seeded)

  unseeded <- function(seed) withr::with_seed(seed, vcov(mvmr_median(data, draws = 50)))
  expect_identical(unseeded(1), unseeded(1))
  expect_false(identical(unseeded(1), unseeded(2)))
})

test_that("GRAPPLE solves its equations for each loss, with and without overlap", {
  data <- draw_data(5, p = 120, tau = 0.015, rho = 0.4)
  for (loss in names(ref_rho)) {
    for (overlap in c(FALSE, TRUE)) {
      fit <- mvmr_grapple(data, loss = loss, overlap = overlap)
      total <- function(beta) ref_loss(parts, beta, fit$tau2, loss)
      parts <- ref_parts(data, overlap)
      mean_loss <- stats::integrate(
        function(z) ref_rho[[loss]](z) * stats::dnorm(z), -Inf, Inf,
        rel.tol = 1e-10
      )$value
      expect_equal(total(coef(fit)), 119 * mean_loss, tolerance = 1e-7)
      expect_equal(fit$objective, total(coef(fit)))
      best <- stats::optim(
        attr(data, "truth"), total, method = "BFGS", control = list(reltol = 1e-14)
      )
      expect_lt(max(abs(best$par - coef(fit)) / fit$std_error), 1e-3)
    }
  }
})

test_that("GRAPPLE is not led astray by outliers with leverage", {
  data <- draw_data(6, p = 100, strength = 150)
  data$beta_exposure[1:4, 1] <- 40 * data$se_exposure[1:4, 1]
  data$beta_outcome[1:4] <- -2 * data$beta_exposure[1:4, 1]
  expect_lt(coef(mvmr_ivw(data))[[1]], 0)
  fit <- mvmr_grapple(data)
  expect_lt(max(abs(coef(fit) - attr(data, "truth")) / fit$std_error), 3)
})

test_that("the Q-minimiser minimises Q, and tau2 brings it to its degrees of freedom", {
  data <- draw_data(7, p = 90, tau = 0.015, rho = 0.4)
  parts <- ref_parts(data, overlap = TRUE)
  for (pleiotropy in c(FALSE, TRUE)) {
    fit <- mvmr_qmin(data, pleiotropy = pleiotropy, overlap = TRUE)
    q <- function(beta) ref_q(parts, beta, fit$tau2)
    best <- stats::optim(attr(data, "truth"), q, control = list(reltol = 1e-14, maxit = 5000))
    expect_lt(max(abs(best$par - coef(fit)) / fit$std_error), 1e-3)
    if (pleiotropy) expect_equal(q(coef(fit)), 87, tolerance = 1e-6) else expect_equal(fit$tau2, 0)
  }
})

test_that("the Q-minimiser's variance is Newey and Windmeijer's", {
  data <- draw_data(8, rho = 0.4)
  parts <- ref_parts(data, overlap = TRUE)
  fit <- mvmr_qmin(data, overlap = TRUE)
  terms <- ref_terms(parts, coef(fit))
  jacobian <- (parts$x + terms$r * terms$c / terms$v) / sqrt(terms$v)
  bread <- solve(stats::optimHess(coef(fit), function(beta) ref_q(parts, beta) / 2))
  expect_equal(vcov(fit), bread %*% crossprod(jacobian) %*% bread, tolerance = 1e-4)
})

test_that("analytic standard errors match the spread of simulated estimates", {
  data <- draw_data(9, p = 200, strength = 15, rho = 0.4)
  methods <- list(
    qmin = mvmr_method("qmin", pleiotropy = TRUE, overlap = TRUE),
    grapple = mvmr_method("grapple", overlap = TRUE, se = "corrected")
  )
  studies <- rbind(
    mvmr_study(mvmr_design(data, attr(data, "truth")), "qmin", 1500, seed = 1),
    mvmr_study(mvmr_design(data, attr(data, "truth"), 1, 0.01, TRUE), methods, 1500, seed = 1)
  )
  expect_lt(max(abs(studies$std.error / studies$sd - 1)), 0.08)
  expect_lt(max(abs(studies$coverage - 0.95)), 0.02)
})

test_that("MRBEE names the SNPs that it left out, and solves the equations on the rest", {
  data <- draw_data(10, p = 100, strength = 60, rho = 0.4)
  data$beta_outcome[c(7, 30)] <- data$beta_outcome[c(7, 30)] + 15 * data$se_outcome[c(7, 30)]
  fit <- mvmr_mrbee(data, overlap = TRUE)
  expect_true(all(c("rs7", "rs30") %in% fit$outliers))
  expect_identical(fit$outliers, data$snp[!fit$kept])
  expect_output(print(fit), "rs7, rs30")

  parts <- ref_parts(data[fit$kept, ], overlap = TRUE)
  bread <- solve(parts$a)
  terms <- ref_terms(parts, drop(bread %*% parts$b))
  score <- parts$x * terms$r / pmax(1 - rowSums(parts$x %*% bread * parts$x), 0.25) + terms$c
  variance <- bread %*% crossprod(score) %*% bread * 100 / (parts$p - 3)
  expect_same_fit(fit, drop(bread %*% parts$b), sqrt(diag(variance)))
})

test_that("a method that does not converge says so", {
  fits <- lapply(1:60, function(seed) muffle(mvmr_mrbee(draw_data(seed, strength = 3))))
  stuck <- Find(function(fit) !fit$converged, fits)
  expect_warning(
    suppressWarnings(mvmr_mrbee(stuck$data), "srivw_warning_weak"),
    class = "srivw_warning_convergence"
  )
  expect_output(print(stuck), "did not converge")
})

test_that("no estimate depends on the order of SNPs or exposures, or on the effect alleles", {
  data <- draw_data(11, strength = 10, tau = 0.01)
  shuffled <- withr::with_seed(1, take_data(data, sample(60)))
  flip <- rep_len(c(-1, 1, -1), 60)
  shuffled$beta_exposure <- shuffled$beta_exposure * flip
  shuffled$beta_outcome <- shuffled$beta_outcome * flip
  for (name in names(every_estimator)) {
    base <- muffle(every_estimator[[name]](data))
    other <- muffle(every_estimator[[name]](shuffled, exposures = c(1, 3, 2)))
    se <- if (name == "median") other$std_error else base$std_error[c(1, 3, 2)]
    expect_same_fit(other, coef(base)[c(1, 3, 2)], se)
  }
})

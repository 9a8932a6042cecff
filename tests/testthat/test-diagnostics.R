test_that("the heterogeneity test is Q without tau2, and hints at pleiotropy", {
  data <- draw_data(1, strength = 30, tau = 0.02, rho = 0.4)
  fit <- mvmr_srivw(data, pleiotropy = TRUE, overlap = TRUE, tuning = "stable")
  q <- ref_q(ref_parts(data, overlap = TRUE), coef(fit))
  test <- mvmr_heterogeneity(fit)
  expect_equal(c(test$statistic, test$df), c(q, 57))
  expect_equal(log(test$p.value), stats::pchisq(q, 57, lower.tail = FALSE, log.p = TRUE))
  expect_draws(plot(test))
  hinted <- function(fit) any(grepl("Hint", utils::capture.output(summary(fit))))
  expect_true(hinted(mvmr_srivw(data, overlap = TRUE)))
  expect_false(hinted(fit))
  expect_false(hinted(mvmr_srivw(draw_data(1, strength = 30))))
})

test_that("a planted outlier is flagged and labelled", {
  data <- draw_data(2, p = 150, strength = 50)
  expect_draws(plot(mvmr_residuals(mvmr_srivw(data))))
  data$beta_outcome[9] <- data$beta_outcome[9] + 10 * data$se_outcome[9]
  table <- mvmr_residuals(mvmr_srivw(data))
  expect_identical(table$snp[table$outlier], "rs9")
  expect_equal(table$expected, stats::qqnorm(table$residual, plot.it = FALSE)$x)
  expect_identical(grep("^rs", plot_text(plot(table)), value = TRUE), "rs9")
})

test_that("leave-one-out estimates are true refits", {
  data <- draw_data(3, p = 25, strength = 6, tau = 0.01, rho = 0.3)
  fitters <- c(every_estimator, function(x) mvmr_srivw(x, pleiotropy = TRUE, overlap = TRUE))
  for (fitter in fitters) {
    fit <- muffle(fitter(data))
    table <- expect_no_warning(mvmr_leave_one_out(fit))
    for (j in c(1, 13, 25)) {
      refit <- muffle(fitter(data[-j, ]))
      rows <- table[table$snp == data$snp[j], ]
      expect_same_fit(refit, rows$estimate, rows$std.error, 1e-12)
      expect_equal(rows$change, unname((coef(refit) - coef(fit)) / fit$std_error))
    }
  }
  expect_draws(plot(table))
})

test_that("a refit that fails is a row with its reason", {
  data <- draw_data(4, p = 12, k = 2)
  data$beta_exposure[-1, 2] <- 0
  table <- mvmr_leave_one_out(muffle(mvmr_ivw(data)))
  expect_identical(unique(table$snp[!is.na(table$error)]), "rs1")
  expect_draws(plot(table))
  expect_error(
    mvmr_leave_one_out(muffle(mvmr_ivw(draw_data(1, 20001, 1)))), class = "srivw_error_limit"
  )
})

test_that("the path holds each candidate's estimates and Q, and marks the choice", {
  data <- draw_data(5, strength = 5, tau = 0.01)
  for (tuning in c("paper", "stable")) {
    fit <- muffle(mvmr_srivw(data, tuning = tuning, pleiotropy = TRUE))
    path <- mvmr_path(fit)
    expect_equal(path$q[path$term == "X1"], ref_srivw(data, TRUE, tuning = tuning)$q)
    expect_equal(path$estimate[path$chosen], unname(coef(fit)))
    expect_equal(
      path$estimate[13:15], ref_srivw(data, tuning = tuning, phi = path$phi[13])$estimate
    )
    expect_draws(plot(path))
  }
  expect_draws(plot(mvmr_path(muffle(mvmr_srivw(data, phi = 0)))))
  expect_draws(plot(mvmr_path(mvmr_srivw(draw_data(1, strength = 1e4)))))
  expect_error(mvmr_path(muffle(mvmr_ivw(data))), class = "srivw_error_argument")
})

test_that("the weakest direction attains the strength", {
  data <- draw_data(6, strength = 2)
  table <- mvmr_weakest(data)
  combined <- (data$beta_exposure / data$se_exposure) %*% table$loading
  variance <- drop(table$loading %*% data$error_cor[1:3, 1:3] %*% table$loading)
  expect_equal((sum(combined^2) / variance - 60) / sqrt(60), table$strength[1])
  expect_identical(which.max(table$strength_without), 1L)
  expect_equal(table$strength_without[2], ref_strength(as_mvmr_data(data, c(1, 3)))$strength)
  expect_equal(mvmr_weakest(muffle(mvmr_srivw(data))), table)
  expect_draws(plot(table))
  expect_draws(plot(mvmr_weakest(data, exposures = 1)))
})

test_that("sensitivity refits under each assumed correlation", {
  data <- draw_data(7, strength = 20)
  fit <- mvmr_srivw(data)
  under <- function(cells, ...) {
    data$error_cor[rbind(cells, cells[, 2:1])] <- 0.2
    ref_srivw(data, ...)$estimate
  }
  estimates <- function(between) mvmr_sensitivity(fit, 0.2, between)$estimate
  expect_equal(estimates("exposures"), under(t(utils::combn(3, 2))))
  expect_equal(estimates(c("X3", "X1")), under(cbind(1, 3)))
  expect_equal(estimates("outcome"), under(cbind(1:3, 4), overlap = TRUE))

  expect_equal(range(mvmr_sensitivity(fit)$correlation), c(-0.4, 0.9))
  table <- mvmr_sensitivity(fit, c(-0.8, 0, 0.5))
  expect_identical(!is.na(table$error), rep(c(TRUE, FALSE, FALSE), each = 3))
  expect_draws(plot(table))
  expect_error(mvmr_sensitivity(fit, 1.5), class = "srivw_error_argument")
  expect_error(mvmr_sensitivity(fit, between = "X1"), class = "srivw_error_argument")
  expect_error(mvmr_sensitivity(mvmr_egger(data)), "do not use", class = "srivw_error_argument")
})

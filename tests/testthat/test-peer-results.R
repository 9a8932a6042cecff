reference_cases <- function(file, ...) {
  rows <- utils::read.csv(shared_file("reference", file))
  split(rows, rows[c("data", "exposures", ...)], drop = TRUE)
}

case_data <- function(case) {
  shared_data(case$data[1], as.integer(strsplit(case$exposures[1], " ")[[1]]))
}

peer_cases <- function(method) {
  cases <- Filter(function(x) x$method[1] == method, reference_cases("peer_results.csv", "method"))
  testthat::expect_gte(length(cases), 6)
  cases
}

peers <- list(
  srivw = list(mvmr_srivw, 1e-8, 1e-8),
  srivw_pleiotropy = list(function(x) mvmr_srivw(x, pleiotropy = TRUE), 1e-8, 1e-8),
  srivw_phi0 = list(function(x) mvmr_srivw(x, phi = 0), 1e-8, 1e-8),
  srivw_overlap = list(function(x) mvmr_srivw(x, overlap = TRUE), 1e-8, 0.005),
  ivw = list(mvmr_ivw, 1e-8, 1e-8),
  ivw_random = list(function(x) mvmr_ivw(x, se = "random"), 1e-8, 1e-8),
  ivw_fixed = list(function(x) mvmr_ivw(x, se = "fixed"), 1e-8, 1e-8),
  egger = list(mvmr_egger, 1e-8, 1e-8),
  median = list(function(x) mvmr_median(x, seed = 1), 1e-6, 0.05),
  mrbee = list(mvmr_mrbee, 0.02, 0.02)
)

for (method in names(peers)) {
  test_that(paste(method, "matches its peer on real data"), {
    peer <- peers[[method]]
    for (case in peer_cases(method)) {
      fit <- muffle(peer[[1]](case_data(case)))
      expect_same_fit(fit, case$estimate, case$std_error, peer[[2]], peer[[3]])
      if (method == "srivw") expect_equal(fit$strength, case$strength[1], tolerance = 1e-8)
      if (method == "srivw_pleiotropy") expect_equal(fit$tau2, case$tau2[1], tolerance = 1e-8)
    }
  })
}

# GRAPPLE's own search can stop short, and its loss is then higher than ours at either tau2.
expect_lower_minimum <- function(fit, case, by) {
  for (tau2 in c(fit$tau2, case$tau2[1])) {
    loss <- function(beta) ref_loss(ref_parts(fit$data), beta, tau2, "tukey")
    testthat::expect_lt(loss(coef(fit)), loss(case$estimate) - by)
  }
}

# What the packages in its column `peer` return for mvmr_example(), which is simulated.
test_that("every estimator matches its peer on the example", {
  rows <- utils::read.csv(test_path("fixtures", "peer-results.csv"))
  cases <- split(rows, rows[c("exposures", "method")], drop = TRUE)
  expect_length(cases, 36)
  others <- list(lasso = list(mvmr_lasso, 1e-6, 1e-6), grapple = list(mvmr_grapple, 0.1, 0.05))
  for (case in cases) {
    data <- mvmr_example()[, scan(text = case$exposures[1], quiet = TRUE)]
    method <- case$method[1]
    if (method == "conditional_f") {
      expect_equal(unname(mvmr_strength(data)$conditional_f), case$estimate, tolerance = 1e-8)
      next
    }
    peer <- c(peers, others)[[method]]
    fit <- muffle(peer[[1]](data))
    if (method == "grapple" && case$exposures[1] == "1 2") {
      expect_lower_minimum(fit, case, 0.01)
      next
    }
    expect_same_fit(fit, case$estimate, case$std_error, peer[[2]], peer[[3]])
    if (method == "srivw") expect_equal(fit$strength, case$strength[1], tolerance = 1e-8)
    if (method == "srivw_pleiotropy") expect_equal(fit$tau2, case$tau2[1], tolerance = 1e-8)
  }
})

test_that("conditional F matches MVMR on real data", {
  for (case in peer_cases("conditional_f")) {
    strength <- suppressWarnings(mvmr_strength(case_data(case)), "srivw_warning_error_cor")
    expect_lt(max(abs(strength$conditional_f / case$estimate - 1)), 1e-8)
  }
})

test_that("GRAPPLE matches its peer on real data, except where it finds a lower minimum", {
  for (case in peer_cases("grapple")) {
    data <- case_data(case)
    fit <- muffle(mvmr_grapple(data))
    if (case$exposures[1] != "1 2 3 5") {
      expect_same_fit(fit, case$estimate, case$std_error, 0.1, 0.05)
      next
    }
    expect_lower_minimum(fit, case, 0.05)
  }
})

test_that("stable fits and score sets match the reference formulas on real data", {
  for (case in reference_cases("formula_results.csv", "pleiotropy")) {
    fit <- muffle(mvmr_srivw(case_data(case), tuning = "stable", pleiotropy = case$pleiotropy[1]))
    expect_same_fit(fit, case$stable_estimate, case$stable_std_error)
    expect_equal(fit$phi, case$stable_phi[1], tolerance = 1e-8)
    if (case$pleiotropy[1]) next
    expect_lt(
      max(abs(confint(fit, method = "score") - cbind(case$score_low, case$score_high))), 1e-4
    )
  }
})

test_that("32 nearly collinear lipids give a warning", {
  fit <- function() mvmr_srivw(shared_data("lipids32"), overlap = FALSE)
  expect_warning(
    expect_warning(suppressWarnings(fit(), "srivw_warning_tuning"), class = "srivw_warning_weak"),
    class = "srivw_warning_error_cor"
  )
})

test_that("a change of the outcome's units raises the tuning warning", {
  data <- shared_data("hdl_subfractions", c(1, 2, 3, 5))
  fit <- function(data) suppressWarnings(mvmr_srivw(data, overlap = FALSE), "srivw_warning_weak")
  expect_no_warning(fit(data))
  expect_warning(
    fit(rescale_traits(data, c(1, 1, 1, 1, 10))), colnames(data$beta_exposure)[4],
    class = "srivw_warning_tuning"
  )
})

test_that("a study reproduces the paper's Table 1", {
  paper <- utils::read.csv(shared_file("reference", "paper_tables.csv"))
  paper <- paper[paper$table == "1" & paper$divide == "5.5 1 1" & paper$method != "median", ]
  design <- mvmr_design(shared_data("rawdat_mvmr"), c(0.8, 0.4, 0), c(5.5, 1, 1))
  ours <- mvmr_study(design, unique(paper$method), reps = 2000, seed = 1)
  expect_equal(design$strength, 21.9, tolerance = 0.005)
  # Four Monte Carlo errors, and the table's rounding.
  expect_true(all(abs(ours$estimate - paper$estimate) < 4 * ours$estimate.mcse + 5e-4))
  expect_true(all(abs(ours$sd - paper$sd) < 4 * ours$sd.mcse + 5e-4))
  expect_true(all(abs(ours$coverage - paper$coverage) < 4 * ours$coverage.mcse + 5e-4))
})

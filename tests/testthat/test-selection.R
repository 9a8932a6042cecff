z_of <- function(data) data$beta_exposure / data$se_exposure
cut_of <- function(p) qnorm(p / 2, lower.tail = FALSE)
expect_same_fit <- function(a, b, tolerance = 1e-9) {
  testthat::expect_equal(unname(coef(a)), unname(coef(b)), tolerance = tolerance)
  testthat::expect_equal(unname(vcov(a)), unname(vcov(b)), tolerance = tolerance)
  testthat::expect_equal(a$strength, b$strength, tolerance = tolerance)
}

test_that("corrected fits follow the formulas, with both tunings, pleiotropy and overlap", {
  for (k in c(1, 3)) {
    data <- draw_selected(k)
    for (overlap in c(FALSE, TRUE)) {
      parts <- ref_selected(data, z_of(data), data$error_cor, rep(cut_of(1e-4), k), 1:k, overlap)
      for (case in list(list(FALSE, "paper"), list(TRUE, "paper"), list(TRUE, "stable"))) {
        fit <- muffle(mvmr_srivw(
          data,
          pleiotropy = case[[1]], tuning = case[[2]], overlap = overlap, winners_curse = TRUE
        ))
        expected <- ref_selected_fit(parts, case[[1]], case[[2]])
        expect_equal(unname(coef(fit)), expected$estimate, tolerance = 1e-8)
        expect_equal(unname(vcov(fit)), expected$vcov, tolerance = 1e-8)
        expect_equal(fit$strength, parts$strength, tolerance = 1e-10)
      }
    }
    expect_equal(mvmr_strength(data, winners_curse = TRUE)$strength, parts$strength)
    expect_equal(mvmr_strength(fit)$strength, parts$strength)
  }
})

test_that("the reference results are matched", {
  reference <- read.csv(shared_file("reference", "selection_results.csv"))
  data <- shared_data("rawdat_mvmr")
  data$error_cor[4, 1:3] <- data$error_cor[1:3, 4] <- c(-0.2, 0.5, 0.4)
  for (rows in split(reference, reference[c("overlap", "pleiotropy")])) {
    fit <- muffle(mvmr_srivw(
      data,
      selected_at = rows$selected_at[1], overlap = rows$overlap[1], pleiotropy = rows$pleiotropy[1],
      tuning = "stable", winners_curse = TRUE
    ))
    expect_equal(unname(coef(fit)), rows$estimate, tolerance = 1e-8)
    expect_equal(unname(fit$std_error), rows$std_error, tolerance = 1e-8)
    expect_equal(c(fit$strength, fit$tau2), c(rows$strength[1], rows$tau2[1]), tolerance = 1e-8)
    cuts <- rep(cut_of(5e-8), 3)
    parts <- ref_selected(data, z_of(data), data$error_cor, cuts, 1:3, rows$overlap[1])
    expect_equal(
      ref_selected_score(parts, numeric(3), rows$pleiotropy[1]), rows$score_at_zero[1],
      tolerance = 1e-8
    )
  }
})

test_that("corrected score sets end where the profiled statistic meets its quantile", {
  data <- draw_selected(2, p = 500)
  parts <- ref_selected(data, z_of(data), data$error_cor, rep(cut_of(1e-4), 2), overlap = TRUE)
  for (pleiotropy in c(FALSE, TRUE)) {
    fit <- mvmr_srivw(data, pleiotropy = pleiotropy, overlap = TRUE, winners_curse = TRUE)
    for (bound in confint(fit, 1, method = "score")) {
      at <- function(other) ref_selected_score(parts, c(bound, other), pleiotropy)
      least <- optimize(at, coef(fit)[[2]] + c(-4, 4) * fit$std_error[[2]], tol = 1e-7)$objective
      expect_equal(least, qchisq(0.95, 1), tolerance = 1e-6)
    }
  }
})

test_that("huge margins give the uncorrected fit, and an uncorrected fit ignores the record", {
  data <- draw_selected()
  data$beta_exposure <- data$beta_exposure * 10
  data <- as_mvmr_data(data, selected_at = 1e-4)
  plain <- data
  plain$selection <- NULL
  for (tuning in c("paper", "stable")) {
    fit <- function(x, ...) mvmr_srivw(x, ..., pleiotropy = TRUE, overlap = TRUE, tuning = tuning)
    expect_same_fit(fit(data, winners_curse = TRUE), fit(plain))
    expect_identical(coef(fit(data)), coef(fit(plain)))
  }
  expect_equal(
    confint(fit(data, winners_curse = TRUE), method = "score"),
    confint(fit(plain), method = "score"),
    tolerance = 1e-6
  )
})

test_that("units, allele coding and order change nothing, declared afresh or edited by hand", {
  data <- draw_selected()
  fit <- fit_corrected(data)
  set.seed(2)
  rows <- sample(nrow(data))
  flip <- sample(c(-1, 1), nrow(data), replace = TRUE)
  units <- c(1e4, -1e-3, 1)
  edited <- data
  edited$beta_exposure <- t(t(data$beta_exposure * flip) * units)[rows, 3:1]
  edited$se_exposure <- t(t(data$se_exposure) * abs(units))[rows, 3:1]
  edited$beta_outcome <- (data$beta_outcome * flip * 7)[rows]
  edited$se_outcome <- data$se_outcome[rows] * 7
  edited$snp <- data$snp[rows]
  signs <- c(sign(units), 1)
  edited$error_cor <- (data$error_cor * signs %o% signs)[c(3:1, 4), c(3:1, 4)]
  for (other in list(fit_corrected(edited), fit_corrected(edited, selected_at = 1e-4))) {
    expect_equal(rev(coef(other)) * units / 7, coef(fit), tolerance = 1e-9)
    expect_equal(rev(other$std_error) * abs(units) / 7, fit$std_error, tolerance = 1e-9)
  }
})

test_that("subsets, a new error correlation and saving keep the correction right", {
  data <- draw_selected()
  rows <- seq(2, nrow(data), by = 2)
  correlation <- (-0.3)^abs(outer(1:4, 1:4, "-"))
  expect_formulas <- function(part, correlation) {
    cuts <- rep(cut_of(1e-4), 3)
    parts <- ref_selected(part, z_of(data)[rows, ], correlation, cuts, c(3, 1), TRUE)
    expected <- ref_selected_fit(parts, TRUE)
    expect_equal(unname(coef(fit_corrected(part))), expected$estimate, tolerance = 1e-8)
    expect_equal(unname(vcov(fit_corrected(part))), expected$vcov, tolerance = 1e-8)
  }
  part <- data[rows, c(3, 1)]
  expect_formulas(part, data$error_cor)
  expect_formulas(unserialize(serialize(part, NULL)), data$error_cor)
  expect_formulas(as_mvmr_data(data, error_cor = correlation)[rows, c(3, 1)], correlation)
  expect_formulas(as_mvmr_data(data[rows, ], c(P = 3, Q = 1), error_cor = correlation), correlation)
  kept <- c(3, 1, 4)
  mixed <- data$error_cor
  mixed[kept, kept] <- correlation[kept, kept]
  expect_formulas(as_mvmr_data(part, error_cor = correlation[kept, kept]), mixed)

  by_hand <- data
  by_hand$beta_exposure <- part$beta_exposure
  by_hand$se_exposure <- part$se_exposure
  by_hand[c("beta_outcome", "se_outcome", "snp", "error_cor")] <-
    part[c("beta_outcome", "se_outcome", "snp", "error_cor")]
  expect_same_fit(fit_corrected(by_hand), fit_corrected(part))
})

test_that("threads and vector paths do not change a corrected fit", {
  data <- draw_selected(2, p = 60000)
  fit <- fit_corrected(data)
  expect_gt(nrow(data), 7000)
  expect_identical(vcov(fit_corrected(data, threads = 2)), vcov(fit))
  withr::defer(core_select_vector_path(core_vector_paths()[[1]]))
  for (path in core_vector_paths()) {
    core_select_vector_path(path)
    expect_same_fit(fit_corrected(data), fit)
  }
})

test_that("rivals set the margin and slope when they come closer than the threshold", {
  data <- mvmr_data(cbind(A = c(8, -7, 9), B = c(1, 2, 0)), matrix(1, 3, 2), 1:3, rep(1, 3))
  cut <- cut_of(5e-8)
  rivals <- list(index = c(1, 1, 2, 3), z = rbind(c(7, 0), c(0, -7.5), c(6.9, 0), c(6, 0)))
  selection <- clump_selection(data, 5e-8, c(rivals, list(r = c(0.5, 0.2, -0.99, 0.5))))
  expect_equal(selection$margin, c(0.5 / 0.8, 7 - cut, 9 - cut))
  expect_equal(selection$slope, rbind(c(1, 0.2) / 0.8, c(-1, 0), c(1, 0)))
  by_distance <- clump_selection(data, 5e-8, c(rivals, list(kb = c(900, 100, 600, 100))))
  expect_equal(by_distance$margin, c(1, 0.1, 9 - cut))
  expect_equal(by_distance$slope, rbind(c(1, 0), c(-1, 0), c(1, 0)))
})

test_that("thresholds are checked, may differ by exposure, and list the SNPs under them", {
  data <- draw_selected()
  for (bad in list(0, -1, 2, "5e-8", c(1e-4, 1e-4), c(Z = 1e-4), NA, NaN)) {
    expect_error(as_mvmr_data(data, selected_at = bad), class = "srivw_error_argument")
  }
  expect_warning(
    only_b <- as_mvmr_data(data, selected_at = c(B = 1e-4)),
    class = "srivw_warning_selection"
  )
  expect_equal(only_b$selection$margin, unname(abs(z_of(data)[, "B"])) - cut_of(1e-4))
  below <- only_b$selection$margin <= 0
  expect_warning(fit <- fit_corrected(only_b), "do not reach", class = "srivw_warning_selection")
  expect_same_fit(fit, expect_silent(fit_corrected(only_b[!below, ])))
  withr::local_options(width = 500)
  expect_output(print(fit), paste("no weight to", data$snp[below][1]))
  expect_error(
    muffle(fit_corrected(data, selected_at = 1e-100)),
    class = "srivw_error_too_few_snps"
  )
})

test_that("fits say whether they corrected, and warn when that matters or cannot be done", {
  data <- draw_selected(1, p = 4000)
  expect_warning(mvmr_srivw(data, overlap = FALSE), class = "srivw_warning_winners_curse")
  fit <- expect_silent(mvmr_srivw(data, overlap = FALSE, winners_curse = FALSE))
  expect_output(print(fit), "curse: +not corrected")
  expect_output(print(mvmr_ivw(data)), "curse: +not corrected")
  expect_output(print(fit_corrected(data)), "curse: +corrected.*threshold\\s+only")
  expect_warning(fit <- fit_corrected(mvmr_example()), class = "srivw_warning_selection")
  expect_false(fit$winners_curse)
})

test_that("a design can select, and its study shows the curse and the cure", {
  set.seed(1)
  pool <- mvmr_data(
    matrix(rnorm(3000, sd = 0.02), 1500), matrix(0.01, 1500, 2), rnorm(1500), rep(0.005, 1500)
  )
  design <- mvmr_design(pool, c(0.5, -0.3), selected_at = 1e-5)
  corrected <- mvmr_method("srivw", tuning = "stable", winners_curse = TRUE)
  study <- mvmr_study(design, list("srivw", corrected = corrected), reps = 1000, seed = 1)
  expect_lt(max(study$coverage[1:2]), 0.5)
  expect_gt(min(study$coverage[3:4]), 0.93)
  fit <- mvmr_srivw(mvmr_simulate(design, 1, 7), tuning = "stable", winners_curse = TRUE)
  expect_equal(attr(study, "replicates")$estimate[7, 3:4], unname(coef(fit)))
  expect_warning(
    mvmr_study(mvmr_design(pool, c(0.5, -0.3)), corrected, reps = 2, seed = 1),
    class = "srivw_warning_selection"
  )

  # Influences and Q allow for the weights too.
  draws <- vapply(1:200, function(i) {
    fit <- mvmr_srivw(mvmr_simulate(design, 2, i), tuning = "stable", winners_curse = TRUE)
    c(mvmr_heterogeneity(fit)$p.value, sqrt(sum(srivw_influence(fit)[, 1]^2)) / fit$std_error[[1]])
  }, numeric(2))
  expect_gt(stats::ks.test(draws[1, ], "punif")$p.value, 0.01)
  expect_equal(mean(draws[2, ]), 1, tolerance = 0.05)
})

test_that("comparisons and screens correct their SRIVW fits when asked", {
  data <- draw_selected()
  single <- function(data, ...) unname(coef(mvmr_srivw(data, overlap = TRUE, ...)))
  methods <- list("ivw", "srivw", plain = mvmr_method("srivw", winners_curse = FALSE))
  table <- mvmr_compare(data, methods = methods, overlap = TRUE, winners_curse = TRUE)
  expect_equal(
    table$estimate[4:9], c(single(data, winners_curse = TRUE), single(data, winners_curse = FALSE))
  )
  screen <- mvmr_screen(data, list(c("C", "A")), overlap = TRUE, winners_curse = TRUE)
  expect_equal(screen$estimate, single(data[, c("C", "A")], winners_curse = TRUE))
})

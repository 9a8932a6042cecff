# These files were saved in the format version that they name. Never write them again: every later
# release must open them, unchanged or through a migration.
stored <- function(name, version = 1) {
  readRDS(testthat::test_path("fixtures", sprintf("format-%d-%s.rds", version, name)))
}

test_that("saved data open whole, and fit as they did", {
  data <- stored("data")
  expect_output(print(data), "X3")
  expect_identical(as_mvmr_data(data)$dropped$snp, "rs2")
  fit <- mvmr_srivw(data, pleiotropy = TRUE, overlap = TRUE)
  saved <- stored("fits")$srivw
  expect_same_fit(fit, coef(saved), sqrt(diag(vcov(saved))))
})

test_that("saved fits of every method open whole", {
  fits <- stored("fits")
  expect_setequal(names(fits), c("srivw", "ivw", "egger", "median", "grapple", "mrbee", "qmin"))
  for (fit in fits) {
    expect_equal(tidy(fit), attr(fit, "tidy_when_saved"))
    expect_equal(glance(fit)[names(attr(fit, "glance_when_saved"))], attr(fit, "glance_when_saved"))
    expect_output(print(fit), "Strength")
    expect_output(print(summary(fit)), "Heterogeneity")
    expect_identical(nrow(mvmr_leave_one_out(fit)), 3L * nobs(fit))
  }
  sets <- confint(fits$srivw, method = "score")
  saved <- attr(fits, "score_when_saved")
  expect_equal(sets[, ], saved[, ], tolerance = 1e-6)
  expect_equal(attr(sets, "pieces"), attr(saved, "pieces"), tolerance = 1e-6)
  expect_draws(plot(mvmr_path(fits$srivw)))
})

test_that("saved designs, methods and tables open whole, and a seed gives the study it gave", {
  saved <- stored("study")
  expect_equal(mvmr_study(saved$design, saved$method, reps = 20, seed = 1), saved$study)
  expect_draws(plot(saved$study))
  expect_draws(plot(saved$comparison))
})

test_that("saved prepared data open whole", {
  prepared <- stored("prepared")
  expect_output(print(prepared), "kept")
  expect_true(all(prepared$snp %in% prepared$log$snp))
  expect_equal(coef(muffle(mvmr_srivw(prepared))), attr(prepared, "coef_when_saved"))

  data <- as_mvmr_data(prepared)
  expect_identical(data$format_version, format_version)
  expect_identical(data$variants$pos, prepared$log$pos[match(data$snp, prepared$log$snp)])
  declared <- as_mvmr_data(unclass(prepared)[1:7], selected_at = prepared$settings$p_threshold)
  correct <- function(x) coef(mvmr_srivw(x, winners_curse = TRUE))
  expect_equal(correct(prepared[-1, 2:3]), correct(declared[-1, 2:3]))
})

test_that("fits with a selection, LD or components open whole, and refit as they did", {
  saved <- stored("fits", 2)
  for (name in names(saved$fits)) {
    fit <- saved$fits[[name]]
    expect_equal(tidy(fit), saved$tidy[[name]], tolerance = 1e-6)
    # Without a change of setting, a recommended fit gets today's recommendation.
    again <- muffle(if (is.null(fit$choices)) update(fit) else update(fit, robust = FALSE))
    expect_equal(coef(again), coef(fit), tolerance = 1e-6)
    expect_output(print(fit), "Strength")
    expect_output(print(fit$data[-1, ]), "Dropped")
  }
})

for (version in 2:3) {
  test_that(paste("subsets, edits and their fits open whole from format", version), {
    saved <- stored("edited", version)
    for (name in names(saved$fits)) {
      fit <- saved$fits[[name]]
      expect_equal(tidy(fit, method = "score"), saved$tidy[[name]], tolerance = 1e-6)
      expect_equal(glance(fit)[names(saved$glance[[name]])], saved$glance[[name]])
      expect_output(print(fit), "inner's curse")
      expect_identical(augment(fit)$snp, mvmr_residuals(fit)$snp)
      expect_identical(nrow(mvmr_sensitivity(fit, 0, intervals = "wald")), ncol(fit$data))
      expect_draws(plot(fit))
    }
    for (name in names(saved$data)) {
      again <- muffle(update(saved$fits[[name]], data = saved$data[[name]]))
      expect_equal(again[c("coefficients", "vcov")], saved$fits[[name]][c("coefficients", "vcov")])
      expect_identical(again$data$format_version, format_version)
      expect_output(print(saved$data[[name]]), "Selection:")
    }
    record <- as_mvmr_data(saved$data$subset)$record
    expect_identical(c(record$selection, record$ld), c("recorded", "kept"))
    expect_output(print(saved$summary), "corrected; the SNPs were selected")
    expect_output(print(saved$mediation), "corrected; the SNPs were selected")
  })

  test_that(paste("checkpoints of format", version, "resume, and still know their job"), {
    for (name in names(stored_jobs)) {
      folder <- withr::local_tempdir()
      fixture <- test_path("fixtures", sprintf("%s-checkpoint-%d", name, version))
      file.copy(list.files(fixture, full.names = TRUE), folder)
      other <- stored_jobs[[setdiff(names(stored_jobs), name)[1]]]
      expect_error(other(folder), class = "srivw_error_checkpoint")
      expect_equal(stored_jobs[[name]](folder), stored_jobs[[name]](NULL), tolerance = 1e-8)
      expect_length(list.files(folder), 2)
    }
  })
}

test_that("a checkpoint survives the last digits in which processors differ", {
  folder <- withr::local_tempdir()
  data <- as_mvmr_data(mvmr_example(), selected_at = 0.9)
  screen <- function(by) {
    data$error_cor[1, 2] <- data$error_cor[2, 1] <- data$error_cor[1, 2] + by
    mvmr_screen(data, list(1:2, 2:3), winners_curse = TRUE, checkpoint = folder)
  }
  expect_identical(screen(0), screen(2e-15))
  expect_error(screen(1e-6), class = "srivw_error_checkpoint")
})

test_that("a design's invalid SNPs have the direct effects that it states", {
  data <- draw_data(1, p = 200, strength = 100, rho = 0.4)
  beta <- c(0.5, 0, -0.2)
  valid <- mvmr_simulate(mvmr_design(data, beta, overlap = TRUE), 3)
  spread <- mean(sqrt(ref_terms(ref_parts(data, TRUE), beta)$v) * data$se_outcome)
  first <- unname(data$beta_exposure[, 1])
  patterns <- list(directional = sign(first), confounder = first / mean(abs(first)))
  for (kind in names(patterns)) {
    design <- mvmr_design(
      data, beta,
      overlap = TRUE, invalid = 0.4, invalid_kind = kind, invalid_size = 3
    )
    drawn <- mvmr_simulate(design, 3)
    direct <- unname(drawn$beta_outcome - valid$beta_outcome)
    rows <- attr(drawn, "invalid")
    expect_length(rows, 80)
    expect_identical(which(direct != 0), rows)
    expect_identical(drawn$beta_exposure, valid$beta_exposure)
    multiples <- (direct / (3 * spread * patterns[[kind]]))[rows]
    expect_gt(stats::ks.test(multiples, "punif", 0.5, 1.5)$p.value, 0.01)
    expect_true(all(abs(multiples - 1) < 0.5))
    expect_false(identical(attr(mvmr_simulate(design, 3, 2), "invalid"), rows))
    expect_output(print(design), "80 in each draw")
  }
  expect_null(attr(valid, "invalid"))
  for (share in list(-0.1, 2, NA, 0.001)) {
    expect_error(mvmr_design(data, beta, invalid = share), class = "srivw_error_argument")
  }
})

test_that("invalid SNPs keep their identity through selection", {
  data <- draw_data(2, p = 100, strength = 300)
  draw <- function(...) mvmr_simulate(mvmr_design(data, 1:3, invalid = 0.3, ...), 1)
  all <- draw()
  some <- draw(selected_at = 5e-8)
  expect_lt(nrow(some), 100)
  expect_identical(
    some$snp[attr(some, "invalid")], intersect(all$snp[attr(all, "invalid")], some$snp)
  )
})

test_that("cML covers where SRIVW cannot, on any number of threads, with the data's n", {
  data <- draw_data(3, p = 80, strength = 300)
  expect_error(mvmr_study(mvmr_design(data, 1:3), "cml"), "needs `n`", class = "srivw_error")
  data$sources <- data.frame(n = 1e5, role = "outcome")
  design <- mvmr_design(data, c(0.5, 0, -0.2), invalid = 0.25, invalid_size = 10)
  methods <- list("srivw_pleiotropy", mvmr_method("cml", perturbations = 30))
  study <- mvmr_study(design, methods, reps = 100, seed = 1)
  expect_lt(study$coverage[1], 0.5)
  expect_gt(min(study$coverage[4:6]), 0.9)
  expect_identical(mvmr_study(design, methods, reps = 100, seed = 1, threads = 2), study)
})

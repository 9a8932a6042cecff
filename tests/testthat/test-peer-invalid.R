more_cases <- function(method) {
  rows <- utils::read.csv(shared_file("reference", "more_peer_results.csv"))
  rows <- rows[rows$method == method, ]
  lapply(split(rows, paste(rows$data, rows$exposures)), function(case) {
    extra <- function(name) {
      text <- sub(paste0(".*\\b", name, "=([^;]*).*"), "\\1", case$extra[1])
      scan(text = text, quiet = TRUE)
    }
    data <- shared_data(case$data[1], scan(text = case$exposures[1], quiet = TRUE))
    list(data = data, estimate = case$estimate, se = case$std_error, extra = extra)
  })
}

test_that("the lasso matches its peer on real data", {
  cases <- more_cases("lasso")
  expect_length(cases, 2)
  for (case in cases) {
    fit <- mvmr_lasso(case$data)
    expect_same_fit(fit, case$estimate, case$se, 1e-6)
    expect_equal(which(!fit$kept), case$extra("invalid_rows"))
    expect_equal(fit$lambda, case$extra("lambda"), tolerance = 1e-6)
  }
})

test_that("cML matches its peer where that finds the minimum", {
  case <- more_cases("cml_bic_tight")[["rawdat_mvmr 1 2 3"]]
  fit <- mvmr_cml(case$data, n = 1e5, perturbations = 0, max_invalid = 20)
  expect_same_fit(fit, case$estimate, case$se, 0.01)
  expect_equal(which(!fit$kept), case$extra("invalid_rows"))
  expect_equal(fit$bic, case$extra("bic"), tolerance = 1e-8)

  case <- more_cases("cml_dp_short")[[1]]
  fit <- mvmr_cml(case$data, n = 1e5, max_invalid = 20, seed = 1)
  expect_same_fit(fit, case$estimate, case$se, 0.3, 0.2)
})

test_that("on the HDL data cML has the peer's BIC and SEs at its estimate, and finds lower", {
  cases <- more_cases("cml_bic_tight")[1:3]
  for (case in cases) {
    invalid <- case$extra("invalid_rows")
    kept <- take_data(case$data, setdiff(1:273, invalid))
    fit <- muffle(mvmr_cml(kept, n = 1e5, perturbations = 0, max_invalid = 0))
    expect_same_fit(fit, case$estimate, case$se, 0.01)
    expect_equal(fit$bic + length(invalid) * log(1e5), case$extra("bic"), tolerance = 1e-8)
    whole <- muffle(mvmr_cml(case$data, n = 1e5, perturbations = 0, max_invalid = 20))
    expect_lt(whole$lowest_bic, case$extra("bic"))
  }
  expect_warning(mvmr_cml(case$data, n = 1e5, seed = 1), "431.9", class = "srivw_warning_minimum")
})

with_vector_path <- function(path, code) {
  previous <- core_select_vector_path(path)
  on.exit(core_select_vector_path(previous))
  code
}

test_that("every vector path of this CPU gives the formulas' Q, for any remainder of SNPs", {
  expect_true("portable" %in% core_vector_paths())
  for (p in c(3:9, 23:25, 191:193, 401)) {
    data <- draw_data(p, p = p)
    beta <- matrix(seq(-1, 1, length.out = 3 * (p %% 11 + 1)), 3)
    expected <- apply(beta, 2, ref_q, parts = ref_parts(data))
    for (path in core_vector_paths()) {
      expect_equal(with_vector_path(path, core_sweep(data, beta)), expected, tolerance = 1e-12)
    }
  }
})

test_that("every vector path gives the same fits and score sets", {
  for (k in c(1, 3, 4, 9)) {
    data <- draw_data(k, p = 200 + k, k = k, strength = 6, tau = 0.01, rho = 0.3)
    expected <- ref_srivw(data, pleiotropy = TRUE, overlap = TRUE)
    results <- lapply(core_vector_paths(), function(path) {
      with_vector_path(path, {
        fit <- muffle(mvmr_srivw(data, pleiotropy = TRUE, overlap = TRUE))
        expect_same_fit(fit, expected$estimate, sqrt(diag(expected$vcov)))
        others <- lapply(every_estimator, function(estimator) tidy(muffle(estimator(data))))
        list(others, fit$conditional_f, tidy(fit, method = "score"))
      })
    })
    for (result in results) expect_equal(result, results[[1]], tolerance = 1e-6)
  }
})

test_that("the number of threads never changes a result", {
  data <- draw_data(1, p = 20011, strength = 5, tau = 0.01)
  one <- muffle(mvmr_srivw(data, pleiotropy = TRUE, threads = 1))
  expect_identical(muffle(mvmr_srivw(data, pleiotropy = TRUE, threads = 2)), one)
  expected <- ref_srivw(data, pleiotropy = TRUE)
  expect_same_fit(one, expected$estimate, sqrt(diag(expected$vcov)))
})

test_that("an exception in a worker thread becomes an error, and R goes on", {
  data <- draw_data(1, p = 30000)
  good <- muffle(mvmr_srivw(data, threads = 2))
  for (row in c(1, 10000, 30000)) {
    broken <- data
    broken$se_exposure[row, 2] <- -1
    expect_error(mvmr_srivw(broken, threads = 2), paste0("rs", row), class = "srivw_error")
  }
  expect_identical(muffle(mvmr_srivw(data, threads = 2)), good)
})

test_that("an interrupt stops threaded work, and R goes on", {
  skip_on_os("windows")
  skip_on_cran()
  data <- draw_data(1, p = 3000)
  design <- mvmr_design(data, attr(data, "truth"))
  before <- mvmr_median(data, draws = 100, seed = 1, threads = 2)
  jobs <- list(
    function() mvmr_median(data, draws = 1e6, threads = 2),
    function() mvmr_study(design, mvmr_method("median", draws = 1e6), reps = 100, threads = 2)
  )
  for (job in jobs) {
    system(sprintf("(sleep 0.5; kill -INT %d)", Sys.getpid()), wait = FALSE)
    expect_identical(tryCatch(job(), interrupt = function(condition) "stopped"), "stopped")
  }
  expect_identical(mvmr_median(data, draws = 100, seed = 1, threads = 2), before)
})

test_that("normal draws are normal, in the tails too, and near seeds are unrelated", {
  z <- core_normals(2e6, 1)
  edges <- c(-Inf, -4, -3.654, stats::qnorm(1:199 / 200), 3.654, 4, Inf)
  counts <- tabulate(findInterval(z, edges), length(edges) - 1)
  expect_gt(stats::chisq.test(counts, p = diff(stats::pnorm(edges)))$p.value, 0.001)
  expect_lt(abs(stats::cor(z[-1], z[-2e6])), 4 / sqrt(2e6))
  expect_length(intersect(z[1:1000], core_normals(1000, 2)), 0)
})

correlated_z <- function(n, truth) matrix(rnorm(n * nrow(truth)), n) %*% chol(truth)
truth <- rbind(c(1, 0.5, -0.3), c(0.5, 1, 0), c(-0.3, 0, 1))

test_that("a true 0.5 comes back within 0.03 without selection files, despite real effects", {
  withr::local_seed(1)
  z <- correlated_z(50000, truth)
  z[1:1000, ] <- z[1:1000, ] + rnorm(1000, 0, 15)
  colnames(z) <- c("Z", "A", "Y")
  expect_message(estimate <- gwas_error_cor(z), "from 4\\d,\\d{3} SNPs")
  expect_lt(max(abs(estimate - truth)), 0.03)
  expect_equal(dimnames(estimate), list(colnames(z), colnames(z)))
  expect_equal(quietly(gwas_error_cor(as.data.frame(z * sample(c(-1, 1), 50000, TRUE)))), estimate)
})

test_that("the shrinkage in a box is undone, as a grid over the density shows", {
  grid <- expand.grid(x = (-199.5:199.5) / 200 * 1.5, y = (-199.5:199.5) / 200 * 1.5)
  for (rho in c(-0.9, 0, 0.2, 0.5, 0.98)) {
    weight <- exp(-(grid$x^2 - 2 * rho * grid$x * grid$y + grid$y^2) / (2 * (1 - rho^2)))
    observed <- cov.wt(grid, weight, cor = TRUE)$cor[1, 2]
    expect_lt(abs(undo_truncation(observed, 1.5) - rho), 1e-4)
  }
})

test_that("with separate selection it is the paper's estimate", {
  withr::local_seed(2)
  z <- correlated_z(60000, truth)
  selection_p <- matrix(runif(120000), ncol = 2)
  null <- selection_p[, 1] >= 0.5 & selection_p[, 2] >= 0.5
  estimate <- quietly(gwas_error_cor(z, selection_p))
  expect_lt(max(abs(estimate - cor(z[null, ]))), 1e-3)
  expect_lt(max(abs(estimate - truth)), 0.03)
  expect_equal(attr(estimate, "n_snps"), sum(null))
  expect_equal(quietly(gwas_error_cor(z, apply(selection_p, 1, min))), estimate)
})

test_that("selection p-values from the same z-scores are noticed", {
  withr::local_seed(3)
  z <- correlated_z(40000, truth)
  quietly(expect_message(
    estimate <- gwas_error_cor(z, 2 * pnorm(-abs(z[, 1:2]))),
    class = "srivw_message_same_samples"
  ))
  expect_lt(max(abs(estimate - truth)), 0.03)
})

test_that("the result is positive definite when the pairs are not", {
  withr::local_seed(4)
  z <- matrix(NA_real_, 6000, 3)
  z[1:2000, 1:2] <- rnorm(2000)
  z[2001:4000, 2:3] <- rnorm(2000)
  z[4001:6000, c(1, 3)] <- outer(rnorm(2000), c(1, -1))
  estimate <- quietly(gwas_error_cor(z))
  expect_gt(min(eigen(estimate)$values), 0)
  expect_equal(diag(estimate), rep(1, 3))
  expect_equal(sign(estimate[upper.tri(estimate)]), c(1, -1, 1))
})

test_that("few SNPs are a warning, and bad input an error", {
  withr::local_seed(5)
  z <- correlated_z(300, truth)
  expect_warning(quietly(gwas_error_cor(z)), class = "srivw_warning_few_snps")
  expect_refused(gwas_error_cor(z + 20), "too_few_snps")
  expect_refused(gwas_error_cor(z * 0), "too_few_snps")
  expect_refused(gwas_error_cor(data.frame(snp = "rs1", z = 1)), "argument", "numbers")
  expect_refused(gwas_error_cor(z, runif(5)), "argument", "5 and 300")
  expect_refused(gwas_error_cor(z, rep(7.3, 300)), "argument", "p-values")
})

# Two traits whose genetic effects grow with the LD score.
polygenic_z <- function(n, chi_squared, genetic, error) {
  score <- 1 + rgamma(n, 1.5, 1 / 40)
  draw <- function(r) matrix(rnorm(2 * n), n) %*% chol(matrix(c(1, r, r, 1), 2))
  z <- draw(error) + draw(genetic) * sqrt((chi_squared - 1) * score / mean(score))
  list(z = z, score = score)
}

scored_cor <- function(x, ...) quietly(gwas_error_cor(x$z, ld_score = x$score, ...))

test_that("the regression and its jackknife follow plain R", {
  withr::local_seed(1)
  x <- polygenic_z(2000, 3, 0.7, 0.2)
  x$z[, 1] <- 1.1 * x$z[, 1]
  x$z[5, 1] <- 40
  x$z[sample(2000, 100), 2] <- NA
  excess <- colMeans(pmin(x$z^2, 80), na.rm = TRUE) - 1
  relative <- x$score / mean(x$score)
  outlier <- rowSums(x$z^2 > 60 * (1 + outer(relative, excess))^0.75, na.rm = TRUE) > 0
  weight <- (!outlier) / (1 + mean(excess) * relative)^2
  products <- cbind(x$z^2, x$z[, 1] * x$z[, 2])
  estimate <- function(rows) {
    lines <- apply(products, 2, function(y) {
      use <- rows & !is.na(y)
      lm.wfit(cbind(1, x$score[use]), y[use], weight[use])$coefficients
    })
    shift <- sum(lines[2, 1:2] * (lines[1, 1:2] - 1)) / sum(lines[2, 1:2]^2)
    shift <- min(max(shift, -0.01 * mean(x$score)), 0.02 * mean(x$score))
    errors <- lines[1, ] - shift * lines[2, ]
    errors[3] / sqrt(errors[1] * errors[2])
  }
  parts <- vapply(1:200, function(run) estimate(rep(1:200, each = 10) != run), 0)

  result <- scored_cor(x, method = "ld_score")
  expect_equal(result[1, 2], estimate(TRUE))
  expect_equal(attr(result, "se")[1, 2], sqrt(199 * mean((parts - mean(parts))^2)))
  expect_equal(attr(result, "n_snps"), sum(!outlier & !is.na(x$z[, 2])))
})

test_that("polygenic traits get the regression, and with it the errors' own correlation", {
  withr::local_seed(2)
  for (design in list(c(1.3, 0.7, 0), c(3, 0.7, 0), c(3, 0, 0.6))) {
    x <- polygenic_z(1e5, design[1], design[2], design[3])
    expect_gt(abs(quietly(gwas_error_cor(x$z))[1, 2] - design[3]), 0.07)
    expect_message(result <- gwas_error_cor(x$z, ld_score = x$score), "LD-score regression")
    expect_lt(abs(result[1, 2] - design[3]), 0.04)
  }
  # A region like the MHC, and then the other allele at half of the SNPs.
  x$z[501:800, ] <- x$z[501:800, ] + rnorm(300, sd = 25)
  result <- scored_cor(x)
  expect_lt(abs(result[1, 2] - 0.6), 0.04)
  x$z <- x$z[, 2:1] * sample(c(-1, 1), 1e5, replace = TRUE)
  expect_equal(scored_cor(x), result)
})

test_that("the null SNPs are used where traits are not polygenic or the scores say little", {
  withr::local_seed(3)
  plain <- polygenic_z(20000, 1, 0, 0.5)
  flat <- polygenic_z(20000, 1.3, 0.5, 0.5)
  # A few large effects that have nothing to do with the score.
  sparse <- list(z = plain$z + rnorm(20000, sd = 2.5) * (runif(20000) < 0.15), score = plain$score)
  cases <- list(
    plain, list(z = flat$z, score = 50 + rnorm(20000, sd = 0.5)),
    list(z = flat$z, score = rep(5, 20000)), list(z = flat$z, score = rep(NA_real_, 20000)),
    sparse
  )
  for (x in cases) {
    result <- scored_cor(x)
    expect_equal(attr(result, "method"), "null")
    expect_equal(result[1, 2], quietly(gwas_error_cor(x$z))[1, 2])
  }
  expect_refused(scored_cor(cases[[3]], method = "ld_score"), "too_few_snps", "scores that vary")
})

test_that("the null SNPs' standard error is their estimate's spread", {
  withr::local_seed(4)
  draws <- replicate(60, {
    z <- polygenic_z(2000, 1, 0, 0.4)$z
    # Each SNP twice, as in LD, which a formula for independent SNPs would miss.
    moments <- boxed_moments(z[rep(1:2000, each = 2), ])
    c(moments$cor[1, 2], moments$se[1, 2])
  })
  expect_equal(mean(draws[2, ]) / sd(draws[1, ]), 1, tolerance = 0.2)
})

test_that("bad scores, and columns that are not numbers, are named", {
  z <- matrix(0, 5, 2)
  expect_refused(gwas_error_cor(z, ld_score = 1:4), "argument", "4 and 5")
  expect_refused(gwas_error_cor(z, ld_score = letters[1:5]), "argument", "ld_score")
  expect_refused(gwas_error_cor(z, method = "ld_score"), "argument", "ld_score")
  expect_refused(gwas_error_cor(data.frame(rsid = "rs1", z = 1)), "argument", "rsid is not numeric")
})
